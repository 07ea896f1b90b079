//! Division with remainder.
//!
//! Both operands are shifted until the divisor's top bit is set, which [`words`], [`long`] and
//! [`barrett`] all need. For a short quotient, [`by_top`] leaves them only the top limbs, and [`one_word`]
//! and [`by_fraction`] need no shift.

mod ahead;
mod barrett;
mod by_fraction;
mod by_top;
mod long;
mod one_word;
mod plan;
mod prepared;
mod reciprocal;
mod short;
mod words;

pub(crate) use plan::Division;
pub use prepared::Divisor;
pub(crate) use short::max_len as max_plain_len;
pub(crate) use words::{OneLimb, TwoLimbs};

use crate::arithmetic::{Need, Ops, at_least, or_panic, unpadded, within_reach};
use crate::limbs::arith::{clear, copy_padded, is_less, significant};
use crate::{Arithmetic, Error, Kernels, Limb, Multiplier};

impl<L: Limb, M: Multiplier<L>, K: Kernels<L>> Arithmetic<L, M, K> {
    /// The scratch of [`div_rem`](Self::div_rem). It takes the divisor itself, whose leading zeros
    /// change the method.
    ///
    /// Up to 8 limbs can do without any, and a few more take both operands. For 2n by n limbs it is at most
    /// [17n, or 24n](Arithmetic#scratch).
    #[must_use]
    #[inline]
    pub fn div_rem_scratch_len(&self, a_len: usize, divisor: &[L]) -> usize {
        let len = significant(divisor).len();
        self.size(a_len, move |ops| ops.divide_need(a_len, len))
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
        let trimmed = significant(a);
        let ops = self.ops();
        if ops.divide_if_one_word((quotient, remainder), trimmed, divisor)
            || !ops.takes_rows(trimmed.len(), divisor.len(), scratch.len())
                && divide_if_plain(quotient, remainder, trimmed, divisor)
        {
            return Ok(());
        }
        self.long_div_rem((quotient, remainder), (a, trimmed.len()), divisor, scratch)
    }

    #[inline(never)]
    fn long_div_rem(
        &self,
        (quotient, remainder): (&mut [L], &mut [L]),
        (a, significant_len): (&[L], usize),
        divisor: &[L],
        scratch: &mut [L],
    ) -> Result<(), Error> {
        let (ops, trimmed) = (self.ops(), &a[..significant_len]);
        if ops.divide_if_close((quotient, remainder), trimmed, divisor) {
            return Ok(());
        }
        if ops.is_all_rows(trimmed.len(), divisor.len())
            && scratch.len() > trimmed.len() + divisor.len()
        {
            ops.divide(quotient, remainder, trimmed, divisor, scratch);
            return Ok(());
        }
        let is_padded = significant_len < a.len();
        unpadded([a, divisor], |a, divisor| {
            let outcome = self.run(
                a.len(),
                scratch,
                |ops| ops.divide_need(a.len(), divisor.len()),
                |ops, scratch| ops.divide(quotient, remainder, a, divisor, scratch),
            );
            outcome.or_else(|error| {
                let is_done =
                    is_padded && ops.divide_squeezed((quotient, remainder), a, divisor, scratch);
                is_done.then_some(()).ok_or(error)
            })
        })
    }
}

#[inline(always)]
fn check_results<L>(
    quotient: &[L],
    remainder: &[L],
    a: &[L],
    divisor_len: usize,
) -> Result<(), Error> {
    if divisor_len == 0 {
        return Err(Error::DivisionByZero);
    }
    at_least("quotient", quotient, (a.len() + 1).saturating_sub(divisor_len))?;
    at_least("remainder", remainder, divisor_len)
}

