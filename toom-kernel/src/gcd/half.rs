//! The half-gcd, in O(M(n) log n) time.
//!
//! It reduces two numbers of n words as far as it can while both keep more than s = n/2 + 1 words, and gathers the steps
//! in a matrix. By the [bound](super::lehmer), in words, the entries have at most n - s, and the matrix serves all
//! longer numbers that start with these. It calls itself twice on half as many words: on the top half, which removes a
//! quarter, and on the top of what is left.
//!
//! # Progress
//!
//! A half-gcd ends only where the smaller number or the difference has at most s words. In longer numbers, that one then
//! has at most one word more above their low part. So a few of Euclid's steps, each a division, leave both that short.
//! Thus only a few steps lie between the two calls and after them, whatever the quotients are.

use super::euclid::Reduction;
use super::pair::{Pair, words_of};
use crate::arithmetic::{Need, Ops};
use crate::kernels::arith::{add_shorter, sub_shorter};
use crate::limbs::arith::{clear, significant};
use crate::limbs::words::limbs_of;
use crate::{Error, Kernels, Limb};

/// The words of a buffer for an entry of the matrix of `len` words. The last is for the carry of a pass.
const fn entry_words(len: usize) -> usize {
    len.div_ceil(2)
}

impl<L: Limb> Reduction<'_, '_, '_, L> {
    /// Returns whether it made any step.
    fn half<K: Kernels<L>>(&mut self, ops: &Ops<'_, L, K>, scratch: &mut [L]) -> bool {
        let (len, mut is_reduced) = (self.numbers.len, false);
        let floor = len / 2 + 1;
        if len >= ops.cutoffs.gcd_half {
            is_reduced = self.reduce_by_top(ops, len / 2, scratch);
            while self.numbers.len > len - len / 4 {
                if !self.step(ops, floor, scratch) {
                    return is_reduced;
                }
                is_reduced = true;
            }
            // With t words above `low`, the results have more than low + t/2, which is the floor.
            if self.numbers.len > floor + 2 {
                let low = 2 * floor - self.numbers.len;
                is_reduced |= self.reduce_by_top(ops, low, scratch);
            }
        }
        while self.step(ops, floor, scratch) {
            is_reduced = true;
        }
        is_reduced
    }

    /// Takes the steps of a half-gcd of the words above the `low` ones. Returns whether there were any.
    pub(super) fn reduce_by_top<K: Kernels<L>>(
        &mut self,
        ops: &Ops<'_, L, K>,
        low: usize,
        scratch: &mut [L],
    ) -> bool {
        let len = self.numbers.len - low;
        let (first, scratch) = Pair::cofactors(scratch, entry_words(len), 0);
        let (second, scratch) = Pair::cofactors(scratch, entry_words(len), 1);
        let mut columns = [first, second];
        let buffers = self.numbers.both().map(|number| &mut number[limbs_of::<L>(low)..]);
        let mut top = Reduction {
            numbers: Pair { buffers, len },
            cofactors: &mut columns,
            symbol: self.symbol,
        };
        if !top.half(ops, scratch) {
            return false;
        }
        self.symbol = top.symbol;
        let [first, second] = &columns;
        let matrix = [first, second].map(|column| [column.number(0), column.number(1)]);
        let entry_len = first.len.max(second.len);
        ops.apply_to_low(self.numbers.both(), low, matrix, true, scratch);
        self.numbers.trim();
        for cofactors in &mut *self.cofactors {
            let low = cofactors.len;
            cofactors.len = (low + entry_len + 1).min(words_of::<L>(cofactors.buffers[0].len()));
            ops.apply_to_low(cofactors.both(), low, matrix, false, scratch);
            cofactors.trim();
        }
        true
    }
}

impl<L: Limb, K: Kernels<L>> Ops<'_, L, K> {
    /// Applies the matrix with these `columns` to the `low` words of both `numbers`, and adds the results to the words
    /// above. Those fit, so a carry out of the top is cancelled by a borrow.
    fn apply_to_low(
        &self,
        mut numbers: [&mut [L]; 2],
        low: usize,
        columns: [[&[L]; 2]; 2],
        subtract: bool,
        scratch: &mut [L],
    ) {
        let (copies, scratch) = Pair::take(scratch, low);
        let [first, second] = copies.buffers;
        for (copy, number) in [&mut *first, &mut *second].into_iter().zip(&mut numbers) {
            copy.copy_from_slice(&number[..copy.len()]);
            clear(&mut number[..copy.len()]);
        }
        for (own, (copy, column)) in [first, second].into_iter().zip(columns).enumerate() {
            self.add_products(
                &mut numbers,
                significant(copy),
                column,
                [0, 1].map(|i| subtract && i != own),
                scratch,
            );
        }
    }

    /// Adds `factor` times each of `entries` to the number at its index, or subtracts it. The factor is transformed once.
    fn add_products(
        &self,
        numbers: &mut [&mut [L]; 2],
        factor: &[L],
        entries: [&[L]; 2],
        subtract: [bool; 2],
        scratch: &mut [L],
    ) {
        let other = entries[0].len().max(entries[1].len());
        let room = scratch.len() - (factor.len() + other);
        let uses = if self.cutoffs.is_short(factor.len(), other) { 1 } else { 2 };
        let plan = self.plan_whole(factor.len(), other, uses).within(room);
        let (spectrum, scratch) = scratch.split_at_mut(plan.spectrum_len());
        let fixed = self.prepare(&plan, factor, spectrum, scratch);
        for ((number, entry), subtract) in numbers.iter_mut().zip(entries).zip(subtract) {
            if entry.is_empty() || factor.is_empty() {
                continue;
            }
            let (product, scratch) = scratch.split_at_mut(factor.len() + entry.len());
            self.whole(product, fixed, entry, scratch);
            let combine = if subtract { sub_shorter } else { add_shorter };
            let _ = combine(self.kernels, number, significant(product));
        }
    }

    /// The scratch of [`Reduction::reduce_by_top`] for up to `top` words, in numbers or cofactors of up to `len`.
    pub(super) fn half_need(&self, top: usize, len: usize) -> Result<Need, Error> {
        let (entry, top_len, len) =
            (limbs_of::<L>(entry_words(top)), limbs_of::<L>(top), limbs_of::<L>(len));
        // Two copies and a product, where the shorter factor is an entry or less.
        let products =
            self.product_need(len, entry)?.or_faster(2 * self.transform_bound(len + entry));
        let mut need = products.plus(3 * len + entry).max(self.step_need(top_len, top_len, entry)?);
        if top >= self.cutoffs.gcd_half {
            // Both inner calls have at most this many words.
            need = need.max(self.half_need(top.div_ceil(2), top)?);
        }
        Ok(need.plus(4 * entry))
    }
}
