//! Many divisions of one shape by one shifted divisor, as in a conversion or a power. They share its tables.

use super::barrett::Barrett;
use super::method::Method;
use super::shifted::Shifted;
use crate::arithmetic::{Cutoffs, Need, Ops};
use crate::{Error, Kernels, Limb};

/// By a reciprocal if it has that plan, or else by recursion.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Division {
    len: usize,
    barrett: Option<Barrett>,
}

impl Division {
    /// With no tables.
    pub(crate) const fn plain(len: usize) -> Self {
        Self { len, barrett: None }
    }

    /// For `count` divisions by `len` limbs. `room` gives the scratch that is left beside tables of a length, if there is
    /// room for those.
    #[inline]
    pub(crate) fn new<L: Limb, K: Kernels<L>>(
        ops: &Ops<'_, L, K>,
        [quotient_len, len]: [usize; 2],
        count: usize,
        room: impl Fn(usize) -> Option<usize>,
    ) -> Self {
        match Method::for_long_divisor(ops, quotient_len, len, count, usize::MAX) {
            Method::Reciprocal(block) => Self::by_blocks(
                ops,
                len,
                block,
                quotient_len.div_ceil(block).saturating_mul(count),
                room,
            ),
            _ => Self::plain(len),
        }
    }

    /// For so many quotients as long as the divisor that the cost of a whole reciprocal does not count.
    pub(crate) fn unlimited<L: Limb, K: Kernels<L>>(
        ops: &Ops<'_, L, K>,
        len: usize,
        room: impl Fn(usize) -> Option<usize>,
    ) -> Self {
        match Barrett::beats_recursion(ops, len) {
            true => Self::by_blocks(ops, len, len, usize::MAX, room),
            false => Self::plain(len),
        }
    }

    fn by_blocks<L: Limb, K: Kernels<L>>(
        ops: &Ops<'_, L, K>,
        len: usize,
        block: usize,
        uses: usize,
        room: impl Fn(usize) -> Option<usize>,
    ) -> Self {
        let plan = Barrett::new(ops, len, block, uses).within(ops, &room);
        let need = plan
            .step_need(ops)
            .and_then(|step| Ok(step.least.max(ops.reciprocal_need(block)?.least)));
        let fits = room(plan.tables_len()).zip(need.ok()).is_some_and(|(room, need)| need <= room);
        Self { len, barrett: fits.then_some(plan) }
    }

    /// The scratch of filling and of dividing, for an [`unlimited`](Self::unlimited) plan of up to `len` limbs.
    pub(crate) fn unlimited_need<L: Limb, K: Kernels<L>>(
        ops: &Ops<'_, L, K>,
        len: usize,
    ) -> Result<Need, Error> {
        let (recursive, Cutoffs { div_newton, div_recursive, half, .. }) =
            (ops.recursive_need(len)?, *ops.cutoffs);
        if len < div_newton / 3 && div_recursive >= half / 3 {
            return Ok(recursive);
        }
        let plain = Barrett::plain_step_bound(ops, len, len)?.max(ops.reciprocal_need(len)?);
        let prepared = ops.whole_transform_bound(len).saturating_add(2 * len + 1);
        Ok(recursive.or_faster(plain.best.max(prepared)))
    }

    /// The tables of the same.
    pub(crate) fn unlimited_tables_len<L: Limb, K: Kernels<L>>(
        ops: &Ops<'_, L, K>,
        len: usize,
    ) -> usize {
        ops.whole_transform_bound(len)
            .saturating_add(ops.transform_bound(len + 1))
            .saturating_add(len + 1)
    }

    pub(super) fn barrett(&self) -> Option<&Barrett> {
        self.barrett.as_ref()
    }

    pub(crate) fn tables_len(&self) -> usize {
        self.barrett().map_or(0, Barrett::tables_len)
    }

    pub(crate) fn fill<L: Limb, K: Kernels<L>>(
        &self,
        ops: &Ops<'_, L, K>,
        tables: &mut [L],
        divisor: Shifted<'_, L>,
        scratch: &mut [L],
    ) {
        if let Some(plan) = &self.barrett {
            plan.fill(ops, tables, divisor, scratch);
        }
    }

    /// The limbs at the start of the tables that hold the divisor's reciprocal, or 0. It has one limb before the point,
    /// and is within 4 units.
    pub(crate) fn reciprocal_len(&self) -> usize {
        self.barrett().map_or(0, Barrett::reciprocal_len)
    }

    /// [`fill`](Self::fill), given the reciprocal of the divisor's square. If that is long enough, one product makes the
    /// divisor's own from it. `shared` takes that product, as it may have more threads than `ops`.
    pub(crate) fn fill_from_square<L: Limb, K: Kernels<L>>(
        &self,
        [ops, shared]: [&Ops<'_, L, K>; 2],
        tables: &mut [L],
        divisor: Shifted<'_, L>,
        of_square: &[L],
        scratch: &mut [L],
    ) {
        let len = self.reciprocal_len();
        let Some(plan) = self.barrett().filter(|_| len < of_square.len() && len <= self.len) else {
            return self.fill(ops, tables, divisor, scratch);
        };
        shared.reciprocal_from_square(&mut tables[..len], divisor.limbs, of_square, scratch);
        plan.transform(ops, tables, divisor.limbs, scratch);
    }

    /// The scratch of [`divide`](Self::divide).
    pub(crate) fn need<L: Limb, K: Kernels<L>>(&self, ops: &Ops<'_, L, K>) -> Result<Need, Error> {
        self.barrett().map_or_else(|| ops.recursive_need(self.len), |plan| plan.step_need(ops))
    }

    /// As [long division](super::long), where the top of the dividend is below the divisor.
    pub(crate) fn divide<L: Limb, K: Kernels<L>>(
        &self,
        ops: &Ops<'_, L, K>,
        quotient: &mut [L],
        dividend: &mut [L],
        divisor: Shifted<'_, L>,
        tables: &[L],
        scratch: &mut [L],
    ) {
        match &self.barrett {
            Some(plan) => plan.divide(ops, quotient, dividend, divisor, tables, scratch),
            None => _ = ops.recursive(quotient, dividend, divisor.limbs, divisor.top, scratch),
        }
    }
}
