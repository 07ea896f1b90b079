//! What the shipped multipliers have in common: products and squares, sequential and parallel,
//! all go through one sizing function and one running function.
//!
//! [`Multiplier`] cannot be that interface, since it has no place for the threads
//! that a level hands down. Nor can a blanket implementation derive it from [`Algorithm`], as that
//! would overlap with the one for references. Hence the macro.

use super::multiplier::addressable;
use super::request::{Request, Step};
use super::transform::Transform;
use super::{Operands, Shape};
use crate::parallel::Team;
use crate::{Error, Limb, Multiplier};

/// A shipped multiplier. The trait is private, which seals [`Parallel`](crate::Parallel).
pub trait Algorithm<L: Limb>: Multiplier<L> + Sync {
    /// The scratch that [`run`](Self::run) needs with the same team.
    fn need(&self, shape: Shape, team: Team<'_>) -> usize;

    /// Multiplies, trusting the lengths.
    fn run(&self, out: &mut [L], operands: Operands<'_, L>, scratch: &mut [L], team: Team<'_>);

    /// [`need`](Self::need), or why the product is refused.
    #[inline]
    fn try_need(&self, shape: Shape, team: Team<'_>) -> Result<usize, Error> {
        addressable::<L>(self.need(shape, team))
    }

    /// Checks the lengths, then multiplies.
    #[inline]
    fn checked(&self, out: &mut [L], operands: Operands<'_, L>, scratch: &mut [L], team: Team<'_>) {
        operands.assert_fit(out, scratch, self.try_need(operands.shape(), team));
        self.run(out, operands, scratch, team);
    }

    /// Multiplies if that needs no plan, and returns whether it did. This much is inlined into
    /// the caller, since a call costs as much as a product of a few limbs.
    #[inline(always)]
    fn multiply_if_small(&self, _out: &mut [L], _operands: Operands<'_, L>) -> bool {
        false
    }

    /// See `Multiplier::plan_transform`.
    fn transform_for(&self, _request: Request, _team: Team<'_>) -> Option<Transform> {
        None
    }

    /// See `Multiplier::run_transform`.
    fn transform(&self, _: &Transform, _: Step<'_, L>, _scratch: &mut [L], _: Team<'_>) -> i64 {
        unreachable!("this algorithm plans no transform")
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
            $algorithm.need($shape, $team)
        }

        #[inline(always)]
        fn mul(&self, out: &mut [L], a: &[L], b: &[L], scratch: &mut [L]) {
            let ($this, $shape) = (self, Shape::product(a.len(), b.len()));
            if !$algorithm.multiply_if_small(out, Operands::product(a, b)) {
                $algorithm.checked(out, Operands::product(a, b), scratch, $team);
            }
        }

        #[inline]
        fn sqr_scratch_len(&self, len: usize) -> usize {
            let ($this, $shape) = (self, Shape::square(len));
            $algorithm.need($shape, $team)
        }

        #[inline(always)]
        fn sqr(&self, out: &mut [L], a: &[L], scratch: &mut [L]) {
            let ($this, $shape) = (self, Shape::square(a.len()));
            if !$algorithm.multiply_if_small(out, Operands::square(a)) {
                $algorithm.checked(out, Operands::square(a), scratch, $team);
            }
        }

        #[inline]
        fn try_scratch_len(&self, a_len: usize, b_len: usize) -> Result<usize, $crate::Error> {
            let ($this, $shape) = (self, Shape::product(a_len, b_len));
            $algorithm.try_need($shape, $team)
        }

        #[inline]
        fn try_sqr_scratch_len(&self, len: usize) -> Result<usize, $crate::Error> {
            let ($this, $shape) = (self, Shape::square(len));
            $algorithm.try_need($shape, $team)
        }

        fn plan_transform(
            &self,
            request: $crate::backend::Request,
        ) -> Option<$crate::backend::Transform> {
            let ($this, $shape) = (self, request.shape());
            (request.shape().short > 0).then(|| $algorithm.transform_for(request, $team))?
        }

        fn run_transform(
            &self,
            transform: &$crate::backend::Transform,
            step: $crate::backend::Step<'_, L>,
            scratch: &mut [L],
        ) -> i64 {
            let ($this, $shape) = (self, Shape::product(transform.len::<L>(), 0));
            $algorithm.transform(transform, step, scratch, $team)
        }
    };
}

pub(crate) use multiplier_methods;
