//! Digits to a number: `high * 10^k + low`, recursively.

use super::{LIMB_DIGITS, MAX_LEAF, Powers};
use crate::bignum::{Engine, Natural};
use crate::progress;

/// The value of ASCII decimal digits.
pub fn parse(engine: &Engine, ascii: &[u8]) -> Natural {
    progress::tree_stage("reading decimals", ascii.len() as u64, MAX_LEAF as u64);
    halves(engine, &Powers::new(engine, ascii.len()), ascii)
}

fn halves(engine: &Engine, powers: &Powers, ascii: &[u8]) -> Natural {
    let Some((k, five_to_k)) = powers.cut(ascii.len()) else { return leaf(ascii) };
    let (high, low) = ascii.split_at(ascii.len() - k);
    let (high, low) = engine.threads.join(
        ascii.len() / LIMB_DIGITS,
        || halves(engine, powers, high),
        || halves(engine, powers, low),
    );
    progress::advance(ascii.len() as u64);
    engine.mul(&high, five_to_k).shl_add(k, &low)
}

fn leaf(ascii: &[u8]) -> Natural {
    let limb =
        |digits: &[u8]| digits.iter().fold(0, |high, digit| 10 * high + u64::from(digit - b'0'));
    let (top, whole) = ascii.as_rchunks::<LIMB_DIGITS>();
    let mut limbs = Vec::with_capacity(whole.len() + 2);
    limbs.push(limb(top));
    let mut value = Natural::from(limbs);
    whole.iter().for_each(|digits| value.mul_add(10u64.pow(LIMB_DIGITS as u32), limb(digits)));
    value
}
