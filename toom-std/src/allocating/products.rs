//! Products that allocate their own output and scratch.

use toom_kernel::backend::or_panic;

use super::scratch::Scratch;
use crate::compiled::compiled;
use crate::{Dispatcher, Error, Kernels, Limb, Multiplier, Native, try_zeroed};

/// Shorter operands are in the base case of any kernels. Building a dispatcher would add much to their time.
const SHORT: usize = 26;

// A plain dispatcher, unlike `Auto`, links no threads.
compiled! {
    fn trimmed<L>(limbs: &[L]) -> &[L] {
        toom_kernel::backend::significant(limbs)
    }

    fn best_product<L>(a: &[L], b: &[L]) -> Result<Vec<L>, Error> {
        if a.len().max(b.len()) >= SHORT {
            return try_mul_with(&Dispatcher::with_kernels(Native::detect()), a, b);
        }
        let (mut out, a, b) = (try_zeroed(a.len() + b.len())?, trimmed(a), trimmed(b));
        Native::detect().mul_basecase(&mut out[..a.len() + b.len()], a, b);
        Ok(out)
    }

    fn best_square<L>(a: &[L]) -> Result<Vec<L>, Error> {
        if a.len() >= SHORT {
            return try_sqr_with(&Dispatcher::with_kernels(Native::detect()), a);
        }
        let (mut out, a) = (try_zeroed(2 * a.len())?, trimmed(a));
        Native::detect().sqr_basecase(&mut out[..2 * a.len()], a);
        Ok(out)
    }
}

/// `a * b` in `a.len() + b.len()` limbs, by the best algorithm, on one thread.
///
/// ```
/// assert_eq!(toom_std::mul(&[1u32 << 31], &[6]), [0, 3]);
/// ```
///
/// # Panics
///
/// If memory runs out; [`try_mul`] reports that instead.
#[must_use]
#[track_caller]
pub fn mul<L: Limb>(a: &[L], b: &[L]) -> Vec<L> {
    or_panic(try_mul(a, b))
}

/// `a * a` in `2 * a.len()` limbs, by the best algorithm, on one thread.
///
/// ```
/// assert_eq!(toom_std::sqr(&[3u64 << 32]), [0, 9]);
/// ```
///
/// # Panics
///
/// If memory runs out; [`try_sqr`] reports that instead.
#[must_use]
#[track_caller]
pub fn sqr<L: Limb>(a: &[L]) -> Vec<L> {
    or_panic(try_sqr(a))
}

/// `a * b` by any multiplier.
///
/// ```
/// use toom_std::{Auto, mul_with};
///
/// assert_eq!(mul_with(&Auto::new().with_threads(4), &[6u64], &[7]), [42, 0]);
/// ```
///
/// # Panics
///
/// Where [`try_mul_with`] returns an error.
#[must_use]
#[track_caller]
pub fn mul_with<L: Limb>(multiplier: &(impl Multiplier<L> + ?Sized), a: &[L], b: &[L]) -> Vec<L> {
    or_panic(try_mul_with(multiplier, a, b))
}

/// `a * a` by any multiplier.
///
/// ```
/// assert_eq!(toom_std::sqr_with(&toom_std::Schoolbook::new(), &[7u64]), [49, 0]);
/// ```
///
/// # Panics
///
/// Where [`try_sqr_with`] returns an error.
#[must_use]
#[track_caller]
pub fn sqr_with<L: Limb>(multiplier: &(impl Multiplier<L> + ?Sized), a: &[L]) -> Vec<L> {
    or_panic(try_sqr_with(multiplier, a))
}

/// [`mul`], reporting failure.
///
/// ```
/// assert_eq!(toom_std::try_mul(&[6u64], &[7]), Ok(vec![42, 0]));
/// ```
///
/// # Errors
///
/// [`Error::OutOfMemory`] or [`Error::TooLarge`].
pub fn try_mul<L: Limb>(a: &[L], b: &[L]) -> Result<Vec<L>, Error> {
    if std::ptr::eq(a, b) { try_sqr(a) } else { best_product(a, b) }
}

/// [`sqr`], reporting failure.
///
/// ```
/// assert_eq!(toom_std::try_sqr(&[7u64]), Ok(vec![49, 0]));
/// ```
///
/// # Errors
///
/// [`Error::OutOfMemory`] or [`Error::TooLarge`].
pub fn try_sqr<L: Limb>(a: &[L]) -> Result<Vec<L>, Error> {
    best_square(a)
}

/// [`mul_with`], reporting failure.
///
/// ```
/// use toom_std::{Auto, Error, try_mul_with};
///
/// let (starved, a) = (Auto::new().with_scratch_limit(0), vec![1u64; 50_000]);
/// assert!(matches!(try_mul_with(&starved, &a, &a), Err(Error::ScratchLimit { .. })));
/// ```
///
/// # Errors
///
/// [`Error::OutOfMemory`], and those of [`Multiplier::try_scratch_len`].
#[inline]
pub fn try_mul_with<L: Limb>(
    multiplier: &(impl Multiplier<L> + ?Sized),
    a: &[L],
    b: &[L],
) -> Result<Vec<L>, Error> {
    let mut out = try_zeroed(a.len() + b.len())?;
    let (x, y) = (trimmed(a), trimmed(b));
    // A user's multiplier may refuse the shorter operands, and take the longer.
    let (x, y, need) = match multiplier.try_scratch_len(x.len(), y.len()) {
        Ok(need) => (x, y, need),
        Err(_) => (a, b, multiplier.try_scratch_len(a.len(), b.len())?),
    };
    multiplier.mul(&mut out[..x.len() + y.len()], x, y, Scratch::new(need)?.limbs());
    Ok(out)
}

/// [`sqr_with`], reporting failure.
///
/// ```
/// assert_eq!(toom_std::try_sqr_with(&toom_std::Ntt::new(), &[7u64]), Ok(vec![49, 0]));
/// ```
///
/// # Errors
///
/// [`Error::OutOfMemory`], and those of [`Multiplier::try_sqr_scratch_len`].
#[inline]
pub fn try_sqr_with<L: Limb>(
    multiplier: &(impl Multiplier<L> + ?Sized),
    a: &[L],
) -> Result<Vec<L>, Error> {
    let (mut out, x) = (try_zeroed(2 * a.len())?, trimmed(a));
    let (x, need) = match multiplier.try_sqr_scratch_len(x.len()) {
        Ok(need) => (x, need),
        Err(_) => (a, multiplier.try_sqr_scratch_len(a.len())?),
    };
    multiplier.sqr(&mut out[..2 * x.len()], x, Scratch::new(need)?.limbs());
    Ok(out)
}
