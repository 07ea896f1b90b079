//! Between bytes and 52-bit digits. Eight digits fill 52 bytes, and each pair fills 13.

use core::arch::x86_64::*;

use super::{DIGIT_MASK, shuffle};
use crate::arch::mode::{SET, SUB};

/// The bytes of one vector of digits.
pub(super) const BYTES: usize = 52;

/// The first `count` bytes of a vector, up to all that its digits fill.
#[inline(always)]
fn byte_mask(count: usize) -> u64 {
    (1 << count.min(BYTES)) - 1
}

/// Odd digits start in the middle of a byte.
#[inline]
#[target_feature(enable = "avx512f")]
fn nibbles() -> __m512i {
    _mm512_setr_epi64(0, 4, 0, 4, 0, 4, 0, 4)
}

/// The digits at the start of `bytes`, padded with zeros. Their top 12 bits, which IFMA ignores,
/// hold anything.
#[inline]
#[target_feature(enable = "avx512f,avx512bw,avx512vbmi")]
pub(super) fn unpack(bytes: &[u8]) -> __m512i {
    spread(load(bytes))
}

/// The digits at the end of `bytes`, padded with zeros below.
#[inline]
#[target_feature(enable = "avx512f,avx512bw,avx512vbmi")]
pub(super) fn unpack_end(bytes: &[u8]) -> __m512i {
    let start = bytes.as_ptr_range().end.wrapping_sub(BYTES);
    let mask = byte_mask(bytes.len()) << BYTES.saturating_sub(bytes.len());
    // SAFETY: the mask covers only bytes of the slice, and no others are accessed.
    spread(unsafe { _mm512_maskz_loadu_epi8(mask, start.cast()) })
}

#[inline]
#[target_feature(enable = "avx512f,avx512bw")]
fn load(bytes: &[u8]) -> __m512i {
    // SAFETY: the mask covers only bytes of the slice, and no others are accessed.
    unsafe { _mm512_maskz_loadu_epi8(byte_mask(bytes.len()), bytes.as_ptr().cast()) }
}

#[inline]
#[target_feature(enable = "avx512f,avx512bw,avx512vbmi")]
fn spread(raw: __m512i) -> __m512i {
    let spread = shuffle!(|i| i / 8 * 13 / 2 + i % 8, if true);
    _mm512_srlv_epi64(_mm512_permutexvar_epi8(spread.indices, raw), nibbles())
}

/// Carries a stream of column sums.
pub(super) struct Carrier {
    /// The excess over 52 bits of the vector before.
    excess: __m512i,
    carry: u32,
}

impl Carrier {
    /// With `incoming` carried into the first column.
    #[inline]
    #[target_feature(enable = "avx512f")]
    pub(super) fn new(incoming: i64) -> Self {
        Self { excess: _mm512_set1_epi64(incoming), carry: 0 }
    }

    /// The digits of the next eight columns.
    #[inline]
    #[target_feature(enable = "avx512f")]
    pub(super) fn digits(&mut self, columns: __m512i) -> __m512i {
        let mask = _mm512_set1_epi64(DIGIT_MASK as i64);
        let excess = _mm512_srli_epi64::<52>(columns);
        let from_below = _mm512_alignr_epi64::<7>(excess, self.excess);
        let digits = _mm512_add_epi64(_mm512_and_si512(columns, mask), from_below);
        self.excess = excess;

        // A digit now carries at most 1, and almost never does. Adding the lanes that carry to
        // those that would pass a carry on, as bit masks, finds every lane that receives one.
        let generate = u32::from(_mm512_cmpgt_epu64_mask(digits, mask));
        if generate | self.carry == 0 {
            return digits;
        }
        let propagate = u32::from(_mm512_cmpeq_epu64_mask(digits, mask));
        let sum = 2 * generate + self.carry + propagate;
        self.carry = sum >> 8;
        let receivers = (sum ^ propagate) as u8;
        _mm512_and_si512(
            _mm512_mask_sub_epi64(digits, receivers, digits, _mm512_set1_epi64(-1)),
            mask,
        )
    }

    /// Whether anything is carried out of the last column.
    #[inline]
    #[target_feature(enable = "avx512f")]
    pub(super) fn overflows(&self) -> bool {
        u32::from(_mm512_test_epi64_mask(self.excess, self.excess) >> 7) | self.carry != 0
    }
}

