//! Quotients modulo a power of β, by an odd divisor. `rest` holds the dividend, and is used up from its low end.

use crate::arithmetic::{Need, Ops};
use crate::limbs::limb::{Column, inverse, pushed_down};
use crate::limbs::words::{
    in_whole_words, is_half_word, load_top, per_word, store, store_top, words_in,
};
use crate::{Error, Kernels, Limb};

/// The most words of a quotient [by columns](by_columns).
pub(super) const MAX_COLUMNS: usize = 16;

/// The limbs of a block of [`Ops::by_blocks`]: the 8 words that the kernels multiply by in one pass.
pub(super) const fn block_len<L: Limb>() -> usize {
    8 * in_whole_words::<L>(1)
}

/// Fills `quotient`, which is not empty. The lowest limb of the divisor is not zero, but may be even.
#[inline(always)]
pub(super) fn by_columns<L: Limb>(quotient: &mut [L], a: &[L], divisor: &[L]) {
    if const { is_half_word::<L>() } {
        in_words::<L, u64>(quotient, a, divisor)
    } else {
        in_words::<L, L>(quotient, a, divisor)
    }
}

/// Sums the columns of quotient times divisor. Each word of the quotient is the one that makes its column end as the
/// dividend's does.
#[inline(never)]
#[allow(clippy::needless_range_loop, reason = "loops over indices unroll")]
#[allow(clippy::reversed_empty_ranges, reason = "the first column has no earlier word")]
fn in_words<L: Limb, W: Limb>(quotient: &mut [L], a: &[L], divisor: &[L]) {
    let twos = divisor[0].trailing_zeros();
    let word = |limbs: &[L], k: usize| {
        load_top::<W, L>(limbs, k).unsigned_shr(twos) | pushed_down(load_top(limbs, k + 1), twos)
    };
    let (inverse, mut sum) = (inverse(word(divisor, 0)), Column::<W>::ZERO);
    let [mut found, mut odd] = [[W::ZERO; MAX_COLUMNS]; 2];
    macro_rules! columns {
        ($($k:literal)*) => {$(
            odd[$k] = word(divisor, $k);
            // The newest word of the quotient comes last, so that the other products do not wait for it.
            for i in 0..$k {
                sum.add_product(found[i], odd[$k - i]);
            }
            found[$k] = word(a, $k).wrapping_sub(&sum.0[0]).wrapping_mul(&inverse);
            if quotient.len() <= ($k + 1) * per_word::<W, L>() {
                return store_top(quotient, $k, found[$k]);
            }
            store(quotient, $k, found[$k]);
            sum.add_product(found[$k], odd[0]);
            sum.next();
        )*};
    }
    columns!(0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15);
    unreachable!("the quotient is too long for columns")
}

impl<L: Limb, K: Kernels<L>> Ops<'_, L, K> {
    /// `rest` is a block longer than the quotient, for the last products to end in.
    pub(super) fn by_blocks(
        &self,
        mut quotient: &mut [L],
        mut rest: &mut [L],
        divisor: &[L],
        scratch: &mut [L],
    ) {
        let block = block_len::<L>();
        while words_in::<L>(quotient.len()) > MAX_COLUMNS {
            let (part, above) = quotient.split_at_mut(block);
            by_columns(part, rest, divisor);
            self.accumulate(
                rest,
                part,
                &divisor[..divisor.len().min(rest.len() - block)],
                true,
                scratch,
            );
            (quotient, rest) = (above, &mut rest[block..]);
        }
        by_columns(quotient, rest, divisor);
    }

    /// The scratch of [`by_inverse`](Self::by_inverse) for up to these lengths.
    pub(super) fn by_inverse_need(&self, len: usize, block: usize) -> Result<Need, Error> {
        let plain = self.cancel_need(2 * block, len, block)?;
        let transforms =
            self.whole_transform_bound(block).saturating_mul(2).saturating_add(2 * block);
        let steps = plain.max(self.odd_inverse_need(block)?);
        Ok(steps
            .or_faster(steps.best.max(transforms).saturating_add(self.whole_transform_bound(block)))
            .plus(block))
    }

    /// The divisor has a `block` or more, and at most two.
    pub(super) fn by_inverse(
        &self,
        quotient: &mut [L],
        mut rest: &mut [L],
        divisor: &[L],
        block: usize,
        scratch: &mut [L],
    ) {
        let (inverse, scratch) = scratch.split_at_mut(block);
        self.odd_inverse(inverse, divisor, scratch);
        let room = scratch.len().saturating_sub(2 * block + divisor.len() + block);
        let plan = self.plan_whole(block, block, 2).within(room);
        let (spectrum, scratch) = scratch.split_at_mut(plan.spectrum_len());
        let inverse = self.prepare(&plan, inverse, spectrum, scratch);
        for part in quotient.chunks_mut(block) {
            self.bottom(part, inverse, &rest[..part.len()], scratch);
            if rest.len() > 2 * block {
                let product = self.temporary(part, divisor, scratch);
                self.add_or_sub(rest, &product[..product.len().min(rest.len())], true);
            } else if rest.len() > block {
                self.cancel(rest, &divisor[..divisor.len().min(rest.len())], part, scratch);
            }
            rest = &mut rest[part.len()..];
        }
    }

    /// The scratch of [`odd_inverse`](Self::odd_inverse) for up to `len` limbs.
    pub(crate) fn odd_inverse_need(&self, len: usize) -> Result<Need, Error> {
        Ok(self.cancel_need(len, len, len.div_ceil(2))?.plus(len + 1))
    }

    /// `out = 1 / odd` modulo β^`out.len()`. Where odd·x = 1 - e·β^k, the next limbs are those of x·e.
    pub(crate) fn odd_inverse(&self, out: &mut [L], odd: &[L], scratch: &mut [L]) {
        let (len, odd) = (out.len(), &odd[..odd.len().min(out.len())]);
        if words_in::<L>(len) <= MAX_COLUMNS {
            return by_columns(out, &[L::ONE], odd);
        }
        let (known, new) = out.split_at_mut(len.div_ceil(2));
        self.odd_inverse(known, odd, scratch);
        let (error, scratch) = scratch.split_at_mut(len);
        self.clear(error);
        error[0] = L::ONE;
        self.cancel(error, odd, known, scratch);
        self.low(new, known, &error[known.len()..], scratch);
    }
}
