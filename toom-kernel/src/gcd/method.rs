//! The methods of a gcd: their choice, their scratch and their run. All four operations share them.

use super::euclid::Reduction;
use super::lehmer::has_large_quotient;
use super::pair::{Pair, words_of};
use super::symbol::Symbol;
use crate::arithmetic::{Need, Ops, within_reach};
use crate::divide::{max_short_len, short_remainder};
use crate::limbs::arith::{copy_padded, significant};
use crate::limbs::words::{limbs_of, word_at};
use crate::{Error, Kernels, Limb};

/// How two numbers are reduced next. As they shrink, they go down this table.
///
/// | Method | For |
/// | --- | --- |
/// | Before any plan, in [`word`](super::word) | An operand of one word, unless cofactors are wanted; a gcd of two words by two |
/// | Before any plan | Equal operands |
/// | Before the first method, one division | Lengths that differ by more than a word |
/// | `Half` | From twice `gcd_half`, where long cofactors count towards that: a half-gcd of the top words |
/// | `Lehmer` | From `gcd_lehmer`; where a large quotient is close; and for cofactors of an even or a long modulus |
/// | `Binary` | Everything else, and then to the end |
enum Method {
    /// Leaves out this many low words.
    Half(usize),
    Lehmer,
    Binary,
}

/// The fewest words in a half-gcd that long cofactors make worthwhile.
const MIN_FOR_COFACTORS: usize = 32;

impl Method {
    #[inline(always)]
    fn new<L: Limb, K: Kernels<L>>(
        ops: &Ops<'_, L, K>,
        reduction: &Reduction<'_, '_, '_, L>,
        allows_binary: bool,
    ) -> Self {
        let (len, half) = (reduction.numbers.len, ops.cutoffs.gcd_half);
        let cofactor_len = reduction.cofactors.first().map_or(0, |cofactors| cofactors.len);
        if len >= 2 * half {
            Self::Half(len - top_words(len, cofactor_len > 0))
        } else if len + cofactor_len >= 2 * half && len >= MIN_FOR_COFACTORS.min(half) {
            Self::Half(0)
        } else if allows_binary
            && len < ops.cutoffs.gcd_lehmer
            && !has_large_quotient(reduction.numbers.tops().1.map(|top| (top >> 64) as u64))
        {
            Self::Binary
        } else {
            Self::Lehmer
        }
    }
}

/// The top words of long numbers that a half-gcd takes. With cofactors, each matrix costs more to apply.
const fn top_words(len: usize, has_cofactors: bool) -> usize {
    len.div_ceil(if has_cofactors { 2 } else { 3 })
}

/// What is wanted beside the gcd.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Goal {
    Gcd,
    Symbol,
    Cofactor,
}

/// The results for operands a and b, in the scratch.
pub(super) struct Outcome<'s, L> {
    /// With no leading zeros.
    pub(super) gcd: &'s [L],
    /// Whether the Jacobi symbol (a/b) is negative, given that the gcd is 1; or whether the cofactor is.
    pub(super) is_negative: bool,
    /// A cofactor x with ±x·a ≡ gcd modulo b; and b / gcd, which is no smaller. Both have one length.
    pub(super) cofactor: [&'s mut [L]; 2],
}

/// The factors of 2 that the lowest limbs share.
#[inline(always)]
pub(super) fn common_twos<L: Limb>(a: &[L], b: &[L]) -> u32 {
    (a[0] | b[0]).trailing_zeros()
}

/// The words of a buffer for either number, and for either cofactor.
#[inline(always)]
fn buffer_words<L>(goal: Goal, a_len: usize, b_len: usize) -> [usize; 2] {
    let [a, b] = [a_len, b_len].map(words_of::<L>);
    [a.max(b).min(a.min(b) + 1), if goal == Goal::Cofactor { b + 1 } else { 0 }]
}

