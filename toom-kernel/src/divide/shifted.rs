//! Operands that are shifted until the divisor's top bit is set, as long division and reciprocals need.
//!
//! The shifted dividend is as long as quotient and divisor together. It is reduced in place, and its low limbs
//! become the remainder.

use super::words::TwoLimbs;
use crate::arithmetic::Ops;
use crate::limbs::arith::{clear, shift_left, shift_right};
use crate::{Kernels, Limb};

/// A quotient and a remainder. They may be longer than their values, and are padded with zeros.
pub(crate) type Results<'a, L> = (&'a mut [L], &'a mut [L]);

/// A shifted divisor of at least two limbs.
#[derive(Clone, Copy)]
pub(crate) struct Shifted<'a, L> {
    pub(crate) limbs: &'a [L],
    /// The bits by which it was shifted, beside whole limbs.
    pub(crate) shift: u32,
    pub(crate) top: TwoLimbs<L>,
}

impl<'a, L: Limb> Shifted<'a, L> {
    /// Shifts `divisor`, which has no leading zeros, to the top of `out`.
    #[inline(always)]
    pub(crate) fn new<K: Kernels<L>>(ops: &Ops<'_, L, K>, out: &'a mut [L], divisor: &[L]) -> Self {
        let shift = divisor[divisor.len() - 1].leading_zeros();
        let (zeros, high) = out.split_at_mut(out.len() - divisor.len());
        clear(zeros);
        ops.shift_left(high, divisor, shift);
        Self { limbs: out, shift, top: TwoLimbs::new(out[out.len() - 2], out[out.len() - 1]) }
    }
}

/// Shifts `a` into the scratch, calls `divide` with the quotient, that dividend and the rest of the scratch, and
/// shifts the remainder back.
#[inline(always)]
pub(super) fn with_shifted<L: Limb, K: Kernels<L>>(
    ops: &Ops<'_, L, K>,
    (quotient, remainder): Results<'_, L>,
    a: &[L],
    Shifted { limbs: divisor, shift, .. }: Shifted<'_, L>,
    scratch: &mut [L],
    divide: impl FnOnce(&mut [L], &mut [L], &mut [L]),
) {
    let (dividend, scratch) = scratch.split_at_mut(a.len() + 1);
    dividend[a.len()] = ops.shift_left(&mut dividend[..a.len()], a, shift);
    let (quotient, above_quotient) = quotient.split_at_mut(dividend.len() - divisor.len());
    let (remainder, above_remainder) = remainder.split_at_mut(divisor.len());
    divide(quotient, dividend, scratch);
    ops.shift_right(remainder, &dividend[..divisor.len()], shift);
    clear(above_quotient);
    clear(above_remainder);
}

impl<L: Limb, K: Kernels<L>> Ops<'_, L, K> {
    /// Schoolbook division by 2 to 16 limbs with no scratch: a buffer on the stack holds a part of the dividend at
    /// a time.
    #[inline(never)]
    pub(super) fn by_rows_on_stack(
        &self,
        (quotient, remainder): Results<'_, L>,
        a: &[L],
        divisor: &[L],
    ) {
        const PART: usize = 192;

        let (len, mut buffer) = (divisor.len(), [L::ZERO; PART + 2 * 16]);
        let (room, dividend) = buffer.split_at_mut(len);
        let Shifted { limbs: divisor, shift, top } = Shifted::new(self, room, divisor);
        let read = |out: &mut [L], start: usize| {
            let spill = shift_left(out, &a[start..][..out.len()], shift);
            out[0] = out[0] | shift_left(&mut [L::ZERO], &a[start.saturating_sub(1)..start], shift);
            spill
        };
        let (quotient, above_quotient) = quotient.split_at_mut(a.len() + 1 - len);
        dividend[len - 1] = read(&mut dividend[..len - 1], quotient.len());
        for (index, part) in quotient.chunks_mut(PART).enumerate().rev() {
            dividend.copy_within(..len, part.len());
            read(&mut dividend[..part.len()], index * PART);
            self.schoolbook(part, &mut dividend[..part.len() + len], divisor, top);
        }
        let (remainder, above_remainder) = remainder.split_at_mut(len);
        shift_right(remainder, &dividend[..len], shift);
        clear(above_quotient);
        clear(above_remainder);
    }
}
