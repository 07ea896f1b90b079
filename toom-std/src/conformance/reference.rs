//! The plainest arithmetic there is. It calls nothing that it is used to check.

use crate::Limb;

/// `a * b` by the schoolbook method, in 128-bit arithmetic.
///
/// ```
/// assert_eq!(toom_std::conformance::reference_product(&[0xffu8], &[0xff]), [0x01, 0xfe]);
/// ```
#[must_use]
pub fn reference_product<L: Limb>(a: &[L], b: &[L]) -> Vec<L> {
    let widen = |limbs: &[L]| limbs.iter().map(|&limb| u128::from(limb.into())).collect::<Vec<_>>();
    let (a, b, mask) = (widen(a), widen(b), (1 << L::BITS) - 1);
    let mut product = vec![0; a.len() + b.len()];
    for i in (0..a.len()).filter(|&i| a[i] != 0) {
        let mut carry = 0;
        for j in 0..b.len() {
            let sum = product[i + j] + a[i] * b[j] + carry;
            (product[i + j], carry) = (sum & mask, sum >> L::BITS);
        }
        product[i + b.len()] = carry;
    }
    product.into_iter().map(|limb| L::from_low_bits(limb as u64)).collect()
}

/// `a + sign * b * factor` in one limb more, with that limb as the carry or the borrow.
pub(super) fn combination<L: Limb>(a: &[L], sign: i128, b: &[L], factor: L) -> Vec<L> {
    let (term, mut carry) = (reference_product(b, &[factor]), 0);
    let mut result = Vec::new();
    for (i, &term) in term.iter().enumerate() {
        let sum = a.get(i).map_or(0, |&limb| i128::from(limb.into()))
            + sign * i128::from(term.into())
            + carry;
        carry = sum >> L::BITS;
        result.push(L::from_low_bits(if i < a.len() { sum } else { sign * sum } as u64));
    }
    result
}

/// `a >> bits`, as the upper limbs of a product.
pub(super) fn shifted_right<L: Limb>(a: &[L], bits: u32) -> Vec<L> {
    match bits {
        0 => a.to_vec(),
        _ => reference_product(a, &[L::ONE << (L::BITS - bits) as usize]).split_off(1),
    }
}

/// The least remainder of `a` modulo β^`len` - `wrap`, for a `wrap` of ±1, in one limb more.
pub(super) fn wrapped<L: Limb>(a: &[L], len: usize, wrap: i128) -> Vec<L> {
    let mut sums = vec![0; len];
    for (i, &limb) in a.iter().enumerate() {
        sums[i % len] += wrap.pow((i / len) as u32) * i128::from(limb.into());
    }
    let top = (1 << L::BITS) - 1;
    let carry_through = |sums: &mut [i128], carry: i128| {
        sums.iter_mut().fold(carry, |carry, sum| {
            let total = *sum + carry;
            *sum = total & top;
            total >> L::BITS
        })
    };
    let mut carry = carry_through(&mut sums, 0);
    // β^len itself is the one remainder that does not fit.
    while carry != 0 && !(wrap < 0 && carry == 1 && sums.iter().all(|&sum| sum == 0)) {
        carry = carry_through(&mut sums, wrap * carry);
    }
    if wrap > 0 && sums.iter().all(|&sum| sum == top) {
        sums.fill(0);
    }
    sums.into_iter().chain([carry]).map(|limb| L::from_low_bits(limb as u64)).collect()
}

/// What `Kernels::reduce_basecase` gives, and the inverse that it takes.
pub(super) fn reduced<L: Limb>(product: &[L], modulus: &[L]) -> (Vec<L>, u64) {
    let low = modulus.iter().take(8 / size_of::<L>()).rev();
    let low = low.fold(0u128, |high, &limb| high << L::BITS | u128::from(limb.into())) as u64;
    // Every odd number to the power 2^63 is 1.
    let inverse =
        (0..63).fold(1u64, |power, _| power.wrapping_mul(power).wrapping_mul(low)).wrapping_neg();
    let mut sum: Vec<u128> = product.iter().map(|&limb| limb.into().into()).chain([0]).collect();
    let (len, mask) = (modulus.len(), (1 << L::BITS) - 1);
    for i in 0..len {
        let (factor, mut carry) = ((sum[i] * u128::from(inverse)) & mask, 0);
        for (j, sum) in sum[i..].iter_mut().enumerate() {
            carry += *sum + factor * modulus.get(j).map_or(0, |&limb| u128::from(limb.into()));
            (*sum, carry) = (carry & mask, carry >> L::BITS);
        }
    }
    let high: Vec<L> = sum[len..].iter().map(|&limb| L::from_low_bits(limb as u64)).collect();
    let mut out = combination(&high[..len], -1, modulus, high[len]);
    out.pop();
    (out, inverse)
}

/// What `Kernels::divide_basecase` takes for `divisor`, if that has 128 bits.
pub(super) fn reciprocal<L: Limb>(divisor: &[L]) -> Option<u64> {
    let top = divisor.get(divisor.len().checked_sub(16 / size_of::<L>())?..)?;
    let top = top.iter().rev().fold(0u128, |high, &limb| high << L::BITS | u128::from(limb.into()));
    // The first bit of the quotient is 1. Then the dividend's 64 ones come down one by one.
    let (mut rest, mut quotient) = (u128::MAX - top, 0);
    for _ in 0..64 {
        let fits = rest >> 127 == 1 || (rest << 1 | 1) >= top;
        rest = (rest << 1 | 1).wrapping_sub(if fits { top } else { 0 });
        quotient = quotient << 1 | u64::from(fits);
    }
    Some(quotient)
}
