//! Threads that start once for a whole operation.

use super::team::Team;
use crate::Executor;

/// Threads that may have yet to start.
pub trait Start: Copy {
    /// What plans and their scratch follow.
    fn planned(&self) -> Team<'_>;

    /// Calls `product`, which takes as long as a transform of `bytes`, with the threads that it gets.
    fn started<T>(self, bytes: usize, product: impl FnOnce(Team<'_>) -> T) -> T;
}

impl Start for Team<'_> {
    #[inline(always)]
    fn planned(&self) -> Team<'_> {
        *self
    }

    #[inline(always)]
    fn started<T>(self, _: usize, product: impl FnOnce(Team<'_>) -> T) -> T {
        product(self)
    }
}

/// An executor that may keep its threads for an operation, by [`Executor::with_team`].
#[derive(Clone, Copy)]
pub(crate) struct Unstarted<'a> {
    pub(crate) executor: &'a dyn Executor,
    pub(crate) threads: usize,
    pub(crate) grain: usize,
    pub(crate) team_grain: usize,
}

impl<'a> Unstarted<'a> {
    /// For steps that each go to the executor itself.
    #[inline]
    pub(crate) fn step_by_step(self) -> Team<'a> {
        Team::new(self.executor, self.threads, self.grain)
    }

    /// Lends `operation` threads that wait between its steps, if the executor starts any. No step is worth more threads than a product
    /// of `step_bytes`, and all take as long as one of `bytes`.
    pub(crate) fn offer(
        self,
        step_bytes: usize,
        bytes: usize,
        operation: &mut dyn FnMut(Team<'_>),
    ) {
        let busy = self.planned().for_bytes(step_bytes).threads();
        let threads = self.step_by_step().for_bytes(bytes).threads().min(busy);
        if threads > 1 && self.team_grain < self.grain {
            self.executor.with_team(threads, bytes, &mut |executor| {
                operation(
                    Team::new(executor, threads, self.team_grain).at_most(executor.threads()),
                );
            });
        }
    }
}

impl Start for Unstarted<'_> {
    #[inline]
    fn planned(&self) -> Team<'_> {
        Team::new(self.executor, self.threads, self.team_grain.min(self.grain))
    }

    #[inline(always)]
    fn started<T>(self, bytes: usize, product: impl FnOnce(Team<'_>) -> T) -> T {
        if self.threads == 1 {
            return product(Team::SOLO);
        }
        let (mut product, mut result) = (Some(product), None);
        let mut once = |team: Team<'_>| {
            if let Some(product) = product.take() {
                result = Some(product(team));
            }
        };
        self.offer(bytes, bytes, &mut once);
        once(self.step_by_step());
        result.expect("a product panicked, and the executor did not pass it on")
    }
}
