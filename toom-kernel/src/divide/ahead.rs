//! Long division that finds each word of the quotient while the row before it is still running.
//!
//! The top three words of the remainder are held in registers, and lack what the last row has borrowed from the
//! third. So the estimate from them is never too small. What it leaves out, that borrow and its product with the
//! lower words of the divisor, is under 2β^(n-1) and so under the divisor: it is at most one too large.
//!
//! Rows add faster than they subtract, so they add to the complement of the remainder.

use super::words::TwoLimbs;
use crate::arithmetic::Ops;
use crate::limbs::arith::{complement, sub_limb};
use crate::limbs::limb::sub_with_borrow;
use crate::limbs::words::{load, store};
use crate::{Kernels, Limb};

/// The top two words of `divisor`.
#[inline(always)]
pub(super) fn top_words<L: Limb>(divisor: &[L]) -> TwoLimbs<u64> {
    let top = &divisor[divisor.len() - 4..];
    TwoLimbs::new(load(top, 0), load(top, 1))
}

impl<L: Limb, K: Kernels<L>> Ops<'_, L, K> {
    /// Finds words of the quotient from its top, as long as each is certain to be right, and returns how many limbs
    /// are left. It finds none where the remainder starts as the divisor does.
    ///
    /// The quotient is whole words, at least one. The divisor has three, and the top of the dividend is below it.
    #[inline]
    pub(super) fn run_ahead<W: Limb>(
        &self,
        quotient: &mut [L],
        dividend: &mut [L],
        divisor: &[L],
        top: TwoLimbs<W>,
    ) -> usize {
        let (per_word, mut left) = (size_of::<W>() / size_of::<L>(), quotient.len());
        let (lower, upper) = divisor.split_at(divisor.len() - 3 * per_word);
        let (rest, tops) = dividend[left..].split_at_mut(lower.len());
        let mut high: [W; 3] = [load(tops, 0), load(tops, 1), load(tops, 2)];
        if [high[1], high[2]] == top.divisor {
            return left;
        }
        complement(rest);
        let (third_of_divisor, mut owed) = (load(upper, 0), W::ZERO);
        let bit = |bit: bool| W::from_low_bits(bit.into());
        let before = loop {
            left -= per_word;
            let (row, found) = (
                &mut dividend[left..][..lower.len() + per_word],
                &mut quotient[left..][..per_word],
            );
            store(row, 0, !load::<W, L>(row, 0));
            let (estimate, [second, first]) = top.step(high);
            store(found, 0, estimate);
            let (low, more) = estimate.wide_mul_add(third_of_divisor, W::ZERO, W::ZERO);
            let (second, late) = second.overflowing_sub(&owed);
            let (third, borrow) = (!load::<W, L>(&row[lower.len()..], 0)).overflowing_sub(&low);
            let (second, borrow) = sub_with_borrow(second, more, borrow);
            high = [third, second, sub_with_borrow(first, bit(late), borrow).0];
            owed = self.add_row(row, lower, found);
            // What the estimate leaves out is under 2 in the first word, so from 2 the remainder is not negative.
            if left == 0 || first < W::from_low_bits(2) {
                break first;
            }
        };

        let rest = &mut dividend[left..][..divisor.len()];
        let (third, borrow) = high[0].overflowing_sub(&owed);
        let (second, borrow) = high[1].overflowing_sub(&bit(borrow));
        let first = high[2].wrapping_sub(&bit(borrow));
        let (low, tops) = rest.split_at_mut(lower.len());
        complement(low);
        (0..).zip([third, second, first]).for_each(|(index, word)| store(tops, index, word));
        if first > before {
            sub_limb(&mut quotient[left..], L::ONE);
            let _ = self.kernels.add_assign(rest, divisor);
        }
        left
    }

    /// Adds `a` times the word in `factor` to `row`, whose last word is spare. Returns the carry.
    #[inline(always)]
    fn add_row<W: Limb>(&self, row: &mut [L], a: &[L], factor: &[L]) -> W {
        if W::BITS == L::BITS {
            return W::from_low_bits(
                self.kernels.add_mul(&mut row[..a.len()], a, factor[0]).into(),
            );
        }
        store(&mut row[a.len()..], 0, W::ZERO);
        let _ = self.kernels.accumulate_basecase(row, a, factor, false);
        load(&row[a.len()..], 0)
    }
}
