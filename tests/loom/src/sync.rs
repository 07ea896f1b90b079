//! The model's stand-ins for `toom-std/src/threads/sync.rs`.

pub use loom::cell::UnsafeCell;
pub use loom::sync::atomic::{AtomicBool, AtomicU32, AtomicUsize, fence};
pub use loom::sync::{Condvar, Mutex, MutexGuard};

/// Few enough for a nested job to find none.
pub const SLOTS: usize = 2;
