//! Square roots of up to 256 bits, in registers.

use crate::Limb;
use crate::limbs::words::{append_word, limbs_of, read_word, write_word};

/// The longest operand here.
#[inline(always)]
pub(super) const fn max_len<L>() -> usize {
    limbs_of::<L>(4)
}

/// The root of `a`, and the remainder with its 129th bit.
#[inline]
pub(super) fn square_root<L: Limb>(a: &[L]) -> (u128, (u128, bool)) {
    let (low, high) = (read_word(a), a.get(limbs_of::<L>(2)..).map_or(0, read_word));
    if high == 0 {
        let root = low.isqrt();
        return (root, (low - root * root, false));
    }
    let shift = high.leading_zeros() / 2;
    let top = high << (2 * shift) | low >> 1 >> (127 - 2 * shift);
    let estimate = estimate(top, ((low << (2 * shift)) >> 64) as u64) >> shift;

    // The difference from the square is within 2^130 of zero, so three words hold it.
    let [first, second] = [estimate as u64, (estimate >> 64) as u64].map(u128::from);
    let cross = first * second;
    let (square, carry) = (first * first).overflowing_add(cross << 65);
    let above = (second * second + (cross >> 63)) as u64;
    let (rest, borrow) = low.overflowing_sub(square);
    let rest_above =
        (high as u64).wrapping_sub(above).wrapping_sub(u64::from(carry) + u64::from(borrow));

    let is_too_large = (rest_above as i64) < 0;
    let root = estimate - u128::from(is_too_large);
    let mask = u128::from(is_too_large).wrapping_neg();
    let (rest, carry) = rest.overflowing_add((root << 1 | 1) & mask);
    let rest_above = rest_above.wrapping_add(((root & mask) >> 127) as u64 + u64::from(carry));
    (root, (rest, rest_above != 0))
}

/// The root of a number of 255 or 256 bits, or one more, from its `top` half and its `next` word. This is one of the
/// [steps](super::square) of a longer root.
#[inline(always)]
fn estimate(top: u128, next: u64) -> u128 {
    let high = top.isqrt();
    let half = (top - high * high) << 63 | u128::from(next >> 1);
    high << 64 | (half / high).min(u64::MAX.into())
}

/// Fills `out` with a remainder.
#[inline(always)]
pub(super) fn write_remainder<L: Limb>(mut out: &mut [L], (low, top_bit): (u128, bool)) {
    append_word(&mut out, low as u64);
    write_word(out, low >> 64 | u128::from(top_bit) << 64);
}
