//! The NTT's arithmetic in plain integers.
//!
//! Narrow is below 2p and wide is below 2^56. A 50-bit prime leaves so much of a word free that
//! forward butterflies never reduce: 25 layers add at most 50p.

use core::array::from_fn;

use super::lanes::{Lanes, Layer};
use super::primes::Prime;
use super::roots::RootTables;
use crate::transform::words::{ChunkBytes, PortableLanes, Words};

static TABLES: RootTables = RootTables::new(64);

#[inline(always)]
fn mul_high(a: u64, b: u64) -> u64 {
    ((u128::from(a) * u128::from(b)) >> 64) as u64
}

/// Shoup's product: with `quotient` = floor(w·2^64 / p), x·w modulo p, below 2p.
#[inline(always)]
fn shoup(prime: &Prime, x: u64, [w, quotient]: [u64; 2]) -> u64 {
    x.wrapping_mul(w).wrapping_sub(mul_high(x, quotient).wrapping_mul(prime.value))
}

/// Any word to narrow: what is left is below 2^50 + 2^14·2^32.
#[inline(always)]
fn reduce(prime: &Prime, x: u64) -> u64 {
    x - (x >> 50) * prime.value
}

impl<const W: usize> Lanes for PortableLanes<W> {
    const RADIX_BITS: u32 = 64;
    type Field = &'static Prime;
    type Twiddle = [[u64; 2]; W];
    type Sum = [u128; W];

    #[inline(always)]
    fn tables() -> &'static RootTables {
        &TABLES
    }

    #[inline(always)]
    fn field(self, prime: &'static Prime) -> Self::Field {
        prime
    }

    #[inline(always)]
    fn residues<const BYTES: usize>(self, f: Self::Field, chunks: &ChunkBytes) -> [u64; W] {
        let word = |at: usize| u64::from_le_bytes(from_fn(|byte| chunks[at + byte]));
        from_fn(|i| {
            if BYTES == 8 {
                return reduce(f, word(8 * i));
            }
            // The high part has at most 40 bits, so its product is barely above p.
            let low = word(BYTES * i) & ((1 << 48) - 1);
            let high = word(BYTES * (i + 1) - 8) >> (112 - 8 * BYTES);
            low + shoup(f, high, [1 << 48, f.quotient_of_2_48])
        })
    }

    #[inline(always)]
    fn encode(self, words: [u64; W]) -> [u64; W] {
        words
    }

    #[inline(always)]
    fn decode(self, x: [u64; W]) -> [u64; W] {
        x
    }

    #[inline(always)]
    fn canonical(self, f: Self::Field, x: [u64; W]) -> [u64; W] {
        from_fn(|i| x[i].min(x[i].wrapping_sub(f.value)))
    }

    #[inline(always)]
    fn add(self, _: Self::Field, x: [u64; W], y: [u64; W]) -> [u64; W] {
        self.plus(x, y)
    }

    #[inline(always)]
    fn sub(self, f: Self::Field, x: [u64; W], y: [u64; W]) -> [u64; W] {
        from_fn(|i| x[i] + 2 * f.value - y[i])
    }

    /// As w·2^64 = quotient·p + x, the quotient is -x/p modulo 2^64, and w follows from it.
    #[inline(always)]
    fn twiddle(self, f: Self::Field, x: [u64; W]) -> Self::Twiddle {
        from_fn(|i| {
            let quotient = x[i].wrapping_mul(f.inverse).wrapping_neg();
            [mul_high(quotient, f.value) + 1, quotient]
        })
    }

    #[inline(always)]
    fn negate(self, f: Self::Field, w: Self::Twiddle) -> Self::Twiddle {
        from_fn(|i| [f.value - w[i][0], !w[i][1]])
    }

    #[inline(always)]
    fn mul(self, f: Self::Field, x: [u64; W], w: Self::Twiddle) -> [u64; W] {
        from_fn(|i| shoup(f, x[i], w[i]))
    }

    #[inline(always)]
    fn forward(
        self,
        f: Self::Field,
        [x, y]: [[u64; W]; 2],
        w: Self::Twiddle,
        _: Layer,
    ) -> [[u64; W]; 2] {
        let product = self.mul(f, y, w);
        [self.add(f, x, product), self.sub(f, x, product)]
    }

    /// Sums double in each layer, to below 8p in the inputs of the third.
    #[inline(always)]
    fn inverse(
        self,
        f: Self::Field,
        [x, y]: [[u64; W]; 2],
        w: Self::Twiddle,
        layer: Layer,
    ) -> [[u64; W]; 2] {
        let sum = from_fn(|i| if layer.last { reduce(f, x[i] + y[i]) } else { x[i] + y[i] });
        [sum, self.mul(f, from_fn(|i| x[i] + 8 * f.value - y[i]), w)]
    }

    #[inline(always)]
    fn factor(self, _: Self::Field, x: [u64; W]) -> [u64; W] {
        x
    }

    #[inline(always)]
    fn empty_sum(self) -> [u128; W] {
        [0; W]
    }

    #[inline(always)]
    fn accumulate(self, _: Self::Field, sum: [u128; W], x: [u64; W], y: [u64; W]) -> [u128; W] {
        from_fn(|i| sum[i] + u128::from(x[i]) * u128::from(y[i]))
    }

    #[inline(always)]
    fn double(self, sum: [u128; W]) -> [u128; W] {
        from_fn(|i| 2 * sum[i])
    }

    #[inline(always)]
    fn finish(self, f: Self::Field, sum: [u128; W]) -> [u64; W] {
        from_fn(|i| reduce(f, f.montgomery_reduce(sum[i])))
    }
}
