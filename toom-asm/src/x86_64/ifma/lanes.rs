//! The NTT's arithmetic on IFMA.
//!
//! Narrow is an integer below 2p. Wide is whatever the low 52 bits hold: IFMA ignores the other
//! 12, so sums and products are left to run into them, and nothing is spent on masking.

use core::arch::x86_64::*;

use toom_kernel::backend::{ChunkBytes, Lanes, Layer, Prime, RootTables, Words};

use super::{DIGIT_MASK, Ifma, shuffle};
use crate::arch::intrinsics;

static TABLES: RootTables = RootTables::new(52);

#[derive(Clone, Copy)]
pub(in crate::arch) struct Field {
    prime: &'static Prime,
    p: __m512i,
    twice_p: __m512i,
    minus_p: __m512i,
}

/// w, and floor(w·2^52 / p) in the low 52 bits.
#[derive(Clone, Copy)]
pub(in crate::arch) struct Twiddle {
    value: __m512i,
    quotient: __m512i,
}

impl Ifma {
    intrinsics! {
        fn minus(self, a: __m512i, b: __m512i) -> __m512i {
            _mm512_sub_epi64(a, b)
        }

        /// `acc` plus the low 52 bits of `a * b`.
        fn mul_low(self, acc: __m512i, a: __m512i, b: __m512i) -> __m512i {
            _mm512_madd52lo_epu64(acc, a, b)
        }

        /// `acc` plus the high 52 bits of `a * b`.
        fn mul_high(self, acc: __m512i, a: __m512i, b: __m512i) -> __m512i {
            _mm512_madd52hi_epu64(acc, a, b)
        }

        /// `x` modulo `bound`, for `x < 2 * bound`.
        fn reduce_once(self, x: __m512i, bound: __m512i) -> __m512i {
            _mm512_min_epu64(x, self.minus(x, bound))
        }
    }

    #[inline(always)]
    fn masked(self, x: __m512i) -> __m512i {
        self.and(x, self.splat(DIGIT_MASK))
    }

    /// `acc` plus Shoup's product, which is below p + p·x/2^52, in the low 52 bits.
    #[inline(always)]
    fn shoup(self, f: Field, acc: __m512i, x: __m512i, w: Twiddle) -> __m512i {
        let quotient = self.mul_high(self.splat(0), x, w.quotient);
        self.mul_low(self.mul_low(acc, x, w.value), quotient, f.minus_p)
    }

    /// Any word to narrow: what is left is below 2^50 + 2^14·2^32.
    #[inline(always)]
    fn reduce(self, f: Field, x: __m512i) -> __m512i {
        self.masked(self.mul_low(x, self.shr(x, 50), f.minus_p))
    }
}

impl Lanes for Ifma {
    const RADIX_BITS: u32 = 52;
    type Field = Field;
    type Twiddle = Twiddle;
    type Sum = [__m512i; 2];

