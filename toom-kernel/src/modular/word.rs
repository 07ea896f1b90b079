//! Powers modulo an odd number of up to 128 bits, in registers.

use core::hint::select_unpredictable;

use super::windows::Exponent;
use crate::Limb;
use crate::limbs::limb::inverse;

/// Fills `out` from `word`.
#[inline(always)]
pub(super) fn write_word<L: Limb>(out: &mut [L], mut word: u128) {
    for limb in out {
        (*limb, word) = (L::from_low_bits(word as u64), word >> L::BITS);
    }
}

/// For a modulus of 64 bits. It goes from the lowest bit up, since the products of the result then run beside the squares, which wait for each
/// other. It takes one at every bit, as that costs less than a branch.
#[inline]
pub(super) fn power<L: Limb>(base: u64, exponent: Exponent<'_, L>, modulus: u64) -> u128 {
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
    result.into()
}

/// The low and the high half of `a * b`.
#[inline(always)]
fn wide_product(a: u128, b: u128) -> [u128; 2] {
    let ([a0, a1], [b0, b1]) = ([a as u64, (a >> 64) as u64], [b as u64, (b >> 64) as u64]);
    let (first, carry) = a0.wide_mul_add(b0, 0, 0);
    let (second, third) = a1.wide_mul_add(b0, carry, 0);
    let (second, carry) = a0.wide_mul_add(b1, second, 0);
    let (third, fourth) = a1.wide_mul_add(b1, third, carry);
    [[first, second], [third, fourth]].map(|[low, high]| u128::from(high) << 64 | u128::from(low))
}

/// For a modulus of 128 bits, from the remainder of base·2^128. The exponent is not zero.
pub(super) fn double_power<L: Limb>(
    residue: u128,
    exponent: Exponent<'_, L>,
    modulus: u128,
) -> u128 {
    let half = u128::from(inverse(modulus as u64));
    let inverse = half.wrapping_mul(2u128.wrapping_sub(modulus.wrapping_mul(half)));
    // As in `power`.
    let reduce = |[low, high]: [u128; 2]| {
        let (rest, is_negative) =
            high.overflowing_sub(wide_product(low.wrapping_mul(inverse), modulus)[1]);
        rest.wrapping_add(modulus & u128::from(is_negative).wrapping_neg())
    };
    let mut x = [residue];
    exponent.raise(
        &mut x,
        &mut [0; 16],
        #[inline(always)]
        |x, y| x[0] = reduce(wide_product(x[0], y.map_or(x[0], |y| y[0]))),
    );
    reduce([x[0], 0])
}
