//! A value that is made once, with no lock.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

/// A value that is made once, since making it takes as long as a short operation. No caller ever waits for another to
/// finish it: in a signal's handler, or in the child of a `fork`, that wait would never end.
#[derive(Debug, Default)]
pub struct Cached<T> {
    value: OnceLock<T>,
    is_claimed: AtomicBool,
}

impl<T: Copy> Cached<T> {
    /// With no value yet.
    #[must_use]
    pub const fn new() -> Self {
        Self { value: OnceLock::new(), is_claimed: AtomicBool::new(false) }
    }

    /// The value, once there is one.
    #[inline(always)]
    pub fn get(&self) -> Option<&T> {
        self.value.get()
    }

    /// Calls `work` with the value, or with one from `make` until there is any.
    #[inline(always)]
    pub fn with<R>(&self, make: impl FnOnce() -> T, work: impl FnOnce(&T) -> R) -> R {
        let own;
        work(match self.get() {
            Some(cached) => cached,
            None => {
                own = self.offer(make());
                &own
            }
        })
    }

    /// Stores `value` if it is the first, and returns it.
    #[cold]
    pub fn offer(&self, value: T) -> T {
        if !self.is_claimed.swap(true, Relaxed) {
            self.value.get_or_init(|| value);
        }
        value
    }
}
