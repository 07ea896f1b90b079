//! The step of a [tabled](super::tabled) power. No digit waits for another, so the multipliers stay busy.
//!
//! ```text
//! columns = x·y
//! until d digits are removed, k at a time:
//!     carry the low k columns into digits t
//!     columns = columns / 2^(52k) + the sum of t[j]·(2^(52(j - k)) mod m)
//! ```

use core::iter::Zip;
use core::slice::{ChunksExact, Iter};

use bytemuck::{cast_slice, cast_slice_mut};

use super::vectors::{Digits, WIDTH, carry};

/// The most digits that a round removes, and so the rows of the table. More would leave the cache.
pub(super) const ROUND: usize = 2 * WIDTH;

/// The most vectors of a row whose sums fit in registers.
const MAX_BLOCK: usize = 8;

/// Each row with its digit.
type Terms<'a, V> = Zip<ChunksExact<'a, V>, Iter<'a, u64>>;

/// Adds the product of `a` and each of up to eight `digits` to the sums for its place and the next.
#[inline(always)]
fn tile<V: Digits>(v: V, sums: &mut [V::Vector; WIDTH + 1], a: V::Vector, digits: &[u64]) {
    for place in 0..WIDTH {
        let Some(&digit) = digits.get(place) else { break };
        sums[place] = v.add_low(sums[place], a, v.splat(digit));
        sums[place + 1] = v.add_high(sums[place + 1], a, v.splat(digit));
    }
}

/// Fills `columns` with the product of `x` and the `digits` of the other factor, a vector at a time. A square takes
/// each pair of different vectors once.
#[inline(always)]
fn product<V: Digits, const IS_SQUARE: bool>(
    v: V,
    columns: &mut [V::Vector],
    x: &[V::Vector],
    digits: &[u64],
) {
    let (whole, top) = digits[..digits.len() - 1].as_chunks::<WIDTH>();
    let (last, top) = (whole.len(), &digits[digits.len() - 1 - top.len()..]);
    let mut before = [v.splat(0); WIDTH + 1];
    for (index, column) in columns.iter_mut().enumerate() {
        let mut sums = [v.splat(0); WIDTH + 1];
        let first = if IS_SQUARE { index / 2 + 1 } else { index.saturating_sub(last) };
        for t in first..last.min(index + 1) {
            tile(v, &mut sums, x[index - t], &whole[t]);
        }
        if let Some(&a) = x.get(index.wrapping_sub(last)).filter(|_| first <= last) {
            tile(v, &mut sums, a, top);
        }
        if IS_SQUARE {
            // An inclusive range would not unroll, and so put the sums in memory.
            for place in 0..WIDTH + 1 {
                sums[place] = v.plus(sums[place], sums[place]);
            }
            match whole.get(index / 2) {
                _ if index % 2 == 1 => {}
                Some(digits) => tile(v, &mut sums, x[index / 2], digits),
                None => tile(v, &mut sums, x[last], top),
            }
        }
        (*column, before) = (v.columns(&sums, &before), sums);
    }
}

/// Adds `N` vectors of each row, from `start` on and times its digit, to `out`. The high halves belong a lane further
/// up, so it takes those of the vector `below`, and returns its own last.
#[inline(always)]
fn add_rows_block<V: Digits, const N: usize>(
    v: V,
    out: &mut [V::Vector],
    start: usize,
    terms: Terms<'_, V::Vector>,
    mut below: V::Vector,
) -> V::Vector {
    let [mut low, mut high] = [[v.splat(0); N]; 2];
    for (row, &digit) in terms {
        let row = &row[start..][..N];
        for k in 0..N {
            low[k] = v.add_low(low[k], row[k], v.splat(digit));
            high[k] = v.add_high(high[k], row[k], v.splat(digit));
        }
    }
    let out = &mut out[start..][..N];
    for k in 0..N {
        out[k] = v.plus(v.plus(out[k], low[k]), v.shift_in(high[k], below));
        below = high[k];
    }
    below
}

/// Adds each of `digits` times its row to `out`. The last digit has the last row.
#[inline(always)]
fn add_rows<V: Digits>(v: V, out: &mut [V::Vector], rows: &[V::Vector], digits: &[u64]) {
    let len = rows.len() / ROUND;
    let terms = rows[(ROUND - digits.len()) * len..].chunks_exact(len).zip(digits);
    let (mut done, mut below) = (0, v.splat(0));
    while done < len {
        // Two blocks share what is left, where the second would be narrow.
        let left = len - done;
        let width = if (MAX_BLOCK + 1..2 * MAX_BLOCK).contains(&left) {
            left / 2
        } else {
            left.min(MAX_BLOCK)
        };
        macro_rules! blocks {
            ($($n:literal)*) => {
                match width {
                    $($n => add_rows_block::<V, $n>(v, out, done, terms.clone(), below),)*
                    _ => unreachable!("no plan has rows this short"),
                }
            };
        }
        below = blocks!(4 5 6 7 8);
        done += width;
    }
    // A residue has a digit more than the modulus. If that takes no vector more, the rows' last lane is zero.
    if let Some(top) = out.get_mut(len) {
        *top = v.plus(*top, v.shift_in(v.splat(0), below));
    }
}

/// See `PowerBackEnd::tabled`.
#[inline(always)]
pub fn tabled_step<V: Digits>(
    v: V,
    x: &mut [u64],
    y: Option<&[u64]>,
    rows: &[u64],
    len: usize,
    columns: &mut [u64],
) {
    v.vectorize(
        #[inline(always)]
        move || {
            match y {
                None => product::<V, true>(v, cast_slice_mut(columns), cast_slice(x), &x[..len]),
                Some(y) => {
                    product::<V, false>(v, cast_slice_mut(columns), cast_slice(x), &y[..len])
                }
            }
            let mut start = 0;
            while start < len {
                let end = len.min(start + ROUND);
                let (low, high) = columns.split_at_mut(end.next_multiple_of(WIDTH));
                let excess = carry(v, cast_slice_mut(&mut low[start..]));
                let next: &mut V::Vector = &mut cast_slice_mut(high)[0];
                *next = v.plus(*next, excess);
                if end == len {
                    // Only here may the columns that stay start inside a vector.
                    let staying = columns[len..].as_chunks::<WIDTH>().0;
                    for (out, staying) in cast_slice_mut::<_, V::Vector>(x).iter_mut().zip(staying)
                    {
                        *out = bytemuck::cast(*staying);
                    }
                }
                let (low, high) = columns.split_at_mut(end);
                add_rows(
                    v,
                    cast_slice_mut(if end == len { x } else { high }),
                    cast_slice(rows),
                    &low[start..],
                );
                start = end;
            }
            let excess = carry(v, cast_slice_mut(x));
            debug_assert!(v.disjoint(excess, excess), "a lazy residue outgrew its bound");
        },
    );
}
