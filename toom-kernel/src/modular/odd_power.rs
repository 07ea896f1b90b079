//! The choice of method for a power modulo an odd number.

use super::digits;
use super::odd::{Odd, OddPlan, longer};
use super::windows::{Exponent, best_width, products, table_entries};
use super::word;
use super::wrapped::WrappedPlan;
use crate::arithmetic::Ops;
use crate::limbs::arith::{bit_len, significant};
use crate::limbs::words::{read_word, write_word};
use crate::{Kernels, Limb};

/// Room for the best table for an exponent of up to `bits`, where the modulus has `modulus_bits`.
#[inline]
pub(super) fn table_len<L: Limb, K: Kernels<L>>(
    ops: &Ops<'_, L, K>,
    plan: &OddPlan,
    modulus_bits: u64,
    bits: u64,
) -> usize {
    let entries = table_entries(bits);
    let in_digits = digits::room(ops.kernels, modulus_bits, entries).unwrap_or(0);
    let storage = WrappedPlan::new(ops, plan.len, bits).map_or(0, |plan| plan.storage_len());
    in_digits.max(entries.saturating_mul(plan.width).saturating_add(storage))
}

/// A way to keep residues in the width of an [`Odd`], in which a product by a plain number is a residue too.
pub(super) trait Form<L> {
    /// The residue of `a << shift`. `room` holds one more.
    fn enter(&self, out: &mut [L], a: &[L], shift: u64, room: &mut [L], scratch: &mut [L]);

    /// `x *= y`, or `x *= x`.
    fn multiply(&self, x: &mut [L], y: Option<&[L]>, scratch: &mut [L]);

    /// From a residue to its value.
    fn leave(&self, x: &mut [L], scratch: &mut [L]);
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

#[derive(Clone, Copy)]
struct Job<'a, L> {
    base: &'a [L],
    exponent: Exponent<'a, L>,
    /// The powers of the base, if they serve as its table.
    small: Option<&'a LimbPowers<L>>,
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
        if size_of_val(self.limbs) <= 8 {
            self.remainder(out, base, 0, longer(table, scratch));
            return write_word(
                out,
                word::power(read_word(out) as u64, exponent, read_word(self.limbs) as u64),
            );
        } else if size_of_val(self.limbs) <= 16 {
            self.remainder(out, base, 128, longer(table, scratch));
            return write_word(
                out,
                word::double_power(read_word(out), exponent, read_word(self.limbs)),
            );
        }
        if digits::repays(base, exponent, bit_len(self.limbs))
            && (self.power_if_folded(out, base, exponent, table, scratch)
                || self.power_if_serial(out, base, exponent, table, scratch))
        {
            return;
        }
        let small = match *base {
            [limb] if !is_two(base) => Some(LimbPowers::new(limb)),
            _ => None,
        };
        let small = small.filter(|small| small.pays(self.plan.len, exponent.bits));
        let job = Job { base, exponent, small: small.as_ref() };
        if self.plan.len < self.ops.limits.div_modular
            || !self.power_if_wrapped(out, job, table, scratch)
        {
            self.power_in(self, out, job, table, scratch);
        }
    }

    /// Returns whether that form was the faster, and could be had.
    #[inline(never)]
    fn power_if_wrapped(
        &self,
        out: &mut [L],
        job: Job<'_, L>,
        table: &mut [L],
        scratch: &mut [L],
    ) -> bool {
        /// With fewer, narrow windows lose what the form saves.
        const MIN_ENTRIES: usize = 4;

        let Some(plan) = WrappedPlan::new(self.ops, self.plan.len, job.exponent.bits) else {
            return false;
        };
        let Some((storage, table)) = (table.split_at_mut_checked(plan.storage_len()))
            .filter(|(_, table)| table.len() >= MIN_ENTRIES * out.len())
        else {
            return false;
        };
        let form = plan.prepare(self, storage, scratch);
        form.map(|form| self.power_in(&form, out, job, table, scratch)).is_some()
    }

    #[inline(always)]
    fn power_in(
        &self,
        form: &impl Form<L>,
        x: &mut [L],
        Job { base, exponent, small }: Job<'_, L>,
        table: &mut [L],
        scratch: &mut [L],
    ) {
        if is_two(base) {
            let (head, left) = exponent.head(bit_len(self.limbs));
            form.enter(x, &[L::ONE], head, table, scratch);
            for bit in (0..left).rev() {
                form.multiply(x, None, scratch);
                if exponent.field(bit, 1) == 1 {
                    self.double(x);
                }
            }
        } else if let Some(small) = small {
            let (left, first) = exponent.first_window(small.width);
            form.enter(x, &[small.powers[first]], 0, table, scratch);
            exponent.walk(left, small.width, |index| match index {
                None => form.multiply(x, None, scratch),
                Some(index) => self.scale(x, small.powers[index], table, scratch),
            });
        } else {
            form.enter(x, base, 0, table, scratch);
            exponent.raise(
                x,
                table,
                #[inline(always)]
                |x, y| form.multiply(x, y, scratch),
            );
        }
        form.leave(x, scratch);
    }
}

/// Its powers start as a shift, and its products are doublings.
#[inline(always)]
pub(super) fn is_two<L: Limb>(base: &[L]) -> bool {
    base == [L::ONE + L::ONE]
}
