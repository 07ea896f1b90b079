//! Division by two halves of products, with no shift, for a short divisor that is prepared.
//!
//! The fraction is 1/divisor, cut off so far down that the kernels' high half takes only its top. That half is vouched
//! for whatever limbs follow, and those of the true fraction are among them: so it is the quotient itself. The
//! kernels decline where the remainder is close to zero or to the divisor, and the whole product then decides.

use crate::arithmetic::{Need, Ops};
use crate::kernels::by_rows::GUARD;
use crate::limbs::arith::{add_limb, clear, expect_none, set_bit, top_bit};
use crate::limbs::words::words_in;
use crate::{Kernels, Limb};

/// The limbs of the fraction, from the first that may not be zero. They serve a dividend of twice `len` limbs.
#[inline(always)]
pub(super) const fn fraction_len(len: usize) -> usize {
    len + 1 + GUARD
}

/// The scratch of a division: a low half with the whole product that it may be cut from, and for several blocks the
/// dividend and one of them.
#[inline(always)]
pub(super) const fn need(a_len: usize, len: usize) -> usize {
    3 * len + if a_len > 2 * len { a_len + len + 1 } else { 0 }
}

/// Whether the dividend has several blocks, of so few words that rows take less than their calls.
#[inline(always)]
pub(super) fn is_faster_by_rows<L: Limb>(a_len: usize, len: usize) -> bool {
    words_in::<L>(len) < 12 && a_len > 2 * len
}

impl<L: Limb, K: Kernels<L>> Ops<'_, L, K> {
    /// Whether a divisor is worth a fraction. Its halves must be base cases, and much cheaper than rows. That of a
    /// power of β would not fit.
    pub(super) fn suits_fraction(&self, divisor: &[L]) -> bool {
        fraction_len(divisor.len()) < self.limits.half.min(self.limits.basecase)
            && self.limits.div_recursive.saturating_mul(3) < self.limits.half
            && !matches!(divisor, [lower @ .., top] if top.is_one() && lower.iter().all(L::is_zero))
    }

    pub(super) fn fill_fraction_need(&self, len: usize) -> Need {
        let one_len = len + fraction_len(len);
        Ok(self.divide_need(one_len, len)?.saturating_add(2 * one_len + 1))
    }

    pub(super) fn fill_fraction(&self, fraction: &mut [L], divisor: &[L], scratch: &mut [L]) {
        let (one, scratch) = scratch.split_at_mut(divisor.len() + fraction.len());
        let (results, scratch) = scratch.split_at_mut(one.len() + 1);
        let (remainder, quotient) = results.split_at_mut(divisor.len());
        set_bit(one, (one.len() as u64 - 1) * u64::from(L::BITS));
        self.divide(quotient, remainder, one, divisor, scratch);
        fraction.copy_from_slice(&quotient[..fraction.len()]);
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
        // A block is read at once, which would wait for `quotient` to come into the cache.
        let ((block, scratch), mut left) = (scratch.split_at_mut(len + 1), quotient);
        for start in (0..a.len() - len).step_by(len).rev() {
            let window = &mut rest[start..a.len().min(start + 2 * len)];
            let block = &mut block[..window.len() + 1 - len];
            let (product, is_sure) = self.estimate_block(block, window, prepared, scratch);
            let _ = self.kernels.sub_assign(&mut window[..len], product);
            if !is_sure {
                self.settle_block((block, &mut window[..len]), divisor);
            }
            // Below a remainder, the top limb is zero.
            let place;
            (left, place) = left.split_at_mut(start);
            place.copy_from_slice(&block[..place.len()]);
        }
        remainder.copy_from_slice(&rest[..len]);
    }

    /// Fills `quotient`, which has no limb to spare, for up to twice the limbs of the divisor. Returns the low half
    /// of its product with that, and whether it is sure. If not, it may be one too small.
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
            // Each cut loses under a unit of the lowest guard limb.
            let estimate = &self.temporary(tops[0], tops[1], scratch)[used..];
            quotient.copy_from_slice(&estimate[GUARD..]);
            estimate[GUARD - 1] != L::max_value()
        };
        let (product, scratch) = scratch.split_at_mut(divisor.len());
        self.low(product, divisor, quotient, scratch);
        (product, is_sure)
    }

    /// For an estimate that was not sure. The remainder is within 1/β of the divisor, so the top bit of their
    /// difference is its sign.
    fn settle_block(&self, (quotient, remainder): (&mut [L], &mut [L]), divisor: &[L]) {
        let _ = self.kernels.sub_assign(remainder, divisor);
        if top_bit(remainder) {
            let _ = self.kernels.add_assign(remainder, divisor);
        } else {
            expect_none(add_limb(quotient, L::ONE));
        }
    }
}
