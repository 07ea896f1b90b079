//! Limbs to digits, from the root down, with no division below the top.
//!
//! A node is a fraction whose first digits are wanted; what follows them is its *tail*. The first half
//! of those digits are those of the same fraction, cut short. The second half are those of the
//! fractional part of its product with radix^k, so a cut costs the middle of one product.
//!
//! Cutting short lowers a tail, by under 2^-40 of a digit at each level. So that this never borrows
//! from a digit, an integer starts with a tail of 1/2, and a first half whose tail is below 1/2 gets
//! between 1/8 and 1/4 more.

use core::ops::Range;

use super::base::Base;
use super::tree::{Crew, Tree};
use crate::divide::OneLimb;
use crate::limbs::arith::{add_limb, bit_len, expect_none, scale, significant, top_bit};
use crate::partial::{FixedPlan, Need, Ops};
use crate::{Kernels, Limb};

const GUARD_BITS: u64 = 40;

/// Which end of the padded digits is wanted.
#[derive(Clone, Copy, PartialEq)]
enum Wanted {
    First,
    Last,
}

impl<L: Limb> Tree<L> {
    /// The limbs of a fraction at `level`. They are the top ones of its slots.
    fn fraction_len(&self, level: u32) -> usize {
        (self.base.bits_in(self.digits(level)) + GUARD_BITS).div_ceil(L::BITS.into()) as usize
    }

    fn slots_len(&self) -> usize {
        self.fraction_len(0) << self.levels
    }

