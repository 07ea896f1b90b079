//! Integer vectors of four lanes, for the NTT. They share the type of the doubles.

use core::arch::x86_64::*;

use bytemuck::must_cast as cast;
use toom_kernel::backend::{ChunkBytes, Lanes, Words, with_default_floats};

use super::{Avx2, ROUNDER, power_of_two};
use crate::arch::intrinsics;

impl Words for Avx2 {
    const WIDTH: usize = 4;
    type Vector = __m256d;

    #[inline(always)]
    fn vectorize<R>(self, work: impl FnOnce() -> R) -> R {
        #[target_feature(enable = "avx2,fma")]
        fn enabled<R>(work: impl FnOnce() -> R) -> R {
            work()
        }
        // SAFETY: `self` proves the instructions.
        let work = || unsafe { enabled(work) };
        if self.floats_are_set { work() } else { with_default_floats(work) }
    }

    intrinsics! {
        fn prefetch(self, address: *const u8) -> () {
            _mm_prefetch::<_MM_HINT_T0>(address.cast())
        }

        fn splat(self, word: u64) -> __m256d {
            cast(_mm256_set1_epi64x(word as i64))
        }

        fn plus(self, a: __m256d, b: __m256d) -> __m256d {
            cast(_mm256_add_epi64(cast(a), cast(b)))
        }

        fn and(self, a: __m256d, b: __m256d) -> __m256d {
            _mm256_and_pd(a, b)
        }

        fn shl(self, a: __m256d, bits: u32) -> __m256d {
            cast(_mm256_sllv_epi64(cast(a), cast(self.splat(bits.into()))))
        }

        fn shr(self, a: __m256d, bits: u32) -> __m256d {
            cast(_mm256_srlv_epi64(cast(a), cast(self.splat(bits.into()))))
        }

        fn disjoint(self, a: __m256d, b: __m256d) -> bool {
            _mm256_testz_si256(cast(a), cast(b)) != 0
        }

        fn shift_in(self, a: __m256d, before: __m256d) -> __m256d {
            _mm256_shuffle_pd::<0b0101>(_mm256_permute2f128_pd::<0x21>(before, a), a)
        }

        fn transpose(self, rows: &mut [__m256d; 8]) -> () {
            let even = [_mm256_unpacklo_pd(rows[0], rows[1]), _mm256_unpacklo_pd(rows[2], rows[3])];
            let odd = [_mm256_unpackhi_pd(rows[0], rows[1]), _mm256_unpackhi_pd(rows[2], rows[3])];
            rows[0] = _mm256_permute2f128_pd::<0x20>(even[0], even[1]);
            rows[1] = _mm256_permute2f128_pd::<0x20>(odd[0], odd[1]);
            rows[2] = _mm256_permute2f128_pd::<0x31>(even[0], even[1]);
            rows[3] = _mm256_permute2f128_pd::<0x31>(odd[0], odd[1]);
        }

        /// Adding 2^104 rounds the product to a multiple of 2^52, and a second FMA gives the
        /// exact rest, of magnitude up to 2^51. A negative rest borrows from the high part.
        fn wide_mul_add(self, acc: [__m256d; 2], a: __m256d, b: u64) -> [__m256d; 2] {
            let (a, b) = (self.encode(a), _mm256_set1_pd(b as f64));
            let (offset, rounder) = (_mm256_set1_pd(power_of_two(104)), _mm256_set1_pd(ROUNDER));
            let high = _mm256_fmadd_pd(a, b, offset);
            let low = _mm256_add_pd(_mm256_fmadd_pd(a, b, _mm256_sub_pd(offset, high)), rounder);
            let low = _mm256_sub_epi64(cast(low), cast(rounder));
            let borrow = _mm256_srli_epi64::<63>(low);
            let high = _mm256_sub_epi64(_mm256_sub_epi64(cast(high), cast(offset)), borrow);
            [self.plus(acc[0], self.and(cast(low), self.splat((1 << 52) - 1))), self.plus(acc[1], cast(high))]
        }

        fn pack<const BYTES: usize>(self, low: __m256d, high: __m256d, out: &mut ChunkBytes) -> () {
            let half = 4 * BYTES as u32;
            let word = _mm256_or_pd(low, self.shl(high, half));
            if BYTES == 8 {
                return out[..32].copy_from_slice(bytemuck::bytes_of(&word));
            }
            // Each chunk is written as 16 bytes, of which the next overwrites the surplus.
            let rest = self.shr(high, 64 - half);
            let chunks: [[[u8; 16]; 2]; 2] = cast([_mm256_unpacklo_pd(word, rest), _mm256_unpackhi_pd(word, rest)]);
            for lane in 0..4 {
                out[lane * BYTES..][..16].copy_from_slice(&chunks[lane % 2][lane / 2]);
            }
        }
    }
}
