//! Integer vectors of eight lanes, for the NTT.

use core::arch::x86_64::*;

use toom_kernel::backend::{ChunkBytes, Words};

use super::{Ifma, shuffle};
use crate::arch::intrinsics;

impl Words for Ifma {
    const WIDTH: usize = 8;
    type Vector = __m512i;

    #[inline(always)]
    fn vectorize<R>(self, work: impl FnOnce() -> R) -> R {
        #[target_feature(enable = "avx512f,avx512bw,avx512ifma,avx512vbmi")]
        fn enabled<R>(work: impl FnOnce() -> R) -> R {
            work()
        }
        // SAFETY: `self` proves the instructions.
        unsafe { enabled(work) }
    }

    intrinsics! {
        fn prefetch(self, address: *const u8) -> () {
            _mm_prefetch::<_MM_HINT_T0>(address.cast())
        }

        fn splat(self, word: u64) -> __m512i {
            _mm512_set1_epi64(word as i64)
        }

        fn plus(self, a: __m512i, b: __m512i) -> __m512i {
            _mm512_add_epi64(a, b)
        }

        fn and(self, a: __m512i, b: __m512i) -> __m512i {
            _mm512_and_si512(a, b)
        }

        fn shl(self, a: __m512i, bits: u32) -> __m512i {
            _mm512_sllv_epi64(a, self.splat(bits.into()))
        }

        fn shr(self, a: __m512i, bits: u32) -> __m512i {
            _mm512_srlv_epi64(a, self.splat(bits.into()))
        }

        fn disjoint(self, a: __m512i, b: __m512i) -> bool {
            _mm512_test_epi64_mask(a, b) == 0
        }

        fn shift_in(self, a: __m512i, before: __m512i) -> __m512i {
            _mm512_alignr_epi64::<7>(a, before)
        }

        fn transpose(self, rows: &mut [__m512i; 8]) -> () {
            let mut x = *rows;
            for i in 0..4 {
                x[i] = _mm512_unpacklo_epi64(rows[2 * i], rows[2 * i + 1]);
                x[i + 4] = _mm512_unpackhi_epi64(rows[2 * i], rows[2 * i + 1]);
            }
            // What is left is two 4-by-4 transpositions of 128-bit blocks.
            for odd in 0..2 {
                let [a, b, c, d] = [x[4 * odd], x[4 * odd + 1], x[4 * odd + 2], x[4 * odd + 3]];
                let (ab0, ab1) = (_mm512_shuffle_i64x2::<0x88>(a, b), _mm512_shuffle_i64x2::<0xdd>(a, b));
                let (cd0, cd1) = (_mm512_shuffle_i64x2::<0x88>(c, d), _mm512_shuffle_i64x2::<0xdd>(c, d));
                rows[odd] = _mm512_shuffle_i64x2::<0x88>(ab0, cd0);
                rows[odd + 2] = _mm512_shuffle_i64x2::<0x88>(ab1, cd1);
                rows[odd + 4] = _mm512_shuffle_i64x2::<0xdd>(ab0, cd0);
                rows[odd + 6] = _mm512_shuffle_i64x2::<0xdd>(ab1, cd1);
            }
        }

        fn wide_mul_add(self, acc: [__m512i; 2], a: __m512i, b: u64) -> [__m512i; 2] {
            let b = self.splat(b);
            [_mm512_madd52lo_epu64(acc[0], a, b), _mm512_madd52hi_epu64(acc[1], a, b)]
        }

        fn pack<const BYTES: usize>(self, low: __m512i, high: __m512i, out: &mut ChunkBytes) -> () {
            let half = 4 * BYTES as u32;
            let word = _mm512_or_si512(low, self.shl(high, half));
            if BYTES == 8 {
                return out[..64].copy_from_slice(bytemuck::bytes_of(&word));
            }
            // Bytes 0 to 7 of a chunk come from `word`, the rest from the second source.
            let rest = self.shr(high, 64 - half);
            let first = shuffle!(|i| chunk_byte(i, BYTES), if true);
            let second = shuffle!(|i| chunk_byte(i + 64, BYTES), if i + 64 < 8 * BYTES);
            let first = _mm512_permutex2var_epi8(word, first.indices, rest);
            let second = _mm512_castsi512_si256(_mm512_permutex2var_epi8(word, second.indices, rest));
            out[..64].copy_from_slice(bytemuck::bytes_of(&first));
            out[64..].copy_from_slice(bytemuck::bytes_of(&second));
        }
    }
}

/// Where byte `i` of the packed chunks lies in the pair of vectors that holds them.
const fn chunk_byte(i: usize, chunk_bytes: usize) -> usize {
    let (lane, byte) = (i / chunk_bytes, i % chunk_bytes);
    byte / 8 * 64 + lane * 8 + byte % 8
}
