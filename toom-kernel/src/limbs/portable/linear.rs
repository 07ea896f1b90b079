//! Single passes over limbs.

use crate::Limb;
use crate::limbs::limb::{inverse, pushed_down, pushed_up, sub_with_borrow};

/// Within an unrolled block the compiler keeps the carry in the flags register.
const BLOCK: usize = 8;

/// `out = a ± b`, where `step` adds or subtracts one limb.
#[inline]
pub(crate) fn combine<L: Limb>(
    out: &mut [L],
    a: &[L],
    b: &[L],
    step: impl Fn(L, L, bool) -> (L, bool),
) -> bool {
    assert!(out.len() == a.len() && a.len() == b.len(), "the slices differ in length");
    let (out_blocks, out_tail) = out.as_chunks_mut::<BLOCK>();
    let ((a_blocks, a_tail), (b_blocks, b_tail)) = (a.as_chunks::<BLOCK>(), b.as_chunks::<BLOCK>());
    let mut carry = false;
    for ((out, a), b) in out_blocks.iter_mut().zip(a_blocks).zip(b_blocks) {
        for i in 0..BLOCK {
            (out[i], carry) = step(a[i], b[i], carry);
        }
    }
    for ((out, &a), &b) in out_tail.iter_mut().zip(a_tail).zip(b_tail) {
        (*out, carry) = step(a, b, carry);
    }
    carry
}

/// `acc ±= a`, where `step` adds or subtracts one limb.
#[inline]
pub(crate) fn accumulate<L: Limb>(
    acc: &mut [L],
    a: &[L],
    step: impl Fn(L, L, bool) -> (L, bool),
) -> bool {
    assert_same_len(acc, a);
    let ((acc_blocks, acc_tail), (a_blocks, a_tail)) =
        (acc.as_chunks_mut::<BLOCK>(), a.as_chunks::<BLOCK>());
    let mut carry = false;
    for (acc, a) in acc_blocks.iter_mut().zip(a_blocks) {
        for i in 0..BLOCK {
            (acc[i], carry) = step(acc[i], a[i], carry);
        }
    }
    for (acc, &a) in acc_tail.iter_mut().zip(a_tail) {
        (*acc, carry) = step(*acc, a, carry);
    }
    carry
}

/// `a * b + early + late`, in two steps. Written as one sum, the compiler would add the two limbs first and spend a
/// register on their carry. WebAssembly has no carry flag, so there one sum in wide words is best.
#[inline(always)]
pub(super) fn mul_add_late<L: Limb>(a: L, b: L, early: L, late: L) -> (L, L) {
    if cfg!(target_family = "wasm") {
        return a.wide_mul_add(b, early, late);
    }
    let (low, high) = a.wide_mul_add(b, early, L::ZERO);
    let (low, overflows) = low.overflowing_add(&late);
    (low, high.wrapping_add(&L::from_low_bits(overflows.into())))
}

#[inline]
pub(crate) fn add_mul<L: Limb>(acc: &mut [L], a: &[L], factor: L) -> L {
    assert_same_len(acc, a);
    let mut carry = L::ZERO;
    for (acc, &a) in acc.iter_mut().zip(a) {
        (*acc, carry) = mul_add_late(a, factor, *acc, carry);
    }
    carry
}

#[inline(always)]
pub(crate) fn sub_mul<L: Limb>(acc: &mut [L], a: &[L], factor: L) -> L {
    assert_same_len(acc, a);
    // acc - x = !(!acc + x), and the carry of that sum is the borrow of the difference.
    let mut borrow = L::ZERO;
    for (acc, &a) in acc.iter_mut().zip(a) {
        let sum;
        (sum, borrow) = mul_add_late(a, factor, !*acc, borrow);
        *acc = !sum;
    }
    borrow
}

#[inline]
pub(crate) fn shl<L: Limb>(acc: &mut [L], bits: u32) {
    assert_shift::<L>(bits);
    let mut below = L::ZERO;
    for limb in acc {
        (*limb, below) = (limb.unsigned_shl(bits) | pushed_up(below, bits), *limb);
    }
}

#[inline]
pub(crate) fn shr<L: Limb>(acc: &mut [L], bits: u32) {
    assert_shift::<L>(bits);
    for i in 1..acc.len() {
        acc[i - 1] = funnel_right(acc[i - 1], acc[i], bits);
    }
    if let Some(top) = acc.last_mut() {
        *top = top.unsigned_shr(bits);
    }
}

#[inline]
pub(crate) fn sub_shr<L: Limb>(acc: &mut [L], a: &[L], bits: u32) {
    assert_same_len(acc, a);
    assert_shift::<L>(bits);
    let Some(top) = acc.len().checked_sub(1) else { return };
    let (mut low, mut borrow) = sub_with_borrow(acc[0], a[0], false);
    for i in 1..acc.len() {
        let high;
        (high, borrow) = sub_with_borrow(acc[i], a[i], borrow);
        acc[i - 1] = funnel_right(low, high, bits);
        low = high;
    }
    acc[top] = low.unsigned_shr(bits);
}

/// Finds each limb of the quotient from the bottom, as the one whose multiple cancels that limb.
#[inline]
pub(crate) fn div_exact<L: Limb>(acc: &mut [L], divisor: L) {
    assert!(divisor & L::ONE == L::ONE, "the divisor is even");
    let inverse = inverse(divisor);
    let mut owed = L::ZERO;
    for limb in acc {
        let (rest, borrow) = limb.overflowing_sub(&owed);
        *limb = rest.wrapping_mul(&inverse);
        // The high limb is below the divisor, so adding the borrow cannot overflow.
        let (_, high) = limb.wide_mul_add(divisor, L::ZERO, L::ZERO);
        owed = high + L::from_low_bits(borrow.into());
    }
}

/// The low limb of `(high:low) >> bits`.
#[inline(always)]
fn funnel_right<L: Limb>(low: L, high: L, bits: u32) -> L {
    low.unsigned_shr(bits) | pushed_down(high, bits)
}

#[inline]
fn assert_same_len<L>(acc: &[L], a: &[L]) {
    assert!(acc.len() == a.len(), "the slices differ in length");
}

#[inline]
fn assert_shift<L: Limb>(bits: u32) {
    assert!(bits < L::BITS, "the shift is a whole limb or more");
}
