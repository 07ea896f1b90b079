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
    a.iter().zip(b).rev().find(|(a, b)| a != b).is_some_and(|(a, b)| a < b)
}

/// `out = |a - b|`, where `b` is no longer than `a` and `out`. Returns whether `a < b`.
#[inline(always)]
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
    let mut borrow = kernels.sub(out_low, larger, smaller);
    // Most often one limb is left, which is not worth a call to copy.
    for (out, &limb) in out_high.iter_mut().zip(a_high) {
        (*out, borrow) = limb.overflowing_sub(&L::from_low_bits(borrow.into()));
    }
    negative
}

/// Makes `acc` the least remainder of `acc + carry·β^len` modulo β^len + 1, where `acc` has at least
/// 64 bits. Returns whether that is β^len, which leaves `acc` zero.
pub(crate) fn fold_carry<L: Limb>(acc: &mut [L], carry: i64) -> bool {
    let mut overflow = false;
    for place in 0..(u64::BITS / L::BITS) as usize {
        let limb = L::from_low_bits(carry.unsigned_abs() >> (place as u32 * L::BITS));
        overflow |= if carry < 0 {
            add_limb(&mut acc[place..], limb)
        } else {
            sub_limb(&mut acc[place..], limb)
        };
    }
    // An overflow is a carry of one in the other direction. -1 + 1 wraps to zero.
    overflow
        && if carry < 0 {
            sub_limb(acc, L::ONE) && add_limb(acc, L::ONE)
        } else {
            add_limb(acc, L::ONE)
        }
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
