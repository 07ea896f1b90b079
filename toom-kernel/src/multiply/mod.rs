//! Whole products: the trait, each algorithm, and the choice among them.

pub(crate) mod algorithm;
pub(crate) mod dispatcher;
pub(crate) mod fft;
pub(crate) mod karatsuba;
pub(crate) mod length;
pub(crate) mod multiplier;
pub(crate) mod ntt;
mod operands;
pub(crate) mod request;
pub(crate) mod schoolbook;
mod slices;
mod stripes;
pub(crate) mod threaded;
pub(crate) mod toom;
pub(crate) mod transform;

pub(crate) use operands::refuse;
pub use operands::{Operands, Shape};
