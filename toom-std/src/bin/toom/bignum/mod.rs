//! A small bignum layer over the public API: exact naturals, truncated floats, and square roots.

mod engine;
mod float;
mod inner;
mod natural;
mod scratch;
mod sqrt;
mod threads;

pub use engine::Engine;
pub use float::Float;
pub use inner::Inner;
pub use natural::Natural;
pub use sqrt::sqrt;
