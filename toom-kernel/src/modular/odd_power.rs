//! A power modulo an odd number: a loop over the steps of its form.

use super::digits;
use super::factors::Factors;
use super::form::{Form, Residues};
use super::mclaughlin::McLaughlin;
use super::odd::longer;
use super::windows::{Exponent, best_width, is_two, products, table_entries};
use super::word;
use crate::arithmetic::Ops;
use crate::limbs::arith::{bit_len, significant};
use crate::limbs::words::{read_word, write_word};
use crate::{Kernels, Limb};

/// Room for any form and its best table, for up to `len` limbs and an exponent of up to `bits`.
#[inline]
pub(super) fn table_bound<L: Limb, K: Kernels<L>>(
    ops: &Ops<'_, L, K>,
    len: usize,
    bits: u64,
) -> usize {
    let entries = table_entries(bits);
    let modulus_bits = len as u64 * u64::from(L::BITS);
    let in_digits = digits::bound(ops.kernels, modulus_bits, |plan| plan.room::<L>(entries));
    in_digits
        .max(entries.saturating_mul(len).saturating_add(McLaughlin::storage_bound(ops, len, bits)))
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

    /// Whether multiplying by these, in linear time, saves more than their narrow windows cost. Costs are counted
    /// in products of limbs.
    fn is_faster(&self, len: usize, bits: u64) -> bool {
        let len = len.min(1 << 10) as u64;
        let by_limb = (bits / u64::from(self.width + 1)).saturating_mul(8 * len + 80);
        by_limb < products(bits, best_width(bits)).saturating_mul(2 * len * len)
    }
}

impl<L: Limb, K: Kernels<L>> Residues<'_, L, K> {
    /// Fills `out` with the value of the power, for a base with no leading zero and an exponent that is not zero. `table` has
    /// room for the form's work, and for at least a residue and a limb.
    ///
    /// In registers and in digits, the residues stay there from one step to the next.
    #[inline(always)]
    pub(super) fn power(
        &self,
        out: &mut [L],
        job @ (base, exponent): (&[L], Exponent<'_, L>),
        [table, scratch]: [&mut [L]; 2],
    ) {
        let odd = self.odd;
        match self.form {
            Form::Registers => {
                odd.remainder(out, base, 0, longer(table, scratch));
                write_word(out, word::any_power(significant(out), exponent, read_word(odd.limbs)));
            }
            Form::Digits(plan) => plan.power(odd, self.storage, out, job, [table, scratch]),
            // A short step is faster in line, with no choice of form.
            Form::Limbs => self.power_by(
                out,
                job,
                [table, scratch],
                #[inline(always)]
                |x, y, scratch| odd.multiply(x, Factors::in_place(y), scratch),
            ),
            _ => {
                self.power_by(out, job, [table, scratch], |x, y, scratch| self.step(x, y, scratch))
            }
        }
    }

    #[inline(never)]
    fn step(&self, x: &mut [L], y: Option<&[L]>, scratch: &mut [L]) {
        self.multiply(x, Factors::in_place(y), [&mut [], scratch]);
    }

    /// Base 2 doubles in place of a product, and a base of one limb multiplies by its powers that fit a limb.
    #[inline(never)]
    fn power_by(
        &self,
        x: &mut [L],
        (base, exponent): (&[L], Exponent<'_, L>),
        [table, scratch]: [&mut [L]; 2],
        multiply: impl Fn(&mut [L], Option<&[L]>, &mut [L]),
    ) {
        let odd = self.odd;
        if is_two(base) {
            let (head, left) = exponent.head(bit_len(odd.limbs));
            self.enter(x, &[L::ONE], head, [table, scratch]);
            for bit in (0..left).rev() {
                multiply(x, None, scratch);
                if exponent.field(bit, 1) == 1 {
                    odd.double(x, self.is_lazy());
                }
            }
        } else if let &[limb] = base
            && let small = LimbPowers::new(limb)
            && small.is_faster(odd.plan.len, exponent.bits)
        {
            let (left, first) = exponent.first_window(small.width);
            self.enter(x, &[small.powers[first]], 0, [table, scratch]);
            exponent.walk(left, small.width, |index| match index {
                None => multiply(x, None, scratch),
                Some(index) => odd.scale(x, small.powers[index], table, scratch),
            });
        } else {
            self.enter(x, base, 0, [table, scratch]);
            exponent.raise(
                x,
                table,
                #[inline(always)]
                |x, y| multiply(x, y, scratch),
            );
        }
        self.leave(x, [table, scratch]);
    }
}
