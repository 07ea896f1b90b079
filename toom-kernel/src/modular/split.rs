//! A modulus as an odd number times a power of two. A residue is one of each, in that order.

use super::odd::{Constants, Odd, OddPlan};
use super::odd_power;
use super::twos::Twos;
use super::windows::{Exponent, table_entries};
use crate::arithmetic::{Diet, Need, Ops, within_reach};
use crate::limbs::arith::{bit_len, clear, copy_padded};
use crate::limbs::words::write_word;
use crate::{Error, Kernels, Limb};

/// How one modulus is served, and in how much memory.
#[derive(Clone, Copy, Debug)]
pub(super) struct SplitPlan {
    /// The significant limbs of the modulus.
    pub(super) len: usize,
    odd_bits: u64,
    odd: OddPlan,
    pub(super) twos: Twos,
    inverse_len: usize,
    pub(super) diet: Option<Diet>,
    /// The scratch of preparing, and of each step.
    pub(super) need: usize,
}

impl SplitPlan {
    /// The fastest within the budget, for a modulus with no leading zeros.
    #[inline]
    pub(super) fn new<L: Limb, K: Kernels<L>>(
        ops: &Ops<'_, L, K>,
        modulus: &[L],
        is_repeated: bool,
    ) -> Result<Self, Error> {
        let usual = Self::on_these(ops, modulus, is_repeated)?;
        let total = |plan: &Self| plan.least_len().saturating_add(plan.storage_len() + plan.len);
        let budget = ops.power_budget(modulus.len(), total(&usual));
        if total(&usual) <= budget {
            return Ok(usual);
        }
        let need = |ops: &Ops<'_, L, K>| Ok(total(&Self::on_these(ops, modulus, is_repeated)?));
        let (diet, _) = Diet::choose(ops, [total(&usual), budget], &need);
        Ok(Self { diet, ..ops.on_diet(diet, |ops| Self::on_these(ops, modulus, is_repeated))? })
    }

    #[inline]
    fn on_these<L: Limb, K: Kernels<L>>(
        ops: &Ops<'_, L, K>,
        modulus: &[L],
        is_repeated: bool,
    ) -> Result<Self, Error> {
        if modulus.is_empty() {
            return Err(Error::ZeroModulus);
        }
        within_reach([modulus.len()])?;
        let twos = Twos::of(modulus);
        let odd_bits = bit_len(modulus) - twos.bits;
        let odd = OddPlan::new(ops, odd_bits.div_ceil(L::BITS.into()) as usize, is_repeated);
        let for_twos: Need = if twos.len > 0 { twos.need(ops, odd.len) } else { Ok(0) };
        let need = odd.need(ops)?.max(for_twos?);
        // Any sum of these is then safe.
        within_reach([need / 4, odd.storage_len() / 4])?;
        Ok(Self {
            len: modulus.len(),
            odd_bits,
            odd,
            twos,
            inverse_len: twos.inverse_len::<L>(odd.len),
            diet: None,
            need,
        })
    }

    #[inline]
    pub(super) fn residue_len(&self) -> usize {
        self.odd.width + self.twos.len
    }

    /// The odd part's own, then any inverse of it modulo the power of two.
    #[inline]
    pub(super) fn storage_len(&self) -> usize {
        self.odd.storage_len() + self.inverse_len
    }

    /// Whether the storage has more than plain limbs.
    pub(super) fn has_tables(&self) -> bool {
        self.odd.storage_len() > 3 * self.odd.len + 1
    }

    /// The least scratch of [`Split::power`].
    #[inline]
    pub(super) fn least_len(&self) -> usize {
        self.residue_len() + self.need + (self.odd.width + 1).max(self.twos.len)
    }

    /// The scratch of [`Split::power`] at its fastest, for up to `exponent_len` limbs, as far as the budget
    /// leaves room for it after `taken` limbs.
    #[inline]
    pub(super) fn power_len<L: Limb, K: Kernels<L>>(
        &self,
        ops: &Ops<'_, L, K>,
        exponent_len: usize,
        taken: usize,
    ) -> usize {
        let bits = (exponent_len as u64).saturating_mul(L::BITS.into());
        let for_twos = table_entries(bits.min(self.twos.bits)).saturating_mul(self.twos.len);
        let table = odd_power::table_len(ops, &self.odd, self.odd_bits, bits).max(for_twos);
        let wanted = table.saturating_add(self.residue_len() + self.need + taken);
        let allowed = wanted.min(ops.power_budget(self.len, wanted));
        allowed.max(self.least_len() + taken)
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
            Twos::invert(ops, &mut inverse[..self.inverse_len], &own[..self.odd.len], scratch);
        }
        constants
    }

    #[inline(always)]
    pub(super) fn on<'a, L, K>(
        &'a self,
        ops: &'a Ops<'a, L, K>,
        constants: &'a Constants<L>,
        storage: &'a [L],
    ) -> Split<'a, L, K> {
        let (own, inverse) = storage.split_at(self.odd.storage_len());
        Split {
            plan: self,
            odd: self.odd.on(ops, constants, own),
            inverse: &inverse[..self.inverse_len],
        }
    }
}

/// A prepared modulus.
pub(super) struct Split<'a, L, K> {
    plan: &'a SplitPlan,
    pub(super) odd: Odd<'a, L, K>,
    inverse: &'a [L],
}

impl<L: Limb, K: Kernels<L>> Split<'_, L, K> {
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

    /// Fills `out` with the value of the power. Scratch beyond the least widens the windows.
    pub(super) fn power(
        &self,
        out: &mut [L],
        base: &[L],
        exponent: Exponent<'_, L>,
        scratch: &mut [L],
    ) {
        let SplitPlan { odd_bits, twos, need, .. } = *self.plan;
        if exponent.bits == 0 {
            return write_word(out, (odd_bits + twos.bits > 1).into());
        }
        let (parts, scratch) = scratch.split_at_mut(self.plan.residue_len());
        let (scratch, table) = scratch.split_at_mut(need);
        let (first, second) = parts.split_at_mut(self.plan.odd.width);
        if odd_bits > 1 {
            self.odd.power(first, base, exponent, table, scratch);
        } else {
            clear(first);
        }
        if !second.is_empty() {
            twos.enter(second, base);
            twos.raise(self.odd.ops, second, exponent, table, scratch);
        }
        self.join(out, parts, scratch);
    }
}
