//! An operand that is transformed once and used many times.

use core::ops::{Deref, DerefMut};

use super::FixedPlan;
use crate::arithmetic::{
    Arithmetic, Need, Ops, Rebind, at_least, check_scratch, or_panic, unpadded, within_reach,
};
use crate::limbs::arith::{clear, significant};
use crate::multiply::multiplier::check_lengths;
use crate::transform::request::aligned_start;
use crate::{Error, Kernels, Limb, Multiplier};

/// An operand with its transform, from [`Arithmetic::prepare`].
///
/// A product then takes two transforms in place of three. Where the multiplier uses none, it is a
/// plain product.
///
/// ```
/// use toom_kernel::{Arithmetic, Dispatcher};
///
/// let (arithmetic, b) = (Arithmetic::new(Dispatcher::new()), vec![3u64; 1000]);
/// let storage = vec![0; arithmetic.prepared_len(b.len(), 1000)];
/// let mut scratch = vec![0; arithmetic.prepare_scratch_len(b.len(), 1000)];
/// let prepared = arithmetic.prepare(storage, &b, 1000, &mut scratch);
///
/// scratch.resize(prepared.scratch_len(1000), 0);
/// for limb in 1..4 {
///     let mut out = vec![0; 2000];
///     prepared.mul(&mut out, &[limb; 1000], &mut scratch);
///     assert_eq!(out[999], 3000 * limb);
/// }
/// ```
#[derive(Debug)]
pub struct Prepared<L, M, K, S> {
    arithmetic: Arithmetic<L, M, K>,
    plan: FixedPlan,
    /// The limbs of the operand with its leading zeros. `len` is without them, unless they are few and that takes more room.
    padded_len: usize,
    len: usize,
    other_len: usize,
    storage: Storage<S>,
}

/// The user's memory. A transform lies at a cache line in it, so it must not move.
#[derive(Debug)]
pub(crate) struct Storage<S> {
    memory: S,
    alignment: Option<usize>,
}

impl<L: Limb, S: DerefMut<Target = [L]>> Storage<S> {
    /// Has `fill` write to `memory`.
    pub(crate) fn new(mut memory: S, has_transform: bool, fill: impl FnOnce(&mut [L])) -> Self {
        let limbs = &mut *memory;
        fill(limbs);
        let alignment = has_transform.then(|| aligned_start(bytemuck::cast_slice(limbs)));
        Self { memory, alignment }
    }
}

impl<L: Limb, S: Deref<Target = [L]>> Storage<S> {
    #[inline]
    pub(crate) fn borrowed(&self) -> Storage<&[L]> {
        Storage { memory: &self.memory, alignment: self.alignment }
    }

    #[inline]
    pub(crate) fn limbs(&self) -> &[L] {
        let limbs = &*self.memory;
        let stayed =
            self.alignment.is_none_or(|start| start == aligned_start(bytemuck::cast_slice(limbs)));
        assert!(stayed, "the storage has moved: lend it as a slice");
        limbs
    }
}

impl<L: Limb, M: Multiplier<L>, K: Kernels<L>> Arithmetic<L, M, K> {
    /// With no transform if its scratch would be over the budget.
    fn plan_prepared(&self, len: usize, other_len: usize) -> Result<FixedPlan, Error> {
        within_reach([len, other_len])?;
        // A far shorter operand is faster block by block, by its own transform.
        let uses = if other_len < len / 10 { 1 } else { usize::MAX };
        let plan = self.ops().plan_whole(len, other_len, uses);
        let fits = self.allows(len.max(other_len), plan.transform_need());
        Ok(if fits { plan } else { FixedPlan::plain(len) })
    }

    /// The storage of [`prepare`](Self::prepare): the operand and its transform.
    #[must_use]
    pub fn prepared_len(&self, len: usize, other_len: usize) -> usize {
        self.plan_prepared(len, other_len)
            .map_or(usize::MAX, |plan| plan.spectrum_len().saturating_add(len))
    }

    /// The scratch of [`prepare`](Self::prepare): less than that of the product.
    #[must_use]
    #[inline]
    pub fn prepare_scratch_len(&self, len: usize, other_len: usize) -> usize {
        self.plan_prepared(len, other_len).map(|plan| plan.transform_need()).unwrap_or(usize::MAX)
    }

    /// Prepares `operand` for products with others of about `other_len` limbs, in `storage`: a
    /// `&mut [L]`, a `Vec<L>`, or anything else whose limbs do not move with it.
    ///
    /// # Panics
    ///
    /// Where [`try_prepare`](Self::try_prepare) returns an error.
    #[track_caller]
    pub fn prepare<S: DerefMut<Target = [L]>>(
        self,
        storage: S,
        operand: &[L],
        other_len: usize,
        scratch: &mut [L],
    ) -> Prepared<L, M, K, S> {
        or_panic(self.try_prepare(storage, operand, other_len, scratch))
    }

