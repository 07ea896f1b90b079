//! Remainders modulo β^h - 1 and β^h + 1, and that modulo their product, β^2h - 1.

use crate::kernels::arith::{add_shorter, sub_shorter, sum};
use crate::limbs::arith::{add_limb, copy_padded, expect_none, sub_limb};
use crate::limbs::words::{is_half_word, load, per_word, store};
use crate::{Kernels, Limb};

/// `out = a` modulo β^`out.len()` - 1. A multiple of that gives the modulus, unless it is zero.
#[inline]
pub(crate) fn fold<L: Limb>(kernels: &impl Kernels<L>, out: &mut [L], a: &[L]) {
    let len = out.len();
    let has_few_columns = |words: usize| {
        words <= 4 && (len < 8 || a.len() > 2 * len) || words <= 8 && a.len() > 4 * len
    };
    if const { is_half_word::<L>() } && len.is_multiple_of(2) && has_few_columns(len / 2) {
        return fold_short::<L, u64>(out, a);
    } else if has_few_columns(len) {
        return fold_short::<L, L>(out, a);
    }
    let Some((first, rest)) = a.split_at_checked(len) else { return copy_padded(out, a) };
    let (second, rest) = rest.split_at(rest.len().min(len));
    let carry = sum(kernels, out, first, second);
    add_limb(out, L::from_low_bits(carry.into()));
    for part in rest.chunks(len) {
        let carry = add_shorter(kernels, out, part);
        add_limb(out, L::from_low_bits(carry.into()));
    }
}

/// The same with no call for each part: each column of words is summed in registers.
#[inline(always)]
fn fold_short<L: Limb, W: Limb>(out: &mut [L], a: &[L]) {
    let (step, len, mut sum) = (per_word::<W, L>(), out.len(), 0u128);
    let word = |limbs: &[L]| u128::from(load::<W, L>(limbs, 0).into());
    for (column, out) in out.chunks_exact_mut(step).enumerate() {
        let mut at = column * step;
        while at + step <= a.len() {
            (sum, at) = (sum + word(&a[at..at + step]), at + len);
        }
        if let Some(&odd) = a.get(at).filter(|_| step > 1) {
            sum += u128::from(odd.into());
        }
        store(out, 0, W::from_low_bits(sum as u64));
        sum >>= W::BITS;
    }
    let mut at = 0;
    while sum != 0 {
        sum += word(&out[at..]);
        store(&mut out[at..], 0, W::from_low_bits(sum as u64));
        (sum, at) = (sum >> W::BITS, if at + step == len { 0 } else { at + step });
    }
}

/// `a`, or if it is longer than `len`, its [`fold`] at the start of `scratch`; and the rest of that.
pub(crate) fn shortened<'s, L: Limb>(
    kernels: &impl Kernels<L>,
    a: &'s [L],
    len: usize,
    scratch: &'s mut [L],
) -> (&'s [L], &'s mut [L]) {
    if a.len() <= len {
        return (a, scratch);
    }
    let (folded, rest) = scratch.split_at_mut(len);
    fold(kernels, folded, a);
    (folded, rest)
}

/// `out = a`, of up to twice the length, modulo β^`out.len()` + 1. Returns whether that is -1.
pub(crate) fn fold_plus_one<L: Limb>(kernels: &impl Kernels<L>, out: &mut [L], a: &[L]) -> bool {
    let (low, high) = a.split_at(a.len().min(out.len()));
    let borrow = if high.len() == out.len() {
        kernels.sub(out, low, high)
    } else {
        copy_padded(out, low);
        sub_shorter(kernels, out, high)
    };
    add_limb(out, L::from_low_bits(borrow.into()))
}

/// `out = a * b` modulo β^`out.len()` + 1, for operands of up to twice that length. Returns whether that is
/// -1, which leaves `out` zero.
///
/// `multiply` does the same for factors of at most that length, which are made in `room`. That has twice as many
/// limbs, unless `b` is short enough as it is.
#[inline(always)]
pub(crate) fn modulo_plus_one<L: Limb>(
    kernels: &impl Kernels<L>,
    out: &mut [L],
    [a, b]: [&[L]; 2],
    room: &mut [L],
    multiply: impl FnOnce(&mut [L], &[L], &[L]) -> bool,
) -> bool {
    let (x, room) = room.split_at_mut(out.len());
    let x_is_minus_one = fold_plus_one(kernels, x, a);
    let (y_is_minus_one, y) = match room.get_mut(..out.len()) {
        _ if core::ptr::eq(a, b) => (x_is_minus_one, &*x),
        Some(y) => (fold_plus_one(kernels, y, b), &*y),
        None => (false, b),
    };
    if x_is_minus_one || y_is_minus_one {
        out.fill(L::ZERO);
        out[0] = L::from_low_bits((x_is_minus_one && y_is_minus_one).into());
        let borrow = sub_shorter(kernels, out, if x_is_minus_one { y } else { x });
        return add_limb(out, L::from_low_bits(borrow.into()));
    }
    multiply(out, x, y)
}

/// Joins the remainders p modulo β^h + 1 and m modulo β^h - 1, in place. They become the low and the high half of
/// p + y·(β^h + 1), where y is (m - p)/2 modulo β^h - 1.
pub(crate) fn join_halves<L: Limb>(
    kernels: &impl Kernels<L>,
    [p, y]: [&mut [L]; 2],
    p_is_minus_one: bool,
) {
    let mut borrow = kernels.sub_assign(y, p) || p_is_minus_one;
    while borrow {
        borrow = sub_limb(y, L::ONE);
    }
    let lowest_bit = y[0].unsigned_shl(L::BITS - 1);
    kernels.shr(y, 1);
    y[y.len() - 1] = y[y.len() - 1] | lowest_bit;
    let carry = kernels.add_assign(p, y) || p_is_minus_one;
    // y is all ones only if m is and p is zero, and then nothing is carried.
    expect_none(add_limb(y, L::from_low_bits(carry.into())));
}

#[cfg(test)]
mod tests {
    use crate::Portable;

    /// 256 is -1, and 257 is zero.
    #[test]
    fn a_short_factor_needs_no_room() {
        let product = |out: &mut [u8], x: &[u8], y: &[u8]| {
            super::fold_plus_one(&Portable, out, &(u16::from(x[0]) * u16::from(y[0])).to_le_bytes())
        };
        for (a, b) in (0..600u16).flat_map(|a| (0..600u16).map(move |b| (a, b))) {
            let ([x, y], len) = ([a, b].map(u16::to_le_bytes), if b < 256 { 1 } else { 2 });
            let (mut out, room) = ([7], &mut [7; 2][..len]);
            let is_minus_one =
                super::modulo_plus_one(&Portable, &mut out, [&x, &y[..len]], room, product);
            let found = u32::from(out[0]) + 256 * u32::from(is_minus_one);
            assert_eq!(found, u32::from(a) * u32::from(b) % 257, "{a} × {b}");
        }
    }

    /// Zero modulo β - 1 comes in both of its forms.
    #[test]
    fn every_pair_of_remainders_is_joined() {
        for (plus, minus) in (0..=256u16).flat_map(|plus| (0..=255).map(move |minus| (plus, minus)))
        {
            let (mut low, mut high) = ([plus as u8], [minus]);
            super::join_halves(&Portable, [&mut low, &mut high], plus == 256);
            let joined = u16::from_le_bytes([low[0], high[0]]);
            assert_eq!((joined % 257, joined % 255), (plus, u16::from(minus) % 255));
        }
    }
}
