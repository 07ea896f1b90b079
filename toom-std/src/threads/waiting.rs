//! How a thread waits before it sleeps. The model check replaces this file.

use std::hint::spin_loop;
use std::mem;
use std::thread::yield_now;
use std::time::{Duration, Instant};

/// Each takes up to a microsecond on an idle core. Together they outlast what a division does on one thread between two steps,
/// as waking a sleeper would take tens of microseconds.
const YIELDS: u32 = 1000;

fn spin(count: u32, is_ready: &impl Fn() -> bool) -> bool {
    (0..count).any(|_| {
        spin_loop();
        is_ready()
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
/// If it shares its core, it would lose that in the middle of a job, and the caller would wait for milliseconds. A yield that takes long
/// reveals this. The worker then only yields, until it has a core to itself. It does not sleep meanwhile, since the system would then never
/// move it to an idle core.
pub struct Idler {
    last_yield: Instant,
}

impl Idler {
    /// About as long as a system call.
    const SPINS: u32 = 64;
    /// A worker that is never idle still yields this often, which is well within a time slice.
    const TURN: Duration = Duration::from_micros(500);
    const LONG_YIELD: Duration = Duration::from_micros(200);
    /// This many short yields in a row show that the core is free again.
    const SHORT_YIELDS: u32 = 32;
    /// After this long it takes a job even so, as that may be long enough to gain from part of a core.
    const MAX_PAUSE: Duration = Duration::from_millis(50);

    pub fn new() -> Self {
        Self { last_yield: Instant::now() }
    }

    /// Waits briefly for `has_news`; on a shared core, only for `is_closed`. Returns `false` if it is time to sleep.
    pub fn poll(&mut self, has_news: impl Fn() -> bool, is_closed: impl Fn() -> bool) -> bool {
        let start = Instant::now();
        if start - self.last_yield < Self::TURN && spin(Self::SPINS, &has_news) {
            return true;
        }
        let mut short_left = 0u32;
        self.last_yield = Instant::now();
        (0..YIELDS).any(|_| {
            yield_now();
            let before = mem::replace(&mut self.last_yield, Instant::now());
            let is_long = self.last_yield - before > Self::LONG_YIELD;
            short_left = if is_long { Self::SHORT_YIELDS } else { short_left.saturating_sub(1) };
            if short_left == 0 || self.last_yield - start > Self::MAX_PAUSE {
                has_news()
            } else {
                is_closed()
            }
        })
    }
}
