//! What the benchmark and the comparison tests share.

pub mod command;
pub mod contenders;
#[cfg(feature = "flint")]
pub mod flint;
pub mod mpfr;
pub mod operations;
pub mod timing;

#[cfg(doctest)]
#[doc = include_str!("../../../docs/embedding.md")]
struct EmbeddingGuide;
