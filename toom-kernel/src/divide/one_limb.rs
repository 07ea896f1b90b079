//! The remainder by one word, where the quotient is not wanted.
//!
//! Each step of a division waits for the one before. So a long number is shortened a block at a time instead: each word is
//! multiplied by the remainder of its power of β, and these products are independent.

use core::array::from_fn;

use super::words::OneLimb;
use crate::error::or_panic;
use crate::limbs::arith::significant;
use crate::limbs::limb::Column;
use crate::limbs::words::{is_half_word, load, load_top, per_word};
use crate::{Arithmetic, Error, Kernels, Limb, Multiplier};

impl<L: Limb, M: Multiplier<L>, K: Kernels<L>> Arithmetic<L, M, K> {
    /// `a` modulo one limb. It takes no scratch, and a fraction of the time of a division.
    ///
    /// ```
    /// use toom_kernel::{Arithmetic, Dispatcher};
    ///
    /// assert_eq!(Arithmetic::new(Dispatcher::new()).rem_limb(&[0u32, 1], 10), 6);
    /// ```
    ///
    /// # Panics
    ///
    /// Where [`try_rem_limb`](Self::try_rem_limb) returns an error.
    #[inline]
    #[must_use]
    #[track_caller]
    pub fn rem_limb(&self, a: &[L], divisor: L) -> L {
        or_panic(self.try_rem_limb(a, divisor))
    }

    /// [`rem_limb`](Self::rem_limb), reporting failure.
    ///
    /// # Errors
    ///
    /// [`Error::DivisionByZero`].
    #[inline]
    pub fn try_rem_limb(&self, a: &[L], divisor: L) -> Result<L, Error> {
        if divisor.is_zero() {
            return Err(Error::DivisionByZero);
        }
        Ok(L::from_low_bits(word_remainder(significant(a), divisor.into())))
    }
}

/// For a divisor that is not zero, and fits a word: a limb, or a pair that the machine takes as one.
#[inline(always)]
pub(crate) fn word_remainder<L: Limb>(a: &[L], divisor: u64) -> u64 {
    if const { is_half_word::<L>() } {
        in_words::<L, u64>(a, divisor)
    } else {
        in_words::<L, L>(a, L::from_low_bits(divisor)).into()
    }
}

#[inline]
fn in_words<L: Limb, W: Limb>(a: &[L], divisor: W) -> W {
    let words = a.len().div_ceil(per_word::<W, L>());
    // A longer block takes more powers to start, and fewer products for each word.
    match (words, divisor.leading_zeros() >= SPARE_BITS) {
        (..8, _) => by_steps(a, divisor),
        (..64, true) => in_two_words::<L, W, 4, 6>(a, divisor),
        (_, true) => in_two_words::<L, W, 8, 10>(a, divisor),
        (_, false) => in_three_words(a, divisor),
    }
}

#[inline(never)]
fn by_steps<L: Limb, W: Limb>(a: &[L], divisor: W) -> W {
    let words = (0..a.len().div_ceil(per_word::<W, L>())).rev().map(|index| load_top(a, index));
    OneLimb::new(divisor).remainder(W::ZERO, words)
}

/// A divisor with this many leading zeros keeps a sum of up to 16 products within two words.
const SPARE_BITS: u32 = 4;

/// The top block, which may be short, and the others from the top down.
#[inline(always)]
fn blocks<L: Limb, W: Limb, const N: usize>(a: &[L]) -> ([W; N], impl Iterator<Item = [W; N]>) {
    let len = N * per_word::<W, L>();
    let (lower, top) = a.split_at((a.len() - 1) / len * len);
    (
        from_fn(|k| load_top(top, k)),
        lower.rchunks_exact(len).map(|block| from_fn(|k| load(block, k))),
    )
}

/// With blocks of `N` words. There is a power for each of those, and for both words of the sum so far.
#[inline(never)]
fn in_two_words<L: Limb, W: Limb, const N: usize, const POWERS: usize>(a: &[L], divisor: W) -> W {
    let divisor = OneLimb::new(divisor);
    let (powers, (top, lower)) = (divisor.powers::<POWERS>(), blocks::<L, W, N>(a));
    let term = |word: W, k: usize| u128::from(word.into()) * u128::from(powers[k].into());
    let sum_of =
        |block: [W; N]| (1..N).fold(block[0].into().into(), |sum: u128, k| sum + term(block[k], k));
    let words = |sum: u128| [sum, sum >> W::BITS].map(|word| W::from_low_bits(word as u64));
    let [low, high] = lower.fold(words(sum_of(top)), |[low, high], block| {
        words(sum_of(block) + term(low, N) + term(high, N + 1))
    });
    // This sum is below β times the divisor.
    let [low, high] = words(term(high, 1) + u128::from(low.into()));
    divisor.remainder(high, [low])
}

/// The same for a larger divisor. The third word of a sum is at most 6, and so below that.
#[inline(never)]
fn in_three_words<L: Limb, W: Limb>(a: &[L], divisor: W) -> W {
    let divisor = OneLimb::new(divisor);
    let (powers, (top, lower)) = (divisor.powers::<7>(), blocks::<L, W, 4>(a));
    let sum_of = |block: [W; 4]| {
        let mut sum = Column([block[0], W::ZERO, W::ZERO]);
        (1..4).for_each(|k| sum.add_product(block[k], powers[k]));
        sum
    };
    let Column([low, middle, high]) = lower.fold(sum_of(top), |Column(before), block| {
        let mut sum = sum_of(block);
        (0..3).for_each(|k| sum.add_product(before[k], powers[4 + k]));
        sum
    });
    divisor.remainder(high, [middle, low])
}
