//! Both transforms on AVX2 and FMA, and shifts. The NTT holds its residues exactly in doubles.

mod doubles;
mod lanes;
mod shifts;
mod words;

use toom_kernel::Transforms;
use toom_kernel::backend::{BackEnd, Doubles, Product, with_default_floats};

use crate::{Extension, Native};

/// Proof that the CPU has AVX2 and FMA.
#[derive(Clone, Copy)]
pub(super) struct Avx2 {
    /// All work with this value happens inside one call of `with_default_floats`.
    floats_are_set: bool,
}

impl Avx2 {
    #[inline(always)]
    pub(super) fn new(native: Native) -> Option<Self> {
        native.has(Extension::Avx2).then_some(Self { floats_are_set: false })
    }

    /// The handle may be made, since `self` proves the instructions.
    #[inline]
    pub(super) fn transforms(self) -> Transforms {
        static BACK_END: BackEnd = BackEnd {
            profile: Some(Avx2::PROFILE),
            fft: |convolution| convolution.run(Avx2 { floats_are_set: true }),
            ntt: |product| Avx2 { floats_are_set: false }.ntt(product),
        };
        BACK_END.handle()
    }

    /// On one thread, checks the floating-point settings once, which is 3% faster than checking at every step.
    fn ntt(self, product: Product<'_>) {
        if product.is_sequential() {
            with_default_floats(|| product.run(Self { floats_are_set: true }));
        } else {
            product.run(self);
        }
    }
}

/// 2^exponent.
const fn power_of_two(exponent: u64) -> f64 {
    f64::from_bits((1023 + exponent) << 52)
}

/// Adding this to a number of magnitude up to 2^51 rounds it to an integer, held in the low bits.
const ROUNDER: f64 = 1.5 * power_of_two(52);
