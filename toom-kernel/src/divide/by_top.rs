//! A quotient that is much shorter than the divisor, from the top limbs of both operands.
//!
//! For a quotient of q limbs, the top q + 1 or more of the divisor are at least β^q. The quotient by them alone is
//! then the true one, or one more. The limbs below are neither shifted nor divided: they take one product.

use super::{divide_if_plain, short};
use crate::arithmetic::{Need, Ops};
use crate::limbs::arith::{carry_on, clear, expect_none, significant, sub_limb};
use crate::limbs::words::is_half_word;
use crate::{Kernels, Limb};

/// The low limbs of the divisor that can be left out, if they are most of it.
#[inline]
fn spare_len<L: Limb>(quotient_len: usize, divisor_len: usize) -> Option<usize> {
    (2 * quotient_len < divisor_len).then(|| down_to_words::<L>(divisor_len - quotient_len - 1))
}

/// Below this length, the top limbs of a quotient's divisor are [`short`].
#[inline(always)]
const fn few<L: Limb>() -> usize {
    short::max_len::<L>() - 1
}

/// Rounds a count of limbs down, where a word is two.
#[inline(always)]
fn down_to_words<L: Limb>(len: usize) -> usize {
    len & !usize::from(is_half_word::<L>())
}

impl<L: Limb, K: Kernels<L>> Ops<'_, L, K> {
    /// The low limbs of the divisor to leave out, if that pays. Whole rows are faster where they are as fast as the
    /// base case, which shows in their being kept beyond it.
    #[inline]
    pub(super) fn low_len(&self, quotient_len: usize, divisor_len: usize) -> Option<usize> {
        spare_len::<L>(quotient_len, divisor_len).filter(|_| {
            quotient_len < few::<L>()
                || !self.suits_schoolbook(divisor_len)
                || self.limits.div_recursive <= self.limits.basecase
        })
    }

    pub(super) fn by_top_need(&self, quotient_len: usize, divisor_len: usize, low: usize) -> Need {
        let top_len = divisor_len - low;
        Ok(self
            .divide_need(quotient_len + top_len - 1, top_len)?
            .max(self.accumulate_need(quotient_len, low)?))
    }

    /// Divides with no plan if the quotient has a few limbs, and returns whether it did. The operands have no
    /// leading zeros, and the divisor is not the longer, and is beyond [`short`].
    #[inline(always)]
    pub(super) fn divide_if_close(
        &self,
        results: (&mut [L], &mut [L]),
        a: &[L],
        divisor: &[L],
    ) -> bool {
        let quotient_len = a.len() + 1 - divisor.len();
        let is_few = quotient_len < self.limits.basecase.min(few::<L>());
        let Some(mut low) = spare_len::<L>(quotient_len, divisor.len()).filter(|_| is_few) else {
            return false;
        };
        // The top of `a` need only be below the square of the divisor's. By their bits, it may be with a limb less.
        // The estimate is then too large more often, which costs a long divisor more than that saves.
        let [a_zeros, zeros] = [a, divisor].map(|it| it[it.len() - 1].leading_zeros());
        if 2 * (zeros + 1) <= L::BITS + a_zeros && size_of_val(divisor) <= 512 {
            low = down_to_words::<L>(divisor.len() - quotient_len);
        }
        self.divide_by_top(results, a, divisor, low, &mut []);
        true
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
        if !divide_if_plain(quotient, &mut remainder[low..], a_top, divisor_top) {
            self.divide(quotient, &mut remainder[low..], a_top, divisor_top, scratch);
        }
        let estimate = &quotient[..a.len() + 1 - divisor.len()];
        // In the base case, which needs no scratch at any length, a zero on top would cost a row.
        let estimate =
            if estimate.len() < self.limits.basecase { significant(estimate) } else { estimate };
        remainder[..low].copy_from_slice(a_low);
        let is_negative = if estimate.len() < self.limits.basecase.min(short::max_len::<L>()) {
            let (rows, above) = remainder.split_at_mut(low + estimate.len());
            self.kernels.accumulate_basecase(rows, divisor_low, estimate, true)
                && carry_on(above, true)
        } else {
            self.accumulate(remainder, estimate, divisor_low, true, scratch)
        };
        if is_negative {
            expect_none(sub_limb(quotient, L::ONE));
            let _ = self.kernels.add_assign(remainder, divisor);
        }
        clear(above);
    }
}
