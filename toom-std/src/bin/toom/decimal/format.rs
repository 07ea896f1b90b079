//! A number to digits, with no division below the top.
//!
//! The first k decimals of a fraction x are those of x truncated, and the rest are those of the
//! fractional part of x·10^k. That is one product for each cut.

use toom_std::{Kernels, Portable};

use super::{LIMB_DIGITS, MAX_LEAF, Powers, power_of_five};
use crate::bignum::{Engine, Float, Natural, newton, scale};
use crate::limits::zeroed;
use crate::progress;

/// The limbs that resolve `digits` decimals, with 64 bits to spare: 1701/512 > log2(10).
pub fn limbs_for(digits: usize) -> usize {
    (digits as u64 * 1701).div_ceil(512 * 64) as usize + 1
}

/// The digits of `number`, with no leading zeros.
pub fn format_integer(engine: &Engine, number: Natural) -> Vec<u8> {
    progress::stage("dividing", 1);
    // 0.30103 > log10(2).
    let least_digits = (number.bits() * 30_103 / 100_000) as usize + 1;
    let powers = Powers::new(engine, least_digits);
    let digits = powers.leaf << powers.fives.len();
    let five_to_digits =
        powers.fives.last().map_or_else(|| power_of_five(digits), |last| engine.mul(last, last));

    // (number + 1/2) / 10^digits has the same digits, even if it is off by a little either way.
    let numerator = Float::from(number.shl_add(1, &Natural::from(1)));
    let denominator = Float::from(five_to_digits.shl_add(digits + 1, &Natural::default()));
    drop((number, five_to_digits));
    let fraction = newton::divide(engine, &numerator, &denominator, limbs_for(digits) + 1);
    drop((numerator, denominator));

    let mut ascii = decimals(engine, &powers, fraction, digits);
    let zeros = ascii[..digits - 1].iter().take_while(|&&digit| digit == b'0').count();
    ascii.drain(..zeros);
    ascii
}

/// The first decimals of `x`, or of a number that is smaller by under 2^-58 of the last decimal
/// and has the same integer part.
pub fn format_fraction(engine: &Engine, x: Float, digits: usize) -> Vec<u8> {
    decimals(engine, &Powers::new(engine, digits), x, digits)
}

fn decimals(engine: &Engine, powers: &Powers, x: Float, digits: usize) -> Vec<u8> {
    progress::tree_stage("writing decimals", digits as u64, MAX_LEAF as u64);
    let fraction = x.window(-(limbs_for(digits) as isize), limbs_for(digits));
    drop(x);
    let mut ascii = zeroed(digits);
    halves(engine, powers, &fraction, &mut ascii);
    ascii
}

/// Fills `ascii` from `fraction`, which is `limbs_for(ascii.len())` limbs after the point.
///
/// Each level truncates by under 2^-64 of the last decimal, and there are fewer than 64 levels.
fn halves(engine: &Engine, powers: &Powers, fraction: &[u64], ascii: &mut [u8]) {
    let Some((k, five_to_k)) = powers.cut(ascii.len()) else { return leaf(fraction, ascii) };
    progress::advance(ascii.len() as u64);
    let (high, low) = ascii.split_at_mut(k);
    let (is_odd, rest) = scaled(engine, fraction, five_to_k, k, limbs_for(low.len()));
    let first = &fraction[fraction.len() - limbs_for(k)..];
    engine.threads.join(
        fraction.len(),
        || halves(engine, powers, first, high),
        || halves(engine, powers, &rest, low),
    );

    // Truncation leaves the first part one too small if zeros follow it; its parity tells.
    if (high[k - 1] % 2 == 1) != is_odd {
        let nines = high.iter().rev().take_while(|&&digit| digit == b'9').count();
        high[k - nines..].fill(b'0');
        high[k - nines - 1] += 1;
    }
}

/// Of `fraction * 10^k`: whether the integer part is odd, and `len` limbs after the point.
fn scaled(
    engine: &Engine,
    fraction: &[u64],
    five_to_k: &Natural,
    k: usize,
    len: usize,
) -> (bool, Vec<u64>) {
    // The factor 2^k moves the point, and limbs above it affect only higher bits.
    let (units_limb, units_bit) = (fraction.len() - k.div_ceil(64), k.wrapping_neg() as u32 % 64);
    let product = engine.mul_limbs(&fraction[..=units_limb], five_to_k.limbs());
    let mut rest = zeroed(len + 1);
    rest.copy_from_slice(&product[units_limb - len..=units_limb]);
    Portable.shr(&mut rest, units_bit);
    (rest.pop().is_some_and(|integer| integer % 2 == 1), rest)
}

/// Multiplies the fraction by 10^19 again and again; each limb that is carried out is 19 digits.
fn leaf(fraction: &[u64], ascii: &mut [u8]) {
    let mut limbs = [0; MAX_LEAF / LIMB_DIGITS + 2];
    let limbs = &mut limbs[..fraction.len()];
    limbs.copy_from_slice(fraction);
    for digits in ascii.chunks_mut(LIMB_DIGITS) {
        let mut value = scale(limbs, 10u64.pow(digits.len() as u32), 0);
        let (single, pairs) = digits.as_rchunks_mut::<2>();
        for pair in pairs.iter_mut().rev() {
            (*pair, value) = (PAIRS[(value % 100) as usize], value / 100);
        }
        single.fill(b'0' + value as u8);
    }
}

const PAIRS: [[u8; 2]; 100] = {
    let (mut pairs, mut i) = ([[0; 2]; 100], 0);
    while i < 100 {
        pairs[i as usize] = [b'0' + i / 10, b'0' + i % 10];
        i += 1;
    }
    pairs
};
