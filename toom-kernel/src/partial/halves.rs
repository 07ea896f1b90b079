//! The low limbs of a product, and the high ones.

use crate::arithmetic::{Arithmetic, Need, Ops, check_scratch, or_panic, within_reach};
use crate::kernels::by_rows::GUARD;
use crate::limbs::arith::clear;
use crate::{Error, Kernels, Limb, Multiplier};

impl<L: Limb, M: Multiplier<L>, K: Kernels<L>> Arithmetic<L, M, K> {
    /// The scratch of [`mul_low`](Self::mul_low) for `len` limbs: at most the product and its scratch.
    #[must_use]
    #[inline]
    pub fn mul_low_scratch_len(&self, len: usize, a_len: usize, b_len: usize) -> usize {
        self.size(len.max(a_len).max(b_len), move |ops| ops.low_need(len, a_len, b_len))
    }

    /// `out = a * b` modulo β^`out.len()`, for any length.
    ///
    /// ```
    /// use toom_kernel::{Arithmetic, Dispatcher};
    ///
    /// let (arithmetic, mut low) = (Arithmetic::new(Dispatcher::new()), [0; 2]);
    /// let mut scratch = vec![0; arithmetic.mul_low_scratch_len(2, 2, 2)];
    /// arithmetic.mul_low(&mut low, &[1u64, 2], &[3, 4], &mut scratch);
    /// assert_eq!(low, [3, 10]);
    /// ```
    ///
    /// # Panics
    ///
    /// Where [`try_mul_low`](Self::try_mul_low) returns an error.
    #[inline]
    #[track_caller]
    pub fn mul_low(&self, out: &mut [L], a: &[L], b: &[L], scratch: &mut [L]) {
        or_panic(self.try_mul_low(out, a, b, scratch));
    }

    /// [`mul_low`](Self::mul_low), reporting failure.
    ///
    /// # Errors
    ///
    /// Those that [all operations](Arithmetic) have.
    #[inline]
    pub fn try_mul_low(
        &self,
        out: &mut [L],
        a: &[L],
        b: &[L],
        scratch: &mut [L],
    ) -> Result<(), Error> {
        if !self.is_short(a.len().max(b.len())) {
            return self.long_low(out, a, b, scratch);
        }
        check_scratch(scratch, self.ops().low_need(out.len(), a.len(), b.len())?)?;
        self.ops().low(out, a, b, scratch);
        Ok(())
    }

    #[inline(never)]
    fn long_low(&self, out: &mut [L], a: &[L], b: &[L], scratch: &mut [L]) -> Result<(), Error> {
        let len = out.len();
        self.run(
            len.max(a.len()).max(b.len()),
            scratch,
            move |ops| ops.low_need(len, a.len(), b.len()),
            move |ops, scratch| ops.low(out, a, b, scratch),
        )
    }

    /// The scratch of [`mul_high`](Self::mul_high) for `len` limbs: the product and its scratch.
    #[must_use]
    #[inline]
    pub fn mul_high_scratch_len(&self, len: usize, a_len: usize, b_len: usize) -> usize {
        self.size(len.max(a_len).max(b_len), move |ops| ops.high_need(len, a_len, b_len))
    }

    /// The top `out.len()` of the `a.len() + b.len()` limbs of `a * b`, exactly.
    ///
    /// Where the limbs below them might carry, which random ones almost never do, it takes the time of
    /// the whole product more.
    ///
    /// # Panics
    ///
    /// Where [`try_mul_high`](Self::try_mul_high) returns an error.
    #[inline]
    #[track_caller]
    pub fn mul_high(&self, out: &mut [L], a: &[L], b: &[L], scratch: &mut [L]) {
        or_panic(self.try_mul_high(out, a, b, scratch));
    }

