//! A radix, and as many of its digits as fit one limb.

use crate::{Error, Limb};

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
pub(super) const fn largest_powers(bits: u32) -> [(usize, u64); 257] {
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

    /// At least log2 of radix^`digits`, in units of `unit` bits, which is a power of two.
    #[inline(always)]
    fn log_of_power(self, digits: usize, unit: u32) -> u128 {
        let log = LOGS[self.radix as usize] + if self.radix.is_power_of_two() { 0 } else { 8 };
        // The product is below 2^127, so this rounds up with no overflow.
        let point = POINT + unit.ilog2();
        (digits as u128 * u128::from(log) + ((1 << point) - 1)) >> point
    }

    /// At least log2 of radix^`digits`. Unless the radix is a power of two, at least its bits.
    #[inline(always)]
    pub(super) fn bits_in(self, digits: usize) -> u64 {
        u64::try_from(self.log_of_power(digits, 1)).unwrap_or(u64::MAX)
    }

    #[inline(always)]
    pub(super) fn limbs_in(self, digits: usize) -> usize {
        usize::try_from(self.log_of_power(digits, L::BITS)).unwrap_or(usize::MAX)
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

    /// The same radix in 64-bit words.
    #[inline(always)]
    pub(super) fn in_words(self) -> Base<u64> {
        Base::new(self.radix).expect("the radix was checked")
    }

    #[inline(always)]
    pub(super) fn decimal() -> Self {
        Self::new(10).expect("10 is a radix")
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
