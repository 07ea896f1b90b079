//! The choice of method for a divisor whose top bit is set.

use super::barrett::Barrett;
use super::words::TwoLimbs;
use crate::arithmetic::{Need, Ops};
use crate::{Kernels, Limb};

/// How `count` divisions of one shape by one divisor are done. They share its tables.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Division {
    quotient_len: usize,
    divisor_len: usize,
    barrett: Option<Barrett>,
}

impl Division {
    #[inline]
    pub(crate) fn new<L: Limb, K: Kernels<L>>(
        ops: &Ops<'_, L, K>,
        quotient_len: usize,
        divisor_len: usize,
        count: usize,
    ) -> Self {
        // Many blocks of quotient share the reciprocal's cost.
        let blocks = quotient_len.saturating_mul(count) / divisor_len;
        let len =
            quotient_len.min(divisor_len) << (usize::from(blocks >= 2) + usize::from(blocks >= 5));
        let suits = len >= ops.limits.div_newton
            && quotient_len.min(divisor_len) >= ops.limits.div_recursive;
        let barrett = suits.then(|| Barrett::for_quotients(ops, quotient_len, divisor_len, count));
        Self { quotient_len, divisor_len, barrett: barrett.filter(|plan| plan.pays(ops)) }
    }

    /// For so many quotients as long as the divisor that a whole reciprocal costs nothing.
    pub(crate) fn repeated<L: Limb, K: Kernels<L>>(ops: &Ops<'_, L, K>, len: usize) -> Self {
        let barrett = Some(Barrett::new(ops, len, len, usize::MAX)).filter(|plan| plan.pays(ops));
        Self { quotient_len: len, divisor_len: len, barrett }
    }

    pub(crate) fn tables_len(&self) -> usize {
        self.barrett.as_ref().map_or(0, Barrett::tables_len)
    }

    pub(crate) fn fill_need<L: Limb, K: Kernels<L>>(&self, ops: &Ops<'_, L, K>) -> Need {
        self.barrett.as_ref().map_or(Ok(0), |plan| plan.fill_need(ops))
    }

    pub(crate) fn fill<L: Limb, K: Kernels<L>>(
        &self,
        ops: &Ops<'_, L, K>,
        tables: &mut [L],
        divisor: &[L],
        top: TwoLimbs<L>,
        scratch: &mut [L],
    ) {
        if let Some(plan) = &self.barrett {
            plan.fill(ops, tables, divisor, top, scratch);
        }
    }

    /// The limbs at the start of the tables that are the divisor's reciprocal, with one before the point; or 0. It
    /// is within 4 units.
    pub(crate) fn reciprocal_len(&self) -> usize {
        self.barrett.as_ref().map_or(0, Barrett::reciprocal_len)
    }

    /// What [`fill_from_square`](Self::fill_from_square) needs of `shared`.
    pub(crate) fn by_square_need<L: Limb, K: Kernels<L>>(&self, shared: &Ops<'_, L, K>) -> Need {
        self.reciprocal_len().checked_sub(1).map_or(Ok(0), |len| shared.by_square_need(len))
    }

    /// [`fill`](Self::fill), if the reciprocal `of_square` of the divisor is long enough to give its own. Returns
    /// whether it was. That product is left to `shared`, which may have more threads.
    pub(crate) fn fill_from_square<L: Limb, K: Kernels<L>>(
        &self,
        [ops, shared]: [&Ops<'_, L, K>; 2],
        tables: &mut [L],
        divisor: &[L],
        of_square: &[L],
        scratch: &mut [L],
    ) -> bool {
        let len = self.reciprocal_len();
        let plan = self.barrett.filter(|_| len < of_square.len() && len <= divisor.len());
        if let Some(plan) = plan {
            shared.reciprocal_from_square(&mut tables[..len], divisor, of_square, scratch);
            plan.transform(ops, tables, divisor, scratch);
        }
        plan.is_some()
    }

    pub(crate) fn need<L: Limb, K: Kernels<L>>(&self, ops: &Ops<'_, L, K>) -> Need {
        match &self.barrett {
            Some(plan) => plan.need(ops, self.quotient_len, false),
            None => ops.recursive_need(self.quotient_len, self.divisor_len),
        }
    }

    /// As [long division](super::long), where the top of the window is below the divisor.
    pub(crate) fn divide<L: Limb, K: Kernels<L>>(
        &self,
        ops: &Ops<'_, L, K>,
        quotient: &mut [L],
        window: &mut [L],
        (divisor, top, tables): (&[L], TwoLimbs<L>, &[L]),
        scratch: &mut [L],
    ) {
        match &self.barrett {
            Some(plan) => plan.divide(ops, quotient, window, (divisor, top, tables), scratch),
            None => _ = ops.recursive(quotient, window, divisor, top, scratch),
        }
    }
}
