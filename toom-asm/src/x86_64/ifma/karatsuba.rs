//! Karatsuba's method on vectors of 52-bit digits, with one conversion each way.
//!
//! Only the sums of halves are carried, since they are multiplied. Products stay column sums, which
//! are added and subtracted lane by lane and may be negative, until the last step writes them out.

use core::arch::x86_64::*;
use core::mem::MaybeUninit;

use super::DIGIT_MASK;
use super::digits::{BYTES, Carrier, Writer, unpack};
use super::tiles::{columns, tile};

/// The most vectors in an operand. A column of a product of n vectors is then at most 16n·2^52, and
/// two levels keep it within ±2^62.
const MAX_VECTORS: usize = 28;

/// The fewest vectors of a product, and of a square, that are worth halving.
const MIN_VECTORS: [usize; 2] = [10, 14];

/// Both operands, their product, and the sums and middle product of two levels.
const STACK: usize = 4 * MAX_VECTORS + 2 * MAX_VECTORS + MAX_VECTORS;

const _: () = assert!(
    MAX_VECTORS.is_multiple_of(4)
        && MAX_VECTORS / 4 < MIN_VECTORS[0]
        && MIN_VECTORS[0] <= MIN_VECTORS[1]
);

type Slot = MaybeUninit<__m512i>;

/// Whether operands of these many bytes are for [`multiply`].
#[inline(always)]
pub(super) fn applies(long: usize, short: usize, square: bool) -> bool {
    short > (MIN_VECTORS[usize::from(square)] - 1) * BYTES
        && long <= MAX_VECTORS * BYTES
        && halves(long.div_ceil(BYTES), short.div_ceil(BYTES), square)
}

/// Whether the three products are enough smaller than the whole.
#[inline(always)]
fn halves(long: usize, short: usize, square: bool) -> bool {
    short >= MIN_VECTORS[usize::from(square)] && 4 * short > 3 * long
}

#[target_feature(enable = "avx512f,avx512bw,avx512ifma,avx512vbmi")]
pub(super) fn multiply<const SQUARE: bool, const MODE: u8>(
    out: &mut [u8],
    long: &[u8],
    short: &[u8],
) -> bool {
    let mut stack = [const { Slot::uninit() }; STACK];
    let mask = _mm512_set1_epi64(DIGIT_MASK as i64);
    let digits = |bytes: &[u8], t: usize| _mm512_and_si512(unpack(&bytes[t * BYTES..]), mask);
    let (a, stack) = take(&mut stack, long.len().div_ceil(BYTES), |t| digits(long, t));
    let b_len = if SQUARE { 0 } else { short.len().div_ceil(BYTES) };
    let (b, stack) = take(stack, b_len, |t| digits(short, t));
    let b = if SQUARE { &*a } else { &*b };
    let (slots, stack) = stack.split_at_mut(a.len() + b.len());
    let product = product::<SQUARE>(slots, a, b, stack);

    // A bias of 2^10·(2^52 - 1) makes each column positive. With a first carry of 2^10, the biases
    // add up to a last carry.
    let (mut writer, bias) =
        (Writer::<MODE>::new(1 << 10), _mm512_set1_epi64((DIGIT_MASK << 10) as i64));
    for (c, &columns) in product[..out.len().div_ceil(BYTES)].iter().enumerate() {
        writer.write(&mut out[c * BYTES..], _mm512_add_epi64(columns, bias));
    }
    writer.finish(out.len(), bias)
}

/// The first `len` slots, filled in order by `vector`, and the rest.
#[inline(always)]
fn take(
    slots: &mut [Slot],
    len: usize,
    mut vector: impl FnMut(usize) -> __m512i,
) -> (&mut [__m512i], &mut [Slot]) {
    let (taken, rest) = slots.split_at_mut(len);
    for (index, slot) in taken.iter_mut().enumerate() {
        slot.write(vector(index));
    }
    // SAFETY: the loop has filled them.
    (unsafe { filled(taken) }, rest)
}

/// # Safety
///
/// Every slot has been written.
#[inline(always)]
unsafe fn filled(slots: &mut [Slot]) -> &mut [__m512i] {
    // SAFETY: the two types have one layout, and the caller guarantees that they are filled.
    unsafe { &mut *(&raw mut *slots as *mut [__m512i]) }
}

