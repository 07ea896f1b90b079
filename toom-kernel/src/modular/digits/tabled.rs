//! Products that are reduced by a table in place of quotients.
//!
//! A round of k digits adds less than k·2^52·m, and later rounds divide that by 2^52 or more. So with at most K
//! digits in a round, a step gives less than x·y/R + (K + 1)·2^52·m. Residues then stay below B = 2(K + 1)·2^52·m, as R
//! is at least 2B. It is even 8B, so the factors may be below 2B.

use core::ops::RangeInclusive;

use super::serial;
use super::tabled_step::ROUND;
use super::vectors::{BITS, MASK, MAX_DIGITS};
use crate::Limb;

/// R is at least m times 2 to this power.
const SPARE_BITS: u64 = 59 + serial::DOUBLING_BITS;

/// Below, quotients cost less than the carries between rounds. Above, Karatsuba and the FFT take fewer multiplications.
pub(super) const MODULUS_BITS: RangeInclusive<u64> = serial::max_bits(6) + 1..=14_000;

const _: () = {
    assert!(16 * (ROUND as u64 + 1) <= 1 << (SPARE_BITS - BITS as u64));
    assert!(*MODULUS_BITS.end() + SPARE_BITS <= MAX_DIGITS as u64 * BITS as u64);
};

/// The digits for a modulus of `bits`.
#[inline]
pub(super) fn digits(bits: u64) -> usize {
    let digits = (bits + SPARE_BITS).div_ceil(BITS.into());
    // R is at least 8B. No operand is known that comes near that bound, so only this check would notice a shorter R.
    assert!(8 * 2 * (ROUND as u128 + 1) <= 1 << (u64::from(BITS) * (digits - 1) - bits));
    digits as usize
}

/// Fills `rows` from the last, each with the one after it over 2^52, modulo m. A row of at most m gives another.
pub(super) fn fill_rows(rows: &mut [u64], modulus: &[u64], inverse: u64, one: &[u64]) {
    let mut after = one;
    for row in rows.rchunks_mut(modulus.len()) {
        let quotient = after[0].wrapping_mul(inverse) & MASK;
        // The high word of a product by this is what is above a digit.
        let (factor, mut carry) = (quotient << (64 - BITS), 0);
        let mut sums = modulus.iter().zip(after).map(|(&digit, &addend)| {
            let (low, high) = digit.wide_mul_add(factor, 0, 0);
            let sum = (low >> (64 - BITS)) + addend + carry;
            carry = high + (sum >> BITS);
            sum & MASK
        });
        sums.next();
        row.iter_mut().zip(sums).for_each(|(digit, sum)| *digit = sum);
        row[modulus.len() - 1] = carry;
        after = row;
    }
}
