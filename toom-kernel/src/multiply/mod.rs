//! Whole products: the trait, each algorithm, and the choice among them.

pub(crate) mod algorithm;
mod by_residues;
pub(crate) mod dispatcher;
pub(crate) mod fft;
pub(crate) mod karatsuba;
pub(crate) mod multiplier;
pub(crate) mod ntt;
mod plan;
mod planned;
pub(crate) mod residues;
pub(crate) mod schoolbook;
mod slices;
mod stripes;
pub(crate) mod threaded;
pub(crate) mod toom;

/// What a [`Multiplier`](crate::Multiplier) may offer beyond whole products, for
/// [`Arithmetic`](crate::Arithmetic) to use.
pub mod extras {
    pub use super::multiplier::{Extras, Threads};
    pub use super::plan::{Form, Plan};
    pub use crate::transform::request::Request;
}
