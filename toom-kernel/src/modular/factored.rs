//! A modulus as an odd number times a power of two. A residue is one of each, in that order.

use super::form::{Form, Residues, Use};
use super::odd::{Constants, Odd, OddPlan};
use super::special_shape::Special;
use super::twos::Twos;
use super::windows::Exponent;
use super::{digits, odd_power};
use crate::arithmetic::{Need, Ops, within_reach};
use crate::divide::Division;
use crate::limbs::arith::{bit_len, clear, copy_padded};
use crate::limbs::words::{in_whole_words, write_word};
use crate::{Error, Kernels, Limb};

/// The memory for any modulus of up to `len` limbs, however it factors. No size here falls as that grows.
#[derive(Clone, Copy, Debug)]
pub(super) struct Sizes {
    /// The length, in whole words.
    width: usize,
    /// The scratch of preparing, and of each step.
    step: Need,
    /// The tables of a reciprocal.
    tables: usize,
}

impl Sizes {
    #[inline]
    pub(super) fn new<L: Limb, K: Kernels<L>>(
        ops: &Ops<'_, L, K>,
        len: usize,
    ) -> Result<Self, Error> {
        if len == 0 {
            return Err(Error::ZeroModulus);
        }
        within_reach([len])?;
        // A low product beside its result, or the dividend of `Odd::remainder`.
        let (width, mut tables) = (in_whole_words::<L>(len), 0);
        let mut step = ops.product_need(width, width)?.plus(3 * width + 34);
        if len >= ops.cutoffs.div_modular {
            step = step.max(Division::unlimited_need(ops, len)?.plus(3 * len));
            tables = Division::unlimited_tables_len(ops, len);
        }
        Ok(Self { width, step, tables })
    }

    /// Both parts of a residue, each rounded up to words.
    #[inline]
    fn residue_len(&self) -> usize {
        self.width + 4
    }

    /// What a power has beside its steps, at the least: the modulus twice, a reciprocal, the result and the base.
    #[inline]
    fn own_len(&self) -> usize {
        5 * self.residue_len()
    }

    /// The scratch of a step of a [`Modulus`](crate::Modulus). It may copy a residue, and its form may work in another, or
    /// in digits.
    pub(super) fn step_need<L: Limb, K: Kernels<L>>(&self, ops: &Ops<'_, L, K>) -> Need {
        let need = self.step.plus(2 * self.residue_len());
        let bits = self.width as u64 * u64::from(L::BITS);
        let in_digits = digits::bound(ops.kernels, bits, |plan| plan.room::<L>(1));
        need.or_faster(need.best.saturating_add(in_digits))
    }

    /// The scratch of a power with the shortest table, and everything else at its best.
    #[inline]
    pub(super) fn base_need(&self) -> Need {
        let need = self.step.plus(self.own_len());
        need.or_faster(need.best.saturating_add(self.tables))
    }

    /// The same with the best table, for an exponent of up to `exponent_len` limbs.
    #[inline]
    pub(super) fn power_need<L: Limb, K: Kernels<L>>(
        &self,
        ops: &Ops<'_, L, K>,
        exponent_len: usize,
    ) -> Need {
        let table = odd_power::table_bound(
            ops,
            self.width,
            (exponent_len as u64).saturating_mul(L::BITS.into()),
        );
        self.base_need().or_faster(self.base_need().best.saturating_add(table))
    }

    /// As much of `need` as the budget of a power allows.
    #[inline]
    pub(super) fn within_budget<L: Limb, K: Kernels<L>>(
        ops: &Ops<'_, L, K>,
        len: usize,
        need: Need,
    ) -> usize {
        need.within(ops.power_budget(len, need.best))
    }
}

/// How one modulus is served.
#[derive(Clone, Copy, Debug)]
pub(super) struct FactoredPlan {
    /// The significant limbs of the modulus.
    pub(super) len: usize,
    pub(super) odd_bits: u64,
    pub(super) odd: OddPlan,
    pub(super) twos: Twos,
    inverse_len: usize,
    /// The scratch of preparing, and of each step.
    pub(super) step_len: usize,
}