impl<L: Limb, K: Kernels<L>> Ops<'_, L, K> {
    /// The scratch of [`reduce`](Self::reduce) for operands of up to these lengths.
    #[inline]
    pub(super) fn gcd_need(&self, goal: Goal, a_len: usize, b_len: usize) -> Result<Need, Error> {
        within_reach([a_len, b_len])?;
        let [words, cofactor_words] = buffer_words::<L>(goal, a_len, b_len);
        let len = limbs_of::<L>(words);
        let mut need =
            self.step_need(len.max(a_len).max(b_len), len, limbs_of::<L>(cofactor_words))?;
        let half = self.cutoffs.gcd_half;
        if words + cofactor_words >= 2 * half {
            // Beside long cofactors, a half-gcd may take short numbers whole.
            let whole = if cofactor_words > 0 { words.min(2 * half) } else { 0 };
            let top = top_words(words, cofactor_words > 0).max(whole);
            need = need.max(self.half_need(top, words.max(cofactor_words))?);
        }
        Ok(need.plus(Pair::<L>::room(words + cofactor_words)))
    }

    /// Reduces `a` and `b` to their gcd. Neither is zero or has leading zeros, and for a symbol, `b` is odd.
    ///
    /// For a plain gcd, the lowest limbs are not both zero, and the result lacks their [`common_twos`].
    #[inline(always)]
    pub(super) fn reduce<'s>(
        &self,
        goal: Goal,
        [a, b]: [&[L]; 2],
        scratch: &'s mut [L],
    ) -> Outcome<'s, L> {
        let [words, cofactor_words] = buffer_words::<L>(goal, a.len(), b.len());
        let (numbers, mut scratch) = Pair::take(scratch, words);
        let mut cofactors = None;
        if goal == Goal::Cofactor {
            let pair;
            (pair, scratch) = Pair::cofactors(scratch, cofactor_words, 0);
            cofactors = Some(pair);
        }
        let symbol = Symbol::new([word_at(a, 0), word_at(b, 0)], false);
        let mut reduction = Reduction { numbers, cofactors: cofactors.as_mut_slice(), symbol };
        reduction.load(self, goal, [a, b], scratch);
        if goal == Goal::Gcd && common_twos(a, b) > 0 {
            for number in reduction.numbers.both() {
                self.kernels.shr(number, common_twos(a, b));
            }
            reduction.numbers.trim();
        }

        // Binary steps need an odd number. With cofactors it must be b, and their cost follows the length of that.
        let allows_binary = goal != Goal::Cofactor
            || word_at(b, 0) % 2 == 1 && 2 * cofactor_words <= self.cutoffs.gcd_lehmer;
        let is_exchanged = loop {
            match Method::new(self, &reduction, allows_binary) {
                Method::Half(low) if reduction.reduce_by_top(self, low, scratch) => {}
                Method::Binary if goal == Goal::Symbol => {
                    break reduction.binary::<true, K>(self, scratch);
                }
                Method::Binary => break reduction.binary::<false, K>(self, scratch),
                _ if reduction.step(self, 0, scratch) => {}
                _ => break false,
            }
        };

        let Reduction { numbers, symbol, .. } = reduction;
        let (index, len) = (usize::from(numbers.number(0).is_empty()), limbs_of::<L>(numbers.len));
        let in_order = |[first, second]: [&'s mut [L]; 2]| {
            if index == 0 { [first, second] } else { [second, first] }
        };
        let [gcd, _] = in_order(numbers.buffers);
        let cofactor = cofactors.map_or_else(Default::default, |Pair { buffers, len }| {
            in_order(buffers).map(|buffer| &mut buffer[..limbs_of::<L>(len)])
        });
        let is_negative =
            if goal == Goal::Symbol { symbol.is_negative() } else { (index == 1) != is_exchanged };
        Outcome { gcd: significant(&gcd[..len]), is_negative, cofactor }
    }
}

impl<L: Limb> Reduction<'_, '_, '_, L> {
    /// Copies the operands into the buffers. One that does not fit is divided by the other on the way.
    #[inline(always)]
    fn load<K: Kernels<L>>(
        &mut self,
        ops: &Ops<'_, L, K>,
        goal: Goal,
        operands: [&[L]; 2],
        scratch: &mut [L],
    ) {
        for index in 0..2 {
            let (own, other, buffer) =
                (operands[index], operands[1 - index], &mut *self.numbers.buffers[index]);
            if own.len() <= buffer.len() {
                copy_padded(buffer, own);
            } else if other.len() <= max_short_len::<L>() && (index == 0 || goal == Goal::Gcd) {
                // A multiple of b changes neither the cofactor of a nor the symbol, and a plain gcd has no use for those.
                short_remainder(ops.kernels, buffer, own, other);
                self.symbol = Symbol::new([word_at(buffer, 0), word_at(other, 0)], false);
            } else {
                let (quotient, scratch) = scratch.split_at_mut(own.len() + 1 - other.len());
                ops.divide((quotient, buffer), own, other, scratch);
                self.follow(ops, index, significant(quotient), scratch);
            }
        }
        self.numbers.trim();
    }
}
