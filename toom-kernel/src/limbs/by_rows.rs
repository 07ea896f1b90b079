//! The base cases of partial products, one row at a time, on any kernels.

use super::limb::{add_with_carry, sub_with_borrow};
use crate::{Kernels, Limb};

#[inline(always)]
fn longer_first<'a, L>(a: &'a [L], b: &'a [L]) -> (&'a [L], &'a [L]) {
    if a.len() < b.len() { (b, a) } else { (a, b) }
}

/// See `Kernels::accumulate_basecase`.
#[inline]
pub fn accumulate<L: Limb>(
    kernels: &(impl Kernels<L> + ?Sized),
    acc: &mut [L],
    a: &[L],
    b: &[L],
    subtract: bool,
) -> bool {
    let ((long, short), mut carry) = (longer_first(a, b), false);
    for (index, &factor) in short.iter().enumerate() {
        let (row, top) = acc[index..][..=long.len()].split_at_mut(long.len());
        (top[0], carry) = if subtract {
            sub_with_borrow(top[0], kernels.sub_mul(row, long, factor), carry)
        } else {
            add_with_carry(top[0], kernels.add_mul(row, long, factor), carry)
        };
    }
    carry
}

/// See `Kernels::low_basecase`.
#[inline]
pub fn low<L: Limb>(kernels: &(impl Kernels<L> + ?Sized), out: &mut [L], a: &[L], b: &[L]) {
    let (long, short) = longer_first(a, b);
    out.fill(L::ZERO);
    for (index, &factor) in short.iter().enumerate() {
        let len = long.len().min(out.len() - index);
        let carry = kernels.add_mul(&mut out[index..][..len], &long[..len], factor);
        if let Some(top) = out.get_mut(index + len) {
            *top = carry;
        }
    }
}

/// See `Kernels::high_basecase`. What each row leaves out is below one unit of the second limb.
#[inline]
pub fn high<L: Limb>(kernels: &(impl Kernels<L> + ?Sized), out: &mut [L], a: &[L], b: &[L]) {
    let (long, short) = longer_first(a, b);
    let dropped = long.len() + short.len() - out.len();
    out.fill(L::ZERO);
    for (index, &factor) in short.iter().enumerate() {
        let (row, at) = (&long[dropped.saturating_sub(index)..], index.saturating_sub(dropped));
        out[at + row.len()] = kernels.add_mul(&mut out[at..][..row.len()], row, factor);
    }
}
