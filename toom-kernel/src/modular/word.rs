//! Products and powers modulo a number of up to 128 bits, in registers.

use core::hint::select_unpredictable;

use super::factors::Factors;
use super::windows::{Exponent, is_two};
use crate::Limb;
use crate::divide::TwoLimbs;
use crate::limbs::arith::bit_field;
use crate::limbs::limb::inverse;
use crate::limbs::words::{read_word, word_at, write_word};

/// For any modulus but zero, and a base of a few words.
#[inline]
pub(super) fn any_power<L: Limb>(base: &[L], exponent: Exponent<'_, L>, modulus: u128) -> u128 {
    let (twos, odd) = (modulus.trailing_zeros(), modulus >> modulus.trailing_zeros());
    let words =
        (0..size_of_val(base).div_ceil(8) as u64).rev().map(|k| bit_field(base, 64 * k, 64));
    let first = if let Ok(word) = u64::try_from(odd) {
        let push = |high: u64, low: u64| ((u128::from(high) << 64 | u128::from(low)) % odd) as u64;
        power(words.reduce(push).unwrap_or(0), exponent, word)
    } else if is_two(base) && exponent.bits > 0 {
        double_power_of_two(exponent, odd)
    } else if exponent.bits > 0 {
        double_power(remainder(words.chain([0; 2]), odd), exponent, odd)
    } else {
        1
    };
    if twos == 0 {
        return first;
    }
    // Adds the multiple of the odd part that makes the low bits right.
    let second = low_power(read_word(base), exponent, twos);
    first + odd * (second.wrapping_sub(first).wrapping_mul(double_inverse(odd)) & ((1 << twos) - 1))
}

/// The power modulo 2^`twos`, for `twos` from 1 to 127. The bits above those hold anything.
#[inline(always)]
pub(super) fn low_power<L: Limb>(base: u128, exponent: Exponent<'_, L>, twos: u32) -> u128 {
    // For an odd base, only the low `twos` bits of the exponent matter. An even one gives zero unless the exponent is
    // below `twos`, and so has no more bits than that.
    if exponent.clears(base.trailing_zeros(), twos.into()) {
        return 0;
    }
    let (mut square, mut power) = (base, 1u128);
    let mut bits = u128::from(exponent.field(64, 64)) << 64 | u128::from(exponent.field(0, 64));
    for _ in 0..exponent.bits.min(twos.into()) {
        power = power.wrapping_mul(select_unpredictable(bits & 1 == 1, square, 1));
        (square, bits) = (square.wrapping_mul(square), bits >> 1);
    }
    power
}

/// The remainder of `words`, the highest first, by a divisor of over 64 bits. It first reduces by the shifted divisor,
/// which is a multiple; then shifts that remainder, and reduces once more.
#[inline(always)]
fn remainder(mut words: impl Iterator<Item = u64>, divisor: u128) -> u128 {
    let (shift, shifted) = (divisor.leading_zeros(), divisor << divisor.leading_zeros());
    let top = TwoLimbs::new(shifted as u64, (shifted >> 64) as u64);
    let [mut low, mut high] = [words.next().unwrap_or(0), 0];
    // `fold` would make a call for each word.
    for word in words {
        [low, high] = top.step([word, low, high]).1;
    }
    let (low, spill) = low.wide_mul_add(1 << shift, 0, 0);
    let (middle, high) = high.wide_mul_add(1 << shift, spill, 0);
    read_word(&top.step([low, middle, high]).1) >> shift
}

/// 1 / `odd` modulo 2^128.
#[inline(always)]
fn double_inverse(odd: u128) -> u128 {
    widen_inverse(odd, inverse(odd as u64))
}

/// The same, from that modulo 2^64.
#[inline(always)]
fn widen_inverse(odd: u128, inverse: u64) -> u128 {
    let half = u128::from(inverse);
    half.wrapping_mul(2u128.wrapping_sub(odd.wrapping_mul(half)))
}

