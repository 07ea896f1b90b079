//! A radix, and as many of its digits as fit one limb.

use crate::limbs::arith::scale;
use crate::limbs::words::{is_half_word, narrow};
use crate::{Error, Limb};

/// The most words of a leaf that is copied to the stack, where limbs are half as wide.
const LEAF_WORDS: usize = 64;

/// Lends `work` at least `len` words for such a leaf. A short one does not pay for clearing them all.
#[inline(always)]
pub(super) fn on_stack<T>(len: usize, work: impl FnOnce(&mut [u64]) -> T) -> T {
    let (mut few, mut all);
    work(if len <= 8 {
        few = [0; 8];
        &mut few
    } else {
        all = [0; LEAF_WORDS];
        &mut all
    })
}

/// Bits after the point in [`LOGS`].
const POINT: u32 = 60;

/// log2 of each radix, too small by less than 8 units. Each squaring yields one bit.
static LOGS: [u64; 257] = {
    let (mut logs, mut radix) = ([0; 257], 2u64);
    while radix <= 256 {
        let (mut log, mut bits) = (radix.ilog2() as u64, 0);
        let mut x = (radix as u128) << (63 - log);
        while bits < POINT {
            let (square, is_two) = (x * x, (x * x) >> 127);
            (x, log, bits) = (square >> (63 + is_two), 2 * log + is_two as u64, bits + 1);
        }
        (logs[radix as usize], radix) = (log, radix + 1);
    }
    logs
};

/// 1 / log2 of each radix, rounded up, with 63 bits after the point.
static INVERSE_LOGS: [u64; 257] = {
    let (mut inverses, mut radix) = ([0; 257], 2);
    while radix <= 256 {
        inverses[radix] = (1u128 << (POINT + 63)).div_ceil(LOGS[radix] as u128) as u64;
        radix += 1;
    }
    inverses
};

