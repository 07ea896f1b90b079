//! The NTT on AVX2 and FMA, with residues held exactly in doubles.

mod lanes;
mod words;

use crate::{Extension, Native};

/// Proof that the CPU has AVX2 and FMA.
#[derive(Clone, Copy)]
pub(super) struct Avx2(());

impl Avx2 {
    #[inline(always)]
    pub(super) fn new(native: Native) -> Option<Self> {
        native.has(Extension::Avx2).then_some(Self(()))
    }
}

/// 2^exponent.
const fn power_of_two(exponent: u64) -> f64 {
    f64::from_bits((1023 + exponent) << 52)
}

/// Adding this to a number of magnitude up to 2^51 rounds it to an integer, held in the low bits.
const ROUNDER: f64 = 1.5 * power_of_two(52);
