//! An integer to digits, from the root down: the halves of a node are its quotient and its remainder by
//! radix^k. All nodes of a level share that divisor's reciprocal and transforms.

use super::base::{Base, LEAF_WORDS};
use super::chunks::ChunkWriter;
use super::tree::{Crew, Tree};
use crate::arithmetic::{Need, Ops};
use crate::divide::{Division, normalize};
use crate::limbs::arith::{clear, copy_padded, shift_left, shift_right, significant};
use crate::limbs::words::widen;
use crate::{Kernels, Limb};

impl<L: Limb> Tree<L> {
    /// The limbs that a level's power is shifted to fill. Long division needs two.
    fn divisor_len(&self, level: u32) -> usize {
        self.power_len(level).max(2)
    }
}

impl<'a, L: Limb, K: Kernels<L>> Ops<'a, L, K> {
    /// `None` where dividing by a limb again and again is faster. That is slower than a product by a
    /// limb, so leaves are shorter than in the other conversions.
    #[inline]
    fn integer_tree(&self, base: Base<L>, len: usize) -> Option<Tree<L>> {
        let digits = || base.digits_in(len as u64 * u64::from(L::BITS));
        (len > self.limits.radix)
            .then(|| Tree::new(base, digits(), self.limits.radix - self.limits.radix / 4))
    }

    /// How nodes are cut into two at `level`.
    fn plan_halves(&self, tree: &Tree<L>, level: u32) -> (Crew<'a, L, K>, Division) {
        let (len, nodes) = (tree.node_len(level), 1 << (tree.levels - level - 1));
        let crew = Crew::new(self, nodes, 2 * nodes * len);
        let plan = Division::new(&crew.ops, len, tree.divisor_len(level), nodes);
        (crew, plan)
    }

    #[inline]
    pub(super) fn integer_need(&self, base: Base<L>, len: usize) -> Need {
        self.integer_tree(base, len).map_or(Ok(len), |tree| self.halving_need(&tree))
    }

    fn halving_need(&self, tree: &Tree<L>) -> Need {
        let mut most = 0;
        for level in 0..tree.levels {
            let ((crew, plan), len) = (self.plan_halves(tree, level), tree.divisor_len(level));
            let each = plan.need(&crew.ops)?.saturating_add(len + tree.node_len(level));
            let square = if level + 1 < tree.levels { tree.square_need(self, level)? } else { 0 };
            let tables = plan.tables_len().saturating_add(len);
            most = most.max(crew.need(tables, each.max(plan.fill_need(&crew.ops)?))).max(square);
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
        match self.integer_tree(base, a.len()) {
            Some(tree) => self.format_by_halves(&tree, digits, a, scratch),
            None => format_leaf(base, digits, a, scratch),
        }
    }

    fn format_by_halves(&self, tree: &Tree<L>, digits: &mut [u8], a: &[L], scratch: &mut [L]) {
        let (slots, scratch) = scratch.split_at_mut(tree.node_len(0) << tree.levels);
        let (mut powers, scratch) = scratch.split_at_mut(tree.powers_len());
        tree.fill_powers(self, powers, scratch);
        copy_padded(slots, significant(a));
        for level in (0..tree.levels).rev() {
            let power;
            (powers, power) = powers.split_at_mut(powers.len() - tree.power_len(level));
            self.halve(tree, level, significant(power), slots, scratch);
        }
        let crew = Crew::new(self, 1 << tree.levels, slots.len());
        let leaves = slots.chunks_mut(tree.node_len(0)).zip(digits.rchunks_mut(tree.leaf));
        crew.for_each(leaves, &mut [], |_, (limbs, digits), _| leaf(tree.base, digits, limbs));
    }

    /// Cuts every node above `level`. The limbs below the power's zeros belong to the remainder as they are.
    fn halve(&self, tree: &Tree<L>, level: u32, power: &[L], slots: &mut [L], scratch: &mut [L]) {
        let (crew, plan) = self.plan_halves(tree, level);
        let (half_len, node_len, zeros) =
            (tree.node_len(level), tree.node_len(level + 1), tree.zeros(level));
        let (divisor, scratch) = scratch.split_at_mut(tree.divisor_len(level));
        let (tables, scratch) = scratch.split_at_mut(plan.tables_len());
        // A power that is shorter than planned moves up by whole limbs too.
        let spare = divisor.len() - power.len();
        clear(&mut divisor[..spare]);
        let (shift, top) = normalize(divisor, power);
        plan.fill(&crew.ops, tables, divisor, top, scratch);

        let (divisor, tables, half_slots) = (&*divisor, &*tables, tree.node_len(0) << level);
        crew.for_each(slots.chunks_mut(2 * half_slots), scratch, |ops, node, scratch| {
            // The quotient fits a half, so the shifted dividend fits the window.
            let (window, scratch) = scratch.split_at_mut(divisor.len() + half_len);
            let dividend = significant(&node[zeros..node_len]);
            let (low, above) = window.split_at_mut(spare + dividend.len());
            clear(&mut low[..spare]);
            let spill = shift_left(&mut low[spare..], dividend, shift);
            if let [first, rest @ ..] = above {
                *first = spill;
                clear(rest);
            }
            let (low, high) = node.split_at_mut(half_slots);
            plan.divide(ops, &mut high[..half_len], window, (divisor, top, tables), scratch);
            let (remainder, above) = low[zeros..half_len].split_at_mut(power.len());
            shift_right(remainder, &window[spare..divisor.len()], shift);
            clear(above);
        });
    }
}

/// [`Ops::format_integer`] without a tree. The scratch is as long as `a`.
#[inline]
pub(super) fn format_leaf<L: Limb>(base: Base<L>, digits: &mut [u8], a: &[L], scratch: &mut [L]) {
    scratch[..a.len()].copy_from_slice(a);
    leaf(base, digits, &mut scratch[..a.len()]);
}

#[inline(always)]
fn leaf<L: Limb>(base: Base<L>, digits: &mut [u8], limbs: &mut [L]) {
    match base.in_words(limbs.len()) {
        Some(wide) => leaf_in_limbs(wide, digits, widen(&mut [0; LEAF_WORDS], limbs)),
        None => leaf_in_limbs(base, digits, limbs),
    }
}

#[inline(always)]
fn leaf_in_limbs<L: Limb>(base: Base<L>, digits: &mut [u8], limbs: &mut [L]) {
    match base.radix {
        10 => by_division(Base::decimal(), digits, limbs),
        _ => by_division(base, digits, limbs),
    }
}

/// Each remainder by the largest power in a limb is a chunk of digits, from the last on.
#[inline(always)]
fn by_division<L: Limb>(base: Base<L>, mut digits: &mut [u8], limbs: &mut [L]) {
    const AT_ONCE: usize = 3;

    let (writer @ ChunkWriter { divisor, .. }, mut len) = (ChunkWriter::new(base), limbs.len());
    while digits.len() > base.chunk {
        len = significant(&limbs[..len]).len();
        let (chunks, count) = match digits.len() > AT_ONCE * base.chunk {
            true => (divisor.divide_repeatedly::<AT_ONCE>(&mut limbs[..len]), AT_ONCE),
            false => ([divisor.divide_repeatedly::<1>(&mut limbs[..len])[0]; AT_ONCE], 1),
        };
        for &value in &chunks[..count] {
            let chunk;
            (digits, chunk) = digits.split_at_mut(digits.len() - base.chunk);
            writer.write(chunk, value);
        }
    }
    writer.write(digits, limbs.first().copied().unwrap_or(L::ZERO));
}
