//! Products of num-bigint's integers. They pay from about 16 limbs, copies included.
//!
//! Feature `num-bigint` serves version 0.5, and `num-bigint-04` version 0.4.
//!
//! ```
//! use num_bigint::BigInt;
//!
//! let (a, b) = (BigInt::from(3).pow(5000), -BigInt::from(7).pow(4000));
//! assert_eq!(toom_std::bigint::mul(&a, &b), &a * &b);
//! ```

use crate::{Auto, Error, Multiplier};

/// `BigUint` or `BigInt`. The trait is sealed.
pub trait Integer: sealed::Parts {}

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
    let limbs = if std::ptr::eq(a, b) {
        crate::try_sqr_with(multiplier, &a.limbs())?
    } else {
        crate::try_mul_with(multiplier, &a.limbs(), &b.limbs())?
    };
    Ok(from_limbs(a.is_negative() != b.is_negative(), limbs))
}

fn from_limbs<T: Integer>(negative: bool, mut limbs: Vec<u64>) -> T {
    // `BigUint` is built from `u32` digits, low half first.
    if cfg!(target_endian = "big") {
        limbs.iter_mut().for_each(|limb| *limb = limb.rotate_left(32));
    }
    T::from_parts(negative, bytemuck::cast_slice(&limbs))
}

mod sealed {
    pub trait Parts {
        fn is_negative(&self) -> bool;
        fn limbs(&self) -> Vec<u64>;
        fn from_parts(negative: bool, magnitude: &[u32]) -> Self;
    }
}

macro_rules! integers_of {
    ($version:ident) => {
        impl Integer for $version::BigUint {}
        impl Integer for $version::BigInt {}

        impl sealed::Parts for $version::BigUint {
            fn is_negative(&self) -> bool {
                false
            }

            fn limbs(&self) -> Vec<u64> {
                self.to_u64_digits()
            }

            fn from_parts(_: bool, magnitude: &[u32]) -> Self {
                Self::from_slice(magnitude)
            }
        }

        impl sealed::Parts for $version::BigInt {
            fn is_negative(&self) -> bool {
                self.sign() == $version::Sign::Minus
            }

            fn limbs(&self) -> Vec<u64> {
                self.magnitude().to_u64_digits()
            }

            fn from_parts(negative: bool, magnitude: &[u32]) -> Self {
                let sign = if negative { $version::Sign::Minus } else { $version::Sign::Plus };
                Self::from_slice(sign, magnitude)
            }
        }
    };
}

#[cfg(feature = "num-bigint")]
integers_of!(num_bigint);
#[cfg(feature = "num-bigint-04")]
integers_of!(num_bigint_04);
