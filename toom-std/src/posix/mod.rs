//! Threads, signals and cancellation in a Linux process whose host may be written in C.

#![allow(unsafe_code)]

mod cancellation;
mod signals;
mod threads;

pub use cancellation::NoCancellation;
pub use signals::HeldSignals;
pub use threads::HostThreads;
