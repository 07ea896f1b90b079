//! The kernels for `u64` limbs.

use toom_kernel::backend::Product;
use toom_kernel::{Kernels, Limb, Portable, Thresholds};

use super::adx::Adx;
use super::{thresholds, try_ifma};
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
        if let ([low, high], [a], [b]) = (&mut *out, a, b) {
            (*low, *high) = a.wide_mul_add(*b, 0, 0);
        } else if !try_ifma(self.0, out, a, Some(b)) {
            let Some(adx) = Adx::new(self.0) else { return Portable.mul_basecase(out, a, b) };
            adx.mul(out, a, b);
        }
    }

    #[inline(always)]
    fn sqr_basecase(&self, out: &mut [u64], a: &[u64]) {
        if let ([low, high], [a]) = (&mut *out, a) {
            (*low, *high) = a.wide_mul_add(*a, 0, 0);
        } else if !try_ifma(self.0, out, a, None) {
            let Some(adx) = Adx::new(self.0) else { return Portable.sqr_basecase(out, a) };
            adx.sqr(out, a);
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
