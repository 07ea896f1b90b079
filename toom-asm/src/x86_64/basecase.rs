//! The inlined part of the base case, for operands that are whole words of either limb type.

use bytemuck::{cast, try_cast_slice, try_cast_slice_mut};
use toom_kernel::Limb;
use toom_kernel::backend::Operands;

use super::adx::{Adx, Word};
use super::thresholds::takes_ifma;
use crate::Native;

/// Multiplies in line, or by one call of assembly. `otherwise` does the rest.
#[inline(always)]
pub(super) fn product<L: Limb, W: Word>(
    native: Native,
    out: &mut [L],
    a: &[L],
    b: &[L],
    otherwise: fn(Native, &mut [L], &[L], &[L]),
) {
    let operands @ Operands { long, short, .. } = Operands::product(a, b);
    if let Some((out, long, short)) = as_words::<L, W>(out, long, short) {
        if long.len() <= 2 && multiply_if_tiny(out, long, short) {
            return;
        }
        if let Some(adx) = Adx::new(native)
            && (adx.multiply_if_plain(out, long, short)
                || !takes_ifma(native, operands) && adx.multiply_at_once(out, long, short))
        {
            return;
        }
    }
    otherwise(native, out, long, short);
}

/// The same for a square.
#[inline(always)]
pub(super) fn square<L: Limb, W: Word>(
    native: Native,
    out: &mut [L],
    a: &[L],
    otherwise: fn(Native, &mut [L], &[L]),
) {
    if let Some((out, words, _)) = as_words::<L, W>(out, a, a) {
        if multiply_if_tiny(out, words, words) {
            return;
        }
        if let Some(adx) = Adx::new(native).filter(|_| !takes_ifma(native, Operands::square(a))) {
            return adx.sqr(out, words);
        }
    }
    otherwise(native, out, a);
}

#[inline(always)]
fn as_words<'a, L: Limb, W: Word>(
    out: &'a mut [L],
    a: &'a [L],
    b: &'a [L],
) -> Option<(&'a mut [W], &'a [W], &'a [W])> {
    Some((try_cast_slice_mut(out).ok()?, try_cast_slice(a).ok()?, try_cast_slice(b).ok()?))
}

/// Multiplies one or two words by one or two, which takes less than a call. Returns whether it did.
#[inline(always)]
fn multiply_if_tiny<W: Word>(out: &mut [W], a: &[W], b: &[W]) -> bool {
    let mul_add = |a: W, b: W, x: u64, y: u64| cast::<W, u64>(a).wide_mul_add(cast(b), x, y);
    match (out, a, b) {
        ([w0, w1], &[a0], &[b0]) => {
            let (low, high) = mul_add(a0, b0, 0, 0);
            [*w0, *w1] = [cast(low), cast(high)];
        }
        ([w0, w1, w2], &[a0, a1], &[b0]) => {
            let (low, carry) = mul_add(a0, b0, 0, 0);
            let (middle, high) = mul_add(a1, b0, 0, carry);
            [*w0, *w1, *w2] = [cast(low), cast(middle), cast(high)];
        }
        ([w0, w1, w2, w3], &[a0, a1], &[b0, b1]) => {
            let (low, carry) = mul_add(a0, b0, 0, 0);
            let (middle, high) = mul_add(a1, b0, 0, carry);
            let (middle, carry) = mul_add(a0, b1, middle, 0);
            let (high, top) = mul_add(a1, b1, high, carry);
            [*w0, *w1, *w2, *w3] = [cast(low), cast(middle), cast(high), cast(top)];
        }
        _ => return false,
    }
    true
}
