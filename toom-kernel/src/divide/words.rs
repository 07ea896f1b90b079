//! Division of two or three limbs by one or two, with a reciprocal in place of a divide instruction.
//!
//! The methods are those of N. Möller and T. Granlund, *Improved division by invariant integers*.

use core::hint::select_unpredictable;

use crate::Limb;
use crate::limbs::limb::{add_with_carry, sub_with_borrow};
use crate::limbs::words::{load, load_top, per_word, store, store_top};

/// A divisor of one limb, shifted until its top bit is set.
#[derive(Clone, Copy, Debug)]
pub(crate) struct OneLimb<L> {
    divisor: L,
    shift: u32,
    reciprocal: L,
}

/// floor((β² - 1) / divisor) - β, for a divisor whose top bit is set.
#[inline(always)]
fn reciprocal<L: Limb>(divisor: L) -> L {
    let (high, low): (u64, u64) = ((!divisor).into(), L::max_value().into());
    L::from_low_bits(match L::BITS {
        64 => ((u128::from(high) << 64 | u128::from(low)) / u128::from(divisor.into())) as u64,
        bits => (high << (bits % 64) | low) / divisor.into(),
    })
}

impl<L: Limb> OneLimb<L> {
    /// For a divisor that is not zero.
    #[inline(always)]
    pub(crate) fn new(divisor: L) -> Self {
        let shift = divisor.leading_zeros();
        let divisor = divisor.unsigned_shl(shift);
        Self { divisor, shift, reciprocal: reciprocal(divisor) }
    }

    /// The same, with the `reciprocal` that it would find.
    #[inline(always)]
    pub(crate) fn with_reciprocal(divisor: L, reciprocal: L) -> Self {
        let shift = divisor.leading_zeros();
        Self { divisor: divisor.unsigned_shl(shift), shift, reciprocal }
    }

    /// The quotient and remainder of `high·β + low`, where `high` is below the shifted divisor.
    #[inline(always)]
    fn step(self, high: L, low: L) -> (L, L) {
        let product = high.wide_mul_add(self.reciprocal, L::ZERO, L::ZERO);
        let [fraction, quotient] = add(product.into(), [low, high.wrapping_add(&L::ONE)]);
        let multiple = quotient.wrapping_mul(&self.divisor);
        // Both candidates for the remainder are computed at once, so that the next step does not wait for an
        // addition.
        let [rest, more] =
            [low, low.wrapping_add(&self.divisor)].map(|it| it.wrapping_sub(&multiple));
        let too_large = fraction < rest;
        let quotient = quotient.wrapping_sub(&L::from_low_bits(too_large.into()));
        let rest = select_unpredictable(too_large, more, rest);
        if rest >= self.divisor {
            one_more(quotient, rest - self.divisor)
        } else {
            (quotient, rest)
        }
    }

    /// The remainders of 1, β, β² and so on, but with 1 for the first.
    #[inline(always)]
    pub(super) fn powers<const N: usize>(self) -> [L; N] {
        // Each is shifted as the divisor is. A product of two halves keeps the chain of steps short.
        let one = L::ONE.unsigned_shl(self.shift);
        let (mut powers, mut shifted) = ([L::ONE; N], [L::ZERO; N]);
        for k in 1..N {
            shifted[k] = match k {
                1 => self.step(if one == self.divisor { L::ZERO } else { one }, L::ZERO).1,
                2 => self.step(shifted[1], L::ZERO).1,
                _ => {
                    let (low, high) =
                        shifted[k / 2].wide_mul_add(powers[k - k / 2], L::ZERO, L::ZERO);
                    self.step(high, low).1
                }
            };
            powers[k] = shifted[k].unsigned_shr(self.shift);
        }
        powers
    }

    /// The remainder of `top`, which is below the divisor, and the `words` that follow it down.
    #[inline(always)]
    pub(super) fn remainder(self, top: L, words: impl IntoIterator<Item = L>) -> L {
        let rest = words.into_iter().fold(top.unsigned_shl(self.shift), |rest, word| {
            let (low, spill) = self.shifted(word);
            self.step(rest | spill, low).1
        });
        rest.unsigned_shr(self.shift)
    }

    /// floor(`value`·β / divisor), for a value below the divisor.
    #[inline(always)]
    pub(crate) fn fraction(self, value: L) -> L {
        self.step(value.unsigned_shl(self.shift), L::ZERO).0
    }

    /// `limb << shift`, and the bits that this moves out. A rotation needs one count where two shifts need two.
    #[inline(always)]
    fn shifted(self, limb: L) -> (L, L) {
        let (rotated, mask) =
            (limb.rotate_left(self.shift), L::max_value().unsigned_shl(self.shift));
        (rotated & mask, rotated & !mask)
    }

    /// `quotient = a / divisor`, padded with zeros, in words of one limb or two. Returns the remainder.
    #[inline]
    pub(super) fn divide<H: Limb>(self, quotient: &mut [H], a: &[H]) -> L {
        let (per_word, last) =
            (per_word::<L, H>(), a.len().div_ceil(per_word::<L, H>()).saturating_sub(1));
        let mut words = a[..last * per_word].rchunks_exact(per_word).map(|word| load(word, 0));
        // Each word is joined with the bits shifted out of the next one step early, so that the chain of remainders
        // does not wait for the shift.
        let (mut pending, high) = self.shifted(load_top(a, last));
        let mut next = || {
            let (low, spill) = self.shifted(words.next().unwrap_or(L::ZERO));
            core::mem::replace(&mut pending, low) | spill
        };
        let low = next();
        let is_zero = high == L::ZERO && low < self.divisor;
        let (first, mut rest) = if is_zero { (L::ZERO, low) } else { self.step(high, low) };
        store_top(quotient, last, first);
        for out in quotient[..last * per_word].rchunks_exact_mut(per_word) {
            let found;
            (found, rest) = self.step(rest, next());
            store(out, 0, found);
        }
        rest.unsigned_shr(self.shift)
    }

