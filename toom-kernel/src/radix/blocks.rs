//! Short integers to digits of any radix, by long division by one power of ten words again and again.

use bytemuck::cast_slice_mut;

use super::base::Base;
use super::leaf::leaf;
use crate::arithmetic::Ops;
use crate::limbs::arith::significant;
use crate::limbs::words::limbs_of;
use crate::{Kernels, Limb};

/// The 64-bit words of a block. Its power is then too long for division in registers, which is slower.
const BLOCK: usize = 10;

/// The words up to which a leaf is faster.
const LEAF_WORDS: usize = 18;

/// The words that fit the stack.
const MAX_WORDS: usize = 64;

impl<L: Limb, K: Kernels<L>> Ops<'_, L, K> {
    #[inline(always)]
    pub(super) fn suits_blocks(&self, len: usize) -> bool {
        len > limbs_of::<L>(LEAF_WORDS)
            && len <= limbs_of::<L>(MAX_WORDS).min(2 * self.limits.radix)
            && self.divides_without_plan(limbs_of::<L>(BLOCK))
    }

    /// Fills `digits` from `limbs`, which fit them and which it destroys.
    #[inline(never)]
    pub(super) fn by_blocks(&self, base: Base<L>, mut digits: &mut [u8], limbs: &mut [L]) {
        let mut words = [0u64; 2 * MAX_WORDS + 3 * BLOCK + 1];
        let (power, rest) = cast_slice_mut::<_, L>(&mut words).split_at_mut(limbs_of::<L>(BLOCK));
        let (remainder, rest) = rest.split_at_mut(power.len());
        let (mut quotient, scratch) = rest.split_at_mut(limbs.len());
        let block_digits = BLOCK * base.in_words().chunk;
        base.shifted_power(power, block_digits, 0);
        let (power, mut len) = (significant(power), significant(limbs).len());
        let mut number = limbs;
        while len > limbs_of::<L>(BLOCK + BLOCK / 2) {
            let (found, block) =
                (&mut quotient[..len + 1 - power.len()], &mut remainder[..power.len()]);
            self.divide_without_plan((found, block), &number[..len], power, scratch);
            let last;
            (digits, last) = digits.split_at_mut(digits.len() - block_digits);
            leaf(base, last, block);
            len = significant(found).len();
            (number, quotient) = (quotient, number);
        }
        leaf(base, digits, &mut number[..len]);
    }
}
