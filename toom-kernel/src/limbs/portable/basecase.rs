//! Quadratic products and squares.

use super::linear::{add_mul, mul_add_late};
use crate::Limb;
use crate::limbs::arith::complement;
use crate::limbs::limb::add_with_carry;

/// The width of a strip: the limbs of one operand that stay in registers during one pass over the other.
pub(super) const STRIP: usize = 4;

pub(crate) fn mul<L: Limb>(out: &mut [L], a: &[L], b: &[L]) {
    assert!(out.len() == a.len() + b.len(), "the output is not as long as both operands");
    let (long, short) = if a.len() < b.len() { (b, a) } else { (a, b) };
    // The first strip takes the odd limbs and overwrites `out`; the others add to it.
    let mut done = (short.len() + STRIP - 1) % STRIP + 1;
    match short[..done.min(short.len())] {
        [] => return out.fill(L::ZERO),
        [x] => strip::<L, 1, false>(out, long, [x]),
        [x, y] => strip::<L, 2, false>(out, long, [x, y]),
        [x, y, z] => strip::<L, 3, false>(out, long, [x, y, z]),
        [x, y, z, w, ..] => strip::<L, 4, false>(out, long, [x, y, z, w]),
    }
    for &factors in short[done..].as_chunks::<STRIP>().0 {
        strip::<L, STRIP, true>(&mut out[done..], long, factors);
        done += STRIP;
    }
}

/// `acc ±= long * short`, for an `acc` as long as both, returning the carry or the borrow.
pub(crate) fn add_product<L: Limb>(acc: &mut [L], long: &[L], short: &[L], subtract: bool) -> bool {
    assert!(
        acc.len() == long.len() + short.len(),
        "the accumulator is not as long as both operands"
    );
    if subtract {
        complement(acc);
    }
    let (odd, strips) = short.as_rchunks::<STRIP>();
    let mut carry = match *odd {
        [x] => add_strip(acc, long, [x], false),
        [x, y] => add_strip(acc, long, [x, y], false),
        [x, y, z] => add_strip(acc, long, [x, y, z], false),
        _ => false,
    };
    for (index, &factors) in strips.iter().enumerate() {
        carry = add_strip(&mut acc[odd.len() + index * STRIP..], long, factors, carry);
    }
    if subtract {
        complement(acc);
    }
    carry
}

/// `acc[..a.len() + N] += a * factors`, with a `carry` into its top `N` limbs. Returns that out of them.
#[inline(always)]
fn add_strip<L: Limb, const N: usize>(
    acc: &mut [L],
    a: &[L],
    factors: [L; N],
    mut carry: bool,
) -> bool {
    let (low, high) = acc.split_at_mut(a.len());
    let mut sums = [L::ZERO; N];
    for (acc, &limb) in low.iter_mut().zip(a) {
        *acc = slide(&mut sums, &factors, limb, *acc);
    }
    for (acc, limb) in high[..N].iter_mut().zip(sums) {
        (*acc, carry) = add_with_carry(*acc, limb, carry);
    }
    carry
}

/// `out[..a.len() + N] = a * factors`, plus `out[..a.len()]` if `ADD`.
#[inline(always)]
fn strip<L: Limb, const N: usize, const ADD: bool>(out: &mut [L], a: &[L], factors: [L; N]) {
    let (low, high) = out.split_at_mut(a.len());
    let mut sums = [L::ZERO; N];
    for (out, &limb) in low.iter_mut().zip(a) {
        *out = slide(&mut sums, &factors, limb, if ADD { *out } else { L::ZERO });
    }
    high[..N].copy_from_slice(&sums);
}

/// Adds `factors * limb + addend` to `sums`, and shifts that down by a limb. Returns the limb that is shifted
/// out.
#[inline(always)]
pub(super) fn slide<L: Limb, const N: usize>(
    sums: &mut [L; N],
    factors: &[L; N],
    limb: L,
    addend: L,
) -> L {
    let (lowest, mut carry) = mul_add_late(limb, factors[0], sums[0], addend);
    for j in 1..N {
        (sums[j - 1], carry) = limb.wide_mul_add(factors[j], sums[j], carry);
    }
    sums[N - 1] = carry;
    lowest
}

/// Sums each product of two different limbs once, doubles that, and adds the limbs' squares.
pub(crate) fn sqr<L: Limb>(out: &mut [L], a: &[L]) {
    if a.len() <= STRIP {
        return mul(out, a, a);
    }
    assert!(out.len() == 2 * a.len(), "the output is not twice as long as the operand");
    out.fill(L::ZERO);
    for (i, &limb) in a.iter().enumerate() {
        let above = &a[i + 1..];
        out[i + a.len()] = add_mul(&mut out[2 * i + 1..][..above.len()], above, limb);
    }
    let (mut shifted_out, mut carry) = (L::ZERO, false);
    for ([low, high], &limb) in out.as_chunks_mut::<2>().0.iter_mut().zip(a) {
        let doubled = [*low << 1 | shifted_out, *high << 1 | low.unsigned_shr(L::BITS - 1)];
        shifted_out = high.unsigned_shr(L::BITS - 1);
        let square = limb.wide_mul_add(limb, L::ZERO, L::ZERO);
        (*low, carry) = add_with_carry(doubled[0], square.0, carry);
        (*high, carry) = add_with_carry(doubled[1], square.1, carry);
    }
}