/// Carries a stream of column sums, and sets the bytes of an output to it, or adds or subtracts it.
///
/// To subtract: acc - x = !(!acc + x), with the same carry.
pub(super) struct Writer<const MODE: u8> {
    carrier: Carrier,
    /// Whether any bit fell beyond the output.
    overflows: bool,
    /// The next bytes of the output, read early: a load that overlaps a masked store waits for it.
    ahead: Option<__m512i>,
}

impl<const MODE: u8> Writer<MODE> {
    #[inline]
    #[target_feature(enable = "avx512f")]
    pub(super) fn new(incoming: i64) -> Self {
        Self { carrier: Carrier::new(incoming), overflows: false, ahead: None }
    }

    /// The carry out of an output of `len` bytes that is all written. Further columns are `bias`.
    #[inline]
    #[target_feature(enable = "avx512f,avx512bw,avx512vbmi")]
    pub(super) fn finish(mut self, len: usize, bias: __m512i) -> bool {
        if MODE != SET && len.is_multiple_of(BYTES) {
            // A masked access is slow at an address that is not mapped, as that of `[]` is.
            self.write(&mut [0][..0], bias);
        }
        self.overflows
    }

    /// Writes the next eight columns to the start of `out`, as far as it reaches.
    #[inline]
    #[target_feature(enable = "avx512f,avx512bw,avx512vbmi")]
    pub(super) fn write(&mut self, out: &mut [u8], mut columns: __m512i) {
        let mask = byte_mask(out.len());
        let flip = _mm512_maskz_set1_epi8(mask, if MODE == SUB { -1 } else { 0 });
        if MODE != SET {
            let bytes =
                self.ahead.replace(load(&out[BYTES.min(out.len())..])).unwrap_or_else(|| load(out));
            let digits = spread(_mm512_xor_si512(bytes, flip));
            columns = _mm512_add_epi64(
                columns,
                _mm512_and_si512(digits, _mm512_set1_epi64(DIGIT_MASK as i64)),
            );
        }
        let bytes = self.bytes(columns);
        if MODE != SET && out.len() < BYTES {
            self.overflows = _mm512_mask_test_epi8_mask(!mask, bytes, bytes) != 0;
        }
        // SAFETY: the mask covers only bytes of the slice, and no others are accessed.
        unsafe {
            _mm512_mask_storeu_epi8(out.as_mut_ptr().cast(), mask, _mm512_xor_si512(bytes, flip))
        };
    }

    /// Takes only the carry of the next eight columns.
    #[inline]
    #[target_feature(enable = "avx512f")]
    pub(super) fn skip(&mut self, columns: __m512i) {
        self.carrier.digits(columns);
    }

    /// Writes the last bytes of the next eight columns to all of `out`, which is at most that long.
    /// Returns a bit for each of their bytes that is all ones.
    #[inline]
    #[target_feature(enable = "avx512f,avx512bw,avx512vbmi")]
    pub(super) fn write_end(&mut self, out: &mut [u8], columns: __m512i) -> u64 {
        let (skipped, bytes) = (BYTES.saturating_sub(out.len()), self.bytes(columns));
        let (start, mask) =
            (out.as_mut_ptr().wrapping_sub(skipped), byte_mask(out.len()) << skipped);
        // SAFETY: the mask covers only bytes of the slice, and no others are accessed.
        unsafe { _mm512_mask_storeu_epi8(start.cast(), mask, bytes) };
        _mm512_cmpeq_epi8_mask(bytes, _mm512_set1_epi8(-1))
    }

    #[inline]
    #[target_feature(enable = "avx512f,avx512bw,avx512vbmi")]
    fn bytes(&mut self, columns: __m512i) -> __m512i {
        let digits = _mm512_sllv_epi64(self.carrier.digits(columns), nibbles());
        let even = shuffle!(|i| i / 13 * 16 + i % 13, if i < BYTES && i % 13 <= 6);
        let odd = shuffle!(|i| i / 13 * 16 + i % 13 + 2, if i < BYTES && i % 13 >= 6);
        _mm512_or_si512(
            _mm512_maskz_permutexvar_epi8(even.keep, even.indices, digits),
            _mm512_maskz_permutexvar_epi8(odd.keep, odd.indices, digits),
        )
    }
}
