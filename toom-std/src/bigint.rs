//! Products of [`num_bigint`]'s integers. They pay from about 16 limbs, copies included.
//!
//! ```
//! use num_bigint::BigInt;
//!
//! let (a, b) = (BigInt::from(3).pow(5000), -BigInt::from(7).pow(4000));
//! assert_eq!(toom_std::bigint::mul(&a, &b), &a * &b);
//! ```

use num_bigint::{BigInt, BigUint, Sign};

use crate::{Auto, Error, Multiplier};

/// [`BigUint`] or [`BigInt`]. The trait is sealed.
pub trait Integer: sealed::Parts {}

impl Integer for BigUint {}
impl Integer for BigInt {}

/// `a * b` by the best algorithm, on one thread. The same reference twice is squared.
///
/// # Panics
///
/// If memory for the product or its scratch runs out.
#[must_use]
#[track_caller]
pub fn mul<T: Integer>(a: &T, b: &T) -> T {
    crate::allocating::or_panic(try_mul_with(&Auto::new(), a, b))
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
    let ((a_sign, a), (b_sign, b)) = (a.parts(), b.parts());
    let mut limbs = if std::ptr::eq(a, b) {
        crate::try_sqr_with(multiplier, &a.to_u64_digits())?
    } else {
        crate::try_mul_with(multiplier, &a.to_u64_digits(), &b.to_u64_digits())?
    };
    // `BigUint` is built from `u32` digits, low half first.
    if cfg!(target_endian = "big") {
        limbs.iter_mut().for_each(|limb| *limb = limb.rotate_left(32));
    }
    Ok(T::from_parts(a_sign * b_sign, BigUint::from_slice(bytemuck::cast_slice(&limbs))))
}

mod sealed {
    use super::{BigInt, BigUint, Sign};

    pub trait Parts {
        fn parts(&self) -> (Sign, &BigUint);
        fn from_parts(sign: Sign, magnitude: BigUint) -> Self;
    }

    impl Parts for BigUint {
        fn parts(&self) -> (Sign, &BigUint) {
            (Sign::Plus, self)
        }

        fn from_parts(_: Sign, magnitude: BigUint) -> Self {
            magnitude
        }
    }

    impl Parts for BigInt {
        fn parts(&self) -> (Sign, &BigUint) {
            (self.sign(), self.magnitude())
        }

        fn from_parts(sign: Sign, magnitude: BigUint) -> Self {
            Self::from_biguint(sign, magnitude)
        }
    }
}
