//! [`Arithmetic`] that allocates its results and its scratch.

use crate::scratch::Scratch;
use crate::{
    Arithmetic, Divisor, Error, Kernels, Limb, Multiplier, Native, Prepared, max_digits, max_limbs,
    try_zeroed,
};

/// The operations of an [`Arithmetic`], on any multiplier, with results in new vectors.
///
/// ```
/// use toom_std::{Allocating, Auto};
///
/// let on_threads = Allocating::new(Auto::new().with_threads(4).arithmetic());
/// let number: Vec<u64> = on_threads.from_radix(&[9; 1000], 10)?;
/// let (quotient, remainder) = on_threads.div_rem(&number, &[9])?;
/// assert_eq!((on_threads.to_radix(&quotient, 10)?, remainder), (vec![1; 1000], vec![0]));
/// # Ok::<(), toom_std::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Allocating<L, M, K = Native>(Arithmetic<L, M, K>);

/// A refused operation gets none, and reports its own cause.
#[inline]
fn unless_refused(need: usize) -> usize {
    if need == usize::MAX { 0 } else { need }
}

#[inline]
fn scratch<L: Limb>(need: usize) -> Result<Scratch<L>, Error> {
    Scratch::new(unless_refused(need))
}

#[inline]
fn zeros<L: Limb>(need: usize) -> Result<Vec<L>, Error> {
    try_zeroed(unless_refused(need))
}

fn significant_len<L: Limb>(limbs: &[L]) -> usize {
    limbs.iter().rposition(|limb| !limb.is_zero()).map_or(0, |top| top + 1)
}

/// Room for a quotient and a remainder.
fn results<L: Limb>(a: &[L], divisor_len: usize) -> Result<(Vec<L>, Vec<L>), Error> {
    Ok((try_zeroed((a.len() + 1).saturating_sub(divisor_len))?, try_zeroed(divisor_len)?))
}

impl<L: Limb, M: Multiplier<L>, K: Kernels<L>> Allocating<L, M, K> {
    /// Allocates for `arithmetic`.
    #[must_use]
    pub fn new(arithmetic: Arithmetic<L, M, K>) -> Self {
        Self(arithmetic)
    }

    /// [`Arithmetic::add_mul`].
    ///
    /// # Errors
    ///
    /// Those of its `try_` form, and [`Error::OutOfMemory`].
    pub fn add_mul(&self, acc: &mut [L], a: &[L], b: &[L]) -> Result<bool, Error> {
        self.0.try_add_mul(
            acc,
            a,
            b,
            scratch(self.0.add_mul_scratch_len(a.len(), b.len()))?.limbs(),
        )
    }

    /// [`Arithmetic::sub_mul`].
    ///
    /// # Errors
    ///
    /// Those of its `try_` form, and [`Error::OutOfMemory`].
    pub fn sub_mul(&self, acc: &mut [L], a: &[L], b: &[L]) -> Result<bool, Error> {
        self.0.try_sub_mul(
            acc,
            a,
            b,
            scratch(self.0.add_mul_scratch_len(a.len(), b.len()))?.limbs(),
        )
    }

    /// [`Arithmetic::mul_low`] into `len` limbs.
    ///
    /// # Errors
    ///
    /// Those of its `try_` form, and [`Error::OutOfMemory`].
    pub fn mul_low(&self, a: &[L], b: &[L], len: usize) -> Result<Vec<L>, Error> {
        let (mut out, need) = (try_zeroed(len)?, self.0.mul_low_scratch_len(len, a.len(), b.len()));
        self.0.try_mul_low(&mut out, a, b, scratch(need)?.limbs()).map(|()| out)
    }

    /// [`Arithmetic::mul_high`] into `len` limbs.
    ///
    /// # Errors
    ///
    /// Those of its `try_` form, and [`Error::OutOfMemory`].
    pub fn mul_high(&self, a: &[L], b: &[L], len: usize) -> Result<Vec<L>, Error> {
        let (mut out, need) =
            (try_zeroed(len)?, self.0.mul_high_scratch_len(len, a.len(), b.len()));
        self.0.try_mul_high(&mut out, a, b, scratch(need)?.limbs()).map(|()| out)
    }

    /// [`Arithmetic::mul_wrapped`] into `len` limbs.
    ///
    /// # Errors
    ///
    /// Those of its `try_` form, and [`Error::OutOfMemory`].
    pub fn mul_wrapped(&self, a: &[L], b: &[L], len: usize) -> Result<Vec<L>, Error> {
        let (mut out, need) =
            (try_zeroed(len)?, self.0.mul_wrapped_scratch_len(len, a.len(), b.len()));
        self.0.try_mul_wrapped(&mut out, a, b, scratch(need)?.limbs()).map(|()| out)
    }

    /// [`Arithmetic::div_rem`], into the least lengths that it takes.
    ///
    /// # Errors
    ///
    /// Those of its `try_` form, and [`Error::OutOfMemory`].
    pub fn div_rem(&self, a: &[L], b: &[L]) -> Result<(Vec<L>, Vec<L>), Error> {
        let (mut quotient, mut remainder) = results(a, significant_len(b))?;
        let need = self.0.div_rem_scratch_len(a.len(), b);
        self.0.try_div_rem(&mut quotient, &mut remainder, a, b, scratch(need)?.limbs())?;
        Ok((quotient, remainder))
    }

