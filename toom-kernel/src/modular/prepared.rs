//! A modulus that is prepared once: its memory, and its sizes.

use core::ops::{Deref, DerefMut};

use super::digits;
use super::factored::{Factored, FactoredPlan, Sizes};
use super::form::{Form, Residues, Use};
use super::odd::Constants;
use super::unrolled::MAX_WORDS;
use crate::arithmetic::{Need, Ops, at_least, check_scratch};
use crate::error::or_panic;
use crate::limbs::arith::{bit_len, significant};
use crate::limbs::words::words_in;
use crate::partial::Storage;
use crate::transform::request::{ALIGNMENT, aligned_start};
use crate::{Arithmetic, Error, Kernels, Limb, Multiplier};

/// **Not constant-time: never give it a private key.** A modulus with what its residues need, from
/// [`Arithmetic::prepare_modulus`].
///
/// A residue is a slice of [`residue_len`](Self::residue_len) limbs, in a form that only this value knows: do
/// not store it. Congruent numbers have equal residues, so `==` compares them, and that of zero is all zeros.
///
/// Moduli of the shape k·2^n ± c, where k and c fit a limb, are recognised and reduced in linear time.
///
/// Every step panics, before it writes, on a buffer that is too short or with [`Error::Residue`]. A residue of
/// another modulus that passes for one of these gives a result that means nothing.
///
/// ```
/// use toom_kernel::{Arithmetic, Dispatcher};
///
/// // The Lucas-Lehmer test of 2^127 - 1.
/// let (arithmetic, mersenne) = (Arithmetic::new(Dispatcher::new()), [u64::MAX, u64::MAX >> 1]);
/// let storage = vec![0; arithmetic.modulus_len(&mersenne)];
/// let mut scratch = vec![0; arithmetic.prepare_modulus_scratch_len(&mersenne)];
/// let modulus = arithmetic.prepare_modulus(storage, &mersenne, &mut scratch);
///
/// scratch.resize(modulus.scratch_len(), 0);
/// let [mut x, mut two] = [(); 2].map(|()| vec![0; modulus.residue_len()]);
/// modulus.to_residue(&mut x, &[4], &mut scratch);
/// modulus.to_residue(&mut two, &[2], &mut scratch);
/// for _ in 2..127 {
///     modulus.sqr_assign(&mut x, &mut scratch);
///     modulus.sub_assign(&mut x, &two);
/// }
/// assert!(x.iter().all(|&limb| limb == 0));
/// ```
#[derive(Debug)]
pub struct Modulus<L, M, K, S> {
    pub(super) arithmetic: Arithmetic<L, M, K>,
    pub(super) layout: Layout,
    pub(super) constants: Constants<L>,
    storage: Storage<S>,
    /// The limbs of storage that are skipped, so that tables lie at the same place in a cache line in every clone.
    offset: usize,
}

/// Everything about a modulus that its storage does not hold.
#[derive(Clone, Copy, Debug)]
pub(super) struct Layout {
    pub(super) plan: FactoredPlan,
    pub(super) form: Form,
    sizes: Sizes,
    /// The limbs of the form's storage, which follows that of the plan.
    form_len: usize,
    /// The limbs that a step works in, beside a copy of a residue and the scratch of the plan.
    pub(super) work_len: usize,
    scratch_len: usize,
    /// The words of a modulus that has [unrolled](super::unrolled) steps, or else 0.
    pub(super) words: usize,
}

impl Layout {
    fn has_tables(&self) -> bool {
        self.plan.has_tables() || self.form_len > 0
    }

    fn used_len(&self) -> usize {
        self.plan.storage_len().saturating_add(self.form_len)
    }

    fn storage_len<L>(&self) -> usize {
        self.used_len().saturating_add(if self.has_tables() {
            ALIGNMENT / size_of::<L>()
        } else {
            0
        })
    }

    fn offset<L: Limb>(&self, storage: &[L]) -> usize {
        if self.has_tables() {
            aligned_start(bytemuck::cast_slice(storage)) / size_of::<L>()
        } else {
            0
        }
    }
}

