//! A divisor whose reciprocal is found once and used many times.

use core::ops::{Deref, DerefMut};

use super::by_fraction::{self, fraction_len};
use super::method::{Operand, Prepared, check_results};
use super::repeated::Division;
use super::shifted::Shifted;
use super::short;
use super::words::{OneLimb, TwoLimbs};
use crate::arithmetic::{Need, Ops, Rebind, at_least, check_scratch, within_reach};
use crate::error::or_panic;
use crate::limbs::arith::{set_bit, significant};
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
    form: Form<L>,
    /// The divisor; then its fraction, or if it is long, the shifted divisor and any tables.
    storage: Storage<S>,
}

/// What is prepared of a divisor.
#[derive(Clone, Copy, Debug)]
#[allow(clippy::large_enum_variant, reason = "there is no allocator")]
enum Form<L> {
    OneLimb(OneLimb<L>),
    /// One or two limbs that the machine takes as a word.
    OneWord(OneLimb<u64>),
    /// Up to 8 words need nothing.
    Short,
    Fraction,
    Shifted {
        shift: u32,
        top: TwoLimbs<L>,
        division: Division,
    },
}

/// What a divisor of more than 8 words will have.
#[allow(clippy::large_enum_variant, reason = "there is no allocator")]
enum Layout {
    Fraction,
    Shifted(Division),
}

impl Layout {
    /// For a divisor with no leading zeros, where `room` limbs of scratch are there to fill its tables.
    fn new<L: Limb, K: Kernels<L>>(
        ops: &Ops<'_, L, K>,
        divisor: &[L],
        room: usize,
    ) -> Option<Self> {
        let len = divisor.len();
        // The fraction of a power of β would not fit its limbs.
        let is_power =
            || matches!(divisor, [lower @ .., top] if top.is_one() && lower.iter().all(L::is_zero));
        let has_fraction = len <= ops.max_fraction_divisor()
            && !is_power()
            && fraction_need(ops, len).is_ok_and(|need| need.least <= room);
        let has_reciprocal = |_| (len >= ops.cutoffs.div_recursive).then_some(room);
        (len > short::max_len::<L>()).then(|| match has_fraction {
            true => Self::Fraction,
            false => Self::Shifted(Division::unlimited(ops, len, has_reciprocal)),
        })
    }

    /// The storage for a divisor of `len` limbs, after the divisor itself.
    fn len(&self, len: usize) -> usize {
        match self {
            Self::Fraction => fraction_len(len),
            Self::Shifted(division) => division.tables_len().saturating_add(len),
        }
    }

    fn fill<L: Limb, K: Kernels<L>>(
        self,
        ops: &Ops<'_, L, K>,
        storage: &mut [L],
        divisor: &[L],
        scratch: &mut [L],
    ) -> Form<L> {
        let Self::Shifted(division) = self else {
            let (one, scratch) = scratch.split_at_mut(divisor.len() + storage.len());
            let (results, scratch) = scratch.split_at_mut(one.len() + 1);
            let (remainder, quotient) = results.split_at_mut(divisor.len());
            set_bit(one, (one.len() as u64 - 1) * u64::from(L::BITS));
            ops.divide((quotient, remainder), one, divisor, scratch);
            storage.copy_from_slice(&quotient[..storage.len()]);
            return Form::Fraction;
        };
        let (room, tables) = storage.split_at_mut(divisor.len());
        let shifted = Shifted::new(ops, room, divisor);
        division.fill(ops, tables, shifted, scratch);
        Form::Shifted { shift: shifted.shift, top: shifted.top, division }
    }
}

/// The scratch of finding a fraction: a power of β, the results of its division, and the scratch of that.
fn fraction_need<L: Limb, K: Kernels<L>>(ops: &Ops<'_, L, K>, len: usize) -> Result<Need, Error> {
    let one_len = len + fraction_len(len);
    Ok(ops.division_bound(one_len, len)?.plus(2 * one_len + 1))
}

impl<L: Limb, M: Multiplier<L>, K: Kernels<L>> Arithmetic<L, M, K> {
    /// The scratch of preparing `len` limbs. All of it is optional: with less, less is prepared.
    fn prepare_divisor_need(&self, len: usize) -> Result<usize, Error> {
        within_reach([len])?;
        let (ops, mut best) = (self.ops(), 0);
        let with_fraction = len.min(ops.max_fraction_divisor());
        if with_fraction > short::max_len::<L>() {
            best = fraction_need(&ops, with_fraction)?.best;
        }
        if len > short::max_len::<L>() && len >= ops.cutoffs.div_recursive {
            best = best.max(Division::unlimited_need(&ops, len)?.best);
        }
        Ok(ops.size(len, Ok(Need::NONE.or_faster(best))))
    }

