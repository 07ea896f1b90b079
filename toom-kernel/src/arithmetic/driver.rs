//! The driver of every operation: it trims the operands, plans, and checks the scratch.
//!
//! An operation has four parts:
//!
//! 1. An inlined test that sends tiny operands straight to the kernels, since planning takes longer than they do.
//! 2. An `enum Method`, with `new` to choose, `need` to size and `run`.
//! 3. A public `_scratch_len`: the need of its most general method, which covers the others.
//! 4. A `try_` function that calls [`Ops::drive`], and runs the method that it returns.

use super::ops::Ops;
use super::scratch::{Need, ample_scratch};
use crate::limbs::arith::{significant, significant_digits};
use crate::multiply::multiplier::addressable;
use crate::{Error, Kernels, Limb};

/// Operands that may have leading zeros.
pub(crate) trait Trim: Copy {
    fn trimmed(self) -> Self;
}

impl Trim for () {
    #[inline(always)]
    fn trimmed(self) {}
}

impl<L: Limb> Trim for &[L] {
    #[inline(always)]
    fn trimmed(self) -> Self {
        significant(self)
    }
}

impl<L: Limb> Trim for [&[L]; 2] {
    #[inline(always)]
    fn trimmed(self) -> Self {
        [significant(self[0]), significant(self[1])]
    }
}

/// Digits, the most significant first.
#[derive(Clone, Copy)]
pub(crate) struct Digits<'a>(pub(crate) &'a [u8]);

impl Trim for Digits<'_> {
    #[inline(always)]
    fn trimmed(self) -> Self {
        Self(significant_digits(self.0))
    }
}

impl<L: Limb, K: Kernels<L>> Ops<'_, L, K> {
    /// Returns the method to run, the operands to run it on, and the scratch that it may use.
    ///
    /// `plan` chooses a method within a limit on scratch, and gives its need. `sized` is the public size for the operands
    /// as they came. A user's multiplier may want more scratch for shorter operands; then they keep their zeros.
    #[inline(always)]
    pub(crate) fn drive<'s, O: Trim, M>(
        &self,
        operands: O,
        scratch: &'s mut [L],
        plan: impl Fn(O, usize) -> (M, Result<Need, Error>),
        sized: impl FnOnce() -> usize,
    ) -> Result<(M, O, &'s mut [L]), Error> {
        let (trimmed, limit) = (operands.trimmed(), self.cutoffs.scratch_limit);
        let (method, need) = plan(trimmed, limit);
        match need.map(|need| need.within(limit)) {
            Ok(needed) if needed <= scratch.len() => {
                let len = scratch.len().min(limit.max(needed));
                Ok((method, trimmed, &mut scratch[..len]))
            }
            needed => {
                let len = check_sized::<L>(needed, sized(), scratch.len())?;
                Ok((plan(operands, len).0, operands, &mut scratch[..len]))
            }
        }
    }

    /// The scratch to work in, for an operation on `len` significant limbs whose steps plan for themselves, in whatever scratch
    /// there is. That must be enough for its `need`, or as long as the caller was told.
    ///
    /// Sizing takes as long as a short operation, so it is left out where the scratch is [ample](ample_scratch).
    #[inline(always)]
    pub(crate) fn checked<'s>(
        &self,
        len: usize,
        need: impl Fn() -> Result<Need, Error>,
        scratch: &'s mut [L],
        sized: &dyn Fn() -> usize,
    ) -> Result<&'s mut [L], Error> {
        debug_assert!(need().map_or(0, |need| need.least) <= ample_scratch::<L>(len));
        if self.scratch_limit() == usize::MAX && scratch.len() >= ample_scratch::<L>(len) {
            return Ok(scratch);
        }
        Ok(self.drive((), scratch, |(), _| ((), need()), sized)?.2)
    }
}

/// Returns `sized` if the scratch has as much. Otherwise the error names the lesser amount that would do.
#[cold]
fn check_sized<L>(
    needed: Result<usize, Error>,
    sized: usize,
    actual: usize,
) -> Result<usize, Error> {
    if sized <= actual {
        return Ok(sized);
    }
    let needed = needed.or_else(|error| addressable::<L>(sized).or(Err(error)))?;
    Err(Error::ScratchLength { needed: addressable::<L>(needed.min(sized))?, actual })
}
