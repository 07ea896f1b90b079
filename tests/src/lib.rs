//! Tests across the toom crates. Each module tests one promise.

pub mod float_modes;
pub mod gcds;
pub mod late;
pub mod operations;
pub mod residues;
pub mod roots;
pub mod support;

#[cfg(test)]
mod allocating;
#[cfg(all(test, feature = "all"))]
mod arena;
#[cfg(test)]
mod arithmetic;
#[cfg(all(test, feature = "all"))]
mod conformance;
#[cfg(all(test, feature = "all"))]
mod errors;
#[cfg(test)]
mod extras;
#[cfg(test)]
mod fft;
#[cfg(all(test, feature = "all"))]
mod guard_pages;
#[cfg(test)]
mod host;
#[cfg(all(test, feature = "all"))]
mod integrations;
#[cfg(test)]
mod kernels;
#[cfg(test)]
mod lanes;
#[cfg(all(test, feature = "all"))]
mod layers;
#[cfg(all(test, feature = "all"))]
mod limits;
#[cfg(test)]
mod modular;
#[cfg(all(test, feature = "all"))]
mod monotone;
#[cfg(test)]
mod ntt;
#[cfg(all(test, feature = "all"))]
mod parallel;
#[cfg(all(test, feature = "all"))]
mod properties;
#[cfg(all(test, feature = "all"))]
mod scratch;
#[cfg(test)]
mod shared_fft;
#[cfg(all(test, feature = "all"))]
mod teams;
#[cfg(all(test, feature = "all"))]
mod toom_cook;

/// Runs the examples in the manual. Those of docs/embedding.md run in the peers workspace.
#[cfg(doctest)]
#[doc = include_str!("../../README.md")]
#[doc = include_str!("../../docs/gcd.md")]
#[doc = include_str!("../../docs/roots.md")]
#[doc = include_str!("../../docs/powers.md")]
#[doc = include_str!("../../docs/inner-multipliers.md")]
struct Manual;
