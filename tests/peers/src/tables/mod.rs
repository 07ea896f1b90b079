//! The tables of docs/performance.md.

pub mod arithmetic;
pub mod c_library;
pub mod constants;
pub mod gcds;
pub mod libraries;
pub mod limits;
pub mod paper;
pub mod powers;
pub mod products;
pub mod projection;
pub mod roots;
pub mod search;
pub mod steps;
pub mod threads;
pub mod wrappers;

/// The `u64` limbs in a number of this many decimal digits.
fn limbs_in(digits: usize) -> usize {
    (digits as f64 * std::f64::consts::LOG2_10 / 64.0).ceil() as usize
}
