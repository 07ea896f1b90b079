//! The kernels for `u64` limbs.

use toom_kernel::backend::{Operands, Product};
use toom_kernel::{Kernels, Limb, Portable, Thresholds};

use super::adx::Adx;
use super::multiply_on_ifma;
use super::thresholds::{self, repays_ifma};
use crate::Native;
use crate::by_limb::Arch;

impl Kernels<u64> for Arch {
    #[inline]
    fn add(&self, out: &mut [u64], a: &[u64], b: &[u64]) -> bool {
        let Some(adx) = Adx::new(self.0) else { return Portable.add(out, a, b) };
        adx.add(out, Some(a), b)
    }

    #[inline]
    fn sub(&self, out: &mut [u64], a: &[u64], b: &[u64]) -> bool {
        let Some(adx) = Adx::new(self.0) else { return Portable.sub(out, a, b) };
        adx.sub(out, Some(a), b)
    }

    #[inline]
    fn add_assign(&self, acc: &mut [u64], a: &[u64]) -> bool {
        let Some(adx) = Adx::new(self.0) else { return Portable.add_assign(acc, a) };
        adx.add(acc, None, a)
    }

    #[inline]
    fn sub_assign(&self, acc: &mut [u64], a: &[u64]) -> bool {
        let Some(adx) = Adx::new(self.0) else { return Portable.sub_assign(acc, a) };
        adx.sub(acc, None, a)
    }

    #[inline]
    fn add_mul(&self, acc: &mut [u64], a: &[u64], factor: u64) -> u64 {
        let Some(adx) = Adx::new(self.0) else { return Portable.add_mul(acc, a, factor) };
        adx.add_mul::<_, false>(acc, a, factor)
    }

    #[inline]
    fn sub_mul(&self, acc: &mut [u64], a: &[u64], factor: u64) -> u64 {
        let Some(adx) = Adx::new(self.0) else { return Portable.sub_mul(acc, a, factor) };
        adx.add_mul::<_, true>(acc, a, factor)
    }

    fn sub_shr(&self, acc: &mut [u64], a: &[u64], bits: u32) {
        let Some(adx) = Adx::new(self.0) else { return Portable.sub_shr(acc, a, bits) };
        adx.sub_shr(acc, a, bits);
    }

    fn div_exact(&self, acc: &mut [u64], divisor: u64) {
        let Some(adx) = Adx::new(self.0) else { return Portable.div_exact(acc, divisor) };
        adx.div_exact(acc, divisor);
    }

    #[inline(always)]
    fn mul_basecase(&self, out: &mut [u64], a: &[u64], b: &[u64]) {
        match Adx::new(self.0) {
            _ if multiply_if_tiny(out, a, b) => {}
            Some(adx)
                if !repays_ifma(Operands::product(a, b))
                    && adx.multiply_if_one_strip(out, a, b) => {}
            _ => product(self.0, out, a, b),
        }
    }

    #[inline(always)]
    fn sqr_basecase(&self, out: &mut [u64], a: &[u64]) {
        match Adx::new(self.0) {
            _ if multiply_if_tiny(out, a, a) => {}
            Some(adx) if !repays_ifma(Operands::square(a)) => adx.sqr(out, a),
            _ => square(self.0, out, a),
        }
    }

    #[inline]
    fn thresholds(&self) -> Thresholds {
        thresholds::of::<u64>(self.0)
    }

    fn ntt(&self, product: Product<'_>) {
        super::ntt(self.0, product);
    }
}

/// Multiplies one or two limbs by as many, which takes less than a call. Returns whether it did.
#[inline(always)]
fn multiply_if_tiny(out: &mut [u64], a: &[u64], b: &[u64]) -> bool {
    match (out, a, b) {
        ([w0, w1], &[a0], &[b0]) => (*w0, *w1) = a0.wide_mul_add(b0, 0, 0),
        ([w0, w1, w2, w3], &[a0, a1], &[b0, b1]) => {
            let (low, carry) = a0.wide_mul_add(b0, 0, 0);
            let (middle, high) = a1.wide_mul_add(b0, 0, carry);
            let (middle, carry) = a0.wide_mul_add(b1, middle, 0);
            (*w0, *w1, (*w2, *w3)) = (low, middle, a1.wide_mul_add(b1, high, carry));
        }
        _ => return false,
    }
    true
}

/// What is too long to be worth inlining.
#[inline(never)]
fn product(native: Native, out: &mut [u64], a: &[u64], b: &[u64]) {
    match Adx::new(native) {
        _ if multiply_on_ifma(native, out, Operands::product(a, b)) => {}
        Some(adx) => adx.mul(out, a, b),
        None => Portable.mul_basecase(out, a, b),
    }
}

#[inline(never)]
fn square(native: Native, out: &mut [u64], a: &[u64]) {
    match Adx::new(native) {
        _ if multiply_on_ifma(native, out, Operands::square(a)) => {}
        Some(adx) => adx.sqr(out, a),
        None => Portable.sqr_basecase(out, a),
    }
}
