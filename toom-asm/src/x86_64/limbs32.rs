//! The kernels for `u32` limbs: the 64-bit kernels on pairs of limbs, then the odd limb on top.

use bytemuck::cast;
use toom_kernel::backend::{Operands, by_rows};
use toom_kernel::{Kernels, Limb, Portable};

use super::Arch;
use super::adx::Adx;
use super::mode;
use super::multiply_on_ifma;

type Pair = [u32; 2];

fn pairs(limbs: &[u32]) -> &[Pair] {
    limbs.as_chunks().0
}

fn pairs_mut(limbs: &mut [u32]) -> &mut [Pair] {
    limbs.as_chunks_mut().0
}

/// The top limbs, if the common length is odd.
fn odd_tops<'a>(acc: &'a mut [u32], a: &[u32]) -> Option<(&'a mut u32, u32)> {
    assert!(acc.len() == a.len(), "the slices differ in length");
    acc.as_chunks_mut::<2>().1.first_mut().zip(a.last().copied())
}

/// `out = a ± b`, or `out ±= b` without `a`.
fn add_or_sub<const SUB: bool>(adx: Adx, out: &mut [u32], a: Option<&[u32]>, b: &[u32]) -> bool {
    if let Some((top, a_top)) = a.and_then(|a| odd_tops(out, a)) {
        *top = a_top;
    }
    let (out_pairs, a_pairs) = (pairs_mut(out), a.map(pairs));
    let carry = if SUB {
        adx.sub(out_pairs, a_pairs, pairs(b))
    } else {
        adx.add(out_pairs, a_pairs, pairs(b))
    };
    add_to_top::<SUB>(out, b, 1, carry.into()) != 0
}

/// Finishes `acc ±= a * factor` on the odd limb, if there is one, and returns the carry.
fn add_to_top<const SUB: bool>(acc: &mut [u32], a: &[u32], factor: u32, carry: u32) -> u32 {
    let Some((top, a_top)) = odd_tops(acc, a) else { return carry };
    // top - x = !(!top + x), with the same carry.
    let flip = if SUB { u32::MAX } else { 0 };
    let (low, high) = a_top.wide_mul_add(factor, *top ^ flip, carry);
    *top = low ^ flip;
    high
}

fn add_mul<const SUB: bool>(adx: Adx, acc: &mut [u32], a: &[u32], factor: u32) -> u32 {
    // The carry is below the factor.
    let row = if SUB { Adx::row::<_, { mode::SUB }> } else { Adx::row::<_, { mode::ADD }> };
    let carry = row(adx, pairs_mut(acc), pairs(a), factor.into()) as u32;
    add_to_top::<SUB>(acc, a, factor, carry)
}

/// `acc ±= long * short`, with a row for each pair of `short`.
#[inline(always)]
fn accumulate_by_pairs(
    kernels: &Arch,
    acc: &mut [u32],
    long: &[u32],
    short: &[u32],
    subtract: bool,
) -> bool {
    let Some(adx) = Adx::new(kernels.0) else {
        return by_rows::accumulate(kernels, acc, long, short, subtract);
    };
    // One row is the step of long division.
    let &[first, second] = short else { return accumulate_any(adx, acc, long, short, subtract) };
    let ((words, odd), factor): (_, u64) = (long.as_chunks::<2>(), cast([first, second]));
    let (low, top) = acc.split_at_mut(2 * words.len());
    let mut high = match subtract {
        true => adx.row::<Pair, { mode::SUB }>(pairs_mut(low), words, factor),
        false => adx.row::<Pair, { mode::ADD }>(pairs_mut(low), words, factor),
    };
    if let &[limb] = odd {
        let flip = if subtract { u32::MAX } else { 0 };
        let sum =
            u128::from(limb) * u128::from(factor) + u128::from(high) + u128::from(top[0] ^ flip);
        (top[0], high) = (sum as u32 ^ flip, (sum >> 32) as u64);
    }
    let top: &mut Pair = top.last_chunk_mut().expect("the accumulator is as long as both operands");
    let before: u64 = cast(*top);
    let (after, carry) =
        if subtract { before.overflowing_sub(high) } else { before.overflowing_add(high) };
    *top = cast(after);
    carry
}

#[inline(never)]
fn accumulate_any(adx: Adx, acc: &mut [u32], long: &[u32], short: &[u32], subtract: bool) -> bool {
    let value =
        |limbs: &[u32]| limbs.iter().rev().fold(0, |high, &limb| high << 32 | u128::from(limb));
    let (even, odd) = long.split_at(long.len() & !1);
    let mut carry = false;
    for (index, factor) in short.chunks(2).enumerate() {
        let (low, top) = acc[2 * index..][..long.len() + factor.len()].split_at_mut(even.len());
        let factor = value(factor);
        let row =
            if subtract { Adx::row::<_, { mode::SUB }> } else { Adx::row::<_, { mode::ADD }> };
        let high = row(adx, pairs_mut(low), pairs(even), factor as u64);
        // The row before carries into the limb above `long`. The sum fits `top`, which has at most three limbs.
        let rest = u128::from(high) + value(odd) * factor + (u128::from(carry) << (32 * odd.len()));
        let mut sum = if subtract { value(top).wrapping_sub(rest) } else { value(top) + rest };
        for limb in top {
            (*limb, sum) = (sum as u32, sum >> 32);
        }
        carry = sum != 0;
    }
    carry
}

