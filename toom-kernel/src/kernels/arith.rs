//! Arithmetic on numbers of unequal lengths, on top of the kernels.

use crate::limbs::arith::{add_limb, copy_short, is_less, sub_limb};
use crate::{Kernels, Limb};

/// `acc += a`, where `a` is no longer than `acc`, returning the carry.
#[inline]
pub(crate) fn add_shorter<L: Limb>(kernels: &impl Kernels<L>, acc: &mut [L], a: &[L]) -> bool {
    let (low, high) = acc.split_at_mut(a.len());
    let carry = kernels.add_assign(low, a);
    add_limb(high, L::from_low_bits(carry.into()))
}

/// `acc -= a`, where `a` is no longer than `acc`, returning the borrow.
#[inline]
pub(crate) fn sub_shorter<L: Limb>(kernels: &impl Kernels<L>, acc: &mut [L], a: &[L]) -> bool {
    let (low, high) = acc.split_at_mut(a.len());
    let borrow = kernels.sub_assign(low, a);
    sub_limb(high, L::from_low_bits(borrow.into()))
}

/// `out = a + b`, where `b` is no longer, returning the carry.
#[inline(always)]
pub(crate) fn sum<L: Limb>(kernels: &impl Kernels<L>, out: &mut [L], a: &[L], b: &[L]) -> bool {
    let ((low, high), (a_low, a_high)) = (out.split_at_mut(b.len()), a.split_at(b.len()));
    let carry = kernels.add(low, a_low, b);
    copy_short(high, a_high);
    add_limb(high, L::from_low_bits(carry.into()))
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
