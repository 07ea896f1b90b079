//! Kernels on AVX-512 IFMA, which adds the low or the high 52 bits of eight 52-bit products.

mod basecase;
mod digits;
mod doubles;
mod halves;
mod karatsuba;
mod lanes;
mod powers;
mod recent;
mod tiles;
mod unrolled;
mod words;

use core::arch::x86_64::__m512i;

use toom_kernel::Transforms;
use toom_kernel::backend::{BackEnd, Doubles};

use crate::{Extension, Native};

/// The low 52 bits.
const DIGIT_MASK: u64 = (1 << 52) - 1;

/// Proof that the CPU has AVX-512 F, BW, IFMA and VBMI.
#[derive(Clone, Copy)]
pub(super) struct Ifma(());

impl Ifma {
    #[inline(always)]
    pub(super) fn new(native: Native) -> Option<Self> {
        native.has(Extension::Ifma).then_some(Self(()))
    }

    /// The handle may be made, since `self` proves the instructions.
    #[inline]
    pub(super) fn transforms(self) -> Transforms {
        static BACK_END: BackEnd = BackEnd {
            profile: Some(Ifma::PROFILE),
            fft: |convolution| convolution.run(Ifma(())),
            ntt: |product| product.run(Ifma(())),
        };
        BACK_END.handle()
    }
}

/// A byte permutation, with the mask of the bytes that it keeps.
#[derive(Clone, Copy)]
struct Shuffle {
    indices: __m512i,
    keep: u64,
}

/// The shuffle whose byte `$i` is byte `$from` where `$keep` holds, and zero elsewhere.
macro_rules! shuffle {
    (|$i:ident| $from:expr, if $keep:expr) => {
        const {
            let (mut indices, mut keep, mut $i) = ([0u8; 64], 0u64, 0usize);
            while $i < 64 {
                if $keep {
                    (indices[$i], keep) = ($from as u8, keep | 1 << $i);
                }
                $i += 1;
            }
            super::Shuffle { indices: bytemuck::must_cast(indices), keep }
        }
    };
}

use shuffle;
