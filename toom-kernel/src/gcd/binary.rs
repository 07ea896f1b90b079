//! The binary gcd of short numbers, a matrix of [steps](super::binary_steps) at a time.
//!
//! The low words give the factors of 2 exactly, and the top words are trusted only where they are sure. So the steps are
//! those of the plain binary gcd, and no number turns negative. Each removes at least a bit. Where the words allow no
//! useful step, one of Euclid's takes its place, so every round makes progress.
//!
//! A cofactor cannot be halved, so the other one is doubled. At the end, Montgomery's reduction takes all those factors
//! of 2 off again.

use super::binary_steps::{MIN_SURE_TOP, Steps, word_gcd};
use super::euclid::Reduction;
use super::pair::Pair;
use super::symbol::{Sign, Symbol};
use crate::arithmetic::Ops;
use crate::limbs::arith::expect_none;
use crate::limbs::limb::inverse;
use crate::limbs::portable::{Matrix, MatrixPass};
use crate::limbs::words::{append_word, limbs_of, set_word, word_at};
use crate::{Kernels, Limb};

/// If the smaller top word is below this, one of Euclid's steps removes more than binary steps would.
const MIN_TOP: u64 = 1 << 24;

impl<L: Limb> Reduction<'_, '_, '_, L> {
    /// Reduces the numbers until one is zero, given that one is odd. The symbol stays right only if
    /// `JACOBI`. Returns whether the numbers and their cofactors have changed places.
    #[inline(always)]
    pub(super) fn binary<const JACOBI: bool, K: Kernels<L>>(
        &mut self,
        ops: &Ops<'_, L, K>,
        scratch: &mut [L],
    ) -> bool {
        let (mut shift, mut is_exchanged) = (0, false);
        loop {
            let is_second_even = self.numbers.words(0)[1].is_multiple_of(2);
            if is_second_even || JACOBI && self.symbol.denominator() == 0 {
                is_exchanged = !is_exchanged;
                self.numbers.buffers.swap(0, 1);
                self.cofactors.iter_mut().for_each(|cofactors| cofactors.buffers.swap(0, 1));
            }
            let mut sign = Sign::new(self.symbol.is_negative());
            while self.numbers.len > 1
                && self.binary_step::<JACOBI>(ops.kernels, &mut sign, &mut shift)
            {}
            if self.numbers.len == 1 {
                self.finish_word::<JACOBI>(ops.kernels, &mut sign, &mut shift);
            }
            self.symbol = Symbol::new(self.numbers.words(0), sign.is_negative());
            if self.numbers.len == 1 && self.numbers.words(0)[0] == 0 || !self.step(ops, 0, scratch)
            {
                break;
            }
        }
        // The first number is zero, so its cofactor is the modulus of the other's.
        for cofactors in &mut *self.cofactors {
            let [modulus, cofactor] = cofactors.both();
            remove_twos(cofactor, modulus, shift);
        }
        is_exchanged
    }

    /// Applies one matrix of steps, and returns whether there was one.
    #[inline(always)]
    fn binary_step<const JACOBI: bool>(
        &mut self,
        kernels: &impl Kernels<L>,
        sign: &mut Sign,
        shift: &mut u64,
    ) -> bool {
        let (tops, mut new_sign) = (self.numbers.tops().1.map(|top| (top >> 64) as u64), *sign);
        if tops[0].min(tops[1]) < MIN_TOP {
            return false;
        }
        let Some(steps) = Steps::new::<JACOBI>(tops, self.numbers.words(0), &mut new_sign) else {
            return false;
        };
        // A row with a zero leaves a number as it was. Scaled to a whole word, its other entry would overflow.
        let [[f, g], [h, k]] = steps.matrix;
        if f.min(g).min(h).min(k) == 0 || steps.tops[0].min(steps.tops[1]) < MIN_SURE_TOP {
            return false;
        }
        let scaled = steps.matrix.map(|row| row.map(|entry| entry << (64 - steps.shift)));
        apply_and_drop_word(&mut self.numbers, scaled);
        self.follow_steps(kernels, &steps, shift);
        *sign = new_sign;
        true
    }

    /// Finishes numbers of one word. It stops early at a number or a difference of 2^63, which allows no step.
    #[inline(always)]
    fn finish_word<const JACOBI: bool>(
        &mut self,
        kernels: &impl Kernels<L>,
        sign: &mut Sign,
        shift: &mut u64,
    ) {
        let mut words = self.numbers.words(0);
        if self.cofactors.is_empty() {
            return self.numbers.set_words(0, [0, word_gcd::<JACOBI>(words, sign)]);
        }
        while words[0] != words[1] {
            // These tops are exact, so they need no margin.
            let steps = Steps::new::<false>(words, words, sign).filter(|steps| steps.shift > 0);
            let Some(steps) = steps else { return self.numbers.set_words(0, words) };
            self.follow_steps(kernels, &steps, shift);
            words = steps.tops;
        }
        self.follow_steps(
            kernels,
            &Steps { matrix: [[1, 1], [0, 1]], shift: 0, tops: words },
            shift,
        );
        self.numbers.set_words(0, [0, words[1]]);
    }

    #[inline(always)]
    fn follow_steps(&mut self, kernels: &impl Kernels<L>, steps: &Steps, shift: &mut u64) {
        *shift += u64::from(steps.shift);
        for cofactors in &mut *self.cofactors {
            let [u, v] = cofactors.both();
            let carries = kernels.apply_matrix(u, v, steps.matrix, false);
            cofactors.push(carries);
        }
    }
}

