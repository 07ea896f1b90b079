//! All that the library knows of toom. Each function may decline, and the library's own code then runs:
//! for short operands, or when toom's scratch cannot be had.

use toom_std::{try_zeroed, Auto};

/// The limbs from which a call repays its allocations.
const MIN_LEN: usize = 8;

/// Returns whether it added the product.
pub fn add_product(acc: &mut [u64], a: &[u64], b: &[u64]) -> bool {
    if a.len().min(b.len()) < MIN_LEN {
        return false;
    }
    // Making this costs a few loads. The base case needs no scratch, so nothing is allocated for it.
    let arithmetic = Auto::new().arithmetic();
    try_zeroed(arithmetic.add_mul_scratch_len(a.len(), b.len()))
        .and_then(|mut scratch| arithmetic.try_add_mul(acc, a, b, &mut scratch))
        .is_ok()
}

pub fn div_rem(a: &[u64], divisor: &[u64]) -> Option<(Vec<u64>, Vec<u64>)> {
    (divisor.len() >= MIN_LEN).then(|| toom_std::try_div_rem(a, divisor).ok())?
}

pub fn to_decimal(a: &[u64]) -> Option<Vec<u8>> {
    (a.len() >= MIN_LEN).then(|| toom_std::try_to_radix(a, 10).ok())?
}

pub fn from_decimal(digits: &[u8]) -> Option<Vec<u64>> {
    (digits.len() >= 19 * MIN_LEN).then(|| toom_std::from_radix(digits, 10).ok())?
}
