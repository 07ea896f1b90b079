//! Sizes of scratch.
//!
//! Every size is built from lengths, the multiplier's scratch and its bound on a transform, by sums, maxima and minima.
//! None of those falls as a length grows, so no size does, and a size for the longest operands of a step covers the
//! shorter ones too.

use super::ops::Ops;
use crate::limbs::words::limbs_of;
use crate::{Error, Kernels, Limb};

/// The limbs of scratch that a method takes.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Need {
    /// With its products split to save memory, and nothing prepared.
    pub(crate) least: usize,
    /// At full speed. It is no less.
    pub(crate) best: usize,
}

impl Need {
    pub(crate) const NONE: Self = Self::exactly(0);

    #[inline(always)]
    pub(crate) const fn exactly(len: usize) -> Self {
        Self { least: len, best: len }
    }

    /// With a buffer of `len` limbs beside it.
    #[inline(always)]
    pub(crate) fn plus(self, len: usize) -> Self {
        Self { least: self.least.saturating_add(len), best: self.best.saturating_add(len) }
    }

    /// Enough for either step.
    #[inline(always)]
    pub(crate) fn max(self, other: Self) -> Self {
        Self { least: self.least.max(other.least), best: self.best.max(other.best) }
    }

    /// Enough at its best for an optional, faster way that takes `len` limbs.
    #[inline(always)]
    pub(crate) fn or_faster(self, len: usize) -> Self {
        Self { best: self.best.max(len), ..self }
    }

    /// As much as `limit` allows, but never under the least.
    #[inline(always)]
    pub(crate) fn within(self, limit: usize) -> usize {
        self.best.min(limit).max(self.least)
    }
}

/// The least scratch of every operation on `len` limbs but a power is within this, over any multiplier.
///
/// A product takes its own length, and 5/2 of that as scratch. So a partial product takes 7 `len`. A fraction to digits,
/// which takes the most, has 3.4 `len` of its own and a product of 1.5 `len`.
#[inline(always)]
fn least_for_all(len: usize) -> usize {
    len.saturating_mul(10).saturating_add(64)
}

/// The same for a power, which has the modulus twice, the base, the result twice, and a product with its scratch.
pub(super) fn least_for_powers<L>(len: usize) -> usize {
    len.saturating_mul(14).saturating_add(128).max(ample_scratch::<L>(len))
}

/// Scratch in which every gcd, root and exact division on `len` limbs works, over any multiplier, if not at full speed.
///
/// A gcd takes the most. Its numbers and their cofactors take 4 `len`. Beside them, a half-gcd takes 2 `len` for its matrices,
/// and applying one 7 `len`; a division step takes 7 `len`.
#[inline(always)]
pub fn ample_scratch<L>(len: usize) -> usize {
    len.saturating_mul(14).saturating_add(limbs_of::<L>(64))
}

impl<L: Limb, K: Kernels<L>> Ops<'_, L, K> {
    /// The scratch of [`product`](Self::product), or why the multiplier refuses it.
    ///
    /// A Toom-Cook split takes twice the length of the product, and Karatsuba under the split a small part more. So 5/2
    /// of that length is always enough.
    #[inline]
    pub(crate) fn product_need(&self, a_len: usize, b_len: usize) -> Result<Need, Error> {
        if self.cutoffs.is_short(a_len, b_len) {
            return Ok(Need::NONE);
        }
        let best = self.by.try_scratch_len(a_len, b_len)?;
        Ok(Need { least: best.min((a_len + b_len) / 2 * 5 + 2), best })
    }

    /// The scratch of [`temporary`](Self::temporary).
    #[inline]
    pub(crate) fn temporary_need(&self, a_len: usize, b_len: usize) -> Result<Need, Error> {
        Ok(self.product_need(a_len, b_len)?.plus(a_len + b_len))
    }

    /// The most limbs of one transform for a product of `len` limbs, or 0 if the multiplier would use none.
    #[inline]
    pub(crate) fn transform_bound(&self, len: usize) -> usize {
        self.by.extras().map_or(0, |extras| extras.transform_bound(len))
    }

    /// The same for a whole product of two factors of about `len` limbs. That takes a transform from the same length as a
    /// wrapped one of such factors.
    #[inline]
    pub(crate) fn whole_transform_bound(&self, len: usize) -> usize {
        if self.transform_bound(len + 1) == 0 { 0 } else { self.transform_bound(2 * len + 1) }
    }

    /// The multiplier's limit on scratch.
    #[inline(always)]
    pub(crate) fn scratch_limit(&self) -> usize {
        self.cutoffs.scratch_limit
    }

    /// What an operation on at most `len` limbs tells its caller: its `need`, as far as the budget allows.
    #[inline(always)]
    pub(crate) fn size(&self, len: usize, need: Result<Need, Error>) -> usize {
        need.map_or(usize::MAX, |need| need.within(self.budget(len, need.best)))
    }

    /// The most that an operation on `len` limbs may take, so that one arena serves all. Where that is above `wanted`, it
    /// may return any value between the two.
    #[inline(always)]
    pub(crate) fn budget(&self, len: usize, wanted: usize) -> usize {
        let least = least_for_all(len);
        let most =
            if wanted <= least { least } else { self.unlimited_budget(len, wanted).max(least) };
        most.min(self.cutoffs.scratch_limit)
    }

    #[inline(never)]
    fn unlimited_budget(&self, len: usize, wanted: usize) -> usize {
        let own = len.saturating_mul(6).saturating_add(64);
        let with_own = |products: usize| products.saturating_add(own);
        // A division multiplies numbers of up to two limbs more than its divisor.
        let len = len.saturating_add(2);
        // A multiplier that states no bound is asked about the lengths 4 to 7 times a power of two. Those for a longer
        // `len` include these, so the result never falls.
        let sampled = || {
            let grid = |len: usize| len.checked_next_multiple_of(1 << (len.max(4).ilog2() - 2));
            let below =
                |&len: &usize| len.checked_sub(1).map(|len| len & !0 << (len.max(4).ilog2() - 2));
            let mut most = 0;
            for len in core::iter::successors(grid(len), below) {
                most = most.max(self.by.scratch_len(len, len)).max(self.by.sqr_scratch_len(len));
                if with_own(most) >= wanted {
                    break;
                }
            }
            most
        };
        with_own(
            self.by.extras().and_then(|extras| extras.scratch_bound(len)).unwrap_or_else(sampled),
        )
    }

    /// [`budget`](Self::budget) for a power, which holds its modulus and a table beside the scratch of its steps.
    #[inline]
    pub(crate) fn power_budget(&self, len: usize, wanted: usize) -> usize {
        let table = len.saturating_mul(64).min((1 << 20) / size_of::<L>());
        let own = len.saturating_mul(6).saturating_add(table).saturating_add(64);
        let steps = self.budget(len, wanted.saturating_sub(own));
        steps.saturating_add(own).min(self.cutoffs.scratch_limit)
    }
}