/// Has `divide` work on the shifted dividend, and writes both results.
#[inline(always)]
fn in_window<L: Limb, K: Kernels<L>>(
    ops: &Ops<'_, L, K>,
    (quotient, remainder): (&mut [L], &mut [L]),
    a: &[L],
    (divisor_len, shift): (usize, u32),
    scratch: &mut [L],
    divide: impl FnOnce(&mut [L], &mut [L], &mut [L]),
) {
    let (window, scratch) = scratch.split_at_mut(a.len() + 1);
    window[a.len()] = ops.shift_left(&mut window[..a.len()], a, shift);
    let (quotient, above_quotient) = quotient.split_at_mut(window.len() - divisor_len);
    let (remainder, above_remainder) = remainder.split_at_mut(divisor_len);
    divide(quotient, window, scratch);
    ops.shift_right(remainder, &window[..divisor_len], shift);
    clear(above_quotient);
    clear(above_remainder);
}

/// Divides if that needs no scratch, and returns whether it did. The divisor has no leading zero.
#[inline(always)]
pub(crate) fn divide_if_plain<L: Limb>(
    quotient: &mut [L],
    remainder: &mut [L],
    a: &[L],
    divisor: &[L],
) -> bool {
    if a.len() < divisor.len() || a.len() == divisor.len() && is_less(a, divisor) {
        copy_padded(remainder, a);
        clear(quotient);
        return true;
    }
    short::divide_if_short(quotient, remainder, a, divisor)
}

