//! An executor whose threads live only as long as the work.

use std::panic::resume_unwind;

use crossbeam_utils::thread;

use super::team::{TEAM_GRAIN, Team};
use crate::Executor;

/// Beside a busy core, joining a thread takes most of a millisecond on average. That is a tenth of the time of two such grains.
const GRAIN: usize = 1 << 20;

/// Starts threads once for each long operation, and joins them before it returns. [`scope`](Self::scope) keeps them for longer, and
/// then they pay for far shorter operations.
///
/// The calling thread works too. If the system refuses a thread, the work finishes on those there
/// are. A panic in any of them reaches the caller with its own payload.
///
/// Threads start only where they gain on a shared machine too, which is for some milliseconds of work: a product from 131,072 `u64` limbs a
/// side, or 32,768 for Toom-Cook, and a conversion, a division or a power from fewer. On an idle machine or over a slow inner
/// multiplier, lower the [grain](Self::with_grain).
///
/// ```
/// use toom_std::{Auto, ScopedThreads, ToomCook, mul, mul_with};
///
/// let toom = ToomCook::new(16, Auto::new())?.with_executor(ScopedThreads::new(4));
/// let (a, b) = (vec![u64::MAX; 50_000], vec![3; 50_000]);
/// assert_eq!(mul_with(&toom, &a, &b), mul(&a, &b));
/// # Ok::<(), toom_std::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct ScopedThreads {
    threads: usize,
    grain: usize,
}

impl ScopedThreads {
    /// Up to `threads` threads, counting the caller's; 0 means 1.
    #[must_use]
    #[inline]
    pub fn new(threads: usize) -> Self {
        Self { threads: threads.max(1), grain: GRAIN }
    }

    /// Replaces [`Executor::grain`]. With 1, even tiny products run in parallel, as tests want.
    #[must_use]
    pub fn with_grain(self, bytes: usize) -> Self {
        Self { grain: bytes, ..self }
    }

    /// Starts `threads - 1` workers, lends them to `body` as a [`Team`], and joins them, also if that panics.
    ///
    /// The workers are then waiting when a product begins, so they take part from about 1,500 `u64` limbs a side, or 3,000 with IFMA.
    /// While there is nothing to do, they sleep. A team has at most 4,096 threads.
    ///
    /// ```
    /// use toom_std::{Dispatcher, Native, ScopedThreads, sqr_with};
    ///
    /// let power = ScopedThreads::scope(2, |team| {
    ///     let by = Dispatcher::with_kernels(Native::detect()).with_executor(team);
    ///     (0..3).fold(vec![u64::MAX; 2000], |number, _| sqr_with(&by, &number))
    /// });
    /// assert_eq!((power.len(), power[0]), (16_000, 1));
    /// ```
    pub fn scope<T>(threads: usize, body: impl FnOnce(&Team) -> T) -> T {
        Team::scope(threads, spawn, body)
    }
}

impl Executor for ScopedThreads {
    #[inline]
    fn threads(&self) -> usize {
        self.threads
    }

    fn run(&self, workers: usize, worker: &(dyn Fn() + Sync)) {
        spawn(workers.clamp(1, self.threads) - 1, worker, &mut || worker());
    }

    #[inline]
    fn grain(&self) -> usize {
        self.grain
    }

    fn with_team(&self, threads: usize, _: usize, operation: &mut dyn FnMut(&dyn Executor)) {
        Self::scope(threads.min(self.threads), |team| operation(team));
    }

    #[inline]
    fn team_grain(&self) -> usize {
        TEAM_GRAIN
    }
}

/// Calls `helper` on up to `helpers` new threads and `own` on this one, and joins them.
fn spawn(helpers: usize, helper: &(dyn Fn() + Sync), own: &mut dyn FnMut()) {
    #[cfg(all(target_os = "linux", not(miri)))]
    let _joining = crate::posix::NoCancellation::begin();
    let outcome = thread::scope(|scope| {
        let start = |_| scope.builder().spawn(|_| helper()).ok();
        let helpers: Vec<_> = (0..helpers).map_while(start).collect();
        own();
        // Joining each helper keeps its payload, which the scope would wrap in a list.
        let outcomes: Vec<_> = helpers.into_iter().map(|helper| helper.join()).collect();
        outcomes.into_iter().collect::<Result<(), _>>()
    });
    if let Ok(Err(panic)) | Err(panic) = outcome {
        resume_unwind(panic);
    }
}
