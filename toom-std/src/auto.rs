//! The multiplier to use when in doubt.

use crate::crew::Crew;
use crate::{
    Dispatcher, Error, Executor, Limb, Multiplier, Native, Parallel, ScopedThreads, Thresholds,
};

/// The best algorithm for each size, on the best kernels for this CPU.
///
/// It is a [`Dispatcher`] over [`Native`] kernels and [`ScopedThreads`]; build one of those for
/// other kernels or another executor. It owns no memory and no threads, and is cheap to make.
///
/// ```
/// use toom_std::{Auto, Multiplier};
///
/// let auto = Auto::<u64>::new().with_threads(2);
/// let (a, b) = (vec![2; 50_000], vec![3; 60_000]);
/// let mut product = vec![0; a.len() + b.len()];
/// let mut scratch = vec![0; auto.scratch_len(a.len(), b.len())];
/// auto.mul(&mut product, &a, &b, &mut scratch);
/// assert_eq!(product[55_000], 300_000);
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Auto<L>(Parallel<Dispatcher<L, Native>, ScopedThreads>);

impl<L: Limb> Auto<L> {
    /// One thread, and no limit on scratch.
    #[must_use]
    #[inline]
    pub fn new() -> Self {
        Self(Dispatcher::with_kernels(Native::detect()).with_executor(ScopedThreads::new(1)))
    }

    /// Uses up to `threads` threads, counting the caller's; 0 means 1. Small products use fewer.
    #[must_use]
    pub fn with_threads(self, threads: usize) -> Self {
        Self(self.0.sequential().with_executor(ScopedThreads::new(threads)))
    }

    /// Trades time for memory; see [`Dispatcher::with_scratch_limit`].
    #[must_use]
    pub fn with_scratch_limit(self, limbs: usize) -> Self {
        Self(self.0.sequential().with_scratch_limit(limbs).with_executor(*self.0.executor()))
    }

    /// Replaces the thresholds, for example by those that the `tune` example prints.
    #[must_use]
    pub fn with_thresholds(self, thresholds: Thresholds) -> Self {
        Self(self.0.sequential().with_thresholds(thresholds).with_executor(*self.0.executor()))
    }

    /// Whether to keep threads for the whole product. None starts below this length anyway.
    #[inline(always)]
    fn wants_crew(&self, out: &[L]) -> bool {
        out.len() >= 1 << 12 && self.0.executor().threads() > 1
    }

    /// `out = a * b`, or `a²` without `b`.
    #[inline(never)]
    fn run_on_crew(&self, out: &mut [L], a: &[L], b: Option<&[L]>, scratch: &mut [L]) {
        Crew::hire(*self.0.executor(), |crew| {
            let multiplier = self.0.sequential().with_executor(crew);
            match b {
                Some(b) => multiplier.mul(out, a, b, scratch),
                None => multiplier.sqr(out, a, scratch),
            }
        });
    }
}

impl<L: Limb> Default for Auto<L> {
    fn default() -> Self {
        Self::new()
    }
}

impl<L: Limb> Multiplier<L> for Auto<L> {
    #[inline]
    fn scratch_len(&self, a_len: usize, b_len: usize) -> usize {
        self.0.scratch_len(a_len, b_len)
    }

    #[inline(always)]
    fn mul(&self, out: &mut [L], a: &[L], b: &[L], scratch: &mut [L]) {
        if self.wants_crew(out) {
            return self.run_on_crew(out, a, Some(b), scratch);
        }
        self.0.mul(out, a, b, scratch);
    }

    #[inline]
    fn sqr_scratch_len(&self, len: usize) -> usize {
        self.0.sqr_scratch_len(len)
    }

    #[inline(always)]
    fn sqr(&self, out: &mut [L], a: &[L], scratch: &mut [L]) {
        if self.wants_crew(out) {
            return self.run_on_crew(out, a, None, scratch);
        }
        self.0.sqr(out, a, scratch);
    }

    #[inline]
    fn try_scratch_len(&self, a_len: usize, b_len: usize) -> Result<usize, Error> {
        self.0.try_scratch_len(a_len, b_len)
    }

    #[inline]
    fn try_sqr_scratch_len(&self, len: usize) -> Result<usize, Error> {
        self.0.try_sqr_scratch_len(len)
    }
}
