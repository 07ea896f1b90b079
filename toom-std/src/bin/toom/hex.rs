//! Hexadecimal digits to limbs and back, eight digits at a time in the bytes of a word.

use crate::bignum::{Engine, Natural};
use crate::limits::zeroed;

const LIMB_DIGITS: usize = 16;

/// 1 in every byte.
const BYTES: u64 = u64::MAX / 0xff;

/// The masks of every other nibble, byte and pair of bytes, each with the width of its fields.
const FIELDS: [(u64, u32); 3] =
    [(0x0f * BYTES, 4), (0x00ff_00ff_00ff_00ff, 8), (0xffff_0000_ffff, 16)];

/// The value of ASCII hex digits, in either case.
pub fn parse(engine: &Engine, ascii: &[u8]) -> Natural {
    let (top, whole) = ascii.as_rchunks::<LIMB_DIGITS>();
    let mut limbs = zeroed(whole.len() + 1);
    let mut padded = [b'0'; LIMB_DIGITS];
    padded[LIMB_DIGITS - top.len()..].copy_from_slice(top);
    limbs[whole.len()] = limb(&padded);

    let convert = |limbs: &mut [u64], digits: &[[u8; LIMB_DIGITS]]| {
        limbs.iter_mut().zip(digits.iter().rev()).for_each(|(out, digits)| *out = limb(digits));
    };
    let (low, high) = limbs.split_at_mut(whole.len() / 2);
    let high_digits = &whole[..whole.len() - low.len()];
    engine.threads.join(whole.len() / 16, || convert(low, whole), || convert(high, high_digits));
    Natural::from(limbs)
}

/// Lower-case digits, with no leading zeros.
pub fn format(engine: &Engine, number: &Natural) -> Vec<u8> {
    let mut ascii = zeroed(number.bits().div_ceil(4).max(1) as usize);
    let (top, whole) = ascii.as_rchunks_mut::<LIMB_DIGITS>();
    let top_limb = number.limbs().get(whole.len()).copied().unwrap_or(0);
    top.copy_from_slice(&digits(top_limb)[LIMB_DIGITS - top.len()..]);

    let convert = |ascii: &mut [[u8; LIMB_DIGITS]], limbs: &[u64]| {
        ascii.iter_mut().rev().zip(limbs).for_each(|(out, &limb)| *out = digits(limb));
    };
    let (len, limbs) = (whole.len(), number.limbs());
    let (high, low) = whole.split_at_mut(len / 2);
    let high_limbs = &limbs[low.len()..];
    engine.threads.join(len / 16, || convert(low, limbs), || convert(high, high_limbs));
    ascii
}

fn limb(digits: &[u8; LIMB_DIGITS]) -> u64 {
    digits.as_chunks().0.iter().fold(0, |high, &eight| {
        // Letters have bit 6 set, and 1 to 6 in their low bits.
        let word = u64::from_be_bytes(eight);
        let nibbles = (word & (0x0f * BYTES)) + 9 * (word >> 6 & BYTES);
        let packed =
            FIELDS.iter().fold(nibbles, |x, &(mask, width)| (x & mask) | (x & mask) >> width);
        high << 32 | (packed & 0xffff_ffff)
    })
}

fn digits(limb: u64) -> [u8; LIMB_DIGITS] {
    let eight = |half: u64| {
        let nibbles = FIELDS.iter().rev().fold(half, |x, &(mask, width)| (x | x << width) & mask);
        // Adding 6 carries into bit 4 from 10 up, where the letters start 39 further on.
        nibbles + u64::from(b'0') * BYTES + 39 * ((nibbles + 6 * BYTES) >> 4 & BYTES)
    };
    (u128::from(eight(limb >> 32)) << 64 | u128::from(eight(limb & 0xffff_ffff))).to_be_bytes()
}
