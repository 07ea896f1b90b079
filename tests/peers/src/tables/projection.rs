//! What more cores than this machine has could give at most.

use std::sync::Mutex;

use toom_peers::operations::new;
use toom_peers::timing::{median, seconds};
use toom_std::conformance::Pattern;
use toom_std::{Arithmetic, Dispatcher, Executor, Native, ScopedThreads, Sequential};

use crate::report::{count, duration, header, row};

const CORES: usize = 16;

/// Does each parallel step on the calling thread, and adds up the seconds that its workers would save.
struct Imagined<'a> {
    saved: Mutex<f64>,
    /// It has the grains of this executor.
    like: &'a dyn Executor,
}

impl Imagined<'_> {
    fn saved(&self) -> std::sync::MutexGuard<'_, f64> {
        self.saved.lock().expect("no holder panics")
    }

    /// The time of `work`, less what its parallel steps would save.
    fn time(&self, work: impl FnOnce()) -> f64 {
        let before = *self.saved();
        seconds(work) - (*self.saved() - before)
    }
}

impl Executor for Imagined<'_> {
    fn threads(&self) -> usize {
        CORES
    }

    fn run(&self, workers: usize, worker: &(dyn Fn() + Sync)) {
        let time = self.time(worker);
        *self.saved() += time - time / workers as f64;
    }

    fn grain(&self) -> usize {
        self.like.grain()
    }

    fn with_team(&self, _: usize, _: usize, operation: &mut dyn FnMut(&dyn Executor)) {
        operation(self);
    }

    fn team_grain(&self) -> usize {
        self.like.team_grain()
    }
}

pub fn sixteen_cores(max_limbs: usize, kernels: Native) {
    let len = max_limbs.min(1_000_000);
    let title = format!("A projection to {CORES} cores, at {} limbs", count(len));
    header(&title, &["Operation", "One thread", "`with_threads`", "A pool"]);
    let (twice, by) = (Pattern::Random.limbs(2 * len, 1), Dispatcher::with_kernels(kernels));
    let models: [&dyn Executor; 2] = [&ScopedThreads::new(CORES), &Sequential];
    let [started, pool] = models.map(|like| Imagined { saved: Mutex::default(), like });
    for name in ["products", "division", "to_decimal", "from_decimal"] {
        let mut works = [&Sequential as &dyn Executor, &started, &pool].map(|cores| {
            new::with(name, Arithmetic::new(by.with_executor(cores)).with_kernels(kernels), &twice)
        });
        // The median of ratios within a round, since the machine's speed may change between rounds.
        let rounds = [(); 9].map(|()| {
            [seconds(|| works[0](1)), started.time(|| works[1](1)), pool.time(|| works[2](1))]
        });
        let over_rounds = |value: &dyn Fn([f64; 3]) -> f64| median(rounds.map(value).into());
        let gains =
            [1, 2].map(|turn| format!("{:.1}", over_rounds(&|times| times[0] / times[turn])));
        row([name.to_string(), duration(over_rounds(&|times| times[0]))].into_iter().chain(gains));
    }
}