/// Applies `matrix`, which makes the lowest word of both numbers zero, and drops that word.
#[inline(always)]
fn apply_and_drop_word<L: Limb>(numbers: &mut Pair<'_, L>, matrix: Matrix) {
    let (len, [a, b]) = (numbers.len, numbers.both());
    let mut pass = MatrixPass::<true>::new(matrix);
    expect_none(pass.next(word_at(a, 0), word_at(b, 0)));
    for index in 1..len {
        let [first, second] = pass.next(word_at(a, index), word_at(b, index));
        set_word(a, index - 1, first);
        set_word(b, index - 1, second);
    }
    let tops = pass.finish();
    numbers.set_words(len - 1, tops);
    // Whether a word has gone is unpredictable, so that takes no branch.
    numbers.len -= usize::from(tops == [0; 2]);
    numbers.trim();
}

/// Divides `x` by 2^`twos` modulo an odd `modulus` of its length. It is at most the modulus, both before and after.
fn remove_twos<L: Limb>(x: &mut [L], modulus: &[L], twos: u64) {
    let negated_inverse = inverse(word_at(modulus, 0)).wrapping_neg();
    if !twos.is_multiple_of(64) {
        drop_word(x, 1 << (64 - twos % 64), modulus, negated_inverse);
    }
    (0..twos / 64).for_each(|_| drop_word(x, 1, modulus, negated_inverse));
}

/// `x = (factor·x + q·modulus) / 2^64`, for the q that makes this exact. As `factor` is a power of two, q is a multiple
/// of it, and their sum is at most 2^64.
#[inline(always)]
fn drop_word<L: Limb>(x: &mut [L], factor: u64, modulus: &[L], negated_inverse: u64) {
    let q = word_at(x, 0).wrapping_mul(factor).wrapping_mul(negated_inverse);
    let (mut carry, mut below) = (0, None);
    for (own, other) in
        x.chunks_exact_mut(limbs_of::<L>(1)).zip(modulus.chunks_exact(limbs_of::<L>(1)))
    {
        let product = |factor: u64, word: &[L]| u128::from(factor) * u128::from(word_at(word, 0));
        let sum = product(factor, own) + product(q, other) + u128::from(carry);
        below.replace(own).into_iter().for_each(|mut below| append_word(&mut below, sum as u64));
        carry = (sum >> 64) as u64;
    }
    below.into_iter().for_each(|mut top| append_word(&mut top, carry));
}
