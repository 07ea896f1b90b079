//! The traits that a multiplier implements, and their length checks.

use core::fmt;

use super::plan::Plan;
use crate::error::refuse;
use crate::limbs::operands::{Operands, Shape};
use crate::parallel::Team;
use crate::transform::request::Request;
use crate::{Error, Executor, Limb};

/// Computes whole products in memory that the caller supplies.
///
/// # The contract
///
/// - `out.len() == a.len() + b.len()`, and every limb of `out` is written.
/// - Operands come in either order. They may be empty, have leading zeros or be the same slice.
/// - `out` and `scratch` arrive holding anything, at no more than limb alignment.
/// - [`scratch_len`](Self::scratch_len) limbs of scratch suffice. It saturates instead of
///   overflowing. With the shipped multipliers it never falls as an operand grows; with your own it may.
///
/// `toom_std::conformance` checks an implementation against all of this.
///
/// # Example
///
/// Two methods make a multiplier that [`ToomCook`](crate::ToomCook) can wrap:
///
/// ```
/// use toom_kernel::{Kernels, Multiplier, Portable};
///
/// struct Rows;
///
/// impl Multiplier<u64> for Rows {
///     fn scratch_len(&self, _: usize, _: usize) -> usize {
///         0
///     }
///
///     fn mul(&self, out: &mut [u64], a: &[u64], b: &[u64], _: &mut [u64]) {
///         out.fill(0);
///         for (row, &limb) in b.iter().enumerate() {
///             out[row + a.len()] = Portable.add_mul(&mut out[row..row + a.len()], a, limb);
///         }
///     }
/// }
///
/// let mut square = [0; 2];
/// Rows.sqr(&mut square, &[1 << 40], &mut []);
/// assert_eq!(square, [0, 1 << 16]);
/// ```
pub trait Multiplier<L: Limb> {
    /// The limbs of scratch that [`mul`](Self::mul) needs for operands of these lengths.
    fn scratch_len(&self, a_len: usize, b_len: usize) -> usize;

    /// Writes `a * b` to `out`.
    ///
    /// It does not notice that `a` and `b` are the same slice: [`sqr`](Self::sqr) is about 1.4
    /// times as fast for that.
    ///
    /// # Panics
    ///
    /// Where [`try_mul`](Self::try_mul) returns an error.
    fn mul(&self, out: &mut [L], a: &[L], b: &[L], scratch: &mut [L]);

    /// The limbs of scratch that [`sqr`](Self::sqr) needs. Override the two together.
    fn sqr_scratch_len(&self, len: usize) -> usize {
        self.scratch_len(len, len)
    }

    /// Writes `a * a` to `out`, which is twice as long as `a`.
    ///
    /// # Panics
    ///
    /// Where [`try_sqr`](Self::try_sqr) returns an error.
    fn sqr(&self, out: &mut [L], a: &[L], scratch: &mut [L]) {
        self.mul(out, a, a, scratch);
    }

    /// [`scratch_len`](Self::scratch_len), for a caller that is about to allocate.
    ///
    /// # Errors
    ///
    /// [`Error::TooLarge`] if no slice can be that long, and [`Error::ScratchLimit`] from a
    /// multiplier whose limit cannot be met.
    fn try_scratch_len(&self, a_len: usize, b_len: usize) -> Result<usize, Error> {
        addressable::<L>(self.scratch_len(a_len, b_len))
    }

    /// [`sqr_scratch_len`](Self::sqr_scratch_len), for a caller that is about to allocate.
    ///
    /// # Errors
    ///
    /// As [`try_scratch_len`](Self::try_scratch_len).
    fn try_sqr_scratch_len(&self, len: usize) -> Result<usize, Error> {
        addressable::<L>(self.sqr_scratch_len(len))
    }

    /// Writes `a * b` to `out`, or touches nothing.
    ///
    /// # Errors
    ///
    /// [`Error::OutputLength`], [`Error::ScratchLength`], and those of
    /// [`try_scratch_len`](Self::try_scratch_len).
    fn try_mul(&self, out: &mut [L], a: &[L], b: &[L], scratch: &mut [L]) -> Result<(), Error> {
        let needed = self.try_scratch_len(a.len(), b.len())?;
        check_lengths(out.len(), a.len() + b.len(), scratch.len(), needed)?;
        self.mul(out, a, b, scratch);
        Ok(())
    }

    /// Writes `a * a` to `out`, or touches nothing.
    ///
    /// # Errors
    ///
    /// As [`try_mul`](Self::try_mul).
    fn try_sqr(&self, out: &mut [L], a: &[L], scratch: &mut [L]) -> Result<(), Error> {
        let needed = self.try_sqr_scratch_len(a.len())?;
        check_lengths(out.len(), 2 * a.len(), scratch.len(), needed)?;
        self.sqr(out, a, scratch);
        Ok(())
    }