impl<L: Limb, M: Multiplier<L>, K: Kernels<L>> Arithmetic<L, M, K> {
    fn plan_modulus(&self, modulus: &[L]) -> Result<Layout, Error> {
        let (ops, modulus) = (self.ops(), significant(modulus));
        let sizes = Sizes::new(&ops, modulus.len())?;
        // A step in digits works beside the scratch of the plan, so the plan must not take the whole budget.
        let in_digits = digits::bound(ops.kernels, bit_len(modulus), |plan| plan.work_len::<L>(1));
        let need = sizes.base_need();
        let most = ops.power_budget(modulus.len(), need.best.saturating_add(in_digits));
        let budget = need.within(most.saturating_sub(in_digits));
        let plan = FactoredPlan::new(&ops, modulus, &sizes, budget, true);
        let room = ops.scratch_limit().saturating_sub(budget);
        let form = Form::new(&ops, &plan.odd, plan.odd_bits, Use::Steps, room);
        let work_len = form.work_len::<L>().max(plan.odd.width + 1).max(plan.twos.len);
        let scratch_len = plan.residue_len() + work_len + plan.step_len;
        let is_unrolled = plan.twos.bits == 0 && form.is_lazy(&plan.odd);
        let words = Some(words_in::<L>(plan.odd.width))
            .filter(|&words| is_unrolled && words <= MAX_WORDS)
            .unwrap_or(0);
        Ok(Layout {
            plan,
            form,
            sizes,
            form_len: form.storage_len::<L>(),
            work_len,
            scratch_len,
            words,
        })
    }

    /// The storage of [`prepare_modulus`](Self::prepare_modulus): the modulus twice, and for a long one its
    /// reciprocal and their transforms, or the tables of its form.
    #[must_use]
    pub fn modulus_len(&self, modulus: &[L]) -> usize {
        self.plan_modulus(modulus).map_or(usize::MAX, |layout| layout.storage_len::<L>())
    }

    /// The scratch of [`prepare_modulus`](Self::prepare_modulus).
    #[must_use]
    pub fn prepare_modulus_scratch_len(&self, modulus: &[L]) -> usize {
        let (ops, len) = (self.ops(), significant(modulus).len());
        Sizes::new(&ops, len)
            .map_or(usize::MAX, |sizes| Sizes::within_budget(&ops, len, sizes.step_need(&ops)))
    }

    /// Prepares any modulus but zero, in `storage`, which is as for [`prepare`](Self::prepare).
    ///
    /// # Panics
    ///
    /// Where [`try_prepare_modulus`](Self::try_prepare_modulus) returns an error.
    #[track_caller]
    pub fn prepare_modulus<S: DerefMut<Target = [L]>>(
        self,
        storage: S,
        modulus: &[L],
        scratch: &mut [L],
    ) -> Modulus<L, M, K, S> {
        or_panic(self.try_prepare_modulus(storage, modulus, scratch))
    }

    /// [`prepare_modulus`](Self::prepare_modulus), reporting failure.
    ///
    /// # Errors
    ///
    /// [`Error::ZeroModulus`], and [`Error::ShortBuffer`] if `storage` is shorter than
    /// [`modulus_len`](Self::modulus_len).
    pub fn try_prepare_modulus<S: DerefMut<Target = [L]>>(
        self,
        mut storage: S,
        modulus: &[L],
        scratch: &mut [L],
    ) -> Result<Modulus<L, M, K, S>, Error> {
        let (mut layout, ops) = (self.plan_modulus(modulus)?, self.ops());
        at_least("storage", &storage, layout.storage_len::<L>())?;
        check_scratch(scratch, layout.scratch_len)?;
        let (plan, offset) = (layout.plan, layout.offset(&storage));
        let (own, tables) = storage[offset..][..layout.used_len()].split_at_mut(plan.storage_len());
        let constants = plan.prepare(&ops, own, modulus, scratch);
        let (scratch, work) = scratch.split_at_mut(plan.step_len);
        layout.form.prepare(&plan.on(&ops, &constants, own).odd, tables, [work, scratch]);
        let storage = Storage::new(storage, layout.has_tables(), |_| {});
        Ok(Modulus { arithmetic: self, layout, constants, storage, offset })
    }
}

