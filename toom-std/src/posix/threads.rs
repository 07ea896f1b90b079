//! An executor on bare POSIX threads.

use std::ffi::{c_int, c_void};
use std::mem::zeroed;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::ptr::null_mut;
use std::thread::Result;

use super::{HeldSignals, NoCancellation};
use crate::{Executor, ScopedThreads, Team};

/// Interpreters leave the handlers of these by `longjmp`, and the threads work on the caller's stack. So they wait while threads run.
const LEFT_BY_JUMPS: [c_int; 2] = [libc::SIGINT, libc::SIGALRM];

/// The longest operation that they wait for as a whole, as bytes of a product: a few tenths of a second.
const MAX_UNINTERRUPTED: usize = 64 << 20;

/// [`ScopedThreads`] for a host in C. Its threads take none of the host's signals, and unlike those of
/// `std` they never want the loader's lock, which is held while a library's constructor runs.
#[derive(Clone, Copy, Debug)]
pub struct HostThreads(ScopedThreads);

impl HostThreads {
    /// Up to `threads` threads, counting the caller's; 0 means 1.
    #[must_use]
    #[inline]
    pub fn new(threads: usize) -> Self {
        Self(ScopedThreads::new(threads))
    }
}

impl Executor for HostThreads {
    #[inline]
    fn threads(&self) -> usize {
        self.0.threads()
    }

    fn run(&self, workers: usize, worker: &(dyn Fn() + Sync)) {
        let _held = HeldSignals::if_handled(&LEFT_BY_JUMPS);
        spawn(workers.clamp(1, self.threads()) - 1, worker, &mut || worker());
    }

    #[inline]
    fn grain(&self) -> usize {
        self.0.grain()
    }

    fn with_team(&self, threads: usize, bytes: usize, operation: &mut dyn FnMut(&dyn Executor)) {
        let held = HeldSignals::if_handled(&LEFT_BY_JUMPS);
        if held.is_none() || bytes <= MAX_UNINTERRUPTED {
            Team::scope(threads.min(self.threads()), spawn, |team| operation(team));
        }
    }

    #[inline]
    fn team_grain(&self) -> usize {
        self.0.team_grain()
    }
}

/// Calls `helper` on up to `helpers` new threads and `own` on this one, and joins them.
fn spawn(helpers: usize, helper: &(dyn Fn() + Sync), own: &mut dyn FnMut()) {
    let _joining = NoCancellation::begin();
    spread(helpers + 1, helper, own).unwrap_or_else(|panic| resume_unwind(panic));
}

/// The part of the workers that a new thread is to start.
struct Half<'a> {
    workers: usize,
    worker: &'a (dyn Fn() + Sync),
    outcome: Result<()>,
}

/// Calls `own` here and `worker` on up to `workers - 1` new threads. It never unwinds, so each is joined.
fn spread(workers: usize, worker: &(dyn Fn() + Sync), own: &mut dyn FnMut()) -> Result<()> {
    if workers <= 1 {
        return catch_unwind(AssertUnwindSafe(own));
    }
    let mut half = Half { workers: workers / 2, worker, outcome: Ok(()) };
    // SAFETY: `half` is left alone until the thread is joined.
    let helper = unsafe { start(&raw mut half) };
    let outcome = spread(workers - workers / 2, worker, own);
    // SAFETY: the thread is ours, and is joined once.
    if helper.is_some_and(|helper| unsafe { libc::pthread_join(helper, null_mut()) } != 0) {
        std::process::abort();
    }
    outcome.and(half.outcome)
}

/// `None` if the system refuses.
///
/// # Safety
///
/// The thread has `half` to itself until it is joined.
unsafe fn start(half: *mut Half<'_>) -> Option<libc::pthread_t> {
    /// As in `std`. A host may have made the default smaller, or need a larger one for its locals.
    const MIN_STACK: usize = 2 << 20;

    extern "C" fn main(half: *mut c_void) -> *mut c_void {
        // SAFETY: this is the argument of `start`.
        let half = unsafe { &mut *half.cast::<Half<'_>>() };
        half.outcome = spread(half.workers, half.worker, &mut || (half.worker)());
        null_mut()
    }

    // The thread inherits this mask, and keeps it.
    let _held = HeldSignals::all();
    // SAFETY: the attributes are used between their making and their end, and `main` takes a `Half`.
    unsafe {
        let (mut thread, mut attributes, mut stack) = (zeroed(), zeroed(), 0);
        (libc::pthread_attr_init(&mut attributes) == 0).then_some(())?;
        libc::pthread_attr_getstacksize(&attributes, &mut stack);
        libc::pthread_attr_setstacksize(&mut attributes, stack.max(MIN_STACK));
        let status = libc::pthread_create(&mut thread, &attributes, main, half.cast());
        libc::pthread_attr_destroy(&mut attributes);
        (status == 0).then_some(thread)
    }
}
