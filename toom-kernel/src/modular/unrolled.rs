//! The steps modulo an odd number of a few words. Their checks and their last subtraction run in registers, where computing both
//! results takes less than a branch that is often missed.

use core::array::from_fn;
use core::hint::select_unpredictable;

use super::factors::Factors;
use crate::error::refuse;
use crate::limbs::arith::is_less;
use crate::limbs::limb::{add_with_carry, sub_with_borrow};
use crate::limbs::words::{load, per_word, store};
use crate::{Error, Limb};

pub(super) const MAX_WORDS: usize = 6;

/// Evaluates `$step` with `$modulus` bound to the [`Words`] of `$limbs`, or else `$other` if `$words` is 0.
macro_rules! by_words {
    ($words:expr, $limbs:expr, |$modulus:ident| $step:expr, $other:expr) => {
        by_words!(@[1 2 3 4 5 6] $words, $limbs, |$modulus| $step, $other)
    };
    (@[$($n:literal)*] $words:expr, $limbs:expr, |$modulus:ident| $step:expr, $other:expr) => {
        match $words {
            $($n if const { $crate::limbs::words::is_half_word::<L>() } => {
                let $modulus = $crate::modular::unrolled::Words::<u64, $n>::read($limbs);
                $step
            }
            $n => {
                let $modulus = $crate::modular::unrolled::Words::<L, $n>::read($limbs);
                $step
            })*
            _ => $other,
        }
    };
}
pub(super) use by_words;

/// A modulus, or a residue of one.
#[derive(Clone, Copy)]
pub(super) struct Words<W, const N: usize>([W; N]);

impl<W: Limb, const N: usize> Words<W, N> {
    #[inline(always)]
    pub(super) fn read<L: Limb>(limbs: &[L]) -> Self {
        let limbs = &limbs[..N * per_word::<W, L>()];
        Self(from_fn(|k| load(limbs, k)))
    }

    #[inline(always)]
    fn write<L: Limb>(self, out: &mut [L]) {
        (0..N).for_each(|k| store(out, k, self.0[k]));
    }

    #[inline(always)]
    fn chain(mut self, other: Self, step: impl Fn(W, W, bool) -> (W, bool)) -> (Self, bool) {
        let mut carry = false;
        (0..N).for_each(|k| (self.0[k], carry) = step(self.0[k], other.0[k], carry));
        (self, carry)
    }

    /// The operands, if they and `out` can be residues of this modulus.
    #[inline(always)]
    #[track_caller]
    pub(super) fn check<L: Limb>(self, out: &[L], operands: Factors<'_, L>) -> [Self; 2] {
        let [a, b] = operands.or(out);
        if [out.len(), a.len(), b.len()].iter().any(|&len| len != N * per_word::<W, L>()) {
            refuse(Error::Residue);
        }
        let [a, b] = [Self::read(a), Self::read(b)];
        if !(is_less(&a.0, &self.0) && is_less(&b.0, &self.0)) {
            refuse(Error::Residue);
        }
        [a, b]
    }

    #[inline(always)]
    fn or_if(self, is_other: bool, other: Self) -> Self {
        Self(from_fn(|k| select_unpredictable(is_other, other.0[k], self.0[k])))
    }

    /// Sets `out` to the first operand plus the second, or with `SUBTRACT` less that.
    #[inline(always)]
    #[track_caller]
    pub(super) fn combine<L: Limb, const SUBTRACT: bool>(
        self,
        out: &mut [L],
        operands: Factors<'_, L>,
    ) {
        let [a, b] = self.check(out, operands);
        if SUBTRACT {
            let (difference, borrow) = a.chain(b, sub_with_borrow);
            difference.or_if(borrow, difference.chain(self, add_with_carry).0).write(out);
        } else {
            let (sum, carry) = a.chain(b, add_with_carry);
            self.settle(out, sum, carry);
        }
    }

    /// Sets `out` to `x`, which with its `carry` is below 2m, modulo m.
    #[inline(always)]
    pub(super) fn settle<L: Limb>(self, out: &mut [L], x: Self, carry: bool) {
        let (less, borrow) = x.chain(self, sub_with_borrow);
        x.or_if(carry == borrow, less).write(out);
    }
}
