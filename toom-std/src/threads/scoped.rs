//! An executor whose threads live only as long as the work.

use std::panic::resume_unwind;

use crossbeam_utils::thread;

use super::team::{TEAM_GRAIN, Team};
use crate::Executor;

/// A new thread can wait several milliseconds for a busy core, and the join waits with it. This
/// much product takes about as long.
const GRAIN: usize = 1 << 20;

/// Starts threads for each parallel step, and joins them before it returns.
///
/// The calling thread works too. If the system refuses a thread, the work finishes on those there
/// are. A panic in any of them reaches the caller with its own payload.
///
/// Threads start only where they gain on a shared machine too: from 131,072 `u64` limbs a side for the NTT, and
/// from 43,691 for Toom-Cook. Over a slow inner multiplier, lower the [grain](Self::with_grain).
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

    /// Starts `threads - 1` workers, lends them to `body`, and joins them.
    pub fn scope<T>(threads: usize, body: impl FnOnce(&Team) -> T) -> T {
        Team::scope(threads, spawn, body)
    }

    /// How many of `threads` are worth starting for as long as a product of `bytes` takes.
    pub(crate) fn team_size(&self, threads: usize, bytes: usize) -> usize {
        threads.min(self.threads).min(bytes / (self.grain / 4).max(1))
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

    fn with_team(&self, threads: usize, bytes: usize, operation: &mut dyn FnMut(&dyn Executor)) {
        if let threads @ 2.. = self.team_size(threads, bytes) {
            Self::scope(threads, |team| operation(team));
        }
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
