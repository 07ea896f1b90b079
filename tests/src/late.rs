//! Real workers that start late, or never.

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Barrier, Once};
use std::thread;

use toom_std::{Executor, ScopedThreads, Team};

/// A team whose workers are held up in another step.
#[derive(Clone, Copy, Debug)]
pub struct Late {
    /// The threads that plans are made for.
    pub planned: usize,
    /// Those that exist, counting the caller's. It is not zero.
    pub real: usize,
    /// The steps before the workers are let go.
    pub steps: usize,
    /// The executor's grain.
    pub grain: usize,
}

impl Late {
    /// Lends `work` the executor.
    pub fn scope(self, work: impl FnOnce(&dyn Executor)) {
        let (arrived, gate) = (Barrier::new(self.real + 1), Once::new());
        let hold_up = || {
            arrived.wait();
            gate.wait();
        };
        ScopedThreads::scope(self.real, |team| {
            thread::scope(|scope| {
                scope.spawn(|| team.run(self.real, &hold_up));
                arrived.wait();
                let executor = HeldUp { late: self, team, gate: &gate, steps: AtomicUsize::new(0) };
                let outcome = catch_unwind(AssertUnwindSafe(|| work(&executor)));
                gate.call_once(|| ());
                outcome.unwrap_or_else(|panic| resume_unwind(panic));
            });
        });
    }
}

struct HeldUp<'a> {
    late: Late,
    team: &'a Team,
    gate: &'a Once,
    steps: AtomicUsize,
}

impl Executor for HeldUp<'_> {
    fn threads(&self) -> usize {
        self.late.planned
    }

    fn run(&self, workers: usize, worker: &(dyn Fn() + Sync)) {
        if self.steps.fetch_add(1, Relaxed) == self.late.steps {
            self.gate.call_once(|| ());
        }
        self.team.run(workers, worker);
    }

    fn grain(&self) -> usize {
        self.late.grain
    }
}
