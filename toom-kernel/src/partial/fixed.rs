//! Many products by one factor, of which only a part may be wanted.

use core::ops::Range;

use crate::arithmetic::{Need, Ops};
use crate::limbs::arith::{add_limb, sub_limb, top_bit};
use crate::multiply::extras::{Plan, Request};
use crate::{Kernels, Limb};

/// How products by a factor of `len` limbs are made. It serves one of the four kinds below.
#[derive(Clone, Copy, Debug)]
pub(crate) struct FixedPlan {
    len: usize,
    transform: Option<Plan>,
    /// Whether the factor is used often enough to keep its transform.
    is_prepared: bool,
}

/// The factor, with its transform if the plan keeps that.
#[derive(Clone, Copy)]
pub(crate) struct Fixed<'a, L> {
    plan: &'a FixedPlan,
    pub(crate) limbs: &'a [L],
    spectrum: &'a [L],
}

impl FixedPlan {
    pub(crate) const fn plain(len: usize) -> Self {
        Self { len, transform: None, is_prepared: false }
    }

    pub(crate) fn spectrum_len(&self) -> usize {
        self.transform.filter(|_| self.is_prepared).map_or(0, |transform| transform.prepared_len())
    }

    /// The scratch of the transform, for preparing too.
    pub(crate) fn transform_need(&self) -> usize {
        self.transform.map_or(0, |transform| transform.scratch_len(self.is_prepared))
    }

    /// The factor, once [`Ops::prepare`] has filled `spectrum`.
    pub(crate) fn with<'a, L>(&'a self, limbs: &'a [L], spectrum: &'a [L]) -> Fixed<'a, L> {
        Fixed { plan: self, limbs, spectrum }
    }
}

