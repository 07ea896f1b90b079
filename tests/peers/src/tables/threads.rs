//! Two threads, on an idle machine and on a busy one.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::thread;

use toom_peers::contenders::Input;
use toom_peers::operations::new;
use toom_peers::timing::{Work, gain, work};
use toom_std::conformance::Pattern;
use toom_std::{
    Dispatcher, Executor, Extension, Multiplier, Native, RayonPool, ScopedThreads, Sequential,
    arithmetic,
};

use crate::report::{count, header, mean, row};

const OPERATIONS: [&str; 5] = ["products", "division", "to_decimal", "from_decimal", "powers"];

/// Times `name` on the halves of `twice`.
fn on<'a>(kernels: Native, executor: &'a dyn Executor, name: &str, twice: &'a [u64]) -> Work<'a> {
    let by = Dispatcher::with_kernels(kernels).with_executor(executor);
    let all = arithmetic(by).with_kernels(kernels);
    if name != "powers" {
        return new::with(name, all, twice);
    }
    let (base, modulus) = twice.split_at(twice.len() / 2);
    let modulus = [&[modulus[0] | 1], &modulus[1..]].concat();
    let (mut out, mut scratch) = (modulus.clone(), vec![0; all.pow_mod_scratch_len(1, &modulus)]);
    work(move || all.pow_mod(&mut out, base, &[0xd3a5], &modulus, &mut scratch))
}

fn over_one_thread(kernels: Native, executor: &dyn Executor, name: &str, len: usize) -> f64 {
    let twice = Pattern::Random.limbs(2 * len, 1);
    gain(on(kernels, &Sequential, name, &twice), on(kernels, executor, name, &twice))
}

/// Each row has the geometric mean over its lengths, and in brackets the least.
fn print_row(name: &str, lens: &[usize], columns: &[&dyn Fn(usize) -> f64]) {
    let gains: Vec<Vec<f64>> =
        lens.iter().map(|&len| columns.iter().map(|column| column(len)).collect()).collect();
    let cells = (0..columns.len()).map(|column| {
        let gains: Vec<f64> = gains.iter().map(|gains| gains[column]).collect();
        format!("{:.2} ({:.2})", mean(&gains), gains.iter().copied().fold(f64::MAX, f64::min))
    });
    let range = format!("{} to {}", count(lens[0]), count(lens[lens.len() - 1]));
    row([name.into(), range].into_iter().chain(cells));
}

pub fn in_a_scope(kernels: Native, max_limbs: usize) {
    let columns = [
        "Operation",
        "Limbs",
        "Two independent products",
        "Two threads",
        "One core busy",
        "16 threads",
    ];
    header("Inside a scope, as a multiple of the speed of one thread", &columns);
    let scale = if kernels.has(Extension::Ifma) { 2 } else { 1 };
    let ranges = [
        [100, 400, 900, 1400, 1900],
        [2000, 2800, 4000, 5700, 8000],
        [9000, 15_000, 24_000, 40_000, 65_000],
    ];
    let independent = |len| independent(kernels, len);
    for name in OPERATIONS {
        let of = |threads, len| {
            ScopedThreads::scope(threads, |team| over_one_thread(kernels, team, name, len))
        };
        for lens in ranges
            .map(|lens| lens.map(|len| scale * len))
            .iter()
            .filter(|lens| lens[4] <= max_limbs)
        {
            let busy = |len| with_a_core_busy(|| of(2, len));
            print_row(name, lens, &[&independent, &|len| of(2, len), &busy, &|len| of(16, len)]);
        }
    }
}

pub fn for_each_call(kernels: Native, max_limbs: usize) {
    let columns = [
        "Operation",
        "Limbs",
        "Two independent products",
        "`with_threads(2)`",
        "One core busy",
        "`RayonPool`",
    ];
    header("With no scope, as a multiple of the speed of one thread", &columns);
    let pool =
        rayon::ThreadPoolBuilder::new().num_threads(2).build().expect("two threads can start");
    let ranges = [[4000, 8000, 16_000], [32_000, 50_000, 100_000], [140_000, 300_000, 1_000_003]];
    let independent = |len| independent(kernels, len);
    for name in OPERATIONS {
        let started = |len| over_one_thread(kernels, &ScopedThreads::new(2), name, len);
        let on_pool = |len| over_one_thread(kernels, &RayonPool::new(&pool), name, len);
        let longest = max_limbs.min(if name == "powers" { 100_000 } else { usize::MAX });
        for lens in ranges.iter().filter(|lens| lens[2] <= longest) {
            print_row(
                name,
                lens,
                &[&independent, &started, &|len| with_a_core_busy(|| started(len)), &on_pool],
            );
        }
    }
}

/// The gain of two one-thread products side by side: all that the machine can give.
fn independent(kernels: Native, len: usize) -> f64 {
    let (input, by) = (Input::<u64>::balanced(len), Dispatcher::with_kernels(kernels));
    let (a, b) = input.operands();
    let mut buffers = [(); 2].map(|()| [vec![0; 2 * len], vec![0; by.scratch_len(len, len)]]);
    let both = Box::new(|count| {
        let repeat = |[out, scratch]: &mut [Vec<u64>; 2]| {
            (0..count).for_each(|_| by.mul(out, a, b, scratch))
        };
        let [first, second] = &mut buffers;
        thread::scope(|scope| {
            scope.spawn(|| repeat(first));
            repeat(second);
        });
    });
    2.0 * gain(input.toom(by), both)
}

fn with_a_core_busy<T>(work: impl FnOnce() -> T) -> T {
    let done = AtomicBool::new(false);
    thread::scope(|scope| {
        scope.spawn(|| {
            while !done.load(Relaxed) {
                std::hint::black_box(());
            }
        });
        let result = work();
        done.store(true, Relaxed);
        result
    })
}
