//! Between num-bigint's integers and limbs.

/// `BigUint` or `BigInt`. The trait is sealed.
pub trait Integer: sealed::Parts {}

/// `BigInt`, for results that may be negative. The trait is sealed.
pub trait Signed: Integer {}

pub(super) fn from_limbs<T: Integer>(negative: bool, mut limbs: Vec<u64>) -> T {
    // `BigUint` is built from `u32` digits, low half first.
    if cfg!(target_endian = "big") {
        limbs.iter_mut().for_each(|limb| *limb = limb.rotate_left(32));
    }
    T::from_parts(negative, bytemuck::cast_slice(&limbs))
}

mod sealed {
    pub trait Parts {
        const IS_SIGNED: bool;
        fn is_negative(&self) -> bool;
        fn limbs(&self) -> Vec<u64>;
        fn from_parts(negative: bool, magnitude: &[u32]) -> Self;
    }
}

macro_rules! integers_of {
    ($version:ident) => {
        impl Integer for $version::BigUint {}
        impl Integer for $version::BigInt {}
        impl Signed for $version::BigInt {}

        impl sealed::Parts for $version::BigUint {
            const IS_SIGNED: bool = false;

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
            const IS_SIGNED: bool = true;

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
