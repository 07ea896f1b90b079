//! Powers modulo an odd number of up to 64 bits, in registers.

use core::hint::select_unpredictable;

use super::windows::Exponent;
use crate::Limb;
use crate::limbs::limb::inverse;

/// Fills `out` from `word`.
#[inline(always)]
pub(super) fn write_word<L: Limb>(out: &mut [L], mut word: u64) {
    for limb in out {
        (*limb, word) = (L::from_low_bits(word), word.checked_shr(L::BITS).unwrap_or(0));
    }
}

/// From the lowest bit up, since the products of the result then run beside the squares, which wait for each
/// other. It takes one at every bit, as that costs less than a branch.
#[inline]
pub(super) fn power<L: Limb>(base: u64, exponent: Exponent<'_, L>, modulus: u64) -> u64 {
    let inverse = inverse(modulus);
    // a·b / 2^64. With b below the modulus both high halves are, so their difference is within one of it.
    let product = |a: u64, b: u64| {
        let (low, high) = a.wide_mul_add(b, 0, 0);
        let (rest, is_negative) =
            high.overflowing_sub(low.wrapping_mul(inverse).wide_mul_add(modulus, 0, 0).1);
        select_unpredictable(is_negative, rest.wrapping_add(modulus), rest)
    };
    let mut square = ((u128::from(base) << 64) % u128::from(modulus)) as u64;
    let mut result = u64::from(modulus > 1);
    for start in (0..exponent.bits).step_by(64) {
        let mut bits = exponent.field(start, 64);
        for _ in 0..(exponent.bits - start).min(64) {
            let factor = square;
            square = product(square, square);
            result = select_unpredictable(bits & 1 == 1, product(result, factor), result);
            bits >>= 1;
        }
    }
    result
}
