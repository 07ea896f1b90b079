//! Division by a reciprocal, a block of the quotient at a time.
//!
//! The reciprocal is that of as many top limbs of the divisor as a block has. The top of its product
//! with as many top limbs of the dividend is the block, at most 2 too large and 3 too small: with
//! the divisor as a fraction t from 1/2 to 1, cutting the dividend loses under 1/t, the reciprocal at most
//! 2t, and rounding under 1. The remainder is then within 4 divisors of zero, so one limb more than the
//! divisor holds it. A reciprocal just under that of the whole divisor keeps within the same bounds.

use super::shifted::Shifted;
use crate::arithmetic::{Need, Ops};
use crate::limbs::arith::{add_limb, is_less, sub_limb, top_bit};
use crate::limbs::words::words_in;
use crate::partial::FixedPlan;
use crate::{Error, Kernels, Limb};

/// The plan for one divisor. Its tables are the reciprocal, and the transforms of that and the divisor.
#[derive(Clone, Copy, Debug)]
pub(super) struct Barrett {
    len: usize,
    block: usize,
    estimate: FixedPlan,
    remainder: FixedPlan,
    /// Whether the last block is left as it was estimated, with no remainder.
    is_estimate: bool,
}

impl Barrett {
    /// For blocks of 2 to `len` limbs, `uses` of them.
    pub(super) fn new<L: Limb, K: Kernels<L>>(
        ops: &Ops<'_, L, K>,
        len: usize,
        block: usize,
        uses: usize,
    ) -> Self {
        let (estimate, remainder) =
            (ops.plan_whole(block + 1, block, uses), ops.plan_wrapped(len, block, len + 1, uses));
        Self { len, block, estimate, remainder, is_estimate: false }
    }

    /// The limbs of a block, for `count` divisions. A shorter reciprocal costs less, and each further block more.
    pub(super) fn block_len(quotient_len: usize, len: usize, count: usize) -> usize {
        let most = match count {
            1 => Self::max_block_len(quotient_len + len, len),
            _ => len.min(quotient_len.div_ceil(2)),
        };
        quotient_len.div_ceil(quotient_len.div_ceil(most)).max(2)
    }

    /// The longest block of a single division: a quarter of its dividend, which makes two blocks for 2n limbs by n.
    pub(super) fn max_block_len(dividend_len: usize, len: usize) -> usize {
        len.min(dividend_len.div_ceil(4))
    }

    /// Whether a reciprocal that is used often enough beats recursive division by `len` limbs. Below `div_newton`
    /// it does so only where products are much faster than rows: by transforms, or by a vector base case.
    pub(super) fn beats_recursion<L: Limb, K: Kernels<L>>(ops: &Ops<'_, L, K>, len: usize) -> bool {
        /// The words up to which no transform is that much faster.
        const MAX_ROW: usize = 80;

        len >= ops.cutoffs.div_newton
            || 3 * len >= ops.cutoffs.div_newton
                && words_in::<L>(len) > MAX_ROW
                && ops.transform_bound(len + 1) > 0
            || 3 * len < ops.cutoffs.half
    }

    /// The tables and the scratch of any plan for up to `len` limbs and blocks of up to `block`.
    pub(super) fn bound<L: Limb, K: Kernels<L>>(
        ops: &Ops<'_, L, K>,
        len: usize,
        block: usize,
    ) -> Result<Need, Error> {
        let (estimate, remainder) =
            (ops.whole_transform_bound(block), ops.transform_bound(len + 1));
        let plain = Self::plain_step_bound(ops, len, block)?.max(ops.reciprocal_need(block)?);
        // A wrapped product may be a third longer than was asked for.
        let products = estimate
            .saturating_add(3 * block - block / 4)
            .max(remainder.saturating_add(len + len / 3));
        Ok(plain
            .or_faster(products.saturating_add(estimate).saturating_add(remainder))
            .plus(block + 1))
    }

    /// The scratch of a block with no transform: a low product of the divisor and the block, which covers the estimate.
    pub(super) fn plain_step_bound<L: Limb, K: Kernels<L>>(
        ops: &Ops<'_, L, K>,
        len: usize,
        block: usize,
    ) -> Result<Need, Error> {
        Ok(ops.product_need(len + 1, block)?.plus(2 * len + block + 2))
    }

    /// The scratch of [`divide`](Self::divide).
    pub(super) fn step_need<L: Limb, K: Kernels<L>>(
        &self,
        ops: &Ops<'_, L, K>,
    ) -> Result<Need, Error> {
        let estimate = ops.top_need(&self.estimate, self.block + 1, self.block)?;
        Ok(estimate.max(ops.residue_need(&self.remainder, self.len + 1, self.block)?))
    }

    /// This plan if it fits, or else the one that stores no transform. `room` gives the scratch that is left beside tables
    /// of a length, if there is room for those.
    pub(super) fn within<L: Limb, K: Kernels<L>>(
        self,
        ops: &Ops<'_, L, K>,
        room: impl Fn(usize) -> Option<usize>,
    ) -> Self {
        let scratch_room = room(self.tables_len());
        let need =
            self.step_need(ops).map_or(usize::MAX, |need| need.least).max(4 * self.block + 8);
        if scratch_room.is_some_and(|room| need <= room) {
            return self;
        }
        Self {
            estimate: self.estimate.unprepared(),
            remainder: self.remainder.unprepared(),
            ..self
        }
    }

