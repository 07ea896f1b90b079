//! Recognises the moduli k·2^n ± c, which have a [form](super::special) of their own.

use crate::limbs::arith::bit_field;
use crate::limbs::words::limbs_of;
use crate::{Kernels, Limb};

#[derive(Clone, Copy, Debug)]
pub(super) struct Special {
    /// It is odd.
    pub(super) k: u64,
    pub(super) n: u64,
    pub(super) c: u64,
    pub(super) is_plus: bool,
    /// -1/m modulo k.
    pub(super) inverse: u64,
}

/// Whether `bits` of `limbs` from `at` on are all those of `fill`.
fn are_all<L: Limb>(limbs: &[L], at: u64, bits: u64, fill: u64) -> bool {
    (0..bits).step_by(64).all(|done| {
        let count = (bits - done).min(64) as u32;
        bit_field(limbs, at + done, count) == fill >> (64 - count)
    })
}

/// 1/`a` modulo `modulus`, by Euclid's algorithm, if there is one.
fn word_inverse(a: u64, modulus: u64) -> Option<u64> {
    let (mut numbers, mut cofactors) = ([modulus, a % modulus], [0i128, 1]);
    while let Some(quotient) = numbers[0].checked_div(numbers[1]) {
        numbers = [numbers[1], numbers[0] % numbers[1]];
        cofactors = [cofactors[1], cofactors[0] - i128::from(quotient) * cofactors[1]];
    }
    (numbers[0] == 1).then(|| cofactors[0].rem_euclid(modulus.into()) as u64)
}

impl Special {
    /// For the odd number of `bits` that `modulus` has above its `twos`. k must share no factor with c.
    #[inline]
    pub(super) fn recognize<L: Limb>(
        kernels: &impl Kernels<L>,
        modulus: &[L],
        twos: u64,
        bits: u64,
    ) -> Option<Self> {
        // Shorter reductions are unrolled, or run on vectors, and take less than the steps on the top limbs here.
        let min_words = if kernels.powers().0.is_some() { 16 } else { 8 };
        if modulus.len() < limbs_of::<L>(min_words) || bits < 64 * min_words as u64 - 16 {
            return None;
        }
        let (width, limb_at) = (u64::from(L::BITS), |at| bit_field(modulus, twos + at, L::BITS));
        let (is_plus, at) = (limb_at(width) == 0, bits - width);
        if !are_all(modulus, twos + width, at - width, if is_plus { 0 } else { u64::MAX }) {
            return None;
        }
        let top = u128::from(limb_at(at)) + u128::from(!is_plus);
        let (k, n) = ((top >> top.trailing_zeros()) as u64, at + u64::from(top.trailing_zeros()));
        let c = if is_plus { limb_at(0) } else { L::max_value().into() - limb_at(0) + 1 };
        let inverse = word_inverse(c, k)?;
        Some(Self { k, n, c, is_plus, inverse: if is_plus { (k - inverse) % k } else { inverse } })
    }
}
