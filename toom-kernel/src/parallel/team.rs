//! Shares jobs among an executor's threads.

use core::{fmt, iter, mem};

use crate::Executor;

/// An executor, and how many of its threads one piece of work may use.
#[derive(Clone, Copy)]
pub struct Team<'a> {
    executor: Option<&'a dyn Executor>,
    threads: usize,
    grain: usize,
    /// Whether jobs may use [`Executor::run_in_place`].
    #[cfg_attr(
        not(target_has_atomic = "8"),
        allow(dead_code, reason = "the caller does all the jobs")
    )]
    in_place: bool,
}

impl<'a> Team<'a> {
    pub(crate) const SOLO: Team<'static> =
        Team { executor: None, threads: 1, grain: 1, in_place: true };

    /// More threads than any machine has, and few enough for arithmetic on them to be safe.
    const MAX_THREADS: usize = 1 << 12;

    /// The fewest bytes of product for a further thread, unless four grains are less.
    const MIN_SHARE: usize = 48 << 10;

    #[inline]
    pub(crate) fn new(executor: &'a dyn Executor, threads: usize, grain: usize) -> Self {
        Self { executor: Some(executor), threads, grain, in_place: true }
    }

    pub(crate) fn threads(self) -> usize {
        self.threads
    }

    /// The part of the team that Toom-Cook keeps busy on a product of this many bytes.
    #[inline]
    pub(crate) fn for_split(self, bytes: usize) -> Self {
        self.for_any_multiplier(split_weight(bytes))
    }

    /// [`for_bytes`](Self::for_bytes), for jobs that may call a user's multiplier.
    #[inline]
    pub(crate) fn for_any_multiplier(self, bytes: usize) -> Self {
        Self { in_place: false, ..self.for_bytes(bytes) }
    }

    /// The part of the team that a transform keeps busy on this many bytes.
    #[inline]
    pub(crate) fn for_bytes(self, bytes: usize) -> Self {
        if self.threads == 1 {
            return self;
        }
        // The second thread needs two grains, mostly to cover the wait until it runs. Further threads start at the same time, so each
        // needs only a quarter of a grain more, as long as that is worth moving to another core's cache.
        let further =
            (self.grain / 4).max(self.grain.saturating_mul(4).min(Self::MIN_SHARE)).max(1);
        let beyond = bytes.checked_sub(self.grain.max(1).saturating_mul(2));
        self.at_most(beyond.map_or(1, |beyond| (beyond / further).min(Self::MAX_THREADS) + 2))
    }

    pub(crate) fn at_most(self, threads: usize) -> Self {
        Self { threads: self.threads.min(threads).max(1), ..self }
    }

    /// One of `parts` equal teams that work side by side.
    pub(crate) fn share(self, parts: usize) -> Self {
        self.at_most(self.threads / parts)
    }

    /// Calls `work` on every job.
    #[inline]
    pub(crate) fn for_each<J>(self, jobs: impl Iterator<Item = J> + Send, work: impl Fn(J) + Sync) {
        self.for_each_with(jobs, iter::repeat(()), |job, ()| work(job));
    }

    /// Calls `work` on every job, lending each thread an equal share of `scratch`.
    pub(crate) fn for_each_in<J, T: Send>(
        self,
        jobs: impl Iterator<Item = J> + Send,
        mut scratch: &mut [T],
        work: impl Fn(J, &mut [T]) + Sync,
    ) {
        let len = scratch.len() / self.threads;
        let shares = (0..self.threads).map(move |_| {
            let share;
            (share, scratch) = mem::take(&mut scratch).split_at_mut(len);
            share
        });
        self.for_each_with(jobs, shares, |job, share| work(job, share));
    }

    /// One thread takes the queue too: a second copy of each job's code would be linked into every program.
    #[cfg(target_has_atomic = "8")]
    #[inline]
    fn for_each_with<J, W>(
        self,
        jobs: impl Iterator<Item = J> + Send,
        workspaces: impl Iterator<Item = W> + Send,
        work: impl Fn(J, &mut W) + Sync,
    ) {
        /// All is under one lock, since each cache line that moves between cores delays the step.
        struct Queue<Jobs, Workspaces> {
            jobs: Jobs,
            workspaces: Workspaces,
            busy: usize,
        }

        let queue =
            spin::mutex::SpinMutex::<_>::new(Queue { jobs: jobs.fuse(), workspaces, busy: 0 });
        self.run(&|| {
            let mut locked = queue.lock();
            let Some(mut workspace) = locked.workspaces.next() else { return };
            locked.busy += 1;
            while let Some(job) = locked.jobs.next() {
                drop(locked);
                work(job, &mut workspace);
                locked = queue.lock();
            }
            locked.busy -= 1;
        });
        assert_finished(queue.into_inner().busy);
    }

    #[cfg(not(target_has_atomic = "8"))]
    fn for_each_with<J, W>(
        self,
        jobs: impl Iterator<Item = J>,
        mut workspaces: impl Iterator<Item = W>,
        work: impl Fn(J, &mut W),
    ) {
        let mut workspace = workspaces.next().expect("a team has a thread");
        jobs.for_each(|job| work(job, &mut workspace));
    }

    #[cfg(target_has_atomic = "8")]
    #[inline(never)]
    fn run(self, worker: &(dyn Fn() + Sync)) {
        match self.executor.filter(|_| self.threads > 1) {
            Some(executor) if self.in_place => executor.run_in_place(self.threads, worker),
            Some(executor) => executor.run(self.threads, worker),
            None => {}
        }
        // An executor that started no worker must not cause a wrong product.
        worker();
    }
}

#[cfg(target_has_atomic = "8")]
#[inline(never)]
fn assert_finished(busy: usize) {
    assert!(busy == 0, "a job panicked, and the executor did not pass it on");
}

/// The bytes of product that take a transform as long as `bytes` take Toom-Cook, for the same traffic between cores.
#[inline]
pub(crate) fn split_weight(bytes: usize) -> usize {
    bytes.saturating_mul(4)
}

impl fmt::Debug for Team<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let threads = (self.threads, self.executor.map_or(1, Executor::threads));
        f.debug_struct("Team").field("threads", &threads).finish_non_exhaustive()
    }
}