    /// [`Arithmetic::to_radix`].
    ///
    /// # Errors
    ///
    /// Those of its `try_` form, and [`Error::OutOfMemory`].
    pub fn to_radix(&self, a: &[L], radix: u32) -> Result<Vec<u8>, Error> {
        let a = &a[..significant_len(a)];
        let mut digits = zeros(max_digits::<L>(a.len(), radix))?;
        let count = self.0.try_to_radix(
            &mut digits,
            a,
            radix,
            scratch(self.0.to_radix_scratch_len(a.len(), radix))?.limbs(),
        )?;
        digits.truncate(count);
        Ok(digits)
    }

    /// [`Arithmetic::fraction_to_radix`], for `count` digits.
    ///
    /// # Errors
    ///
    /// Those of its `try_` form, and [`Error::OutOfMemory`].
    pub fn fraction_to_radix(
        &self,
        fraction: &[L],
        radix: u32,
        count: usize,
    ) -> Result<Vec<u8>, Error> {
        let (mut digits, need) =
            (try_zeroed(count)?, self.0.fraction_to_radix_scratch_len(count, radix));
        self.0
            .try_fraction_to_radix(&mut digits, fraction, radix, scratch(need)?.limbs())
            .map(|()| digits)
    }

    /// [`Arithmetic::from_radix`], with no leading zero limb.
    ///
    /// # Errors
    ///
    /// Those of its `try_` form, and [`Error::OutOfMemory`].
    #[allow(clippy::wrong_self_convention, reason = "it pairs with `to_radix`")]
    pub fn from_radix(&self, digits: &[u8], radix: u32) -> Result<Vec<L>, Error> {
        let mut out = zeros(max_limbs::<L>(digits.len(), radix))?;
        let len = self.0.try_from_radix(
            &mut out,
            digits,
            radix,
            scratch(self.0.from_radix_scratch_len(digits.len(), radix))?.limbs(),
        )?;
        out.truncate(len);
        Ok(out)
    }

    /// [`Arithmetic::prepare`], for [`mul_prepared`].
    ///
    /// # Errors
    ///
    /// Those of its `try_` form, and [`Error::OutOfMemory`].
    pub fn prepare(
        self,
        operand: &[L],
        other_len: usize,
    ) -> Result<Prepared<L, M, K, Vec<L>>, Error> {
        let storage = zeros(self.0.prepared_len(operand.len(), other_len))?;
        let need = self.0.prepare_scratch_len(operand.len(), other_len);
        self.0.try_prepare(storage, operand, other_len, scratch(need)?.limbs())
    }

    /// [`Arithmetic::prepare_divisor`], for [`div_rem_prepared`].
    ///
    /// # Errors
    ///
    /// Those of its `try_` form, and [`Error::OutOfMemory`].
    pub fn prepare_divisor(self, divisor: &[L]) -> Result<Divisor<L, M, K, Vec<L>>, Error> {
        let (storage, need) =
            (zeros(self.0.divisor_len(divisor))?, self.0.prepare_divisor_scratch_len(divisor));
        self.0.try_prepare_divisor(storage, divisor, scratch(need)?.limbs())
    }
}

/// [`Prepared::mul`] into a new vector.
///
/// ```
/// use toom_std::{Allocating, Auto, mul, mul_prepared};
///
/// let (a, b) = (vec![3u64; 2000], vec![5; 2000]);
/// let prepared = Allocating::new(Auto::new().arithmetic()).prepare(&b, a.len())?;
/// assert_eq!(mul_prepared(&a, &prepared)?, mul(&a, &b));
/// # Ok::<(), toom_std::Error>(())
/// ```
///
/// # Errors
///
/// Those of its `try_` form, and [`Error::OutOfMemory`].
pub fn mul_prepared<L: Limb>(
    a: &[L],
    prepared: &Prepared<L, impl Multiplier<L>, impl Kernels<L>, Vec<L>>,
) -> Result<Vec<L>, Error> {
    let mut out = try_zeroed(a.len() + prepared.limbs().len())?;
    prepared.try_mul(&mut out, a, scratch(prepared.scratch_len(a.len()))?.limbs()).map(|()| out)
}

/// [`Divisor::div_rem`] into new vectors.
///
/// # Errors
///
/// Those of its `try_` form, and [`Error::OutOfMemory`].
pub fn div_rem_prepared<L: Limb>(
    a: &[L],
    divisor: &Divisor<L, impl Multiplier<L>, impl Kernels<L>, Vec<L>>,
) -> Result<(Vec<L>, Vec<L>), Error> {
    let (mut quotient, mut remainder) = results(a, divisor.remainder_len())?;
    divisor.try_div_rem(
        &mut quotient,
        &mut remainder,
        a,
        scratch(divisor.scratch_len(a.len()))?.limbs(),
    )?;
    Ok((quotient, remainder))
}
