//! An integer to digits, from the root down: the halves of a node are its quotient and its remainder by
//! radix^k. All nodes of a level share that divisor's reciprocal and transforms, and the next level's reciprocal
//! follows from it.

use super::base::Base;
use super::ladder;
use super::leaf::{leaf, leaf_of_parts, lower_len};
use super::tree::{Crew, Tree};
use crate::arithmetic::{Need, Ops};
use crate::divide::Division;
use crate::limbs::arith::{clear, expect_none, significant};
use crate::limbs::words::in_whole_words;
use crate::{Kernels, Limb};

impl<L: Limb> Tree<L> {
    /// The limbs that a level's power is shifted to fill. Long division needs two.
    fn divisor_len(&self, level: u32) -> usize {
        in_whole_words::<L>(self.power_len(level)).max(2)
    }
}

impl<'a, L: Limb, K: Kernels<L>> Ops<'a, L, K> {
    /// The scratch for `len` limbs, if they are too few for a tree.
    #[inline(always)]
    pub(super) fn short_need(&self, base: Base<L>, len: usize) -> Option<usize> {
        match self.suits_ladder(base, len) {
            true => Some(len + ladder::need(len)),
            false => (len <= self.limits.radix || self.suits_blocks(len)).then_some(len),
        }
    }

    /// [`format_integer`](Self::format_integer) without a tree.
    #[inline(always)]
    pub(super) fn format_short(
        &self,
        base: Base<L>,
        digits: &mut [u8],
        a: &[L],
        scratch: &mut [L],
    ) {
        let (limbs, scratch) = scratch.split_at_mut(a.len());
        if self.suits_ladder(base, a.len()) || self.suits_blocks(a.len()) {
            limbs.copy_from_slice(a);
            return self.format_in_place(base, digits, limbs, scratch);
        }
        let (lower, top) = a.split_at(lower_len::<L>(a.len()));
        if !lower.is_empty() {
            limbs[..lower.len()].copy_from_slice(lower);
        }
        leaf_of_parts(base, digits, &mut limbs[..lower.len()], top);
    }

    #[inline(never)]
    fn format_in_place(
        &self,
        base: Base<L>,
        digits: &mut [u8],
        limbs: &mut [L],
        scratch: &mut [L],
    ) {
        match self.suits_ladder(base, limbs.len()) {
            true => self.climb_down(digits, limbs, scratch),
            false if self.suits_blocks(limbs.len()) => self.by_blocks(base, digits, limbs),
            false => leaf(base, digits, limbs),
        }
    }

    /// Nodes share a reciprocal, which soon beats the ladder.
    fn integer_tree(&self, base: Base<L>, len: usize) -> Tree<L> {
        let on_ladder =
            self.ladder_reach(base).unwrap_or(0).min(self.limits.div_newton.saturating_mul(2));
        let leaf = self.limits.radix.max(on_ladder / 3);
        Tree::new(base, base.digits_in(len as u64 * u64::from(L::BITS)), leaf)
    }

    /// The threads that take the leaves, and the scratch of each.
    fn plan_leaves(&self, tree: &Tree<L>) -> (Crew<'a, L, K>, usize) {
        let len = tree.node_len(0);
        let each = if self.suits_ladder(tree.base, len) { ladder::need(len) } else { 0 };
        (Crew::new(self, 1 << tree.levels, len << tree.levels), each)
    }

    /// How nodes are cut into two at `level`.
    fn plan_halves(&self, tree: &Tree<L>, level: u32) -> (Crew<'a, L, K>, Division) {
        let (len, nodes) = (tree.node_len(level), 1 << (tree.levels - level - 1));
        // The products of a division are no longer than its divisor.
        let crew = Crew::for_products(self, nodes, 2 * nodes * len, tree.divisor_len(level));
        let plan = Division::new(&crew.ops, len, tree.divisor_len(level), nodes);
        (crew, plan)
    }

    #[inline]
    pub(super) fn integer_need(&self, base: Base<L>, len: usize) -> Need {
        self.short_need(base, len)
            .map_or_else(|| self.halving_need(&self.integer_tree(base, len)), Ok)
    }

    fn halving_need(&self, tree: &Tree<L>) -> Need {
        let (crew, each) = self.plan_leaves(tree);
        let mut most = crew.need(0, each);
        for level in 0..tree.levels {
            let ((crew, plan), len) = (self.plan_halves(tree, level), tree.divisor_len(level));
            let each = plan.need(&crew.ops)?.saturating_add(len + tree.node_len(level));
            let tables = plan.tables_len().saturating_add(len);
            most = most.max(crew.need(tables, each.max(plan.fill_need(&crew.ops)?)));
            if level + 1 < tree.levels {
                let reciprocal = plan.by_square_need(self)?.saturating_add(tables);
                most = most.max(tree.square_need(self, level)?).max(reciprocal);
            }
        }
        Ok(most.saturating_add((tree.node_len(0) << tree.levels) + tree.powers_len()))
    }

