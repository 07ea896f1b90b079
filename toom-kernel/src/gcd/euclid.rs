//! Euclid's steps on whole numbers: a Lehmer step, or a division where that finds nothing.
//!
//! Each step also updates any number of pairs of `cofactors`, by the same matrix with no signs.

use super::lehmer;
use super::pair::{Pair, words_of};
use super::symbol::Symbol;
use crate::arithmetic::{Need, Ops};
use crate::kernels::arith::add_shorter;
use crate::limbs::arith::{copy_padded, expect_none, significant, sub_limb};
use crate::limbs::words::{limbs_of, word_at};
use crate::{Error, Kernels, Limb};

/// Two numbers on their way to their gcd, and what follows them.
pub(super) struct Reduction<'n, 'c, 'b, L> {
    pub(super) numbers: Pair<'n, L>,
    pub(super) cofactors: &'c mut [Pair<'b, L>],
    /// Following it costs nothing beside the divisions, so that is always done. It means nothing if both numbers are even.
    pub(super) symbol: Symbol,
}

impl<L: Limb> Reduction<'_, '_, '_, L> {
    /// Reduces the numbers, but neither below 2^(64·`floor`), or if that is 0 below zero. Returns whether it could.
    ///
    /// It fails only if the smaller number or the difference is below that bound; with no floor, only at the end.
    #[inline]
    pub(super) fn step<K: Kernels<L>>(
        &mut self,
        ops: &Ops<'_, L, K>,
        floor: usize,
        scratch: &mut [L],
    ) -> bool {
        self.lehmer_step(ops, floor) || self.division_step(ops, floor, scratch)
    }

    fn lehmer_step<K: Kernels<L>>(&mut self, ops: &Ops<'_, L, K>, floor: usize) -> bool {
        let (zeros, tops) = self.numbers.tops();
        // A floor that is further down than three words has no effect.
        let above = self.numbers.len.saturating_sub(floor).min(4) as i64;
        let floor = 128 + i64::from(zeros) - 64 * above;
        let Some(matrix) = lehmer::matrix(tops, floor, &mut self.symbol) else { return false };
        let [a, b] = self.numbers.both();
        expect_none(ops.kernels.apply_matrix(a, b, matrix, true));
        self.numbers.trim();
        for cofactors in &mut *self.cofactors {
            let [u, v] = cofactors.both();
            let carries = ops.kernels.apply_matrix(u, v, matrix, false);
            cofactors.push(carries);
        }
        true
    }

    /// Takes from the larger number the most multiples of the smaller that the `floor` allows, if that is any.
    #[inline(never)]
    pub(super) fn division_step<K: Kernels<L>>(
        &mut self,
        ops: &Ops<'_, L, K>,
        floor: usize,
        scratch: &mut [L],
    ) -> bool {
        let index = self.numbers.larger();
        let [a, b] = self.numbers.both();
        let (larger, smaller) = if index == 0 { (a, significant(b)) } else { (b, significant(a)) };
        if smaller.len() <= limbs_of::<L>(floor) {
            return false;
        }
        let dividend = significant(larger);
        let (quotient, scratch) = scratch.split_at_mut(dividend.len() + 1 - smaller.len());
        let (remainder, rest) = scratch.split_at_mut(smaller.len());
        ops.divide((quotient, remainder), dividend, smaller, rest);
        let is_too_small = floor > 0 && significant(remainder).len() <= limbs_of::<L>(floor);
        expect_none(sub_limb(quotient, L::from_low_bits(is_too_small.into())));
        let quotient = significant(quotient);
        if quotient.is_empty() {
            return false;
        }
        copy_padded(larger, remainder);
        if is_too_small {
            expect_none(add_shorter(ops.kernels, larger, smaller));
        }
        self.numbers.trim();
        self.follow(ops, index, quotient, scratch);
        true
    }

    /// Updates the symbol and the cofactors, once the number at `index` has lost `quotient` times the other.
    #[inline]
    pub(super) fn follow<K: Kernels<L>>(
        &mut self,
        ops: &Ops<'_, L, K>,
        index: usize,
        quotient: &[L],
        scratch: &mut [L],
    ) {
        self.symbol.subtract(index, word_at(quotient, 0), false);
        for cofactors in &mut *self.cofactors {
            let (len, [u, v]) = (limbs_of::<L>(cofactors.len), &mut cofactors.buffers);
            let (own, other) =
                if index == 0 { (u, significant(&v[..len])) } else { (v, significant(&u[..len])) };
            if !other.is_empty() {
                expect_none(ops.accumulate(own, quotient, other, false, scratch));
                let most = len.max(quotient.len() + other.len()) + 1;
                cofactors.len = words_of::<L>(most.min(own.len()));
                cofactors.trim();
            }
        }
    }
}

impl<L: Limb, K: Kernels<L>> Ops<'_, L, K> {
    /// The scratch of a division step on up to `long` limbs and `short`, with cofactors of up to `cofactor_len`.
    #[inline]
    pub(super) fn step_need(
        &self,
        long: usize,
        short: usize,
        cofactor_len: usize,
    ) -> Result<Need, Error> {
        // The quotient times a cofactor is a cofactor again.
        let product = self.accumulate_need(cofactor_len, short.min(cofactor_len / 2 + 1))?;
        Ok(self.division_bound(long, short)?.max(product).plus(long + 1))
    }
}