impl<L: Limb, K: Kernels<L>> Ops<'_, L, K> {
    /// For [`whole`](Self::whole) and [`top`](Self::top), `uses` times, with up to `other` limbs.
    pub(crate) fn plan_whole(&self, len: usize, other: usize, uses: usize) -> FixedPlan {
        let transform =
            (uses > 1).then(|| self.plan(Request::Whole { fixed: len, other })).flatten();
        FixedPlan { len, transform, is_prepared: true }
    }

    /// For [`residue`](Self::residue) and [`middle`](Self::middle), which can wrap from `wrap` limbs on.
    pub(crate) fn plan_wrapped(
        &self,
        len: usize,
        other: usize,
        wrap: usize,
        uses: usize,
    ) -> FixedPlan {
        // One limb more keeps both factors unsigned. A short factor is better served by windows.
        let wrap = wrap.max(len.max(other) + 1);
        let request = Request::Wrapped { len: wrap, exact: false };
        let transform = (len.min(other) >= wrap / 6).then(|| self.plan(request)).flatten();
        let is_prepared = uses > 1 && transform.is_some_and(|plan| plan.prepared_len() > 0);
        FixedPlan { len, transform, is_prepared }
    }

    pub(crate) fn prepare<'f>(
        &self,
        plan: &'f FixedPlan,
        limbs: &'f [L],
        spectrum: &'f mut [L],
        scratch: &mut [L],
    ) -> Fixed<'f, L> {
        if let Some(transform) = plan.transform.as_ref().filter(|_| plan.is_prepared) {
            self.planner().prepare(
                transform,
                &mut spectrum[..transform.prepared_len()],
                limbs,
                scratch,
            );
        }
        plan.with(limbs, spectrum)
    }

    fn convolve(
        &self,
        transform: &Plan,
        out: &mut [L],
        fixed: Fixed<'_, L>,
        other: &[L],
        scratch: &mut [L],
    ) -> bool {
        let spectrum = fixed.plan.is_prepared.then(|| &fixed.spectrum[..transform.prepared_len()]);
        self.planner().mul_planned(transform, out, other, fixed.limbs, spectrum, scratch)
    }

    pub(crate) fn whole_need(&self, plan: &FixedPlan, other: usize) -> Need {
        if plan.transform.is_some() {
            Ok(plan.transform_need())
        } else {
            self.by.try_scratch_len(plan.len, other)
        }
    }

    pub(crate) fn whole(&self, out: &mut [L], fixed: Fixed<'_, L>, other: &[L], scratch: &mut [L]) {
        match &fixed.plan.transform {
            Some(transform) => _ = self.convolve(transform, out, fixed, other, scratch),
            None => self.by.mul(out, fixed.limbs, other, scratch),
        }
    }

    pub(crate) fn top_need(&self, plan: &FixedPlan, len: usize, other: usize) -> Need {
        match plan.transform {
            Some(_) => Ok(plan.transform_need().saturating_add(plan.len + other)),
            None => Ok(self.high_need(len, plan.len, other)?.saturating_add(len)),
        }
    }

    /// The top `len` limbs of the product, somewhere in `scratch`.
    #[inline(always)]
    pub(crate) fn top<'s>(
        &self,
        len: usize,
        fixed: Fixed<'_, L>,
        other: &[L],
        scratch: &'s mut [L],
    ) -> &'s [L] {
        let Some(transform) = &fixed.plan.transform else {
            let (top, scratch) = scratch.split_at_mut(len);
            self.high(top, fixed.limbs, other, scratch);
            return top;
        };
        let (product, scratch) = scratch.split_at_mut(fixed.limbs.len() + other.len());
        self.convolve(transform, product, fixed, other, scratch);
        &product[product.len() - len..]
    }

    pub(crate) fn residue_need(&self, plan: &FixedPlan, len: usize, other: usize) -> Need {
        Ok(match plan.transform {
            Some(transform) => plan.transform_need().saturating_add(transform.wrap()),
            None => self.low_need(len, plan.len, other)?.saturating_add(len),
        })
    }

    /// Sets `acc[..len]` to `acc` less the product, in two's complement. That difference is below
    /// β^len / 4 in magnitude, so any remainder of `len` limbs or more decides it. `acc` is at most twice as long.
    pub(crate) fn residue(
        &self,
        acc: &mut [L],
        len: usize,
        fixed: Fixed<'_, L>,
        other: &[L],
        scratch: &mut [L],
    ) {
        let Some(transform) = &fixed.plan.transform else {
            let (product, scratch) = scratch.split_at_mut(len);
            self.low(product, fixed.limbs, other, scratch);
            let _ = self.kernels.sub_assign(&mut acc[..len], product);
            return;
        };
        let (product, scratch) = scratch.split_at_mut(transform.wrap());
        self.convolve(transform, product, fixed, other, scratch);
        let lowest = acc[0].wrapping_sub(&fixed.limbs[0].wrapping_mul(&other[0]));
        let (low, high) = acc.split_at_mut(product.len().min(acc.len()));
        let low = &mut low[..len];
        self.add_or_sub(low, &product[..len], true);
        self.add_or_sub(low, high, !transform.is_cyclic());
        // All four terms are within β^wrap, so this is off by under 4 times β^wrap ± 1. The lowest limb tells how many.
        let error = lowest.wrapping_sub(&low[0]);
        if top_bit(&[error]) {
            sub_limb(low, L::ZERO.wrapping_sub(&error));
        } else {
            add_limb(low, error);
        }
    }

    /// The least `wrap` at which [`middle`](Self::middle) can give `limbs` of a product.
    pub(crate) fn middle_wrap(limbs: &Range<usize>, product_len: usize) -> usize {
        limbs.end.max(product_len - limbs.start + 2 * Self::MIDDLE_GUARD)
    }

    /// Limbs that random operands almost never leave close to a carry.
    const MIDDLE_GUARD: usize = 8 / size_of::<L>();

    pub(crate) fn middle_need(&self, plan: &FixedPlan, limbs: &Range<usize>, other: usize) -> Need {
        let wrapped = plan.transform.map_or(0, |t| plan.transform_need().saturating_add(t.wrap()));
        let low = self.for_middle(plan, other, |ops| ops.low_need(limbs.end, plan.len, other))?;
        Ok(low.saturating_add(limbs.end).max(wrapped))
    }

    /// Lends `work` the operations for a middle by a whole product. Beside a transform that is rare, so a long one
    /// gets no more scratch than an NTT takes.
    fn for_middle<T>(
        &self,
        plan: &FixedPlan,
        other: usize,
        work: impl FnOnce(&Ops<'_, L, K>) -> T,
    ) -> T {
        const LONG: usize = 1 << 15;

        let len = plan.len + other;
        if plan.transform.is_some() && len >= LONG {
            self.capped(len / 2 * 9, work)
        } else {
            work(self)
        }
    }

    /// The given `limbs` of the product, somewhere in `scratch`.
    ///
    /// What wraps around ends below a guard, and changes that by at most two. Unless the guard is that
    /// close to a carry or a borrow, the limbs above it are untouched.
    pub(crate) fn middle<'s>(
        &self,
        limbs: Range<usize>,
        fixed: Fixed<'_, L>,
        other: &[L],
        scratch: &'s mut [L],
    ) -> &'s [L] {
        if let Some(transform) =
            fixed.plan.transform.as_ref().filter(|_| limbs.start >= 2 * Self::MIDDLE_GUARD)
        {
            let (product, rest) = scratch.split_at_mut(transform.wrap());
            self.convolve(transform, product, fixed, other, rest);
            let guard = &product[limbs.start - Self::MIDDLE_GUARD..limbs.start];
            let guard = guard
                .iter()
                .rev()
                .fold(0u128, |high, &limb| high << L::BITS | u128::from(limb.into()));
            if (2..=u128::from(u64::MAX - 2)).contains(&guard) {
                return &scratch[limbs];
            }
        }
        let (product, scratch) = scratch.split_at_mut(limbs.end);
        self.for_middle(fixed.plan, other.len(), |ops| {
            ops.low(product, fixed.limbs, other, scratch)
        });
        &product[limbs.start..]
    }
}

#[cfg(test)]
mod tests {
    extern crate std;

    use std::vec;

    use crate::arithmetic::Ops;
    use crate::limbs::portable;
    use crate::{Arithmetic, Fft, Multiplier, Ntt, Portable};

    /// What wraps around carries through a run of ones under the NTT, and borrows through zeros under the FFT.
    #[test]
    fn a_middle_is_right_where_the_guard_is_close_to_a_carry() {
        const LEN: usize = 500;

        let mut factor = [0; LEN];
        (factor[0], factor[LEN - 1]) = (1, 5);
        let multipliers: [&dyn Multiplier<u64>; 2] = [&Ntt::new(), &Fft::new()];
        for (by, low) in multipliers.into_iter().flat_map(|by| [(by, 0), (by, u64::MAX)]) {
            let (arithmetic, limbs) = (Arithmetic::new(by), 495..505);
            let (ops, mut other, mut product) = (arithmetic.ops(), [7; LEN], [0; 2 * LEN]);
            other[..limbs.start].fill(low);
            portable::mul(&mut product, &factor, &other);
            let plan =
                ops.plan_wrapped(LEN, LEN, Ops::<u64, Portable>::middle_wrap(&limbs, 2 * LEN), 1);
            assert!(plan.transform.is_none_or(|transform| transform.wrap() < 2 * LEN - 2));
            let mut scratch = vec![0; ops.middle_need(&plan, &limbs, LEN).unwrap()];
            let middle = ops.middle(limbs.clone(), plan.with(&factor, &[]), &other, &mut scratch);
            assert_eq!(middle, &product[limbs]);
        }
    }
}
