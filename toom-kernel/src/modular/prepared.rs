//! A modulus that is prepared once, and the steps on its residues.

use core::ops::{Deref, DerefMut};

use super::factored::{Factored, FactoredPlan, Sizes};
use super::form::Form;
use super::odd::Constants;
use super::twos::Twos;
use super::windows::Exponent;
use crate::arithmetic::{at_least, check_scratch};
use crate::error::{or_panic, refuse};
use crate::limbs::arith::{is_less, significant};
use crate::partial::Storage;
use crate::{Arithmetic, Error, Kernels, Limb, Multiplier};

/// **Not constant-time: never give it a private key.** A modulus with what its residues need, from
/// [`Arithmetic::prepare_modulus`].
///
/// A residue is a slice of [`residue_len`](Self::residue_len) limbs, in a form that only this value knows: do
/// not store it. Congruent numbers have equal residues, so `==` compares them, and that of zero is all zeros.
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
    arithmetic: Arithmetic<L, M, K>,
    plan: FactoredPlan,
    sizes: Sizes,
    scratch_len: usize,
    constants: Constants<L>,
    storage: Storage<S>,
}

impl<L: Limb, M: Multiplier<L>, K: Kernels<L>> Arithmetic<L, M, K> {
    /// The plan, the sizes, and the scratch of a step.
    fn plan_modulus(&self, modulus: &[L]) -> Result<(FactoredPlan, Sizes, usize), Error> {
        let (ops, modulus) = (self.ops(), significant(modulus));
        let sizes = Sizes::new(&ops, modulus.len())?;
        let [budget, step] = [sizes.base_need(), sizes.step_need()]
            .map(|need| Sizes::within_budget(&ops, modulus.len(), need));
        Ok((FactoredPlan::new(&ops, modulus, &sizes, budget, true), sizes, step))
    }

    /// The storage of [`prepare_modulus`](Self::prepare_modulus): the modulus twice, and for a long one its
    /// reciprocal and their transforms.
    #[must_use]
    pub fn modulus_len(&self, modulus: &[L]) -> usize {
        self.plan_modulus(modulus).map_or(usize::MAX, |(plan, ..)| plan.storage_len())
    }

    /// The scratch of [`prepare_modulus`](Self::prepare_modulus).
    #[must_use]
    pub fn prepare_modulus_scratch_len(&self, modulus: &[L]) -> usize {
        self.plan_modulus(modulus).map_or(usize::MAX, |(.., step)| step)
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
        let (plan, sizes, scratch_len) = self.plan_modulus(modulus)?;
        at_least("storage", &storage, plan.storage_len())?;
        check_scratch(scratch, scratch_len)?;
        let constants = plan.prepare(&self.ops(), &mut storage, modulus, scratch);
        let storage = Storage::new(storage, plan.has_tables(), |_| {});
        Ok(Modulus { arithmetic: self, plan, sizes, scratch_len, constants, storage })
    }
}

impl<L: Limb, M: Multiplier<L>, K: Kernels<L>, S: Deref<Target = [L]>> Modulus<L, M, K, S> {
    /// The limbs of the modulus after its leading zeros, and so of a value.
    pub fn remainder_len(&self) -> usize {
        self.plan.len
    }

    /// The limbs of a residue.
    pub fn residue_len(&self) -> usize {
        self.plan.residue_len()
    }

    /// The scratch of every step but a power.
    #[must_use]
    pub fn scratch_len(&self) -> usize {
        self.scratch_len
    }

    /// The scratch of [`pow_assign`](Self::pow_assign), for an exponent of up to `exponent_len` limbs. It serves
    /// the other steps too.
    #[must_use]
    pub fn pow_scratch_len(&self, exponent_len: usize) -> usize {
        let ops = self.arithmetic.ops();
        Sizes::within_budget(&ops, self.plan.len, self.sizes.power_need(&ops, exponent_len))
    }

