//! The FFT's arithmetic on four lanes.

use core::arch::x86_64::*;

use bytemuck::{must_cast as cast, pod_read_unaligned};
use toom_kernel::backend::{DigitWindow, Doubles, Words};

use super::Avx2;
use crate::arch::intrinsics;

/// Moves each of eight digits, with the bit below it, to the top of a 32-bit lane and back down.
#[derive(Clone, Copy)]
pub(in crate::arch) struct Cutter {
    /// Where the upper four digits start, as a shuffle stays within 16 bytes.
    upper: usize,
    bytes: __m256i,
    up: __m256i,
    down: __m256i,
}

/// For each size of digit, `bytes` and `up`.
static CUTS: [([u8; 32], [u32; 8]); 8] = {
    let (mut table, mut index) = ([([0; 32], [0; 8]); 8], 0);
    while index < 8 * 32 {
        let (size, digit, byte) = (index / 32, index / 4 % 8, index % 4);
        let bits = Cutter::MIN_BITS + size;
        let (below, half) = (7 + digit * bits, 7 + digit / 4 * 4 * bits);
        table[size].0[4 * digit + byte] = (below / 8 - half / 8 + byte) as u8;
        table[size].1[digit] = (31 - bits - below % 8) as u32;
        index += 1;
    }
    table
};

impl Cutter {
    pub(in crate::arch) const MIN_BITS: usize = 13;

    #[inline(always)]
    pub(in crate::arch) fn new(bits: u32) -> Self {
        let (bytes, up) = CUTS[bits as usize - Self::MIN_BITS];
        Self {
            upper: (4 * bits as usize).div_ceil(8),
            bytes: cast(bytes),
            up: cast(up),
            down: cast([31 - bits; 8]),
        }
    }

    #[inline]
    #[target_feature(enable = "avx2")]
    pub(in crate::arch) fn cut(self, window: &DigitWindow) -> __m256i {
        let halves = _mm256_set_m128i(
            pod_read_unaligned(&window[self.upper..][..16]),
            pod_read_unaligned(&window[..16]),
        );
        let at_top = _mm256_sllv_epi32(_mm256_shuffle_epi8(halves, self.bytes), self.up);
        _mm256_srai_epi32::<1>(_mm256_add_epi32(
            _mm256_srav_epi32(at_top, self.down),
            _mm256_set1_epi32(1),
        ))
    }
}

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

        fn cut(self, cutter: Cutter, window: &DigitWindow) -> [__m256d; 4] {
            let [low, high]: [__m128i; 2] = cast(cutter.cut(window));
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
