//! One power, with the digits of a residue side by side in vectors.
//!
//! The step is the almost-Montgomery product of S. Gueron and V. Krasnov, *Accelerating Big Integer Arithmetic
//! Using Intel IFMA Extensions*:
//!
//! ```text
//! for each digit y[i]:
//!     q = (sum[0] + x[0]·y[i]) · inverse mod 2^52
//!     sum = (sum + x·y[i] + m·q) / 2^52
//! ```
//!
//! Each q waits for the one before. So the lowest column is summed in scalar registers, from the second column of a
//! vector that does not yet have m·q: the slow trip through the vectors then has two rounds of time.

use core::mem::replace;
use core::ops::RangeInclusive;

use bytemuck::{cast_slice, cast_slice_mut};

use super::{
    BITS, Digits, MASK, MAX_DIGITS, WIDTH, aligned, carry, digits_for, gather, room_for, spread,
};
use crate::kernels::powers::PowerBackEnd;
use crate::limbs::arith::bit_len;
use crate::modular::odd::Odd;
use crate::modular::windows::Exponent;
use crate::{Kernels, Limb};

const MAX_VECTORS: usize = 10;

/// From this many vectors, a round takes longer than a chain of four products in one.
const MIN_CHAINED: usize = 7;

/// The further bits to spare for two factors that are doubled.
pub(super) const DOUBLING_BITS: u64 = 2;

/// The moduli that it serves. Below, unrolled scalar code is as fast. Above, a [true square](super::folded) is.
pub(super) const MODULUS_BITS: RangeInclusive<u64> =
    449..=(MAX_VECTORS * WIDTH) as u64 * BITS as u64 - 2 - DOUBLING_BITS;

const _: () = assert!(MAX_VECTORS * WIDTH <= MAX_DIGITS);

#[derive(Clone, Copy)]
pub(super) struct Serial {
    back_end: &'static PowerBackEnd,
    digits: usize,
}

impl Serial {
    /// For an odd modulus of `bits`, if the kernels have vectors that suit it.
    #[inline]
    pub(super) fn new<L: Limb>(kernels: &impl Kernels<L>, bits: u64) -> Option<Self> {
        let back_end = kernels.powers().0.filter(|_| MODULUS_BITS.contains(&bits))?;
        Some(Self { back_end, digits: digits_for(bits + DOUBLING_BITS) })
    }

    /// The limbs for the modulus, the result and a table of `entries`.
    #[inline]
    pub(super) fn room<L>(self, entries: usize) -> usize {
        room_for::<L>((2 + entries) * self.digits.next_multiple_of(WIDTH))
    }
}

impl<L: Limb, K: Kernels<L>> Odd<'_, L, K> {
    /// [`power`](Self::power), if there are vectors for it, and room. Returns whether there were.
    pub(in crate::modular) fn power_if_serial(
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
        spread(modulus, 1, self.limbs);
        let step = |x: &mut [u64], y: Option<&[u64]>| {
            (back_end.serial)(x, y, modulus, self.constants.inverse, digits);
        };
        self.power_in_digits([x, table], (base, exponent), digits, [out, scratch], step);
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
    unrolled!(2 3 4 5 6 7 8 9 10);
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
    // With one factor moved to the top of a word, the halves of a product are those of digits.
    let spare = 64 - BITS;
    let (a_first, inverse, zero) = (x[0] << spare, inverse << spare, v.splat(0));
    let (mut sum, mut lowest, mut carried) = ([zero; N], 0, 0);
    // The factors of the round before, whose high halves are still to come.
    let (mut b, mut q) = (zero, zero);
    for &digit in &y.unwrap_or(x)[..digits] {
        let (low, high) = a_first.wide_mul_add(digit, 0, 0);
        let column = lowest + (low >> spare);
        let quotient = column.wrapping_mul(inverse);
        let before = replace(&mut b, v.splat(digit));
        for k in 0..N {
            let start = if N < MIN_CHAINED { zero } else { sum[k] };
            let more = v.add_high(v.add_low(v.add_high(start, a[k], before), a[k], b), m[k], q);
            sum[k] = if N < MIN_CHAINED { v.plus(sum[k], more) } else { more };
        }
        carried = (column + MASK) >> BITS;
        let by_quotient = quotient.wide_mul_add(modulus[0], 0, 0).1
            + (quotient.wrapping_mul(modulus[1]) >> spare);
        lowest = high + carried + v.second(sum[0]) + by_quotient;
        q = v.splat(quotient >> spare);
        for k in 0..N {
            sum[k] = v.add_low(sum[k], m[k], q);
        }
        for k in 0..N {
            sum[k] = v.shift_out(sum[k], if k + 1 < N { sum[k + 1] } else { zero });
        }
    }
    for k in 0..N {
        sum[k] = v.plus(sum[k], v.add_high(v.add_high(zero, a[k], b), m[k], q));
    }
    sum[0] = v.plus(sum[0], v.shift_in(zero, v.splat(carried)));
    let excess = carry(v, &mut sum);
    debug_assert!(v.disjoint(excess, excess), "a lazy residue outgrew its bound");
    cast_slice_mut(x)[..N].copy_from_slice(&sum);
}
