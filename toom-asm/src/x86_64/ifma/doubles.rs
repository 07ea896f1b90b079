//! The FFT's arithmetic on eight lanes.

use core::arch::x86_64::*;

use toom_kernel::backend::{ChunkBytes, DigitBytes, Doubles};

use super::Ifma;
use crate::arch::cutter::Cutter;
use crate::arch::intrinsics;

/// For each size of digit, where each byte of eight chunks lies in their two vectors.
static CHUNKS: [[__m512i; 2]; 8] = {
    let (mut table, mut index) = ([[0u8; 128]; 8], 0);
    while index < 8 * 128 {
        let (bits, at) = (Cutter::MIN_BITS + index / 128, index % 128);
        let lane = (2 * at + 1) / bits;
        let byte = at - lane * bits / 2;
        table[index / 128][at] = (byte / 8 * 64 + lane % 8 * 8 + byte % 8) as u8;
        index += 1;
    }
    bytemuck::must_cast(table)
};

impl Doubles for Ifma {
    const FUSED: bool = true;
    type Real = __m512d;
    type Cutter = Cutter;

    #[inline(always)]
    fn cutter(self, bits: u32) -> Cutter {
        Cutter::new(bits)
    }

    intrinsics! {
        fn real(self, x: f64) -> __m512d {
            _mm512_set1_pd(x)
        }

        fn sum(self, a: __m512d, b: __m512d) -> __m512d {
            _mm512_add_pd(a, b)
        }

        fn difference(self, a: __m512d, b: __m512d) -> __m512d {
            _mm512_sub_pd(a, b)
        }

        fn product(self, a: __m512d, b: __m512d) -> __m512d {
            _mm512_mul_pd(a, b)
        }

        fn mul_add(self, a: __m512d, b: __m512d, c: __m512d) -> __m512d {
            _mm512_fmadd_pd(a, b, c)
        }

        fn neg_mul_add(self, a: __m512d, b: __m512d, c: __m512d) -> __m512d {
            _mm512_fnmadd_pd(a, b, c)
        }

        fn cut(self, cutter: Cutter, bytes: &DigitBytes) -> [__m512d; 4] {
            [_mm512_cvtepi32_pd(cutter.cut(bytes)); 4]
        }

        fn deal(self, x: [__m512i; 4]) -> [__m512i; 4] {
            let first = _mm512_setr_epi64(0, 4, 8, 12, 1, 5, 9, 13);
            let last = _mm512_setr_epi64(2, 6, 10, 14, 3, 7, 11, 15);
            let a = _mm512_permutex2var_epi64(x[0], first, x[1]);
            let b = _mm512_permutex2var_epi64(x[2], first, x[3]);
            let c = _mm512_permutex2var_epi64(x[0], last, x[1]);
            let d = _mm512_permutex2var_epi64(x[2], last, x[3]);
            [
                _mm512_shuffle_i64x2::<0x44>(a, b),
                _mm512_shuffle_i64x2::<0xee>(a, b),
                _mm512_shuffle_i64x2::<0x44>(c, d),
                _mm512_shuffle_i64x2::<0xee>(c, d),
            ]
        }

        fn interleave(self, a: __m512i, b: __m512i) -> [__m512i; 2] {
            [_mm512_unpacklo_epi64(a, b), _mm512_unpackhi_epi64(a, b)]
        }

        fn shl_each(self, a: __m512i, bits: __m512i) -> __m512i {
            _mm512_sllv_epi64(a, bits)
        }

        fn shr_each(self, a: __m512i, bits: __m512i) -> __m512i {
            _mm512_srlv_epi64(a, bits)
        }

        fn store_chunks(self, words: [__m512i; 2], bits: u32, out: &mut ChunkBytes) -> () {
            let [first, second] = CHUNKS[(bits as usize - Cutter::MIN_BITS) % 8];
            let bytes = |indices| _mm512_permutex2var_epi8(words[0], indices, words[1]);
            out[..64].copy_from_slice(bytemuck::bytes_of(&bytes(first)));
            if 4 * bits > 64 {
                out[64..80].copy_from_slice(bytemuck::bytes_of(&_mm512_castsi512_si128(bytes(second))));
            }
        }
    }
}
