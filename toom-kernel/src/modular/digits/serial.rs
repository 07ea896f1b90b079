//! One power, with the digits of a residue side by side in vectors.
//!
//! The step is the almost-Montgomery product of S. Gueron and V. Krasnov, *Accelerating Big Integer Arithmetic
//! Using Intel IFMA Extensions*:
//!
//! ```text
//! for each digit y[i]:
//!     q = (sum[0] + x[0]·y[i]) · inverse mod 2^52       in scalar registers
//!     sum = (sum + x·y[i] + m·q) / 2^52                 low halves, a move down, high halves
//! ```

use core::ops::RangeInclusive;

use bytemuck::{cast_slice, cast_slice_mut};

use super::{BITS, Digits, MASK, MAX_DIGITS, WIDTH, aligned, digits_for, gather, room_for, spread};
use crate::kernels::powers::PowerBackEnd;
use crate::limbs::arith::bit_len;
use crate::modular::odd::Odd;
use crate::modular::windows::Exponent;
use crate::{Kernels, Limb};

const MAX_VECTORS: usize = 16;

/// The moduli that it serves. Below, unrolled scalar code is as fast. Above, a true square and a reciprocal are.
const MODULUS_BITS: RangeInclusive<u64> = 513..=(MAX_VECTORS * WIDTH) as u64 * BITS as u64 - 2;

const _: () = assert!(MAX_VECTORS * WIDTH <= MAX_DIGITS);

#[derive(Clone, Copy)]
pub(in crate::modular) struct Serial {
    back_end: &'static PowerBackEnd,
    digits: usize,
}

impl Serial {
    /// For an odd modulus of `bits`, if the kernels have vectors that suit it.
    #[inline]
    pub(in crate::modular) fn new<L: Limb>(kernels: &impl Kernels<L>, bits: u64) -> Option<Self> {
        let back_end = kernels.powers().0.filter(|_| MODULUS_BITS.contains(&bits))?;
        Some(Self { back_end, digits: digits_for(bits) })
    }

    /// The limbs for the modulus, the result and a table of `entries`.
    #[inline]
    pub(in crate::modular) fn room<L>(self, entries: usize) -> usize {
        room_for::<L>((2 + entries) * self.digits.next_multiple_of(WIDTH))
    }
}

impl<L: Limb, K: Kernels<L>> Odd<'_, L, K> {
    /// [`power`](Self::power), if there are vectors for it, and room. Returns whether there were.
    pub(in crate::modular) fn power_in_digits(
        &self,
        out: &mut [L],
        base: &[L],
        exponent: Exponent<'_, L>,
        room: &mut [L],
        scratch: &mut [L],
    ) -> bool {
        let serial = Serial::new(self.ops.kernels, bit_len(self.limbs));
        let Some(Serial { back_end, digits }) = serial.filter(|it| it.room::<L>(1) <= room.len())
        else {
            return false;
        };
        let len = digits.next_multiple_of(WIDTH);
        let (modulus, rest) = aligned(room).split_at_mut(len);
        let (x, table) = rest.split_at_mut(len);
        self.remainder(out, base, digits as u64 * u64::from(BITS), scratch);
        spread(modulus, 1, self.limbs);
        spread(x, 1, out);
        let step = |x: &mut [u64], y: Option<&[u64]>| {
            (back_end.serial)(x, y, modulus, self.constants.inverse, digits);
        };
        exponent.raise(x, table, step);
        spread(&mut table[..len], 1, &[L::ONE]);
        step(x, Some(&table[..len]));
        gather(out, x, 1);
        self.settle(out, false);
        true
    }
}

/// See `PowerBackEnd::serial`.
#[inline(always)]
pub fn serial_step<V: Digits>(
    lanes: V,
    x: &mut [u64],
    y: Option<&[u64]>,
    modulus: &[u64],
    inverse: u64,
    digits: usize,
) {
    macro_rules! unrolled {
        ($($vectors:literal)*) => {
            match x.len() / WIDTH {
                $($vectors => lanes.vectorize(
                    #[inline(always)]
                    move || step::<V, $vectors>(lanes, x, y, modulus, inverse, digits),
                ),)*
                _ => unreachable!("no plan has this many digits"),
            }
        };
    }
    unrolled!(2 3 4 5 6 7 8 9 10 11 12 13 14 15 16);
}

#[inline(always)]
fn step<V: Digits, const N: usize>(
    v: V,
    x: &mut [u64],
    y: Option<&[u64]>,
    modulus: &[u64],
    inverse: u64,
    digits: usize,
) {
    let (a, m): (&[V::Vector], &[V::Vector]) = (&cast_slice(x)[..N], &cast_slice(modulus)[..N]);
    let zero = v.splat(0);
    // The lowest column is kept whole in `lowest`, and its lane means nothing.
    let (mut sum, mut lowest) = ([zero; N], 0u64);
    for &digit in &y.unwrap_or(x)[..digits] {
        let column = u128::from(x[0]) * u128::from(digit) + u128::from(lowest);
        let quotient = (column as u64).wrapping_mul(inverse) & MASK;
        let carry = ((column + u128::from(modulus[0]) * u128::from(quotient)) >> BITS) as u64;
        let (b, q) = (v.splat(digit), v.splat(quotient));
        for k in 0..N {
            sum[k] = v.add_low(v.add_low(sum[k], a[k], b), m[k], q);
        }
        for k in 0..N {
            sum[k] = v.shift_out(sum[k], if k + 1 < N { sum[k + 1] } else { zero });
        }
        lowest = carry + v.first(sum[0]);
        for k in 0..N {
            sum[k] = v.add_high(v.add_high(sum[k], a[k], b), m[k], q);
        }
    }
    let others = v.and(sum[0], v.shift_in(v.splat(!0), zero));
    sum[0] = v.plus(others, v.shift_in(zero, v.splat(lowest)));
    // Each pass moves every excess up a digit. A second one is needed only where a digit was near all ones.
    loop {
        let (mut below, mut left) = (zero, zero);
        for k in 0..N {
            let excess = v.shr(sum[k], BITS);
            sum[k] = v.plus(v.and(sum[k], v.splat(MASK)), v.shift_in(excess, below));
            (below, left) = (excess, v.plus(left, v.shr(sum[k], BITS)));
        }
        debug_assert!(
            v.disjoint(v.shift_in(zero, below), v.splat(!0)),
            "a lazy residue outgrew its bound"
        );
        if v.disjoint(left, left) {
            break;
        }
    }
    cast_slice_mut(x)[..N].copy_from_slice(&sum);
}
