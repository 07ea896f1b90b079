//! Montgomery's form in digits of 52 bits, for vectors that multiply those: one power across the lanes
//! ([`serial`], or [`folded`] if it is long), or one in each ([`lanes`]).
//!
//! With d digits, R = 2^(52d) is at least 4m. Then (a·b + q·m)/R is below 2m for any a and b below 2m, so no step
//! subtracts. A product by 1 leaves the form, and is at most m. One power has R at least 16m, which allows
//! factors below 4m: base 2 doubles in place of a product. The folded method has a wider bound.
//!
//! Sums are carried only at the end of a step. Each column takes under 4d + 1 terms below 2^52, so it fits
//! 64 bits up to [`MAX_DIGITS`].

#![allow(clippy::needless_range_loop, reason = "loops over indices unroll")]

/// A loop over `0..$count`, of at most ten, that is sure to be unrolled, as its indices choose registers.
macro_rules! unroll {
    ($index:ident in 0..$count:ident $body:block) => {
        unroll!($index $count $body 0 1 2 3 4 5 6 7 8 9)
    };
    ($index:ident $count:ident $body:block $($value:literal)*) => {$(
        let $index = $value;
        if $index < $count $body
    )*};
}

mod folded;
mod folded_step;
pub(super) mod lanes;
mod lanes_step;
mod serial;
mod short_lanes;

use core::array::from_fn;
use core::mem::replace;

pub use folded_step::folded_step;
pub use lanes_step::lanes_step;
pub use serial::serial_step;

use super::odd::Odd;
use super::odd_power::is_two;
use super::windows::Exponent;
use crate::limbs::arith::{bit_field, bit_len};
use crate::transform::request::{ALIGNMENT, aligned_start};
use crate::transform::words::{PortableLanes, Words};
use crate::{Kernels, Limb};

const BITS: u32 = 52;
const MASK: u64 = (1 << BITS) - 1;
const MAX_DIGITS: usize = (1 << (64 - BITS)) / 4 - 1;

/// The lanes of a vector.
pub(super) const WIDTH: usize = 8;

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

    /// The sum of all `sums`, each moved up as many lanes as its index, and filled from its like in `before`.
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
fn carry<V: Digits>(v: V, columns: &mut [V::Vector]) -> V::Vector {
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

impl<L: Limb, K: Kernels<L>> Odd<'_, L, K> {
    /// Leaves in `x` the power as `step` reduces it, which takes a factor of 2^(52 `digits`) from a product. For base 2
    /// its factors may be twice the bound of its results. `room` is a residue's width.
    #[inline(always)]
    fn power_in_digits(
        &self,
        [x, table]: [&mut [u64]; 2],
        (base, exponent): (&[L], Exponent<'_, L>),
        digits: usize,
        [room, scratch]: [&mut [L]; 2],
        mut step: impl FnMut(&mut [u64], Option<&[u64]>),
    ) {
        let head = is_two(base).then(|| exponent.head(bit_len(self.limbs)));
        // The head is not zero, and the base is one of its factors of 2.
        let shift = head.map_or(0, |(head, _)| head - 1);
        self.remainder(room, base, shift + digits as u64 * u64::from(BITS), scratch);
        spread(x, 1, room);
        if let Some((_, left)) = head {
            for bit in (0..left).rev() {
                step(x, None);
                if exponent.field(bit, 1) == 1 {
                    double(x);
                }
            }
        } else {
            exponent.raise(x, table, &mut step);
        }
        let one = &mut table[..x.len()];
        spread(one, 1, &[L::ONE]);
        step(x, Some(one));
    }
}

fn double(digits: &mut [u64]) {
    let mut below = 0;
    for digit in digits {
        *digit = *digit << 1 & MASK | replace(&mut below, *digit) >> (BITS - 1);
    }
    debug_assert!(below >> (BITS - 1) == 0, "a lazy residue outgrew its bound");
}

/// The limbs for one power with a table of `entries`, if the kernels have vectors that suit an odd modulus of `bits`.
#[inline]
pub(super) fn room<L: Limb>(kernels: &impl Kernels<L>, bits: u64, entries: usize) -> Option<usize> {
    let folded = folded::Folded::new(kernels, bits).map(|plan| plan.room::<L>(entries));
    serial::Serial::new(kernels, bits).map(|plan| plan.room::<L>(entries)).max(folded)
}

/// Whether a power modulo a number of `bits` gains more than it costs to get into digits and out.
#[inline]
pub(super) fn repays<L: Limb>(base: &[L], exponent: Exponent<'_, L>, bits: u64) -> bool {
    let (steps, least) = if is_two(base) { (exponent.head(bits).1, 4) } else { (exponent.bits, 0) };
    steps >= least && steps.saturating_mul(bits.saturating_sub(384)) >= 1536
}

/// The digits for a modulus of `bits`, with two to spare.
#[inline]
const fn digits_for(bits: u64) -> usize {
    (bits + 2).div_ceil(BITS as u64) as usize
}

/// The limbs that hold `words` wherever they start.
#[inline]
const fn room_for<L>(words: usize) -> usize {
    (8 * words + ALIGNMENT) / size_of::<L>()
}

/// The whole words of `room` from its first cache line.
fn aligned<L: Limb>(room: &mut [L]) -> &mut [u64] {
    let bytes: &mut [u8] = bytemuck::cast_slice_mut(room);
    let start = aligned_start(bytes);
    let len = (bytes.len() - start) & !7;
    bytemuck::cast_slice_mut(&mut bytes[start..][..len])
}

/// Fills every `stride`th of `digits` from `limbs`.
fn spread<L: Limb>(digits: &mut [u64], stride: usize, limbs: &[L]) {
    for (digit, at) in digits.iter_mut().step_by(stride).zip((0..).step_by(BITS as usize)) {
        *digit = bit_field(limbs, at, BITS);
    }
}

/// Fills `limbs` from every `stride`th of `digits`.
fn gather<L: Limb>(limbs: &mut [L], digits: &[u64], stride: usize) {
    let (mut digits, mut pending, mut count) = (digits.iter().step_by(stride), 0u128, 0);
    for limb in limbs {
        while count < L::BITS {
            pending |= u128::from(digits.next().copied().unwrap_or(0)) << count;
            count += BITS;
        }
        (*limb, pending, count) =
            (L::from_low_bits(pending as u64), pending >> L::BITS, count - L::BITS);
    }
}
