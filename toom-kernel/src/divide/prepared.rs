//! A divisor whose reciprocal is found once and used many times.

use core::ops::{Deref, DerefMut};

use super::barrett::Barrett;
use super::by_fraction::{self, fraction_len};
use super::words::{OneLimb, TwoLimbs};
use super::{check_results, divide_if_plain, in_window, short};
use crate::arithmetic::{
    Need, Ops, Rebind, at_least, check_scratch, or_panic, unpadded, within_reach,
};
use crate::limbs::arith::significant;
use crate::limbs::words::{is_half_word, load_top};
use crate::partial::Storage;
use crate::{Arithmetic, Error, Kernels, Limb, Multiplier};

/// A divisor with its reciprocal and their transforms, from [`Arithmetic::prepare_divisor`].
///
/// ```
/// use toom_kernel::{Arithmetic, Dispatcher};
///
/// let (arithmetic, modulus) = (Arithmetic::new(Dispatcher::new()), [1u64, 1]);
/// let storage = vec![0; arithmetic.divisor_len(&modulus)];
/// let mut scratch = vec![0; arithmetic.prepare_divisor_scratch_len(&modulus)];
/// let divisor = arithmetic.prepare_divisor(storage, &modulus, &mut scratch);
///
/// let (mut quotient, mut remainder) = ([0; 2], [0; 2]);
/// divisor.div_rem(&mut quotient, &mut remainder, &[5, 0, 1], &mut vec![0; divisor.scratch_len(3)]);
/// assert_eq!(remainder, [6, 0]);
/// ```
#[derive(Debug)]
pub struct Divisor<L, M, K, S> {
    arithmetic: Arithmetic<L, M, K>,
    len: usize,
    method: Method<L>,
    /// The divisor; then its fraction, or if it is long, the shifted divisor and any tables.
    storage: Storage<S>,
}

#[derive(Clone, Copy, Debug)]
#[allow(clippy::large_enum_variant, reason = "there is no allocator")]
enum Method<L> {
    OneLimb(OneLimb<L>),
    /// One or two limbs that the machine takes as a word.
    OneWord(OneLimb<u64>),
    /// Division in registers shifts for itself.
    Short,
    /// By halves of products with 1/divisor.
    Fraction,
    /// With no reciprocal if that does not pay, or there was no room to make it.
    Long {
        shift: u32,
        top: TwoLimbs<L>,
        barrett: Option<Barrett>,
    },
}

/// What is prepared of a divisor, and the limbs of storage and of scratch that this takes.
struct Plan {
    has_fraction: bool,
    barrett: Option<Barrett>,
    storage_len: usize,
    need: usize,
}

impl<L: Limb, M: Multiplier<L>, K: Kernels<L>> Arithmetic<L, M, K> {
    /// For a divisor with no leading zeros.
    fn plan_divisor(&self, divisor: &[L]) -> Result<Plan, Error> {
        let (ops, len) = (self.ops(), divisor.len());
        within_reach([len])?;
        let mut plan = Plan { has_fraction: false, barrett: None, storage_len: len, need: 0 };
        if len <= short::max_len::<L>() {
            return Ok(plan);
        }
        // Without room to make a fraction or tables, there are none.
        if ops.suits_fraction(divisor) {
            let (storage_len, need) = (len + fraction_len(len), ops.fill_fraction_need(len)?);
            if self.allows(len, need) {
                return Ok(Plan { has_fraction: true, storage_len, need, ..plan });
            }
        }
        plan.storage_len += len;
        if len >= ops.limits.div_recursive {
            let barrett = Barrett::new(&ops, len, len, usize::MAX);
            let need = barrett.fill_need(&ops)?;
            if barrett.pays(&ops) && self.allows(len, need) {
                let storage_len = barrett.tables_len().saturating_add(plan.storage_len);
                plan = Plan { barrett: Some(barrett), storage_len, need, ..plan };
            }
        }
        Ok(plan)
    }

    /// The storage of [`prepare_divisor`](Self::prepare_divisor): the divisor, and as far as they pay, its
    /// reciprocal and their transforms.
    #[must_use]
    pub fn divisor_len(&self, divisor: &[L]) -> usize {
        self.plan_divisor(significant(divisor)).map_or(usize::MAX, |plan| plan.storage_len)
    }

    /// The scratch of [`prepare_divisor`](Self::prepare_divisor).
    #[must_use]
    #[inline]
    pub fn prepare_divisor_scratch_len(&self, divisor: &[L]) -> usize {
        self.plan_divisor(significant(divisor)).map_or(usize::MAX, |plan| plan.need)
    }

    /// Prepares `divisor` for many divisions, in `storage`, which is as for [`prepare`](Self::prepare).
    ///
    /// # Panics
    ///
    /// Where [`try_prepare_divisor`](Self::try_prepare_divisor) returns an error.
    #[track_caller]
    pub fn prepare_divisor<S: DerefMut<Target = [L]>>(
        self,
        storage: S,
        divisor: &[L],
        scratch: &mut [L],
    ) -> Divisor<L, M, K, S> {
        or_panic(self.try_prepare_divisor(storage, divisor, scratch))
    }