    /// Fills `digits`, which `a` fits, with leading zeros.
    #[inline]
    pub(super) fn format_integer(
        &self,
        base: Base<L>,
        digits: &mut [u8],
        a: &[L],
        scratch: &mut [L],
    ) {
        match self.short_need(base, a.len()) {
            Some(_) => self.format_short(base, digits, a, scratch),
            None => self.format_by_halves(&self.integer_tree(base, a.len()), digits, a, scratch),
        }
    }

    fn format_by_halves(&self, tree: &Tree<L>, digits: &mut [u8], a: &[L], scratch: &mut [L]) {
        let (slots, scratch) = scratch.split_at_mut(tree.node_len(0) << tree.levels);
        let (mut powers, scratch) = scratch.split_at_mut(tree.powers_len());
        tree.fill_powers(self, powers, scratch);
        let a = significant(a);
        self.copy(&mut slots[..a.len()], a);
        clear(&mut slots[a.len()..]);
        let mut of_square: &[L] = &[];
        for level in (0..tree.levels).rev() {
            let power;
            (powers, power) = powers.split_at_mut(powers.len() - tree.power_len(level));
            of_square = self.halve(tree, level, (power, of_square), slots, scratch);
        }
        let leaves = slots.chunks_mut(tree.node_len(0)).zip(digits.rchunks_mut(tree.leaf));
        self.plan_leaves(tree).0.for_each(leaves, scratch, |ops, (limbs, digits), scratch| {
            ops.format_in_place(tree.base, digits, limbs, scratch);
        });
    }

    /// Cuts every node above `level`. The limbs below the power's zeros belong to the remainder as they are.
    ///
    /// The `place` of the power then takes the top of its reciprocal, if it has one, which is returned. That is scaled
    /// to be `of_square` for the level below.
    fn halve<'p>(
        &self,
        tree: &Tree<L>,
        level: u32,
        (place, of_square): (&'p mut [L], &[L]),
        slots: &mut [L],
        scratch: &mut [L],
    ) -> &'p [L] {
        let power = significant(place);
        let (crew, plan) = self.plan_halves(tree, level);
        let (half_len, node_len, zeros) =
            (tree.node_len(level), tree.node_len(level + 1), tree.zeros(level));
        let (divisor, scratch) = scratch.split_at_mut(tree.divisor_len(level));
        let (tables, scratch) = scratch.split_at_mut(plan.tables_len());
        // A power that is shorter than planned moves up by whole limbs too.
        let spare = divisor.len() - power.len();
        clear(&mut divisor[..spare]);
        let (shift, top) = self.normalize(divisor, power);
        if !plan.fill_from_square([&crew.ops, self], tables, divisor, of_square, scratch) {
            plan.fill(&crew.ops, tables, divisor, top, scratch);
        }

        let (divisor, tables, half_slots) = (&*divisor, &*tables, tree.node_len(0) << level);
        crew.for_each(slots.chunks_mut(2 * half_slots), scratch, |ops, node, scratch| {
            // The quotient fits a half, so the shifted dividend fits the window.
            let (window, scratch) = scratch.split_at_mut(divisor.len() + half_len);
            let dividend = significant(&node[zeros..node_len]);
            let (low, above) = window.split_at_mut(spare + dividend.len());
            clear(&mut low[..spare]);
            let spill = ops.shift_left(&mut low[spare..], dividend, shift);
            if let [first, rest @ ..] = above {
                *first = spill;
                clear(rest);
            }
            let (low, high) = node.split_at_mut(half_slots);
            plan.divide(ops, &mut high[..half_len], window, (divisor, top, tables), scratch);
            let (remainder, above) = low[zeros..half_len].split_at_mut(power.len());
            ops.shift_right(remainder, &window[spare..divisor.len()], shift);
            clear(above);
        });

        // A square has an odd count of bits just where the square of its root's fraction is under 1/2.
        let kept = place.len().min(plan.reciprocal_len());
        let reciprocal = &tables[plan.reciprocal_len() - kept..][..kept];
        expect_none(self.shift_left(&mut place[..kept], reciprocal, shift % 2));
        &place[..kept]
    }
}
