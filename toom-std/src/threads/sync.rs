//! What the board is built from. The model check replaces this file.

pub use std::sync::atomic::{AtomicBool, AtomicU32, AtomicUsize, fence};
pub use std::sync::{Condvar, Mutex, MutexGuard};

/// The most jobs on a board at a time. The caller of a further one works alone.
pub const SLOTS: usize = 16;

/// Each takes up to a microsecond on an idle core, where waking a sleeper would take tens.
const YIELDS: u32 = 200;

/// Waits briefly for `is_ready`, and returns whether that came true. After that many `spins` it yields, since the thread that it waits
/// for may need this core.
pub fn poll(spins: u32, is_ready: impl Fn() -> bool) -> bool {
    (0..spins + YIELDS).any(|turn| {
        if turn < spins {
            std::hint::spin_loop()
        } else {
            std::thread::yield_now()
        }
        is_ready()
    })
}

/// A cell whose accesses a model can follow.
#[derive(Default)]
pub struct UnsafeCell<T>(std::cell::UnsafeCell<T>);

impl<T> UnsafeCell<T> {
    pub fn with<R>(&self, read: impl FnOnce(*const T) -> R) -> R {
        read(self.0.get())
    }

    pub fn with_mut<R>(&self, write: impl FnOnce(*mut T) -> R) -> R {
        write(self.0.get())
    }
}
