//! How much stack the calling thread has left.

use std::cell::Cell;
use std::mem::zeroed;
use std::ptr::null_mut;

use toom_std::backend::{Cached, HeldSignals};

use super::shielded;

#[derive(Clone, Copy)]
struct Stack {
    lowest: usize,
    size: usize,
}

static MAIN: Cached<Stack> = Cached::new();

thread_local! {
    static OWN: Cell<Option<Stack>> = const { Cell::new(None) };
}

/// Whether there is the stack that any operation needs. That of a coroutine or of a signal's handler
/// cannot be measured, and so is taken to be too small.
#[inline(always)]
pub fn has_stack() -> bool {
    const NEEDED: usize = 48 << 10;

    let marker = 0u8;
    let here = (&raw const marker).addr();
    let main = MAIN.get().and_then(|main| main.left_at(here));
    main.or_else(|| left_in_thread(here)).is_some_and(|left| left >= NEEDED)
}

#[inline(never)]
fn left_in_thread(here: usize) -> Option<usize> {
    let measure = || {
        let main = MAIN.offer(Stack::of_main());
        OWN.set(Some(if main.left_at(here).is_some() { main } else { Stack::of_thread() }));
    };
    if OWN.get().is_none() {
        shielded(measure);
    }
    OWN.get()?.left_at(here)
}

impl Stack {
    #[inline(always)]
    fn left_at(self, address: usize) -> Option<usize> {
        Some(address.wrapping_sub(self.lowest)).filter(|&left| left < self.size)
    }

    /// The C library would read `/proc` for this, which is slow and may not be there.
    fn of_main() -> Self {
        /// Under a larger limit, other memory may be closer than the limit says.
        const MOST: usize = 128 << 20;
        /// The program's name is at the very top, and no longer than this.
        const NAME: usize = libc::PATH_MAX as usize + 16;

        let mut limit = libc::rlimit { rlim_cur: 0, rlim_max: 0 };
        // SAFETY: the first call has no precondition, and the second writes only to `limit`.
        let (name, _) = unsafe {
            (libc::getauxval(libc::AT_EXECFN), libc::getrlimit(libc::RLIMIT_STACK, &mut limit))
        };
        let size = usize::try_from(limit.rlim_cur).map_or(MOST, |limit| limit.min(MOST));
        let size = size.saturating_sub(NAME).min(name as usize);
        Self { lowest: name as usize - size, size }
    }

    fn of_thread() -> Self {
        let (mut lowest, mut size) = (null_mut(), 0);
        // The first call uses `malloc`.
        let _held = HeldSignals::all();
        // SAFETY: the attributes are read and destroyed only once they have been filled.
        unsafe {
            let mut attributes = zeroed();
            if libc::pthread_getattr_np(libc::pthread_self(), &mut attributes) == 0 {
                libc::pthread_attr_getstack(&attributes, &mut lowest, &mut size);
                libc::pthread_attr_destroy(&mut attributes);
            }
        }
        Self { lowest: lowest.addr(), size }
    }
}
