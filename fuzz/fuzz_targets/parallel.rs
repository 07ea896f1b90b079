//! The parallel paths, at sizes that would normally stay on one thread.

#![no_main]

use arbitrary::Arbitrary;
use toom_fuzz::{Algorithm, Cpu, Operand, Ways, Width, check, with_limb};
use toom_std::{Executor, Limb, ScopedThreads, Sequential};

/// Plans for up to 64 threads, of which one to three are real.
#[derive(Arbitrary, Debug)]
struct Threads {
    planned: u8,
    real: u8,
    grain: u8,
}

impl Executor for Threads {
    fn threads(&self) -> usize {
        usize::from(self.planned % 65)
    }

    fn run(&self, workers: usize, worker: &(dyn Fn() + Sync)) {
        ScopedThreads::new(usize::from(self.real % 4)).run(workers, worker);
    }

    fn grain(&self) -> usize {
        8 * usize::from(self.grain)
    }
}

libfuzzer_sys::fuzz_target!(|input: (
    Width,
    Threads,
    Algorithm,
    Option<Ways>,
    Cpu,
    Operand,
    Operand
)| {
    let (width, threads, algorithm, ways, cpu, a, b) = input;
    with_limb!(width, run(&threads, algorithm, ways, cpu, &a, &b));
});

fn run<L: Limb>(
    threads: &Threads,
    algorithm: Algorithm,
    ways: Option<Ways>,
    cpu: Cpu,
    a: &Operand,
    b: &Operand,
) {
    if let Some(ways) = ways {
        let inner = algorithm.build::<L>(cpu, &Sequential);
        check(&ways.over(&*inner, cpu).with_executor(threads), &a.limbs(300), &b.limbs(300));
    } else {
        check::<L>(&*algorithm.build(cpu, threads), &a.limbs(2000), &b.limbs(700));
    }
}
