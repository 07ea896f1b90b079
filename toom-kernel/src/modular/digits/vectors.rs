//! Vectors of 52-bit digits, and a portable kind.

use core::array::from_fn;

use crate::Limb;
use crate::transform::words::{PortableLanes, Words};

pub(super) const BITS: u32 = 52;
pub(super) const MASK: u64 = (1 << BITS) - 1;
pub(super) const MAX_DIGITS: usize = (1 << (64 - BITS)) / 4 - 1;

/// The lanes of a vector.
pub(in crate::modular) const WIDTH: usize = 8;

/// Vectors of eight digits. A product ignores all but the low 52 bits of its factors.
pub trait Digits: Words {
    /// `acc` plus the low 52 bits of `a * b`.
    fn add_low(self, acc: Self::Vector, a: Self::Vector, b: Self::Vector) -> Self::Vector;

    /// `acc` plus the high 52 bits of `a * b`.
    fn add_high(self, acc: Self::Vector, a: Self::Vector, b: Self::Vector) -> Self::Vector;

    /// The lanes of `a` moved down by one, with the first lane of `after` as the last.
    fn shift_out(self, a: Self::Vector, after: Self::Vector) -> Self::Vector;

    /// The third lane.
    fn third(self, a: Self::Vector) -> u64;

    /// The sum of all `sums`, each moved up as many lanes as its index, and filled from the vector at that index of
    /// `before`.
    fn columns(
        self,
        sums: &[Self::Vector; WIDTH + 1],
        before: &[Self::Vector; WIDTH + 1],
    ) -> Self::Vector;
}

impl Digits for PortableLanes<WIDTH> {
    fn add_low(self, acc: [u64; WIDTH], a: [u64; WIDTH], b: [u64; WIDTH]) -> [u64; WIDTH] {
        from_fn(|i| acc[i] + (a[i].wrapping_mul(b[i]) & MASK))
    }

    fn add_high(self, acc: [u64; WIDTH], a: [u64; WIDTH], b: [u64; WIDTH]) -> [u64; WIDTH] {
        from_fn(|i| acc[i] + (a[i] & MASK).wide_mul_add(b[i] << (64 - BITS), 0, 0).1)
    }

    fn shift_out(self, a: [u64; WIDTH], after: [u64; WIDTH]) -> [u64; WIDTH] {
        from_fn(|i| if i + 1 < WIDTH { a[i + 1] } else { after[0] })
    }

    fn third(self, a: [u64; WIDTH]) -> u64 {
        a[2]
    }

    fn columns(
        self,
        sums: &[[u64; WIDTH]; WIDTH + 1],
        before: &[[u64; WIDTH]; WIDTH + 1],
    ) -> [u64; WIDTH] {
        let moved = |i: usize, by: usize| {
            if by <= i { sums[by][i - by] } else { before[by][WIDTH + i - by] }
        };
        from_fn(|i| (0..=WIDTH).map(|by| moved(i, by)).sum())
    }
}

/// Makes digits of `columns`. Returns what they carry out, in the first lane.
#[inline(always)]
pub(super) fn carry<V: Digits>(v: V, columns: &mut [V::Vector]) -> V::Vector {
    let mut out = v.splat(0);
    // Each pass moves every excess up a digit. A second one is needed only where a digit was near all ones.
    loop {
        let (mut below, mut left) = (v.splat(0), v.splat(0));
        for column in &mut *columns {
            let excess = v.shr(*column, BITS);
            *column = v.plus(v.and(*column, v.splat(MASK)), v.shift_in(excess, below));
            (below, left) = (excess, v.plus(left, v.shr(*column, BITS)));
        }
        out = v.plus(out, below);
        if v.disjoint(left, left) {
            return v.shift_in(v.splat(0), out);
        }
    }
}