/// Multiplies the pairs, then adds a row for each odd limb.
#[inline]
fn basecase(adx: Adx, out: &mut [u32], Operands { long: a, short: b, square }: Operands<'_, u32>) {
    assert!(out.len() == a.len() + b.len(), "the output is not as long as both operands");
    let (a_even, b_even) = (a.len() & !1, b.len() & !1);
    let product = pairs_mut(&mut out[..a_even + b_even]);
    if square {
        adx.sqr(product, pairs(a));
    } else if !adx.multiply_if_one_strip(product, pairs(a), pairs(b)) {
        adx.mul(product, pairs(a), pairs(b));
    }
    if (a.len() | b.len()) & 1 == 1 {
        add_odd_rows(adx, out, a, b);
    }
}

fn add_odd_rows(adx: Adx, out: &mut [u32], a: &[u32], b: &[u32]) {
    let (a_even, b_even) = (a.len() & !1, b.len() & !1);
    if let Some(&top) = a.get(a_even) {
        out[a_even + b_even] =
            add_mul::<false>(adx, &mut out[a_even..][..b_even], &b[..b_even], top);
    }
    if let Some(&top) = b.get(b_even) {
        out[b_even + a.len()] = add_mul::<false>(adx, &mut out[b_even..][..a.len()], a, top);
    }
}

impl Kernels<u32> for Arch {
    fn add(&self, out: &mut [u32], a: &[u32], b: &[u32]) -> bool {
        let Some(adx) = Adx::new(self.0) else { return Portable.add(out, a, b) };
        add_or_sub::<false>(adx, out, Some(a), b)
    }

    fn sub(&self, out: &mut [u32], a: &[u32], b: &[u32]) -> bool {
        let Some(adx) = Adx::new(self.0) else { return Portable.sub(out, a, b) };
        add_or_sub::<true>(adx, out, Some(a), b)
    }

    fn add_assign(&self, acc: &mut [u32], a: &[u32]) -> bool {
        let Some(adx) = Adx::new(self.0) else { return Portable.add_assign(acc, a) };
        add_or_sub::<false>(adx, acc, None, a)
    }

    fn sub_assign(&self, acc: &mut [u32], a: &[u32]) -> bool {
        let Some(adx) = Adx::new(self.0) else { return Portable.sub_assign(acc, a) };
        add_or_sub::<true>(adx, acc, None, a)
    }

    fn add_mul(&self, acc: &mut [u32], a: &[u32], factor: u32) -> u32 {
        let Some(adx) = Adx::new(self.0) else { return Portable.add_mul(acc, a, factor) };
        add_mul::<false>(adx, acc, a, factor)
    }

    fn sub_mul(&self, acc: &mut [u32], a: &[u32], factor: u32) -> u32 {
        let Some(adx) = Adx::new(self.0) else { return Portable.sub_mul(acc, a, factor) };
        add_mul::<true>(adx, acc, a, factor)
    }

    fn sub_shr(&self, acc: &mut [u32], a: &[u32], bits: u32) {
        let Some(adx) = Adx::new(self.0) else { return Portable.sub_shr(acc, a, bits) };
        assert!(bits < u32::BITS, "the shift is a whole limb or more");
        let borrow = adx.sub_shr(pairs_mut(acc), pairs(a), bits);
        if let Some((top, a_top)) = odd_tops(acc, a) {
            let shifted =
                u64::from(top.wrapping_sub(a_top).wrapping_sub(borrow.into())) << (32 - bits);
            *top = (shifted >> 32) as u32;
            if let [.., below, _] = acc {
                *below |= shifted as u32;
            }
        }
    }

    fn div_exact(&self, acc: &mut [u32], divisor: u32) {
        let Some(adx) = Adx::new(self.0) else { return Portable.div_exact(acc, divisor) };
        let (pairs, top) = acc.as_chunks_mut::<2>();
        // What is owed is at most the divisor.
        let owed = adx.div_exact(pairs, divisor.into()) as u32;
        top.iter_mut().for_each(|top| *top = top.wrapping_sub(owed));
        Portable.div_exact(top, divisor);
    }

    super::partial::methods!(u32, accumulate_by_pairs);

    #[inline]
    fn mul_basecase(&self, out: &mut [u32], a: &[u32], b: &[u32]) {
        if !multiply_on_ifma(self.0, out, Operands::product(a, b)) {
            let Some(adx) = Adx::new(self.0) else { return Portable.mul_basecase(out, a, b) };
            basecase(adx, out, Operands::product(a, b));
        }
    }

    #[inline]
    fn sqr_basecase(&self, out: &mut [u32], a: &[u32]) {
        if !multiply_on_ifma(self.0, out, Operands::square(a)) {
            let Some(adx) = Adx::new(self.0) else { return Portable.sqr_basecase(out, a) };
            basecase(adx, out, Operands::square(a));
        }
    }
}
