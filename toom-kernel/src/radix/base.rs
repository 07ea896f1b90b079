//! A radix, and as many of its digits as fit one limb.

use crate::limbs::arith::scale;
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
        const fn largest_power(radix: u32, bits: u32) -> (usize, u64) {
            let chunk = (u64::MAX >> (64 - bits)).ilog(radix as u64);
            (chunk as usize, (radix as u64).pow(chunk))
        }
        let (chunk, power) = match radix {
            10 => const { largest_power(10, L::BITS) },
            2..=256 if radix.is_power_of_two() => (1, 0),
            2..=256 => largest_power(radix, L::BITS),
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

    /// The value of at most a chunk of digits.
    #[inline(always)]
    fn value(self, digits: &[u8]) -> L {
        let (radix, mut value) = (u64::from(self.radix), 0);
        let (singles, eights) =
            if radix == 10 { digits.as_rchunks::<8>() } else { (digits, &[][..]) };
        for &digit in singles {
            value = value * radix + u64::from(digit);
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

    /// The inverse of [`value`](Self::value), with leading zeros.
    #[inline(always)]
    pub(super) fn write(self, digits: &mut [u8], value: L) {
        let mut value: u64 = value.into();
        if self.radix != 10 {
            for digit in digits.iter_mut().rev() {
                (*digit, value) =
                    ((value % u64::from(self.radix)) as u8, value / u64::from(self.radix));
            }
            return;
        }
        let (singles, eights) = digits.as_rchunks_mut::<8>();
        for eight in eights.iter_mut().rev() {
            let x = (value % 100_000_000) as u32;
            // The fields divide side by side: by 100 below 10,000, and by 10 below 100.
            let fours = u64::from(x / 10_000) | u64::from(x % 10_000) << 32;
            let hundreds = ((fours * 5243) >> 19) & 0x7f_0000_007f;
            let pairs = hundreds | (fours - 100 * hundreds) << 16;
            let tens = ((pairs * 103) >> 10) & 0x000f_000f_000f_000f;
            (*eight, value) =
                ((tens | (pairs - 10 * tens) << 8).to_le_bytes(), value / 100_000_000);
        }
        let mut value = value as u32;
        for digit in singles.iter_mut().rev() {
            (*digit, value) = ((value % 10) as u8, value / 10);
        }
    }

    /// Writes the value of `digits` to the start of `out`, a chunk at a time. Returns its length.
    #[inline(always)]
    pub(super) fn parse(self, out: &mut [L], digits: &[u8]) -> usize {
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
        let (first, rest) = digits.split_at(digits.len() % self.chunk);
        let mut len = 0;
        let mut push = |value: L| {
            let carry = scale(&mut out[..len], self.power, value);
            if !carry.is_zero() {
                (out[len], len) = (carry, len + 1);
            }
        };
        push(self.value(first));
        for chunk in rest.chunks_exact(self.chunk) {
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