    /// [`mul_high`](Self::mul_high), reporting failure.
    ///
    /// # Errors
    ///
    /// [`Error::OutputLength`] if `out` is longer than the product.
    #[inline]
    pub fn try_mul_high(
        &self,
        out: &mut [L],
        a: &[L],
        b: &[L],
        scratch: &mut [L],
    ) -> Result<(), Error> {
        if out.len() > a.len() + b.len() {
            return Err(Error::OutputLength { expected: a.len() + b.len(), actual: out.len() });
        }
        if !self.is_short(a.len().max(b.len())) {
            return self.long_high(out, a, b, scratch);
        }
        check_scratch(scratch, self.ops().high_need(out.len(), a.len(), b.len())?)?;
        self.ops().high(out, a, b, scratch);
        Ok(())
    }

    #[inline(never)]
    fn long_high(&self, out: &mut [L], a: &[L], b: &[L], scratch: &mut [L]) -> Result<(), Error> {
        let len = out.len();
        self.run(
            len.max(a.len()).max(b.len()),
            scratch,
            move |ops| ops.high_need(len, a.len(), b.len()),
            move |ops, scratch| ops.high(out, a, b, scratch),
        )
    }
}

impl<L: Limb, K: Kernels<L>> Ops<'_, L, K> {
    /// Whether a base case for `len` limbs, which neither operand exceeds, leaves out enough.
    #[inline]
    fn suits_half(&self, len: usize, a_len: usize, b_len: usize) -> bool {
        let short = a_len.min(b_len);
        short < self.limits.half
            && 4 * (a_len + b_len).saturating_sub(len) + 8 > 3 * short
            && a_len + b_len >= len
            && a_len.max(b_len) < 2 * short
    }

    #[inline]
    pub(crate) fn low_need(&self, len: usize, a_len: usize, b_len: usize) -> Need {
        let (a_len, b_len) = (a_len.min(len), b_len.min(len));
        within_reach([a_len, b_len])?;
        if self.suits_half(len, a_len, b_len) { Ok(0) } else { self.temporary_need(a_len, b_len) }
    }

    #[inline]
    pub(crate) fn low(&self, out: &mut [L], a: &[L], b: &[L], scratch: &mut [L]) {
        let (a, b) = (&a[..a.len().min(out.len())], &b[..b.len().min(out.len())]);
        if self.suits_half(out.len(), a.len(), b.len()) {
            return self.kernels.low_basecase(out, a, b);
        }
        let (low, rest) = out.split_at_mut(out.len().min(a.len() + b.len()));
        low.copy_from_slice(&self.temporary(a, b, scratch)[..low.len()]);
        clear(rest);
    }

    #[inline]
    pub(crate) fn high_need(&self, len: usize, a_len: usize, b_len: usize) -> Need {
        within_reach([len, a_len, b_len])?;
        let (a_top, b_top) = (a_len.min(len + GUARD), b_len.min(len + GUARD));
        let estimate =
            if a_top + b_top < a_len + b_len { self.temporary_need(a_top, b_top)? } else { 0 };
        Ok(self.temporary_need(a_len, b_len)?.max(estimate))
    }

    #[inline]
    pub(crate) fn high(&self, out: &mut [L], a: &[L], b: &[L], scratch: &mut [L]) {
        let len = out.len() + GUARD;
        let (a_top, b_top) = (&a[a.len().saturating_sub(len)..], &b[b.len().saturating_sub(len)..]);
        let top_len = a_top.len() + b_top.len();
        if self.suits_half(len, a_top.len(), b_top.len()) {
            if self.kernels.high_basecase(out, a_top, b_top, scratch) {
                return;
            }
        } else if top_len < a.len() + b.len() {
            // Cutting the operands leaves out less than one unit of the second guard limb.
            let estimate = &self.temporary(a_top, b_top, scratch)[top_len - len..];
            if estimate[1] != L::max_value() {
                return out.copy_from_slice(&estimate[GUARD..]);
            }
        }
        out.copy_from_slice(&self.temporary(a, b, scratch)[a.len() + b.len() - out.len()..]);
    }
}