    /// What this multiplier offers beyond whole products. Without it, division and conversion are up to 1.5
    /// times slower over a transform. A wrapper returns that of what it wraps, which then does that work.
    fn extras(&self) -> Option<&dyn Extras<L>> {
        None
    }

    /// For a multiplier that starts threads: calls `operation` once, with its equal whose threads wait between products. The operation
    /// takes about as long as that many `products` of `len` limbs, and has none that is much longer.
    ///
    /// To decline, as the default does, return without calling it. The lent multiplier must work in this one's scratch, and run its plans.
    fn with_team(
        &self,
        len: usize,
        products: usize,
        operation: &mut dyn FnMut(&dyn Multiplier<L>),
    ) {
        let _ = (len, products, operation);
    }
}

/// Wrapped and prepared products, threads, and bounds on scratch. Offer any part of it.
///
/// Every answer must be the same each time that it is asked for. Outputs and scratch arrive holding anything,
/// at no more than limb alignment. `toom_std::conformance` checks an implementation, and
/// `docs/inner-multipliers.md` has one.
pub trait Extras<L: Limb> {
    /// A plan that [answers](Plan::answers) `request`, or `None` if plain products would be as fast.
    fn plan(&self, request: Request) -> Option<Plan> {
        let _ = request;
        None
    }

    /// Fills `prepared`, of [`Plan::prepared_len`] limbs, from the factor `b`. It is called only for a plan where that
    /// length is not zero. `prepared` keeps its address modulo 64 afterwards, so you may align vectors inside it.
    fn prepare(&self, plan: &Plan, prepared: &mut [L], b: &[L], scratch: &mut [L]) {
        let _ = (plan, prepared, b, scratch);
        unimplemented!("a plan with a prepared factor needs `Extras::prepare`")
    }

    /// Writes `a * b` to `out`, in the plan's form. Neither operand is empty, they may be the same slice, and
    /// `prepared` is what [`prepare`](Self::prepare) made of `b`.
    ///
    /// | Form | Operands | `out` | Returns |
    /// | --- | --- | --- | --- |
    /// | Whole | As requested; `b` is always prepared | As long as both | `false` |
    /// | Cyclic | Up to n limbs | n limbs; zero may come as β^n - 1 | `false` |
    /// | Negacyclic | Up to n limbs | n limbs | Whether the remainder is β^n, which leaves `out` zero |
    fn mul_planned(
        &self,
        plan: &Plan,
        out: &mut [L],
        a: &[L],
        b: &[L],
        prepared: Option<&[L]>,
        scratch: &mut [L],
    ) -> bool {
        let _ = (plan, out, a, b, prepared, scratch);
        unimplemented!("a plan needs `Extras::mul_planned`")
    }

    /// The limbs that one transform takes in any plan for a product of up to `len` limbs, whole or wrapped: a prepared
    /// factor, the scratch of a product by it, or half the scratch of a product without it. It is 0 where there is no
    /// plan. Operations reserve their scratch by this, and do without a plan that takes more.
    ///
    /// By default it is read from the plans for that length. That of the shipped multipliers never falls as `len` grows.
    fn transform_bound(&self, len: usize) -> usize {
        let half = len.div_ceil(2);
        let requests =
            [Request::Wrapped { len, exact: false }, Request::Whole { fixed: half, other: half }];
        let largest = |plan: Plan| {
            plan.prepared_len().max(plan.scratch_len(true)).max(plan.scratch_len(false).div_ceil(2))
        };
        requests
            .into_iter()
            .filter_map(|request| self.plan(request))
            .map(largest)
            .max()
            .unwrap_or(0)
    }

    /// Threads that may run independent products at the same time, where those have `len` limbs in all.
    fn threads(&self, len: usize) -> Option<Threads<'_, L>> {
        let _ = len;
        None
    }

    /// The scratch that every operation over this multiplier should keep within.
    fn scratch_limit(&self) -> usize {
        usize::MAX
    }

    /// Scratch that is enough for every product and square whose operands have up to `len` limbs. It never
    /// falls as `len` grows. Without it, [`Arithmetic::max_scratch_len`](crate::Arithmetic::max_scratch_len)
    /// asks about a few lengths, and splits any product that would take more.
    fn scratch_bound(&self, len: usize) -> Option<usize> {
        let _ = len;
        None
    }
}

/// A multiplier's threads, and the multiplier that each of them uses.
#[derive(Clone, Copy)]
pub struct Threads<'a, L> {
    pub(crate) team: Team<'a>,
    sequential: &'a (dyn Multiplier<L> + Sync),
}

