//! A small bignum layer over the public API: exact naturals and truncated floats.

mod engine;
mod float;
mod inner;
mod natural;
mod scratch;
mod threads;

pub use engine::Engine;
pub use float::Float;
pub use inner::Inner;
pub use natural::Natural;
