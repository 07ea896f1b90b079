//! `acc ±= a * b`.

use crate::arithmetic::{Arithmetic, Need, Ops, at_least, or_panic, unpadded, within_reach};
use crate::kernels::arith::{add_shorter, sub_shorter};
use crate::limbs::arith::carry_on;
use crate::multiply::extras::Request;
use crate::{Error, Kernels, Limb, Multiplier};

impl<L: Limb, M: Multiplier<L>, K: Kernels<L>> Arithmetic<L, M, K> {
    /// The scratch of [`add_mul`](Self::add_mul) and of [`sub_mul`](Self::sub_mul): the product and its
    /// scratch, or none where the base case is the faster.
    #[must_use]
    #[inline]
    pub fn add_mul_scratch_len(&self, a_len: usize, b_len: usize) -> usize {
        self.size(a_len.saturating_add(b_len), move |ops| ops.accumulate_need(a_len, b_len))
    }

    /// `acc += a * b`, returning the carry. `acc` is at least as long as both operands.
    ///
    /// ```
    /// use toom_kernel::{Arithmetic, Dispatcher};
    ///
    /// let mut acc = [100u32, 0];
    /// assert!(!Arithmetic::new(Dispatcher::new()).add_mul(&mut acc, &[6], &[7], &mut []));
    /// assert_eq!(acc, [142, 0]);
    /// ```
    ///
    /// # Panics
    ///
    /// Where [`try_add_mul`](Self::try_add_mul) returns an error.
    #[inline]
    #[track_caller]
    #[must_use]
    pub fn add_mul(&self, acc: &mut [L], a: &[L], b: &[L], scratch: &mut [L]) -> bool {
        or_panic(self.try_add_mul(acc, a, b, scratch))
    }

    /// [`add_mul`](Self::add_mul), reporting failure.
    ///
    /// # Errors
    ///
    /// [`Error::ShortBuffer`] if `acc` is shorter than the product.
    #[inline]
    pub fn try_add_mul(
        &self,
        acc: &mut [L],
        a: &[L],
        b: &[L],
        scratch: &mut [L],
    ) -> Result<bool, Error> {
        self.checked_accumulate(acc, a, b, false, scratch)
    }

    /// `acc -= a * b`, returning the borrow. `acc` is at least as long as both operands.
    ///
    /// # Panics
    ///
    /// Where [`try_sub_mul`](Self::try_sub_mul) returns an error.
    #[inline]
    #[track_caller]
    #[must_use]
    pub fn sub_mul(&self, acc: &mut [L], a: &[L], b: &[L], scratch: &mut [L]) -> bool {
        or_panic(self.try_sub_mul(acc, a, b, scratch))
    }

    /// [`sub_mul`](Self::sub_mul), reporting failure.
    ///
    /// # Errors
    ///
    /// [`Error::ShortBuffer`] if `acc` is shorter than the product.
    #[inline]
    pub fn try_sub_mul(
        &self,
        acc: &mut [L],
        a: &[L],
        b: &[L],
        scratch: &mut [L],
    ) -> Result<bool, Error> {
        self.checked_accumulate(acc, a, b, true, scratch)
    }

    #[inline(always)]
    fn checked_accumulate(
        &self,
        acc: &mut [L],
        a: &[L],
        b: &[L],
        subtract: bool,
        scratch: &mut [L],
    ) -> Result<bool, Error> {
        at_least("accumulator", acc, a.len() + b.len())?;
        if let Some([a, b]) = self.short(a, b) {
            let (low, high) = acc.split_at_mut(a.len() + b.len());
            return Ok(self.ops().kernels.accumulate_basecase(low, a, b, subtract)
                && carry_on(high, subtract));
        }
        self.long_accumulate(acc, a, b, subtract, scratch)
    }

    #[inline(never)]
    fn long_accumulate(
        &self,
        acc: &mut [L],
        a: &[L],
        b: &[L],
        subtract: bool,
        scratch: &mut [L],
    ) -> Result<bool, Error> {
        let padded_len = a.len() + b.len();
        unpadded([a, b], |a, b| {
            // This needs no scratch, though some may make it faster.
            if a.len().min(b.len()) < self.ops().limits.basecase {
                return Ok(self.ops().accumulate(acc, a, b, subtract, scratch));
            }
            self.run(
                a.len() + b.len(),
                scratch,
                |ops| ops.accumulate_need(a.len(), b.len()),
                |ops, scratch| ops.accumulate(acc, a, b, subtract, scratch),
            )
            .or_else(|error| {
                let (ops, product) =
                    (self.ops(), self.ops().squeezed([a, b], padded_len, scratch).ok_or(error)?);
                Ok(if subtract {
                    sub_shorter(ops.kernels, acc, product)
                } else {
                    add_shorter(ops.kernels, acc, product)
                })
            })
        })
    }
}

impl<L: Limb, K: Kernels<L>> Ops<'_, L, K> {
    #[inline]
    pub(crate) fn accumulate_need(&self, a_len: usize, b_len: usize) -> Need {
        if a_len.min(b_len) < self.limits.basecase {
            return Ok(self.thin_need(a_len, b_len).unwrap_or(0));
        }
        within_reach([a_len, b_len])?;
        self.temporary_need(a_len, b_len)
    }

    /// The scratch with which the multiplier beats the base case that the shorter operand is in, if it does: by a
    /// transform.
    #[inline]
    fn thin_need(&self, a_len: usize, b_len: usize) -> Option<usize> {
        /// The shortest that it may beat by a far longer operand, and by any.
        const MIN_LENS: [usize; 2] = [16, 64];

        let (short, long) = (a_len.min(b_len), a_len.max(b_len));
        if short < MIN_LENS[usize::from(long / 8 < short)]
            || self.limits.is_short(long, short)
            || self.limits.is_lean
        {
            return None;
        }
        within_reach([long]).ok()?;
        self.plan(Request::Whole { fixed: short, other: long })?;
        Some(self.by.try_scratch_len(a_len, b_len).ok()?.saturating_add(a_len + b_len))
    }

    #[inline]
    pub(crate) fn accumulate(
        &self,
        acc: &mut [L],
        a: &[L],
        b: &[L],
        subtract: bool,
        scratch: &mut [L],
    ) -> bool {
        let (low, high) = acc.split_at_mut(a.len() + b.len());
        let is_basecase = a.len().min(b.len()) < self.limits.basecase
            && self.thin_need(a.len(), b.len()).is_none_or(|need| need > scratch.len());
        let carry = if is_basecase {
            self.kernels.accumulate_basecase(low, a, b, subtract)
        } else if subtract {
            self.kernels.sub_assign(low, self.temporary(a, b, scratch))
        } else {
            self.kernels.add_assign(low, self.temporary(a, b, scratch))
        };
        carry && carry_on(high, subtract)
    }
}
