//! What the C library and the preload share. Not part of the stable API.

pub use toom_asm::backend::{from_c, holding_anything, is_zen_1_or_2};
pub use toom_kernel::backend::{is_trivial_power, significant};

#[cfg(not(target_os = "linux"))]
use crate::ScopedThreads as HostThreads;
pub use crate::allocating::huge_pages::advise as advise_huge_pages;
pub use crate::allocating::scratch::{first_gcd_scratch, first_power_scratch, with_scratch_from};
pub use crate::cached::Cached;
#[cfg(target_os = "linux")]
pub use crate::posix::{HeldSignals, HostThreads, NoCancellation};
use crate::{Arithmetic, Dispatcher, Limb, Native, Parallel};

/// [`Auto`](crate::Auto), on threads that are safe in a host written in C.
pub type Threaded<L> = Parallel<Dispatcher<L, Native>, HostThreads>;

/// [`Auto::arithmetic`](crate::Auto::arithmetic) on that.
pub type Operations<L> = Arithmetic<L, Threaded<L>, Native>;

/// On up to `threads` threads; 0 means 1.
#[must_use]
#[inline(never)]
pub fn on_threads<L: Limb>(threads: usize) -> Operations<L> {
    crate::arithmetic(
        Dispatcher::with_kernels(Native::detect()).with_executor(HostThreads::new(threads)),
    )
}
