//! The FFT's arithmetic in plain doubles, which compilers turn into SSE2, NEON or simd128.

use core::array::from_fn;

use super::lanes::{DigitBytes, Doubles};
use crate::transform::words::PortableLanes;

/// Two lanes are the fastest; more test, on any machine, the paths that vector back ends take.
impl<const W: usize> Doubles for PortableLanes<W> {
    const FUSED: bool = false;
    type Real = [f64; W];
    type Cutter = u32;

    #[inline(always)]
    fn real(self, x: f64) -> [f64; W] {
        [x; W]
    }

    #[inline(always)]
    fn sum(self, a: [f64; W], b: [f64; W]) -> [f64; W] {
        from_fn(|i| a[i] + b[i])
    }

    #[inline(always)]
    fn difference(self, a: [f64; W], b: [f64; W]) -> [f64; W] {
        from_fn(|i| a[i] - b[i])
    }

    #[inline(always)]
    fn product(self, a: [f64; W], b: [f64; W]) -> [f64; W] {
        from_fn(|i| a[i] * b[i])
    }

    #[inline(always)]
    fn mul_add(self, a: [f64; W], b: [f64; W], c: [f64; W]) -> [f64; W] {
        from_fn(|i| c[i] + a[i] * b[i])
    }

    #[inline(always)]
    fn neg_mul_add(self, a: [f64; W], b: [f64; W], c: [f64; W]) -> [f64; W] {
        from_fn(|i| c[i] - a[i] * b[i])
    }

    #[inline(always)]
    fn cutter(self, bits: u32) -> u32 {
        assert!(bits <= super::bound::MAX_BITS);
        bits
    }

    #[inline(always)]
    fn cut(self, bits: u32, bytes: &DigitBytes) -> [[f64; W]; 4] {
        let mut digits = [[0.0; W]; 4];
        for j in 0..8 {
            let below = 7 + j as u32 * bits;
            let word = i32::from_le_bytes(from_fn(|byte| bytes[below as usize / 8 + byte]));
            let with_bit_below = word << (31 - bits - below % 8) >> (31 - bits);
            digits[j / W][j % W] = f64::from((with_bit_below + 1) >> 1);
        }
        digits
    }

    #[inline(always)]
    fn deal(self, x: [[u64; W]; 4]) -> [[u64; W]; 4] {
        from_fn(|k| from_fn(|i| x[(4 * i + k) / W][(4 * i + k) % W]))
    }

    #[inline(always)]
    fn interleave(self, a: [u64; W], b: [u64; W]) -> [[u64; W]; 2] {
        from_fn(|odd| from_fn(|i| if i % 2 == 0 { a[i + odd] } else { b[i - 1 + odd] }))
    }

    #[inline(always)]
    fn shl_each(self, a: [u64; W], bits: [u64; W]) -> [u64; W] {
        from_fn(|i| a[i] << bits[i])
    }

    #[inline(always)]
    fn shr_each(self, a: [u64; W], bits: [u64; W]) -> [u64; W] {
        from_fn(|i| a[i] >> bits[i])
    }
}
