//! The portable bodies of [`Kernels`](crate::Kernels).

mod basecase;
mod linear;
mod matrix;
mod reduce;

pub(crate) use basecase::{add_product, mul, sqr};
pub(crate) use linear::{accumulate, add_mul, combine, div_exact, shl, shr, sub_mul, sub_shr};
pub(crate) use matrix::{Matrix, MatrixPass, apply_matrix};
pub(crate) use reduce::reduce;
