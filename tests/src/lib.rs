//! Tests across the toom crates. Each module tests one promise.

#![cfg(test)]

mod allocating;
mod conformance;
mod errors;
mod guard_pages;
mod integrations;
mod kernels;
mod large;
mod ntt;
mod parallel;
mod properties;
mod scratch;
mod support;
mod toom_cook;
