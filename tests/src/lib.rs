//! Tests across the toom crates. Each module tests one promise.

pub mod float_modes;
pub mod operations;
pub mod support;

#[cfg(test)]
mod allocating;
#[cfg(test)]
mod arithmetic;
#[cfg(test)]
mod conformance;
#[cfg(test)]
mod errors;
#[cfg(test)]
mod extras;
#[cfg(test)]
mod fft;
#[cfg(test)]
mod guard_pages;
#[cfg(test)]
mod host;
#[cfg(test)]
mod integrations;
#[cfg(test)]
mod kernels;
#[cfg(test)]
mod lanes;
#[cfg(test)]
mod layers;
#[cfg(test)]
mod limits;
#[cfg(test)]
mod ntt;
#[cfg(test)]
mod parallel;
#[cfg(test)]
mod properties;
#[cfg(test)]
mod scratch;
#[cfg(test)]
mod toom_cook;

/// Runs the examples in the manual. Those of docs/embedding.md run in the peers workspace.
#[cfg(doctest)]
#[doc = include_str!("../../README.md")]
#[doc = include_str!("../../docs/inner-multipliers.md")]
struct Manual;
