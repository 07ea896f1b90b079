//! Many products by one factor, of which only a part may be wanted.

use core::ops::Range;

use crate::arithmetic::{Need, Ops};
use crate::limbs::arith::{add_limb, add_signed, top_bit};
use crate::multiply::extras::{Plan, Request};
use crate::{Error, Kernels, Limb};

/// How products by a factor of `len` limbs are made. One plan serves one kind of product: whole, top, residue or middle.
#[derive(Clone, Copy, Debug)]
pub(crate) struct FixedPlan {
    pub(super) len: usize,
    transform: Option<Plan>,
    /// Whether the factor is used often enough to store its transform.
    is_prepared: bool,
}

/// The factor, with its transform if the plan stores that.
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

    /// The low-memory form, which stores no transform.
    pub(crate) fn unprepared(self) -> Self {
        Self {
            transform: self.transform.filter(|plan| plan.wrap() > 0),
            is_prepared: false,
            ..self
        }
    }

    /// This plan, if its stored transform and the scratch of that fit in `room` limbs; or else the low-memory one.
    pub(crate) fn within(self, room: usize) -> Self {
        let fits = self.spectrum_len().saturating_add(self.transform_need()) <= room;
        if fits { self } else { self.unprepared() }
    }

    /// The limbs of the stored transform.
    pub(crate) fn spectrum_len(&self) -> usize {
        self.transform.filter(|_| self.is_prepared).map_or(0, |transform| transform.prepared_len())
    }

    /// The scratch of the transform, for preparing too.
    pub(crate) fn transform_need(&self) -> usize {
        self.transform.map_or(0, |transform| transform.scratch_len(self.is_prepared))
    }

    /// The plan of a wrapped product, if that and its scratch fit in `room` limbs.
    #[inline]
    fn wrapped_within(&self, room: usize) -> Option<&Plan> {
        self.transform
            .as_ref()
            .filter(|plan| self.transform_need().saturating_add(plan.wrap()) <= room)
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
        // With one limb to spare, neither factor has its top bit set, which the FFT would have to correct for. If one is
        // much shorter than the other, a whole product in segments is faster.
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

    pub(crate) fn whole_need(&self, plan: &FixedPlan, other: usize) -> Result<Need, Error> {
        match plan.transform {
            Some(_) => Ok(Need::exactly(plan.transform_need())),
            None => self.product_need(plan.len, other),
        }
    }

    pub(crate) fn whole(&self, out: &mut [L], fixed: Fixed<'_, L>, other: &[L], scratch: &mut [L]) {
        match &fixed.plan.transform {
            Some(transform) => _ = self.convolve(transform, out, fixed, other, scratch),
            None => self.product(out, fixed.limbs, other, scratch),
        }
    }

    pub(crate) fn top_need(
        &self,
        plan: &FixedPlan,
        len: usize,
        other: usize,
    ) -> Result<Need, Error> {
        let copy = if plan.transform.is_some() { 0 } else { len };
        Ok(self.whole_need(plan, other)?.plus(plan.len + other + copy))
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

    /// The scratch of [`residue`](Self::residue). Unless the factor is prepared, the least is that of a low product.
    pub(crate) fn residue_need(
        &self,
        plan: &FixedPlan,
        len: usize,
        other: usize,
    ) -> Result<Need, Error> {
        let wrapped = plan.transform.map(|it| plan.transform_need().saturating_add(it.wrap()));
        if let Some(wrapped) = wrapped.filter(|_| plan.is_prepared) {
            return Ok(Need::exactly(wrapped));
        }
        let low = self.low_need(len, plan.len, other)?.plus(len);
        Ok(wrapped.map_or(low, |wrapped| Need::exactly(low.least).or_faster(wrapped)))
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
        let Some(transform) = fixed.plan.wrapped_within(scratch.len()) else {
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
        // Each of the four terms is below β^wrap, so the sum is off by at most 3 multiples of the modulus. Each multiple
        // changes it by 1, and the true lowest limb tells how many there are.
        add_signed(low, lowest.wrapping_sub(&low[0]));
    }

    /// The low `out.len()` limbs of the product, by a plan for whole ones.
    pub(crate) fn bottom(
        &self,
        out: &mut [L],
        fixed: Fixed<'_, L>,
        other: &[L],
        scratch: &mut [L],
    ) {
        if fixed.plan.transform.is_none() {
            return self.low(out, fixed.limbs, other, scratch);
        }
        let (product, scratch) = scratch.split_at_mut(fixed.limbs.len() + other.len());
        self.whole(product, fixed, other, scratch);
        self.copy(out, &product[..out.len()]);
    }

    /// The scratch of [`cancel`](Self::cancel) for up to these lengths.
    pub(crate) fn cancel_need(
        &self,
        len: usize,
        a_len: usize,
        known: usize,
    ) -> Result<Need, Error> {
        // A wrapped product may be a third longer than was asked for.
        let wrapped =
            self.transform_bound(len + 1).saturating_mul(2).saturating_add(len + len / 3 + 2);
        Ok(self.temporary_need(a_len, known)?.or_faster(wrapped))
    }

    /// Subtracts `a * b` from `acc`, modulo the length of that, where their lowest `b.len()` limbs are equal. Those are left
    /// holding anything. Neither factor is longer than `acc`.
    ///
    /// What wraps around in a wrapped product is at most 1/β of those limbs, so rounding the difference removes it.
    pub(crate) fn cancel(&self, acc: &mut [L], a: &[L], b: &[L], scratch: &mut [L]) {
        let plan = self.plan_wrapped(a.len(), b.len(), acc.len(), 1);
        let Some(transform) = plan.wrapped_within(scratch.len()) else {
            let upper = b.len()..acc.len().min(a.len() + b.len());
            return self.add_or_sub(
                &mut acc[b.len()..],
                &self.temporary(a, b, scratch)[upper],
                true,
            );
        };
        let (product, scratch) = scratch.split_at_mut(transform.wrap());
        self.convolve(transform, product, plan.with(a, &[]), b, scratch);
        self.add_or_sub(acc, &product[..acc.len()], true);
        let (low, high) = acc.split_at_mut(b.len());
        add_limb(high, L::from_low_bits(top_bit(low).into()));
    }

    /// The least `wrap` at which [`middle`](Self::middle) can give `limbs` of a product.
    pub(crate) fn middle_wrap(limbs: &Range<usize>, product_len: usize) -> usize {
        limbs.end.max(product_len - limbs.start + 2 * Self::MIDDLE_GUARD)
    }

    /// 64 bits, which random operands almost never bring close to a carry.
    const MIDDLE_GUARD: usize = 8 / size_of::<L>();

    /// The scratch of [`middle`](Self::middle). That may fall back on a low product, but so rarely that only its
    /// least scratch is reserved.
    pub(crate) fn middle_need(
        &self,
        plan: &FixedPlan,
        limbs: &Range<usize>,
        other: usize,
    ) -> Result<Need, Error> {
        let need = self.residue_need(&plan.unprepared(), limbs.end, other)?;
        let prepared = plan.transform.filter(|_| plan.is_prepared);
        let wrapped = prepared.map(|it| plan.transform_need().saturating_add(it.wrap()));
        Ok(wrapped.map_or(need, |wrapped| Need::exactly(need.least.max(wrapped))))
    }

    /// The given `limbs` of the product, somewhere in `scratch`.
    ///
    /// A wrapped product gives them: the limbs that wrap around end below a guard of 64 bits, and change it by at most
    /// two. Only if the guard is that close to a carry or a borrow is a low product needed.
    pub(crate) fn middle<'s>(
        &self,
        limbs: Range<usize>,
        fixed: Fixed<'_, L>,
        other: &[L],
        scratch: &'s mut [L],
    ) -> &'s [L] {
        if let Some(transform) = fixed
            .plan
            .wrapped_within(scratch.len())
            .filter(|_| limbs.start >= 2 * Self::MIDDLE_GUARD)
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
        self.low(product, fixed.limbs, other, scratch);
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
            let mut scratch = vec![0; ops.middle_need(&plan, &limbs, LEN).unwrap().best];
            let middle = ops.middle(limbs.clone(), plan.with(&factor, &[]), &other, &mut scratch);
            assert_eq!(middle, &product[limbs]);
        }
    }
}
