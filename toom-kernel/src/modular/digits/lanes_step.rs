//! Montgomery's product with a modulus in each lane, so that a vector is one digit of eight numbers.
//!
//! All of it is strips: a block of factors stays in registers, beside the sums of as many columns, and the other
//! operand slides past. Each of its digits is loaded once for ten multiplications.

use bytemuck::{cast_slice, cast_slice_mut};

use super::short_lanes::{MAX_SHORT, short_step, square};
use super::vectors::{BITS, Digits, MASK};

/// The factors of a strip. Moduli of 256 bits times a power of two fill whole blocks.
pub(super) const BLOCK: usize = 5;

type Block<V> = [<V as crate::transform::words::Words>::Vector; BLOCK];

/// Adds `factors * digit` to `sums`, and shifts that down by a column. Returns the column that is shifted out.
#[inline(always)]
fn slide<V: Digits>(v: V, sums: &mut Block<V>, factors: &Block<V>, digit: V::Vector) -> V::Vector {
    let lowest = v.add_low(sums[0], factors[0], digit);
    for k in 1..BLOCK {
        sums[k - 1] = v.add_high(v.add_low(sums[k], factors[k], digit), factors[k - 1], digit);
    }
    sums[BLOCK - 1] = v.add_high(v.splat(0), factors[BLOCK - 1], digit);
    lowest
}

/// Adds `sums + factors * a` to as many `columns` as `a` has digits, or to zeros if it `FILLS` them. Returns the
/// columns above.
#[inline(always)]
fn strip<V: Digits, const FILLS: bool>(
    v: V,
    columns: &mut [V::Vector],
    mut sums: Block<V>,
    factors: Block<V>,
    a: &[V::Vector],
) -> Block<V> {
    for (column, &digit) in columns.iter_mut().zip(a) {
        let lowest = slide(v, &mut sums, &factors, digit);
        *column = if FILLS { lowest } else { v.plus(*column, lowest) };
    }
    sums
}

#[inline(always)]
fn product<V: Digits>(v: V, columns: &mut [V::Vector], a: &[V::Vector], b: Option<&[V::Vector]>) {
    let empty = [v.splat(0); BLOCK];
    columns[..BLOCK].copy_from_slice(&empty);
    for (index, &block) in a.as_chunks().0.iter().enumerate() {
        let (start, end) = (index * BLOCK, (index + 1) * BLOCK);
        let (at, other) = if let Some(b) = b { (start, b) } else { (start + end, &a[end..]) };
        let top = match index {
            0 => strip::<V, true>(v, &mut columns[at..], empty, block, other),
            _ => strip::<V, false>(v, &mut columns[at..], empty, block, other),
        };
        columns[a.len() + start..][..BLOCK].copy_from_slice(&top);
    }
    if b.is_none() {
        // Each pair of different blocks was taken once.
        for (columns, block) in
            columns.as_chunks_mut::<{ 2 * BLOCK }>().0.iter_mut().zip(a.as_chunks().0)
        {
            let mut held = [v.splat(0); 2 * MAX_SHORT];
            held[..2 * BLOCK].copy_from_slice(columns);
            square::<V, BLOCK>(v, &mut held, block);
            columns.copy_from_slice(&held[..2 * BLOCK]);
        }
    }
}

/// Clears the low half of `columns` by a multiple of the modulus, and carries the high half into `out`.
#[inline(always)]
fn reduce<V: Digits>(
    v: V,
    out: &mut [V::Vector],
    columns: &mut [V::Vector],
    modulus: &[V::Vector],
    inverse: V::Vector,
) {
    let (first, rest) = modulus.split_first_chunk::<BLOCK>().expect("a modulus has a block");
    for index in 0..modulus.len() / BLOCK {
        let (&mut mut sums, above) =
            columns[index * BLOCK..].split_first_chunk_mut().expect("a product has twice as many");
        let mut quotients = [v.splat(0); BLOCK];
        for k in 0..BLOCK {
            quotients[k] = v.add_low(v.splat(0), sums[0], inverse);
            let cleared = slide(v, &mut sums, first, quotients[k]);
            sums[0] = v.plus(sums[0], v.shr(cleared, BITS));
        }
        let top = strip::<V, false>(v, above, sums, quotients, rest);
        for (column, top) in above[rest.len()..][..BLOCK].iter_mut().zip(top) {
            *column = v.plus(*column, top);
        }
    }
    let mut carry = v.splat(0);
    for (out, &column) in out.iter_mut().zip(&columns[modulus.len()..]) {
        let sum = v.plus(column, carry);
        (*out, carry) = (v.and(sum, v.splat(MASK)), v.shr(sum, BITS));
    }
    debug_assert!(v.disjoint(carry, carry), "a lazy residue outgrew its bound");
}

/// See `PowerBackEnd::lanes`.
#[inline(always)]
pub fn lanes_step<V: Digits>(
    lanes: V,
    x: &mut [u64],
    y: Option<&[u64]>,
    modulus: &[u64],
    inverses: &[u64],
    columns: &mut [u64],
) {
    let (x, y, modulus) = (cast_slice_mut(x), y.map(cast_slice), cast_slice(modulus));
    let (columns, inverses) = (cast_slice_mut(columns), cast_slice(inverses));
    macro_rules! by_digits {
        ($($digits:literal)*) => {
            match x.len() {
                $($digits => lanes.vectorize(
                    #[inline(always)]
                    move || short_step::<V, $digits>(lanes, x, y, modulus, inverses[0]),
                ),)*
                _ => lanes.vectorize(
                    #[inline(always)]
                    move || {
                        product(lanes, columns, x, y);
                        reduce(lanes, x, columns, modulus, inverses[0]);
                    },
                ),
            }
        };
    }
    by_digits!(4 5 6 7 8 9 10);
}
