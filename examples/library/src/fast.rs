//! All that the library knows of toom. Each function may decline, and the library's own code then runs:
//! for short operands, or when toom's scratch cannot be had.

/// The limbs from which a call saves more than its allocations cost.
const MIN_LEN: usize = 8;

/// Whether there is as much work as in a product of `MIN_LEN` by `MIN_LEN`. Testing the shorter operand alone would leave
/// out shapes such as 2 by 1,000, where toom is about twice as fast.
fn is_long_enough(a_len: usize, b_len: usize) -> bool {
    a_len.saturating_mul(b_len) >= MIN_LEN * MIN_LEN
}

/// Returns whether it added the product.
pub fn add_product(acc: &mut [u64], a: &[u64], b: &[u64]) -> bool {
    is_long_enough(a.len(), b.len()) && toom_std::try_add_mul(acc, a, b).is_ok()
}

pub fn div_rem(a: &[u64], divisor: &[u64]) -> Option<(Vec<u64>, Vec<u64>)> {
    is_long_enough(a.len(), divisor.len()).then(|| toom_std::try_div_rem(a, divisor).ok())?
}

/// toom's gcd is the faster from a single limb.
pub fn gcd(a: &[u64], b: &[u64]) -> Option<Vec<u64>> {
    toom_std::try_gcd(a, b).ok()
}

/// The inner `None` says that there is no inverse.
pub fn inverse(a: &[u64], modulus: &[u64]) -> Option<Option<Vec<u64>>> {
    toom_std::try_inv_mod(a, modulus).ok()
}

pub fn to_decimal(a: &[u64]) -> Option<Vec<u8>> {
    (a.len() >= MIN_LEN).then(|| toom_std::try_to_radix(a, 10).ok())?
}

pub fn from_decimal(digits: &[u8]) -> Option<Vec<u64>> {
    (digits.len() >= 19 * MIN_LEN).then(|| toom_std::from_radix(digits, 10).ok())?
}
