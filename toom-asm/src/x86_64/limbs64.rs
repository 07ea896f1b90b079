//! The kernels for `u64` limbs.

use toom_kernel::backend::Operands;
use toom_kernel::{Kernels, Portable, Powers, Transforms};

use super::Arch;
use super::adx::Adx;
use super::basecase::{product, square};
use super::mode::{ADD, SUB};
use super::multiply_on_ifma;
use super::shifts::shift;
use crate::Native;

/// The portable loops behind a call, which keeps the rest small enough to inline.
struct OutOfLine;

macro_rules! out_of_line {
    ($($name:ident($($arg:ident: $type:ty),*) -> $result:ty;)*) => {
        impl OutOfLine {$(
            #[inline(never)]
            fn $name(self, $($arg: $type),*) -> $result {
                Portable.$name($($arg),*)
            }
        )*}
    };
}

out_of_line! {
    add(out: &mut [u64], a: &[u64], b: &[u64]) -> bool;
    sub(out: &mut [u64], a: &[u64], b: &[u64]) -> bool;
    add_assign(acc: &mut [u64], a: &[u64]) -> bool;
    sub_assign(acc: &mut [u64], a: &[u64]) -> bool;
    add_mul(acc: &mut [u64], a: &[u64], factor: u64) -> u64;
    sub_mul(acc: &mut [u64], a: &[u64], factor: u64) -> u64;
    mul_limb(acc: &mut [u64], factor: u64) -> u64;
    reduce_basecase(out: &mut [u64], product: &mut [u64], modulus: &[u64], inverse: u64) -> ();
}

impl Kernels<u64> for Arch {
    #[inline(always)]
    fn add(&self, out: &mut [u64], a: &[u64], b: &[u64]) -> bool {
        let Some(adx) = Adx::new(self.0) else { return OutOfLine.add(out, a, b) };
        adx.add(out, Some(a), b)
    }

    #[inline(always)]
    fn sub(&self, out: &mut [u64], a: &[u64], b: &[u64]) -> bool {
        let Some(adx) = Adx::new(self.0) else { return OutOfLine.sub(out, a, b) };
        adx.sub(out, Some(a), b)
    }

    #[inline(always)]
    fn add_assign(&self, acc: &mut [u64], a: &[u64]) -> bool {
        let Some(adx) = Adx::new(self.0) else { return OutOfLine.add_assign(acc, a) };
        adx.add(acc, None, a)
    }

    #[inline(always)]
    fn sub_assign(&self, acc: &mut [u64], a: &[u64]) -> bool {
        let Some(adx) = Adx::new(self.0) else { return OutOfLine.sub_assign(acc, a) };
        adx.sub(acc, None, a)
    }

    #[inline(always)]
    fn add_mul(&self, acc: &mut [u64], a: &[u64], factor: u64) -> u64 {
        let Some(adx) = Adx::new(self.0) else { return OutOfLine.add_mul(acc, a, factor) };
        adx.row::<_, ADD>(acc, a, factor)
    }

    #[inline(always)]
    fn sub_mul(&self, acc: &mut [u64], a: &[u64], factor: u64) -> u64 {
        let Some(adx) = Adx::new(self.0) else { return OutOfLine.sub_mul(acc, a, factor) };
        adx.row::<_, SUB>(acc, a, factor)
    }

    #[inline]
    fn mul_limb(&self, acc: &mut [u64], factor: u64) -> u64 {
        let Some(adx) = Adx::new(self.0) else { return OutOfLine.mul_limb(acc, factor) };
        adx.mul_word(acc, factor)
    }

    #[inline]
    fn shl(&self, acc: &mut [u64], bits: u32) {
        shift::<_, true>(self.0, acc, bits);
    }

    #[inline]
    fn shr(&self, acc: &mut [u64], bits: u32) {
        shift::<_, false>(self.0, acc, bits);
    }

    fn sub_shr(&self, acc: &mut [u64], a: &[u64], bits: u32) {
        let Some(adx) = Adx::new(self.0) else { return Portable.sub_shr(acc, a, bits) };
        adx.sub_shr(acc, a, bits);
    }

    fn div_exact(&self, acc: &mut [u64], divisor: u64) {
        let Some(adx) = Adx::new(self.0) else { return Portable.div_exact(acc, divisor) };
        adx.div_exact(acc, divisor);
    }

    super::partial::methods!(u64, Adx::accumulate);

    #[inline(always)]
    fn mul_basecase(&self, out: &mut [u64], a: &[u64], b: &[u64]) {
        product::<_, u64>(self.0, out, a, b, long_product);
    }

    #[inline(always)]
    fn sqr_basecase(&self, out: &mut [u64], a: &[u64]) {
        square::<_, u64>(self.0, out, a, long_square);
    }

    #[inline(always)]
    fn reduce_basecase(&self, out: &mut [u64], product: &mut [u64], modulus: &[u64], inverse: u64) {
        match Adx::new(self.0) {
            Some(adx) => adx.reduce(out, product, modulus, inverse),
            None => OutOfLine.reduce_basecase(out, product, modulus, inverse),
        }
    }

    #[inline]
    fn divide_basecase(
        &self,
        quotient: &mut [u64],
        dividend: &mut [u64],
        divisor: &[u64],
        reciprocal: u64,
    ) -> usize {
        let Some(adx) = Adx::new(self.0) else { return quotient.len() };
        adx.divide::<_, u64>(quotient, dividend, divisor, reciprocal)
    }

    #[inline]
    fn apply_matrix(
        &self,
        a: &mut [u64],
        b: &mut [u64],
        matrix: [[u64; 2]; 2],
        subtract: bool,
    ) -> [u64; 2] {
        match Adx::new(self.0) {
            Some(adx) if subtract => adx.apply_matrix::<_, true>(a, b, &matrix),
            Some(adx) => adx.apply_matrix::<_, false>(a, b, &matrix),
            None => Portable.apply_matrix(a, b, matrix, subtract),
        }
    }

    #[inline]
    fn powers(&self) -> Powers {
        #[cfg(all(feature = "ifma", target_feature = "sse2"))]
        if let Some(ifma) = super::ifma::Ifma::new(self.0) {
            return ifma.powers();
        }
        Kernels::<u64>::powers(&Portable)
    }

    #[inline]
    fn transforms(&self) -> Transforms {
        #[cfg(all(feature = "ifma", target_feature = "sse2"))]
        if let Some(ifma) = super::ifma::Ifma::new(self.0) {
            return ifma.transforms();
        }
        #[cfg(all(feature = "avx2", target_feature = "sse2"))]
        if let Some(avx2) = super::avx2::Avx2::new(self.0) {
            return avx2.transforms();
        }
        Kernels::<u64>::transforms(&Portable)
    }
}

#[inline(never)]
fn long_product(native: Native, out: &mut [u64], a: &[u64], b: &[u64]) {
    match Adx::new(native) {
        _ if multiply_on_ifma(native, out, Operands::product(a, b)) => {}
        Some(adx) => adx.mul(out, a, b),
        None => Portable.mul_basecase(out, a, b),
    }
}

#[inline(never)]
fn long_square(native: Native, out: &mut [u64], a: &[u64]) {
    match Adx::new(native) {
        _ if multiply_on_ifma(native, out, Operands::square(a)) => {}
        Some(adx) => adx.sqr(out, a),
        None => Portable.sqr_basecase(out, a),
    }
}
