//! Division by a reciprocal, a block of the quotient at a time.
//!
//! The reciprocal is that of as many top limbs of the divisor as a block has. The top of its product
//! with as many top limbs of the window is the block, at most 2 too large and 3 too small: with
//! the divisor as a fraction t from 1/2 to 1, cutting the window loses under 1/t, the reciprocal at most
//! 2t, and rounding under 1. The remainder is then within 4 divisors of zero, so one limb more than the
//! divisor holds it. A reciprocal just under that of the whole divisor keeps within the same bounds.

use super::words::TwoLimbs;
use crate::arithmetic::{Need, Ops};
use crate::limbs::arith::{add_limb, is_less, sub_limb, top_bit};
use crate::limbs::words::words_in;
use crate::partial::FixedPlan;
use crate::{Kernels, Limb};

/// The plan for one divisor. Its tables are the reciprocal, and the transforms of that and the divisor.
#[derive(Clone, Copy, Debug)]
pub(super) struct Barrett {
    len: usize,
    block: usize,
    estimate: FixedPlan,
    remainder: FixedPlan,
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
        Self { len, block, estimate, remainder }
    }

    /// For `count` divisions. A shorter reciprocal costs less, and each further block more.
    pub(super) fn for_quotients<L: Limb, K: Kernels<L>>(
        ops: &Ops<'_, L, K>,
        quotient_len: usize,
        len: usize,
        count: usize,
    ) -> Self {
        let blocks = if 3 * quotient_len < len { 1 } else { quotient_len.div_ceil(len).max(2) };
        Self::new(ops, len, quotient_len.div_ceil(blocks), blocks.saturating_mul(count))
    }

    /// Whether it beats long division. Below the threshold that takes a reciprocal with several uses, and
    /// products that are much cheaper than rows: by transforms, or by base cases that reach far beyond them.
    pub(super) fn pays<L: Limb, K>(&self, ops: &Ops<'_, L, K>) -> bool {
        /// The words up to which no transform is that much cheaper.
        const MAX_ROW: usize = 80;

        self.len >= ops.limits.div_newton
            || 3 * self.len >= ops.limits.div_newton
                && words_in::<L>(self.len) > MAX_ROW
                && (self.estimate.spectrum_len() > 0 || self.remainder.spectrum_len() > 0)
            || 3 * self.len < ops.limits.half
    }

    pub(super) fn tables_len(&self) -> usize {
        self.estimate
            .spectrum_len()
            .saturating_add(self.remainder.spectrum_len())
            .saturating_add(self.block + 1)
    }

    pub(super) fn fill_need<L: Limb, K: Kernels<L>>(&self, ops: &Ops<'_, L, K>) -> Need {
        Ok(ops
            .reciprocal_need(self.block)?
            .max(self.estimate.transform_need())
            .max(self.remainder.transform_need()))
    }

    pub(super) fn fill<L: Limb, K: Kernels<L>>(
        &self,
        ops: &Ops<'_, L, K>,
        tables: &mut [L],
        divisor: &[L],
        top: TwoLimbs<L>,
        scratch: &mut [L],
    ) {
        ops.reciprocal(&mut tables[..=self.block], &divisor[self.len - self.block..], top, scratch);
        self.transform(ops, tables, divisor, scratch);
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
        len < ops.limits.div_recursive.min(self.block / 4).max(1)
    }

    /// A last block of under half takes less time from the top of the reciprocal than from its transform, if it has
    /// the `room`.
    #[inline]
    fn estimate_for<L: Limb, K: Kernels<L>>(
        &self,
        ops: &Ops<'_, L, K>,
        len: usize,
        room: usize,
    ) -> FixedPlan {
        let plain = FixedPlan::plain(self.block + 1);
        let fits = || {
            room == usize::MAX || ops.top_need(&plain, len + 1, len).is_ok_and(|need| need <= room)
        };
        let suits = 2 * len < self.block && (self.estimate.spectrum_len() == 0 || fits());
        if suits { plain } else { self.estimate }
    }

    /// Whether the last block of a quotient would rather not take the transform that the others do.
    pub(super) fn ends_plainly<L: Limb, K: Kernels<L>>(
        &self,
        ops: &Ops<'_, L, K>,
        quotient_len: usize,
    ) -> bool {
        let last = quotient_len % self.block;
        self.estimate.spectrum_len() > 0 && 2 * last < self.block && !self.is_short(ops, last)
    }

    /// If `is_least`, a last block gets no more than the transform takes, and may be slower.
    pub(super) fn need<L: Limb, K: Kernels<L>>(
        &self,
        ops: &Ops<'_, L, K>,
        quotient_len: usize,
        is_least: bool,
    ) -> Need {
        let mut most = 0;
        for len in [self.block.min(quotient_len), quotient_len % self.block] {
            if !self.is_short(ops, len) {
                let least = || self.estimate.transform_need().saturating_add(self.block + 1 + len);
                let room = if is_least { least() } else { usize::MAX };
                let estimate = ops.top_need(&self.estimate_for(ops, len, room), len + 1, len)?;
                most =
                    most.max(estimate).max(ops.residue_need(&self.remainder, self.len + 1, len)?);
            }
        }
        Ok(most)
    }

    /// As [long division](super::long), where the top of the window is below the divisor.
    pub(super) fn divide<L: Limb, K: Kernels<L>>(
        &self,
        ops: &Ops<'_, L, K>,
        quotient: &mut [L],
        window: &mut [L],
        (divisor, top, tables): (&[L], TwoLimbs<L>, &[L]),
        scratch: &mut [L],
    ) {
        let (reciprocal, spectra) = tables.split_at(self.block + 1);
        let (first, second) = spectra.split_at(self.estimate.spectrum_len());
        for (index, block) in quotient.chunks_mut(self.block).enumerate().rev() {
            let window = &mut window[index * self.block..][..block.len() + self.len];
            // The product of two remainders has a limb of quotient more than a block, which is zero.
            if let ([limb], &[.., second, first]) = (&mut *block, &*window)
                && first.is_zero()
                && second < top.divisor[1]
            {
                *limb = L::ZERO;
                continue;
            }
            if self.is_short(ops, block.len()) {
                ops.schoolbook(block, window, divisor, top);
                continue;
            }
            let plan = self.estimate_for(ops, block.len(), scratch.len());
            let estimate = ops.top(
                block.len() + 1,
                plan.with(reciprocal, first),
                &window[self.len..],
                scratch,
            );
            ops.copy(block, &estimate[..block.len()]);
            ops.residue(window, self.len + 1, self.remainder.with(divisor, second), block, scratch);

            let rest = &mut window[..=self.len];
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
