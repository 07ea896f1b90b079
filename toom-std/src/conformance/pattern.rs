//! Operands of the kinds that have broken multiplication in other libraries.

use crate::Limb;

/// A kind of operand. Random limbs almost never make a long carry or a zero difference; these do.
///
/// ```
/// use toom_std::conformance::Pattern;
///
/// assert_eq!(Pattern::Ones.limbs::<u8>(3, 0), [0xff; 3]);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Pattern {
    /// Every bit set: the largest value of every sum.
    Ones,
    /// Uniformly random limbs.
    Random,
    /// Long runs of ones and of zeros.
    Runs,
    /// One set bit.
    SingleBit,
    /// Zero.
    Zero,
    /// Blocks that are each all zeros, all ones or random.
    Blocks,
    /// Only the top limb set.
    TopLimb,
    /// Leading zero limbs, so that the top blocks are short or empty.
    LeadingZeros,
    /// One block repeated, so that alternating sums of blocks vanish.
    EqualBlocks,
    /// Limbs that are each 0, 1, half the base or close to the base.
    Extremes,
}

impl Pattern {
    /// Every pattern.
    pub const ALL: &[Self] = &[
        Self::Ones,
        Self::Random,
        Self::Runs,
        Self::SingleBit,
        Self::Zero,
        Self::Blocks,
        Self::TopLimb,
        Self::LeadingZeros,
        Self::EqualBlocks,
        Self::Extremes,
    ];

    /// An operand of `len` limbs. The same `seed` gives the same operand.
    #[must_use]
    pub fn limbs<L: Limb>(self, len: usize, seed: u64) -> Vec<L> {
        let mut limbs = vec![L::ZERO; len];
        if len == 0 {
            return limbs;
        }
        let (mut random, bits, ones) = (Random(seed), L::BITS as usize, L::max_value());
        // As long as the blocks of some Toom-Cook split, most often a small one.
        let most_ways = 1 + random.below(L::MAX_WAYS - 1);
        let block = len.div_ceil(2 + random.below(most_ways));
        match self {
            Self::Ones => limbs.fill(ones),
            Self::Random => random.fill(&mut limbs),
            Self::Runs => {
                // Flipping every bit from a place up ends one run and starts the next.
                let (mut flipped, spacing) = (L::ZERO, 1 + random.below(block));
                for limb in &mut limbs {
                    *limb = flipped;
                    if random.below(spacing) == 0 {
                        (*limb, flipped) = (flipped ^ ones << random.below(bits), !flipped);
                    }
                }
            }
            Self::SingleBit => limbs[random.below(len)] = L::ONE << random.below(bits),
            Self::Zero => {}
            Self::Blocks => limbs.chunks_mut(block).for_each(|block| match random.below(3) {
                0 => {}
                1 => block.fill(ones),
                _ => random.fill(block),
            }),
            Self::TopLimb => limbs[len - 1] = random.limb::<L>() | L::ONE,
            Self::LeadingZeros => {
                let significant = random.below(len);
                random.fill(&mut limbs[..significant]);
            }
            Self::EqualBlocks => {
                random.fill(&mut limbs[..block]);
                (block..len).for_each(|i| limbs[i] = limbs[i - block]);
            }
            Self::Extremes => {
                let choices = [L::ZERO, L::ONE, ones >> 1, !(ones >> 1), ones - L::ONE, ones];
                limbs.fill_with(|| choices[random.below(choices.len())]);
            }
        }
        limbs
    }
}

/// A Weyl sequence, scrambled by combining the halves of a wide product. Its only virtue is that it never changes.
pub(super) struct Random(pub(super) u64);

impl Random {
    pub(super) fn limb<L: Limb>(&mut self) -> L {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let wide = u128::from(self.0) * u128::from(self.0 ^ 0x243f_6a88_85a3_08d3);
        L::from_low_bits(wide as u64 ^ (wide >> 64) as u64)
    }

    pub(super) fn below(&mut self, bound: usize) -> usize {
        (self.limb::<u64>() % bound as u64) as usize
    }

    fn fill<L: Limb>(&mut self, limbs: &mut [L]) {
        limbs.fill_with(|| self.limb());
    }
}
