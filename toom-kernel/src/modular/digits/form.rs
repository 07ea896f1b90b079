//! One power in 52-bit digits: converting into them, the steps, and converting back.

use core::mem::replace;

use super::vectors::{BITS, MASK};
use crate::limbs::arith::{bit_field, bit_len};
use crate::modular::odd::Odd;
use crate::modular::windows::{Exponent, is_two};
use crate::transform::request::{ALIGNMENT, aligned_start};
use crate::{Kernels, Limb};

impl<L: Limb, K: Kernels<L>> Odd<'_, L, K> {
    /// Sets `x` to the power, reduced as far as `step` reduces. That is Montgomery's product for R = 2^(52 `digits`). For
    /// base 2, it must take factors of twice the bound on its results. `room` has the width of a residue.
    #[inline(always)]
    pub(super) fn power_in_digits(
        &self,
        [x, table]: [&mut [u64]; 2],
        (base, exponent): (&[L], Exponent<'_, L>),
        digits: usize,
        [room, scratch]: [&mut [L]; 2],
        mut step: impl FnMut(&mut [u64], Option<&[u64]>),
    ) {
        let head = is_two(base).then(|| exponent.head(bit_len(self.limbs)));
        // The head is the top bits of the exponent, which become a shift. It is not zero, and the base itself is
        // the first factor of 2.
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

/// The digits for a modulus of `bits`, with two to spare.
#[inline]
pub(super) const fn digits_for(bits: u64) -> usize {
    (bits + 2).div_ceil(BITS as u64) as usize
}

/// The limbs that hold `words` wherever they start.
#[inline]
pub(super) const fn room_for<L>(words: usize) -> usize {
    (8 * words + ALIGNMENT) / size_of::<L>()
}

/// The whole words of `room` from its first cache line.
pub(super) fn aligned<L: Limb>(room: &mut [L]) -> &mut [u64] {
    let bytes: &mut [u8] = bytemuck::cast_slice_mut(room);
    let start = aligned_start(bytes);
    let len = (bytes.len() - start) & !7;
    bytemuck::cast_slice_mut(&mut bytes[start..][..len])
}

/// Fills every `stride`th of `digits` from `limbs`.
pub(super) fn spread<L: Limb>(digits: &mut [u64], stride: usize, limbs: &[L]) {
    for (digit, at) in digits.iter_mut().step_by(stride).zip((0..).step_by(BITS as usize)) {
        *digit = bit_field(limbs, at, BITS);
    }
}

/// Fills `limbs` from every `stride`th of `digits`.
pub(super) fn gather<L: Limb>(limbs: &mut [L], digits: &[u64], stride: usize) {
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
