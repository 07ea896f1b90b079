//! Products, division, gcds, roots, powers and strings for num-bigint's integers. With the copies to and from limbs, they are
//! faster than num-bigint's own from about 16 limbs.
//!
//! Feature `num-bigint` serves version 0.5, and `num-bigint-04` version 0.4.
//!
//! ```
//! use num_bigint::BigInt;
//!
//! let (a, b) = (BigInt::from(3).pow(5000), -BigInt::from(7).pow(4000));
//! assert_eq!(toom_std::bigint::mul(&a, &b), &a * &b);
//! ```

mod integer;
mod modular;
mod roots;
mod text;

use integer::from_limbs;
pub use integer::{Integer, Signed};
pub use modular::*;
pub use roots::*;
pub use text::*;
use toom_kernel::backend::or_panic;

use crate::{Auto, Error, Multiplier};

/// `a * b` by the best algorithm, on one thread. The same reference twice is squared.
///
/// # Panics
///
/// If memory for the product or its scratch runs out; [`try_mul_with`] reports that instead.
#[must_use]
#[track_caller]
pub fn mul<T: Integer>(a: &T, b: &T) -> T {
    or_panic(try_mul_with(&Auto::new(), a, b))
}

/// `a * b` by any multiplier.
///
/// ```
/// use num_bigint::BigUint;
/// use toom_std::{Auto, bigint};
///
/// let a = BigUint::from(10u8).pow(300_000);
/// let square = bigint::try_mul_with(&Auto::new().with_threads(2), &a, &a)?;
/// assert_eq!(square.trailing_zeros(), Some(600_000));
/// # Ok::<(), toom_std::Error>(())
/// ```
///
/// # Errors
///
/// Those of [`try_mul_with`](crate::try_mul_with). The copies to and from limbs are made by
/// `num_bigint`, which aborts if it cannot allocate them.
pub fn try_mul_with<T: Integer>(
    multiplier: &(impl Multiplier<u64> + ?Sized),
    a: &T,
    b: &T,
) -> Result<T, Error> {
    let limbs = if std::ptr::eq(a, b) {
        crate::try_sqr_with(multiplier, &a.limbs())?
    } else {
        crate::try_mul_with(multiplier, &a.limbs(), &b.limbs())?
    };
    Ok(from_limbs(a.is_negative() != b.is_negative(), limbs))
}

/// The quotient and the remainder of `a / b`, as the operators give them: the quotient is rounded
/// towards zero, and the remainder has the sign of `a`.
///
/// ```
/// use num_bigint::BigInt;
///
/// assert_eq!(toom_std::bigint::div_rem(&BigInt::from(-7), &2.into()), ((-3).into(), (-1).into()));
/// ```
///
/// # Panics
///
/// Where [`try_div_rem`] returns an error.
#[must_use]
#[track_caller]
pub fn div_rem<T: Integer>(a: &T, b: &T) -> (T, T) {
    or_panic(try_div_rem(a, b))
}

/// [`div_rem`], reporting failure.
///
/// # Errors
///
/// Those of [`try_div_rem`](crate::try_div_rem).
pub fn try_div_rem<T: Integer>(a: &T, b: &T) -> Result<(T, T), Error> {
    let (quotient, remainder) = crate::try_div_rem(&a.limbs(), &b.limbs())?;
    Ok((
        from_limbs(a.is_negative() != b.is_negative(), quotient),
        from_limbs(a.is_negative(), remainder),
    ))
}

/// `a / b`, where that leaves no remainder. If it does, the result is some other value.
///
/// ```
/// use num_bigint::BigInt;
///
/// assert_eq!(toom_std::bigint::div_exact(&BigInt::from(-42), &7.into()), (-6).into());
/// ```
///
/// # Panics
///
/// Where [`try_div_exact`] returns an error.
#[must_use]
#[track_caller]
pub fn div_exact<T: Integer>(a: &T, b: &T) -> T {
    or_panic(try_div_exact(a, b))
}

/// [`div_exact`], reporting failure.
///
/// # Errors
///
/// Those of [`try_div_exact`](crate::try_div_exact).
pub fn try_div_exact<T: Integer>(a: &T, b: &T) -> Result<T, Error> {
    Ok(from_limbs(
        a.is_negative() != b.is_negative(),
        crate::try_div_exact(&a.limbs(), &b.limbs())?,
    ))
}

/// The magnitude of `a`, modulo one limb.
///
/// ```
/// assert_eq!(toom_std::bigint::rem_limb(&num_bigint::BigInt::from(-47), 10), 7);
/// ```
///
/// # Panics
///
/// If the divisor is zero.
#[must_use]
#[track_caller]
pub fn rem_limb<T: Integer>(a: &T, divisor: u64) -> u64 {
    crate::rem_limb(&a.limbs(), divisor)
}
