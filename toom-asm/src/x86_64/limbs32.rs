//! The kernels for `u32` limbs: the 64-bit kernels on pairs of limbs, then the odd limb on top.

use toom_kernel::backend::Operands;
use toom_kernel::{Kernels, Limb, Portable};

use super::Arch;
use super::adx::Adx;
use super::basecase::{product, square};
use super::mode;
use super::multiply_on_ifma;
use super::shifts::shift;
use crate::Native;

type Pair = [u32; 2];

/// The longest product with an odd limb that is faster a limb at a time than by its three parts.
const MAX_PORTABLE: usize = 7;

#[inline(always)]
fn pairs(limbs: &[u32]) -> &[Pair] {
    limbs.as_chunks().0
}

#[inline(always)]
fn pairs_mut(limbs: &mut [u32]) -> &mut [Pair] {
    limbs.as_chunks_mut().0
}

/// The top limbs, if the common length is odd.
#[inline(always)]
fn odd_tops<'a>(acc: &'a mut [u32], a: &[u32]) -> Option<(&'a mut u32, u32)> {
    assert!(acc.len() == a.len(), "the slices differ in length");
    acc.as_chunks_mut::<2>().1.first_mut().zip(a.last().copied())
}

/// `out = a ± b`, or `out ±= b` without `a`.
#[inline(always)]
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
#[inline(always)]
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

/// `acc ±= long * short`, returning the carry.
#[inline(always)]
fn accumulate(adx: Adx, acc: &mut [u32], long: &[u32], short: &[u32], subtract: bool) -> bool {
    if (long.len() | short.len()) & 1 == 0 {
        adx.accumulate(pairs_mut(acc), pairs(long), pairs(short), subtract)
    } else if subtract {
        accumulate_odd::<true>(adx, acc, long, short)
    } else {
        accumulate_odd::<false>(adx, acc, long, short)
    }
}

/// Takes the pairs, then a row for each odd limb.
#[inline(never)]
fn accumulate_odd<const SUB: bool>(adx: Adx, acc: &mut [u32], long: &[u32], short: &[u32]) -> bool {
    let (long_even, short_even) = (long.len() & !1, short.len() & !1);
    let low = pairs_mut(&mut acc[..long_even + short_even]);
    let mut carry =
        u128::from(short_even > 0 && adx.accumulate(low, pairs(long), pairs(short), SUB));
    if let Some(&top) = long.get(long_even).filter(|_| short_even > 0) {
        let row = &mut acc[long_even..][..short_even];
        carry += u128::from(add_mul::<SUB>(adx, row, &short[..short_even], top));
    }
    let mut last = 0;
    if let Some(&top) = short.get(short_even) {
        last = add_mul::<SUB>(adx, &mut acc[short_even..][..long.len()], long, top);
    }
    // The last row ends a limb further up if `long` is odd.
    carry += u128::from(last) << (32 * (long.len() & 1));
    for limb in &mut acc[long_even + short_even..] {
        let overflows;
        (*limb, overflows) = if SUB {
            limb.overflowing_sub(carry as u32)
        } else {
            limb.overflowing_add(carry as u32)
        };
        carry = (carry >> 32) + u128::from(overflows);
    }
    carry != 0
}

