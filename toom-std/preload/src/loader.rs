//! Finds the GMP that the process uses.

use std::ffi::{CStr, c_char, c_int, c_void};
use std::ptr::null;

use libc::{RTLD_LAZY, RTLD_NEXT, RTLD_NOLOAD};

use crate::Limb;

/// A handle that is never closed, so that the addresses found in it stay valid.
#[derive(Clone, Copy)]
pub struct Gmp(*mut c_void);

/// Every GMP defines this, and we do not.
const MARKER: &CStr = c"__gmp_version";

impl Gmp {
    pub fn find() -> Option<Self> {
        // SAFETY: the name is a C string.
        let linked = unsafe { libc::dlsym(RTLD_NEXT, MARKER.as_ptr()) };
        // One that came by `dlopen`, perhaps under another name, is not in the global scope.
        let loaded = || (0..).map_while(nth_object).find_map(|path| Self::open(path, RTLD_NOLOAD));
        // A linker drops `-lgmp` if we define all that a program calls.
        let installed = || Self::open(c"libgmp.so.10".as_ptr(), 0);
        let gmp = object_at(linked)
            .and_then(|path| Self::open(path, RTLD_NOLOAD))
            .or_else(loaded)
            .or_else(installed);
        // SAFETY: this only clears the message of a failed search, which the host would take for its own.
        unsafe { libc::dlerror() };
        gmp
    }

    /// The library at `path`, if it is a GMP, or the one that it depends on.
    fn open(path: *const c_char, flags: c_int) -> Option<Self> {
        // SAFETY: the path is a C string. The first handle is closed once, after its last use.
        unsafe {
            // The program itself has no name, and its scope has our own functions first.
            let handle = (*path != 0)
                .then(|| libc::dlopen(path, RTLD_LAZY | flags))
                .filter(|handle| !handle.is_null())?;
            let owner = object_at(libc::dlsym(handle, MARKER.as_ptr()));
            let gmp = owner.map(|path| libc::dlopen(path, RTLD_LAZY | RTLD_NOLOAD));
            libc::dlclose(handle);
            gmp.filter(|handle| !handle.is_null()).map(Self)
        }
    }

    /// Null if there is no such symbol.
    pub fn symbol(self, name: &CStr) -> *mut c_void {
        // SAFETY: the handle is open, and the name is a C string.
        let (address, _) = unsafe { (libc::dlsym(self.0, name.as_ptr()), libc::dlerror()) };
        address
    }

    pub fn version(self) -> &'static CStr {
        // SAFETY: `open` found this symbol, which GMP's manual declares as a pointer to a C string.
        unsafe { CStr::from_ptr(*self.symbol(MARKER).cast::<*const c_char>()) }
    }

    pub fn has_our_limbs(self) -> bool {
        // SAFETY: GMP's manual declares this symbol as an `int`.
        let bits = unsafe { self.symbol(c"__gmp_bits_per_limb").cast::<c_int>().as_ref() };
        bits == Some(&(Limb::BITS as c_int))
    }
}

/// The path of the library that holds `address`.
fn object_at(address: *mut c_void) -> Option<*const c_char> {
    // SAFETY: all zeros are a valid `Dl_info`, and `dladdr` takes any address.
    unsafe {
        let mut info: libc::Dl_info = std::mem::zeroed();
        (!address.is_null() && libc::dladdr(address, &mut info) != 0).then_some(info.dli_fname)
    }
}

/// The path of a loaded object. They are fetched singly, as `dlopen` inside the callback could deadlock.
fn nth_object(index: usize) -> Option<*const c_char> {
    type Search = (usize, *const c_char);

    unsafe extern "C" fn visit(
        info: *mut libc::dl_phdr_info,
        _: usize,
        search: *mut c_void,
    ) -> c_int {
        // SAFETY: the loader passes a valid object, and the pointer that it was given below.
        let ((left, path), info) = unsafe { (&mut *search.cast::<Search>(), &*info) };
        (*path, *left) = (info.dlpi_name, left.wrapping_sub(1));
        (*left == usize::MAX).into()
    }
    let mut search: Search = (index, null());
    // SAFETY: `visit` takes a `Search`, which outlives the call.
    let found = unsafe { libc::dl_iterate_phdr(Some(visit), (&raw mut search).cast()) };
    (found != 0).then_some(search.1)
}
