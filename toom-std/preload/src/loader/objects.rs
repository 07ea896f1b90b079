//! The loaded objects, and the symbols that each defines.
//!
//! `dl_iterate_phdr` keeps them mapped during a visit. Its lock is not the one of `dlopen`: the loader
//! holds it only while it changes the list.

use std::ffi::{CStr, c_int, c_void};
use std::ops::Range;
use std::ptr::with_exposed_provenance;
use std::slice::from_raw_parts;

use elf::abi::*;
use elf::dynamic::{Dyn, DynamicTable};
use elf::endian::NativeEndian;
use elf::file::Class;
use elf::hash::{GnuHashTable, SysVHashTable};
use elf::string_table::StringTable;
use elf::symbol::SymbolTable;
use toom_std::backend::HeldSignals;

const CLASS: Class = if usize::BITS == 64 { Class::ELF64 } else { Class::ELF32 };

#[derive(Clone, Copy)]
pub struct Object<'a>(&'a libc::dl_phdr_info);

/// Visits the objects in the order of their loading, until one gives a value.
pub fn find<T>(mut visit: impl FnMut(Object<'_>) -> Option<T>) -> Option<T> {
    type Visit<'a> = &'a mut dyn FnMut(Object<'_>) -> bool;

    unsafe extern "C" fn forward(
        info: *mut libc::dl_phdr_info,
        _: usize,
        to: *mut c_void,
    ) -> c_int {
        // SAFETY: the loader passes a valid object, and the pointer that it was given below.
        unsafe { (*to.cast::<Visit<'_>>())(Object(&*info)).into() }
    }

    let mut found = None;
    let mut visit: Visit<'_> = &mut |object| {
        found = visit(object);
        found.is_some()
    };
    // A `longjmp` would leave the list locked.
    let _held = HeldSignals::all();
    // SAFETY: `forward` takes a `Visit`, which outlives the call.
    unsafe { libc::dl_iterate_phdr(Some(forward), (&raw mut visit).cast()) };
    found
}

impl<'a> Object<'a> {
    /// The addresses of each segment of this kind.
    fn segments(self, kind: u32) -> impl Iterator<Item = Range<usize>> {
        // SAFETY: the loader gives that many headers.
        let headers = unsafe { from_raw_parts(self.0.dlpi_phdr, self.0.dlpi_phnum.into()) };
        headers.iter().filter(move |header| header.p_type == kind).map(move |header| {
            let start = self.0.dlpi_addr.wrapping_add(header.p_vaddr) as usize;
            start..start + header.p_memsz as usize
        })
    }

    /// From the first of its addresses to the last.
    pub fn span(self) -> Range<usize> {
        let join = |a: Range<usize>, b: Range<usize>| a.start.min(b.start)..a.end.max(b.end);
        self.segments(PT_LOAD).reduce(join).unwrap_or_default()
    }

    /// From `address` to the end of its segment, for a constant whose length shows only as it is read.
    pub fn bytes_from(self, address: usize) -> Option<&'a [u8]> {
        let segment = self.segments(PT_LOAD).find(|segment| segment.contains(&address))?;
        // SAFETY: the segment stays mapped during the visit.
        Some(unsafe { from_raw_parts(with_exposed_provenance(address), segment.end - address) })
    }

    pub fn path(self) -> &'a CStr {
        // SAFETY: the name is a C string, if there is one.
        if self.0.dlpi_name.is_null() { c"" } else { unsafe { CStr::from_ptr(self.0.dlpi_name) } }
    }

    fn entries(self, tag: i64) -> impl Iterator<Item = usize> {
        let bytes = self.segments(PT_DYNAMIC).next().and_then(|at| self.bytes_from(at.start));
        let entries = DynamicTable::new(NativeEndian, CLASS, bytes.unwrap_or_default()).into_iter();
        let value = move |entry: Dyn| (entry.d_tag == tag).then(|| entry.d_val() as usize);
        entries.take_while(|entry| entry.d_tag != DT_NULL).filter_map(value)
    }

    /// Some loaders have added the object's base to these addresses, and some have not.
    fn table(self, tag: i64) -> Option<&'a [u8]> {
        let address = self.entries(tag).next()?;
        let based = address.wrapping_add(self.0.dlpi_addr as usize);
        self.bytes_from(address).or_else(|| self.bytes_from(based))
    }

    fn names(self, tag: i64) -> impl Iterator<Item = &'a [u8]> {
        let strings = StringTable::new(self.table(DT_STRTAB).unwrap_or_default());
        self.entries(tag).filter_map(move |offset| strings.get_raw(offset).ok())
    }

    /// The place of `other` among the libraries that this one was linked with.
    pub fn needs(self, other: Object<'_>) -> Option<usize> {
        let path = other.path().to_bytes();
        let names = [other.names(DT_SONAME).next(), path.rsplit(|&c| c == b'/').next(), Some(path)];
        self.names(DT_NEEDED).position(|name| names.contains(&Some(name)))
    }

    /// What gives the address of a function or a constant that this object defines.
    pub fn symbols(self) -> Option<impl Fn(&CStr) -> Option<usize> + Copy + use<'a>> {
        let (symbols, strings) = (self.table(DT_SYMTAB)?, self.table(DT_STRTAB)?);
        let (gnu_hash, old_hash) = (self.table(DT_GNU_HASH), self.table(DT_HASH));
        Some(move |name: &CStr| {
            let symbols = SymbolTable::new(NativeEndian, CLASS, symbols);
            let (name, strings) = (name.to_bytes(), StringTable::new(strings));
            let found = match gnu_hash {
                Some(hash) => GnuHashTable::new(NativeEndian, CLASS, hash)
                    .ok()?
                    .find(name, &symbols, &strings),
                None => SysVHashTable::new(NativeEndian, CLASS, old_hash?)
                    .ok()?
                    .find(name, &symbols, &strings),
            };
            let (_, symbol) = found.ok()??;
            // The address of an indirect function is that of its resolver.
            (!symbol.is_undefined() && symbol.st_symtype() != STT_GNU_IFUNC)
                .then(|| (self.0.dlpi_addr as usize).wrapping_add(symbol.st_value as usize))
        })
    }
}