impl<'a, L: Limb> Threads<'a, L> {
    /// Up to `threads` of the executor's, each with `sequential`, which should start none of its own.
    pub fn new(
        executor: &'a dyn Executor,
        threads: usize,
        sequential: &'a (dyn Multiplier<L> + Sync),
    ) -> Self {
        Self::of(Team::new(executor, threads.max(1), executor.grain()), sequential)
    }

    pub(super) fn of(team: Team<'a>, sequential: &'a (dyn Multiplier<L> + Sync)) -> Self {
        Self { team, sequential }
    }

    /// The multiplier of each thread.
    #[must_use]
    pub fn sequential(&self) -> &'a (dyn Multiplier<L> + Sync) {
        self.sequential
    }
}

impl<L> fmt::Debug for Threads<'_, L> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Threads").field("team", &self.team).finish_non_exhaustive()
    }
}

impl<L: Limb, M: Multiplier<L> + ?Sized> Multiplier<L> for &M {
    fn scratch_len(&self, a_len: usize, b_len: usize) -> usize {
        (**self).scratch_len(a_len, b_len)
    }

    #[inline]
    fn mul(&self, out: &mut [L], a: &[L], b: &[L], scratch: &mut [L]) {
        (**self).mul(out, a, b, scratch);
    }

    fn sqr_scratch_len(&self, len: usize) -> usize {
        (**self).sqr_scratch_len(len)
    }

    #[inline]
    fn sqr(&self, out: &mut [L], a: &[L], scratch: &mut [L]) {
        (**self).sqr(out, a, scratch);
    }

    fn try_scratch_len(&self, a_len: usize, b_len: usize) -> Result<usize, Error> {
        (**self).try_scratch_len(a_len, b_len)
    }

    fn try_sqr_scratch_len(&self, len: usize) -> Result<usize, Error> {
        (**self).try_sqr_scratch_len(len)
    }

    fn try_mul(&self, out: &mut [L], a: &[L], b: &[L], scratch: &mut [L]) -> Result<(), Error> {
        (**self).try_mul(out, a, b, scratch)
    }

    fn try_sqr(&self, out: &mut [L], a: &[L], scratch: &mut [L]) -> Result<(), Error> {
        (**self).try_sqr(out, a, scratch)
    }

    #[inline]
    fn extras(&self) -> Option<&dyn Extras<L>> {
        (**self).extras()
    }

    fn with_team(
        &self,
        len: usize,
        products: usize,
        operation: &mut dyn FnMut(&dyn Multiplier<L>),
    ) {
        (**self).with_team(len, products, operation);
    }
}

impl Shape {
    pub(crate) fn scratch_of<L: Limb>(self, by: &impl Multiplier<L>) -> usize {
        if self.square {
            by.sqr_scratch_len(self.long)
        } else {
            by.scratch_len(self.long, self.short)
        }
    }

    pub(crate) fn try_scratch_of<L: Limb>(
        self,
        by: &(impl Multiplier<L> + ?Sized),
    ) -> Result<usize, Error> {
        if self.square {
            by.try_sqr_scratch_len(self.long)
        } else {
            by.try_scratch_len(self.long, self.short)
        }
    }
}

impl<L: Limb> Operands<'_, L> {
    pub(crate) fn multiply_with(
        self,
        by: &(impl Multiplier<L> + ?Sized),
        out: &mut [L],
        scratch: &mut [L],
    ) {
        if self.square {
            by.sqr(out, self.long, scratch);
        } else {
            by.mul(out, self.long, self.short, scratch);
        }
    }

    /// Panics with the error that `try_mul` would return.
    #[inline]
    #[track_caller]
    pub(crate) fn assert_fit(self, out: &[L], scratch: &[L], needed: Result<usize, Error>) {
        let product_len = self.shape().product_len();
        let fit = needed.and_then(|len| check_lengths(out.len(), product_len, scratch.len(), len));
        if let Err(error) = fit {
            refuse(error);
        }
    }
}

/// `len`, if a slice of that many limbs can exist.
#[inline]
pub(crate) fn addressable<L>(len: usize) -> Result<usize, Error> {
    if len <= isize::MAX as usize / size_of::<L>() { Ok(len) } else { Err(Error::TooLarge) }
}

#[inline]
pub(crate) fn check_lengths(
    out_len: usize,
    product_len: usize,
    scratch_len: usize,
    needed: usize,
) -> Result<(), Error> {
    if out_len != product_len {
        Err(Error::OutputLength { expected: product_len, actual: out_len })
    } else if scratch_len < needed {
        Err(Error::ScratchLength { needed, actual: scratch_len })
    } else {
        Ok(())
    }
}
