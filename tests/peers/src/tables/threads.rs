//! Two threads, on an idle machine and on a busy one.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::thread;

use toom_peers::contenders::Input;
use toom_peers::timing::{Work, race};
use toom_std::{Auto, Dispatcher, Multiplier, Native, RayonPool, try_zeroed};

use crate::report::{count, duration, header, row};

pub fn two(max_limbs: usize) {
    let columns = [
        "Limbs",
        "One thread",
        "Two independent",
        "`with_threads(2)`",
        "`RayonPool`",
        "`with_threads(2)`, one core busy",
    ];
    header("Two threads, as a multiple of the throughput of one", &columns);
    let pool =
        rayon::ThreadPoolBuilder::new().num_threads(2).build().expect("two threads can start");
    let on_pool = Dispatcher::with_kernels(Native::detect()).with_executor(RayonPool::new(&pool));
    let balanced = [16_384, 32_768, 65_536, 100_000, 150_000, 262_144, 1_000_003, 5_190_513];
    let unbalanced =
        [(1_000_000, 1), (1_000_000, 10), (100_000, 100), (1_000_000, 100), (300_000, 20_000)];
    for (long, short) in balanced.map(|len| (len, len)).into_iter().chain(unbalanced) {
        if long > max_limbs {
            continue;
        }
        let input = Input::<u64>::product(long, short);
        let [one, two] = [1, 2].map(|threads| Auto::new().with_threads(threads));
        let idle =
            race(vec![input.toom(one), independent(&input), input.toom(two), input.toom(on_pool)]);
        let busy = with_a_core_busy(|| race(vec![input.toom(one), input.toom(two)]));
        let gains =
            [2.0 * idle[0] / idle[1], idle[0] / idle[2], idle[0] / idle[3], busy[0] / busy[1]];
        let label = if long == short {
            count(long)
        } else {
            format!("{} × {}", count(long), count(short))
        };
        row([label, duration(idle[0])].into_iter().chain(gains.map(|gain| format!("{gain:.2}"))));
    }
}

/// Two one-thread products side by side: all that the machine can give.
fn independent(input: &Input) -> Work<'_> {
    let ((a, b), auto) = (input.operands(), Auto::new());
    let lens = [a.len() + b.len(), auto.scratch_len(a.len(), b.len())];
    let mut buffers = [(); 2].map(|()| lens.map(|len| try_zeroed(len).expect("there is memory")));
    Box::new(move |count| {
        let repeat = |[out, scratch]: &mut [Vec<u64>; 2]| {
            (0..count).for_each(|_| auto.mul(out, a, b, scratch))
        };
        let [first, second] = &mut buffers;
        thread::scope(|scope| {
            scope.spawn(|| repeat(first));
            repeat(second);
        });
    })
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