    /// The storage of [`prepare_divisor`](Self::prepare_divisor): the divisor, and for a long one its
    /// reciprocal and their transforms.
    #[must_use]
    pub fn divisor_len(&self, divisor: &[L]) -> usize {
        let divisor = significant(divisor);
        self.prepare_divisor_need(divisor.len()).map_or(usize::MAX, |room| {
            let layout = Layout::new(&self.ops(), divisor, room);
            layout.map_or(0, |layout| layout.len(divisor.len())).saturating_add(divisor.len())
        })
    }

    /// The scratch of [`prepare_divisor`](Self::prepare_divisor).
    #[must_use]
    #[inline]
    pub fn prepare_divisor_scratch_len(&self, divisor: &[L]) -> usize {
        self.prepare_divisor_need(significant(divisor).len()).unwrap_or(usize::MAX)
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
        let need = self.prepare_divisor_need(len)?;
        let layout = Layout::new(&self.ops(), divisor, need);
        let prepared_len = layout.as_ref().map_or(0, |layout| layout.len(len));
        at_least("storage", &storage, prepared_len.saturating_add(len))?;
        check_scratch(scratch, need)?;
        let mut form = match len {
            1 | 2 if is_half_word::<L>() => Form::OneWord(OneLimb::new(load_top(divisor, 0))),
            1 => Form::OneLimb(OneLimb::new(lowest)),
            _ => Form::Short,
        };
        let storage = Storage::new(storage, prepared_len > 2 * len + 1, |storage| {
            storage[..len].copy_from_slice(divisor);
            if let Some(layout) = layout {
                form =
                    layout.fill(&self.ops(), &mut storage[len..][..prepared_len], divisor, scratch);
            }
        });
        Ok(Divisor { arithmetic: self, len, form, storage })
    }
}

impl<L: Limb, M: Multiplier<L>, K: Kernels<L>, S: Deref<Target = [L]>> Divisor<L, M, K, S> {
    /// The limbs of the divisor after its leading zeros, and so of a remainder.
    pub fn remainder_len(&self) -> usize {
        self.len
    }

    /// The scratch of [`div_rem`](Self::div_rem).
    #[must_use]
    #[inline]
    pub fn scratch_len(&self, a_len: usize) -> usize {
        let ops = self.arithmetic.ops();
        let need = || {
            let (len, plain) = (self.len.min(a_len), ops.division_bound(a_len, self.len)?);
            if len <= short::max_len::<L>() {
                return Ok(plain);
            }
            let with_fraction = len.min(ops.max_fraction_divisor());
            let plain = plain.max(Need::exactly(by_fraction::need(a_len, with_fraction)));
            let has_reciprocal = len >= ops.cutoffs.div_recursive;
            let best = if has_reciprocal { Division::unlimited_need(&ops, len)?.best } else { 0 };
            Ok(plain.or_faster(best.saturating_add(a_len + 1)))
        };
        ops.size(a_len, need())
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
        match self.form {
            Form::OneLimb(divisor) if !is_half_word::<L>() => {
                short::by_one_word(quotient, remainder, trimmed, divisor)
            }
            Form::OneWord(divisor) if is_half_word::<L>() && trimmed.len() > 2 => {
                short::by_one_word(quotient, remainder, trimmed, divisor)
            }
            _ => {
                let (ops, divisor) = (self.arithmetic.ops(), &self.storage.limbs()[..self.len]);
                if !ops.divide_if_tiny((quotient, remainder), trimmed, divisor) {
                    let sized = || self.scratch_len(a.len());
                    return ops.plan_and_divide(
                        (quotient, remainder),
                        a,
                        self.operand(),
                        scratch,
                        &sized,
                    );
                }
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn operand(&self) -> Operand<'_, L> {
        let (limbs, rest) = self.storage.limbs().split_at(self.len);
        let prepared = match &self.form {
            Form::Fraction => Prepared::Fraction(&rest[..fraction_len(self.len)]),
            &Form::Shifted { shift, top, ref division } => {
                let (limbs, tables) = rest.split_at(self.len);
                Prepared::Shifted(
                    Shifted { limbs, shift, top },
                    division.barrett().map(|plan| (plan, tables)),
                )
            }
            _ => Prepared::Nothing,
        };
        Operand { limbs, prepared }
    }
}

impl<'a, L: Limb, M: Multiplier<L>, K, N, S: Deref<Target = [L]>> Rebind<'a, N>
    for Divisor<L, M, K, S>
{
    type Rebound = Divisor<L, &'a dyn Multiplier<L>, N, &'a [L]>;

    #[inline]
    fn rebind(&'a self, kernels: N) -> Self::Rebound {
        let (arithmetic, storage) = (self.arithmetic.rebind(kernels), self.storage.borrowed());
        Divisor { arithmetic, len: self.len, form: self.form, storage }
    }
}
