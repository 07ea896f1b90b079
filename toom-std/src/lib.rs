//! Big integer multiplication on the fastest kernels for this CPU, with threads on request.
//!
//! Numbers are slices of `u32` or `u64` limbs, least significant first.
//!
//! ```
//! assert_eq!(toom_std::mul(&[u64::MAX, 1], &[2]), [u64::MAX - 1, 3, 0]);
//! ```
//!
//! [`mul`], [`div_rem`], [`gcd`], [`sqrt_rem`], [`to_radix`], [`pow_mod`] and the other functions allocate. To keep your own buffers, use
//! threads or cap memory, take an [`Auto`] and its [`Arithmetic`]. For those operations over a multiplier of your own,
//! call [`arithmetic`]. Everything from [`toom_kernel`] and
//! [`toom_asm`] is re-exported, so that one dependency is enough.
//!
//! | Feature | Adds |
//! | --- | --- |
//! | `asm` (default) | the x86 and x86_64 kernels |
//! | `conformance` | module `conformance`: checks for your own [`Multiplier`] or [`Kernels`] |
//! | `num-bigint`, `num-bigint-04` | module `bigint`: `BigUint` and `BigInt` of version 0.5, and of 0.4 |
//! | `rayon` | `RayonPool`, an [`Executor`] on your program's pool |
//! | `gmp` | `Gmp`, a [`Multiplier`] that calls GMP (LGPL) |
//! | `cli` | the `toom` command |
//!
//! Nothing here is constant-time: do not multiply secrets with it.

#![deny(unsafe_code)]

mod allocating;
mod auto;
#[doc(hidden)]
pub mod backend;
#[cfg(any(feature = "num-bigint", feature = "num-bigint-04"))]
pub mod bigint;
mod cached;
mod compiled;
#[cfg(feature = "conformance")]
pub mod conformance;
#[cfg(feature = "gmp")]
mod gmp;
#[cfg(target_os = "linux")]
mod posix;
#[cfg(feature = "rayon")]
mod rayon_pool;
mod threads;

pub use allocating::linear::*;
pub use allocating::operations::*;
pub use allocating::prepared::{div_rem_prepared, mul_prepared};
pub use allocating::products::{
    mul, mul_with, sqr, sqr_with, try_mul, try_mul_with, try_sqr, try_sqr_with,
};
pub use allocating::scratch::try_zeroed;
pub use auto::{Auto, arithmetic};
#[cfg(feature = "gmp")]
pub use gmp::Gmp;
#[cfg(feature = "rayon")]
pub use rayon_pool::RayonPool;
pub use threads::{ScopedThreads, Team};
pub use toom_asm::{Extension, Native};
pub use toom_kernel::{
    Arithmetic, Dispatcher, Divisor, Error, Executor, Fft, Karatsuba, Kernels, Limb, Modulus,
    Multiplier, Ntt, Parallel, Portable, Powers, Prepared, RecursiveToom, Schoolbook, Sequential,
    Thresholds, ToomCook, Transforms, extras, max_digits, max_limbs,
};
