//! What the board is built from. The model check replaces this file.

pub use std::sync::atomic::{AtomicBool, AtomicU32, AtomicUsize, fence};
pub use std::sync::{Condvar, Mutex, MutexGuard};

/// The most jobs on a board at a time. The caller of a further one works alone.
pub const SLOTS: usize = 16;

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
