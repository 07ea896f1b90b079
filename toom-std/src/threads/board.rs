//! Hands borrowed jobs to waiting threads.
//!
//! A caller posts its job in a free slot, with a number of seats, and runs it too. A worker takes a seat and runs the job. When the
//! caller has finished, it withdraws the seats that are left, and waits only for the workers that took one.
//!
//! `tests/loom` model-checks this file.

#![allow(unsafe_code)]

use std::mem::transmute;
use std::sync::PoisonError;
use std::sync::atomic::Ordering::{Acquire, Relaxed, Release, SeqCst};

use crossbeam_utils::CachePadded;

use super::sync::{
    AtomicBool, AtomicU32, AtomicUsize, Condvar, Mutex, MutexGuard, SLOTS, UnsafeCell, fence,
};
use super::waiting::{Idler, poll_workers};

type Job<'a> = &'a (dyn Fn() + Sync);

/// The most workers: their count fits each field of a slot's state.
pub const MAX_WORKERS: usize = (1 << 12) - 1;

// The fields of a slot's state.
const SEAT: u32 = 1;
const SEATS: u32 = SEAT * MAX_WORKERS as u32;
const WORKER: u32 = 1 << 12;
const WORKERS: u32 = WORKER * MAX_WORKERS as u32;
const CALLER_SLEEPS: u32 = 1 << 24;

#[derive(Default)]
struct Slot {
    state: AtomicU32,
    /// The job lives only as long as its call of [`Board::run`].
    job: UnsafeCell<Option<Job<'static>>>,
}

// SAFETY: only the caller that has claimed the slot writes the job, before it offers seats and after the workers of the last job have
// left. Only workers with a seat read it.
unsafe impl Sync for Slot {}

/// The workers that sleep, and the wake-ups that have been sent to them.
#[derive(Default)]
struct Sleepers {
    count: usize,
    called: usize,
}

/// What only callers write, on a cache line that workers leave alone.
#[derive(Default)]
struct Callers {
    /// Whether each slot is in use.
    claims: [AtomicBool; SLOTS],
    /// The seats that their jobs were posted with.
    wanted: AtomicUsize,
}

/// It allocates nothing, so it cannot fail inside a host that is short of memory.
#[derive(Default)]
pub struct Board {
    slots: CachePadded<[Slot; SLOTS]>,
    callers: CachePadded<Callers>,
    /// The workers that do not sleep, or have been called.
    awake: AtomicUsize,
    is_closed: AtomicBool,
    sleepers: Mutex<Sleepers>,
    posted: Condvar,
    finished: Condvar,
}

impl Board {
    /// Calls `job` here and on up to `seats` workers, and returns when every call has. If `job` unwinds, the process aborts.
    pub fn run(&self, seats: usize, job: Job<'_>) {
        let seats = seats.min(MAX_WORKERS);
        let Callers { claims, wanted } = &*self.callers;
        let mut places = self.slots.iter().zip(claims);
        let Some((slot, claim)) = places.find(|(_, claim)| !claim.swap(true, Acquire)) else {
            return job();
        };
        // SAFETY: the slot is claimed and has no seats, so no other thread touches its job. A worker uses the job only while it is counted
        // in `WORKERS`. It gets there only by taking a seat, in the same atomic step. This function does not unwind, and returns only
        // after it has withdrawn the seats and then seen no worker. So the job outlives every use.
        slot.job
            .with_mut(|place| unsafe { *place = Some(transmute::<Job<'_>, Job<'static>>(job)) });
        abort_on_panic(|| {
            slot.state.store(seats as u32 * SEAT, Release);
            self.wake(wanted.fetch_add(seats, Relaxed) + seats);
            job();
            self.withdraw(slot);
        });
        wanted.fetch_sub(seats, Relaxed);
        claim.store(false, Release);
    }

    /// Wakes sleepers until `wanted` workers are awake.
    fn wake(&self, wanted: usize) {
        // With the fence in `sleep`: either this sees that a worker is no longer awake, or that worker sees the seats.
        fence(SeqCst);
        if self.awake.load(Relaxed) >= wanted {
            return;
        }
        let mut sleepers = self.lock();
        let calls =
            wanted.saturating_sub(self.awake.load(Relaxed)).min(sleepers.count - sleepers.called);
        sleepers.called += calls;
        self.awake.fetch_add(calls, Relaxed);
        drop(sleepers);
        (0..calls).for_each(|_| self.posted.notify_one());
    }

    /// Takes the free seats away, and waits for the workers that have one.
    fn withdraw(&self, slot: &Slot) {
        let is_empty = |state: u32| state & WORKERS == 0;
        if is_empty(slot.state.fetch_and(!SEATS, Acquire))
            || poll_workers(|| is_empty(slot.state.load(Acquire)))
        {
            return;
        }
        let mut lock = self.lock();
        while !is_empty(slot.state.fetch_or(CALLER_SLEEPS, Acquire)) {
            lock = self.finished.wait(lock).unwrap_or_else(PoisonError::into_inner);
        }
    }

    /// Runs jobs until the board is closed.
    pub fn serve(&self) {
        self.awake.fetch_add(1, Relaxed);
        let mut idler = Idler::new();
        while !self.is_closed.load(Relaxed) {
            self.slots.iter().for_each(|slot| self.help(slot));
            if !idler.poll(|| self.has_news(), || self.is_closed.load(Relaxed)) {
                self.sleep();
            }
        }
    }

    /// Runs the job of `slot`, if that has a seat.
    fn help(&self, slot: &Slot) {
        let sit = |state: u32| (state & SEATS != 0).then(|| state - SEAT + WORKER);
        if slot.state.fetch_update(Acquire, Relaxed, sit).is_err() {
            return;
        }
        // SAFETY: this worker is counted, so the job stays in the slot and alive. Taking the seat has acquired the caller's write.
        let job = slot.job.with(|job| unsafe { *job });
        abort_on_panic(job.expect("a seat comes with a job"));
        let state = slot.state.fetch_sub(WORKER, Release);
        if state & (WORKERS | CALLER_SLEEPS) == WORKER | CALLER_SLEEPS {
            // The caller holds the lock until it waits.
            drop(self.lock());
            self.finished.notify_all();
        }
    }

    fn has_news(&self) -> bool {
        self.slots.iter().any(|slot| slot.state.load(Relaxed) & SEATS != 0)
            || self.is_closed.load(Relaxed)
    }

    fn sleep(&self) {
        let mut sleepers = self.lock();
        self.awake.fetch_sub(1, Relaxed);
        fence(SeqCst);
        if self.has_news() {
            self.awake.fetch_add(1, Relaxed);
            return;
        }
        sleepers.count += 1;
        while sleepers.called == 0 && !self.is_closed.load(Relaxed) {
            sleepers = self.posted.wait(sleepers).unwrap_or_else(PoisonError::into_inner);
        }
        sleepers.count -= 1;
        sleepers.called = sleepers.called.saturating_sub(1);
    }

    /// Ends [`serve`](Self::serve), also on a thread that has yet to get there.
    pub fn close(&self) {
        self.is_closed.store(true, Relaxed);
        drop(self.lock());
        self.posted.notify_all();
    }

    fn lock(&self) -> MutexGuard<'_, Sleepers> {
        self.sleepers.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// Unwinding out of an `extern "C"` function aborts.
extern "C" fn abort_on_panic<F: FnOnce()>(work: F) {
    work();
}
