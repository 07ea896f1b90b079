//! Floating point inside someone else's program. A part of `toom-kernel`, with no stable API.
//!
//! Our bounds hold for rounding to nearest, and every rounding would trap if the inexact exception
//! were unmasked. A host may have set either, on any of its threads. So all floating-point code
//! runs inside [`with_default_floats`], on the thread that does the work.
//!
//! Only assembly reaches every bit of those settings. It has a crate to itself so that the kernel,
//! whose portable FFT needs it, can forbid `unsafe`.

#![no_std]

#[cfg_attr(
    all(any(target_arch = "x86", target_arch = "x86_64"), target_feature = "sse2", not(miri)),
    path = "mxcsr.rs"
)]
#[cfg_attr(
    all(target_arch = "aarch64", target_feature = "neon", target_endian = "little", not(miri)),
    path = "fpcr.rs"
)]
mod settings;

use core::hint::black_box;

/// Whether the target's doubles are exactly IEEE's, in hardware, and its settings can be read and written.
pub const HAS_DOUBLES: bool = settings::HAS_DOUBLES;

/// Calls `work` with rounding to nearest, gradual underflow and no traps. Then leaves the settings
/// and the exception flags as they were, also after a panic.
#[inline(always)]
pub fn with_default_floats<R>(work: impl FnOnce() -> R) -> R {
    struct Restore(Option<settings::State>);

    impl Drop for Restore {
        #[inline]
        fn drop(&mut self) {
            self.0.into_iter().for_each(settings::write);
        }
    }

    // The compiler takes arithmetic to be pure. It cannot move any across a call that it cannot see.
    let call = black_box(call_once::<_, R> as fn(_) -> R);
    let _restore = Restore(settings::set_defaults());
    call(work)
}

fn call_once<F: FnOnce() -> R, R>(work: F) -> R {
    work()
}