/// Fills all of `slots`, which is as long as `a` and `b` together, with the columns of their product.
#[target_feature(enable = "avx512f,avx512ifma")]
fn product<'a, const SQUARE: bool>(
    slots: &'a mut [Slot],
    a: &[__m512i],
    b: &[__m512i],
    stack: &mut [Slot],
) -> &'a mut [__m512i] {
    if !halves(a.len(), b.len(), SQUARE) {
        return tiles::<SQUARE>(slots, a, b);
    }
    let half = a.len().div_ceil(2);
    let ((a0, a1), (b0, b1)) = (a.split_at(half), b.split_at(half));
    let (a_sum, a_carries, stack) = sum(stack, a0, a1);
    let (b_sum, b_carries, stack) =
        if SQUARE { (a_sum, a_carries, stack) } else { sum(stack, b0, b1) };
    let (middle, stack) = stack.split_at_mut(2 * half);
    let (low, high) = slots.split_at_mut(2 * half);
    product::<SQUARE>(low, a0, b0, stack);
    product::<SQUARE>(high, a1, b1, stack);
    let middle = product::<SQUARE>(middle, a_sum, b_sum, stack);
    // SAFETY: `low` and `high` make up the slots, and the calls above have filled them.
    let out = unsafe { filled(slots) };

    // With out = [p0 p1 | p2 p3], the middle term is added at p1 and p2. Both need p1 - p2.
    let ((p0, rest), (m0, m1)) = (out.split_at_mut(half), middle.split_at(half));
    let (p1, rest) = rest.split_at_mut(half);
    let (p2, p3) = rest.split_at_mut(half);
    let [a_mask, b_mask] = [a_carries, b_carries].map(|carries| u8::from(carries).wrapping_neg());
    for t in 0..half {
        let shared = _mm512_sub_epi64(p1[t], p2[t]);
        p1[t] = _mm512_add_epi64(_mm512_sub_epi64(m0[t], p0[t]), shared);
        let mut upper = _mm512_sub_epi64(m1[t], shared);
        upper = _mm512_mask_add_epi64(upper, a_mask, upper, b_sum[t]);
        upper = _mm512_mask_add_epi64(upper, b_mask, upper, a_sum[t]);
        p2[t] = if t < p3.len() { _mm512_sub_epi64(upper, p3[t]) } else { upper };
    }
    p3[0] = _mm512_mask_sub_epi64(p3[0], a_mask & b_mask & 1, p3[0], _mm512_set1_epi64(-1));
    out
}

/// The digits of `low + high` and whether it carries, and the rest of `stack`.
#[inline]
#[target_feature(enable = "avx512f")]
fn sum<'a>(
    stack: &'a mut [Slot],
    low: &[__m512i],
    high: &[__m512i],
) -> (&'a [__m512i], bool, &'a mut [Slot]) {
    let mut carrier = Carrier::new(0);
    let (digits, rest) = take(stack, low.len(), |t| {
        carrier.digits(if t < high.len() { _mm512_add_epi64(low[t], high[t]) } else { low[t] })
    });
    (digits, carrier.overflows(), rest)
}

/// [`product`] with every tile multiplied; in a square, each pair of different vectors once.
#[inline]
#[target_feature(enable = "avx512f,avx512ifma")]
fn tiles<'a, const SQUARE: bool>(
    slots: &'a mut [Slot],
    a: &[__m512i],
    b: &[__m512i],
) -> &'a mut [__m512i] {
    let mut before = [_mm512_setzero_si512(); 9];
    let len = slots.len();
    let column_vector = |c: usize| {
        let mut sums = [_mm512_setzero_si512(); 9];
        let end = if SQUARE { c.div_ceil(2) } else { b.len().min(c + 1) };
        let first = (c + 1).saturating_sub(a.len());
        for (a, b) in a[..c + 1 - first].iter().rev().zip(&b[first..end]) {
            tile(&mut sums, *a, b);
        }
        if SQUARE {
            for sum in &mut sums {
                *sum = _mm512_add_epi64(*sum, *sum);
            }
            if c.is_multiple_of(2) {
                tile(&mut sums, a[c / 2], &a[c / 2]);
            }
        }
        columns(&sums, &core::mem::replace(&mut before, sums))
    };
    take(slots, len, column_vector).0
}
