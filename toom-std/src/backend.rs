//! What the C library and the preload share. Not part of the stable API.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

pub use toom_asm::backend::{from_c, holding_anything, is_zen_1_or_2};
pub use toom_kernel::backend::Operands;

#[cfg(not(target_os = "linux"))]
use crate::ScopedThreads as HostThreads;
pub use crate::allocating::huge_pages::advise as advise_huge_pages;
pub use crate::allocating::scratch::with_scratch_from;
#[cfg(target_os = "linux")]
pub use crate::posix::{HeldSignals, HostThreads, NoCancellation};
use crate::{Arithmetic, Dispatcher, Limb, Native, Parallel};

/// [`Auto::arithmetic`](crate::Auto::arithmetic), on threads that are safe in a host written in C.
pub type Operations<L> = Arithmetic<L, Parallel<Dispatcher<L, Native>, HostThreads>, Native>;

/// On up to `threads` threads; 0 means 1.
#[must_use]
#[inline(never)]
pub fn on_threads<L: Limb>(threads: usize) -> Operations<L> {
    crate::arithmetic(
        Dispatcher::with_kernels(Native::detect()).with_executor(HostThreads::new(threads)),
    )
}

/// A value that is made once, since making it takes as long as a short operation. No caller ever waits for another to
/// finish it: in a signal's handler, or in the child of a `fork`, that wait would never end.
#[derive(Debug, Default)]
pub struct Cached<T> {
    value: OnceLock<T>,
    is_claimed: AtomicBool,
}

impl<T: Copy> Cached<T> {
    /// With no value yet.
    #[must_use]
    pub const fn new() -> Self {
        Self { value: OnceLock::new(), is_claimed: AtomicBool::new(false) }
    }

    /// The value, once there is one.
    #[inline(always)]
    pub fn get(&self) -> Option<&T> {
        self.value.get()
    }

    /// Calls `work` with the value, or with one from `make` until there is any.
    #[inline(always)]
    pub fn with<R>(&self, make: impl FnOnce() -> T, work: impl FnOnce(&T) -> R) -> R {
        let own;
        work(match self.get() {
            Some(cached) => cached,
            None => {
                own = self.offer(make());
                &own
            }
        })
    }

    /// Stores `value` if it is the first, and returns it.
    #[cold]
    pub fn offer(&self, value: T) -> T {
        if !self.is_claimed.swap(true, Relaxed) {
            self.value.get_or_init(|| value);
        }
        value
    }
}
