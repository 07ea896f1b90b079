//! The NTT's arithmetic in doubles. Every value is an integer, and every step that yields a residue is exact;
//! rounding only decides which multiple of p is taken off.
//!
//! Narrow is |x| ≤ 2^50 and wide is |x| ≤ 2^52. A twiddle has |w| ≤ p/2, and its `ratio` is within
//! 2^-54 + 2^-55 of w/p, from rounding 1/p and the product. So for wide x the quotient is within
//! 1/2 + (3/8)·|x|/2^52 of x·w/p, and a product is at most 7p/8.

use core::arch::x86_64::*;

use bytemuck::{must_cast as cast, pod_read_unaligned};
use toom_kernel::backend::{ChunkBytes, Lanes, Layer, Prime, RootTables, Words};

use super::{Avx2, ROUNDER, power_of_two};
use crate::arch::intrinsics;

static TABLES: RootTables = RootTables::new(0);

/// A [`Sum`] starts here, so that its high part is always a multiple of 2^50.
const SUM_OFFSET: f64 = 1.5 * power_of_two(102);

#[derive(Clone, Copy)]
pub(in crate::arch) struct Field {
    p: __m256d,
    reciprocal: __m256d,
}

#[derive(Clone, Copy)]
pub(in crate::arch) struct Twiddle {
    value: __m256d,
    ratio: __m256d,
}

/// Exactly `high - SUM_OFFSET + low`. Factors are at most 0.501p and 0.549p, so seven products
/// stay below 2^101 and `high` keeps its exponent; each adds at most 2^49 to `low`.
#[derive(Clone, Copy)]
pub(in crate::arch) struct Sum {
    high: __m256d,
    low: __m256d,
}

impl Avx2 {
    intrinsics! {
        /// The integer nearest to `x * y`, which is at most 2^51.
        fn rounded_product(self, x: __m256d, y: __m256d) -> __m256d {
            let rounder = _mm256_set1_pd(ROUNDER);
            _mm256_sub_pd(_mm256_fmadd_pd(x, y, rounder), rounder)
        }

        /// `x` modulo p: at most 0.501p for |x| ≤ 2^53, and at most 3p/4 for |x| ≤ 2^101.
        fn reduce(self, f: Field, x: __m256d) -> __m256d {
            _mm256_fnmadd_pd(self.rounded_product(x, f.reciprocal), f.p, x)
        }
    }
}

impl Lanes for Avx2 {
    const RADIX_BITS: u32 = 0;
    type Field = Field;
    type Twiddle = Twiddle;
    type Sum = Sum;

