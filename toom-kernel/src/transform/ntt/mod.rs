//! An exact product by number-theoretic transforms modulo three or four primes.
//!
//! The operands are cut into chunks of 64 to 88 bits, the coefficients of two polynomials. Their product modulo
//! x^N - 1, with N = d·2^k and d from 4 to 7, is found modulo each prime by factoring that modulus in two, again and
//! again, down to *leaves* x^d - w that are multiplied directly. The Chinese remainder theorem then restores the
//! coefficients.
//!
//! | Module | Job |
//! | --- | --- |
//! | [`plan`] | chooses the primes, the chunks and N, and so the scratch |
//! | [`product`] | runs a plan, and shares it among threads |
//! | [`load`] | chunks to residues |
//! | [`transform`], [`group`] | the factoring and its inverse: the upper layers, then the lowest |
//! | [`butterflies`] | what those two share |
//! | [`crt`] | residues to the bytes of the product |
//! | [`lanes`] | the arithmetic that all of these are written over |

// Vector code indexes small arrays in loops that unroll. Iterator adaptors and closures may not
// be inlined, and outside the caller's instruction set every vector operation would be a call.
#![allow(clippy::needless_range_loop)]

mod butterflies;
mod crt;
mod group;
pub(crate) mod lanes;
mod load;
mod plan;
mod portable;
pub(crate) mod primes;
pub(crate) mod product;
pub(crate) mod roots;
#[cfg(test)]
mod tests;
mod transform;

pub(crate) use plan::{MAX_SCRATCH_RATIO, Plan};
