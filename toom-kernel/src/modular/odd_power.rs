//! The choice of method for a power modulo an odd number.

use super::digits::serial::Serial;
use super::odd::{Odd, OddPlan};
use super::windows::{Exponent, best_width, products, table_entries};
use super::word::{self, write_word};
use crate::limbs::arith::{bit_field, bit_len, significant};
use crate::{Kernels, Limb};

/// Room for the best table for an exponent of up to `bits`, where the modulus has `modulus_bits`.
#[inline]
pub(super) fn table_len<L: Limb>(
    kernels: &impl Kernels<L>,
    plan: &OddPlan,
    modulus_bits: u64,
    bits: u64,
) -> usize {
    let entries = table_entries(bits);
    let in_digits =
        Serial::new(kernels, modulus_bits).map_or(0, |serial| serial.room::<L>(entries));
    in_digits.max(entries.saturating_mul(plan.width))
}

/// The odd powers of a base that fit a limb.
struct LimbPowers<L> {
    powers: [L; 32],
    width: u32,
}

impl<L: Limb> LimbPowers<L> {
    fn new(base: L) -> Self {
        let (mut powers, square) = ([base; 32], base.checked_mul(&base));
        let above = |power: &L| square?.checked_mul(power);
        let count = (powers.iter_mut().zip(core::iter::successors(Some(base), above)))
            .map(|(entry, power)| *entry = power)
            .count();
        Self { powers, width: count.ilog2() + 1 }
    }

    /// Whether its steps, which take linear time, save more than the narrow windows lose. Costs are in products
    /// of limbs.
    fn pays(&self, len: usize, bits: u64) -> bool {
        let len = len.min(1 << 10) as u64;
        let by_limb = (bits / u64::from(self.width + 1)).saturating_mul(8 * len + 80);
        by_limb < products(bits, best_width(bits)).saturating_mul(2 * len * len)
    }
}

impl<L: Limb, K: Kernels<L>> Odd<'_, L, K> {
    /// Fills `out` with the value of the power, for an exponent that is not zero. `table` has room for at
    /// least a residue and a limb.
    pub(super) fn power(
        &self,
        out: &mut [L],
        base: &[L],
        exponent: Exponent<'_, L>,
        table: &mut [L],
        scratch: &mut [L],
    ) {
        let base = significant(base);
        let value = |limbs: &[L]| {
            u128::from(bit_field(limbs, 64, 64)) << 64 | u128::from(bit_field(limbs, 0, 64))
        };
        if size_of_val(self.limbs) <= 8 {
            self.remainder(out, base, 0, scratch);
            return write_word(
                out,
                word::power(value(out) as u64, exponent, value(self.limbs) as u64),
            );
        } else if size_of_val(self.limbs) <= 16 {
            self.remainder(out, base, 128, scratch);
            return write_word(out, word::double_power(value(out), exponent, value(self.limbs)));
        }
        let is_nearly_a_shift = is_two(base) && exponent.head(bit_len(self.limbs)).1 < 4;
        if !is_nearly_a_shift && self.power_in_digits(out, base, exponent, table, scratch) {
            return;
        }
        let small = if let &[limb] = base { Some(LimbPowers::new(limb)) } else { None };
        if let Some(small) =
            small.filter(|small| is_nearly_a_shift || small.pays(self.plan.len, exponent.bits))
        {
            self.power_of_limb(out, &small, exponent, table, scratch);
        } else {
            self.enter(out, base, scratch);
            exponent.raise(
                out,
                table,
                #[inline(always)]
                |x, y| self.multiply(x, y, scratch),
            );
        }
        self.leave(out, scratch);
    }

    fn power_of_limb(
        &self,
        x: &mut [L],
        small: &LimbPowers<L>,
        exponent: Exponent<'_, L>,
        table: &mut [L],
        scratch: &mut [L],
    ) {
        let (left, first) = exponent.first_window(small.width);
        let (start, shift, left) = match is_two(&small.powers[..1]) {
            true => {
                let (head, left) = exponent.head(bit_len(self.limbs));
                (L::ONE, head, left)
            }
            false => (small.powers[first], 0, left),
        };
        self.remainder(x, &[start], shift + self.form_shift(), scratch);
        exponent.walk(left, small.width, |index| match index {
            None => self.multiply(x, None, scratch),
            Some(index) => self.scale(x, small.powers[index], table, scratch),
        });
    }
}

/// Its powers start as a shift.
#[inline(always)]
pub(super) fn is_two<L: Limb>(base: &[L]) -> bool {
    base == [L::ONE + L::ONE]
}