    /// [`prepare_divisor`](Self::prepare_divisor), reporting failure.
    ///
    /// # Errors
    ///
    /// [`Error::DivisionByZero`], and [`Error::ShortBuffer`] if `storage` is shorter than
    /// [`divisor_len`](Self::divisor_len).
    pub fn try_prepare_divisor<S: DerefMut<Target = [L]>>(
        self,
        storage: S,
        divisor: &[L],
        scratch: &mut [L],
    ) -> Result<Divisor<L, M, K, S>, Error> {
        let divisor = significant(divisor);
        let (&lowest, len) = (divisor.first().ok_or(Error::DivisionByZero)?, divisor.len());
        let Plan { has_fraction, barrett, storage_len, need } = self.plan_divisor(divisor)?;
        at_least("storage", &storage, storage_len)?;
        check_scratch(scratch, need)?;
        let mut method = match len {
            1 | 2 if is_half_word::<L>() => Method::OneWord(OneLimb::new(load_top(divisor, 0))),
            1 => Method::OneLimb(OneLimb::new(lowest)),
            _ => Method::Short,
        };
        let storage = Storage::new(storage, storage_len > 3 * len + 1, |storage| {
            storage[..len].copy_from_slice(divisor);
            if has_fraction {
                self.ops().fill_fraction(&mut storage[len..storage_len], divisor, scratch);
                method = Method::Fraction;
            } else if len > short::max_len::<L>() {
                let (shifted, tables) = storage[len..].split_at_mut(len);
                let (shift, top) = self.ops().normalize(shifted, divisor);
                barrett.inspect(|plan| plan.fill(&self.ops(), tables, shifted, top, scratch));
                method = Method::Long { shift, top, barrett };
            }
        });
        Ok(Divisor { arithmetic: self, len, method, storage })
    }
}

impl<L: Limb, M: Multiplier<L>, K: Kernels<L>, S: Deref<Target = [L]>> Divisor<L, M, K, S> {
    /// The limbs of the divisor after its leading zeros, and so of a remainder.
    pub fn remainder_len(&self) -> usize {
        self.len
    }

    /// The reciprocal, unless the quotient of a dividend of this length is too short for it.
    #[inline]
    fn reciprocal(&self, ops: &Ops<'_, L, K>, a_len: usize) -> Option<&Barrett> {
        let Method::Long { barrett: Some(barrett), .. } = &self.method else { return None };
        let quotient_len = (a_len + 1).saturating_sub(self.len);
        let is_long =
            quotient_len >= (ops.limits.div_recursive.saturating_mul(3) / 2).max(self.len / 4);
        (is_long && !ops.limits.is_lean).then_some(barrett)
    }

    /// The scratch, if there are only rows and base cases, which would feel a closer count.
    #[inline(always)]
    fn base_case_need(&self, ops: &Ops<'_, L, K>, a_len: usize) -> Option<usize> {
        let is_by_rows = matches!(self.method, Method::Long { barrett: None, .. })
            && ops.suits_schoolbook(self.len);
        let is_short = self.len + 1 < ops.limits.basecase && self.len / 4 < ops.limits.div_newton;
        (is_by_rows && is_short && !ops.limits.is_lean).then(|| a_len + 4 * (self.len + 1))
    }

    #[inline]
    fn need(&self, ops: &Ops<'_, L, K>, a_len: usize) -> Need {
        within_reach([a_len])?;
        if matches!(self.method, Method::Fraction) && a_len >= self.len {
            let is_by_rows = by_fraction::is_faster_by_rows::<L>(a_len, self.len);
            let by_rows = if is_by_rows { ops.divide_need(a_len, self.len)? } else { 0 };
            return Ok(by_rows.max(by_fraction::need(a_len, self.len)));
        }
        if let Some(need) = self.base_case_need(ops, a_len).filter(|_| a_len >= self.len) {
            return Ok(need);
        }
        match self.reciprocal(ops, a_len) {
            Some(barrett) => {
                Ok(barrett.need(ops, a_len + 1 - self.len, true)?.saturating_add(a_len + 1))
            }
            None => ops.divide_need(a_len, self.len),
        }
    }

    /// The scratch of [`div_rem`](Self::div_rem).
    #[must_use]
    #[inline]
    pub fn scratch_len(&self, a_len: usize) -> usize {
        let least = self.arithmetic.size(a_len, |ops| self.need(ops, a_len));
        // A division asks only for the least, since without its leading zeros the dividend may end in another block.
        let best = || {
            let ops = (least < usize::MAX).then(|| self.arithmetic.ops())?;
            let (barrett, quotient_len) = (self.reciprocal(&ops, a_len)?, a_len + 1 - self.len);
            barrett.ends_plainly(&ops, quotient_len).then_some(())?;
            barrett.need(&ops, quotient_len, false).ok()?.checked_add(a_len + 1)
        };
        best().filter(|&best| best > least && self.arithmetic.allows(a_len, best)).unwrap_or(least)
    }

