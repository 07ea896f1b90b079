//! An integer to digits, from the root down: the halves of a node are its quotient and its remainder by
//! radix^k. All nodes of a level share that divisor's reciprocal and transforms, and the next level's reciprocal
//! follows from it.

use super::base::Base;
use super::leaf::leaf;
use super::short_decimal;
use super::tree::Tree;
use super::workers::{Workers, nodes_of};
use crate::arithmetic::{Need, Ops};
use crate::divide::{Division, Shifted};
use crate::limbs::arith::{clear, expect_none, significant};
use crate::limbs::words::in_whole_words;
use crate::{Error, Kernels, Limb};

impl<L: Limb> Tree<L> {
    /// The limbs that a level's power is shifted to fill. Long division needs two.
    fn divisor_len(&self, level: u32) -> usize {
        in_whole_words::<L>(self.power_len(level)).max(2)
    }
}

impl<L: Limb, K: Kernels<L>> Ops<'_, L, K> {
    /// The tree for `len` limbs. Its nodes share a reciprocal, so its leaves are well below the largest input for the
    /// precomputed powers.
    pub(super) fn integer_tree(&self, base: Base<L>, len: usize) -> Tree<L> {
        let precomputed =
            self.max_precomputed_len(base).min(self.cutoffs.div_newton.saturating_mul(2));
        let leaf = self.cutoffs.radix.max(precomputed / 3);
        Tree::new(base, base.digits_in(len as u64 * u64::from(L::BITS)), leaf)
    }

    /// The scratch of [`format_by_halves`](Self::format_by_halves), which the division of the root decides. That holds the
    /// shifted power and a dividend.
    pub(super) fn halving_need(&self, tree: &Tree<L>) -> Result<Need, Error> {
        let (len, half_len) = (tree.max_power_len(), tree.node_len(tree.levels - 1));
        let division = self.shifted_bound(half_len + len, len)?.plus(half_len + 2 * len);
        let leaves =
            Need::exactly(short_decimal::need(half_len.min(self.max_precomputed_len(tree.base))));
        let (need, slots_len) =
            (division.max(leaves).max(tree.powers_need(self)?), tree.node_len(0) << tree.levels);
        Ok(Workers::widen(self, need, slots_len).plus(slots_len + tree.max_powers_len()))
    }

    /// Fills `digits`, which `a` fits, with leading zeros.
    pub(super) fn format_by_halves(
        &self,
        tree: &Tree<L>,
        digits: &mut [u8],
        a: &[L],
        scratch: &mut [L],
    ) {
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
        let workers = Workers::new(self, 1 << tree.levels, slots.len());
        let slot = tree.node_len(0);
        let is_precomputed = self.takes_precomputed(tree.base, slot);
        let need = || Ok(Need::exactly(if is_precomputed { short_decimal::need(slot) } else { 0 }));
        workers.for_each(
            ((slots, digits), |(slots, digits), count| {
                slots.chunks_mut(count * slot).zip(digits.rchunks_mut(count * tree.leaf))
            }),
            need,
            scratch,
            |ops, (limbs, digits), scratch| match is_precomputed {
                true => ops.by_precomputed(digits, limbs, scratch),
                false => leaf(tree.base, digits, limbs),
            },
        );
    }

    /// Divides every node above `level` by the level's power, which is in `place`. The limbs of a node below the power's
    /// zeros belong to the remainder as they are.
    ///
    /// The power is not needed again, so `place` then takes the top of its reciprocal, if there is one. That is returned,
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
        let (half_len, node_len, zeros) =
            (tree.node_len(level), tree.node_len(level + 1), tree.zeros(level));
        let (len, nodes) = (tree.divisor_len(level), 1 << (tree.levels - level - 1));
        // The products of a division are no longer than its divisor.
        let workers = Workers::for_products(self, nodes, 2 * nodes * half_len, len);
        let (room, scratch) = scratch.split_at_mut(len);
        let left = |tables: usize| scratch.len().checked_sub(tables.saturating_add(len + half_len));
        let plan = Division::new(&workers.ops, [half_len, len], nodes, left);
        let (tables, scratch) = scratch.split_at_mut(plan.tables_len());
        // A power that is shorter than planned is shifted by whole limbs too.
        let (spare, divisor @ Shifted { shift, .. }) =
            (len - power.len(), Shifted::new(self, room, power));
        plan.fill_from_square([&workers.ops, self], tables, divisor, of_square, scratch);

        let (tables, half_slots) = (&*tables, tree.node_len(0) << level);
        let need = || Ok(plan.need(&workers.ops)?.plus(len + half_len));
        workers.for_each(nodes_of(slots, 2 * half_slots), need, scratch, |ops, node, scratch| {
            // The quotient fits a half, so the shifted dividend fits its buffer.
            let (dividend, scratch) = scratch.split_at_mut(len + half_len);
            let upper = significant(&node[zeros..node_len]);
            let (low, above) = dividend.split_at_mut(spare + upper.len());
            clear(&mut low[..spare]);
            let spill = ops.shift_left(&mut low[spare..], upper, shift);
            if let [first, rest @ ..] = above {
                *first = spill;
                clear(rest);
            }
            let (low, high) = node.split_at_mut(half_slots);
            plan.divide(ops, &mut high[..half_len], dividend, divisor, tables, scratch);
            let (remainder, above) = low[zeros..half_len].split_at_mut(power.len());
            ops.shift_right(remainder, &dividend[spare..len], shift);
            clear(above);
        });

        // The level below needs the reciprocal of its own shifted power, squared. Where this power has an odd number of
        // bits, that square is half of this shifted power, so the reciprocal is doubled.
        let count = place.len().min(plan.reciprocal_len());
        let reciprocal = &tables[plan.reciprocal_len() - count..][..count];
        expect_none(self.shift_left(&mut place[..count], reciprocal, shift % 2));
        &place[..count]
    }
}