    #[inline(always)]
    fn with(&self, work: impl FnOnce(&Factored<'_, L, K>)) {
        work(&self.plan.on(&self.arithmetic.ops(), &self.constants, self.storage.limbs()));
    }

    /// Refuses what cannot be a residue, since division might never end on a first part that is too large. Returns where the
    /// second part starts.
    #[inline(always)]
    #[track_caller]
    fn check(&self, residues: &[&[L]]) -> usize {
        let width = self.residue_len() - self.plan.twos.len;
        let is_ours = |x: &&[L]| {
            x.len() == self.residue_len() && is_less(&x[..width], &self.storage.limbs()[..width])
        };
        if !residues.iter().all(is_ours) {
            refuse(Error::Residue);
        }
        width
    }

    /// Sets `out` to the residue of `a`, which may have any length.
    #[track_caller]
    pub fn to_residue(&self, out: &mut [L], a: &[L], scratch: &mut [L]) {
        if out.len() != self.residue_len() {
            refuse(Error::Residue);
        }
        or_panic(check_scratch(scratch, self.scratch_len()));
        self.enter(out, a, scratch);
    }

    fn enter(&self, out: &mut [L], a: &[L], scratch: &mut [L]) {
        let (first, second) = out.split_at_mut(self.residue_len() - self.plan.twos.len);
        self.with(|modulus| modulus.odd.enter(first, a, 0, &mut [], scratch));
        self.plan.twos.enter(second, a);
    }

    /// Sets `out`, which has at least [`remainder_len`](Self::remainder_len) limbs, to the value of `residue`.
    #[allow(clippy::wrong_self_convention, reason = "it pairs with `to_residue`")]
    #[track_caller]
    pub fn from_residue(&self, out: &mut [L], residue: &[L], scratch: &mut [L]) {
        self.check(&[residue]);
        or_panic(
            at_least("output", out, self.plan.len).and(check_scratch(scratch, self.scratch_len())),
        );
        self.leave(out, residue, scratch);
    }

    fn leave(&self, out: &mut [L], residue: &[L], scratch: &mut [L]) {
        let width = residue.len() - self.plan.twos.len;
        let (parts, scratch) = scratch.split_at_mut(residue.len());
        parts.copy_from_slice(residue);
        self.with(|modulus| {
            modulus.odd.leave(&mut parts[..width], scratch);
            modulus.join(out, parts, scratch);
        });
    }

    /// `acc += b`.
    #[inline]
    #[track_caller]
    pub fn add_assign(&self, acc: &mut [L], b: &[L]) {
        let width = self.check(&[acc, b]);
        let ((first, second), kernels) = (acc.split_at_mut(width), self.arithmetic.ops().kernels);
        let carry = kernels.add_assign(first, &b[..width]);
        self.with(|modulus| modulus.odd.settle(first, carry));
        if !second.is_empty() {
            let _ = kernels.add_assign(second, &b[width..]);
            self.plan.twos.settle(second);
        }
    }

    /// `acc -= b`.
    #[inline]
    #[track_caller]
    pub fn sub_assign(&self, acc: &mut [L], b: &[L]) {
        let width = self.check(&[acc, b]);
        let ((first, second), kernels) = (acc.split_at_mut(width), self.arithmetic.ops().kernels);
        if kernels.sub_assign(first, &b[..width]) {
            let _ = kernels.add_assign(first, &self.storage.limbs()[..width]);
        }
        if !second.is_empty() {
            let _ = kernels.sub_assign(second, &b[width..]);
            self.plan.twos.settle(second);
        }
    }

    /// `acc *= b`.
    #[inline]
    #[track_caller]
    pub fn mul_assign(&self, acc: &mut [L], b: &[L], scratch: &mut [L]) {
        self.multiply(acc, Some(b), scratch);
    }

    /// `acc *= acc`.
    #[inline]
    #[track_caller]
    pub fn sqr_assign(&self, acc: &mut [L], scratch: &mut [L]) {
        self.multiply(acc, None, scratch);
    }

    #[track_caller]
    fn multiply(&self, acc: &mut [L], b: Option<&[L]>, scratch: &mut [L]) {
        let width = self.check(&[acc, b.unwrap_or(acc)]);
        or_panic(check_scratch(scratch, self.scratch_len()));
        let (first, second) = acc.split_at_mut(width);
        self.with(|modulus| {
            modulus.odd.multiply(first, b.map(|b| &b[..width]), scratch);
            modulus.odd.settle(first, false);
            if !second.is_empty() {
                Twos::multiply(modulus.odd.ops, second, b.map(|b| &b[width..]), scratch);
                self.plan.twos.settle(second);
            }
        });
    }

    /// Raises `acc` to a power, which is a plain number. That of zero gives 1.
    #[track_caller]
    pub fn pow_assign(&self, acc: &mut [L], exponent: &[L], scratch: &mut [L]) {
        or_panic(check_scratch(scratch, self.plan.least_len() + 2 * self.plan.len));
        // A power may choose a form of its own.
        let (values, scratch) = scratch.split_at_mut(2 * self.plan.len);
        let (base, power) = values.split_at_mut(self.plan.len);
        self.check(&[acc]);
        self.leave(base, acc, scratch);
        self.with(|modulus| modulus.power(power, base, Exponent::new(exponent), scratch));
        self.enter(acc, power, scratch);
    }
}
