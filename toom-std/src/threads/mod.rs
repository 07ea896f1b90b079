//! Executors whose threads live only as long as the work.

mod board;
mod scoped;
mod sync;
mod team;
mod waiting;

pub use scoped::ScopedThreads;
pub use team::Team;
