//! Division. [`method`] lists the methods for one with a remainder, and [`exact`] those for one without.

mod ahead;
mod barrett;
mod by_fraction;
mod by_top;
mod estimate;
mod exact;
mod exact_steps;
mod long;
mod method;
mod one_limb;
mod one_word;
mod prepared;
mod reciprocal;
mod remainder;
mod repeated;
mod shifted;
mod short;
mod words;

pub(crate) use estimate::MAX_QUOTIENT_ERROR;
pub(crate) use method::divide_if_short;
use method::{Operand, check_results};
pub(crate) use one_limb::word_remainder;
pub use prepared::Divisor;
pub(crate) use remainder::short_remainder;
pub(crate) use repeated::Division;
pub(crate) use shifted::Shifted;
pub(crate) use short::max_len as max_short_len;
pub(crate) use words::{OneLimb, TwoLimbs};

use crate::error::or_panic;
use crate::limbs::arith::significant;
use crate::{Arithmetic, Error, Kernels, Limb, Multiplier};

impl<L: Limb, M: Multiplier<L>, K: Kernels<L>> Arithmetic<L, M, K> {
    /// The scratch of [`div_rem`](Self::div_rem), for up to `a_len` limbs and any divisor no longer than this one, after
    /// its leading zeros.
    ///
    /// A divisor of up to 8 limbs takes none. For 2n by n limbs it is at most [17n, or 24n](Arithmetic#scratch).
    #[must_use]
    #[inline]
    pub fn div_rem_scratch_len(&self, a_len: usize, divisor: &[L]) -> usize {
        self.ops().size(a_len, self.ops().division_bound(a_len, significant(divisor).len()))
    }

    /// Divides `a` by `divisor`.
    ///
    /// With n the limbs of the divisor after its leading zeros, `remainder` has at least n, and
    /// `quotient` at least `a.len() + 1 - n`. Both are padded with zeros.
    ///
    /// # Panics
    ///
    /// Where [`try_div_rem`](Self::try_div_rem) returns an error.
    #[inline]
    #[track_caller]
    pub fn div_rem(
        &self,
        quotient: &mut [L],
        remainder: &mut [L],
        a: &[L],
        divisor: &[L],
        scratch: &mut [L],
    ) {
        or_panic(self.try_div_rem(quotient, remainder, a, divisor, scratch));
    }

    /// [`div_rem`](Self::div_rem), reporting failure.
    ///
    /// # Errors
    ///
    /// [`Error::DivisionByZero`], and [`Error::ShortBuffer`] for either result.
    #[inline]
    pub fn try_div_rem(
        &self,
        quotient: &mut [L],
        remainder: &mut [L],
        a: &[L],
        divisor: &[L],
        scratch: &mut [L],
    ) -> Result<(), Error> {
        let divisor = significant(divisor);
        check_results(quotient, remainder, a, divisor.len())?;
        if self.ops().divide_if_tiny((quotient, remainder), significant(a), divisor) {
            return Ok(());
        }
        let sized = || self.div_rem_scratch_len(a.len(), divisor);
        self.ops().plan_and_divide(
            (quotient, remainder),
            a,
            Operand::plain(divisor),
            scratch,
            &sized,
        )
    }
}
