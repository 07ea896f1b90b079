//! How a thread waits before it sleeps. The model check replaces this file.

use std::hint::spin_loop;
use std::thread::yield_now;
use std::time::{Duration, Instant};

/// Each takes up to a microsecond on an idle core, where waking a sleeper would take tens.
const YIELDS: u32 = 200;

fn spin(count: u32, is_ready: &impl Fn() -> bool) -> bool {
    (0..count).any(|_| {
        is_ready() || {
            spin_loop();
            false
        }
    })
}

/// Waits briefly for a caller's workers, and returns whether they have finished.
pub fn poll_workers(is_done: impl Fn() -> bool) -> bool {
    /// The wait is mostly over within these. A yield may hand the core to another program for milliseconds.
    const SPINS: u32 = 1000;

    spin(SPINS, &is_done)
        || (0..YIELDS).any(|_| {
            yield_now();
            is_done()
        })
}

/// A worker between jobs.
///
/// If it shares its core, it will lose that in the middle of a job, and the caller will wait for milliseconds. A yield that takes long
/// reveals this. The worker then rests, and twice as long each time that it happens again soon.
pub struct Idler {
    last_yield: Instant,
    last_rest: Instant,
    rest: Duration,
}

impl Idler {
    /// About as long as a system call.
    const SPINS: u32 = 64;
    /// A worker that is never idle still yields this often, which is well within a time slice.
    const TURN: Duration = Duration::from_micros(500);
    const LONG_YIELD: Duration = Duration::from_micros(200);
    const MIN_REST: Duration = Duration::from_micros(250);
    const MAX_REST: Duration = Duration::from_millis(64);
    const SOON: Duration = Duration::from_millis(10);

    pub fn new() -> Self {
        let now = Instant::now();
        Self { last_yield: now, last_rest: now, rest: Duration::ZERO }
    }

    /// Waits briefly for news, or for longer in `rest`. Returns `false` if it is time to sleep.
    pub fn poll(&mut self, has_news: impl Fn() -> bool, rest: impl Fn(Duration)) -> bool {
        if self.last_yield.elapsed() < Self::TURN && spin(Self::SPINS, &has_news) {
            return true;
        }
        let mut before = Instant::now();
        (0..YIELDS).any(|_| {
            yield_now();
            self.last_yield = Instant::now();
            if self.last_yield - before > Self::LONG_YIELD {
                let is_soon = before - self.last_rest < Self::SOON;
                self.rest = if is_soon { 2 * self.rest } else { Duration::ZERO }
                    .clamp(Self::MIN_REST, Self::MAX_REST);
                rest(self.rest);
                self.last_rest = Instant::now();
                return true;
            }
            before = self.last_yield;
            has_news()
        })
    }
}