    /// [`prepare`](Self::prepare), reporting failure.
    ///
    /// # Errors
    ///
    /// [`Error::ShortBuffer`] if `storage` is shorter than [`prepared_len`](Self::prepared_len).
    pub fn try_prepare<S: DerefMut<Target = [L]>>(
        self,
        storage: S,
        operand: &[L],
        other_len: usize,
        scratch: &mut [L],
    ) -> Result<Prepared<L, M, K, S>, Error> {
        let plan_in_room = |len: usize| {
            let plan = self.plan_prepared(len, other_len)?;
            at_least("storage", &storage, plan.spectrum_len().saturating_add(operand.len()))?;
            check_scratch(scratch, plan.transform_need()).map(|()| (plan, len))
        };
        // Room is not monotone. Where it lacks for the significant limbs, no transform is better than a long one.
        let len = significant(operand).len();
        let (plan, len) = plan_in_room(len).or_else(|_| {
            let padded = plan_in_room(operand.len())?;
            Ok(if len < operand.len() - operand.len() / 4 {
                (FixedPlan::plain(len), len)
            } else {
                padded
            })
        })?;
        let storage = Storage::new(storage, plan.spectrum_len() > 0, |storage| {
            let (limbs, spectrum) = storage.split_at_mut(operand.len());
            limbs.copy_from_slice(operand);
            self.ops().prepare(&plan, &limbs[..len], spectrum, scratch);
        });
        Ok(Prepared { arithmetic: self, plan, padded_len: operand.len(), len, other_len, storage })
    }
}

impl<L: Limb, M: Multiplier<L>, K: Kernels<L>, S: Deref<Target = [L]>> Prepared<L, M, K, S> {
    /// The operand.
    pub fn limbs(&self) -> &[L] {
        &self.storage.limbs()[..self.padded_len]
    }

    /// The transform does not pay for a shorter operand.
    fn min_len(&self) -> usize {
        // One that goes window by window spans less than the product. It takes at least thrice its span.
        let span = (self.len + self.other_len).min(self.plan.spectrum_len() / 3);
        let for_sum = (8 * span).div_ceil(9).saturating_sub(self.len);
        for_sum.max(self.len.min(self.other_len).div_ceil(2)).max(1)
    }

    fn plan_for(&self, ops: &Ops<'_, L, K>, a_len: usize) -> Option<&FixedPlan> {
        let suits = (self.min_len()..=self.other_len).contains(&a_len);
        (suits && self.plan.spectrum_len() > 0 && !ops.limits.is_lean).then_some(&self.plan)
    }

    fn need(&self, ops: &Ops<'_, L, K>, a_len: usize) -> Need {
        match self.plan_for(ops, a_len) {
            Some(plan) => ops.whole_need(plan, a_len),
            None => ops.product_need(a_len, self.len),
        }
    }

    /// The scratch of [`mul`](Self::mul).
    #[must_use]
    #[inline]
    pub fn scratch_len(&self, a_len: usize) -> usize {
        let len = a_len.max(self.len);
        let need = self.arithmetic.size(len, |ops| self.need(ops, a_len));
        // Leading zeros may leave too few limbs for the transform, and a plain product takes more room.
        let ops = self.arithmetic.ops();
        let plain = self
            .plan_for(&ops, a_len)
            .and_then(|_| ops.product_need(self.min_len() - 1, self.len).ok());
        need.max(plain.filter(|&plain| self.arithmetic.allows(len, plain)).unwrap_or(0))
    }

    /// `out = a *` the operand, where `out` is as long as both. `a` may have any length.
    ///
    /// # Panics
    ///
    /// Where [`try_mul`](Self::try_mul) returns an error.
    #[inline]
    #[track_caller]
    pub fn mul(&self, out: &mut [L], a: &[L], scratch: &mut [L]) {
        or_panic(self.try_mul(out, a, scratch));
    }

    /// [`mul`](Self::mul), reporting failure.
    ///
    /// # Errors
    ///
    /// As [`Multiplier::try_mul`].
    #[inline]
    pub fn try_mul(&self, out: &mut [L], a: &[L], scratch: &mut [L]) -> Result<(), Error> {
        check_lengths(out.len(), a.len() + self.padded_len, 0, 0)?;
        if let Some([a, b]) = self.arithmetic.short(a, &self.limbs()[..self.len]) {
            self.arithmetic.ops().padded_product(out, a, b, &mut []);
            return Ok(());
        }
        self.long_mul(out, a, scratch)
    }

    #[inline(never)]
    fn long_mul(&self, out: &mut [L], a: &[L], scratch: &mut [L]) -> Result<(), Error> {
        let (limbs, spectrum) =
            (&self.limbs()[..self.len], &self.storage.limbs()[self.padded_len..]);
        let padded_len = a.len();
        unpadded([a, &[]], |a, _| {
            let (out, above) = out.split_at_mut(a.len() + self.len);
            self.arithmetic
                .run(
                    a.len().max(self.len),
                    scratch,
                    |ops| self.need(ops, a.len()),
                    |ops, scratch| match self.plan_for(ops, a.len()) {
                        // Even where scratch lacks for a plain product, the transform need not read the zeros.
                        Some(plan) => {
                            let a = significant(a);
                            let (product, above) = out.split_at_mut(a.len() + self.len);
                            ops.whole(product, plan.with(limbs, spectrum), a, scratch);
                            clear(above);
                        }
                        None => ops.product(out, a, limbs, scratch),
                    },
                )
                .or_else(|error| {
                    let ops = self.arithmetic.ops();
                    (a.len() < padded_len && ops.squeezed_product(out, a, limbs, scratch))
                        .then_some(())
                        .ok_or(error)
                })?;
            clear(above);
            Ok(())
        })
    }
}

impl<'a, L: Limb, M: Multiplier<L>, K, N, S: Deref<Target = [L]>> Rebind<'a, N>
    for Prepared<L, M, K, S>
{
    type Rebound = Prepared<L, &'a dyn Multiplier<L>, N, &'a [L]>;

    #[inline]
    fn rebind(&'a self, kernels: N) -> Self::Rebound {
        let Self { plan, padded_len, len, other_len, .. } = *self;
        let (arithmetic, storage) = (self.arithmetic.rebind(kernels), self.storage.borrowed());
        Prepared { arithmetic, plan, padded_len, len, other_len, storage }
    }
}
