//! The primes, and how wide a chunk they can carry.

/// The number of primes that the widest chunks need.
pub(crate) const MAX_PRIMES: usize = 4;

/// Every prime has a root of unity of order 2^ORDER_BITS: enough for that many leaves.
pub(crate) const ORDER_BITS: u32 = 25;

/// The four largest primes below 2^50 that are 1 modulo 2^25, each with a quadratic non-residue.
///
/// Four times a prime fits the 52 bits of an IFMA operand or of a double's fraction.
pub static PRIMES: [Prime; MAX_PRIMES] = [
    Prime::new(0x3_ffff_e400_0001, 5),
    Prime::new(0x3_ffff_dc00_0001, 3),
    Prime::new(0x3_ffff_9a00_0001, 3),
    Prime::new(0x3_ffff_7800_0001, 17),
];

/// A prime p with 2^50 - 2^32 < p < 2^50, and constants for arithmetic modulo it.
#[derive(Debug)]
pub struct Prime {
    /// p.
    pub value: u64,
    /// 1/p modulo 2^64.
    pub inverse: u64,
    /// 1/p, rounded.
    pub reciprocal: f64,
    /// floor(2^112 / p): the Shoup quotient of 2^48, to 64 bits.
    pub quotient_of_2_48: u64,
    /// A root of unity of order 2^ORDER_BITS.
    pub(crate) root: u64,
}

impl Prime {
    const fn new(value: u64, non_residue: u64) -> Self {
        assert!((1 << 50) - value < 1 << 32 && value % (1 << ORDER_BITS) == 1);
        // p is its own inverse modulo 2^26, and each Newton step doubles the correct bits.
        let mut inverse = value;
        while value.wrapping_mul(inverse) != 1 {
            inverse = inverse.wrapping_mul(2u64.wrapping_sub(value.wrapping_mul(inverse)));
        }
        let quotient_of_2_48 = ((1 << 112) / value as u128) as u64;
        let mut prime =
            Self { value, inverse, reciprocal: 1.0 / value as f64, quotient_of_2_48, root: 0 };
        prime.root = prime.pow(non_residue, value >> ORDER_BITS);
        // With 2^25 > sqrt(p), this is also Proth's proof that p is prime.
        assert!(prime.pow(prime.root, 1 << (ORDER_BITS - 1)) == value - 1);
        prime
    }

    /// `a * b` modulo p, by division: for tables.
    pub(crate) const fn mul(&self, a: u64, b: u64) -> u64 {
        (a as u128 * b as u128 % self.value as u128) as u64
    }

    pub(crate) const fn pow(&self, mut base: u64, mut exponent: u64) -> u64 {
        let mut power = 1;
        while exponent > 0 {
            if exponent % 2 == 1 {
                power = self.mul(power, base);
            }
            (base, exponent) = (self.mul(base, base), exponent / 2);
        }
        power
    }

    pub(crate) const fn invert(&self, a: u64) -> u64 {
        self.pow(a, self.value - 2)
    }

    /// `a * b / 2^64` modulo p, fully reduced, for `a` and `b` below p.
    #[inline(always)]
    pub(crate) fn montgomery_mul(&self, a: u64, b: u64) -> u64 {
        let lazy = self.montgomery_reduce(u128::from(a) * u128::from(b));
        lazy.min(lazy.wrapping_sub(self.value))
    }

    /// `wide / 2^64` modulo p, at most `wide / 2^64 + p`.
    #[inline(always)]
    pub(crate) fn montgomery_reduce(&self, wide: u128) -> u64 {
        let multiple =
            u128::from((wide as u64).wrapping_mul(self.inverse)) * u128::from(self.value);
        (wide >> 64) as u64 + self.value - (multiple >> 64) as u64
    }
}

/// How many primes carry chunks of how many bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Packing {
    pub(crate) primes: usize,
    pub(crate) chunk_bytes: usize,
    /// The most chunks that the shorter operand may have for the product to be exact.
    pub(crate) max_terms: u64,
}

pub(crate) const PACKINGS: [Packing; 3] =
    [Packing::new(3, 8), Packing::new(4, 11), Packing::new(4, 10)];

impl Packing {
    /// A coefficient of the product is a sum of at most `terms` products of two chunks, so it is
    /// below `terms * 2^(2·bits)`. Its residues determine it if that is at most the product of the
    /// primes. Every step here rounds down.
    const fn new(primes: usize, chunk_bytes: usize) -> Self {
        let (mut top_bits, mut i) = (1u128 << 64, 0);
        while i < primes {
            top_bits = (top_bits * PRIMES[i].value as u128) >> 50;
            i += 1;
        }
        let max_terms = top_bits >> (64 + 16 * chunk_bytes - 50 * primes);
        Self { primes, chunk_bytes, max_terms: max_terms as u64 }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// floor(p0·p1·p2 / 2^128), and so on, from arbitrary-precision integers.
    #[test]
    fn exactness_bounds_match_an_independent_computation() {
        assert_eq!(
            PACKINGS.map(|packing| packing.max_terms),
            [4_194_293, 16_777_140, 1_099_506_679_815]
        );
    }
}