/// Multiplies the pairs, then adds a row for each odd limb.
#[inline]
fn basecase(adx: Adx, out: &mut [u32], Operands { long: a, short: b, square }: Operands<'_, u32>) {
    assert!(out.len() == a.len() + b.len(), "the output is not as long as both operands");
    let (a_even, b_even) = (a.len() & !1, b.len() & !1);
    let product = pairs_mut(&mut out[..a_even + b_even]);
    if square {
        adx.sqr(product, pairs(a));
    } else {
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
    #[inline]
    fn add(&self, out: &mut [u32], a: &[u32], b: &[u32]) -> bool {
        let Some(adx) = Adx::new(self.0) else { return Portable.add(out, a, b) };
        add_or_sub::<false>(adx, out, Some(a), b)
    }

    #[inline]
    fn sub(&self, out: &mut [u32], a: &[u32], b: &[u32]) -> bool {
        let Some(adx) = Adx::new(self.0) else { return Portable.sub(out, a, b) };
        add_or_sub::<true>(adx, out, Some(a), b)
    }

    #[inline]
    fn add_assign(&self, acc: &mut [u32], a: &[u32]) -> bool {
        let Some(adx) = Adx::new(self.0) else { return Portable.add_assign(acc, a) };
        add_or_sub::<false>(adx, acc, None, a)
    }

    #[inline]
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

    fn mul_limb(&self, acc: &mut [u32], factor: u32) -> u32 {
        let Some(adx) = Adx::new(self.0) else { return Portable.mul_limb(acc, factor) };
        let (pairs, top) = acc.as_chunks_mut::<2>();
        // The carry is below the factor.
        let mut carry = adx.mul_word(pairs, factor.into()) as u32;
        top.iter_mut().for_each(|top| (*top, carry) = top.wide_mul_add(factor, carry, 0));
        carry
    }

    #[inline]
    fn shl(&self, acc: &mut [u32], bits: u32) {
        shift::<_, true>(self.0, acc, bits);
    }

    #[inline]
    fn shr(&self, acc: &mut [u32], bits: u32) {
        shift::<_, false>(self.0, acc, bits);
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
        // The borrow is at most the divisor.
        let owed = adx.div_exact(pairs, divisor.into()) as u32;
        top.iter_mut().for_each(|top| *top = top.wrapping_sub(owed));
        Portable.div_exact(top, divisor);
    }

    super::partial::methods!(u32, accumulate);

    #[inline(always)]
    fn mul_basecase(&self, out: &mut [u32], a: &[u32], b: &[u32]) {
        product::<_, Pair>(self.0, out, a, b, long_product);
    }

    #[inline(always)]
    fn sqr_basecase(&self, out: &mut [u32], a: &[u32]) {
        square::<_, Pair>(self.0, out, a, long_square);
    }

    #[inline(always)]
    fn reduce_basecase(&self, out: &mut [u32], product: &mut [u32], modulus: &[u32], inverse: u64) {
        match Adx::new(self.0).filter(|_| (out.len() | product.len() | modulus.len()) & 1 == 0) {
            Some(adx) => adx.reduce(pairs_mut(out), pairs_mut(product), pairs(modulus), inverse),
            None => Portable.reduce_basecase(out, product, modulus, inverse),
        }
    }

    #[inline]
    fn divide_basecase(
        &self,
        quotient: &mut [u32],
        dividend: &mut [u32],
        divisor: &[u32],
        reciprocal: u64,
    ) -> usize {
        let Some(adx) = Adx::new(self.0) else { return quotient.len() };
        adx.divide::<_, Pair>(quotient, dividend, divisor, reciprocal)
    }

    #[inline]
    fn apply_matrix(
        &self,
        a: &mut [u32],
        b: &mut [u32],
        matrix: [[u64; 2]; 2],
        subtract: bool,
    ) -> [u64; 2] {
        match Adx::new(self.0).filter(|_| (a.len() | b.len()) & 1 == 0) {
            Some(adx) if subtract => {
                adx.apply_matrix::<_, true>(pairs_mut(a), pairs_mut(b), &matrix)
            }
            Some(adx) => adx.apply_matrix::<_, false>(pairs_mut(a), pairs_mut(b), &matrix),
            None => Portable.apply_matrix(a, b, matrix, subtract),
        }
    }
}

#[inline(never)]
fn long_product(native: Native, out: &mut [u32], a: &[u32], b: &[u32]) {
    match Adx::new(native) {
        _ if multiply_on_ifma(native, out, Operands::product(a, b)) => {}
        Some(adx) if a.len() + b.len() > MAX_PORTABLE => {
            basecase(adx, out, Operands::product(a, b))
        }
        _ => Portable.mul_basecase(out, a, b),
    }
}

#[inline(never)]
fn long_square(native: Native, out: &mut [u32], a: &[u32]) {
    match Adx::new(native) {
        _ if multiply_on_ifma(native, out, Operands::square(a)) => {}
        Some(adx) if 2 * a.len() > MAX_PORTABLE => basecase(adx, out, Operands::square(a)),
        _ => Portable.sqr_basecase(out, a),
    }
}
