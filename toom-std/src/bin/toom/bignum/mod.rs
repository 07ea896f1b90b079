//! A small bignum layer over the public API: exact naturals, truncated floats, and Newton's method.

mod engine;
mod float;
mod natural;
pub mod newton;
mod scratch;
mod threads;

pub use engine::{Engine, Inner};
pub use float::Float;
pub use natural::{Natural, scale};
