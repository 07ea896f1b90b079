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

/// The scratch of a division: a block of the dividend, and a low half with the whole product that it may be cut from.
#[inline(always)]
pub(super) const fn need(len: usize) -> usize {
    5 * len
}

/// Whether the dividend has several blocks, of so few words that rows take less than their copies and calls.
#[inline(always)]
pub(super) fn is_faster_by_rows<L: Limb>(a_len: usize, len: usize) -> bool {
    words_in::<L>(len) < 12 && a_len > 2 * len
}

impl<L: Limb, K: Kernels<L>> Ops<'_, L, K> {
    /// Whether a divisor is worth a fraction. Its halves must be base cases, and much cheaper than rows. That of a
    /// power of β would not fit.
    pub(super) fn suits_fraction(&self, divisor: &[L]) -> bool {
        fraction_len(divisor.len()) < self.limits.half.min(self.limits.basecase)
            && 3 * self.limits.div_recursive < self.limits.half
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
        let mut left = if a.len() > 2 * len { (a.len() - len - 1) / len * len } else { 0 };
        self.divide_block((&mut quotient[left..], remainder), &a[left..], prepared, scratch);
        while left > 0 {
            let (window, scratch) = scratch.split_at_mut(2 * len);
            window[..len].copy_from_slice(&a[left - len..left]);
            window[len..].copy_from_slice(remainder);
            // The top limb of this block is zero, and lies on the last one.
            let kept = quotient[left];
            self.divide_block(
                (&mut quotient[left - len..=left], remainder),
                window,
                prepared,
                scratch,
            );
            (quotient[left], left) = (kept, left - len);
        }
        clear(above_quotient);
        clear(above_remainder);
    }

    /// For up to twice the limbs of the divisor, and results with none to spare.
    fn divide_block(
        &self,
        (quotient, remainder): (&mut [L], &mut [L]),
        a: &[L],
        [divisor, fraction]: [&[L]; 2],
        scratch: &mut [L],
    ) {
        let (len, used) = (divisor.len(), quotient.len() + GUARD);
        let tops = [&a[a.len() - used..], &fraction[fraction.len() - used..]];
        let is_sure = self.kernels.high_basecase(quotient, tops[0], tops[1], scratch) || {
            // Each cut loses under a unit of the lowest guard limb.
            let estimate = &self.temporary(tops[0], tops[1], scratch)[used..];
            quotient.copy_from_slice(&estimate[GUARD..]);
            estimate[GUARD - 1] != L::max_value()
        };
        let (product, scratch) = scratch.split_at_mut(len);
        self.low(product, divisor, quotient, scratch);
        let _ = self.kernels.sub(remainder, &a[..len], product);
        if !is_sure {
            // It is within 1/β of the divisor, so the top bit of their difference is its sign.
            let _ = self.kernels.sub_assign(remainder, divisor);
            if top_bit(remainder) {
                let _ = self.kernels.add_assign(remainder, divisor);
            } else {
                expect_none(add_limb(quotient, L::ONE));
            }
        }
    }
}
