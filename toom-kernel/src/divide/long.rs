//! Long division: a limb at a time, or half of the quotient at a time.
//!
//! The operands are [shifted](super::shifted). The quotient may be one bit longer than its limbs; each function returns
//! that bit.

use super::ahead::top_words;
use super::words::TwoLimbs;
use crate::arithmetic::{Need, Ops};
use crate::limbs::arith::{add_limb, is_less, sub_limb};
use crate::limbs::portable;
use crate::limbs::words::is_half_word;
use crate::{Error, Kernels, Limb};

impl<L: Limb, K: Kernels<L>> Ops<'_, L, K> {
    /// Brings the top of `dividend` below the divisor, and returns whether it was not.
    #[inline]
    pub(crate) fn reduce_top(&self, dividend: &mut [L], divisor: &[L]) -> bool {
        let at = dividend.len() - divisor.len();
        let top = &mut dividend[at..];
        !is_less(top, divisor) && !self.kernels.sub_assign(top, divisor)
    }

    /// Each limb comes from the top three of the dividend, and is at most one too large.
    #[inline]
    pub(crate) fn schoolbook(
        &self,
        quotient: &mut [L],
        dividend: &mut [L],
        divisor: &[L],
        top: TwoLimbs<L>,
    ) -> bool {
        let overflows = self.reduce_top(dividend, divisor);
        if is_half_word::<L>() && divisor.len() >= 8 && quotient.len() >= 4 {
            self.by_words(quotient, dividend, divisor, top, top_words(divisor));
        } else if divisor.len() >= 5 && quotient.len() >= 2 {
            self.by_words(quotient, dividend, divisor, top, top);
        } else {
            self.by_limbs(quotient, dividend, divisor, top);
        }
        overflows
    }

    /// Takes the [overlapped loop](super::ahead) wherever it can, in words of one limb or two. The kernels may have their own.
    #[inline]
    fn by_words<W: Limb>(
        &self,
        mut quotient: &mut [L],
        dividend: &mut [L],
        divisor: &[L],
        top: TwoLimbs<L>,
        top_words: TwoLimbs<W>,
    ) {
        const STRETCH: usize = 32;

        let per_word = size_of::<W>() / size_of::<L>();
        while !quotient.is_empty() {
            let (len, odd) = (quotient.len(), quotient.len() % per_word);
            let (dividend, mut left) = (&mut dividend[..len + divisor.len()], len);
            if W::BITS == 64 {
                left = self.kernels.divide_basecase(
                    quotient,
                    dividend,
                    divisor,
                    top_words.reciprocal.into(),
                );
            }
            if left == len && len > 2 {
                left = odd
                    + self.run_ahead(
                        &mut quotient[odd..],
                        &mut dividend[odd..],
                        divisor,
                        top_words,
                    );
            }
            // That loop stops where a remainder is close to zero or to the divisor. Operands with long runs of ones
            // or zeros have many such remainders in a row, so after an early stop the plain loop finds the next
            // `STRETCH` words.
            if len - left < STRETCH && left > 0 {
                let end = left.saturating_sub(STRETCH);
                let dividend = &mut dividend[end..left + divisor.len()];
                self.by_limbs(&mut quotient[end..left], dividend, divisor, top);
                left = end;
            }
            quotient = &mut quotient[..left];
        }
    }

    #[inline(never)]
    fn by_limbs(&self, quotient: &mut [L], dividend: &mut [L], divisor: &[L], top: TwoLimbs<L>) {
        let lower = &divisor[..divisor.len() - 2];
        // The top two limbs of the remainder stay in registers.
        let mut high = [dividend[dividend.len() - 2], dividend[dividend.len() - 1]];
        let mut index = quotient.len();
        while index > 0 {
            if high == top.divisor {
                dividend[index + lower.len()..][..2].copy_from_slice(&high);
                index = self.run_of_ones(
                    &mut quotient[..index],
                    &mut dividend[..index + divisor.len()],
                    divisor,
                );
                high = [dividend[index + lower.len()], dividend[index + lower.len() + 1]];
                continue;
            }
            index -= 1;
            let (quotient, row) = (&mut quotient[index], &mut dividend[index..][..divisor.len()]);
            let (row, next) = row.split_at_mut(lower.len());
            (*quotient, high) = top.step([next[0], high[0], high[1]]);
            let borrow = match lower.len() {
                0..=3 => portable::sub_mul(row, lower, *quotient),
                _ => self.kernels.sub_mul(row, lower, *quotient),
            };
            let (second, borrow) = high[0].overflowing_sub(&borrow);
            let (first, negative) = high[1].overflowing_sub(&L::from_low_bits(borrow.into()));
            high = [second, first];
            if negative {
                (*quotient, high) = (*quotient - L::ONE, self.add_back(row, high, divisor));
            }
        }
        dividend[lower.len()..][..2].copy_from_slice(&high);
    }

    /// Where the remainder starts with the divisor's top two limbs, the quotient goes on with limbs of β - 1. This finds
    /// the whole run of those in one pass, and returns how many limbs are left.
    ///
    /// With the divisor subtracted from its top, the dividend is negative, and starts with z ≥ 2 limbs of all ones. It is
    /// then smaller in magnitude than the divisor moved down by z - 1 limbs, so adding that makes it a remainder again.
    #[cold]
    fn run_of_ones(&self, quotient: &mut [L], dividend: &mut [L], divisor: &[L]) -> usize {
        let _ = self.kernels.sub_assign(&mut dividend[quotient.len()..], divisor);
        let ones = dividend
            .iter()
            .rev()
            .take(quotient.len() + 1)
            .take_while(|&&limb| limb == L::max_value());
        let left = quotient.len() + 1 - ones.count();
        quotient[left..].fill(L::max_value());
        let _ = self.kernels.add_assign(&mut dividend[left..][..divisor.len()], divisor);
        left
    }

    #[cold]
    fn add_back(&self, row: &mut [L], mut high: [L; 2], divisor: &[L]) -> [L; 2] {
        let (lower, upper) = divisor.split_at(row.len());
        let carry = self.kernels.add_assign(row, lower);
        let _ = self.kernels.add_assign(&mut high, upper);
        add_limb(&mut high, L::from_low_bits(carry.into()));
        high
    }

    /// Whether a divisor is too short for recursion: one level alone saves less than it costs.
    #[inline(always)]
    pub(crate) fn is_schoolbook(&self, divisor_len: usize) -> bool {
        divisor_len.div_ceil(2) <= self.cutoffs.div_recursive
            && divisor_len < self.cutoffs.div_newton
    }

    /// The scratch of [`recursive`](Self::recursive), for a divisor of up to `len` limbs.
    ///
    /// Its products have `len` limbs, and a shorter factor of at most half of that. Karatsuba takes the most scratch for
    /// those of two thirds by one.
    #[inline]
    pub(super) fn recursive_need(&self, len: usize) -> Result<Need, Error> {
        if len / 2 < self.cutoffs.basecase {
            return Ok(Need::NONE);
        }
        Ok(self.product_need(len - len / 3, len / 2 + 1)?.plus(len))
    }

    /// The limbs of quotient that each step of a long one finds.
    fn block(quotient_len: usize, divisor_len: usize) -> usize {
        // The quotient of 2n limbs by n has n + 1, which should take two steps and not three.
        let block = quotient_len.div_ceil(quotient_len.div_ceil(divisor_len / 2 + 1));
        if is_half_word::<L>() && divisor_len >= 16 { block.next_multiple_of(2) } else { block }
    }

    /// A quotient of k limbs comes from the top k limbs of the divisor, and is at most a few too large.
    pub(crate) fn recursive(
        &self,
        quotient: &mut [L],
        dividend: &mut [L],
        divisor: &[L],
        top: TwoLimbs<L>,
        scratch: &mut [L],
    ) -> bool {
        if quotient.len().min(divisor.len()) < self.cutoffs.div_recursive {
            return self.schoolbook(quotient, dividend, divisor, top);
        }
        if quotient.len() >= divisor.len() {
            let (block, mut overflows) = (Self::block(quotient.len(), divisor.len()), false);
            for (index, part) in quotient.chunks_mut(block).enumerate().rev() {
                let dividend = &mut dividend[index * block..][..part.len() + divisor.len()];
                overflows |= self.recursive(part, dividend, divisor, top, scratch);
            }
            return overflows;
        }
        let (lower, upper) = divisor.split_at(divisor.len() - quotient.len());
        let mut overflows =
            self.recursive(quotient, &mut dividend[lower.len()..], upper, top, scratch);
        let rest = &mut dividend[..divisor.len()];
        let mut borrows = u8::from(self.accumulate(rest, quotient, lower, true, scratch));
        if overflows {
            borrows += u8::from(self.kernels.sub_assign(&mut rest[quotient.len()..], lower));
        }
        while borrows > 0 {
            overflows &= !sub_limb(quotient, L::ONE);
            borrows -= u8::from(self.kernels.add_assign(rest, divisor));
        }
        overflows
    }
}
