//! Short integers to decimal, by powers of ten that are known beforehand.
//!
//! Each power fills its top word, so long division needs no shift, and leaves a remainder of whole words in place.

use super::base::Base;
use super::leaf::leaf;
use crate::arithmetic::Ops;
use crate::divide::TwoLimbs;
use crate::limbs::arith::significant;
use crate::limbs::limb::PerLimb;
use crate::limbs::words::limbs_of;
use crate::{Kernels, Limb};

/// The words up to which a leaf is faster.
const LEAF_WORDS: usize = 12;

/// The same for a number that is not yet on the ladder. Up to here, one rung costs more than it saves.
const SINGLE_LEAF_WORDS: usize = 15;

/// The words beyond which the rungs are too short.
const MAX_WORDS: usize = 256;

/// 10^`digits`, without the `digits / 64` words of zeros at its bottom.
pub(super) struct Rung<L: 'static> {
    digits: usize,
    power: &'static [L],
}

/// The top `N` of the words of 10^`digits`.
const fn power_of_ten<const N: usize>(digits: usize) -> [u64; N] {
    let (mut words, mut fives) = ([0; N], digits);
    words[0] = 1 << (digits % 64);
    while fives > 0 {
        let (step, mut index, mut carry) = (if fives < 27 { fives } else { 27 }, 0, 0);
        while index < N {
            carry += words[index] as u128 * 5u128.pow(step as u32);
            (words[index], carry, index) = (carry as u64, carry >> 64, index + 1);
        }
        assert!(carry == 0);
        fives -= step;
    }
    assert!(words[N - 1].leading_zeros() == 0);
    words
}

const fn halves<const N: usize>(words: [u64; N]) -> [[u32; 2]; N] {
    let (mut halves, mut index) = ([[0; 2]; N], 0);
    while index < N {
        (halves[index], index) = ([words[index] as u32, (words[index] >> 32) as u32], index + 1);
    }
    halves
}

struct Rungs;

macro_rules! rungs {
    ($($digits:literal in $words:literal),*) => {
        impl PerLimb for Rungs {
            type Of<L: 'static> = &'static [Rung<L>];
            const U64: Self::Of<u64> =
                &[$(Rung { digits: $digits, power: &power_of_ten::<{ $words - $digits / 64 }>($digits) }),*];
            const U32: Self::Of<u32> = &[$(Rung {
                digits: $digits,
                power: const { &halves(power_of_ten::<{ $words - $digits / 64 }>($digits)) }.as_flattened(),
            }),*];
        }
    };
}

rungs!(154 in 8, 308 in 16, 597 in 31, 1233 in 64, 2466 in 128);

impl<L> Rung<L> {
    fn zeros(&self) -> usize {
        limbs_of::<L>(self.digits / 64)
    }

    fn len(&self) -> usize {
        self.zeros() + self.power.len()
    }
}

/// The scratch beside a number of `len` limbs. A quotient has under 3/4 of its dividend's, so all on one path
/// have under three times as many.
pub(super) const fn need(len: usize) -> usize {
    3 * len
}

impl<L: Limb, K: Kernels<L>> Ops<'_, L, K> {
    /// The most limbs for which the ladder is faster than a tree, if there is one for `base`.
    #[inline(always)]
    pub(super) fn ladder_reach(&self, base: Base<L>) -> Option<usize> {
        let reach = self.limits.div_newton.saturating_mul(3).min(limbs_of::<L>(MAX_WORDS));
        (base.radix == 10 && Rungs::get::<L>().is_some() && reach > limbs_of::<L>(LEAF_WORDS))
            .then_some(reach)
    }

    #[inline(always)]
    pub(super) fn suits_ladder(&self, base: Base<L>, len: usize) -> bool {
        len > limbs_of::<L>(SINGLE_LEAF_WORDS)
            && self.ladder_reach(base).is_some_and(|reach| len <= reach)
    }

    /// Fills `digits` from `limbs`, which it destroys. They fit, and are within the ladder's reach.
    pub(super) fn climb_down(&self, digits: &mut [u8], limbs: &mut [L], scratch: &mut [L]) {
        let len = significant(limbs).len();
        let suits = |rung: &&Rung<L>| len > limbs_of::<L>(LEAF_WORDS) && 3 * rung.len() <= 2 * len;
        let Some(rung) = Rungs::get::<L>().unwrap_or(&[]).iter().rfind(suits) else {
            return leaf(Base::decimal(), digits, &mut limbs[..len]);
        };
        let (quotient, scratch) = scratch.split_at_mut(len + 1 - rung.len());
        let (overflow, lower) = quotient.split_last_mut().expect("the rung is the shorter");
        let (window, power) = (&mut limbs[rung.zeros()..len], rung.power);
        let top = TwoLimbs::new(power[power.len() - 2], power[power.len() - 1]);
        // Recursion needs no scratch while its products stay in the base case.
        let overflows =
            match power.len() < self.limits.basecase && !self.suits_schoolbook(power.len()) {
                true => self.recursive(lower, window, power, top, &mut []),
                false => self.schoolbook(lower, window, power, top),
            };
        *overflow = L::from_low_bits(overflows.into());
        let (first, last) = digits.split_at_mut(digits.len() - rung.digits);
        self.climb_down(first, quotient, scratch);
        self.climb_down(last, &mut limbs[..rung.len()], scratch);
    }
}
