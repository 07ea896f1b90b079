//! What the shipped multipliers have in common: products and squares, sequential and parallel,
//! all go through one sizing function and one running function.
//!
//! [`Multiplier`] cannot be that interface, since it has no place for the threads
//! that a level hands down. Nor can a blanket implementation derive it from [`Algorithm`], as that
//! would overlap with the one for references. Hence the macro.

use super::multiplier::{addressable, check_lengths};
use super::plan::Plan;
use crate::error::or_panic;
use crate::limbs::operands::{Operands, Shape};
use crate::parallel::{Start, Team};
use crate::transform::request::{Request, Step};
use crate::{Error, Limb, Multiplier};

/// A shipped multiplier. The trait is private, which seals [`Parallel`](crate::Parallel).
pub trait Algorithm<L: Limb>: Multiplier<L> + Sync {
    /// The scratch that [`run`](Self::run) needs with the same team. It never falls as an operand grows.
    fn need(&self, shape: Shape, team: Team<'_>) -> usize;

    /// Multiplies, trusting the lengths.
    fn run(&self, out: &mut [L], operands: Operands<'_, L>, scratch: &mut [L], team: Team<'_>);

    /// [`need`](Self::need), or why the product is refused.
    #[inline]
    fn try_need(&self, shape: Shape, team: Team<'_>) -> Result<usize, Error> {
        addressable::<L>(self.need(shape, team))
    }

    /// The bytes of a product by a transform that takes as long as this one does here.
    #[inline]
    fn weight(&self, shape: Shape) -> usize {
        shape.bytes::<L>()
    }

    /// Checks the lengths, then multiplies in just the scratch that was asked for.
    #[inline]
    fn checked(
        &self,
        out: &mut [L],
        operands: Operands<'_, L>,
        scratch: &mut [L],
        team: impl Start,
    ) -> Result<(), Error> {
        let needed = self.try_need(operands.shape(), team.planned())?;
        check_lengths(out.len(), operands.shape().product_len(), scratch.len(), needed)?;
        let (weight, scratch) = (self.weight(operands.shape()), &mut scratch[..needed]);
        team.started(weight, |team| self.run(out, operands, scratch, team));
        Ok(())
    }

    /// The same, but it panics with the error. It is out of line, so that a small product sets up no frame for it.
    #[inline(never)]
    fn checked_or_panic(
        &self,
        out: &mut [L],
        operands: Operands<'_, L>,
        scratch: &mut [L],
        team: impl Start,
    ) {
        or_panic(self.checked(out, operands, scratch, team));
    }

    /// Multiplies if that needs no plan, and returns whether it did. This much is inlined into
    /// the caller, since a call costs as much as a product of a few limbs.
    #[inline(always)]
    fn multiply_if_small(&self, _out: &mut [L], _operands: Operands<'_, L>) -> bool {
        false
    }

    /// See `Extras::plan`.
    fn plan_for(&self, _request: Request, _team: Team<'_>) -> Option<Plan> {
        None
    }

    /// See `Extras::prepare` and `Extras::mul_planned`.
    fn run_plan(&self, _: &Plan, _: Step<'_, L>, _scratch: &mut [L], _: Team<'_>) -> bool {
        panic!("the plan is another multiplier's")
    }

    /// The same, on threads that stay for all its steps.
    #[inline]
    fn start_plan(
        &self,
        plan: &Plan,
        step: Step<'_, L>,
        scratch: &mut [L],
        team: impl Start,
    ) -> bool {
        team.started(plan.bytes(), |team| self.run_plan(plan, step, scratch, team))
    }

    /// See `Extras::transform_bound`.
    fn max_transform_len(&self, _len: usize) -> usize {
        0
    }

    /// See `Extras::scratch_limit`.
    fn limit(&self) -> usize {
        usize::MAX
    }

    /// See `Extras::scratch_bound`.
    fn bound(&self, _len: usize, _team: Team<'_>) -> Option<usize> {
        None
    }
}

/// The methods of `Multiplier`, given how to get from `self` to an [`Algorithm`], and from a
/// [`Shape`] to its team.
macro_rules! multiplier_methods {
    () => {
        $crate::multiply::algorithm::multiplier_methods!(|this| this, |_shape| Team::SOLO);
    };
    (|$this:ident| $algorithm:expr, |$shape:ident| $team:expr) => {
        #[inline]
        fn scratch_len(&self, a_len: usize, b_len: usize) -> usize {
            let ($this, $shape) = (self, Shape::product(a_len, b_len));
            $algorithm.need($shape, $crate::parallel::Start::planned(&$team))
        }

        #[inline(always)]
        fn mul(&self, out: &mut [L], a: &[L], b: &[L], scratch: &mut [L]) {
            let ($this, $shape) = (self, Shape::product(a.len(), b.len()));
            if !$algorithm.multiply_if_small(out, Operands::product(a, b)) {
                $algorithm.checked_or_panic(out, Operands::product(a, b), scratch, $team);
            }
        }

        #[inline(always)]
        fn try_mul(
            &self,
            out: &mut [L],
            a: &[L],
            b: &[L],
            scratch: &mut [L],
        ) -> Result<(), $crate::Error> {
            let ($this, $shape) = (self, Shape::product(a.len(), b.len()));
            if $algorithm.multiply_if_small(out, Operands::product(a, b)) {
                return Ok(());
            }
            $algorithm.checked(out, Operands::product(a, b), scratch, $team)
        }

        #[inline]
        fn sqr_scratch_len(&self, len: usize) -> usize {
            let ($this, $shape) = (self, Shape::square(len));
            $algorithm.need($shape, $crate::parallel::Start::planned(&$team))
        }

        #[inline(always)]
        fn sqr(&self, out: &mut [L], a: &[L], scratch: &mut [L]) {
            let ($this, $shape) = (self, Shape::square(a.len()));
            if !$algorithm.multiply_if_small(out, Operands::square(a)) {
                $algorithm.checked_or_panic(out, Operands::square(a), scratch, $team);
            }
        }

        #[inline(always)]
        fn try_sqr(&self, out: &mut [L], a: &[L], scratch: &mut [L]) -> Result<(), $crate::Error> {
            let ($this, $shape) = (self, Shape::square(a.len()));
            if $algorithm.multiply_if_small(out, Operands::square(a)) {
                return Ok(());
            }
            $algorithm.checked(out, Operands::square(a), scratch, $team)
        }

        #[inline]
        fn try_scratch_len(&self, a_len: usize, b_len: usize) -> Result<usize, $crate::Error> {
            let ($this, $shape) = (self, Shape::product(a_len, b_len));
            $algorithm.try_need($shape, $crate::parallel::Start::planned(&$team))
        }

        #[inline]
        fn try_sqr_scratch_len(&self, len: usize) -> Result<usize, $crate::Error> {
            let ($this, $shape) = (self, Shape::square(len));
            $algorithm.try_need($shape, $crate::parallel::Start::planned(&$team))
        }
    };
}

/// The methods of `Extras` but for its threads, given the same.
macro_rules! extras_methods {
    () => {
        $crate::multiply::algorithm::extras_methods!(|this| this, |_bytes| Team::SOLO);
    };
    (|$this:ident| $algorithm:expr, |$bytes:ident| $team:expr) => {
        fn plan(&self, request: Request) -> Option<Plan> {
            let ($this, $bytes) = (self, request.shape().bytes::<L>());
            (request.shape().short > 0)
                .then(|| $algorithm.plan_for(request, $crate::parallel::Start::planned(&$team)))?
        }

        fn prepare(&self, plan: &Plan, spectrum: &mut [L], fixed: &[L], scratch: &mut [L]) {
            let ($this, $bytes) = (self, plan.bytes());
            $algorithm.start_plan(plan, Step::Prepare { spectrum, fixed }, scratch, $team);
        }

        fn mul_planned(
            &self,
            plan: &Plan,
            out: &mut [L],
            other: &[L],
            fixed: &[L],
            spectrum: Option<&[L]>,
            scratch: &mut [L],
        ) -> bool {
            let ($this, $bytes) = (self, plan.bytes());
            $algorithm.start_plan(
                plan,
                Step::Multiply { out, other, fixed, spectrum },
                scratch,
                $team,
            )
        }

        fn transform_bound(&self, len: usize) -> usize {
            let $this = self;
            $algorithm.max_transform_len(len)
        }

        fn scratch_limit(&self) -> usize {
            let $this = self;
            $algorithm.limit()
        }

        fn scratch_bound(&self, len: usize) -> Option<usize> {
            let ($this, $bytes) = (self, Shape::square(len).bytes::<L>());
            $algorithm.bound(len, $crate::parallel::Start::planned(&$team))
        }
    };
}

pub(crate) use {extras_methods, multiplier_methods};