impl<L: Limb, K: Kernels<L>> Ops<'_, L, K> {
    /// Shifts `divisor` into the end of `out` until its top bit is set. Returns the shift and the top two limbs.
    #[inline(always)]
    pub(crate) fn normalize(&self, out: &mut [L], divisor: &[L]) -> (u32, TwoLimbs<L>) {
        let shift = divisor[divisor.len() - 1].leading_zeros();
        let start = out.len() - divisor.len();
        self.shift_left(&mut out[start..], divisor, shift);
        (shift, TwoLimbs::new(out[out.len() - 2], out[out.len() - 1]))
    }

    /// Divides if that needs no plan, and returns whether it did. The operands have no leading zeros.
    #[inline]
    pub(crate) fn divide_if_easy(
        &self,
        (quotient, remainder): (&mut [L], &mut [L]),
        a: &[L],
        divisor: &[L],
    ) -> bool {
        self.divide_if_one_word((quotient, remainder), a, divisor)
            || divide_if_plain(quotient, remainder, a, divisor)
            || self.divide_if_close((quotient, remainder), a, divisor)
    }

    /// Whether every quotient by `divisor_len` limbs is found by rows, with products in the base case.
    #[inline]
    pub(crate) fn divides_without_plan(&self, divisor_len: usize) -> bool {
        divisor_len <= short::max_len::<L>()
            || self.suits_schoolbook(divisor_len) && divisor_len < self.limits.basecase
    }

    /// For such a divisor, and operands with no leading zeros. `scratch` has a limb more than both.
    #[inline]
    pub(crate) fn divide_without_plan(
        &self,
        (quotient, remainder): (&mut [L], &mut [L]),
        a: &[L],
        divisor: &[L],
        scratch: &mut [L],
    ) {
        if !self.divide_if_easy((quotient, remainder), a, divisor) {
            self.divide(quotient, remainder, a, divisor, scratch);
        }
    }

    /// One level of recursion alone does not repay its planning.
    #[inline]
    pub(crate) fn suits_schoolbook(&self, divisor_len: usize) -> bool {
        divisor_len.div_ceil(2) <= self.limits.div_recursive && divisor_len < self.limits.div_newton
    }

    /// Whether a divisor that is [`short`] is left to rows all the same, given this much scratch.
    #[inline(always)]
    fn takes_rows(&self, a_len: usize, divisor_len: usize, scratch_len: usize) -> bool {
        short::is_faster_by_rows::<L>(a_len, divisor_len)
            && scratch_len > a_len + divisor_len
            && self.suits_schoolbook(divisor_len)
    }

    /// Whether a division takes no product, and so no scratch but for its shifted operands.
    #[inline(always)]
    fn is_all_rows(&self, a_len: usize, divisor_len: usize) -> bool {
        self.suits_schoolbook(divisor_len)
            && self.low_len(a_len + 1 - divisor_len, divisor_len).is_none()
    }

    #[inline]
    fn divide_need(&self, a_len: usize, divisor_len: usize) -> Need {
        within_reach([a_len])?;
        let is_plain = divisor_len <= short::max_len::<L>()
            && !self.takes_rows(a_len, divisor_len, usize::MAX);
        if is_plain || a_len < divisor_len {
            return Ok(0);
        }
        let quotient_len = a_len + 1 - divisor_len;
        if let Some(low) = self.low_len(quotient_len, divisor_len) {
            return self.by_top_need(quotient_len, divisor_len, low);
        }
        let is_short = self.suits_schoolbook(divisor_len);
        let inner = if is_short { 0 } else { self.long_divisor_need(quotient_len, divisor_len)? };
        Ok(inner.saturating_add(a_len + 1 + divisor_len))
    }

    fn long_divisor_need(&self, quotient_len: usize, divisor_len: usize) -> Need {
        let plan = Division::new(self, quotient_len, divisor_len, 1);
        Ok(plan.fill_need(self)?.max(plan.need(self)?).saturating_add(plan.tables_len()))
    }

    /// For a divisor with no leading zeros, which is not the longer, and is beyond [`short`] or takes rows.
    #[inline]
    fn divide(
        &self,
        quotient: &mut [L],
        remainder: &mut [L],
        a: &[L],
        divisor: &[L],
        scratch: &mut [L],
    ) {
        if let Some(low) = self.low_len(a.len() + 1 - divisor.len(), divisor.len()) {
            return self.divide_by_top((quotient, remainder), a, divisor, low, scratch);
        }
        let (shifted, scratch) = scratch.split_at_mut(divisor.len());
        let (shift, top) = self.normalize(shifted, divisor);
        self.divide_shifted((quotient, remainder), a, (shifted, shift, top), scratch);
    }

    /// The same by rows, for a dividend whose scratch was sized for its leading zeros, if the divisor is so short that
    /// taking those back would cost more. Returns whether it did.
    #[cold]
    fn divide_squeezed(
        &self,
        results: (&mut [L], &mut [L]),
        a: &[L],
        divisor: &[L],
        scratch: &mut [L],
    ) -> bool {
        let suits = divisor.len() / 4 < self.limits.div_recursive
            && scratch.len() > a.len() + divisor.len();
        if suits {
            let (shifted, scratch) = scratch.split_at_mut(divisor.len());
            let (shift, top) = self.normalize(shifted, divisor);
            in_window(self, results, a, (divisor.len(), shift), scratch, |quotient, window, _| {
                self.schoolbook(quotient, window, shifted, top);
            });
        }
        suits
    }

    /// [`divide`](Self::divide), for a divisor as [`normalize`](Self::normalize) leaves it.
    #[inline(always)]
    fn divide_shifted(
        &self,
        results: (&mut [L], &mut [L]),
        a: &[L],
        (divisor, shift, top): (&[L], u32, TwoLimbs<L>),
        scratch: &mut [L],
    ) {
        in_window(
            self,
            results,
            a,
            (divisor.len(), shift),
            scratch,
            |quotient, window, scratch| {
                if self.suits_schoolbook(divisor.len()) {
                    // A step is saved where the top limb of the quotient is plainly zero.
                    let skip = usize::from(a[a.len() - 1] < top.divisor[1].unsigned_shr(shift));
                    let len = quotient.len() - skip;
                    clear(&mut quotient[len..]);
                    self.schoolbook(
                        &mut quotient[..len],
                        &mut window[..len + divisor.len()],
                        divisor,
                        top,
                    );
                } else {
                    self.by_long_divisor(quotient, window, divisor, top, scratch);
                }
            },
        );
    }

    fn by_long_divisor(
        &self,
        quotient: &mut [L],
        window: &mut [L],
        divisor: &[L],
        top: TwoLimbs<L>,
        scratch: &mut [L],
    ) {
        let plan = Division::new(self, quotient.len(), divisor.len(), 1);
        let (tables, scratch) = scratch.split_at_mut(plan.tables_len());
        plan.fill(self, tables, divisor, top, scratch);
        plan.divide(self, quotient, window, (divisor, top, tables), scratch);
    }
}