/// For each radix, the most digits whose power fits `bits`, and that power.
const fn largest_powers(bits: u32) -> [(usize, u64); 257] {
    let (mut table, mut radix) = ([(1, 0); 257], 2u64);
    while radix < 256 {
        let chunk = (u64::MAX >> (64 - bits)).ilog(radix);
        (table[radix as usize], radix) = ((chunk as usize, radix.pow(chunk)), radix + 1);
    }
    table
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Base<L> {
    pub(super) radix: u32,
    /// The most digits whose power fits a limb, and that power. Unused for powers of two.
    pub(super) chunk: usize,
    pub(super) power: L,
}

impl<L: Limb> Base<L> {
    #[inline(always)]
    pub(super) fn new(radix: u32) -> Result<Self, Error> {
        let (chunk, power) = match radix {
            10 => const { largest_powers(L::BITS)[10] },
            2..=256 => *const { &largest_powers(L::BITS) }
                .get(radix as usize)
                .expect("the table has every radix"),
            _ => return Err(Error::Radix { radix }),
        };
        Ok(Self { radix, chunk, power: L::from_low_bits(power) })
    }

    /// At least the digits of any number of this many bits, and at most one more than some have.
    #[inline(always)]
    pub(super) fn digits_in(self, bits: u64) -> usize {
        let digits =
            (u128::from(bits) * u128::from(INVERSE_LOGS[self.radix as usize])).div_ceil(1 << 63);
        usize::try_from(digits.max(1)).unwrap_or(usize::MAX)
    }

    /// At least log2 of radix^`digits`. Unless the radix is a power of two, at least its bits.
    #[inline(always)]
    pub(super) fn bits_in(self, digits: usize) -> u64 {
        let log = LOGS[self.radix as usize] + if self.radix.is_power_of_two() { 0 } else { 8 };
        u64::try_from((digits as u128 * u128::from(log)).div_ceil(1 << POINT)).unwrap_or(u64::MAX)
    }

    #[inline(always)]
    pub(super) fn limbs_in(self, digits: usize) -> usize {
        usize::try_from(self.bits_in(digits).div_ceil(L::BITS.into())).unwrap_or(usize::MAX)
    }

    /// radix^`digits`, for at most a chunk.
    #[inline(always)]
    pub(super) fn power_of(self, digits: usize) -> L {
        if digits == self.chunk {
            self.power
        } else {
            L::from_low_bits(u64::from(self.radix).pow(digits as u32))
        }
    }

    /// Fills `out` with radix^`digits` << `shift`, which is below a limb.
    pub(super) fn shifted_power(self, out: &mut [L], mut digits: usize, shift: u32) {
        out.fill(L::ZERO);
        out[0] = L::ONE.unsigned_shl(shift);
        let mut len = 1;
        while digits > 0 {
            let carry = scale(&mut out[..len], self.power_of(digits.min(self.chunk)), L::ZERO);
            if !carry.is_zero() {
                (out[len], len) = (carry, len + 1);
            }
            digits = digits.saturating_sub(self.chunk);
        }
    }

    /// The value of at most a chunk of digits.
    #[inline(always)]
    fn value(self, digits: &[u8]) -> L {
        let (radix, mut value) = (u64::from(self.radix), 0);
        let (singles, eights) = digits.as_rchunks::<8>();
        for &digit in singles {
            value = value * radix + u64::from(digit);
        }
        if radix != 10 {
            // Only the last product of each four waits for the four before.
            let (square, pair) =
                (radix * radix, |high, low| u64::from(high) * radix + u64::from(low));
            for &[a, b, c, d] in eights.as_flattened().as_chunks().0 {
                value = value * (square * square) + (pair(a, b) * square + pair(c, d));
            }
            return L::from_low_bits(value);
        }
        for &eight in eights {
            // Neighbours merge into pairs, fours and the eight, each in the place of the first.
            let x = u64::from_le_bytes(eight);
            let x = (x.wrapping_mul(10 << 8 | 1) >> 8) & 0x00ff_00ff_00ff_00ff;
            let x = (x.wrapping_mul(100 << 16 | 1) >> 16) & 0x0000_ffff_0000_ffff;
            value = value * 100_000_000 + (x.wrapping_mul(10_000 << 32 | 1) >> 32);
        }
        L::from_low_bits(value)
    }

    /// The same radix in words, if a leaf of `len` limbs is worth copying to those.
    #[inline(always)]
    pub(super) fn in_words(self, len: usize) -> Option<Base<u64>> {
        Base::new(self.radix)
            .ok()
            .filter(|_| is_half_word::<L>() && (4..2 * LEAF_WORDS).contains(&len))
    }

    /// Writes the value of `digits` to the start of `out`, a chunk at a time. Returns its length.
    #[inline(always)]
    pub(super) fn parse(self, out: &mut [L], digits: &[u8]) -> usize {
        let Some(wide) = self.in_words(self.limbs_in(digits.len())) else {
            return self.parse_in_limbs(out, digits);
        };
        on_stack(wide.limbs_in(digits.len()), |words| {
            let count = wide.parse_in_limbs(words, digits);
            let len =
                2 * count - usize::from(words[..count].last().is_some_and(|top| top >> 32 == 0));
            narrow(&mut out[..len], words);
            len
        })
    }

    #[inline(always)]
    fn parse_in_limbs(self, out: &mut [L], digits: &[u8]) -> usize {
        match self.radix {
            // With a constant radix the loops over a chunk unroll.
            10 => Self::decimal().parse_chunks(out, digits),
            _ => self.parse_chunks(out, digits),
        }
    }

    #[inline(always)]
    pub(super) fn decimal() -> Self {
        Self::new(10).expect("10 is a radix")
    }

    #[inline(always)]
    fn parse_chunks(self, out: &mut [L], digits: &[u8]) -> usize {
        // Few digits have no time for a divide instruction.
        let odd = match digits.len().checked_sub(self.chunk) {
            None => digits.len(),
            Some(rest) if rest < self.chunk => rest,
            Some(rest) => rest % self.chunk,
        };
        let (first, mut rest) = digits.split_at(odd);
        let mut len = 0;
        let mut push = |value: L| {
            let carry = scale(&mut out[..len], self.power, value);
            if !carry.is_zero() {
                (out[len], len) = (carry, len + 1);
            }
        };
        push(self.value(first));
        while let Some(chunk) = rest.split_off(..self.chunk) {
            push(self.value(chunk));
        }
        len
    }
}

#[cfg(test)]
mod tests {
    use num_bigint::BigUint;

    use super::*;

    #[test]
    fn the_logarithms_bound_the_powers_closely() {
        for (radix, digits) in
            (2..=256u32).flat_map(|radix| [1, 2, 19, 306, 665, 4001].map(|n| (radix, n)))
        {
            let (base, largest) =
                (Base::<u64>::new(radix).unwrap(), BigUint::from(radix).pow(digits) - 1u8);
            assert_eq!(base.bits_in(digits as usize), largest.bits());
            assert!(
                (digits as usize..=digits as usize + 1).contains(&base.digits_in(largest.bits()))
            );
        }
        // log2(10)·2^60, from arbitrary-precision arithmetic.
        assert!((0..8).contains(&(3_829_922_337_353_294_527 - LOGS[10])));
    }
}
