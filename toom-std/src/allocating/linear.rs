//! The operations that take one pass and no memory, on the best kernels for this CPU.

use toom_kernel::backend::or_panic;

use super::best::with_best;
use crate::compiled::compiled;
use crate::{Error, Limb};

compiled! {
    fn best_mul_limb<L>(acc: &mut [L], factor: L) -> L {
        with_best(|best| best.mul_limb(acc, factor))
    }

    fn best_rem_limb<L>(a: &[L], divisor: L) -> Result<L, Error> {
        with_best(|best| best.try_rem_limb(a, divisor))
    }

    fn best_shl<L>(acc: &mut [L], bits: u32) -> Result<L, Error> {
        with_best(|best| best.try_shl(acc, bits))
    }

    fn best_shr<L>(acc: &mut [L], bits: u32) -> Result<L, Error> {
        with_best(|best| best.try_shr(acc, bits))
    }
}

/// `acc *= factor`, returning the limb that is carried out.
///
/// ```
/// let mut acc = [u64::MAX];
/// assert_eq!((toom_std::mul_limb(&mut acc, 2), acc), (1, [u64::MAX - 1]));
/// ```
#[inline]
#[must_use]
pub fn mul_limb<L: Limb>(acc: &mut [L], factor: L) -> L {
    best_mul_limb(acc, factor)
}

/// `a` modulo one limb.
///
/// ```
/// assert_eq!(toom_std::rem_limb(&[0u64, 1], 10), 6);
/// ```
///
/// # Panics
///
/// If the divisor is zero.
#[inline]
#[must_use]
#[track_caller]
pub fn rem_limb<L: Limb>(a: &[L], divisor: L) -> L {
    or_panic(try_rem_limb(a, divisor))
}

/// [`rem_limb`], reporting failure.
///
/// # Errors
///
/// [`Error::DivisionByZero`].
#[inline]
pub fn try_rem_limb<L: Limb>(a: &[L], divisor: L) -> Result<L, Error> {
    best_rem_limb(a, divisor)
}

/// `acc <<= bits`, returning the bits that are pushed out, at the bottom of a limb.
///
/// # Panics
///
/// If the shift is by a whole limb or more.
#[inline]
#[must_use]
#[track_caller]
pub fn shl<L: Limb>(acc: &mut [L], bits: u32) -> L {
    or_panic(try_shl(acc, bits))
}

/// [`shl`], reporting failure.
///
/// # Errors
///
/// [`Error::Shift`].
#[inline]
pub fn try_shl<L: Limb>(acc: &mut [L], bits: u32) -> Result<L, Error> {
    best_shl(acc, bits)
}

/// `acc >>= bits`, returning the bits that are pushed out, at the top of a limb.
///
/// # Panics
///
/// If the shift is by a whole limb or more.
#[inline]
#[must_use]
#[track_caller]
pub fn shr<L: Limb>(acc: &mut [L], bits: u32) -> L {
    or_panic(try_shr(acc, bits))
}

/// [`shr`], reporting failure.
///
/// # Errors
///
/// [`Error::Shift`].
#[inline]
pub fn try_shr<L: Limb>(acc: &mut [L], bits: u32) -> Result<L, Error> {
    best_shr(acc, bits)
}