    #[inline(always)]
    fn tables() -> &'static RootTables {
        &TABLES
    }

    #[inline(always)]
    fn field(self, prime: &'static Prime) -> Field {
        let p = prime.value;
        Field {
            prime,
            p: self.splat(p),
            twice_p: self.splat(2 * p),
            minus_p: self.splat(p.wrapping_neg()),
        }
    }

    intrinsics! {
        fn residues<const BYTES: usize>(self, f: Field, chunks: &ChunkBytes) -> __m512i {
            let front = bytemuck::pod_read_unaligned(&chunks[..64]);
            if BYTES == 8 {
                return self.reduce(f, front);
            }
            // A chunk is 6 low bytes and at most 5 high ones, whose product is barely above p.
            let back = bytemuck::pod_read_unaligned(&chunks[32..]);
            let low = shuffle!(|i| loaded_byte(i / 8 * BYTES + i % 8), if i % 8 < 6);
            let high = shuffle!(|i| loaded_byte(i / 8 * BYTES + i % 8 + 6), if i % 8 + 6 < BYTES);
            let low = _mm512_maskz_permutex2var_epi8(low.keep, front, low.indices, back);
            let high = _mm512_maskz_permutex2var_epi8(high.keep, front, high.indices, back);
            let weight = Twiddle { value: self.splat(1 << 48), quotient: self.splat(f.prime.quotient_of_2_48 >> 12) };
            self.masked(self.shoup(f, low, high, weight))
        }

        /// Taking 2p off where bit 51 is set leaves x below 2^52 - 2p, with room for the product.
        fn forward(self, f: Field, xy: [__m512i; 2], w: Twiddle, _layer: Layer) -> [__m512i; 2] {
            let [x, y] = xy;
            let x = _mm512_mask_sub_epi64(x, _mm512_test_epi64_mask(x, self.splat(1 << 51)), x, f.twice_p);
            let product = self.shoup(f, self.splat(0), y, w);
            [self.add(f, x, product), self.sub(f, x, product)]
        }
    }

    #[inline(always)]
    fn inverse(self, f: Field, [x, y]: [__m512i; 2], w: Twiddle, _: Layer) -> [__m512i; 2] {
        [self.reduce_once(self.plus(x, y), f.twice_p), self.mul(f, self.sub(f, x, y), w)]
    }

    #[inline(always)]
    fn encode(self, words: __m512i) -> __m512i {
        words
    }

    #[inline(always)]
    fn decode(self, x: __m512i) -> __m512i {
        x
    }

    #[inline(always)]
    fn canonical(self, f: Field, x: __m512i) -> __m512i {
        self.reduce_once(x, f.p)
    }

    #[inline(always)]
    fn add(self, _: Field, x: __m512i, y: __m512i) -> __m512i {
        self.plus(x, y)
    }

    #[inline(always)]
    fn sub(self, f: Field, x: __m512i, y: __m512i) -> __m512i {
        self.minus(self.plus(x, f.twice_p), y)
    }

    /// As w·2^52 = quotient·p + x, the quotient is -x/p modulo 2^52, and w follows from it.
    #[inline(always)]
    fn twiddle(self, f: Field, x: __m512i) -> Twiddle {
        let quotient = self.mul_low(self.splat(0), x, self.splat(f.prime.inverse.wrapping_neg()));
        Twiddle { value: self.mul_high(self.splat(1), quotient, f.p), quotient }
    }

    #[inline(always)]
    fn negate(self, f: Field, w: Twiddle) -> Twiddle {
        Twiddle {
            value: self.minus(f.p, w.value),
            quotient: self.minus(self.splat(!0), w.quotient),
        }
    }

    #[inline(always)]
    fn mul(self, f: Field, x: __m512i, w: Twiddle) -> __m512i {
        self.masked(self.shoup(f, self.splat(0), x, w))
    }

    #[inline(always)]
    fn factor(self, _: Field, x: __m512i) -> __m512i {
        x
    }

    #[inline(always)]
    fn empty_sum(self) -> [__m512i; 2] {
        [self.splat(0); 2]
    }

    #[inline(always)]
    fn accumulate(
        self,
        _: Field,
        [low, high]: [__m512i; 2],
        x: __m512i,
        y: __m512i,
    ) -> [__m512i; 2] {
        [self.mul_low(low, x, y), self.mul_high(high, x, y)]
    }

    #[inline(always)]
    fn double(self, [low, high]: [__m512i; 2]) -> [__m512i; 2] {
        [self.plus(low, low), self.plus(high, high)]
    }

    /// Montgomery's reduction: take off the multiple of p that has the same low 52 bits.
    #[inline(always)]
    fn finish(self, f: Field, [low, high]: [__m512i; 2]) -> __m512i {
        let multiple = self.mul_low(self.splat(0), low, self.splat(f.prime.inverse));
        let surplus = self.mul_high(f.minus_p, multiple, f.p);
        self.reduce(f, self.minus(self.plus(high, self.shr(low, 52)), surplus))
    }
}

/// Where byte `at` of the chunks lies in the pair of vectors that are loaded from their bytes 0 and 32.
const fn loaded_byte(at: usize) -> usize {
    if at < 64 { at } else { at + 32 }
}