    pub(super) fn tables_len(&self) -> usize {
        self.estimate
            .spectrum_len()
            .saturating_add(self.remainder.spectrum_len())
            .saturating_add(self.block + 1)
    }

    pub(super) fn fill<L: Limb, K: Kernels<L>>(
        &self,
        ops: &Ops<'_, L, K>,
        tables: &mut [L],
        divisor: Shifted<'_, L>,
        scratch: &mut [L],
    ) {
        ops.reciprocal(
            &mut tables[..=self.block],
            &divisor.limbs[self.len - self.block..],
            divisor.top,
            scratch,
        );
        self.transform(ops, tables, divisor.limbs, scratch);
    }

    pub(super) fn reciprocal_len(&self) -> usize {
        self.block + 1
    }

    /// Fills the tables after the reciprocal.
    pub(super) fn transform<L: Limb, K: Kernels<L>>(
        &self,
        ops: &Ops<'_, L, K>,
        tables: &mut [L],
        divisor: &[L],
        scratch: &mut [L],
    ) {
        let (reciprocal, spectra) = tables.split_at_mut(self.block + 1);
        let (first, second) = spectra.split_at_mut(self.estimate.spectrum_len());
        ops.prepare(&self.estimate, reciprocal, first, scratch);
        ops.prepare(&self.remainder, divisor, second, scratch);
    }

    /// Whether a last block of this length is better left to long division.
    fn is_short<L: Limb, K: Kernels<L>>(&self, ops: &Ops<'_, L, K>, len: usize) -> bool {
        len < ops.cutoffs.div_recursive.min(self.block / 4).max(1)
    }

    /// One division with tables of its own, in at least the least of [`bound`](Self::bound).
    #[inline(never)]
    pub(super) fn divide_once<L: Limb, K: Kernels<L>>(
        ops: &Ops<'_, L, K>,
        block: usize,
        quotient: &mut [L],
        dividend: &mut [L],
        divisor: Shifted<'_, L>,
        is_estimate: bool,
        scratch: &mut [L],
    ) {
        let blocks = quotient.len().div_ceil(block);
        let mut plan = Self { is_estimate, ..Self::new(ops, divisor.limbs.len(), block, blocks) };
        if is_estimate && blocks <= 2 {
            plan.remainder = plan.remainder.unprepared();
        }
        let plan = plan.within(ops, |tables| scratch.len().checked_sub(tables));
        let (tables, scratch) = scratch.split_at_mut(plan.tables_len());
        plan.fill(ops, tables, divisor, scratch);
        plan.divide(ops, quotient, dividend, divisor, tables, scratch);
    }

    /// As [long division](super::long), where the top of the dividend is below the divisor.
    pub(super) fn divide<L: Limb, K: Kernels<L>>(
        &self,
        ops: &Ops<'_, L, K>,
        quotient: &mut [L],
        dividend: &mut [L],
        Shifted { limbs: divisor, top, .. }: Shifted<'_, L>,
        tables: &[L],
        scratch: &mut [L],
    ) {
        let (reciprocal, spectra) = tables.split_at(self.block + 1);
        let (first, second) = spectra.split_at(self.estimate.spectrum_len());
        for (index, block) in quotient.chunks_mut(self.block).enumerate().rev() {
            let dividend = &mut dividend[index * self.block..][..block.len() + self.len];
            // A dividend of twice the divisor's length has a block of one limb on top, which is often zero.
            if let ([limb], &[.., second, first]) = (&mut *block, &*dividend)
                && first.is_zero()
                && second < top.divisor[1]
            {
                *limb = L::ZERO;
                continue;
            }
            if self.is_short(ops, block.len()) {
                ops.schoolbook(block, dividend, divisor, top);
                continue;
            }
            // A last block of under half is faster from the top of the reciprocal than from its transform.
            let plan = if 2 * block.len() < self.block {
                FixedPlan::plain(self.block + 1)
            } else {
                self.estimate
            };
            let estimate = ops.top(
                block.len() + 1,
                plan.with(reciprocal, first),
                &dividend[self.len..],
                scratch,
            );
            ops.copy(block, &estimate[..block.len()]);
            if self.is_estimate && index == 0 {
                return;
            }
            ops.residue(
                dividend,
                self.len + 1,
                self.remainder.with(divisor, second),
                block,
                scratch,
            );

            let rest = &mut dividend[..=self.len];
            while top_bit(rest) {
                sub_limb(block, L::ONE);
                ops.add_or_sub(rest, divisor, false);
            }
            while !rest[self.len].is_zero() || !is_less(&rest[..self.len], divisor) {
                add_limb(block, L::ONE);
                ops.add_or_sub(rest, divisor, true);
            }
        }
    }
}
