//! Step 1: choose the blocks. Sizing and running both follow the plan that is made here.

use crate::Limb;
use crate::limbs::operands::Shape;
use crate::parallel::Team;

/// The largest B of any limb type.
pub(super) const MAX_WAYS: usize = <u64 as Limb>::MAX_WAYS;

/// The limbs by which a value of an operand with this many `blocks` may outgrow a block.
///
/// With k blocks, |U(x)| < β^block · 2x^(k-1) at the largest point, x = 2^(B-2). (B = 2 has x = 1, and k = 2.)
fn growth<L: Limb>(ways: usize, blocks: usize) -> usize {
    ((blocks - 1) * (ways - 2) + 1).div_ceil(L::BITS as usize)
}

/// How one product is cut.
///
/// Balanced operands get B blocks each. Otherwise the long one gets more and the short one fewer,
/// 2B in all, so that W still has at most 2B - 1 coefficients and no block is padding.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Split {
    pub(super) ways: usize,
    /// Limbs per block.
    pub(super) block: usize,
    long_blocks: usize,
    short_blocks: usize,
    /// The shape of every inner product: a block and its growth, for each operand.
    pub(crate) values: Shape,
}

impl Split {
    pub(crate) fn new<L: Limb>(ways: usize, shape: Shape) -> Self {
        let Shape { long, short, square } = shape;
        let block = (1..=ways)
            .map(|parts| short.div_ceil(parts).max(long.div_ceil(2 * ways - parts)))
            .fold(usize::MAX, usize::min)
            .max(1);
        let (long_blocks, short_blocks) = (long.div_ceil(block), short.div_ceil(block));
        let value_len = |blocks: usize| block.saturating_add(growth::<L>(ways, blocks));
        let values = match short_blocks {
            0 => Shape { long: 0, short: 0, square },
            1 => Shape { long: block, short, square },
            _ => Shape { long: value_len(long_blocks), short: value_len(short_blocks), square },
        };
        Self { ways, block, long_blocks, short_blocks, values }
    }

    /// For sizing: this split of `shape`, with the most blocks and growth that any smaller product can have. A block
    /// never shrinks as an operand grows, but the number of blocks may.
    pub(super) fn worst_case<L: Limb>(self, shape: Shape) -> Self {
        let long_blocks = shape.long.min(2 * self.ways - 2);
        let short_blocks = shape.short.min(self.ways);
        let long = self.block.saturating_add(growth::<L>(self.ways, long_blocks));
        let short =
            self.block.min(shape.short).saturating_add(growth::<L>(self.ways, short_blocks));
        let values = Shape { long: if shape.square { short } else { long }, short, ..shape };
        Self { long_blocks, short_blocks: short_blocks.max(2), values, ..self }
    }

    /// Whether V is a constant. The products of U's blocks are then W's coefficients already.
    pub(super) fn is_sliced(&self) -> bool {
        self.short_blocks <= 1
    }

    /// The number of coefficients that W has.
    pub(super) fn coefficients(&self) -> usize {
        (self.long_blocks + self.short_blocks).saturating_sub(1)
    }

    /// The number of inner products.
    pub(super) fn products(&self) -> usize {
        if self.is_sliced() { self.coefficients() } else { 2 * self.ways - 1 }
    }

    /// Limbs per slot. Nothing in the interpolation exceeds the largest W(x), which fits.
    pub(super) fn slot_len(&self) -> usize {
        self.values.product_len()
    }

    pub(super) fn slots_len(&self) -> usize {
        self.slot_len().saturating_mul(self.products())
    }

    /// Slot 0, the even slots and the odd slots.
    pub(super) fn rows<'a, L>(&self, slots: &'a mut [L]) -> [&'a mut [L]; 3] {
        let (zero, rest) = slots.split_at_mut(self.slot_len());
        let (even, odd) = rest.split_at_mut(rest.len() / 2);
        [zero, even, odd]
    }

    /// The threads that compute inner products.
    pub(super) fn workers<'a>(&self, team: Team<'a>) -> Team<'a> {
        team.at_most(self.products())
    }

    /// How many workers fit `limit` limbs of scratch, where each has `inner` for its products.
    pub(crate) fn max_workers(&self, inner: usize, limit: usize) -> usize {
        limit.saturating_sub(self.slots_len()) / self.slot_len().saturating_add(inner)
    }

    /// The slots, and for each worker a copy of one slot and `inner` limbs of scratch.
    pub(crate) fn need(&self, inner: usize, team: Team<'_>) -> usize {
        let workspace = self.slot_len().saturating_add(inner);
        self.slots_len().saturating_add(workspace.saturating_mul(self.workers(team).threads()))
    }
}
