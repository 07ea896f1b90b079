//! An operand that is transformed once and used many times.

use core::ops::{Deref, DerefMut};

use super::fixed::FixedPlan;
use crate::arithmetic::{Arithmetic, Need, Ops, Rebind, at_least, check_scratch, within_reach};
use crate::error::or_panic;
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
    /// The limbs of the operand as it was given. The plan may leave out its leading zeros.
    padded_len: usize,
    other_len: usize,
    storage: Storage<S>,
}

/// How a product by a prepared operand is made.
///
/// | Method | For |
/// | --- | --- |
/// | `Transform` | An operand of about the length that was prepared for: two transforms in place of three |
/// | `Plain` | Any other, or where nothing was prepared: the multiplier's own product |
#[derive(Clone, Copy)]
enum Method {
    Transform,
    Plain,
}

/// The user's memory. A transform is aligned to a cache line within it, so it must not move.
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
    pub(crate) fn memory(&self) -> &S {
        &self.memory
    }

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
    /// The plan, which has no transform if the scratch of that would be over the budget.
    fn plan_prepared(&self, len: usize, other_len: usize) -> Result<FixedPlan, Error> {
        within_reach([len, other_len])?;
        // If the others are far shorter, it is faster to transform those, and take this operand in segments.
        let uses = if other_len < len / 10 { 1 } else { usize::MAX };
        let plan = self.ops().plan_whole(len, other_len, uses);
        let need = plan.transform_need();
        let fits = need <= self.ops().budget(len.max(other_len), need);
        Ok(if fits { plan } else { FixedPlan::plain(len) })
    }

    /// The storage of [`prepare`](Self::prepare): the operand and its transform.
    #[must_use]
    pub fn prepared_len(&self, len: usize, other_len: usize) -> usize {
        self.plan_prepared(len, other_len)
            .map_or(usize::MAX, |plan| plan.spectrum_len().saturating_add(len))
    }

    /// The scratch of [`prepare`](Self::prepare): that of the product.
    #[must_use]
    #[inline]
    pub fn prepare_scratch_len(&self, len: usize, other_len: usize) -> usize {
        let ops = self.ops();
        let need = self.plan_prepared(len, other_len).map(|plan| {
            Need::exactly(plan.transform_need()).or_faster(ops.by.scratch_len(len, other_len))
        });
        ops.size(len.max(other_len), need)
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
            check_scratch(scratch, plan.transform_need()).map(|()| plan)
        };
        // A shorter operand may have a longer transform. If that does not fit, the plan for the padded length does; but
        // with many zeros, no transform is faster than that one.
        let len = significant(operand).len();
        let plan = plan_in_room(len).or_else(|_| {
            let has_many_zeros = len < operand.len() - operand.len() / 4;
            plan_in_room(operand.len())
                .map(|padded| if has_many_zeros { FixedPlan::plain(len) } else { padded })
        })?;
        let storage = Storage::new(storage, plan.spectrum_len() > 0, |storage| {
            let (limbs, spectrum) = storage.split_at_mut(operand.len());
            limbs.copy_from_slice(operand);
            self.ops().prepare(&plan, &limbs[..plan.len], spectrum, scratch);
        });
        Ok(Prepared { arithmetic: self, plan, padded_len: operand.len(), other_len, storage })
    }
}

impl<L: Limb, M: Multiplier<L>, K: Kernels<L>, S: Deref<Target = [L]>> Prepared<L, M, K, S> {
    /// The operand.
    pub fn limbs(&self) -> &[L] {
        &self.storage.limbs()[..self.padded_len]
    }

    /// The shortest operand for which the prepared transform beats a plain product.
    fn min_len(&self) -> usize {
        // A plan in segments spans less than the product. A transform has at least three limbs for each that it spans.
        let span = (self.plan.len + self.other_len).min(self.plan.spectrum_len() / 3);
        let for_sum = (8 * span).div_ceil(9).saturating_sub(self.plan.len);
        for_sum.max(self.plan.len.min(self.other_len).div_ceil(2)).max(1)
    }

    fn method(&self, a_len: usize) -> Method {
        let is_near =
            self.plan.spectrum_len() > 0 && (self.min_len()..=self.other_len).contains(&a_len);
        if is_near { Method::Transform } else { Method::Plain }
    }

    fn need(&self, ops: &Ops<'_, L, K>, method: Method, a_len: usize) -> Result<Need, Error> {
        match method {
            Method::Transform => Ok(Need::exactly(self.plan.transform_need())),
            Method::Plain => {
                within_reach([a_len]).and_then(|()| ops.product_need(a_len, self.plan.len))
            }
        }
    }

    /// The scratch of [`mul`](Self::mul).
    #[must_use]
    #[inline]
    pub fn scratch_len(&self, a_len: usize) -> usize {
        let ops = self.arithmetic.ops();
        let reaches_transform = matches!(self.method(a_len.min(self.other_len)), Method::Transform);
        let transform =
            Need::exactly(if reaches_transform { self.plan.transform_need() } else { 0 });
        let need = self.need(&ops, Method::Plain, a_len).map(|plain| plain.max(transform));
        ops.size(
            a_len.max(self.plan.len).max(if reaches_transform { self.other_len } else { 0 }),
            need,
        )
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
        if let Some([a, b]) = self.arithmetic.short(a, &self.limbs()[..self.plan.len]) {
            self.arithmetic.ops().padded_product(out, a, b, &mut []);
            return Ok(());
        }
        self.planned_mul(out, a, scratch)
    }

    #[inline(never)]
    fn planned_mul(&self, out: &mut [L], a: &[L], scratch: &mut [L]) -> Result<(), Error> {
        let ops = self.arithmetic.ops();
        let plan = |a: &[L], _| {
            let method = self.method(a.len());
            (method, self.need(&ops, method, a.len()))
        };
        let (method, a, scratch) = ops.drive(a, scratch, plan, || self.scratch_len(a.len()))?;
        let (limbs, spectrum) = self.storage.limbs().split_at(self.padded_len);
        let (limbs, (out, above)) =
            (&limbs[..self.plan.len], out.split_at_mut(a.len() + self.plan.len));
        match method {
            Method::Transform => ops.whole(out, self.plan.with(limbs, spectrum), a, scratch),
            Method::Plain => ops.product(out, a, limbs, scratch),
        }
        clear(above);
        Ok(())
    }
}

impl<'a, L: Limb, M: Multiplier<L>, K, N, S: Deref<Target = [L]>> Rebind<'a, N>
    for Prepared<L, M, K, S>
{
    type Rebound = Prepared<L, &'a dyn Multiplier<L>, N, &'a [L]>;

    #[inline]
    fn rebind(&'a self, kernels: N) -> Self::Rebound {
        let Self { plan, padded_len, other_len, .. } = *self;
        let (arithmetic, storage) = (self.arithmetic.rebind(kernels), self.storage.borrowed());
        Prepared { arithmetic, plan, padded_len, other_len, storage }
    }
}
