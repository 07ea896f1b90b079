//! Checks your own [`Multiplier`], [`Kernels`] or [`Executor`](crate::Executor) against the whole contract.
//!
//! ```
//! use toom_std::{Karatsuba, conformance};
//!
//! conformance::check_multiplier::<u32>(&Karatsuba::new())?;
//! # Ok::<(), conformance::Failure>(())
//! ```
//!
//! The checks use [hard operands](Pattern), exactly sized buffers that are dirty, oddly aligned
//! and fenced by canaries, and a [reference](reference_product) that shares no code with the
//! library. A panic counts as a failure. The [`Failure`] names the smallest case found.
//!
//! In a fuzz target, pass the fuzzer's operands to [`check_product`], [`check_planned`] or [`check_kernels_on`].

mod executor;
mod extras;
mod failure;
mod fenced;
mod kernels;
mod multiplier;
mod pattern;
mod reference;
mod small_products;
mod suite;

pub use executor::check_executor;
pub use extras::check_planned;
pub use failure::Failure;
pub use kernels::check_kernels_on;
pub use multiplier::check_product;
pub use pattern::Pattern;
pub use reference::reference_product;
pub use suite::Suite;

use crate::{Kernels, Limb, Multiplier};

/// Checks a multiplier with the default [`Suite`].
///
/// # Errors
///
/// The smallest failing case found.
pub fn check_multiplier<L: Limb>(
    multiplier: &(impl Multiplier<L> + ?Sized),
) -> Result<(), Failure> {
    Suite::new().check_multiplier(multiplier)
}

/// Checks kernels with the default [`Suite`].
///
/// ```
/// use toom_std::{Native, conformance};
///
/// conformance::check_kernels::<u64>(&Native::detect())?;
/// # Ok::<(), conformance::Failure>(())
/// ```
///
/// # Errors
///
/// The smallest failing case found.
pub fn check_kernels<L: Limb>(kernels: &impl Kernels<L>) -> Result<(), Failure> {
    Suite::new().check_kernels(kernels)
}
