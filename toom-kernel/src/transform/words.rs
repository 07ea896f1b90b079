//! The vectors of integers that both transforms are written over, and a portable kind.
//!
//! Every method should be `#[inline(always)]`, so that it is compiled inside [`Words::vectorize`] with
//! that instruction set.

#![allow(clippy::needless_range_loop, reason = "loops over indices unroll")]

use core::array::from_fn;

use bytemuck::Pod;

/// The bytes that one [`Words::prefetch`] brings.
pub(super) const CACHE_LINE: usize = 64;

/// Room for the chunks of one vector, and for the back end to read or write past them.
pub type ChunkBytes = [u8; 96];

/// Vectors of 64-bit integers.
pub trait Words: Copy + Send + Sync {
    /// Lanes per vector: 1, 2, 4 or 8.
    const WIDTH: usize;

    /// `WIDTH` words, holding integers or residues.
    type Vector: Pod + Send + Sync;

    /// Calls `work`, which should be `#[inline(always)]`, with this instruction set enabled.
    fn vectorize<R>(self, work: impl FnOnce() -> R) -> R;

    /// Starts to bring the line at `address` into the cache. It need not be in any buffer.
    #[inline(always)]
    fn prefetch(self, _address: *const u8) {}

    /// The same for `len` bytes.
    #[inline(always)]
    fn prefetch_range(self, start: *const u8, len: usize) {
        (0..len).step_by(CACHE_LINE).for_each(|at| self.prefetch(start.wrapping_add(at)));
    }

    /// `word` in every lane.
    fn splat(self, word: u64) -> Self::Vector;

    /// `a + b`.
    fn plus(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;

    /// `a & b`.
    fn and(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;

    /// `a << bits`, for `bits < 64`.
    fn shl(self, a: Self::Vector, bits: u32) -> Self::Vector;

    /// `a >> bits`, for `bits < 64`.
    fn shr(self, a: Self::Vector, bits: u32) -> Self::Vector;

    /// Whether `a & b` is zero in every lane.
    fn disjoint(self, a: Self::Vector, b: Self::Vector) -> bool;

    /// The lanes of `a` moved up by one, with the last lane of `before` as the first.
    fn shift_in(self, a: Self::Vector, before: Self::Vector) -> Self::Vector;

    /// Transposes the first `WIDTH` vectors.
    fn transpose(self, rows: &mut [Self::Vector; 8]);

    /// Adds the low 52 bits of `a * b` to `acc[0]` and the rest to `acc[1]`; `a < 2^50`, `b < 2^52`.
    fn wide_mul_add(self, acc: [Self::Vector; 2], a: Self::Vector, b: u64) -> [Self::Vector; 2];

    /// Writes one little-endian chunk of `BYTES` per lane, given as halves of `4 * BYTES` bits.
    fn pack<const BYTES: usize>(self, low: Self::Vector, high: Self::Vector, out: &mut ChunkBytes);
}

/// `W` lanes of scalar arithmetic. One lane is the fastest; more test, on any machine, the paths
/// that vector back ends take.
#[derive(Clone, Copy, Debug)]
pub struct PortableLanes<const W: usize>;

impl<const W: usize> Words for PortableLanes<W> {
    const WIDTH: usize = W;
    type Vector = [u64; W];

    #[inline(never)]
    fn vectorize<R>(self, work: impl FnOnce() -> R) -> R {
        work()
    }

    #[inline(always)]
    fn splat(self, word: u64) -> [u64; W] {
        [word; W]
    }

    #[inline(always)]
    fn plus(self, a: [u64; W], b: [u64; W]) -> [u64; W] {
        from_fn(|i| a[i] + b[i])
    }

    #[inline(always)]
    fn and(self, a: [u64; W], b: [u64; W]) -> [u64; W] {
        from_fn(|i| a[i] & b[i])
    }

    #[inline(always)]
    fn shl(self, a: [u64; W], bits: u32) -> [u64; W] {
        from_fn(|i| a[i] << bits)
    }

    #[inline(always)]
    fn shr(self, a: [u64; W], bits: u32) -> [u64; W] {
        from_fn(|i| a[i] >> bits)
    }

    #[inline(always)]
    fn disjoint(self, a: [u64; W], b: [u64; W]) -> bool {
        self.and(a, b) == [0; W]
    }

    #[inline(always)]
    fn shift_in(self, a: [u64; W], before: [u64; W]) -> [u64; W] {
        from_fn(|i| if i == 0 { before[W - 1] } else { a[i - 1] })
    }

    #[inline(always)]
    fn transpose(self, rows: &mut [[u64; W]; 8]) {
        for i in 0..W {
            for j in 0..i {
                (rows[i][j], rows[j][i]) = (rows[j][i], rows[i][j]);
            }
        }
    }

    #[inline(always)]
    fn wide_mul_add(
        self,
        [mut low, mut high]: [[u64; W]; 2],
        a: [u64; W],
        b: u64,
    ) -> [[u64; W]; 2] {
        for i in 0..W {
            let wide = u128::from(a[i]) * u128::from(b << 12);
            low[i] += wide as u64 >> 12;
            high[i] += (wide >> 64) as u64;
        }
        [low, high]
    }

    #[inline(always)]
    fn pack<const BYTES: usize>(self, low: [u64; W], high: [u64; W], out: &mut ChunkBytes) {
        for i in 0..W {
            let chunk = u128::from(low[i]) | u128::from(high[i]) << (4 * BYTES);
            out[i * BYTES..][..BYTES].copy_from_slice(&chunk.to_le_bytes()[..BYTES]);
        }
    }
}
