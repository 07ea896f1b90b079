//! Residues and modular powers. Nothing here is constant-time.
//!
//! [`split`] parts a modulus into an [`odd`] number and a power of [`twos`]. A power slides its [`windows`] over
//! the steps of those, or runs in one [`word`], on vectors of [`digits`], or over [`wrapped`] products.

mod batch;
pub(crate) mod digits;
mod few;
mod inverse;
mod odd;
mod odd_power;
mod prepared;
mod short;
mod split;
mod twos;
mod windows;
mod word;
mod wrapped;

use odd_power::is_two;
pub use prepared::Modulus;
use split::SplitPlan;
use windows::Exponent;

use crate::arithmetic::{Need, Ops, at_least, check_scratch, or_panic};
use crate::limbs::arith::{bit_field, bit_len, set_bit, significant};
use crate::limbs::words::{read_word, write_word};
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
        self.trimmed_power(out, base, Exponent::new(exponent), modulus, scratch)
    }

    fn trimmed_power(
        &self,
        out: &mut [L],
        base: &[L],
        exponent: Exponent<'_, L>,
        modulus: &[L],
        scratch: &mut [L],
    ) -> Result<(), Error> {
        let bits = bit_len(modulus);
        let (head, steps) =
            if bits > 2 && is_two(base) { exponent.head(bits - 2) } else { (0, exponent.bits) };
        if bits > 2 && steps == 0 {
            set_bit(out, head);
            return Ok(());
        }
        if (1..=128).contains(&bits) && size_of_val(base) <= 64 {
            write_word(out, word::any_power(base, exponent, read_word(modulus)));
            return Ok(());
        }
        if exponent.bits > 0 && self.power_if_few(out, base, exponent, modulus, scratch) {
            return Ok(());
        }
        let is_odd = bit_field(modulus, 0, 1) == 1;
        let unplanned = if is_odd { Self::power_if_short } else { Self::power_if_parted };
        if bits > 0 && steps > 0 && unplanned(self, out, base, exponent, modulus, scratch) {
            return Ok(());
        }
        let is_in_digits = is_odd && digits::room(self.kernels, bits, 1).is_some();
        let plan = SplitPlan::new(self, modulus, steps > MAX_FEW_BITS && !is_in_digits)?;
        check_scratch(scratch, plan.storage_len() + plan.least_len())?;
        let (storage, scratch) = scratch.split_at_mut(plan.storage_len());
        self.on_diet(plan.diet, |ops| {
            let constants = plan.prepare(ops, storage, modulus, scratch);
            plan.on(ops, &constants, storage).power(out, base, exponent, scratch);
        });
        Ok(())
    }
}
