//! An executor on the host program's rayon pool.

use std::sync::OnceLock;
use std::thread;

use rayon::{Scope, ThreadPool};

use crate::Executor;

/// Runs jobs on a rayon pool, and on no threads of its own. A caller from outside the pool
/// shares in the work, but an inner multiplier of yours runs on the pool alone.
///
/// While a product waits for the pool, rayon may run your other jobs on the calling thread. If one
/// of them multiplies too, it meets whatever the first still holds: a borrowed `RefCell` panics, and
/// a locked `Mutex` hangs. So take shared scratch out of its cell for the length of the product:
///
/// ```
/// use std::cell::Cell;
/// use toom_std::{Dispatcher, Multiplier, Native, RayonPool};
///
/// thread_local!(static SCRATCH: Cell<Vec<u64>> = const { Cell::new(Vec::new()) });
///
/// fn mul(out: &mut [u64], a: &[u64], b: &[u64]) {
///     let on_pool = Dispatcher::with_kernels(Native::detect()).with_executor(RayonPool::current());
///     let mut scratch = SCRATCH.take(); // A nested call finds it empty, and makes its own.
///     scratch.resize(scratch.len().max(on_pool.scratch_len(a.len(), b.len())), 0);
///     on_pool.mul(out, a, b, &mut scratch);
///     SCRATCH.set(scratch);
/// }
///
/// let (a, mut x, mut y) = (vec![1; 50_000], vec![0; 100_000], vec![0; 100_000]);
/// rayon::join(|| mul(&mut x, &a, &a), || mul(&mut y, &a, &a));
/// assert_eq!((x[49_999], y[49_999]), (50_000, 50_000));
/// ```
///
/// With the allocating helpers there is nothing to hold:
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
    /// The pool that the caller is running in, or else the global one, which is not started until
    /// a product is large enough to use it.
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

    fn late_threads(&self) -> Option<fn() -> usize> {
        let is_global = self.0.is_none() && rayon::current_thread_index().is_none();
        is_global.then_some(global_threads)
    }

    fn run(&self, workers: usize, worker: &(dyn Fn() + Sync)) {
        match self.0 {
            Some(pool) => pool.scope(share(workers, worker)),
            None => rayon::scope(share(workers, worker)),
        }
    }

    /// Handing over to the pool and back would cost a third of a product of 32,768 limbs.
    fn run_in_place(&self, workers: usize, worker: &(dyn Fn() + Sync)) {
        match self.0 {
            Some(pool) => pool.in_place_scope(share(workers, worker)),
            None => rayon::in_place_scope(share(workers, worker)),
        }
    }
}

/// The size of the global pool, whichever pool the caller is in by now.
fn global_threads() -> usize {
    static THREADS: OnceLock<usize> = OnceLock::new();
    *THREADS.get_or_init(|| {
        if rayon::current_thread_index().is_none() {
            return rayon::current_num_threads();
        }
        // On a pool's thread rayon speaks only of that pool, so a thread outside has to ask.
        let outsider = thread::Builder::new().spawn(rayon::current_num_threads);
        let answer = outsider.ok().and_then(|outsider| outsider.join().ok());
        answer.unwrap_or_else(|| thread::available_parallelism().map_or(1, usize::from))
    })
}

fn share<'w>(workers: usize, worker: &'w (dyn Fn() + Sync)) -> impl FnOnce(&Scope<'w>) {
    move |scope| {
        (1..workers).for_each(|_| scope.spawn(move |_| worker()));
        worker();
    }
}
