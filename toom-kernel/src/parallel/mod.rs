//! Threads that a user lends, and how jobs are shared among them.

pub(crate) mod executor;
mod team;

pub(crate) use team::{Team, split_weight};
