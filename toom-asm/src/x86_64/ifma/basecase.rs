//! The base case in 52-bit digits: [tiles](super::tiles) in loops.

use core::arch::x86_64::*;

use bytemuck::{cast_slice, cast_slice_mut};
use toom_kernel::Limb;
use toom_kernel::backend::Operands;

use super::digits::{BYTES, Writer, unpack};
use super::recent::{MAX_VECTORS, Recent};
use super::tiles::{columns, tile};
use super::{Ifma, halves, karatsuba, unrolled};
use crate::arch::mode::{ADD, SET, SUB};
use crate::arch::thresholds::is_ifma_faster;

/// The short operand from which a half is faster than scalar code.
const MIN_HALF_BYTES: usize = 9 * 8;

/// The bytes by which a long operand and its product are fetched ahead.
const AHEAD: usize = 1024;

/// The operands as bytes, the longer first, if IFMA is the fastest for their lengths.
#[inline(always)]
fn bytes<'a, L: Limb>(
    out: &'a mut [L],
    operands: Operands<'a, L>,
) -> Option<(&'a mut [u8], &'a [u8], &'a [u8])> {
    let Operands { long, short, .. } = operands;
    (is_ifma_faster(operands) && size_of_val(short) <= MAX_VECTORS * BYTES)
        .then(|| (cast_slice_mut(out), cast_slice(long), cast_slice(short)))
}

/// The fastest function for these lengths.
#[inline(always)]
fn product<const MODE: u8>(out: &[u8], long: &[u8], short: &[u8]) -> unrolled::Product {
    assert!(out.len() == long.len() + short.len(), "the output is not as long as both operands");
    match unrolled::for_lengths::<MODE>(long.len(), short.len()) {
        Some(unrolled) => unrolled,
        None if karatsuba::applies(long.len(), short.len(), false) => {
            karatsuba::multiply::<false, MODE>
        }
        None => mul::<MODE>,
    }
}

impl Ifma {
    /// Multiplies if IFMA is the fastest for these lengths. Returns whether it did.
    #[inline(always)]
    pub(in crate::arch) fn multiply_if_fastest<L: Limb>(
        self,
        out: &mut [L],
        operands: Operands<'_, L>,
    ) -> bool {
        let Some((out, long, short)) = bytes(out, operands) else { return false };
        let mut function = product::<SET>(out, long, short);
        if operands.square {
            let halves = karatsuba::applies(long.len(), long.len(), true);
            function = if halves { karatsuba::multiply::<true, SET> } else { sqr };
        }
        // SAFETY: `self` proves the instructions.
        unsafe { function(out, long, short) };
        true
    }

    /// `acc ±= a * b` if IFMA is the fastest for these lengths, returning the carry.
    #[inline(always)]
    pub(in crate::arch) fn accumulate<L: Limb>(
        self,
        acc: &mut [L],
        operands: Operands<'_, L>,
        subtract: bool,
    ) -> Option<bool> {
        let (acc, long, short) = bytes(acc, operands)?;
        let function = if subtract {
            product::<SUB>(acc, long, short)
        } else {
            product::<ADD>(acc, long, short)
        };
        // SAFETY: `self` proves the instructions.
        Some(unsafe { function(acc, long, short) })
    }

    /// The low base case, if IFMA is the fastest for these lengths. Returns whether it did.
    #[inline(always)]
    pub(in crate::arch) fn low_if_fastest<L: Limb>(
        self,
        out: &mut [L],
        Operands { long, short, .. }: Operands<'_, L>,
    ) -> bool {
        if !(MIN_HALF_BYTES..=MAX_VECTORS * BYTES).contains(&size_of_val(short)) {
            return false;
        }
        // A triangle multiplies the zeros above a short operand too.
        let is_full = size_of_val(out) <= size_of_val(short) + 2 * BYTES;
        let triangle = halves::for_length::<false>(size_of_val(out)).filter(|_| is_full);
        let function = triangle.unwrap_or(mul::<SET>);
        // SAFETY: `self` proves the instructions.
        unsafe { function(cast_slice_mut(out), cast_slice(long), cast_slice(short)) };
        true
    }

    /// The high base case, if IFMA is the fastest for these lengths. Returns whether it did, and is surely right.
    #[inline(always)]
    pub(in crate::arch) fn high_if_fastest<L: Limb>(
        self,
        out: &mut [L],
        Operands { long, short, .. }: Operands<'_, L>,
    ) -> bool {
        let function = halves::for_length::<true>(size_of_val(out))
            .filter(|_| size_of_val(short) >= MIN_HALF_BYTES);
        // SAFETY: `self` proves the instructions.
        function.is_some_and(|it| unsafe {
            it(cast_slice_mut(out), cast_slice(long), cast_slice(short))
        })
    }
}

/// It stops where `out` does, so it gives the low limbs of a product too.
#[target_feature(enable = "avx512f,avx512bw,avx512ifma,avx512vbmi")]
fn mul<const MODE: u8>(out: &mut [u8], long: &[u8], short: &[u8]) -> bool {
    let (mut a, mut b) = (Recent::new(), Recent::new());
    let (a_len, b_len) = (long.len().div_ceil(BYTES), short.len().div_ceil(BYTES));
    for t in 0..b_len {
        b.set(t, unpack(&short[t * BYTES..]));
    }
    let (mut writer, mut before) = (Writer::<MODE>::new(0), [_mm512_setzero_si512(); 9]);
    for c in 0..out.len().div_ceil(BYTES) {
        // Masked accesses do not start the CPU's own prefetcher.
        if c * BYTES + AHEAD < long.len() {
            for bytes in [long, &*out] {
                let ahead = bytes.as_ptr().wrapping_add(c * BYTES + AHEAD);
                #[allow(unused_unsafe, reason = "the function is safe only from Rust 1.93")]
                // SAFETY: the instruction faults at no address.
                unsafe {
                    _mm_prefetch::<_MM_HINT_T0>(ahead.cast());
                }
            }
        }
        if c < a_len {
            a.set(c, unpack(&long[c * BYTES..]));
        }
        let mut sums = [_mm512_setzero_si512(); 9];
        for t in (c + 1).saturating_sub(a_len)..b_len.min(c + 1) {
            // SAFETY: t < b_len, and c - t is at most c and below a_len, so both are set.
            let (a, b) = unsafe { (a.get(c - t), b.get(t)) };
            tile(&mut sums, *a, b);
        }
        writer.write(&mut out[c * BYTES..], columns(&sums, &before));
        before = sums;
    }
    writer.finish(out.len(), _mm512_setzero_si512())
}

/// As [`mul`], with each pair of different vectors multiplied once and doubled.
#[target_feature(enable = "avx512f,avx512bw,avx512ifma,avx512vbmi")]
fn sqr(out: &mut [u8], operand: &[u8], _: &[u8]) -> bool {
    let (mut a, len) = (Recent::new(), operand.len().div_ceil(BYTES));
    for t in 0..len {
        a.set(t, unpack(&operand[t * BYTES..]));
    }
    let (mut writer, mut before) = (Writer::<SET>::new(0), [_mm512_setzero_si512(); 9]);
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
        writer.write(&mut out[c * BYTES..], columns(&sums, &before));
        before = sums;
    }
    writer.finish(out.len(), _mm512_setzero_si512())
}
