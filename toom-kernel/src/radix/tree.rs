//! The halving that all conversions share.
//!
//! The digits are padded to 2^levels leaves of equal length. A node at level j covers 2^j leaves, and
//! lives in their slots. So all nodes of a level have one shape and one power of the radix, which is
//! transformed once, and threads can take them side by side.

use core::ops::Range;

use super::base::Base;
use crate::arithmetic::{Need, Ops};
use crate::parallel::Team;
use crate::{Kernels, Limb, Multiplier};

#[derive(Clone, Copy, Debug)]
pub(super) struct Tree<L> {
    pub(super) base: Base<L>,
    pub(super) levels: u32,
    /// The digits of a leaf.
    pub(super) leaf: usize,
}

impl<L: Limb> Tree<L> {
    /// With leaves of at most `leaf_limbs` chunks.
    #[inline]
    pub(super) fn new(base: Base<L>, digits: usize, leaf_limbs: usize) -> Self {
        let levels = digits.div_ceil(leaf_limbs * base.chunk).next_power_of_two().ilog2();
        Self { base, levels, leaf: digits.div_ceil(1 << levels) }
    }

    pub(super) fn digits(&self, level: u32) -> usize {
        self.leaf << level
    }

    /// The limbs of a node's value, as an integer.
    pub(super) fn node_len(&self, level: u32) -> usize {
        self.base.limbs_in(self.digits(level))
    }

    /// The whole limbs of zeros at the bottom of a level's power, which are not stored: 30% of a power
    /// of ten.
    pub(super) fn zeros(&self, level: u32) -> usize {
        (self.digits(level) as u64 * u64::from(self.base.radix.trailing_zeros())
            / u64::from(L::BITS)) as usize
    }

    /// The limbs of the rest. The top one is zero only if the logarithm was too close to call.
    pub(super) fn power_len(&self, level: u32) -> usize {
        self.node_len(level) - self.zeros(level)
    }

    /// The power of level 0, from the odd part of the radix.
    pub(super) fn first_power(&self, out: &mut [L]) {
        let twos = self.base.radix.trailing_zeros();
        let odd = Base::<L>::new(self.base.radix >> twos).expect("the radix is no power of two");
        let shift = (self.leaf * twos as usize % L::BITS as usize) as u32;
        odd.shifted_power(out, self.leaf, shift);
    }

    /// Where the power of `level` lies among all.
    pub(super) fn power_place(&self, level: u32) -> Range<usize> {
        let start = (0..level).map(|level| self.power_len(level)).sum();
        start..start + self.power_len(level)
    }

    /// The limbs of the powers of all levels below the root.
    pub(super) fn powers_len(&self) -> usize {
        self.power_place(self.levels).start
    }

    pub(super) fn fill_powers<K: Kernels<L>>(
        &self,
        ops: &Ops<'_, L, K>,
        mut powers: &mut [L],
        scratch: &mut [L],
    ) {
        let mut below: &[L] = &[];
        for level in 0..self.levels {
            let power;
            (power, powers) = powers.split_at_mut(self.power_len(level));
            match level {
                0 => self.first_power(power),
                _ => ops.copy(power, self.square(ops, level - 1, below, scratch)),
            }
            below = power;
        }
    }

    pub(super) fn square_need<K: Kernels<L>>(&self, ops: &Ops<'_, L, K>, level: u32) -> Need {
        let len = self.power_len(level);
        Ok(ops.by.try_sqr_scratch_len(len)?.saturating_add(2 * len))
    }

    /// The power of the level above `level`, in `scratch`.
    pub(super) fn square<'s, K: Kernels<L>>(
        &self,
        ops: &Ops<'_, L, K>,
        level: u32,
        power: &[L],
        scratch: &'s mut [L],
    ) -> &'s [L] {
        let (square, scratch) = scratch.split_at_mut(2 * power.len());
        ops.by.sqr(square, power, scratch);
        &square[self.zeros(level + 1) - 2 * self.zeros(level)..][..self.power_len(level + 1)]
    }
}

/// The threads that take the nodes of one level, and the multiplier that each of them uses.
pub(super) struct Crew<'a, L, K> {
    pub(super) ops: Ops<'a, L, K>,
    side_by_side: Option<(Team<'a>, &'a (dyn Multiplier<L> + Sync))>,
}

impl<'a, L: Limb, K: Kernels<L>> Crew<'a, L, K> {
    /// For `nodes` of `limbs` in all, which are each one product, or none.
    pub(super) fn new(ops: &Ops<'a, L, K>, nodes: usize, limbs: usize) -> Self {
        Self::for_products(ops, nodes, limbs, limbs / nodes)
    }

    /// The nodes take turns with all threads instead, if products of `product_len` keep more at work.
    pub(super) fn for_products(
        ops: &Ops<'a, L, K>,
        nodes: usize,
        limbs: usize,
        product_len: usize,
    ) -> Self {
        let threads = ops.by.extras().and_then(|extras| extras.threads(limbs));
        let bytes = limbs.saturating_mul(size_of::<L>());
        let side_by_side = threads.and_then(|lent| {
            // A third of Toom-Cook's weight is that of a transform, and jobs may hold a user's multiplier too.
            let team = lent.team.for_split(bytes / 3).at_most(nodes);
            let in_turn = lent.team.for_bytes(product_len.saturating_mul(size_of::<L>())).threads();
            let rounds = nodes.div_ceil(team.threads());
            let pays = nodes >= 4 * team.threads() || nodes >= rounds * in_turn;
            (team.threads() > 1 && pays).then(|| (team, lent.sequential()))
        });
        Self { ops: Ops { by: side_by_side.map_or(ops.by, |(_, by)| by), ..*ops }, side_by_side }
    }

    /// The tables of the level's power, and `each` limbs for each thread.
    pub(super) fn need(&self, tables: usize, each: usize) -> usize {
        let threads = self.side_by_side.map_or(1, |(team, _)| team.threads());
        each.saturating_mul(threads).saturating_add(tables)
    }

    pub(super) fn for_each<J>(
        &self,
        nodes: impl Iterator<Item = J> + Send,
        scratch: &mut [L],
        work: impl Fn(&Ops<'_, L, K>, J, &mut [L]) + Sync,
    ) {
        let Some((team, by)) = self.side_by_side else {
            return nodes.for_each(|node| work(&self.ops, node, scratch));
        };
        let Ops { kernels, limits, .. } = self.ops;
        team.for_each_in(nodes, scratch, |node, scratch| {
            work(&Ops { by, kernels, limits }, node, scratch)
        });
    }
}
