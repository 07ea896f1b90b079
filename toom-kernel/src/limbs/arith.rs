//! Arithmetic on numbers of unequal lengths, on top of the kernels.

use crate::{Kernels, Limb};

/// `acc += limb`, returning the carry.
#[inline]
pub(crate) fn add_limb<L: Limb>(acc: &mut [L], mut limb: L) -> bool {
    for acc in acc {
        let carry;
        (*acc, carry) = acc.overflowing_add(&limb);
        if !carry {
            return false;
        }
        limb = L::ONE;
    }
    limb != L::ZERO
}

/// `acc -= limb`, returning the borrow.
#[inline]
pub(crate) fn sub_limb<L: Limb>(acc: &mut [L], mut limb: L) -> bool {
    for acc in acc {
        let borrow;
        (*acc, borrow) = acc.overflowing_sub(&limb);
        if !borrow {
            return false;
        }
        limb = L::ONE;
    }
    limb != L::ZERO
}

/// `acc += a`, where `a` is no longer than `acc`, returning the carry.
#[inline]
pub(crate) fn add_shorter<L: Limb>(kernels: &impl Kernels<L>, acc: &mut [L], a: &[L]) -> bool {
    let (low, high) = acc.split_at_mut(a.len());
    let carry = kernels.add_assign(low, a);
    add_limb(high, L::from_low_bits(carry.into()))
}

/// Whether `a < b`, for equal lengths.
#[inline]
pub(crate) fn is_less<L: Limb>(a: &[L], b: &[L]) -> bool {
    a.iter().rev().lt(b.iter().rev())
}

/// `out = |a - b|`, where `b` is no longer than `a` and `out`. Returns whether `a < b`.
#[inline]
pub(crate) fn abs_diff<L: Limb>(
    kernels: &impl Kernels<L>,
    out: &mut [L],
    a: &[L],
    b: &[L],
) -> bool {
    let (out_low, out_high) = out.split_at_mut(b.len());
    let (a_low, a_high) = a.split_at(b.len());
    let negative = a_high.iter().all(L::is_zero) && is_less(a_low, b);
    let (larger, smaller) = if negative { (b, a_low) } else { (a_low, b) };
    let borrow = kernels.sub(out_low, larger, smaller);
    if !a_high.is_empty() {
        out_high.copy_from_slice(a_high);
        sub_limb(out_high, L::from_low_bits(borrow.into()));
    }
    negative
}

/// `out = a`, padded with zeros.
pub(crate) fn copy_padded<L: Limb>(out: &mut [L], a: &[L]) {
    let (low, high) = out.split_at_mut(a.len());
    low.copy_from_slice(a);
    high.fill(L::ZERO);
}

/// Marks a carry or borrow that a bound rules out.
#[inline(always)]
#[track_caller]
pub(crate) fn expect_none<C: Default + PartialEq>(carry: C) {
    debug_assert!(carry == C::default(), "a value outgrew its bound");
}
