//! Quotients modulo a power of β, by an odd divisor. `rest` holds the dividend, and is used up from its low end.

use crate::arithmetic::{Need, Ops};
use crate::limbs::limb::{Column, inverse};
use crate::limbs::words::{
    in_whole_words, is_half_word, limbs_of, load, per_word, store, write_word,
};
use crate::{Error, Kernels, Limb};

/// The most words of a divisor for [`by_columns`].
pub(super) const MAX_COLUMN: usize = 64;

/// Replaces `rest` by its quotient. Both slices are whole words.
#[inline(always)]
pub(super) fn by_columns<L: Limb>(rest: &mut [L], divisor: &[L]) {
    if const { is_half_word::<L>() } {
        in_words::<L, u64>(rest, divisor)
    } else {
        in_words::<L, L>(rest, divisor)
    }
}

/// Sums the columns of quotient times divisor. Each word of the quotient is the one that makes its column end as the
/// dividend's does.
#[inline(never)]
fn in_words<L: Limb, W: Limb>(rest: &mut [L], divisor: &[L]) {
    let per_word = per_word::<W, L>();
    let (lowest, upper) = (load::<W, L>(divisor, 0), &divisor[per_word..]);
    let (inverse, mut sum) = (inverse(lowest), Column::<W>::ZERO);
    for index in 0..rest.len() / per_word {
        // The newest word of the quotient comes last, so that the other products do not wait for it.
        let len = (index * per_word).min(upper.len());
        let found = rest[index * per_word - len..index * per_word].chunks_exact(per_word);
        for (word, factor) in found.zip(upper[..len].rchunks_exact(per_word)) {
            sum.add_product(load(word, 0), load(factor, 0));
        }
        let word = load::<W, L>(rest, index).wrapping_sub(&sum.0[0]).wrapping_mul(&inverse);
        store(rest, index, word);
        sum.add_product(word, lowest);
        sum.next();
    }
}

impl<L: Limb, K: Kernels<L>> Ops<'_, L, K> {
    /// `rest` is a `block` longer than the quotient, for the last products to end in.
    pub(super) fn by_blocks(
        &self,
        quotient: &mut [L],
        mut rest: &mut [L],
        divisor: &[L],
        block: usize,
        scratch: &mut [L],
    ) {
        for part in quotient.chunks_mut(block) {
            let left = rest.len() - block;
            if left <= block {
                by_columns(&mut rest[..left], divisor);
                return part.copy_from_slice(&rest[..part.len()]);
            }
            part.copy_from_slice(&rest[..block]);
            by_columns(part, divisor);
            self.accumulate(rest, part, &divisor[..divisor.len().min(left)], true, scratch);
            rest = &mut rest[block..];
        }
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
        if len <= limbs_of::<L>(MAX_COLUMN).min(self.cutoffs.div_newton / 2) {
            let (one, divisor) =
                scratch[..2 * in_whole_words::<L>(len)].split_at_mut(in_whole_words::<L>(len));
            write_word(one, 1);
            self.copy_bits(divisor, odd, 0);
            by_columns(one, divisor);
            return out.copy_from_slice(&one[..len]);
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
