//! Makes [`Native`] a `Kernels<L>` for every `L`, so that generic code needs no further bound.

use bytemuck::{cast_slice as words, cast_slice_mut as words_mut};
use toom_kernel::{Kernels, Limb, Portable, Powers, Thresholds, Transforms};

use crate::Native;
use crate::arch::{self, Arch};

/// Evaluates `$call` with `$kernels` bound to the kernels for the type that `L` is. The casts
/// in it are from a type to itself, and the match is on a constant.
macro_rules! by_limb {
    ($native:expr, |$kernels:ident: $limb:ident| $call:expr) => {
        match L::BITS {
            64 => by_limb!(@ $kernels = Arch(*$native), $limb = u64, $call),
            32 => by_limb!(@ $kernels = Arch(*$native), $limb = u32, $call),
            16 => by_limb!(@ $kernels = Portable, $limb = u16, $call),
            _ => by_limb!(@ $kernels = Portable, $limb = u8, $call),
        }
    };
    (@ $kernels:ident = $value:expr, $limb:ident = $type:ty, $call:expr) => {{
        type $limb = $type;
        let $kernels = &$value;
        $call
    }};
}

#[inline(always)]
fn same<A: Limb, B: Limb>(limb: A) -> B {
    B::from_low_bits(limb.into())
}

impl<L: Limb> Kernels<L> for Native {
    #[inline(always)]
    fn add(&self, out: &mut [L], a: &[L], b: &[L]) -> bool {
        by_limb!(self, |k: W| k.add(words_mut::<L, W>(out), words(a), words(b)))
    }

    #[inline(always)]
    fn sub(&self, out: &mut [L], a: &[L], b: &[L]) -> bool {
        by_limb!(self, |k: W| k.sub(words_mut::<L, W>(out), words(a), words(b)))
    }

    #[inline(always)]
    fn add_assign(&self, acc: &mut [L], a: &[L]) -> bool {
        by_limb!(self, |k: W| k.add_assign(words_mut::<L, W>(acc), words(a)))
    }

    #[inline(always)]
    fn sub_assign(&self, acc: &mut [L], a: &[L]) -> bool {
        by_limb!(self, |k: W| k.sub_assign(words_mut::<L, W>(acc), words(a)))
    }

    #[inline]
    fn add_mul(&self, acc: &mut [L], a: &[L], factor: L) -> L {
        by_limb!(self, |k: W| same(k.add_mul(words_mut::<L, W>(acc), words(a), same(factor))))
    }

    #[inline]
    fn sub_mul(&self, acc: &mut [L], a: &[L], factor: L) -> L {
        by_limb!(self, |k: W| same(k.sub_mul(words_mut::<L, W>(acc), words(a), same(factor))))
    }

    #[inline]
    fn mul_limb(&self, acc: &mut [L], factor: L) -> L {
        by_limb!(self, |k: W| same(k.mul_limb(words_mut::<L, W>(acc), same(factor))))
    }

    #[inline]
    fn shl(&self, acc: &mut [L], bits: u32) {
        by_limb!(self, |k: W| k.shl(words_mut::<L, W>(acc), bits));
    }

    #[inline]
    fn shr(&self, acc: &mut [L], bits: u32) {
        by_limb!(self, |k: W| k.shr(words_mut::<L, W>(acc), bits));
    }

    fn sub_shr(&self, acc: &mut [L], a: &[L], bits: u32) {
        by_limb!(self, |k: W| k.sub_shr(words_mut::<L, W>(acc), words(a), bits));
    }

    fn div_exact(&self, acc: &mut [L], divisor: L) {
        by_limb!(self, |k: W| k.div_exact(words_mut::<L, W>(acc), same(divisor)));
    }

    #[inline(always)]
    fn mul_basecase(&self, out: &mut [L], a: &[L], b: &[L]) {
        by_limb!(self, |k: W| k.mul_basecase(words_mut::<L, W>(out), words(a), words(b)));
    }

    #[inline(always)]
    fn sqr_basecase(&self, out: &mut [L], a: &[L]) {
        by_limb!(self, |k: W| k.sqr_basecase(words_mut::<L, W>(out), words(a)));
    }

    #[inline(always)]
    fn accumulate_basecase(&self, acc: &mut [L], a: &[L], b: &[L], subtract: bool) -> bool {
        by_limb!(self, |k: W| k.accumulate_basecase(
            words_mut::<L, W>(acc),
            words(a),
            words(b),
            subtract
        ))
    }

    #[inline(always)]
    fn low_basecase(&self, out: &mut [L], a: &[L], b: &[L]) {
        by_limb!(self, |k: W| k.low_basecase(words_mut::<L, W>(out), words(a), words(b)));
    }

    #[inline(always)]
    fn high_basecase(&self, out: &mut [L], a: &[L], b: &[L], scratch: &mut [L]) -> bool {
        by_limb!(self, |k: W| k.high_basecase(
            words_mut::<L, W>(out),
            words(a),
            words(b),
            words_mut(scratch)
        ))
    }

    #[inline(always)]
    fn reduce_basecase(&self, out: &mut [L], product: &mut [L], modulus: &[L], inverse: u64) {
        by_limb!(self, |k: W| k.reduce_basecase(
            words_mut::<L, W>(out),
            words_mut(product),
            words(modulus),
            inverse
        ));
    }

    #[inline(always)]
    fn divide_basecase(
        &self,
        quotient: &mut [L],
        dividend: &mut [L],
        divisor: &[L],
        reciprocal: u64,
    ) -> usize {
        by_limb!(self, |k: W| k.divide_basecase(
            words_mut::<L, W>(quotient),
            words_mut(dividend),
            words(divisor),
            reciprocal
        ))
    }

    #[inline(always)]
    fn apply_matrix(
        &self,
        a: &mut [L],
        b: &mut [L],
        matrix: [[u64; 2]; 2],
        subtract: bool,
    ) -> [u64; 2] {
        by_limb!(self, |k: W| k.apply_matrix(words_mut::<L, W>(a), words_mut(b), matrix, subtract))
    }

    #[inline]
    fn powers(&self) -> Powers {
        Kernels::<u64>::powers(&Arch(*self))
    }

    #[inline]
    fn thresholds(&self) -> Thresholds {
        if L::BITS < 32 { Thresholds::portable::<L>() } else { arch::thresholds::<L>(*self) }
    }

    #[inline]
    fn transforms(&self) -> Transforms {
        Kernels::<u64>::transforms(&Arch(*self))
    }
}
