//! Hexadecimal digits to limbs and back.

use crate::bignum::Natural;
use crate::limits::zeroed;

const DIGITS_PER_LIMB: usize = 16;

/// The value of ASCII hex digits, in either case.
pub fn parse(ascii: &[u8]) -> Natural {
    let mut limbs = zeroed(ascii.len().div_ceil(DIGITS_PER_LIMB));
    for (limb, digits) in limbs.iter_mut().zip(ascii.rchunks(DIGITS_PER_LIMB)) {
        // Letters have bit 6 set, and 1 to 6 in their low bits.
        *limb = digits
            .iter()
            .fold(0, |high, &digit| high << 4 | u64::from((digit & 15) + 9 * (digit >> 6)));
    }
    Natural::from(limbs)
}

/// Lower-case digits, with no leading zeros.
pub fn format(number: &Natural) -> Vec<u8> {
    let mut ascii = zeroed(number.bits().div_ceil(4).max(1) as usize);
    let limbs = number.limbs().iter().chain([&0]);
    for (digits, limb) in ascii.rchunks_mut(DIGITS_PER_LIMB).zip(limbs) {
        for (place, digit) in digits.iter_mut().rev().enumerate() {
            *digit = b"0123456789abcdef"[(limb >> (4 * place)) as usize & 15];
        }
    }
    ascii
}