/// Montgomery's product of residues of 64 or 128 bits, below the modulus. `negated_inverse` is that of its low word.
#[inline(always)]
pub(super) fn multiply<L: Limb>(
    out: &mut [L],
    factors: Factors<'_, L>,
    modulus: &[L],
    negated_inverse: u64,
) {
    let ([a, b], inverse, len) = (factors.or(out), negated_inverse.wrapping_neg(), out.len());
    let product = if size_of_val(out) == 8 {
        word_product(
            word_at(&a[..len], 0),
            word_at(&b[..len], 0),
            word_at(&modulus[..len], 0),
            inverse,
        )
        .into()
    } else {
        let [a, b, modulus] = [a, b, modulus].map(|it| read_word(&it[..16 / size_of::<L>()]));
        reduce(wide_product(a, b), modulus, widen_inverse(modulus, inverse))
    };
    write_word(out, product);
}

/// a·b / 2^64. With b below the modulus both high halves are, so their difference is within one of it.
#[inline(always)]
fn word_product(a: u64, b: u64, modulus: u64, inverse: u64) -> u64 {
    let (low, high) = a.wide_mul_add(b, 0, 0);
    let (rest, is_negative) =
        high.overflowing_sub(low.wrapping_mul(inverse).wide_mul_add(modulus, 0, 0).1);
    select_unpredictable(is_negative, rest.wrapping_add(modulus), rest)
}

/// For an odd modulus of 64 bits. It reads the exponent from the lowest bit, so that the products into the result overlap
/// the chain of squares. It multiplies at every bit, as that costs less than a branch.
#[inline]
fn power<L: Limb>(base: u64, exponent: Exponent<'_, L>, modulus: u64) -> u128 {
    let inverse = inverse(modulus);
    let product = |a, b| word_product(a, b, modulus, inverse);
    // For base 2, the low five bits of the exponent are a shift. The product for the top bit reduces the result.
    let (base, mut result, low_bits) = match base == 2 && exponent.bits > 5 {
        true => (1 << 32, 1 << exponent.field(0, 5), 5),
        false => (base, u64::from(modulus > 1), 0),
    };
    let mut square = ((u128::from(base) << 64) % u128::from(modulus)) as u64;
    for start in (low_bits..exponent.bits).step_by(64) {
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

/// A product over 2^128, as in [`word_product`].
#[inline(always)]
fn reduce([low, high]: [u128; 2], modulus: u128, inverse: u128) -> u128 {
    let (rest, is_negative) =
        high.overflowing_sub(wide_product(low.wrapping_mul(inverse), modulus)[1]);
    rest.wrapping_add(modulus & u128::from(is_negative).wrapping_neg())
}

/// For an odd modulus of 128 bits, from the remainder of base·2^128. The exponent is not zero.
fn double_power<L: Limb>(residue: u128, exponent: Exponent<'_, L>, modulus: u128) -> u128 {
    let (mut x, inverse) = ([residue], double_inverse(modulus));
    exponent.raise(
        &mut x,
        &mut [0; 16],
        #[inline(always)]
        |x, y| x[0] = reduce(wide_product(x[0], y.map_or(x[0], |y| y[0])), modulus, inverse),
    );
    reduce([x[0], 0], modulus, inverse)
}

/// The same for base 2.
fn double_power_of_two<L: Limb>(exponent: Exponent<'_, L>, modulus: u128) -> u128 {
    let ((head, left), inverse) = (exponent.head(127), double_inverse(modulus));
    let start = 1u128 << head;
    let mut x = remainder([(start >> 64) as u64, start as u64, 0, 0].into_iter(), modulus);
    for bit in (0..left).rev() {
        x = reduce(wide_product(x, x), modulus, inverse);
        let (less, is_small) = x.overflowing_sub(modulus - x);
        let doubled = select_unpredictable(is_small, x << 1, less);
        x = select_unpredictable(exponent.field(bit, 1) == 1, doubled, x);
    }
    reduce([x, 0], modulus, inverse)
}
