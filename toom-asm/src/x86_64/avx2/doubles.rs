//! The FFT's arithmetic on four lanes.

use core::arch::x86_64::*;

use bytemuck::must_cast as cast;
use toom_kernel::backend::{DigitBytes, Doubles, Words};

use super::Avx2;
use crate::arch::cutter::Cutter;
use crate::arch::intrinsics;

impl Doubles for Avx2 {
    const FUSED: bool = true;
    type Real = __m256d;
    type Cutter = Cutter;

    #[inline(always)]
    fn cutter(self, bits: u32) -> Cutter {
        Cutter::new(bits)
    }

    #[inline(always)]
    fn deal(self, [a, b, c, d]: [__m256d; 4]) -> [__m256d; 4] {
        let mut rows = [a, b, c, d, a, b, c, d];
        self.transpose(&mut rows);
        [rows[0], rows[1], rows[2], rows[3]]
    }

    intrinsics! {
        fn real(self, x: f64) -> __m256d {
            _mm256_set1_pd(x)
        }

        fn sum(self, a: __m256d, b: __m256d) -> __m256d {
            _mm256_add_pd(a, b)
        }

        fn difference(self, a: __m256d, b: __m256d) -> __m256d {
            _mm256_sub_pd(a, b)
        }

        fn product(self, a: __m256d, b: __m256d) -> __m256d {
            _mm256_mul_pd(a, b)
        }

        fn mul_add(self, a: __m256d, b: __m256d, c: __m256d) -> __m256d {
            _mm256_fmadd_pd(a, b, c)
        }

        fn neg_mul_add(self, a: __m256d, b: __m256d, c: __m256d) -> __m256d {
            _mm256_fnmadd_pd(a, b, c)
        }

        fn cut(self, cutter: Cutter, bytes: &DigitBytes) -> [__m256d; 4] {
            let [low, high]: [__m128i; 2] = cast(cutter.cut(bytes));
            let (low, high) = (_mm256_cvtepi32_pd(low), _mm256_cvtepi32_pd(high));
            [low, high, low, high]
        }

        fn interleave(self, a: __m256d, b: __m256d) -> [__m256d; 2] {
            [_mm256_unpacklo_pd(a, b), _mm256_unpackhi_pd(a, b)]
        }

        fn shl_each(self, a: __m256d, bits: __m256d) -> __m256d {
            cast(_mm256_sllv_epi64(cast(a), cast(bits)))
        }

        fn shr_each(self, a: __m256d, bits: __m256d) -> __m256d {
            cast(_mm256_srlv_epi64(cast(a), cast(bits)))
        }
    }
}
