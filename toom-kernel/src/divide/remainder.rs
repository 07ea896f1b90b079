//! The remainder by a few words, where the quotient is not wanted.
//!
//! Each step of a division waits for the one before. A product does not, and is three to four times as fast. So a long
//! number is first shortened from the top: with p the remainder of β^w, x·β^w + y is congruent to x·p + y.

use super::method::divide_if_short;
use super::one_limb::word_remainder;
use super::short::max_len;
use crate::kernels::arith::add_shorter;
use crate::limbs::arith::{expect_none, significant};
use crate::limbs::words::{limbs_of, word_at, words_in, write_word};
use crate::{Kernels, Limb};

/// The most words of x, and of a number that is just divided. That takes about as long as finding p and dividing the rest.
const MAX_BLOCK: usize = 40;

/// The words of a buffer: x·p, and one more for β^w.
const ROOM: usize = MAX_BLOCK + 8 + 1;

/// Writes `a` modulo `divisor` to `out`, padded with zeros. The divisor has no leading zero, and at most [`max_len`] limbs.
#[inline]
pub(crate) fn short_remainder<L: Limb>(
    kernels: &impl Kernels<L>,
    out: &mut [L],
    a: &[L],
    divisor: &[L],
) {
    debug_assert!(divisor.len() <= max_len::<L>());
    if words_in::<L>(divisor.len()) == 1 {
        write_word(out, word_remainder(a, word_at(divisor, 0)).into())
    } else if a.len() <= limbs_of::<L>(MAX_BLOCK) {
        divide(out, a, divisor)
    } else {
        by_products(kernels, out, a, divisor)
    }
}

#[inline(never)]
fn divide<L: Limb>(out: &mut [L], a: &[L], divisor: &[L]) {
    let quotient = &mut [0u64; ROOM];
    let quotient =
        &mut bytemuck::cast_slice_mut(quotient)[..(a.len() + 1).saturating_sub(divisor.len())];
    assert!(divide_if_short((quotient, out), significant(a), divisor));
}

#[inline(never)]
fn by_products<L: Limb>(kernels: &impl Kernels<L>, out: &mut [L], a: &[L], divisor: &[L]) {
    // Each block costs a call, and each word of one a step of two divisions. A square root balances those.
    let block = limbs_of::<L>((2 * a.len() / limbs_of::<L>(1)).isqrt().clamp(8, MAX_BLOCK));
    let len = divisor.len().next_multiple_of(limbs_of::<L>(1));
    let (width, mut room) = (block + len, [[0u64; ROOM]; 3]);
    let [mut sum, mut next, power] =
        room.each_mut().map(|words| bytemuck::cast_slice_mut::<_, L>(words));
    next[width] = L::ONE;
    let power = &mut power[..len];
    divide(power, &next[..=width], divisor);

    let (blocks, top) = a.split_at((a.len() - len) / block * block);
    sum[..top.len()].copy_from_slice(top);
    for low in blocks.rchunks_exact(block) {
        let (upper, x) = sum[..width].split_at(len);
        next[..block].copy_from_slice(low);
        next[block..width].copy_from_slice(upper);
        // A carry is β^w again. What is left after one is below x·p, so adding p cannot carry a second time.
        if kernels.accumulate_basecase(&mut next[..width], x, power, false) {
            expect_none(add_shorter(kernels, &mut next[..width], power));
        }
        (sum, next) = (next, sum);
    }
    divide(out, &sum[..width], divisor);
}
