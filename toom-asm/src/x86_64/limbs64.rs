//! The kernels for `u64` limbs.

use toom_kernel::backend::{Operands, by_rows};
use toom_kernel::{Kernels, Limb, Portable, Transforms};

use super::Arch;
use super::adx::Adx;
use super::mode::{ADD, SUB};
use super::multiply_on_ifma;
use super::thresholds::repays_ifma;
use crate::{Extension, Native};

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

    fn sub_shr(&self, acc: &mut [u64], a: &[u64], bits: u32) {
        let Some(adx) = Adx::new(self.0) else { return Portable.sub_shr(acc, a, bits) };
        adx.sub_shr(acc, a, bits);
    }

    fn div_exact(&self, acc: &mut [u64], divisor: u64) {
        let Some(adx) = Adx::new(self.0) else { return Portable.div_exact(acc, divisor) };
        adx.div_exact(acc, divisor);
    }

    super::partial::methods!(u64, by_rows::accumulate);

    #[inline(always)]
    fn mul_basecase(&self, out: &mut [u64], a: &[u64], b: &[u64]) {
        match Adx::new(self.0) {
            _ if multiply_if_tiny(out, a, b) => {}
            Some(adx)
                if !takes_ifma(self.0, Operands::product(a, b))
                    && adx.multiply_if_one_strip(out, a, b) => {}
            _ => product(self.0, out, a, b),
        }
    }

    #[inline(always)]
    fn sqr_basecase(&self, out: &mut [u64], a: &[u64]) {
        match Adx::new(self.0) {
            _ if multiply_if_tiny(out, a, a) => {}
            Some(adx) if !takes_ifma(self.0, Operands::square(a)) => adx.sqr(out, a),
            _ => square(self.0, out, a),
        }
    }

    #[inline]
    fn transforms(&self) -> Transforms {
        #[cfg(target_feature = "sse2")]
        if let Some(ifma) = super::ifma::Ifma::new(self.0) {
            return ifma.transforms();
        } else if let Some(avx2) = super::avx2::Avx2::new(self.0) {
            return avx2.transforms();
        }
        Kernels::<u64>::transforms(&Portable)
    }
}

#[inline(always)]
fn takes_ifma(native: Native, operands: Operands<'_, u64>) -> bool {
    repays_ifma(operands) && native.has(Extension::Ifma)
}

/// Multiplies one or two limbs by one or two, which takes less than a call. Returns whether it did.
#[inline(always)]
fn multiply_if_tiny(out: &mut [u64], a: &[u64], b: &[u64]) -> bool {
    match (out, a, b) {
        ([w0, w1], &[a0], &[b0]) => (*w0, *w1) = a0.wide_mul_add(b0, 0, 0),
        ([w0, w1, w2], &[a0, a1], &[b0]) => {
            let carry;
            (*w0, carry) = a0.wide_mul_add(b0, 0, 0);
            (*w1, *w2) = a1.wide_mul_add(b0, 0, carry);
        }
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
