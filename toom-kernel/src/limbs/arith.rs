//! Helpers on slices of limbs.

use super::limb::{pushed_down, pushed_up};
use crate::Limb;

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

/// `acc += limb`, where that is in two's complement, wrapping around.
#[inline(always)]
pub(crate) fn add_signed<L: Limb>(acc: &mut [L], limb: L) {
    if top_bit(&[limb]) {
        sub_limb(acc, L::ZERO.wrapping_sub(&limb));
    } else {
        add_limb(acc, limb);
    }
}

/// `acc ±= 1`, returning the carry.
#[inline(always)]
pub(crate) fn carry_on<L: Limb>(acc: &mut [L], subtract: bool) -> bool {
    if subtract { sub_limb(acc, L::ONE) } else { add_limb(acc, L::ONE) }
}

/// Whether `a < b`, for equal lengths.
#[inline]
pub(crate) fn is_less<L: Limb>(a: &[L], b: &[L]) -> bool {
    a.iter().zip(b).rev().find(|(a, b)| a != b).is_some_and(|(a, b)| a < b)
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
#[inline]
pub(crate) fn copy_padded<L: Limb>(out: &mut [L], a: &[L]) {
    let (low, high) = out.split_at_mut(a.len());
    low.copy_from_slice(a);
    clear(high);
}

/// `out = a`, where `a` was just written. A few limbs are copied one by one, since a wider load would wait for the
/// narrow stores before it.
#[inline(always)]
pub(crate) fn copy_short<L: Limb>(out: &mut [L], a: &[L]) {
    if size_of_val(a) > 32 {
        return out.copy_from_slice(a);
    }
    for index in 0..32 / size_of::<L>() {
        let (Some(out), Some(&limb)) = (out.get_mut(index), a.get(index)) else { break };
        *out = limb;
    }
}

/// Marks a carry or borrow that a bound rules out.
#[inline(always)]
#[track_caller]
pub(crate) fn expect_none<C: Default + PartialEq>(carry: C) {
    debug_assert!(carry == C::default(), "a value outgrew its bound");
}

/// `acc = acc * factor + carry`, returning the limb that is carried out.
#[inline(always)]
pub(crate) fn scale<L: Limb>(acc: &mut [L], factor: L, mut carry: L) -> L {
    for limb in acc {
        (*limb, carry) = limb.wide_mul_add(factor, carry, L::ZERO);
    }
    carry
}

/// `out = a << bits`, for equal lengths and less than a limb, returning what is shifted out.
#[inline]
pub(crate) fn shift_left<L: Limb>(out: &mut [L], a: &[L], bits: u32) -> L {
    let ([first, rest @ ..], &[bottom, ..], &[.., top]) = (out, a, a) else { return L::ZERO };
    *first = bottom.unsigned_shl(bits);
    for ((out, &limb), &below) in rest.iter_mut().zip(&a[1..]).zip(a) {
        *out = limb.unsigned_shl(bits) | pushed_up(below, bits);
    }
    pushed_up(top, bits)
}

/// `out = a >> bits`, for equal lengths and less than a limb.
#[inline]
pub(crate) fn shift_right<L: Limb>(out: &mut [L], a: &[L], bits: u32) {
    let ([rest @ .., last], &[.., top]) = (out, a) else { return };
    for ((out, &limb), &above) in rest.iter_mut().zip(a).zip(&a[1..]) {
        *out = limb.unsigned_shr(bits) | pushed_down(above, bits);
    }
    *last = top.unsigned_shr(bits);
}

/// `limbs` without its leading zeros.
#[inline(always)]
pub fn significant<L: Limb>(limbs: &[L]) -> &[L] {
    #[cold]
    fn scan<L: Limb>(mut limbs: &[L]) -> &[L] {
        // A block is tested without a branch, which the compiler vectorises.
        let is_zero = |block: &[L]| block.iter().fold(L::ZERO, |any, &limb| any | limb).is_zero();
        while let Some((rest, _)) = limbs.split_last_chunk::<32>().filter(|(_, top)| is_zero(*top))
        {
            limbs = rest;
        }
        while let Some((rest, _)) = limbs.split_last_chunk::<4>().filter(|(_, top)| is_zero(*top)) {
            limbs = rest;
        }
        match limbs {
            [.., top] if !top.is_zero() => limbs,
            [rest @ .., _] if rest.last().is_none_or(|top| !top.is_zero()) => rest,
            [rest @ .., _, _] if rest.last().is_none_or(|top| !top.is_zero()) => rest,
            _ => &limbs[..limbs.len().saturating_sub(3)],
        }
    }

    // For so few zeros, a loop in line is faster than the call.
    let (floor, mut limbs) = (limbs.len().wrapping_sub(8), limbs);
    while let [rest @ .., top] = limbs
        && top.is_zero()
    {
        if rest.len() == floor {
            return scan(rest);
        }
        limbs = rest;
    }
    limbs
}

/// `digits`, the most significant first, without their leading zeros.
#[inline(always)]
pub fn significant_digits(digits: &[u8]) -> &[u8] {
    if digits.first().is_none_or(|&first| first != 0) {
        return digits;
    }
    let digits =
        &digits[32 * digits.as_chunks().0.iter().take_while(|&&block| block == [0; 32]).count()..];
    &digits[digits.iter().take_while(|&&digit| digit == 0).count()..]
}

/// The bits of `limbs`, not counting leading zeros.
#[inline]
pub fn bit_len<L: Limb>(limbs: &[L]) -> u64 {
    let limbs = significant(limbs);
    limbs
        .last()
        .map_or(0, |top| limbs.len() as u64 * u64::from(L::BITS) - u64::from(top.leading_zeros()))
}

/// From 1 to 64 bits of `limbs`, from bit `at` on. Zeros follow the limbs.
#[inline(always)]
pub(crate) fn bit_field<L: Limb>(limbs: &[L], at: u64, count: u32) -> u64 {
    let (mut index, offset) =
        ((at / u64::from(L::BITS)) as usize, (at % u64::from(L::BITS)) as u32);
    let limb = |index: usize| limbs.get(index).map_or(0, |&limb| limb.into());
    let (mut field, mut known) = (limb(index) >> offset, L::BITS - offset);
    while known < count {
        index += 1;
        (field, known) = (field | limb(index) << known, known + L::BITS);
    }
    field & u64::MAX >> (64 - count)
}

/// `out = 1 << bit`.
#[inline]
pub(crate) fn set_bit<L: Limb>(out: &mut [L], bit: u64) {
    clear(out);
    out[(bit / u64::from(L::BITS)) as usize] = L::ONE.unsigned_shl(bit as u32 % L::BITS);
}

#[inline]
pub(crate) fn top_bit<L: Limb>(limbs: &[L]) -> bool {
    limbs.last().is_some_and(|top| top.leading_zeros() == 0)
}

/// Inverts every bit, so that a row that adds can subtract: a - x = !(!a + x), and the carry is the borrow.
#[inline(always)]
pub fn complement<L: Limb>(limbs: &mut [L]) {
    limbs.iter_mut().for_each(|limb| *limb = !*limb);
}

/// `fill` with zeros, without the call to `memset` if there are only a few limbs.
#[inline(always)]
pub(crate) fn clear<L: Limb>(limbs: &mut [L]) {
    match limbs.len() {
        0 => {}
        len @ 1..=3 => [0, len / 2, len - 1].into_iter().for_each(|index| limbs[index] = L::ZERO),
        _ => limbs.fill(L::ZERO),
    }
}

#[cfg(test)]
mod tests {
    use super::fold_carry;

    #[test]
    fn a_carry_folds_to_the_least_remainder() {
        let modulus = (1 << 64) + 1;
        for low in [0, 1, 2, 255, 1 << 63, u64::MAX - 1, u64::MAX] {
            for carry in [0, 1, 2, 3, 256, i64::MAX].into_iter().flat_map(|carry| [carry, -carry]) {
                let mut limbs = low.to_le_bytes();
                let top = i128::from(fold_carry(&mut limbs, carry));
                let expected = (i128::from(low) - i128::from(carry)).rem_euclid(modulus);
                assert_eq!(top << 64 | i128::from(u64::from_le_bytes(limbs)), expected);
            }
        }
    }
}
