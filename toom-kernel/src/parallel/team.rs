//! Shares jobs among an executor's threads.

use core::{fmt, iter, mem};

use crate::{Executor, Sequential};

/// An executor, and how many of its threads one piece of work may use.
#[derive(Clone, Copy)]
pub struct Team<'a> {
    executor: &'a dyn Executor,
    threads: usize,
    /// What plans and their scratch follow.
    grain: usize,
    /// The executor's own grain, which is larger if it has yet to [start](Self::started) its threads.
    start_grain: usize,
    /// Whether jobs may use [`Executor::run_in_place`].
    #[cfg_attr(
        not(target_has_atomic = "8"),
        allow(dead_code, reason = "the caller does all the jobs")
    )]
    in_place: bool,
}

impl<'a> Team<'a> {
    pub(crate) const SOLO: Team<'static> =
        Team { executor: &Sequential, threads: 1, grain: 1, start_grain: 1, in_place: true };

    /// More threads than any machine has, and few enough for arithmetic on them to be safe.
    const MAX_THREADS: usize = 1 << 12;

    /// The fewest bytes of product for a further thread, unless the grain is smaller.
    const MIN_SHARE: usize = 16 << 10;

    #[inline]
    pub(crate) fn new(executor: &'a dyn Executor, threads: usize, grain: usize) -> Self {
        Self { executor, threads, grain, start_grain: grain, in_place: true }
    }

    /// The same, planning for the [`Executor::team_grain`].
    #[inline]
    pub(crate) fn with_team_grain(self, grain: usize) -> Self {
        Self { grain: grain.min(self.grain), ..self }
    }

    /// The same, for steps that each start their own threads.
    pub(crate) fn unstarted(self) -> Self {
        Self { grain: self.start_grain, ..self }
    }

    /// Lends `operation` threads that wait between its steps, if the executor starts any. No step is worth more threads than a product
    /// of `step_bytes`, and all take as long as one of `bytes`.
    #[inline(never)]
    pub(crate) fn offer(
        self,
        step_bytes: usize,
        bytes: usize,
        operation: &mut dyn FnMut(Team<'_>),
    ) {
        let threads = self.for_bytes(step_bytes).unstarted().for_bytes(bytes).threads;
        if threads > 1 && self.grain < self.start_grain {
            self.executor.with_team(threads, bytes, &mut |executor| {
                operation(
                    Team::new(executor, self.threads, self.grain).at_most(executor.threads()),
                );
            });
        }
    }

    /// Calls `product`, which takes as long as a transform of `bytes`, on such threads if there are any.
    #[inline(always)]
    pub(crate) fn started<T>(self, bytes: usize, product: impl FnOnce(Team<'_>) -> T) -> T {
        if self.threads == 1 {
            return product(self);
        }
        let (mut product, mut result) = (Some(product), None);
        let mut once = |team: Team<'_>| {
            if let Some(product) = product.take() {
                result = Some(product(team));
            }
        };
        self.offer(bytes, bytes, &mut once);
        once(self.unstarted());
        result.expect("a job panicked, and the executor did not pass it on")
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
        let further = (self.grain / 4).max(self.grain.min(Self::MIN_SHARE)).max(1);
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

    #[inline]
    fn for_each_with<J, W>(
        self,
        jobs: impl Iterator<Item = J> + Send,
        mut workspaces: impl Iterator<Item = W> + Send,
        work: impl Fn(J, &mut W) + Sync,
    ) {
        #[cfg(target_has_atomic = "8")]
        if self.threads > 1 {
            return self.share_out(jobs, workspaces, work);
        }
        let mut workspace = workspaces.next().expect("a team has a thread");
        jobs.for_each(|job| work(job, &mut workspace));
    }

    #[cfg(target_has_atomic = "8")]
    fn share_out<J, W>(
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
        let worker = || {
            let mut locked = queue.lock();
            let Some(mut workspace) = locked.workspaces.next() else { return };
            locked.busy += 1;
            while let Some(job) = locked.jobs.next() {
                drop(locked);
                work(job, &mut workspace);
                locked = queue.lock();
            }
            locked.busy -= 1;
        };
        if self.in_place {
            self.executor.run_in_place(self.threads, &worker);
        } else {
            self.executor.run(self.threads, &worker);
        }
        // An executor that started no worker, or hid a panic, must not cause a wrong product.
        worker();
        assert!(queue.lock().busy == 0, "a job panicked, and the executor did not pass it on");
    }
}

/// The bytes of product that take a transform as long as `bytes` take Toom-Cook, for the same traffic between cores.
#[inline]
pub(crate) fn split_weight(bytes: usize) -> usize {
    bytes.saturating_mul(4)
}

impl fmt::Debug for Team<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let threads = (self.threads, self.executor.threads());
        f.debug_struct("Team").field("threads", &threads).finish_non_exhaustive()
    }
}
