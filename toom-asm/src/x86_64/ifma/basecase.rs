//! The base case in 52-bit digits, one vector of output columns at a time.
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
use core::mem::MaybeUninit;

use toom_kernel::Limb;

use super::digits::{BYTES, Packer, unpack};
use super::{Ifma, unrolled};
use crate::arch::thresholds::repays_ifma;

/// The most vectors in the short operand. A column is below 2·8·32·2^52, far from overflow.
const MAX_VECTORS: usize = 32;

type Sums = [__m512i; 9];

impl Ifma {
    /// `out = a * b`, or `a²` without `b`, if the size suits. Returns whether it did.
    #[inline(always)]
    pub(in crate::arch) fn try_basecase<L: Limb>(
        self,
        out: &mut [L],
        a: &[L],
        b: Option<&[L]>,
    ) -> bool {
        let other = b.unwrap_or(a);
        let (long, short) = if a.len() < other.len() { (other, a) } else { (a, other) };
        if !repays_ifma(a, b) || size_of_val(short) > MAX_VECTORS * BYTES {
            return false;
        }
        assert!(
            out.len() == long.len() + short.len(),
            "the output is not as long as both operands"
        );
        let (out, long, short): (_, &[u8], &[u8]) = (
            bytemuck::cast_slice_mut(out),
            bytemuck::cast_slice(long),
            bytemuck::cast_slice(short),
        );
        let product = unrolled::for_lengths(long.len(), short.len()).unwrap_or(mul);
        // SAFETY: `self` proves the instructions.
        unsafe { if b.is_some() { product(out, long, short) } else { sqr(out, short) } };
        true
    }
}

/// The last [`MAX_VECTORS`] vectors of digits of an operand, left uninitialised until needed.
struct Recent([MaybeUninit<__m512i>; MAX_VECTORS]);

impl Recent {
    #[inline(always)]
    fn new() -> Self {
        Self([const { MaybeUninit::uninit() }; MAX_VECTORS])
    }

    #[inline(always)]
    fn set(&mut self, index: usize, digits: __m512i) {
        self.0[index % MAX_VECTORS].write(digits);
    }

    /// # Safety
    ///
    /// `index` has been [`set`](Self::set).
    #[inline(always)]
    unsafe fn get(&self, index: usize) -> &__m512i {
        // SAFETY: the caller has initialised it.
        unsafe { self.0[index % MAX_VECTORS].assume_init_ref() }
    }
}

#[target_feature(enable = "avx512f,avx512bw,avx512ifma,avx512vbmi")]
fn mul(out: &mut [u8], long: &[u8], short: &[u8]) {
    let (mut a, mut b) = (Recent::new(), Recent::new());
    let (a_len, b_len) = (long.len().div_ceil(BYTES), short.len().div_ceil(BYTES));
    for t in 0..b_len {
        b.set(t, unpack(&short[t * BYTES..]));
    }
    let (mut packer, mut before) = (Packer::new(), [_mm512_setzero_si512(); 9]);
    for c in 0..out.len().div_ceil(BYTES) {
        if c < a_len {
            a.set(c, unpack(&long[c * BYTES..]));
        }
        let mut sums = [_mm512_setzero_si512(); 9];
        for t in (c + 1).saturating_sub(a_len)..b_len.min(c + 1) {
            // SAFETY: t < b_len, and c - t is at most c and below a_len, so both are set.
            let (a, b) = unsafe { (a.get(c - t), b.get(t)) };
            tile(&mut sums, *a, b);
        }
        packer.write(&mut out[c * BYTES..], columns(&sums, &before));
        before = sums;
    }
}

/// As [`mul`], with each pair of different vectors multiplied once and doubled.
#[target_feature(enable = "avx512f,avx512bw,avx512ifma,avx512vbmi")]
fn sqr(out: &mut [u8], operand: &[u8]) {
    let (mut a, len) = (Recent::new(), operand.len().div_ceil(BYTES));
    for t in 0..len {
        a.set(t, unpack(&operand[t * BYTES..]));
    }
    let (mut packer, mut before) = (Packer::new(), [_mm512_setzero_si512(); 9]);
    for c in 0..out.len().div_ceil(BYTES) {
        let mut sums = [_mm512_setzero_si512(); 9];
        for t in (c + 1).saturating_sub(len)..c.div_ceil(2) {
            // SAFETY: t < c - t < len, so both are set.
            let (high, low) = unsafe { (a.get(c - t), a.get(t)) };
            tile(&mut sums, *high, low);
        }
        for sum in &mut sums {
            *sum = _mm512_add_epi64(*sum, *sum);
        }
        if c % 2 == 0 && c / 2 < len {
            // SAFETY: c / 2 < len, so it is set.
            let middle = unsafe { a.get(c / 2) };
            tile(&mut sums, *middle, middle);
        }
        packer.write(&mut out[c * BYTES..], columns(&sums, &before));
        before = sums;
    }
}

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