/// The clone has the same residues.
impl<L: Limb, M: Clone, K: Clone, S: Clone + DerefMut<Target = [L]>> Clone for Modulus<L, M, K, S> {
    fn clone(&self) -> Self {
        let (layout, mut offset) = (self.layout, 0);
        let storage = Storage::new(self.storage.memory().clone(), layout.has_tables(), |limbs| {
            offset = layout.offset(limbs);
            limbs.copy_within(self.offset..self.offset + layout.used_len(), offset);
        });
        Self {
            arithmetic: self.arithmetic.clone(),
            layout,
            constants: self.constants,
            storage,
            offset,
        }
    }
}

impl<L: Limb, M: Multiplier<L>, K: Kernels<L>, S: Deref<Target = [L]>> Modulus<L, M, K, S> {
    /// The limbs of the modulus after its leading zeros, and so of a value.
    pub fn remainder_len(&self) -> usize {
        self.layout.plan.len
    }

    /// Whether the modulus is odd, so that a residue has a half.
    pub fn is_odd(&self) -> bool {
        self.layout.plan.twos.bits == 0
    }

    /// The limbs of a residue.
    pub fn residue_len(&self) -> usize {
        self.layout.plan.residue_len()
    }

    /// The scratch of every step but a power and an inverse.
    #[must_use]
    pub fn scratch_len(&self) -> usize {
        self.layout.scratch_len
    }

    /// The scratch of [`pow_assign`](Self::pow_assign), for an exponent of up to `exponent_len` limbs. It serves
    /// the other steps too.
    #[must_use]
    pub fn pow_scratch_len(&self, exponent_len: usize) -> usize {
        let (ops, len) = (self.arithmetic.ops(), self.remainder_len());
        Sizes::within_budget(&ops, len, self.layout.sizes.power_need(&ops, exponent_len))
            .max(self.least_pow_scratch_len())
    }

    /// A power has its base and its result as values, beside the scratch of a step.
    pub(super) fn least_pow_scratch_len(&self) -> usize {
        2 * self.remainder_len() + self.scratch_len()
    }

    /// The scratch of [`inv`](Self::inv). It serves the other steps too, but for a power.
    #[must_use]
    pub fn inv_scratch_len(&self) -> usize {
        let (ops, len) = (self.arithmetic.ops(), self.remainder_len());
        let size = |need: Need| Sizes::within_budget(&ops, len, need).max(self.scratch_len());
        ops.cofactor_need(len).map_or(usize::MAX, size)
    }

    /// The odd part, in the width of its residues.
    #[inline(always)]
    pub(super) fn odd_limbs(&self) -> &[L] {
        &self.storage.limbs()[self.offset..][..self.layout.plan.odd.width]
    }

    #[inline(always)]
    pub(super) fn with<T>(
        &self,
        work: impl FnOnce(&Factored<'_, L, K>, &Residues<'_, L, K>) -> T,
    ) -> T {
        self.with_ops(&self.arithmetic.ops(), work)
    }

    /// The same, on the operations that a team lends.
    #[inline(always)]
    pub(super) fn with_ops<T>(
        &self,
        ops: &Ops<'_, L, K>,
        work: impl FnOnce(&Factored<'_, L, K>, &Residues<'_, L, K>) -> T,
    ) -> T {
        let Layout { plan, form, form_len, .. } = &self.layout;
        let (own, storage) = self.storage.limbs()[self.offset..].split_at(plan.storage_len());
        let modulus = plan.on(ops, &self.constants, own);
        work(&modulus, &Residues { odd: &modulus.odd, form, storage: &storage[..*form_len] })
    }
}
