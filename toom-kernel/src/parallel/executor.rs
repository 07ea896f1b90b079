//! Where independent jobs run.

/// Lends threads to a multiplier.
///
/// The multiplier keeps its jobs in a queue, and every call of `worker` takes jobs until none is
/// left. So an executor only has to call one closure on several threads, and the product is right
/// however few of those calls it makes.
///
/// The queue is guarded by a spin lock, held for a few instructions: run all workers at one
/// priority. On targets without compare-and-swap, such as thumbv6m, the caller does all the jobs.
///
/// ```
/// use toom_kernel::{Executor, Multiplier, Ntt};
///
/// struct TwoThreads;
///
/// impl Executor for TwoThreads {
///     fn threads(&self) -> usize {
///         2
///     }
///
///     fn run(&self, _workers: usize, worker: &(dyn Fn() + Sync)) {
///         std::thread::scope(|scope| {
///             scope.spawn(worker);
///             worker();
///         });
///     }
/// }
///
/// let ntt = Ntt::new().with_executor(TwoThreads);
/// let (a, mut square) = (vec![1u64; 30_000], vec![0; 60_000]);
/// ntt.sqr(&mut square, &a, &mut vec![0; ntt.sqr_scratch_len(a.len())]);
/// assert_eq!(square[29_999], 30_000);
/// ```
pub trait Executor: Sync {
    /// How many jobs can run at once. A multiplier asks once, when it is given the executor.
    fn threads(&self) -> usize;

    /// Calls `worker` on up to `workers` threads at once, and returns when every call has.
    ///
    /// A panic in `worker` should be passed on to the caller. With four threads or more, a worker
    /// may call `run` in turn.
    fn run(&self, workers: usize, worker: &(dyn Fn() + Sync));

    /// The bytes of product that make a second thread worth its start-up; asked once.
    ///
    /// The FFT and the NTT take that from two grains of product. Each further thread needs a quarter of a grain more, but at least
    /// 48 KiB or four grains, whichever is less. Toom-Cook, being slower, counts each byte four times. A product that gets only one thread never
    /// reaches [`run`](Self::run).
    fn grain(&self) -> usize {
        192 << 10
    }

    /// [`run`](Self::run), for short steps that run none of your own multiplier's code. A pool that
    /// otherwise keeps work off the calling thread can let it share in these, and so save the hand-over.
    fn run_in_place(&self, workers: usize, worker: &(dyn Fn() + Sync)) {
        self.run(workers, worker);
    }

    /// For an executor that starts threads in [`run`](Self::run): calls `operation` once, with up to `threads` that wait between
    /// its steps. The operation takes as long as a product of `bytes`, which is at least two [grains](Self::grain).
    ///
    /// To decline, as the default does, return without calling it. Steps that are long enough then come to `run`.
    fn with_team(&self, threads: usize, bytes: usize, operation: &mut dyn FnMut(&dyn Executor)) {
        let _ = (threads, bytes, operation);
    }

    /// The [`grain`](Self::grain) of such a team; asked once. [`with_team`](Self::with_team) is called only if this is smaller.
    fn team_grain(&self) -> usize {
        self.grain()
    }

    /// For a pool that starts its threads when it is asked for their number: a function to call in place of
    /// [`threads`](Self::threads), once a product is large enough to need it. The function must give the same
    /// answer every time, on any thread.
    fn late_threads(&self) -> Option<fn() -> usize> {
        None
    }
}

impl<E: Executor + ?Sized> Executor for &E {
    fn threads(&self) -> usize {
        (**self).threads()
    }

    fn run(&self, workers: usize, worker: &(dyn Fn() + Sync)) {
        (**self).run(workers, worker);
    }

    fn grain(&self) -> usize {
        (**self).grain()
    }

    fn run_in_place(&self, workers: usize, worker: &(dyn Fn() + Sync)) {
        (**self).run_in_place(workers, worker);
    }

    fn with_team(&self, threads: usize, bytes: usize, operation: &mut dyn FnMut(&dyn Executor)) {
        (**self).with_team(threads, bytes, operation);
    }

    fn team_grain(&self) -> usize {
        (**self).team_grain()
    }

    fn late_threads(&self) -> Option<fn() -> usize> {
        (**self).late_threads()
    }
}

/// The executor that does everything on the calling thread.
///
/// ```
/// use toom_kernel::{Executor, Sequential};
///
/// assert_eq!(Sequential.threads(), 1);
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct Sequential;

impl Executor for Sequential {
    fn threads(&self) -> usize {
        1
    }

    fn run(&self, _workers: usize, worker: &(dyn Fn() + Sync)) {
        worker();
    }
}
