//! A shipped multiplier with an executor.

use super::algorithm::{Algorithm, extras_methods, multiplier_methods};
use super::multiplier::{Extras, Threads};
use super::plan::Plan;
use crate::limbs::operands::{Operands, Shape};
use crate::parallel::{Start, Team, Unstarted};
use crate::transform::request::{Request, Step};
use crate::{Executor, Limb, Multiplier};

/// A multiplier that runs its jobs on an [`Executor`], whose page has an example.
///
/// The `with_executor` method of [`Dispatcher`](crate::Dispatcher), [`Fft`](crate::Fft), [`Ntt`](crate::Ntt),
/// [`RecursiveToom`](crate::RecursiveToom) and [`ToomCook`](crate::ToomCook) makes one.
#[derive(Clone, Copy, Debug)]
pub struct Parallel<M, E> {
    multiplier: M,
    executor: E,
    // Read once, so that sizing and running agree even if the executor's answers change.
    threads: Count,
    grain: usize,
    team_grain: usize,
}

#[derive(Clone, Copy, Debug)]
enum Count {
    Known(usize),
    Late(fn() -> usize),
}

impl<M, E: Executor> Parallel<M, E> {
    #[inline]
    pub(crate) fn new(multiplier: M, executor: E) -> Self {
        let known = || Count::Known(executor.threads());
        let (threads, grain) =
            (executor.late_threads().map_or_else(known, Count::Late), executor.grain());
        Self { multiplier, team_grain: executor.team_grain(), executor, threads, grain }
    }

    /// The multiplier without its executor.
    pub fn sequential(&self) -> &M {
        &self.multiplier
    }

    /// The executor.
    pub fn executor(&self) -> &E {
        &self.executor
    }

    /// The threads on offer to a product of this many bytes.
    #[inline]
    pub(crate) fn team(&self, bytes: usize) -> Unstarted<'_> {
        let (executor, grain, team_grain) = (&self.executor, self.grain, self.team_grain);
        let of = |threads| Unstarted { executor, threads, grain, team_grain };
        match self.threads {
            Count::Known(threads) => of(threads),
            // No algorithm takes threads sooner than Toom-Cook.
            Count::Late(ask) if of(2).planned().for_split(bytes).threads() > 1 => of(ask()),
            Count::Late(_) => of(1),
        }
    }
}

impl<L: Limb, M: Algorithm<L>, E: Executor> Multiplier<L> for Parallel<M, E> {
    multiplier_methods!(|this| this.multiplier, |shape| this.team(shape.bytes::<L>()));

    #[inline]
    fn extras(&self) -> Option<&dyn Extras<L>> {
        Some(self)
    }

    fn with_team(
        &self,
        len: usize,
        products: usize,
        operation: &mut dyn FnMut(&dyn Multiplier<L>),
    ) {
        let bytes = len.saturating_mul(size_of::<L>());
        let (multiplier, weight) =
            (&self.multiplier, self.multiplier.weight(Shape::square(len / 2)));
        self.team(bytes).offer(weight, weight.saturating_mul(products), &mut |team| {
            operation(&OnTeam { multiplier, team });
        });
    }
}

impl<L: Limb, M: Algorithm<L>, E: Executor> Extras<L> for Parallel<M, E> {
    extras_methods!(|this| this.multiplier, |bytes| this.team(bytes));

    fn threads(&self, len: usize) -> Option<Threads<'_, L>> {
        Some(Threads::of(
            self.team(len.saturating_mul(size_of::<L>())).step_by_step(),
            &self.multiplier,
        ))
    }
}

/// A [`Parallel`] whose threads have started.
struct OnTeam<'a, M> {
    multiplier: &'a M,
    team: Team<'a>,
}

impl<L: Limb, M: Algorithm<L>> Multiplier<L> for OnTeam<'_, M> {
    multiplier_methods!(|this| this.multiplier, |_shape| this.team);

    fn extras(&self) -> Option<&dyn Extras<L>> {
        Some(self)
    }
}

impl<L: Limb, M: Algorithm<L>> Extras<L> for OnTeam<'_, M> {
    extras_methods!(|this| this.multiplier, |_bytes| this.team);

    fn threads(&self, _: usize) -> Option<Threads<'_, L>> {
        Some(Threads::of(self.team, self.multiplier))
    }
}
