//! Cuts bytes into the digits of the FFT, for both widths of vector.

use core::arch::x86_64::*;

use bytemuck::{must_cast as cast, pod_read_unaligned};
use toom_kernel::backend::DigitBytes;

/// Moves each of eight digits, with the bit below it, to the top of a 32-bit lane and back down.
#[derive(Clone, Copy)]
pub(super) struct Cutter {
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
    pub(super) const MIN_BITS: usize = 13;

    #[inline(always)]
    pub(super) fn new(bits: u32) -> Self {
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
    pub(super) fn cut(self, bytes: &DigitBytes) -> __m256i {
        let halves = _mm256_set_m128i(
            pod_read_unaligned(&bytes[self.upper..][..16]),
            pod_read_unaligned(&bytes[..16]),
        );
        let at_top = _mm256_sllv_epi32(_mm256_shuffle_epi8(halves, self.bytes), self.up);
        _mm256_srai_epi32::<1>(_mm256_add_epi32(
            _mm256_srav_epi32(at_top, self.down),
            _mm256_set1_epi32(1),
        ))
    }
}