    /// Divides `a` by the divisor, with buffers as for [`Arithmetic::div_rem`].
    ///
    /// # Panics
    ///
    /// Where [`try_div_rem`](Self::try_div_rem) returns an error.
    #[inline]
    #[track_caller]
    pub fn div_rem(&self, quotient: &mut [L], remainder: &mut [L], a: &[L], scratch: &mut [L]) {
        or_panic(self.try_div_rem(quotient, remainder, a, scratch));
    }

    /// [`div_rem`](Self::div_rem), reporting failure.
    ///
    /// # Errors
    ///
    /// [`Error::ShortBuffer`] for either result.
    #[inline]
    pub fn try_div_rem(
        &self,
        quotient: &mut [L],
        remainder: &mut [L],
        a: &[L],
        scratch: &mut [L],
    ) -> Result<(), Error> {
        check_results(quotient, remainder, a, self.len)?;
        let trimmed = significant(a);
        match self.method {
            Method::OneLimb(divisor) if !is_half_word::<L>() => {
                short::by_one_word(quotient, remainder, trimmed, divisor)
            }
            Method::OneWord(divisor) if is_half_word::<L>() && trimmed.len() > 2 => {
                short::by_one_word(quotient, remainder, trimmed, divisor)
            }
            _ if self.arithmetic.ops().divide_if_one_word(
                (quotient, remainder),
                trimmed,
                &self.storage.limbs()[..self.len],
            ) => {}
            _ if self.takes_rows(trimmed.len(), scratch.len()) => {
                let (results, divisor) = ((quotient, remainder), &self.storage.limbs()[..self.len]);
                return self.arithmetic.long_div_rem(results, (a, trimmed.len()), divisor, scratch);
            }
            _ if divide_if_plain(
                quotient,
                remainder,
                trimmed,
                &self.storage.limbs()[..self.len],
            ) => {}
            _ => return self.long_div_rem((quotient, remainder), (a, trimmed.len()), scratch),
        }
        Ok(())
    }

    /// Whether long division, with nothing prepared, is the faster.
    #[inline(always)]
    fn takes_rows(&self, a_len: usize, scratch_len: usize) -> bool {
        match self.method {
            Method::Short => self.arithmetic.ops().takes_rows(a_len, self.len, scratch_len),
            Method::Fraction => by_fraction::is_faster_by_rows::<L>(a_len, self.len),
            _ => false,
        }
    }

    #[inline(never)]
    fn long_div_rem(
        &self,
        (quotient, remainder): (&mut [L], &mut [L]),
        (a, significant_len): (&[L], usize),
        scratch: &mut [L],
    ) -> Result<(), Error> {
        let (divisor, prepared) = self.storage.limbs().split_at(self.len);
        let (ops, trimmed) = (self.arithmetic.ops(), &a[..significant_len]);
        if ops.divide_if_close((quotient, remainder), trimmed, divisor) {
            return Ok(());
        }
        let Method::Long { shift, top, .. } = self.method else {
            check_scratch(scratch, by_fraction::need(trimmed.len(), self.len))?;
            let fraction = &prepared[..fraction_len(self.len)];
            ops.divide_by_fraction((quotient, remainder), trimmed, [divisor, fraction], scratch);
            return Ok(());
        };
        let (shifted, tables) = prepared.split_at(self.len);
        let mut divide = |ops: &Ops<'_, L, K>, a: &[L], scratch: &mut [L]| {
            let results = (&mut *quotient, &mut *remainder);
            if let Some(barrett) = self.reciprocal(ops, a.len()) {
                in_window(
                    ops,
                    results,
                    a,
                    (self.len, shift),
                    scratch,
                    |quotient, window, scratch| {
                        barrett.divide(ops, quotient, window, (shifted, top, tables), scratch);
                    },
                );
            } else if let Some(low) = ops.low_len(a.len() + 1 - self.len, self.len) {
                ops.divide_by_top(results, a, divisor, low, scratch);
            } else {
                ops.divide_shifted(results, a, (shifted, shift, top), scratch);
            }
        };
        if self.base_case_need(&ops, trimmed.len()).is_some_and(|need| need <= scratch.len()) {
            divide(&ops, trimmed, scratch);
            return Ok(());
        }
        unpadded([a, &[]], |a, _| {
            let need = |ops: &Ops<'_, L, K>| self.need(ops, a.len());
            self.arithmetic.run(a.len(), scratch, need, |ops, scratch| divide(ops, a, scratch))
        })
    }
}

impl<'a, L: Limb, M: Multiplier<L>, K, N, S: Deref<Target = [L]>> Rebind<'a, N>
    for Divisor<L, M, K, S>
{
    type Rebound = Divisor<L, &'a dyn Multiplier<L>, N, &'a [L]>;

    #[inline]
    fn rebind(&'a self, kernels: N) -> Self::Rebound {
        let (arithmetic, storage) = (self.arithmetic.rebind(kernels), self.storage.borrowed());
        Divisor { arithmetic, len: self.len, method: self.method, storage }
    }
}
