//! Products of 52-bit digits, one vector of output columns at a time.
//!
//! ```text
//! for each vector c of the output:
//!     sums[0..=8] = 0
//!     for each vector t of b, and each digit s in it:
//!         sums[s]     += low (a[c - t] * b[t][s])
//!         sums[s + 1] += high(a[c - t] * b[t][s])
//!     columns = the sum of all sums[s], each moved up s lanes, filled from the vector before
//! ```
//!
//! Lanes move once per output vector instead of once per product, so every load is aligned and no
//! multiplication is spent on padding between vectors.

use core::arch::x86_64::*;

pub(super) type Sums = [__m512i; 9];

/// Adds all 64 products of two vectors.
#[inline]
#[target_feature(enable = "avx512f,avx512ifma")]
pub(super) fn tile(sums: &mut Sums, a: __m512i, b: &__m512i) {
    let digits: &[i64; 8] = bytemuck::cast_ref(b);
    for s in 0..8 {
        sums[s] = _mm512_madd52lo_epu64(sums[s], a, _mm512_set1_epi64(digits[s]));
    }
    for s in 0..8 {
        sums[s + 1] = _mm512_madd52hi_epu64(sums[s + 1], a, _mm512_set1_epi64(digits[s]));
    }
}

#[inline]
#[target_feature(enable = "avx512f")]
pub(super) fn columns(sums: &Sums, before: &Sums) -> __m512i {
    macro_rules! moved {
        ($s:literal) => {
            _mm512_alignr_epi64::<{ 8 - $s }>(sums[$s], before[$s])
        };
    }
    let add = |a, b| _mm512_add_epi64(a, b);
    let low = add(add(add(before[8], sums[0]), moved!(1)), add(moved!(2), moved!(3)));
    add(low, add(add(moved!(4), moved!(5)), add(moved!(6), moved!(7))))
}
