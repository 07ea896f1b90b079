//! Residues and modular powers. Nothing here is constant-time.
//!
//! [`split`] parts a modulus into an [`odd`] number and a power of [`twos`]. A power slides its [`windows`] over
//! the steps of those, or runs in one [`word`], or on vectors of [`digits`].

mod batch;
pub(crate) mod digits;
mod odd;
mod odd_power;
mod prepared;
mod split;
mod twos;
mod windows;
mod word;

use digits::serial::Serial;
pub use prepared::Modulus;
use split::SplitPlan;
use windows::Exponent;

use crate::arithmetic::{Need, Ops, at_least, check_scratch, or_panic};
use crate::limbs::arith::{bit_field, bit_len, significant};
use crate::{Arithmetic, Error, Kernels, Limb, Multiplier};

/// The longest exponent that does not repay a whole reciprocal.
const MAX_FEW_BITS: u64 = 3;

impl<L: Limb, M: Multiplier<L>, K: Kernels<L>> Arithmetic<L, M, K> {
    /// The scratch of [`pow_mod`](Self::pow_mod), for any base and an exponent of up to `exponent_len` limbs.
    /// It takes the modulus itself, whose zeros at both ends change the method.
    ///
    /// Most of it is a table of powers. With less the table is shorter, so the call may still succeed.
    #[must_use]
    #[inline]
    pub fn pow_mod_scratch_len(&self, exponent_len: usize, modulus: &[L]) -> usize {
        self.ops().power_need(exponent_len, significant(modulus)).unwrap_or(usize::MAX)
    }

    /// **Not constant-time: never give it a private key.** `out = base^exponent mod modulus`.
    ///
    /// `out` has at least the limbs of the modulus after its leading zeros, and is padded with zeros. The base
    /// may have any length, and 0^0 is 1 before it is reduced.
    ///
    /// ```
    /// use toom_kernel::{Arithmetic, Dispatcher};
    ///
    /// let (arithmetic, modulus) = (Arithmetic::new(Dispatcher::new()), [u64::MAX, u64::MAX >> 1]);
    /// let (mut out, mut scratch) = ([0; 2], vec![0; arithmetic.pow_mod_scratch_len(1, &modulus)]);
    /// arithmetic.pow_mod(&mut out, &[2], &[130], &modulus, &mut scratch);
    /// assert_eq!(out, [8, 0]);
    /// ```
    ///
    /// # Panics
    ///
    /// Where [`try_pow_mod`](Self::try_pow_mod) returns an error.
    #[inline]
    #[track_caller]
    pub fn pow_mod(
        &self,
        out: &mut [L],
        base: &[L],
        exponent: &[L],
        modulus: &[L],
        scratch: &mut [L],
    ) {
        or_panic(self.try_pow_mod(out, base, exponent, modulus, scratch));
    }

    /// [`pow_mod`](Self::pow_mod), reporting failure.
    ///
    /// # Errors
    ///
    /// [`Error::ZeroModulus`], and [`Error::ShortBuffer`] for `out`.
    #[inline]
    pub fn try_pow_mod(
        &self,
        out: &mut [L],
        base: &[L],
        exponent: &[L],
        modulus: &[L],
        scratch: &mut [L],
    ) -> Result<(), Error> {
        self.ops().power(out, [base, exponent, modulus], scratch)
    }
}

impl<L: Limb, K: Kernels<L>> Ops<'_, L, K> {
    fn power_need(&self, exponent_len: usize, modulus: &[L]) -> Need {
        let need = |is_repeated| {
            let plan = SplitPlan::new(self, modulus, is_repeated)?;
            Ok(plan.power_len(self, exponent_len, plan.storage_len()))
        };
        let few: Need = if modulus.len() < self.limits.div_modular { Ok(0) } else { need(false) };
        Ok(need(true)?.max(few?))
    }

    fn power(
        &self,
        out: &mut [L],
        [base, exponent, modulus]: [&[L]; 3],
        scratch: &mut [L],
    ) -> Result<(), Error> {
        let (base, modulus) = (significant(base), significant(modulus));
        at_least("output", out, modulus.len())?;
        let (exponent, low_word) = (Exponent::new(exponent), bit_field(modulus, 0, 64));
        if size_of_val(base).max(size_of_val(modulus)) <= 8 && low_word % 2 == 1 {
            word::write_word(out, word::power(bit_field(base, 0, 64), exponent, low_word));
            return Ok(());
        }
        let is_in_digits =
            low_word % 2 == 1 && Serial::new(self.kernels, bit_len(modulus)).is_some();
        let plan = SplitPlan::new(self, modulus, exponent.bits > MAX_FEW_BITS && !is_in_digits)?;
        check_scratch(scratch, plan.storage_len() + plan.least_len())?;
        let (storage, scratch) = scratch.split_at_mut(plan.storage_len());
        self.on_diet(plan.diet, |ops| {
            let constants = plan.prepare(ops, storage, modulus, scratch);
            plan.on(ops, &constants, storage).power(out, base, exponent, scratch);
        });
        Ok(())
    }
}
