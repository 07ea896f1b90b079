//! The base case without loops, for short operands of as many vectors each.
//! That saves a fifth of the time. Longer products gain less, and squares nothing.

use core::arch::x86_64::*;
use core::array::from_fn;
use core::hint::black_box;
use core::mem::replace;

use super::digits::{BYTES, Writer, unpack};
use super::tiles::{columns, tile};

/// Applies the product of the others to its first argument, and returns the carry. The CPU must have IFMA.
pub(super) type Product = unsafe fn(&mut [u8], &[u8], &[u8]) -> bool;

/// The function for operands of these many bytes, if there is one.
#[inline(always)]
pub(super) fn for_lengths<const MODE: u8>(long: usize, short: usize) -> Option<Product> {
    let from_two_vectors: &[Product; 4] =
        &const { [mul::<2, MODE>, mul::<3, MODE>, mul::<4, MODE>, mul::<5, MODE>] };
    let vectors = short.div_ceil(BYTES);
    from_two_vectors.get(vectors.wrapping_sub(2)).copied().filter(|_| long <= vectors * BYTES)
}

/// A [`Product`] where both operands take `N` vectors.
#[target_feature(enable = "avx512f,avx512bw,avx512ifma,avx512vbmi")]
fn mul<const N: usize, const MODE: u8>(out: &mut [u8], a: &[u8], b: &[u8]) -> bool {
    const { assert!(N <= 5, "more output vectors must be listed below") };
    // With this, only the last vector of an operand and the last two of `out` need checks.
    assert!(a.len().min(b.len()) > (N - 1) * BYTES && out.len() > (2 * N - 2) * BYTES);
    let digits = |operand: &[u8]| from_fn::<_, N, _>(|t| unpack(&operand[t * BYTES..]));
    let (b, a) = (digits(b), digits(a));
    let (mut writer, mut before) = (Writer::<MODE>::new(0), [_mm512_setzero_si512(); 9]);
    macro_rules! output_vectors {
        ($($c:literal)*) => {$(
            let c: usize = $c;
            if c == 2 * N || c * BYTES >= out.len() {
                return writer.finish(out.len(), _mm512_setzero_si512());
            }
            // `black_box` makes the compiler broadcast each digit from memory, which is faster than shuffling or
            // spilling it.
            let b = black_box(&b);
            let mut sums = [_mm512_setzero_si512(); 9];
            for t in (c + 1).saturating_sub(N)..N.min(c + 1) {
                tile(&mut sums, a[c - t], &b[t]);
            }
            writer.write(&mut out[c * BYTES..], columns(&sums, &replace(&mut before, sums)));
        )*};
    }
    output_vectors!(0 1 2 3 4 5 6 7 8 9);
    writer.finish(out.len(), _mm512_setzero_si512())
}
