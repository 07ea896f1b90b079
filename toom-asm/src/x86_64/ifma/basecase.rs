//! The base case in 52-bit digits: [tiles](super::tiles) in loops.

use core::arch::x86_64::*;
use core::mem::MaybeUninit;

use toom_kernel::Limb;
use toom_kernel::backend::Operands;

use super::digits::{BYTES, Carrier, unpack};
use super::tiles::{columns, tile};
use super::{Ifma, karatsuba, unrolled};
use crate::arch::thresholds::repays_ifma;

/// The most vectors in the short operand. A column is below 2·8·32·2^52, far from overflow.
const MAX_VECTORS: usize = 32;

impl Ifma {
    /// Multiplies if the size suits. Returns whether it did.
    #[inline(always)]
    pub(in crate::arch) fn multiply_if_suited<L: Limb>(
        self,
        out: &mut [L],
        operands: Operands<'_, L>,
    ) -> bool {
        let Operands { long, short, square } = operands;
        if !repays_ifma(operands) || size_of_val(short) > MAX_VECTORS * BYTES {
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
        if karatsuba::suits(long.len(), short.len(), square) {
            // SAFETY: `self` proves the instructions.
            unsafe {
                if square {
                    karatsuba::multiply::<true>(out, long, short)
                } else {
                    karatsuba::multiply::<false>(out, long, short)
                }
            };
            return true;
        }
        let product = unrolled::for_lengths(long.len(), short.len()).unwrap_or(mul);
        // SAFETY: `self` proves the instructions.
        unsafe { if square { sqr(out, short) } else { product(out, long, short) } };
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
    let (mut carrier, mut before) = (Carrier::new(0), [_mm512_setzero_si512(); 9]);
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
        carrier.write(&mut out[c * BYTES..], columns(&sums, &before));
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
    let (mut carrier, mut before) = (Carrier::new(0), [_mm512_setzero_si512(); 9]);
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
        carrier.write(&mut out[c * BYTES..], columns(&sums, &before));
        before = sums;
    }
}
