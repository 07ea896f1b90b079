//! Accumulating, low, high and wrapped products, and prepared operands.

mod accumulate;
mod arithmetic;
mod fixed;
mod halves;
mod prepared;
mod wrapped;

pub use arithmetic::Arithmetic;
pub(crate) use arithmetic::{Need, Ops, at_least, check_scratch, or_panic, within_reach};
pub(crate) use fixed::FixedPlan;
pub use prepared::Prepared;
pub(crate) use prepared::Storage;
