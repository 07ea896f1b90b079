//! Roots.

use toom_kernel::backend::or_panic;

use super::integer::{Integer, from_limbs};
use crate::Error;

/// The square root, rounded down.
///
/// # Panics
///
/// Where [`try_sqrt`] returns an error.
#[must_use]
#[track_caller]
pub fn sqrt<T: Integer>(a: &T) -> T {
    or_panic(try_sqrt(a))
}

/// [`sqrt`], reporting failure.
///
/// # Errors
///
/// [`Error::NegativeRoot`], and those of [`try_sqrt`](crate::try_sqrt).
pub fn try_sqrt<T: Integer>(a: &T) -> Result<T, Error> {
    try_nth_root(a, 2)
}

/// The square root, rounded down, and `a` less the square of that.
///
/// ```
/// use num_bigint::BigInt;
///
/// assert_eq!(toom_std::bigint::sqrt_rem(&BigInt::from(50)), (7.into(), 1.into()));
/// ```
///
/// # Panics
///
/// Where [`try_sqrt_rem`] returns an error.
#[must_use]
#[track_caller]
pub fn sqrt_rem<T: Integer>(a: &T) -> (T, T) {
    or_panic(try_sqrt_rem(a))
}

/// [`sqrt_rem`], reporting failure.
///
/// # Errors
///
/// [`Error::NegativeRoot`], and those of [`try_sqrt_rem`](crate::try_sqrt_rem).
pub fn try_sqrt_rem<T: Integer>(a: &T) -> Result<(T, T), Error> {
    let (root, remainder) = crate::try_sqrt_rem(&radicand(a, 2)?)?;
    Ok((from_limbs(false, root), from_limbs(false, remainder)))
}

/// The root of degree `n`, rounded towards zero, as num-bigint's own `nth_root` gives it.
///
/// ```
/// use num_bigint::BigInt;
///
/// assert_eq!(toom_std::bigint::nth_root(&BigInt::from(-30), 3), (-3).into());
/// ```
///
/// # Panics
///
/// Where [`try_nth_root`] returns an error.
#[must_use]
#[track_caller]
pub fn nth_root<T: Integer>(a: &T, n: u32) -> T {
    or_panic(try_nth_root(a, n))
}

/// [`nth_root`], reporting failure.
///
/// # Errors
///
/// [`Error::NegativeRoot`], and those of [`try_nth_root`](crate::try_nth_root).
pub fn try_nth_root<T: Integer>(a: &T, n: u32) -> Result<T, Error> {
    try_nth_root_exact(a, n).map(|(root, _)| root)
}

/// [`nth_root`], and whether that is exact.
///
/// # Panics
///
/// Where [`try_nth_root_exact`] returns an error.
#[must_use]
#[track_caller]
pub fn nth_root_exact<T: Integer>(a: &T, n: u32) -> (T, bool) {
    or_panic(try_nth_root_exact(a, n))
}

/// [`nth_root_exact`], reporting failure.
///
/// # Errors
///
/// [`Error::NegativeRoot`], and those of [`try_nth_root_exact`](crate::try_nth_root_exact).
pub fn try_nth_root_exact<T: Integer>(a: &T, n: u32) -> Result<(T, bool), Error> {
    let (root, is_exact) = crate::try_nth_root_exact(&radicand(a, n)?, n)?;
    Ok((from_limbs(a.is_negative(), root), is_exact))
}

/// The magnitude of `a`, unless its sign rules out a root. Degree 0 is left to its own error.
fn radicand<T: Integer>(a: &T, n: u32) -> Result<Vec<u64>, Error> {
    if a.is_negative() && n > 0 && n.is_multiple_of(2) {
        Err(Error::NegativeRoot)
    } else {
        Ok(a.limbs())
    }
}
