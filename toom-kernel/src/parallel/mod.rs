//! Threads that a user lends, and how jobs are shared among them.

pub(crate) mod executor;
mod start;
mod team;

pub(crate) use start::{Start, Unstarted};
pub(crate) use team::{Team, split_weight};
