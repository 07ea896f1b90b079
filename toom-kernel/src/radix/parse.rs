//! Digits to limbs, from the leaves up: a node is `high * radix^k + low`.

use super::base::Base;
use super::tree::{Crew, Tree};
use crate::arithmetic::{Need, Ops};
use crate::kernels::arith::add_shorter;
use crate::limbs::arith::{copy_padded, expect_none, significant};
use crate::partial::FixedPlan;
use crate::{Kernels, Limb};

impl<'a, L: Limb, K: Kernels<L>> Ops<'a, L, K> {
    /// Whether the powers would cost more than halving saves. Those of an odd radix have no zeros to leave out.
    #[inline(always)]
    pub(super) fn is_leaf(&self, base: Base<L>, digits: usize) -> bool {
        digits <= (5 + base.radix as usize % 2) * self.limits.radix * base.chunk
    }

    #[inline]
    fn parse_tree(&self, base: Base<L>, digits: usize) -> Option<Tree<L>> {
        (!self.is_leaf(base, digits)).then(|| Tree::new(base, digits, self.limits.radix))
    }

    /// How pairs of nodes at `level` are joined.
    fn plan_join(&self, tree: &Tree<L>, level: u32) -> (Crew<'a, L, K>, FixedPlan) {
        let (len, pairs) = (tree.node_len(level), 1 << (tree.levels - level - 1));
        let crew = Crew::new(self, pairs, 2 * pairs * len);
        let plan = crew.ops.plan_whole(tree.power_len(level), len, pairs);
        (crew, plan)
    }

    #[inline]
    pub(super) fn parse_need(&self, base: Base<L>, digits: usize) -> Need {
        self.parse_tree(base, digits).map_or(Ok(0), |tree| self.join_need(&tree))
    }

    fn join_need(&self, tree: &Tree<L>) -> Need {
        let mut most = 0;
        for level in 0..tree.levels {
            let ((crew, plan), len) = (self.plan_join(tree, level), tree.node_len(level));
            let each = crew.ops.whole_need(&plan, len)?.saturating_add(tree.power_len(level) + len);
            let square = if level + 1 < tree.levels { tree.square_need(self, level)? } else { 0 };
            most = most.max(crew.need(plan.spectrum_len(), each)).max(square);
        }
        Ok(most.saturating_add((tree.node_len(0) << tree.levels) + tree.power_len(tree.levels - 1)))
    }

    /// Fills `out`, which the value fits, and returns the length of that.
    #[inline]
    pub(super) fn parse(
        &self,
        base: Base<L>,
        out: &mut [L],
        digits: &[u8],
        scratch: &mut [L],
    ) -> usize {
        let Some(tree) = self.parse_tree(base, digits.len()) else {
            return base.parse(self, out, digits);
        };
        let value = significant(self.join(&tree, digits, scratch));
        copy_padded(out, value);
        value.len()
    }

    fn join<'s>(&self, tree: &Tree<L>, digits: &[u8], scratch: &'s mut [L]) -> &'s [L] {
        let slot = tree.node_len(0);
        let (slots, scratch) = scratch.split_at_mut(slot << tree.levels);
        let (power, scratch) = scratch.split_at_mut(tree.power_len(tree.levels - 1));
        let leaves = digits.rchunks(tree.leaf).chain(core::iter::repeat(&[][..]));
        Crew::new(self, 1 << tree.levels, slots.len()).for_each(
            slots.chunks_mut(slot).zip(leaves),
            &mut [],
            |ops, (slot, digits), _| _ = tree.base.parse(ops, slot, digits),
        );

        tree.first_power(&mut power[..tree.power_len(0)]);
        for level in 0..tree.levels {
            let ((crew, plan), len) = (self.plan_join(tree, level), tree.node_len(level));
            let (limbs, zeros) = (&power[..tree.power_len(level)], tree.zeros(level));
            let (spectrum, rest) = scratch.split_at_mut(plan.spectrum_len());
            let fixed = crew.ops.prepare(&plan, limbs, spectrum, rest);
            crew.for_each(slots.chunks_mut(2 * (slot << level)), rest, |ops, pair, scratch| {
                let (product, scratch) = scratch.split_at_mut(limbs.len() + len);
                ops.whole(product, fixed, &pair[slot << level..][..len], scratch);
                // The low node ends at `len`, and the product starts at `zeros`.
                let (overlap, above) = product.split_at(len - zeros);
                copy_padded(&mut pair[len..], above);
                expect_none(add_shorter(ops.kernels, &mut pair[zeros..], overlap));
            });
            if level + 1 < tree.levels {
                let square = tree.square(self, level, limbs, scratch);
                power[..square.len()].copy_from_slice(square);
            }
        }
        slots
    }
}
