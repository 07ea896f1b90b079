//! The paper's table of products: pure Toom-Cook, and Toom-Cook over GMP.

use std::sync::Mutex;
use std::thread::available_parallelism;
use std::time::Instant;

use toom_peers::contenders::Input;
use toom_peers::timing::{gain, median, race, seconds};
use toom_std::{
    Executor, Gmp, Limb, Multiplier, Native, RecursiveToom, ScopedThreads, Team, ToomCook,
};

use crate::report::{count, duration, header, row};

/// Notes when each inner product starts and ends.
struct Timed<M>(M, Mutex<Vec<(Instant, Instant)>>);

impl<L: Limb, M: Multiplier<L>> Multiplier<L> for Timed<M> {
    fn scratch_len(&self, a_len: usize, b_len: usize) -> usize {
        self.0.scratch_len(a_len, b_len)
    }

    fn mul(&self, out: &mut [L], a: &[L], b: &[L], scratch: &mut [L]) {
        let start = Instant::now();
        self.0.mul(out, a, b, scratch);
        self.1.lock().unwrap().push((start, Instant::now()));
    }
}

/// The seconds of one product, and how many of them lay outside the inner products.
///
/// With more threads than cores, the products are timed one at a time and dealt to the threads in
/// order, and the overhead is that of all cores: a projection.
fn measure<L: Limb>(
    input: &Input<L>,
    ways: usize,
    inner: impl Multiplier<L> + Sync,
    threads: usize,
) -> (f64, f64) {
    let timed = Timed(inner, Mutex::default());
    let toom = ToomCook::new(ways, &timed).unwrap().with_kernels(Native::detect());
    let samples = |threads| {
        let mut work = input.toom(toom.with_executor(ScopedThreads::new(threads)));
        [(); 3].map(|()| (seconds(|| work(1)), std::mem::take(&mut *timed.1.lock().unwrap())))
    };
    let runs = samples(threads.min(cores()));
    let overhead = median(Vec::from(runs.each_ref().map(|(total, jobs)| {
        let (start, end) = (jobs.iter().map(|job| job.0).min(), jobs.iter().map(|job| job.1).max());
        total - (end.unwrap() - start.unwrap()).as_secs_f64()
    })));
    if threads <= cores() {
        return (median(runs.map(|(total, _)| total).into()), overhead);
    }
    let makespans = samples(1).map(|(_, jobs)| {
        let mut busy = vec![0.0; threads];
        for (start, end) in jobs {
            *busy.iter_mut().min_by(|a: &&mut f64, b| a.total_cmp(b)).unwrap() +=
                (end - start).as_secs_f64();
        }
        busy.into_iter().fold(0.0, f64::max)
    });
    (median(makespans.into()) + overhead, overhead)
}

fn cores() -> usize {
    available_parallelism().map_or(1, usize::from)
}

fn print_row(
    method: &str,
    threads: usize,
    ways: usize,
    (time, overhead): (f64, f64),
    baseline: f64,
) {
    let threads =
        if threads > cores() { format!("{threads} (projection)") } else { threads.to_string() };
    row([
        method.into(),
        threads,
        ways.to_string(),
        duration(time),
        format!("{:.2}", baseline / time),
        duration(overhead),
    ]);
}

fn pure<L: Limb>(words: usize) {
    let (input, ways) = (Input::<L>::balanced(words * 8 / size_of::<L>()), L::MAX_WAYS);
    let mut baseline = None;
    for threads in [1, 2, 4, 8] {
        let times = measure(&input, ways, RecursiveToom::with_kernels(Native::detect()), threads);
        print_row(
            &format!("Pure, u{}", L::BITS),
            threads,
            ways,
            times,
            *baseline.get_or_insert(times.0),
        );
    }
}

/// The slope of log time over log length, by least squares, over a factor of 64 in length.
fn exponent<L: Limb>(words: usize) {
    let toom = ToomCook::new(L::MAX_WAYS, RecursiveToom::with_kernels(Native::detect()))
        .unwrap()
        .with_kernels(Native::detect());
    let inputs: Vec<_> =
        (0..7).map(|k| Input::<L>::balanced((words * 8 / size_of::<L>()) >> k)).collect();
    let times = race(inputs.iter().map(|input| input.toom(toom)).collect());
    // The lengths are centred on k = 3, and Σ (3 - k)² = 28.
    let slope: f64 =
        times.iter().zip(0..).map(|(time, k)| f64::from(3 - k) * time.log2() / 28.0).sum();
    let ways = L::MAX_WAYS as f64;
    row([
        format!("u{}", L::BITS),
        ways.to_string(),
        format!("{slope:.3}"),
        format!("{:.3}", (2.0 * ways - 1.0).log(ways)),
    ]);
}

pub fn products(words: usize) {
    let columns = ["Method", "Threads", "B", "Time", "Improvement", "Overhead"];
    header(&format!("The paper's products, at {} words of 64 bits", count(words)), &columns);
    pure::<u32>(words);
    pure::<u64>(words);
    let input = Input::balanced(words);
    let alone = race(vec![input.gmp()])[0];
    row(["GMP", "1", "", &duration(alone), "1.00", ""].map(String::from));
    for threads in [2, 4, 8] {
        let ways = ToomCook::for_threads(threads, Gmp::<u64>::new()).ways();
        print_row("Over GMP", threads, ways, measure(&input, ways, Gmp::new(), threads), alone);
    }

    header("The exponent of pure Toom-Cook", &["Limb", "B", "Fitted", "log(2B-1)/log(B)"]);
    exponent::<u32>(words);
    exponent::<u64>(words);
}

/// A team that is given every product, however small.
struct Eager<'a>(&'a Team);

impl Executor for Eager<'_> {
    fn threads(&self) -> usize {
        self.0.threads()
    }

    fn run(&self, workers: usize, worker: &(dyn Fn() + Sync)) {
        self.0.run(workers, worker);
    }

    fn grain(&self) -> usize {
        1
    }
}

/// The paper's configuration is `u32` limbs and B = 16, over Toom-Cook.
pub fn first_threads() {
    header(
        "Two threads over one, in the paper's configuration",
        &["Decimals", "In a scope", "With no lower limit"],
    );
    let inner = RecursiveToom::<u32, _>::with_kernels(Native::detect());
    let toom = ToomCook::new(16, inner).unwrap().with_kernels(Native::detect());
    for decimals in [1000, 2000, 3000, 5000, 7500, 10_000, 13_000, 30_000, 100_000] {
        let input = Input::<u32>::balanced(toom_std::max_limbs::<u32>(decimals, 10));
        let gains = ScopedThreads::scope(2, |team| {
            [team as &dyn Executor, &Eager(team)]
                .map(|on| gain(input.toom(toom), input.toom(toom.with_executor(on))))
        });
        row([count(decimals)].into_iter().chain(gains.map(|gain| format!("{gain:.2}"))));
    }
}
