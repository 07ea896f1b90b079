//! The low and the high half of a product: a triangle of [tiles](super::tiles).
//!
//! For the high half, both operands and the output end on the boundary of a vector. With n vectors
//! each, the tiles that are left out add up to less than n units of the output's lowest digit.

use core::arch::x86_64::*;
use core::hint::black_box;
use core::mem::replace;

use super::digits::{BYTES, Writer, unpack, unpack_end};
use super::recent::{MAX_VECTORS, Recent};
use super::tiles::{columns, tile};
use crate::arch::mode::SET;

/// Writes a half of the product of the others to its first argument. The CPU must have IFMA.
pub(super) type Half = unsafe fn(&mut [u8], &[u8], &[u8]);

/// The function for an output of `len` bytes, if there is one.
#[inline(always)]
pub(super) fn for_length<const HIGH: bool>(len: usize) -> Option<Half> {
    let unrolled: &[Half; 4] =
        &const { [half::<HIGH, 2>, half::<HIGH, 3>, half::<HIGH, 4>, half::<HIGH, 5>] };
    let vectors = len.div_ceil(BYTES);
    let looped = || (1..=MAX_VECTORS).contains(&vectors).then_some(half::<HIGH, 0> as Half);
    unrolled.get(vectors.wrapping_sub(2)).copied().or_else(looped)
}

/// For an output of `N` vectors, or of any number up to [`MAX_VECTORS`] if `N` is zero.
#[target_feature(enable = "avx512f,avx512bw,avx512ifma,avx512vbmi")]
fn half<const HIGH: bool, const N: usize>(out: &mut [u8], long: &[u8], short: &[u8]) {
    let len = if N == 0 { out.len().div_ceil(BYTES) } else { N };
    assert!(len <= MAX_VECTORS && (len - 1) * BYTES < out.len());
    let (mut a, mut b) = (Recent::new(), Recent::new());
    for t in 0..len {
        let digits = |bytes: &[u8]| match HIGH {
            true => unpack_end(&bytes[..bytes.len().saturating_sub((len - 1 - t) * BYTES)]),
            false => unpack(&bytes[bytes.len().min(t * BYTES)..]),
        };
        a.set(t, digits(long));
        b.set(t, digits(short));
    }
    let (mut writer, mut before) = (Writer::<SET>::new(0), [_mm512_setzero_si512(); 9]);
    let mut next = |c: usize| {
        // Hidden each time, digits are broadcast by their loads, not shuffled or spilled.
        let (b, mut sums) = (black_box(&b), [_mm512_setzero_si512(); 9]);
        for t in (c + 1).saturating_sub(len)..len.min(c + 1) {
            // SAFETY: t and c - t are below len, so both are set.
            let (a, b) = unsafe { (a.get(c - t), b.get(t)) };
            tile(&mut sums, *a, b);
        }
        columns(&sums, &replace(&mut before, sums))
    };
    if HIGH {
        writer.skip(next(len - 1));
    }
    for c in 0..len {
        if HIGH {
            let end = out.len() - (len - 1 - c) * BYTES;
            writer.write_end(&mut out[end.saturating_sub(BYTES)..end], next(len + c));
        } else {
            writer.write(&mut out[c * BYTES..], next(c));
        }
    }
}
