//! An executor on the host program's rayon pool.

use rayon::{Scope, ThreadPool};

use crate::Executor;

/// Runs jobs on a rayon pool, and starts no threads of its own.
///
/// ```
/// use toom_std::{Dispatcher, Native, RayonPool, mul, mul_with};
///
/// let on_pool = Dispatcher::with_kernels(Native::detect()).with_executor(RayonPool::current());
/// let (a, b) = (vec![u64::MAX; 30_000], vec![3; 30_000]);
/// assert_eq!(mul_with(&on_pool, &a, &b), mul(&a, &b));
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct RayonPool<'a>(Option<&'a ThreadPool>);

impl<'a> RayonPool<'a> {
    /// The pool that the caller is running in, or else the global one.
    #[must_use]
    pub fn current() -> Self {
        Self(None)
    }

    /// The given pool.
    #[must_use]
    pub fn new(pool: &'a ThreadPool) -> Self {
        Self(Some(pool))
    }
}

impl Executor for RayonPool<'_> {
    fn threads(&self) -> usize {
        self.0.map_or_else(rayon::current_num_threads, ThreadPool::current_num_threads)
    }

    fn run<'w>(&self, workers: usize, worker: &'w (dyn Fn() + Sync)) {
        let work = |scope: &Scope<'w>| {
            (1..workers).for_each(|_| scope.spawn(move |_| worker()));
            worker();
        };
        match self.0 {
            Some(pool) => pool.scope(work),
            None => rayon::scope(work),
        }
    }
}
