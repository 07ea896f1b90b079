//! The halving that all conversions share.
//!
//! The digits are padded to 2^levels leaves of equal length. A node at level j covers 2^j leaves, and
//! lives in their slots. So all nodes of a level have one shape and one power of the radix, which is
//! transformed once, and threads can take them side by side.

use core::ops::Range;

use super::base::Base;
use super::workers::LEVEL_WEIGHT;
use crate::arithmetic::{Need, Ops};
use crate::{Error, Kernels, Limb};

#[derive(Clone, Copy)]
pub(super) enum Direction {
    ToDigits,
    FromDigits,
}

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
        /// Each leaf is rounded up to whole limbs, and a fraction's has guard bits too. So that this adds little to the
        /// scratch, a tree of more than `FREE_LEVELS` has leaves of up to this many chunks whatever the threshold.
        const MIN_LEAF: usize = 30;
        const FREE_LEVELS: u32 = 5;

        let levels =
            |chunks: usize| digits.div_ceil(chunks * base.chunk).next_power_of_two().ilog2();
        let levels = levels(leaf_limbs).min(levels(MIN_LEAF).max(FREE_LEVELS));
        Self { base, levels, leaf: digits.div_ceil(1 << levels) }
    }

    /// [`Ops::on_team`] for a conversion. A level takes about as long as a product of the whole length, and half as long
    /// in parsing.
    #[inline(always)]
    pub(super) fn on_team<K: Kernels<L>, T>(
        &self,
        ops: &Ops<'_, L, K>,
        direction: Direction,
        conversion: impl FnOnce(&Ops<'_, L, K>) -> T,
    ) -> T {
        let products = match direction {
            Direction::ToDigits => self.levels as usize,
            Direction::FromDigits => self.levels as usize / 2,
        };
        ops.on_team(LEVEL_WEIGHT * self.node_len(self.levels), products / LEVEL_WEIGHT, conversion)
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

    /// The limbs of the rest. The logarithm is rounded up, so in rare cases the top one is zero.
    pub(super) fn power_len(&self, level: u32) -> usize {
        self.node_len(level) - self.zeros(level)
    }

    /// The odd part of the radix.
    fn odd_base(&self) -> Base<L> {
        let radix = self.base.radix;
        Base::new(radix >> radix.trailing_zeros()).expect("the radix is no power of two")
    }

    /// At least the limbs of the top power, rounded up to whole words. Unlike `power_len`, it never falls as the digits
    /// grow. The tree has a level.
    pub(super) fn max_power_len(&self) -> usize {
        self.odd_base().limbs_in(self.digits(self.levels - 1)) + 3
    }

    /// The same for [`powers_len`](Self::powers_len).
    pub(super) fn max_powers_len(&self) -> usize {
        2 * self.max_power_len() + 3 * self.levels as usize
    }

    /// The power of level 0.
    pub(super) fn first_power(&self, out: &mut [L]) {
        let shift = self.leaf * self.base.radix.trailing_zeros() as usize % L::BITS as usize;
        self.odd_base().shifted_power(out, self.leaf, shift as u32);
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

    /// The scratch of making the powers, of which the last square takes the most.
    pub(super) fn powers_need<K: Kernels<L>>(&self, ops: &Ops<'_, L, K>) -> Result<Need, Error> {
        let half = self.max_power_len() / 2 + 3;
        ops.temporary_need(half, half)
    }

    /// The power of the level above `level`, in `scratch`.
    pub(super) fn square<'s, K: Kernels<L>>(
        &self,
        ops: &Ops<'_, L, K>,
        level: u32,
        power: &[L],
        scratch: &'s mut [L],
    ) -> &'s [L] {
        let square = ops.temporary(power, power, scratch);
        &square[self.zeros(level + 1) - 2 * self.zeros(level)..][..self.power_len(level + 1)]
    }
}
