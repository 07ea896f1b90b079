//! Running inside a process that belongs to the host: its threads, signals, memory and `errno`.

pub mod cache;
pub mod memory;
mod stack;
pub mod stderr;

use std::ffi::c_int;
use std::panic::{AssertUnwindSafe, catch_unwind};

pub use stack::has_stack;

const CANCEL_DEFERRED: c_int = 0;

// Going back to asynchronous cancellation acts on a pending request, and so unwinds.
unsafe extern "C-unwind" {
    safe fn pthread_setcanceltype(kind: c_int, before: &mut c_int) -> c_int;
}

/// Calls `work`, and leaves `errno` as it was. `None` if it panics.
///
/// A thread that may be cancelled at any instruction, as PARI's may, is cancelled afterwards: unwinding
/// aborts in a frame that has anything to drop or to catch. So the frames from the host's down to this
/// one have neither, which is also why they are `C-unwind` and `work` is `Copy`.
#[inline(always)]
pub fn shielded<T>(work: impl FnOnce() -> T + Copy) -> Option<T> {
    #[inline(never)]
    fn caught<T>(work: impl FnOnce() -> T) -> Option<T> {
        // SAFETY: the address is that of this thread's `errno`.
        unsafe {
            let errno = libc::__errno_location();
            let (before, result) = (*errno, catch_unwind(AssertUnwindSafe(work)).ok());
            *errno = before;
            result
        }
    }

    let mut before = CANCEL_DEFERRED;
    pthread_setcanceltype(CANCEL_DEFERRED, &mut before);
    let result = caught(work);
    if before != CANCEL_DEFERRED {
        pthread_setcanceltype(before, &mut 0);
    }
    result
}

/// A hash of `word`, whose low bits are as good as any.
#[inline]
fn mix(word: u64) -> u64 {
    word.wrapping_mul(0x9e37_79b9_7f4a_7c15).rotate_left(32)
}

/// It stays the same for the calling thread.
#[inline]
pub fn thread_hash() -> u64 {
    // SAFETY: the call has no precondition.
    mix(unsafe { libc::pthread_self() } as usize as u64)
}
