//! The frame that every measured program shares.

use std::hint::black_box;

/// Multiplies operands whose lengths the compiler cannot know.
pub fn frame(mul: impl Fn(&[u64], &[u64]) -> Vec<u64>) {
    let operand = vec![3; std::env::args().count()];
    println!("{:?}", mul(&operand, &black_box(operand.clone())));
}