    /// Where the power of `level` lies among all.
    fn power_place(&self, level: u32) -> Range<usize> {
        let start = (0..level).map(|level| self.power_len(level)).sum();
        start..start + self.power_len(level)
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

    /// The scratch for `count` powers and for all cuts, beside the slots and the powers.
    fn descent_need(&self, tree: &Tree<L>, count: u32) -> Need {
        let mut most = 0;
        for level in 0..tree.levels {
            let ((crew, plan), (len, second)) = (self.plan_cut(tree, level), tree.cut(level));
            let square = if level + 1 < count { tree.square_need(self, level)? } else { 0 };
            most =
                most.max(crew.need(&plan, crew.ops.middle_need(&plan, &second, len)?)).max(square);
        }
        Ok(most)
    }

    fn fill_powers(&self, tree: &Tree<L>, count: u32, powers: &mut [L], scratch: &mut [L]) {
        for level in 0..count {
            let place = tree.power_place(level);
            let (lower, power) = powers[..place.end].split_at_mut(place.start);
            match level.checked_sub(1) {
                Some(below) => power.copy_from_slice(tree.square(
                    self,
                    below,
                    &lower[tree.power_place(below)],
                    scratch,
                )),
                None => tree.first_power(power),
            }
        }
    }

    /// Cuts the root, which is at the top of `slots`, down to the leaves, and writes their digits.
    fn descend(
        &self,
        tree: &Tree<L>,
        (digits, wanted): (&mut [u8], Wanted),
        slots: &mut [L],
        powers: &[L],
        scratch: &mut [L],
    ) {
        let slot = tree.fraction_len(0);
        for level in (0..tree.levels).rev() {
            let ((crew, plan), (len, second)) = (self.plan_cut(tree, level), tree.cut(level));
            let power = &powers[tree.power_place(level)];
            let (spectrum, scratch) = scratch.split_at_mut(plan.spectrum_len::<L>());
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
        if wanted == Wanted::First {
            let leaves = slots.chunks_mut(slot).rev().zip(digits.chunks_mut(tree.leaf));
            crew.for_each(leaves, &mut [], |_, (fraction, digits), _| {
                leaf(tree.base, digits, 0, fraction)
            });
        } else {
            let leaves = slots.chunks_mut(slot).zip(digits.rchunks_mut(tree.leaf));
            crew.for_each(leaves, &mut [], |_, (fraction, digits), _| {
                leaf(tree.base, digits, tree.leaf - digits.len(), fraction)
            });
        }
    }

    pub(super) fn fraction_need(&self, base: Base<L>, digits: usize) -> Need {
        let tree = Tree::new(base, digits, self.limits.radix);
        Ok(self
            .descent_need(&tree, tree.levels)?
            .saturating_add(tree.slots_len() + tree.power_place(tree.levels).start))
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
        let (powers, scratch) = scratch.split_at_mut(tree.power_place(tree.levels).start);
        let kept = &fraction[fraction.len().saturating_sub(slots.len())..];
        let (padding, top) = slots.split_at_mut(tree.slots_len() - kept.len());
        padding.fill(L::ZERO);
        top.copy_from_slice(kept);
        self.fill_powers(&tree, tree.levels, powers, scratch);
        self.descend(&tree, (digits, Wanted::First), slots, powers, scratch);
    }

    /// `None` where dividing by a limb again and again is faster.
    #[inline]
    fn integer_tree(&self, base: Base<L>, len: usize) -> Option<Tree<L>> {
        (len > self.limits.radix / 3).then(|| {
            Tree::new(base, base.digits_in(len as u64 * u64::from(L::BITS)), self.limits.radix)
        })
    }

    #[inline]
    pub(super) fn integer_need(&self, base: Base<L>, len: usize) -> Need {
        self.integer_tree(base, len).map_or(Ok(len), |tree| self.root_need(&tree))
    }

    fn root_need(&self, tree: &Tree<L>) -> Need {
        let (divisor_len, root_len) = (tree.power_len(tree.levels), tree.fraction_len(tree.levels));
        let division = self
            .divide_need(root_len + divisor_len, divisor_len)?
            .saturating_add(root_len + 2 * divisor_len);
        let own = tree.slots_len() + 1 + tree.power_place(tree.levels).end;
        Ok(self.descent_need(tree, tree.levels + 1)?.max(division).saturating_add(own))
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
            None if base.radix == 10 => by_division(Base::decimal(), digits, a, scratch),
            None => by_division(base, digits, a, scratch),
        }
    }

    /// The root is (a + 1/2) / radix^digits.
    fn format_by_halves(&self, tree: &Tree<L>, digits: &mut [u8], a: &[L], scratch: &mut [L]) {
        let (slots, scratch) = scratch.split_at_mut(tree.slots_len() + 1);
        let (powers, scratch) = scratch.split_at_mut(tree.power_place(tree.levels).end);
        self.fill_powers(tree, tree.levels + 1, powers, scratch);
        let (lower, divisor) = powers.split_at_mut(tree.power_place(tree.levels).start);
        let (root_len, len) = (tree.fraction_len(tree.levels), divisor.len());
        // The division must have the planned lengths, so a zero on top moves both operands up.
        let spare = len - significant(divisor).len();
        divisor.rotate_right(spare);

        let (dividend, rest) = scratch.split_at_mut(root_len + len);
        let (remainder, rest) = rest.split_at_mut(len);
        let (point, a) = (root_len - tree.zeros(tree.levels) + spare, significant(a));
        dividend.fill(L::ZERO);
        dividend[point - 1] = !(L::max_value() >> 1);
        dividend[point..][..a.len()].copy_from_slice(a);
        self.divide(&mut slots[tree.slots_len() - root_len..], remainder, dividend, divisor, rest);
        self.descend(tree, (digits, Wanted::Last), &mut slots[..tree.slots_len()], lower, scratch);
    }
}

/// Each remainder by the largest power in a limb is a chunk of digits, from the last on.
#[inline(always)]
fn by_division<L: Limb>(base: Base<L>, mut digits: &mut [u8], a: &[L], scratch: &mut [L]) {
    let (divisor, mut rest) = (OneLimb::new(base.power), &mut scratch[..a.len()]);
    rest.copy_from_slice(a);
    while digits.len() > base.chunk {
        let chunk;
        (digits, chunk) = digits.split_at_mut(digits.len() - base.chunk);
        let len = significant(rest).len();
        rest = &mut rest[..len];
        base.write(chunk, divisor.divide_in_place(rest));
    }
    base.write(digits, rest.first().copied().unwrap_or(L::ZERO));
}

/// Writes the digits of `fraction` that follow the first `skip`.
fn leaf<L: Limb>(base: Base<L>, digits: &mut [u8], mut skip: usize, fraction: &mut [L]) {
    while skip > 0 {
        scale(fraction, base.power_of(skip.min(base.chunk)), L::ZERO);
        skip = skip.saturating_sub(base.chunk);
    }
    if base.radix == 10 {
        by_multiplication(Base::decimal(), digits, fraction)
    } else {
        by_multiplication(base, digits, fraction)
    }
}

/// Each limb that a product carries out of the fraction is a chunk of digits. Limbs that the digits
/// still to come do not need are dropped, which costs the tail under 2^-64 each time.
#[inline(always)]
fn by_multiplication<L: Limb>(base: Base<L>, digits: &mut [u8], fraction: &mut [L]) {
    let (first, chunks) = digits.split_at_mut(digits.len() % base.chunk);
    base.write(first, scale(fraction, base.power_of(first.len()), L::ZERO));
    for (left, chunk) in
        (1..=chunks.len() / base.chunk).rev().zip(chunks.chunks_exact_mut(base.chunk))
    {
        let dropped = fraction.len().saturating_sub(left + 8 / size_of::<L>());
        base.write(chunk, scale(&mut fraction[dropped..], base.power, L::ZERO));
    }
}
