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
pub(super) fn word_remainder<L: Limb>(a: &[L], divisor: u64) -> u64 {
    if const { is_half_word::<L>() } {
        in_words::<L, u64>(a, divisor)
    } else {
        in_words::<L, L>(a, L::from_low_bits(divisor)).into()
    }
}

#[inline(never)]
fn in_words<L: Limb, W: Limb>(a: &[L], divisor: W) -> W {
    let (words, divisor) = (a.len().div_ceil(per_word::<W, L>()), OneLimb::new(divisor));
    // A longer block takes more powers to start, and fewer products for each word.
    match words {
        0..10 => divisor.remainder((0..words).rev().map(|index| load_top(a, index))),
        10..100 => by_blocks::<L, W, 4, 7>(a, divisor),
        _ => by_blocks::<L, W, 12, 15>(a, divisor),
    }
}

/// With blocks of `N` words. The sum so far has three, so there are `POWERS` = `N` + 3.
#[inline(always)]
#[allow(clippy::needless_range_loop, reason = "loops over indices unroll")]
fn by_blocks<L: Limb, W: Limb, const N: usize, const POWERS: usize>(
    a: &[L],
    divisor: OneLimb<W>,
) -> W {
    let mut powers = [W::ONE; POWERS];
    for k in 1..POWERS {
        powers[k] = if k < 3 {
            divisor.reduce(powers[k - 1], W::ZERO)
        } else {
            let (low, high) = powers[k / 2].wide_mul_add(powers[k - k / 2], W::ZERO, W::ZERO);
            divisor.reduce(high, low)
        };
    }
    let of_block = |words: [W; N]| {
        let mut sum = Column([words[0], W::ZERO, W::ZERO]);
        (1..N).for_each(|k| sum.add_product(words[k], powers[k]));
        sum
    };
    let (blocks, top) = a.split_at(a.len() - a.len() % (N * per_word::<W, L>()));
    let mut sum = of_block(from_fn(|k| load_top(top, k)));
    for block in blocks.rchunks_exact(N * per_word::<W, L>()) {
        let Column(before) = sum;
        sum = of_block(from_fn(|k| load(block, k)));
        (0..3).for_each(|k| sum.add_product(before[k], powers[N + k]));
    }
    divisor.remainder(sum.0.into_iter().rev())
}
