//! Short integers to decimal, by division by precomputed powers of ten.
//!
//! Each power has its top bit set, so long division needs no shift, and leaves the remainder in place.

use super::base::Base;
use super::leaf::leaf;
use crate::arithmetic::Ops;
use crate::divide::TwoLimbs;
use crate::limbs::arith::significant;
use crate::limbs::limb::PerLimb;
use crate::limbs::words::limbs_of;
use crate::{Kernels, Limb};

/// The words up to which a part is left to a [`leaf`].
const LEAF_WORDS: usize = 12;

/// The same for a whole input. Up to here, a single division by a power costs more than it saves.
const SINGLE_LEAF_WORDS: usize = 15;

/// The words of the largest input for the precomputed powers.
const MAX_WORDS: usize = 256;

/// 10^`digits`, without the `digits / 64` words of zeros at its bottom.
pub(super) struct Power<L: 'static> {
    digits: usize,
    limbs: &'static [L],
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

struct Powers;

macro_rules! powers {
    ($($digits:literal in $words:literal),*) => {
        impl PerLimb for Powers {
            type Of<L: 'static> = &'static [Power<L>];
            const U64: Self::Of<u64> =
                &[$(Power { digits: $digits, limbs: &power_of_ten::<{ $words - $digits / 64 }>($digits) }),*];
            const U32: Self::Of<u32> = &[$(Power {
                digits: $digits,
                limbs: const { &halves(power_of_ten::<{ $words - $digits / 64 }>($digits)) }.as_flattened(),
            }),*];
        }
    };
}

powers!(154 in 8, 308 in 16, 597 in 31, 1233 in 64, 2466 in 128);

impl<L> Power<L> {
    fn zeros(&self) -> usize {
        limbs_of::<L>(self.digits / 64)
    }

    fn len(&self) -> usize {
        self.zeros() + self.limbs.len()
    }
}

/// The scratch beside a number of `len` limbs. A quotient has under 3/4 of its dividend's, so all on one path
/// have under three times as many.
pub(super) const fn need(len: usize) -> usize {
    3 * len
}

impl<L: Limb, K: Kernels<L>> Ops<'_, L, K> {
    /// The most limbs for which the precomputed powers are faster than a tree; 0 if `base` has none.
    #[inline(always)]
    pub(super) fn max_precomputed_len(&self, base: Base<L>) -> usize {
        let most = self.cutoffs.div_newton.saturating_mul(3).min(limbs_of::<L>(MAX_WORDS));
        let has_powers = base.radix == 10 && Powers::get::<L>().is_some();
        if has_powers && most > limbs_of::<L>(LEAF_WORDS) { most } else { 0 }
    }

    /// The precomputed powers serve the lengths above the first of these, up to the second.
    #[inline(always)]
    pub(super) fn precomputed_range(&self, base: Base<L>) -> [usize; 2] {
        [limbs_of::<L>(SINGLE_LEAF_WORDS), self.max_precomputed_len(base)]
    }

    #[inline(always)]
    pub(super) fn takes_precomputed(&self, base: Base<L>, len: usize) -> bool {
        let [below, last] = self.precomputed_range(base);
        below < len && len <= last
    }

    /// Fills `digits` from `limbs`, which fit them and which it destroys.
    pub(super) fn by_precomputed(&self, digits: &mut [u8], limbs: &mut [L], scratch: &mut [L]) {
        let len = significant(limbs).len();
        let is_usable =
            |power: &&Power<L>| len > limbs_of::<L>(LEAF_WORDS) && 3 * power.len() <= 2 * len;
        let Some(power) = Powers::get::<L>().unwrap_or(&[]).iter().rfind(is_usable) else {
            return leaf(Base::decimal(), digits, &mut limbs[..len]);
        };
        let (quotient, scratch) = scratch.split_at_mut(len + 1 - power.len());
        let (overflow, lower) = quotient.split_last_mut().expect("the power is the shorter");
        let (dividend, divisor) = (&mut limbs[power.zeros()..len], power.limbs);
        let top = TwoLimbs::new(divisor[divisor.len() - 2], divisor[divisor.len() - 1]);
        // Recursion needs no scratch while its products stay in the base case.
        let overflows =
            match divisor.len() < self.cutoffs.basecase && !self.is_schoolbook(divisor.len()) {
                true => self.recursive(lower, dividend, divisor, top, &mut []),
                false => self.schoolbook(lower, dividend, divisor, top),
            };
        *overflow = L::from_low_bits(overflows.into());
        let (first, last) = digits.split_at_mut(digits.len() - power.digits);
        self.by_precomputed(first, quotient, scratch);
        self.by_precomputed(last, &mut limbs[..power.len()], scratch);
    }
}
