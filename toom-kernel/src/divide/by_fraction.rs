//! Division by a short prepared divisor, with a high half product, a low half product and no shift.
//!
//! The *fraction* is 1/divisor, with two guard limbs more than the quotient needs. The kernels return the high half
//! of its product with the dividend only if the limbs that were dropped cannot change it. So that half is the exact
//! quotient. They return `false` where the remainder is close to zero or to the divisor, and the whole product then
//! decides.

use crate::arithmetic::Ops;
use crate::kernels::by_rows::GUARD;
use crate::limbs::arith::{add_limb, clear, expect_none, top_bit};
use crate::limbs::words::words_in;
use crate::{Kernels, Limb};

/// The limbs of the fraction, from the first that may not be zero. They serve a dividend of twice `len` limbs.
#[inline(always)]
pub(super) const fn fraction_len(len: usize) -> usize {
    len + 1 + GUARD
}

/// The scratch of a division: the dividend, a block of the quotient, and a low half with the whole product that it may be
/// cut from.
#[inline(always)]
pub(super) const fn need(a_len: usize, len: usize) -> usize {
    a_len + 4 * len + 1
}

/// Whether the fraction is faster than rows, as it is unless the dividend has several very short blocks.
#[inline(always)]
pub(super) fn beats_rows<L: Limb>(a_len: usize, len: usize) -> bool {
    words_in::<L>(len) >= 12 || a_len <= 2 * len
}

impl<L: Limb, K: Kernels<L>> Ops<'_, L, K> {
    /// The longest divisor that gets a fraction, or 0. Its half products must be base cases, and much faster than rows.
    pub(super) fn max_fraction_divisor(&self) -> usize {
        let is_fast = self.cutoffs.div_recursive.saturating_mul(3) < self.cutoffs.half;
        if is_fast {
            self.cutoffs.half.min(self.cutoffs.basecase).saturating_sub(fraction_len(1))
        } else {
            0
        }
    }

    /// For an `a` that is no shorter than the divisor.
    #[inline(always)]
    pub(super) fn divide_by_fraction(
        &self,
        (quotient, remainder): (&mut [L], &mut [L]),
        a: &[L],
        prepared @ [divisor, _]: [&[L]; 2],
        scratch: &mut [L],
    ) {
        let len = divisor.len();
        let (quotient, above_quotient) = quotient.split_at_mut(a.len() + 1 - len);
        let (remainder, above_remainder) = remainder.split_at_mut(len);
        if a.len() > 2 * len {
            self.divide_in_blocks((quotient, remainder), a, prepared, scratch);
        } else {
            let (product, is_sure) = self.estimate_block(quotient, a, prepared, scratch);
            let _ = self.kernels.sub(remainder, &a[..len], product);
            if !is_sure {
                self.settle_block((quotient, remainder), divisor);
            }
        }
        clear(above_quotient);
        clear(above_remainder);
    }

    fn divide_in_blocks(
        &self,
        (quotient, remainder): (&mut [L], &mut [L]),
        a: &[L],
        prepared @ [divisor, _]: [&[L]; 2],
        scratch: &mut [L],
    ) {
        let (len, (rest, scratch)) = (divisor.len(), scratch.split_at_mut(a.len()));
        rest.copy_from_slice(a);
        // Each block is read back at once, so it goes to the scratch, which is in the cache, and is then copied out.
        let ((block, scratch), mut left) = (scratch.split_at_mut(len + 1), quotient);
        for start in (0..a.len() - len).step_by(len).rev() {
            let dividend = &mut rest[start..a.len().min(start + 2 * len)];
            let block = &mut block[..dividend.len() + 1 - len];
            let (product, is_sure) = self.estimate_block(block, dividend, prepared, scratch);
            let _ = self.kernels.sub_assign(&mut dividend[..len], product);
            if !is_sure {
                self.settle_block((block, &mut dividend[..len]), divisor);
            }
            // In every block but the first, the part of the dividend starts with a remainder, so the top limb is zero.
            let place;
            (left, place) = left.split_at_mut(start);
            place.copy_from_slice(&block[..place.len()]);
        }
        remainder.copy_from_slice(&rest[..len]);
    }

    /// Fills `quotient`, which has no limb to spare, for up to twice the limbs of the divisor. Returns the low half
    /// of its product with that, and whether the quotient is certain. If it is not, it may be one too small.
    #[inline]
    fn estimate_block<'s>(
        &self,
        quotient: &mut [L],
        a: &[L],
        [divisor, fraction]: [&[L]; 2],
        scratch: &'s mut [L],
    ) -> (&'s [L], bool) {
        let used = quotient.len() + GUARD;
        let tops = [&a[a.len() - used..], &fraction[fraction.len() - used..]];
        let is_sure = self.kernels.high_basecase(quotient, tops[0], tops[1], scratch) || {
            // Each truncation loses under a unit of the lowest guard limb.
            let estimate = &self.temporary(tops[0], tops[1], scratch)[used..];
            quotient.copy_from_slice(&estimate[GUARD..]);
            estimate[GUARD - 1] != L::max_value()
        };
        let (product, scratch) = scratch.split_at_mut(divisor.len());
        self.low(product, divisor, quotient, scratch);
        (product, is_sure)
    }

    /// Corrects an estimate that was not certain. The remainder is within 1/β of the divisor, so the top bit of
    /// their difference is its sign.
    fn settle_block(&self, (quotient, remainder): (&mut [L], &mut [L]), divisor: &[L]) {
        let _ = self.kernels.sub_assign(remainder, divisor);
        if top_bit(remainder) {
            let _ = self.kernels.add_assign(remainder, divisor);
        } else {
            expect_none(add_limb(quotient, L::ONE));
        }
    }
}
