//! Fast x86 and x86_64 kernels for [`toom_kernel`], chosen at run time, with no `std`.
//!
//! [`Native`] builds on every target, and is the portable code where there is nothing better.
//! Default compiler flags give full speed.
//!
//! ```
//! use toom_asm::Native;
//! use toom_kernel::{Dispatcher, Multiplier};
//!
//! let fastest = Dispatcher::with_kernels(Native::detect());
//! let (a, b) = ([u64::MAX; 20], [u64::MAX; 20]);
//! let mut product = [0; 40];
//! fastest.mul(&mut product, &a, &b, &mut vec![0; fastest.scratch_len(20, 20)]);
//! assert_eq!((product[0], product[20]), (1, u64::MAX - 1));
//! ```
//!
//! Each [`Extension`] has a Cargo feature, on by default: `x86`, `adx`, `avx2` and `ifma`. The code of one that is
//! off is not compiled.
//! Targets that forbid vector registers, such as `x86_64-unknown-none`, get ADX alone. macOS hides
//! AVX-512 until a thread has used it, so IFMA is not found there. Miri gets the portable code.
//!
//! Nothing here is constant-time: do not multiply secrets with it.

#![no_std]

mod by_limb;
#[cfg(all(target_arch = "x86_64", target_pointer_width = "64", not(miri)))]
mod cpuid;
mod extension;
mod native;
mod unwritten;

#[cfg(all(
    any(
        all(target_arch = "x86", feature = "x86"),
        all(target_arch = "x86_64", target_pointer_width = "64", feature = "adx")
    ),
    not(miri)
))]
mod unwind;

// Miri runs neither assembly nor `cpuid`.
#[cfg_attr(all(target_arch = "x86", feature = "x86", not(miri)), path = "x86.rs")]
#[cfg_attr(
    all(target_arch = "x86_64", target_pointer_width = "64", not(miri)),
    path = "x86_64/mod.rs"
)]
mod arch;

pub use extension::Extension;
pub use native::Native;

/// What `toom-std` needs from inside this crate. Not part of the stable API.
#[doc(hidden)]
pub mod backend {
    pub use crate::unwritten::{from_c, holding_anything};

    /// Whether the CPU is AMD's Zen 1 or Zen 2, once [`Native::detect`](crate::Native::detect) has been called.
    #[must_use]
    pub fn is_zen_1_or_2() -> bool {
        #[cfg(all(target_arch = "x86_64", target_pointer_width = "64", not(miri)))]
        return crate::cpuid::is_zen_1_or_2();
        #[cfg(not(all(target_arch = "x86_64", target_pointer_width = "64", not(miri))))]
        false
    }
}
