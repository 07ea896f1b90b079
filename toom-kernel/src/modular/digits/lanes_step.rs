//! Montgomery's product with a modulus in each lane, so that a vector is one digit of eight numbers.
//!
//! All of it is strips: a block of factors stays in registers, beside a window of as many columns, and the other
//! operand slides past. Each of its digits is loaded once for ten multiplications.

use bytemuck::{cast_slice, cast_slice_mut};

use super::{BITS, Digits, MASK};

/// The factors of a strip. Moduli of 256 bits times a power of two fill whole blocks.
pub(super) const BLOCK: usize = 5;

type Block<V> = [<V as crate::transform::words::Words>::Vector; BLOCK];

/// Adds `factors * digit` to `window`, and moves that down. Returns the column that leaves it.
#[inline(always)]
fn slide<V: Digits>(
    v: V,
    window: &mut Block<V>,
    factors: &Block<V>,
    digit: V::Vector,
) -> V::Vector {
    let lowest = v.add_low(window[0], factors[0], digit);
    for k in 1..BLOCK {
        window[k - 1] = v.add_high(v.add_low(window[k], factors[k], digit), factors[k - 1], digit);
    }
    window[BLOCK - 1] = v.add_high(v.splat(0), factors[BLOCK - 1], digit);
    lowest
}

/// `columns += window + factors * a`.
#[inline(always)]
fn strip<V: Digits>(
    v: V,
    columns: &mut [V::Vector],
    mut window: Block<V>,
    factors: Block<V>,
    a: &[V::Vector],
) {
    let (low, high) = columns[..a.len() + BLOCK].split_at_mut(a.len());
    for (column, &digit) in low.iter_mut().zip(a) {
        *column = v.plus(*column, slide(v, &mut window, &factors, digit));
    }
    for k in 0..BLOCK {
        high[k] = v.plus(high[k], window[k]);
    }
}

#[inline(always)]
fn product<V: Digits>(v: V, columns: &mut [V::Vector], a: &[V::Vector], b: Option<&[V::Vector]>) {
    let empty = [v.splat(0); BLOCK];
    columns.fill(v.splat(0));
    for (index, &block) in a.as_chunks().0.iter().enumerate() {
        let (start, end) = (index * BLOCK, (index + 1) * BLOCK);
        let (at, other) = if let Some(b) = b { (start, b) } else { (start + end, &a[end..]) };
        strip(v, &mut columns[at..], empty, block, other);
    }
    if b.is_none() {
        // Each pair of different blocks was taken once.
        for (columns, block) in
            columns.as_chunks_mut::<{ 2 * BLOCK }>().0.iter_mut().zip(a.as_chunks().0)
        {
            for k in 0..2 * BLOCK {
                columns[k] = v.plus(columns[k], columns[k]);
            }
            strip(v, columns, empty, *block, block);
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
        let (&mut mut window, above) =
            columns[index * BLOCK..].split_first_chunk_mut().expect("a product has twice as many");
        let mut quotients = [v.splat(0); BLOCK];
        for k in 0..BLOCK {
            quotients[k] = v.add_low(v.splat(0), window[0], inverse);
            let cleared = slide(v, &mut window, first, quotients[k]);
            window[0] = v.plus(window[0], v.shr(cleared, BITS));
        }
        strip(v, above, window, quotients, rest);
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
    lanes.vectorize(
        #[inline(always)]
        move || {
            let (x, columns) = (cast_slice_mut(x), cast_slice_mut(columns));
            product(lanes, columns, x, y.map(cast_slice));
            reduce(lanes, x, columns, cast_slice(modulus), cast_slice(inverses)[0]);
        },
    );
}
