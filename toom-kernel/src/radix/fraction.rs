//! A fraction to digits, from the root down, with no division.
//!
//! A node is a fraction whose first digits are wanted; what follows them is its *tail*. The first half of those
//! digits are those of the same fraction, truncated. The second half are those of the fractional part of its
//! product with radix^k, so halving a node costs the middle limbs of one product.
//!
//! Truncating lowers a tail, by under 2^-40 of a digit at each level. So that this never borrows from a digit, a
//! first half whose tail is below 1/2 gets between 1/8 and 1/4 more.

use core::ops::Range;

use super::base::Base;
use super::chunks::ChunkWriter;
use super::tree::Tree;
use super::workers::{Workers, nodes_of};
use crate::arithmetic::{Need, Ops};
use crate::limbs::arith::{add_limb, bit_len, expect_none, scale, top_bit};
use crate::{Error, Kernels, Limb};

const GUARD_BITS: u64 = 40;

impl<L: Limb> Tree<L> {
    /// The limbs of a fraction at `level`. They are the top ones of its slots.
    fn fraction_len(&self, level: u32) -> usize {
        (self.base.bits_in(self.digits(level)) + GUARD_BITS).div_ceil(L::BITS.into()) as usize
    }

    fn slots_len(&self) -> usize {
        self.fraction_len(0) << self.levels
    }

    /// How a node is halved at `level`: how many of its low limbs matter, and which limbs of their product with the
    /// power are the second half. The power's zero limbs only move the point.
    fn cut(&self, level: u32) -> (usize, Range<usize>) {
        let point = self.fraction_len(level + 1) - self.zeros(level);
        (point, point - self.fraction_len(level)..point)
    }
}

impl<L: Limb, K: Kernels<L>> Ops<'_, L, K> {
    /// The scratch of [`format_fraction`](Self::format_fraction), which the cut of the root decides: a wrapped product
    /// of at most the node's length, or a low one.
    pub(super) fn fraction_need(&self, tree: &Tree<L>) -> Result<Need, Error> {
        if tree.levels == 0 {
            return Ok(Need::exactly(tree.slots_len()));
        }
        // The node is cut to its limbs above the power's zeros.
        let (power_len, half_len) = (tree.max_power_len(), tree.fraction_len(tree.levels - 1));
        let len = power_len + half_len;
        let need = self.low_need(len, power_len, len)?.plus(len).max(tree.powers_need(self)?);
        Ok(Workers::widen(self, need, tree.slots_len())
            .plus(tree.slots_len() + tree.max_powers_len()))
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
            let ((len, second), nodes) = (tree.cut(level), 1 << (tree.levels - level - 1));
            let (workers, power) =
                (Workers::new(self, nodes, slots.len()), &powers[tree.power_place(level)]);
            let wrap = Self::middle_wrap(&second, power.len() + len);
            // Beside a stored transform, there must still be room for the buffers of a low product.
            let room = scratch.len() - (2 * len + power.len());
            let plan = workers.ops.plan_wrapped(power.len(), len, wrap, nodes).within(room);
            let (spectrum, scratch) = scratch.split_at_mut(plan.spectrum_len());
            let fixed = workers.ops.prepare(&plan, power, spectrum, scratch);
            let (node_len, half_len, half_slots) =
                (tree.fraction_len(level + 1), second.len(), slot << level);
            // The bit of the first half that is worth between 1/8 and 1/4 of its last digit.
            let margin =
                (half_len - tree.zeros(level)) as u64 * u64::from(L::BITS) - bit_len(power) - 2;
            let (margin_at, margin) = (
                (margin / u64::from(L::BITS)) as usize,
                L::ONE << (margin % u64::from(L::BITS)) as usize,
            );
            let need = || workers.ops.middle_need(&plan, &second, len);
            workers.for_each(
                nodes_of(slots, 2 * half_slots),
                need,
                scratch,
                |ops, node, scratch| {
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
                },
            );
        }
        let workers = Workers::new(self, 1 << tree.levels, slots.len());
        workers.for_each(
            ((slots, digits), |(slots, digits), count| {
                slots.rchunks_mut(count * slot).zip(digits.chunks_mut(count * tree.leaf))
            }),
            || Ok(Need::NONE),
            &mut [],
            |_, (fraction, digits), _| match tree.base.radix {
                10 => by_multiplication(Base::decimal(), digits, fraction),
                _ => by_multiplication(tree.base, digits, fraction),
            },
        );
    }

    /// For at least one digit.
    pub(super) fn format_fraction(
        &self,
        tree: &Tree<L>,
        digits: &mut [u8],
        fraction: &[L],
        scratch: &mut [L],
    ) {
        let (slots, scratch) = scratch.split_at_mut(tree.slots_len());
        let (powers, scratch) = scratch.split_at_mut(tree.powers_len());
        let used = &fraction[fraction.len().saturating_sub(slots.len())..];
        let (padding, top) = slots.split_at_mut(tree.slots_len() - used.len());
        padding.fill(L::ZERO);
        top.copy_from_slice(used);
        tree.fill_powers(self, powers, scratch);
        self.descend(tree, digits, slots, powers, scratch);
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
