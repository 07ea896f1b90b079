//! Division in place by a divisor that is shifted already, as in the steps of a root. Those often need only an estimate.

use super::barrett::Barrett;
use super::method::Method;
use super::shifted::Shifted;
use crate::arithmetic::Ops;
use crate::limbs::arith::is_less;
use crate::limbs::words::{in_whole_words, limbs_of};
use crate::{Kernels, Limb};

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
}