    #[inline(always)]
    fn tables() -> &'static RootTables {
        &TABLES
    }

    /// One reduction serves a pass: 0.501p and three products of 7p/8 are still wide.
    #[inline(always)]
    fn forward(self, f: Field, [x, y]: [__m256d; 2], w: Twiddle, layer: Layer) -> [__m256d; 2] {
        let (x, product) = (if layer.first { self.reduce(f, x) } else { x }, self.mul(f, y, w));
        [self.add(f, x, product), self.sub(f, x, product)]
    }

    /// Sums of the first layer are at most 2^51, so the differences of the second are still wide.
    #[inline(always)]
    fn inverse(self, f: Field, [x, y]: [__m256d; 2], w: Twiddle, layer: Layer) -> [__m256d; 2] {
        let sum = self.add(f, x, y);
        [
            if layer.first && !layer.last { sum } else { self.reduce(f, sum) },
            self.mul(f, self.sub(f, x, y), w),
        ]
    }

    #[inline(always)]
    fn factor(self, f: Field, x: __m256d) -> __m256d {
        self.reduce(f, x)
    }

    intrinsics! {
        fn field(self, prime: &'static Prime) -> Field {
            Field { p: _mm256_set1_pd(prime.value as i64 as f64), reciprocal: _mm256_set1_pd(prime.reciprocal) }
        }

        fn residues<const BYTES: usize>(self, f: Field, chunks: &ChunkBytes) -> __m256d {
            let (word, high) = if BYTES == 8 {
                let word = pod_read_unaligned(&chunks[..32]);
                (word, self.shr(word, 48))
            } else {
                let mut pairs = [self.splat(0); 2];
                for (lane, pair) in pairs.iter_mut().enumerate() {
                    let low = pod_read_unaligned(&chunks[lane * BYTES..][..16]);
                    *pair = _mm256_set_m128d(pod_read_unaligned(&chunks[(lane + 2) * BYTES..][..16]), low);
                }
                let word = _mm256_unpacklo_pd(pairs[0], pairs[1]);
                let rest = self.shl(_mm256_unpackhi_pd(pairs[0], pairs[1]), 16);
                (word, self.and(_mm256_or_pd(self.shr(word, 48), rest), self.splat((1 << (8 * BYTES - 48)) - 1)))
            };
            let low = self.encode(self.and(word, self.splat((1 << 48) - 1)));
            let high = _mm256_mul_pd(self.encode(high), _mm256_set1_pd(power_of_two(48)));
            _mm256_add_pd(self.reduce(f, high), low)
        }

        fn encode(self, words: __m256d) -> __m256d {
            let offset = _mm256_set1_pd(power_of_two(52));
            _mm256_sub_pd(_mm256_or_pd(words, offset), offset)
        }

        fn decode(self, x: __m256d) -> __m256d {
            let offset = _mm256_set1_pd(power_of_two(52));
            _mm256_xor_pd(_mm256_add_pd(x, offset), offset)
        }

        fn canonical(self, f: Field, x: __m256d) -> __m256d {
            _mm256_add_pd(x, _mm256_and_pd(_mm256_cmp_pd::<_CMP_LT_OQ>(x, self.splat(0)), f.p))
        }

        fn add(self, _f: Field, x: __m256d, y: __m256d) -> __m256d {
            _mm256_add_pd(x, y)
        }

        fn sub(self, _f: Field, x: __m256d, y: __m256d) -> __m256d {
            _mm256_sub_pd(x, y)
        }

        fn twiddle(self, f: Field, x: __m256d) -> Twiddle {
            let above_half = _mm256_cmp_pd::<_CMP_GT_OQ>(_mm256_add_pd(x, x), f.p);
            let value = _mm256_sub_pd(x, _mm256_and_pd(above_half, f.p));
            Twiddle { value, ratio: _mm256_mul_pd(value, f.reciprocal) }
        }

        fn negate(self, _f: Field, w: Twiddle) -> Twiddle {
            let sign = self.splat(1 << 63);
            Twiddle { value: _mm256_xor_pd(w.value, sign), ratio: _mm256_xor_pd(w.ratio, sign) }
        }

        /// `x * w` is exactly `high + low`, and `high` less the multiple of p is a small integer.
        fn mul(self, f: Field, x: __m256d, w: Twiddle) -> __m256d {
            let high = _mm256_mul_pd(x, w.value);
            let low = _mm256_fmsub_pd(x, w.value, high);
            _mm256_add_pd(_mm256_fnmadd_pd(self.rounded_product(x, w.ratio), f.p, high), low)
        }

        fn empty_sum(self) -> Sum {
            Sum { high: _mm256_set1_pd(SUM_OFFSET), low: cast([0.0; 4]) }
        }

        fn accumulate(self, _f: Field, sum: Sum, x: __m256d, y: __m256d) -> Sum {
            let high = _mm256_fmadd_pd(x, y, sum.high);
            let rest = _mm256_fmadd_pd(x, y, _mm256_sub_pd(sum.high, high));
            Sum { high, low: _mm256_add_pd(sum.low, rest) }
        }

        fn double(self, sum: Sum) -> Sum {
            let high = _mm256_fmsub_pd(sum.high, _mm256_set1_pd(2.0), _mm256_set1_pd(SUM_OFFSET));
            Sum { high, low: _mm256_add_pd(sum.low, sum.low) }
        }

        fn finish(self, f: Field, sum: Sum) -> __m256d {
            let high = self.reduce(f, _mm256_sub_pd(sum.high, _mm256_set1_pd(SUM_OFFSET)));
            self.reduce(f, _mm256_add_pd(high, sum.low))
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Native;

    /// Products almost never reach the edge of a range, so they cannot show a missing reduction.
    #[test]
    fn passes_keep_their_ranges_on_the_largest_inputs() {
        let Some(lanes) = Avx2::new(Native::detect()) else { return };
        let f = lanes.field(&toom_kernel::backend::PRIMES[0]);
        let first = |x: __m256d| cast::<_, [f64; 4]>(x)[0];
        let w = lanes.twiddle(f, cast([(first(f.p) - 1.0) / 2.0; 4]));
        let (narrow, wide) = (power_of_two(50), power_of_two(52));
        for (layers, signs) in (1..=3).flat_map(|layers| (0..256).map(move |signs| (layers, signs)))
        {
            let extremes = |limit: f64| -> [__m256d; 8] {
                core::array::from_fn(|i| {
                    cast([if signs >> i & 1 == 1 { -limit } else { limit }; 4])
                })
            };
            let (mut forward, mut inverse) = (extremes(wide), extremes(narrow));
            for step in 0..layers {
                let layer = Layer { first: step == 0, last: step + 1 == layers };
                for (i, j) in (0..8).map(|i| (i, i | 1 << step)).filter(|(i, j)| i != j) {
                    assert!(first(forward[j]).abs() <= wide);
                    assert!((first(inverse[i]) - first(inverse[j])).abs() <= wide);
                    [forward[i], forward[j]] = lanes.forward(f, [forward[i], forward[j]], w, layer);
                    [inverse[i], inverse[j]] = lanes.inverse(f, [inverse[i], inverse[j]], w, layer);
                }
            }
            assert!(forward.into_iter().all(|x| first(x).abs() <= wide));
            assert!(inverse.into_iter().all(|x| first(x).abs() <= narrow));
        }
    }
}
