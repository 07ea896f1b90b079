//! The low and the high half of a product: a triangle of [tiles](super::tiles).
//!
//! For the high half, both operands and the output end on the boundary of a vector. With n vectors
//! each, all that is left out is less than n + 3 units of the lowest digit. That changes the output only
//! if it carries through the [`GUARD`].

use core::arch::x86_64::*;
use core::hint::black_box;
use core::mem::replace;

use super::digits::{BYTES, Writer, unpack, unpack_end};
use super::recent::{MAX_VECTORS, Recent};
use super::tiles::{columns, tile};
use crate::arch::mode::SET;

/// The least bytes below a high half. The first holds the error, and the others show a near carry.
const GUARD: usize = 4;

const fn vectors<const HIGH: bool>(len: usize) -> usize {
    (len + if HIGH { GUARD } else { 0 }).div_ceil(BYTES)
}

/// Writes a half of the product of the others to its first argument, and returns whether it is surely
/// right. The CPU must have IFMA.
pub(super) type Half = unsafe fn(&mut [u8], &[u8], &[u8]) -> bool;

/// The function for an output of `len` bytes, if there is one.
#[inline(always)]
pub(super) fn for_length<const HIGH: bool>(len: usize) -> Option<Half> {
    let unrolled: &[Half; 5] = &const {
        [half::<HIGH, 2>, half::<HIGH, 3>, half::<HIGH, 4>, half::<HIGH, 5>, half::<HIGH, 6>]
    };
    let vectors = vectors::<HIGH>(len);
    let looped = || (1..=MAX_VECTORS).contains(&vectors).then_some(half::<HIGH, 0> as Half);
    unrolled.get(vectors.wrapping_sub(2)).copied().or_else(looped)
}

/// For an output of `N` vectors, or of any number up to [`MAX_VECTORS`] if `N` is zero.
#[target_feature(enable = "avx512f,avx512bw,avx512ifma,avx512vbmi")]
fn half<const HIGH: bool, const N: usize>(out: &mut [u8], long: &[u8], short: &[u8]) -> bool {
    const { assert!(N <= 6, "more output vectors must be listed below") };
    let len = if N == 0 { vectors::<HIGH>(out.len()) } else { N };
    assert!(len <= MAX_VECTORS && len == vectors::<HIGH>(out.len()));
    let (mut a, mut b) = (Recent::new(), Recent::new());
    for t in 0..len {
        let digits = |bytes: &[u8]| match HIGH {
            true => unpack_end(&bytes[..bytes.len().saturating_sub((len - 1 - t) * BYTES)]),
            false => unpack(&bytes[bytes.len().min(t * BYTES)..]),
        };
        a.set(t, digits(long));
        b.set(t, digits(short));
    }
    let (mut writer, mut before, mut is_right) =
        (Writer::<SET>::new(0), [_mm512_setzero_si512(); 9], true);
    macro_rules! output_vector {
        ($index:expr) => {{
            let (index, c): (usize, usize) = ($index, if HIGH { len - 1 + $index } else { $index });
            // `black_box` makes the compiler broadcast each digit from memory, which is faster than shuffling or
            // spilling it.
            let (b, mut sums) = (black_box(&b), [_mm512_setzero_si512(); 9]);
            for t in (c + 1).saturating_sub(len)..len.min(c + 1) {
                // SAFETY: t and c - t are below len, so both are set.
                let (a, b) = unsafe { (a.get(c - t), b.get(t)) };
                tile(&mut sums, *a, b);
            }
            let columns = columns(&sums, &replace(&mut before, sums));
            if !HIGH {
                writer.write(&mut out[c * BYTES..], columns);
            } else if index == 0 {
                writer.skip(columns);
            } else {
                let end = out.len() - (len - index) * BYTES;
                let all_ones = writer.write_end(&mut out[end.saturating_sub(BYTES)..end], columns);
                if index == 1 {
                    is_right =
                        !all_ones >> (BYTES + 1 - GUARD - end) & ((1 << (GUARD - 1)) - 1) != 0;
                }
            }
        }};
    }
    macro_rules! unrolled {
        ($($index:literal)*) => {$(
            if $index < N + usize::from(HIGH) {
                output_vector!($index);
            }
        )*};
    }
    if N == 0 {
        for index in 0..len + usize::from(HIGH) {
            output_vector!(index);
        }
    } else {
        unrolled!(0 1 2 3 4 5 6);
    }
    is_right
}
