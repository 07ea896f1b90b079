//! A 2 by 2 matrix of words, applied to two numbers in one pass.

use crate::Limb;
use crate::limbs::words::{append_word, limbs_of, word_at};

/// `[[f, g], [h, k]]` takes a and b to f·a ± g·b and k·b ± h·a. The sum of each row is at most 2^64.
pub(crate) type Matrix = [[u64; 2]; 2];

/// The state of a pass, from the lowest word up.
///
/// To subtract, it adds the complement: with n words, -g·b is g·!b + g - g·2^(64n).
pub(crate) struct MatrixPass<const SUBTRACT: bool> {
    matrix: Matrix,
    carries: [u64; 2],
}

impl<const SUBTRACT: bool> MatrixPass<SUBTRACT> {
    const FLIP: u64 = if SUBTRACT { u64::MAX } else { 0 };

    #[inline(always)]
    pub(crate) fn new(matrix: Matrix) -> Self {
        Self { matrix, carries: [matrix[0][1] & Self::FLIP, matrix[1][0] & Self::FLIP] }
    }

    /// The next word of both results. No sum overflows: 2^64·(2^64 - 1) plus a carry is below 2^128.
    #[inline(always)]
    pub(crate) fn next(&mut self, a: u64, b: u64) -> [u64; 2] {
        let ([[f, g], [h, k]], product) = (self.matrix, |x, y| u128::from(x) * u128::from(y));
        let first = product(f, a) + product(g, b ^ Self::FLIP) + u128::from(self.carries[0]);
        let second = product(k, b) + product(h, a ^ Self::FLIP) + u128::from(self.carries[1]);
        self.carries = [(first >> 64) as u64, (second >> 64) as u64];
        [first as u64, second as u64]
    }

    /// The word above each result, modulo 2^64.
    #[inline(always)]
    pub(crate) fn finish(self) -> [u64; 2] {
        let start = Self::new(self.matrix).carries;
        [self.carries[0].wrapping_sub(start[0]), self.carries[1].wrapping_sub(start[1])]
    }
}

/// See `Kernels::apply_matrix`.
#[inline]
pub(crate) fn apply_matrix<L: Limb, const SUBTRACT: bool>(
    a: &mut [L],
    b: &mut [L],
    matrix: Matrix,
) -> [u64; 2] {
    let word = limbs_of::<L>(1);
    assert!(a.len() == b.len(), "the slices differ in length");
    assert!(a.len().is_multiple_of(word), "the slices are not whole words");
    let mut pass = MatrixPass::<SUBTRACT>::new(matrix);
    for (mut a, mut b) in a.chunks_exact_mut(word).zip(b.chunks_exact_mut(word)) {
        let [first, second] = pass.next(word_at(a, 0), word_at(b, 0));
        append_word(&mut a, first);
        append_word(&mut b, second);
    }
    pass.finish()
}
