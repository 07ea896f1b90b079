//! Lehmer's step: many of Euclid's quotients from the top words alone, gathered in a matrix.
//!
//! # The bound
//!
//! Let steps take two numbers below 2^n to a and b, both at least 2^s, with s > n/2. Their matrix has determinant 1, and
//! its inverse has the same entries with no signs. So each operand is a sum of entries times a and b, and **every entry
//! is below 2^(n-s)**, which is at most 2^(s-1).
//!
//! Now let those operands be the tops of longer ones, above p more bits. The same matrix takes the long ones to a·2^p and
//! b·2^p, each off by less than an entry times 2^p. So **both results are above 2^(p+s-1)**, and so are all values on the
//! way. No step has to be taken back. N. Möller has this form in *On Schönhage's algorithm and subquadratic integer gcd
//! computation*, 2008.

use core::hint::select_unpredictable as select;

use super::symbol::Symbol;
use crate::limbs::portable::Matrix;

/// The least s for single words, where n is 64.
const MIN_FLOOR: i64 = 33;

/// Euclid's steps on two words, as long as both stay at least 2^`floor`. The entries are below 2^31.
///
/// Two quotients in five are 1. Those take no division: they are found with the quotient before them.
#[inline(always)]
fn word_steps([a, b]: [u64; 2], floor: i64, symbol: &mut Symbol) -> Matrix {
    let (mut larger, mut smaller, mut index, mut state) =
        (a.max(b), a.min(b), usize::from(a < b), *symbol);
    // Each word holds both entries of a row, so one product updates them.
    let (mut larger_row, mut smaller_row) = (1u64 << (32 * index), 1u64 << (32 - 32 * index));
    let least = 1 << floor.clamp(MIN_FLOOR, 63);
    if floor < 64 && smaller >= least {
        loop {
            let (q, rest) = (larger / smaller, larger % smaller);
            let is_next_one = rest > smaller / 2;
            let next = select(is_next_one, smaller - rest, rest);
            if next < least {
                break;
            }
            let row = larger_row + q * smaller_row;
            (larger, smaller) = (select(is_next_one, rest, smaller), next);
            larger_row = select(is_next_one, row, smaller_row);
            smaller_row = row + select(is_next_one, smaller_row, 0);
            state.subtract(index, q, is_next_one);
            index ^= usize::from(!is_next_one);
        }
    }
    *symbol = state;
    let rows =
        [select(index == 0, larger_row, smaller_row), select(index == 0, smaller_row, larger_row)];
    rows.map(|row| [row & u64::from(u32::MAX), row >> 32])
}

/// The matrix of about 60 bits' worth of steps, from the top 128 bits of two numbers; or `None` if those allow no step.
///
/// Its entries are below 2^63. It leaves both numbers above 2^`floor`, counted from the lowest bit of `tops`.
#[inline(always)]
pub(super) fn matrix([a, b]: [u128; 2], floor: i64, symbol: &mut Symbol) -> Option<Matrix> {
    let [[f, g], [h, k]] = word_steps([(a >> 64) as u64, (b >> 64) as u64], floor - 63, symbol);
    if g | h == 0 {
        return None;
    }
    let times = |entry: u64, top: u128| top.wrapping_mul(entry.into());
    let [a, b] = [times(f, a).wrapping_sub(times(g, b)), times(k, b).wrapping_sub(times(h, a))];
    // Both are above 2^96, and off by under 2^31: a quarter of the lowest bit of their top words. The second round thus
    // errs by under 3/2 of an entry, not 1. The bound has room for that, as its entries are below 2^(s-2).
    let zeros = (((a | b) >> 64) as u64).leading_zeros() % 64;
    let tops = [(a << zeros >> 64) as u64, (b << zeros >> 64) as u64];
    let second = word_steps(tops, floor - 63 + i64::from(zeros), symbol);
    Some(second.map(|[x, y]| [x * f + y * h, x * g + y * k]))
}

/// Whether one of the next few quotients is so large that Euclid's steps would remove most of a word at once.
///
/// That is so for lengths that differ, and for operands such as m - 1 and m. Binary steps would not notice.
#[inline(always)]
pub(super) fn has_large_quotient([a, b]: [u64; 2]) -> bool {
    const SMALL: u64 = 1 << 32;
    let (mut larger, mut smaller) = (a.max(b), a.min(b));
    for _ in 0..3 {
        if smaller < SMALL {
            return true;
        }
        let rest = larger % smaller;
        (larger, smaller) = (smaller, rest.min(smaller - rest));
    }
    smaller < SMALL
}