    /// Divides the words of `lower` and the `top` one in place `N` times over, and returns the remainders. Each word
    /// waits for the one before it, so the divisions take little longer together than one alone.
    #[inline(always)]
    pub(crate) fn divide_repeatedly<H: Limb, const N: usize>(
        self,
        lower: &mut [H],
        top: &mut L,
    ) -> [L; N] {
        let mut rests = [L::ZERO; N];
        *top = self.step_repeatedly(&mut rests, *top);
        for word in lower.rchunks_exact_mut(per_word::<L, H>()) {
            store(word, 0, self.step_repeatedly(&mut rests, load(word, 0)));
        }
        rests.map(|rest| rest.unsigned_shr(self.shift))
    }

    /// The remainders are shifted too, which leaves room for the bits shifted out of the next word.
    #[inline(always)]
    fn step_repeatedly<const N: usize>(self, rests: &mut [L; N], mut word: L) -> L {
        for rest in rests {
            let (low, spill) = self.shifted(word);
            (word, *rest) = self.step(*rest | spill, low);
        }
        word
    }
}

/// The correction that is almost never needed, as a branch.
#[cold]
#[inline(always)]
fn one_more<L: Limb, R>(quotient: L, rest: R) -> (L, R) {
    (quotient.wrapping_add(&L::ONE), rest)
}

/// The top two limbs of a divisor whose top bit is set.
#[derive(Clone, Copy, Debug)]
pub(crate) struct TwoLimbs<L> {
    pub(super) divisor: [L; 2],
    /// floor((β³ - 1) / divisor) - β.
    pub(super) reciprocal: L,
}

#[inline(always)]
fn add<L: Limb>(a: [L; 2], b: [L; 2]) -> [L; 2] {
    let (low, carry) = a[0].overflowing_add(&b[0]);
    [low, add_with_carry(a[1], b[1], carry).0]
}

#[inline(always)]
fn sub<L: Limb>(a: [L; 2], b: [L; 2]) -> [L; 2] {
    let (low, borrow) = a[0].overflowing_sub(&b[0]);
    [low, sub_with_borrow(a[1], b[1], borrow).0]
}

impl<L: Limb> TwoLimbs<L> {
    /// Lowers the top limb's reciprocal until its product with both limbs is below β³.
    #[inline(always)]
    pub(crate) fn new(low: L, high: L) -> Self {
        let mut reciprocal = reciprocal(high);
        // The second limb of (β + reciprocal)·divisor; each carry out of it is an excess.
        let (mut second, carry) = high.wrapping_mul(&reciprocal).overflowing_add(&low);
        let twice = carry && second >= high;
        for excess in [carry, twice] {
            reciprocal = reciprocal - L::from_low_bits(excess.into());
            second = second.wrapping_sub(&select_unpredictable(excess, high, L::ZERO));
        }
        let (first, more) = low.wide_mul_add(reciprocal, L::ZERO, L::ZERO);
        let (second, carry) = second.overflowing_add(&more);
        let twice = carry && (second, first) >= (high, low);
        Self {
            divisor: [low, high],
            reciprocal: reciprocal - L::from_low_bits(u64::from(carry) + u64::from(twice)),
        }
    }

    /// The quotient and remainder of three limbs, whose top two are below the divisor.
    #[inline(always)]
    pub(crate) fn step(self, [low, middle, high]: [L; 3]) -> (L, [L; 2]) {
        let (fraction, estimate) = high.wide_mul_add(self.reciprocal, middle, L::ZERO);
        let estimate = estimate.wrapping_add(&high);
        let rest = [low, middle.wrapping_sub(&estimate.wrapping_mul(&self.divisor[1]))];
        let rest = sub(
            sub(rest, self.divisor),
            estimate.wide_mul_add(self.divisor[0], L::ZERO, L::ZERO).into(),
        );
        let too_large = rest[1] >= fraction;
        let quotient = estimate.wrapping_add(&L::from_low_bits((!too_large).into()));
        let rest =
            add(rest, self.divisor.map(|limb| select_unpredictable(too_large, limb, L::ZERO)));
        if rest[1] >= self.divisor[1] && (rest[1] > self.divisor[1] || rest[0] >= self.divisor[0]) {
            return one_more(quotient, sub(rest, self.divisor));
        }
        (quotient, rest)
    }
}

#[cfg(test)]
mod tests {
    use super::TwoLimbs;

    #[test]
    fn the_reciprocal_of_two_limbs_is_the_floor() {
        for divisor in 1u32 << 15..1 << 16 {
            let found = TwoLimbs::new(divisor as u8, (divisor >> 8) as u8).reciprocal;
            assert_eq!(u32::from(found), 0xff_ffff / divisor - 0x100, "{divisor:#x}");
        }
    }
}
