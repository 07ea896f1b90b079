//! Division by two halves of products, with no shift and no correction, for a short divisor that is prepared.
//!
//! The fraction is 1/divisor, cut off so far down that the kernels' high half takes only its top. That half is vouched
//! for whatever limbs follow, and those of the true fraction are among them: so it is the quotient itself. The
//! kernels decline where the remainder is close to zero or to the divisor.

use super::barrett::Barrett;
use super::words::TwoLimbs;
use crate::arithmetic::{Need, Ops};
use crate::kernels::by_rows::GUARD;
use crate::limbs::arith::{clear, set_bit};
use crate::{Kernels, Limb};

/// The limbs of the fraction, from the first that may not be zero. They serve a dividend of twice `len` limbs.
#[inline(always)]
pub(super) const fn fraction_len(len: usize) -> usize {
    len + 1 + GUARD
}

impl<L: Limb, K: Kernels<L>> Ops<'_, L, K> {
    /// Whether a divisor is worth a fraction. Its halves must be base cases, and much cheaper than rows. That of a
    /// power of β would not fit.
    pub(super) fn suits_fraction(&self, divisor: &[L], barrett: Option<&Barrett>) -> bool {
        fraction_len(divisor.len()) < self.limits.half.min(self.limits.basecase)
            && barrett.map_or(3 * self.limits.div_recursive < self.limits.half, Barrett::is_plain)
            && !matches!(divisor, [lower @ .., top] if top.is_one() && lower.iter().all(L::is_zero))
    }

    pub(super) fn fill_fraction_need(&self, len: usize, barrett: Option<&Barrett>) -> Need {
        let inner = barrett.map_or(Ok(0), |plan| plan.need(self, fraction_len(len)))?;
        Ok(inner.saturating_add(len + fraction_len(len)))
    }

    pub(super) fn fill_fraction(
        &self,
        fraction: &mut [L],
        (shifted, shift, top): (&[L], u32, TwoLimbs<L>),
        barrett: Option<(&Barrett, &[L])>,
        scratch: &mut [L],
    ) {
        let (one, scratch) = scratch.split_at_mut(shifted.len() + fraction.len());
        set_bit(one, (one.len() as u64 - 1) * u64::from(L::BITS) + u64::from(shift));
        match barrett {
            Some((plan, tables)) => {
                plan.divide(self, fraction, one, (shifted, top, tables), scratch)
            }
            None => _ = self.schoolbook(fraction, one, shifted, top),
        }
    }

    /// Divides if the quotient is sure, and returns whether it did. `a` is no shorter than the divisor, and
    /// `scratch` has three times that and a limb.
    #[inline(always)]
    pub(super) fn divide_by_fraction(
        &self,
        (quotient, remainder): (&mut [L], &mut [L]),
        a: &[L],
        [divisor, fraction]: [&[L]; 2],
        scratch: &mut [L],
    ) -> bool {
        let (quotient, above_quotient) = quotient.split_at_mut(a.len() + 1 - divisor.len());
        let (len, used) = (divisor.len(), quotient.len() + GUARD);
        if used > fraction.len() {
            return false;
        }
        let tops = [&a[a.len() - used..], &fraction[fraction.len() - used..]];
        if !self.kernels.high_basecase(quotient, tops[0], tops[1], scratch) {
            return false;
        }
        let (product, scratch) = scratch.split_at_mut(len);
        let (remainder, above_remainder) = remainder.split_at_mut(len);
        self.low(product, divisor, quotient, scratch);
        let _ = self.kernels.sub(remainder, &a[..len], product);
        clear(above_quotient);
        clear(above_remainder);
        true
    }
}
