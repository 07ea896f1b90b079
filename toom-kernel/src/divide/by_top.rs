//! A quotient that is much shorter than the divisor, from the top limbs of both operands.
//!
//! For a quotient of q limbs, the top q + 1 of the divisor are at least β^q. The quotient by them alone is
//! then the true one, or one more. The limbs below are neither shifted nor divided: they take one product.

use super::divide_if_plain;
use crate::arithmetic::{Need, Ops};
use crate::limbs::arith::{clear, expect_none, significant, sub_limb};
use crate::{Kernels, Limb};

/// The low limbs of the divisor to leave out, if that pays.
#[inline]
pub(super) fn low_len(quotient_len: usize, divisor_len: usize) -> Option<usize> {
    (2 * quotient_len < divisor_len).then(|| divisor_len - quotient_len - 1)
}

impl<L: Limb, K: Kernels<L>> Ops<'_, L, K> {
    pub(super) fn by_top_need(&self, quotient_len: usize, low: usize) -> Need {
        Ok(self
            .divide_need(2 * quotient_len, quotient_len + 1)?
            .max(self.accumulate_need(quotient_len, low)?))
    }

    pub(super) fn divide_by_top(
        &self,
        (quotient, remainder): (&mut [L], &mut [L]),
        a: &[L],
        divisor: &[L],
        low: usize,
        scratch: &mut [L],
    ) {
        let ((a_low, a_top), (divisor_low, divisor_top)) = (a.split_at(low), divisor.split_at(low));
        let (remainder, above) = remainder.split_at_mut(divisor.len());
        remainder[..low].copy_from_slice(a_low);
        if !divide_if_plain(quotient, &mut remainder[low..], a_top, divisor_top) {
            self.divide(quotient, &mut remainder[low..], a_top, divisor_top, scratch);
        }
        let estimate = &quotient[..a.len() + 1 - divisor.len()];
        // In the base case, which needs no scratch at any length, a zero on top would cost a row.
        let estimate =
            if estimate.len() < self.limits.basecase { significant(estimate) } else { estimate };
        if self.accumulate(remainder, estimate, divisor_low, true, scratch) {
            expect_none(sub_limb(quotient, L::ONE));
            let _ = self.kernels.add_assign(remainder, divisor);
        }
        clear(above);
    }
}