impl FactoredPlan {
    /// For a modulus with no leading zeros, where storage and scratch have `budget` limbs together: at least the least of
    /// [`Sizes::base_need`]. The steps come first, then the tables of a reciprocal. What is left is the table of a power.
    #[inline]
    pub(super) fn new<L: Limb, K: Kernels<L>>(
        ops: &Ops<'_, L, K>,
        modulus: &[L],
        sizes: &Sizes,
        budget: usize,
        is_repeated: bool,
    ) -> Self {
        let twos = Twos::of(modulus);
        let odd_bits = bit_len(modulus) - twos.bits;
        let step_len = sizes.step.within(budget - sizes.own_len());
        let tables_len = budget - sizes.own_len() - step_len + sizes.residue_len();
        let odd = OddPlan::new(
            ops,
            odd_bits.div_ceil(L::BITS.into()) as usize,
            Special::recognize(ops.kernels, modulus, twos.bits, odd_bits),
            is_repeated,
            [step_len, tables_len],
        );
        Self {
            len: modulus.len(),
            odd_bits,
            odd,
            twos,
            inverse_len: twos.inverse_len::<L>(odd.len),
            step_len,
        }
    }

    #[inline]
    pub(super) fn residue_len(&self) -> usize {
        self.odd.width + self.twos.len
    }

    /// The storage of the odd part, then its inverse modulo the power of two if that is needed.
    #[inline]
    pub(super) fn storage_len(&self) -> usize {
        self.odd.storage_len() + self.inverse_len
    }

    /// Whether the storage holds transforms, and so must not move.
    pub(super) fn has_tables(&self) -> bool {
        self.odd.storage_len() > 3 * self.odd.len + 1
    }

    #[inline]
    pub(super) fn prepare<L: Limb, K: Kernels<L>>(
        &self,
        ops: &Ops<'_, L, K>,
        storage: &mut [L],
        modulus: &[L],
        scratch: &mut [L],
    ) -> Constants<L> {
        let (own, inverse) = storage.split_at_mut(self.odd.storage_len());
        let constants = self.odd.prepare(ops, own, (modulus, self.twos), scratch);
        if self.inverse_len > 0 {
            ops.odd_inverse(&mut inverse[..self.inverse_len], &own[..self.odd.len], scratch);
        }
        constants
    }

    #[inline(always)]
    pub(super) fn on<'a, L, K>(
        &'a self,
        ops: &'a Ops<'a, L, K>,
        constants: &'a Constants<L>,
        storage: &'a [L],
    ) -> Factored<'a, L, K> {
        let (own, inverse) = storage.split_at(self.odd.storage_len());
        Factored {
            plan: self,
            odd: self.odd.on(ops, constants, own),
            inverse: &inverse[..self.inverse_len],
        }
    }
}

/// A prepared modulus.
pub(super) struct Factored<'a, L, K> {
    plan: &'a FactoredPlan,
    pub(super) odd: Odd<'a, L, K>,
    inverse: &'a [L],
}

impl<L: Limb, K: Kernels<L>> Factored<'_, L, K> {
    /// Fills `out` from the values of both parts, which it destroys.
    pub(super) fn join(&self, out: &mut [L], parts: &mut [L], scratch: &mut [L]) {
        let (first, second) = parts.split_at_mut(self.plan.odd.width);
        let (first, odd) = (&first[..self.plan.odd.len], &self.odd.limbs[..self.plan.odd.len]);
        if second.is_empty() {
            copy_padded(out, first);
        } else {
            self.plan.twos.join(self.odd.ops, out, (first, second), (odd, self.inverse), scratch);
        }
    }

    /// Fills `out` with the value of the power. Scratch beyond the least widens the windows. With no form that is `prepared` in
    /// its storage, it takes the best for this power.
    #[inline]
    pub(super) fn power(
        &self,
        out: &mut [L],
        (base, exponent): (&[L], Exponent<'_, L>),
        prepared: Option<(&Form, &[L])>,
        scratch: &mut [L],
    ) {
        let (FactoredPlan { odd_bits, twos, step_len, .. }, odd) = (*self.plan, &self.odd);
        if exponent.bits == 0 {
            return write_word(out, (odd_bits + twos.bits > 1).into());
        }
        let (parts, scratch) = scratch.split_at_mut(self.plan.residue_len());
        let (scratch, table) = scratch.split_at_mut(step_len);
        let (first, second) = parts.split_at_mut(self.plan.odd.width);
        if odd_bits > 1 {
            let mut own;
            let ((form, storage), table) = match prepared {
                Some(prepared) => (prepared, &mut *table),
                None => {
                    own = Form::new(
                        odd.ops,
                        odd.plan,
                        odd_bits,
                        Use::Power(base, exponent),
                        table.len(),
                    );
                    let (storage, rest) = table.split_at_mut(own.storage_len::<L>());
                    own.prepare(odd, storage, [rest, scratch]);
                    ((&own, &*storage), rest)
                }
            };
            Residues { odd, form, storage }.power(first, (base, exponent), [table, scratch]);
        } else {
            clear(first);
        }
        if !second.is_empty() {
            twos.enter(second, base);
            twos.raise(odd.ops, second, exponent, table, scratch);
        }
        self.join(out, parts, scratch);
    }
}
