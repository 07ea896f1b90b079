//! An exact product by a complex FFT on doubles.
//!
//! The operands are cut into balanced digits of 13 to 20 bits, the coefficients of two polynomials. Their product
//! modulo x^N - i holds 2N real coefficients in N complex points. As in the NTT, that modulus is factored again and
//! again, down to *leaves* of degree 4 to 7 that are multiplied directly.
//!
//! | Module | Job |
//! | --- | --- |
//! | [`bound`] | the worst-case error, and so the size of a digit |
//! | [`plan`] | chooses N, and so the scratch |
//! | [`product`] | runs a plan |
//! | [`shared`], [`steps`] | the same on several threads, and the jobs that they take |
//! | [`digits`], [`pack`] | bytes to digits, and coefficients to bytes |
//! | [`transform`], [`group`], [`leaves`] | the factoring and its inverse, from the top down |
//! | [`complex`], [`roots`] | butterflies, and what they multiply by |
//! | [`lanes`] | the arithmetic that all of these are written over |

// As in the NTT, loops over indices unroll where iterator adaptors may not be inlined.
#![allow(clippy::needless_range_loop)]

mod bound;
mod complex;
mod digits;
mod group;
pub(crate) mod lanes;
mod leaves;
mod pack;
mod plan;
mod portable;
pub(crate) mod probe;
pub(crate) mod product;
mod roots;
mod shared;
mod steps;
mod transform;

pub(crate) use bound::Profile;
pub(crate) use plan::{MAX_BYTES, Plan};
pub(crate) use product::{Sharing, Threads};
