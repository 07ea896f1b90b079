//! A fraction to digits, from the root down, with no division.
//!
//! A node is a fraction whose first digits are wanted; what follows them is its *tail*. The first half
//! of those digits are those of the same fraction, cut short. The second half are those of the
//! fractional part of its product with radix^k, so a cut costs the middle of one product.
//!
//! Cutting short lowers a tail, by under 2^-40 of a digit at each level. So that this never borrows
//! from a digit, a first half whose tail is below 1/2 gets between 1/8 and 1/4 more.

use core::ops::Range;

use super::base::Base;
use super::chunks::ChunkWriter;
use super::tree::{Crew, Tree};
use crate::arithmetic::{Need, Ops};
use crate::limbs::arith::{add_limb, bit_len, expect_none, scale, top_bit};
use crate::partial::FixedPlan;
use crate::{Kernels, Limb};

const GUARD_BITS: u64 = 40;

impl<L: Limb> Tree<L> {
    /// The limbs of a fraction at `level`. They are the top ones of its slots.
    fn fraction_len(&self, level: u32) -> usize {
        (self.base.bits_in(self.digits(level)) + GUARD_BITS).div_ceil(L::BITS.into()) as usize
    }

    fn slots_len(&self) -> usize {
        self.fraction_len(0) << self.levels
    }

    /// To cut a node into two at `level`: the low limbs of it that matter, and the limbs of their product
    /// with the power that are the second half. The power's zeros move the point.
    fn cut(&self, level: u32) -> (usize, Range<usize>) {
        let point = self.fraction_len(level + 1) - self.zeros(level);
        (point, point - self.fraction_len(level)..point)
    }
}

impl<'a, L: Limb, K: Kernels<L>> Ops<'a, L, K> {
    fn plan_cut(&self, tree: &Tree<L>, level: u32) -> (Crew<'a, L, K>, FixedPlan) {
        let ((len, second), nodes) = (tree.cut(level), 1 << (tree.levels - level - 1));
        let (crew, power_len) = (Crew::new(self, nodes, tree.slots_len()), tree.power_len(level));
        let plan = crew.ops.plan_wrapped(
            power_len,
            len,
            Self::middle_wrap(&second, power_len + len),
            nodes,
        );
        (crew, plan)
    }

    /// The scratch for the powers and for all cuts, beside the slots and the powers.
    fn descent_need(&self, tree: &Tree<L>) -> Need {
        let mut most = 0;
        for level in 0..tree.levels {
            let ((crew, plan), (len, second)) = (self.plan_cut(tree, level), tree.cut(level));
            let square = if level + 1 < tree.levels { tree.square_need(self, level)? } else { 0 };
            most = most
                .max(crew.need(plan.spectrum_len(), crew.ops.middle_need(&plan, &second, len)?))
                .max(square);
        }
        Ok(most)
    }

    /// Cuts the root, which is at the top of `slots`, down to the leaves, and writes their digits.
    fn descend(
        &self,
        tree: &Tree<L>,
        digits: &mut [u8],
        slots: &mut [L],
        powers: &[L],
        scratch: &mut [L],
    ) {
        let slot = tree.fraction_len(0);
        for level in (0..tree.levels).rev() {
            let ((crew, plan), (len, second)) = (self.plan_cut(tree, level), tree.cut(level));
            let power = &powers[tree.power_place(level)];
            let (spectrum, scratch) = scratch.split_at_mut(plan.spectrum_len());
            let fixed = crew.ops.prepare(&plan, power, spectrum, scratch);
            let (node_len, half_len, half_slots) =
                (tree.fraction_len(level + 1), second.len(), slot << level);
            // The bit of the first half that is worth between 1/8 and 1/4 of its last digit.
            let margin =
                (half_len - tree.zeros(level)) as u64 * u64::from(L::BITS) - bit_len(power) - 2;
            let (margin_at, margin) = (
                (margin / u64::from(L::BITS)) as usize,
                L::ONE << (margin % u64::from(L::BITS)) as usize,
            );
            crew.for_each(slots.chunks_mut(2 * half_slots), scratch, |ops, node, scratch| {
                let rest = ops.middle(
                    second.clone(),
                    fixed,
                    &node[2 * half_slots - node_len..][..len],
                    scratch,
                );
                node[half_slots - half_len..half_slots].copy_from_slice(rest);
                if !top_bit(rest) {
                    expect_none(add_limb(
                        &mut node[2 * half_slots - half_len + margin_at..],
                        margin,
                    ));
                }
            });
        }
        let crew = Crew::new(self, 1 << tree.levels, slots.len());
        let leaves = slots.chunks_mut(slot).rev().zip(digits.chunks_mut(tree.leaf));
        crew.for_each(leaves, &mut [], |_, (fraction, digits), _| match tree.base.radix {
            10 => by_multiplication(Base::decimal(), digits, fraction),
            _ => by_multiplication(tree.base, digits, fraction),
        });
    }

    pub(super) fn fraction_need(&self, base: Base<L>, digits: usize) -> Need {
        let tree = Tree::new(base, digits, self.limits.radix);
        Ok(self.descent_need(&tree)?.saturating_add(tree.slots_len() + tree.powers_len()))
    }

    /// For at least one digit.
    pub(super) fn format_fraction(
        &self,
        base: Base<L>,
        digits: &mut [u8],
        fraction: &[L],
        scratch: &mut [L],
    ) {
        let tree = Tree::new(base, digits.len(), self.limits.radix);
        let (slots, scratch) = scratch.split_at_mut(tree.slots_len());
        let (powers, scratch) = scratch.split_at_mut(tree.powers_len());
        let kept = &fraction[fraction.len().saturating_sub(slots.len())..];
        let (padding, top) = slots.split_at_mut(tree.slots_len() - kept.len());
        padding.fill(L::ZERO);
        top.copy_from_slice(kept);
        tree.fill_powers(self, powers, scratch);
        self.descend(&tree, digits, slots, powers, scratch);
    }
}

/// Each limb that a product carries out of the fraction is a chunk of digits. Limbs that the digits
/// still to come do not need are dropped, which costs the tail under 2^-64 each time.
#[inline(always)]
fn by_multiplication<L: Limb>(base: Base<L>, digits: &mut [u8], fraction: &mut [L]) {
    let (first, chunks) = digits.split_at_mut(digits.len() % base.chunk);
    let writer = ChunkWriter::new(base);
    writer.write(first, scale(fraction, base.power_of(first.len()), L::ZERO));
    for (left, chunk) in
        (1..=chunks.len() / base.chunk).rev().zip(chunks.chunks_exact_mut(base.chunk))
    {
        let dropped = fraction.len().saturating_sub(left + 8 / size_of::<L>());
        writer.write(chunk, scale(&mut fraction[dropped..], base.power, L::ZERO));
    }
}
