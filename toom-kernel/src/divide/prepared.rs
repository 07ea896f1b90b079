//! A divisor whose reciprocal is found once and used many times.

use core::ops::{Deref, DerefMut};

use super::barrett::Barrett;
use super::words::{OneLimb, TwoLimbs};
use super::{check_results, divide_plainly, in_window, normalize, short};
use crate::arithmetic::{Need, Ops, Rebind, at_least, check_scratch, or_panic, within_reach};
use crate::limbs::arith::significant;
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
    /// The shifted divisor, and then the tables.
    storage: Storage<S>,
}

#[derive(Clone, Copy, Debug)]
#[allow(clippy::large_enum_variant, reason = "there is no allocator")]
enum Method<L> {
    OneLimb(OneLimb<L>),
    /// The divisor is kept as it is, for [`short`] division.
    Short,
    Long {
        shift: u32,
        top: TwoLimbs<L>,
        barrett: Option<Barrett>,
    },
}

impl<L: Limb, M: Multiplier<L>, K: Kernels<L>> Arithmetic<L, M, K> {
    /// The plan, the storage and the scratch for a divisor of `len` limbs.
    fn plan_divisor(&self, len: usize) -> Result<(Option<Barrett>, usize, usize), Error> {
        within_reach([len])?;
        let ops = self.ops();
        if len < ops.limits.div_recursive.max(short::MAX_LEN + 1) {
            return Ok((None, len, 0));
        }
        let plan = Barrett::new(&ops, len, len, usize::MAX);
        let need = plan.fill_need(&ops)?;
        // Without room to make the tables, there are none.
        let fits = self.allows(len, need);
        Ok(if fits {
            (Some(plan), plan.tables_len().saturating_add(len), need)
        } else {
            (None, len, 0)
        })
    }

    /// The storage of [`prepare_divisor`](Self::prepare_divisor): the divisor, its reciprocal
    /// and their transforms.
    #[must_use]
    pub fn divisor_len(&self, divisor: &[L]) -> usize {
        self.plan_divisor(significant(divisor).len()).map_or(usize::MAX, |(_, storage, _)| storage)
    }

    /// The scratch of [`prepare_divisor`](Self::prepare_divisor).
    #[must_use]
    #[inline]
    pub fn prepare_divisor_scratch_len(&self, divisor: &[L]) -> usize {
        self.plan_divisor(significant(divisor).len())
            .map(|(.., scratch)| scratch)
            .unwrap_or(usize::MAX)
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
        let (barrett, storage_len, need) = self.plan_divisor(len)?;
        at_least("storage", &storage, storage_len)?;
        check_scratch(scratch, need)?;
        let mut method = None;
        let storage = Storage::new(storage, storage_len > 2 * len + 1, |storage| {
            if (2..=short::MAX_LEN).contains(&len) {
                storage[..len].copy_from_slice(divisor);
                method = Some(Method::Short);
            } else if len > 1 {
                let (shifted, tables) = storage.split_at_mut(len);
                let (shift, top) = normalize(shifted, divisor);
                barrett.inspect(|plan| plan.fill(&self.ops(), tables, shifted, top, scratch));
                method = Some(Method::Long { shift, top, barrett });
            }
        });
        let method = method.unwrap_or_else(|| Method::OneLimb(OneLimb::new(lowest)));
        Ok(Divisor { arithmetic: self, len, method, storage })
    }
}

impl<L: Limb, M: Multiplier<L>, K: Kernels<L>, S: Deref<Target = [L]>> Divisor<L, M, K, S> {
    /// The limbs of the divisor after its leading zeros, and so of a remainder.
    pub fn remainder_len(&self) -> usize {
        self.len
    }

    /// The plan, unless the division is better done as if nothing were prepared.
    #[inline]
    fn barrett(&self, ops: &Ops<'_, L, K>) -> Option<&Barrett> {
        let Method::Long { barrett, .. } = &self.method else { return None };
        barrett.as_ref().filter(|_| !ops.limits.is_lean)
    }

    fn need(&self, ops: &Ops<'_, L, K>, a_len: usize) -> Need {
        let Method::Long { .. } = &self.method else { return Ok(0) };
        within_reach([a_len])?;
        let Some(quotient_len) = a_len.checked_sub(self.len).map(|len| len + 1) else {
            return Ok(0);
        };
        let inner = match self.barrett(ops) {
            Some(plan) => plan.need(ops, quotient_len)?,
            None if ops.suits_schoolbook(self.len) => 0,
            None => ops.long_divisor_need(quotient_len, self.len)?,
        };
        Ok(inner.saturating_add(a_len + 1))
    }

    /// The scratch of [`div_rem`](Self::div_rem).
    #[must_use]
    #[inline]
    pub fn scratch_len(&self, a_len: usize) -> usize {
        self.arithmetic.size(a_len, |ops| self.need(ops, a_len))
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
        match self.method {
            Method::OneLimb(divisor) => divide_plainly(quotient, remainder, a, Some(divisor)),
            _ if a.len() < self.len => divide_plainly(quotient, remainder, a, None),
            Method::Short => {
                short::divide_if_short(quotient, remainder, a, &self.storage.limbs()[..self.len]);
            }
            Method::Long { shift, top, .. } => {
                return self.divide((quotient, remainder), a, (shift, top), scratch);
            }
        }
        Ok(())
    }

    #[inline(never)]
    fn divide(
        &self,
        results: (&mut [L], &mut [L]),
        a: &[L],
        (shift, top): (u32, TwoLimbs<L>),
        scratch: &mut [L],
    ) -> Result<(), Error> {
        let (divisor, tables) = self.storage.limbs().split_at(self.len);
        let need = |ops: &Ops<'_, L, K>| self.need(ops, a.len());
        self.arithmetic.run(a.len(), scratch, need, |ops, scratch| {
            in_window(
                results,
                a,
                (self.len, shift),
                scratch,
                |quotient, window, scratch| match self.barrett(ops) {
                    Some(plan) => {
                        plan.divide(ops, quotient, window, (divisor, top, tables), scratch)
                    }
                    None if ops.suits_schoolbook(self.len) => {
                        _ = ops.schoolbook(quotient, window, divisor, top)
                    }
                    None => ops.by_long_divisor(quotient, window, divisor, top, scratch),
                },
            );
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
