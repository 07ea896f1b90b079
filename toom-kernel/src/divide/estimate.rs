//! Division in place by a divisor that is shifted already, and estimates of a quotient: for roots and for exact division.

use super::barrett::Barrett;
use super::method::Method;
use super::shifted::Shifted;
use super::words::TwoLimbs;
use crate::arithmetic::{Need, Ops};
use crate::limbs::arith::{add_signed, bit_len, is_less};
use crate::limbs::words::{in_whole_words, limbs_of};
use crate::{Error, Kernels, Limb};

/// An estimate is less than this far from the true quotient, with its fraction.
///
/// Cutting the divisor to one limb more than the quotient changes that by under 2/β, and there are under 128 cuts. A last
/// block from a reciprocal is off by up to 3, and its fraction is lost.
pub(crate) const MAX_QUOTIENT_ERROR: u64 = 5;

impl<L: Limb, K: Kernels<L>> Ops<'_, L, K> {
    /// As [long division](super::long), where the top of the dividend is below the divisor. Its scratch is
    /// [`shifted_bound`](Self::shifted_bound).
    #[inline]
    pub(crate) fn divide_shifted(
        &self,
        quotient: &mut [L],
        dividend: &mut [L],
        divisor: Shifted<'_, L>,
        scratch: &mut [L],
    ) {
        let len = divisor.limbs.len();
        if self.is_schoolbook(len) {
            self.schoolbook(quotient, dividend, divisor.limbs, divisor.top);
        } else if let Method::Reciprocal(block) =
            Method::for_long_divisor(self, quotient.len(), len, 1, scratch.len())
        {
            Barrett::divide_once(self, block, quotient, dividend, divisor, false, scratch);
        } else {
            self.recursive(quotient, dividend, divisor.limbs, divisor.top, scratch);
        }
    }

    /// The same within [`MAX_QUOTIENT_ERROR`], and with no remainder. The top of the dividend may equal the divisor.
    ///
    /// Each part of the quotient needs a shorter top of the divisor than the one before.
    pub(crate) fn estimate_quotient(
        &self,
        mut quotient: &mut [L],
        mut dividend: &mut [L],
        mut divisor: Shifted<'_, L>,
        scratch: &mut [L],
    ) {
        /// The words of the shortest part that is worth a call.
        const MIN_PART: usize = 8;

        while !quotient.is_empty() {
            let (left, all) = (quotient.len(), divisor.limbs.len());
            let len = all.min(in_whole_words::<L>(left + 1));
            (dividend, divisor.limbs) =
                (&mut dividend[all - len..left + all], &divisor.limbs[all - len..]);
            if !is_less(&dividend[left..], divisor.limbs) {
                return quotient.fill(L::max_value());
            }
            let part = if self.is_schoolbook(len) {
                (left / 4).max(limbs_of::<L>(MIN_PART))
            } else if let Method::Reciprocal(block) =
                Method::for_long_divisor(self, left, len, 1, scratch.len())
            {
                return Barrett::divide_once(
                    self, block, quotient, dividend, divisor, true, scratch,
                );
            } else {
                left.div_ceil(2)
            };
            let (rest, found) = quotient.split_at_mut(if 2 * left < 3 * part {
                0
            } else {
                left - in_whole_words::<L>(part)
            });
            self.recursive(found, &mut dividend[rest.len()..], divisor.limbs, divisor.top, scratch);
            quotient = rest;
        }
    }

    /// The scratch of [`top_of_quotient`](Self::top_of_quotient), where that finds fewer than `len` limbs.
    pub(super) fn top_of_quotient_need(&self, len: usize) -> Result<Need, Error> {
        Ok(self.shifted_bound(2 * len + 2, len + 2)?.plus(3 * len + 4))
    }

    /// Completes an exact `quotient` whose `known` low limbs are there. The estimate of the others takes in the last of those,
    /// which shows its error.
    pub(super) fn top_of_quotient(
        &self,
        quotient: &mut [L],
        known: usize,
        [a, divisor]: [&[L]; 2],
        scratch: &mut [L],
    ) {
        let (lowest, estimate) = (quotient[known - 1], &mut quotient[known - 1..]);
        let (limbs, scratch) = scratch.split_at_mut(in_whole_words::<L>(estimate.len() + 1));
        let (dividend, scratch) = scratch.split_at_mut(estimate.len() + limbs.len());
        let bits_of = |len: usize| len as i64 * i64::from(L::BITS);
        let at = bit_len(divisor) as i64 - bits_of(limbs.len());
        self.copy_bits(limbs, divisor, at);
        self.copy_bits(dividend, a, at + bits_of(known - 1));
        let top = TwoLimbs::new(limbs[limbs.len() - 2], limbs[limbs.len() - 1]);
        self.estimate_quotient(estimate, dividend, Shifted { limbs, shift: 0, top }, scratch);
        add_signed(estimate, lowest.wrapping_sub(&estimate[0]));
    }
}
