//! Accumulating, low, high and wrapped products, and prepared operands.

mod accumulate;
mod fixed;
mod high;
mod low;
mod prepared;
mod wrapped;

pub(crate) use fixed::FixedPlan;
pub use prepared::Prepared;
pub(crate) use prepared::Storage;
