//! Which shapes each transform is the fastest for. Every test here that holds for a shape holds for all longer ones.

use crate::Thresholds;
use crate::limbs::operands::Shape;

/// From this ratio of lengths, the thresholds for unbalanced products apply.
const UNBALANCED_RATIO: usize = 8;

/// From this ratio, and this long operand, so many segments share the transform of the short one that the FFT's threshold
/// falls by a sixth.
const VERY_LONG_RATIO: usize = 28;
pub(super) const VERY_LONG: usize = 1 << 11;

/// That lower threshold is at least this many bytes.
const MIN_FFT_BYTES: usize = 128;

impl Thresholds {
    /// The shortest operand with which a product or a square can take a transform, unless it is very long.
    pub(super) const fn first_transform(&self, square: bool) -> usize {
        match square {
            true => min(self.fft_sqr, self.ntt_sqr),
            false => {
                min(min(self.fft, self.fft_unbalanced), min(self.ntt / 2, self.ntt_unbalanced))
            }
        }
    }

    /// Whether the FFT is faster than Karatsuba and Toom-Cook.
    ///
    /// Its time follows the sum of the lengths, and theirs the product. So it starts where the mean length reaches
    /// `fft`, or the lengths reach `fft_unbalanced` and 8 times that.
    #[inline]
    pub(super) fn reaches_fft<L>(&self, Shape { long, short, square }: Shape) -> bool {
        if square {
            return short >= self.fft_sqr.max(1);
        }
        let least = self.fft_unbalanced.max(1);
        // Whether the short operand is at least this fraction of the way from `fft_unbalanced` to `fft`.
        let passes =
            |part: usize| short >= least.saturating_add(self.fft.saturating_sub(least) / part);
        // The IFMA base case lasts until the FFT, but is slower once either operand is past that length.
        let outgrows_basecase = self.fft == self.karatsuba && long >= self.fft;
        let lowest = least - least.saturating_sub(MIN_FFT_BYTES / size_of::<L>()).min(least / 6);
        short >= self.fft.max(1)
            || long >= VERY_LONG && short >= lowest && long / VERY_LONG_RATIO >= lowest
            || short >= least && long / UNBALANCED_RATIO >= least
            || passes(6) && long.midpoint(short) >= self.fft
            || passes(3) && outgrows_basecase
    }

    /// Whether the NTT is faster than all the others, on vectors that are 512 bits wide or not.
    #[inline]
    pub(super) fn reaches_ntt(&self, shape: Shape, is_wide: bool) -> bool {
        let Shape { long, short, square } = shape;
        let least = self.ntt_unbalanced.max(1);
        // On wide vectors the two are close, and the FFT's cache misses, which follow the mean length, decide.
        let by_mean =
            || is_wide && long.midpoint(short) >= self.ntt && short >= (self.ntt / 2).min(least);
        short >= if square { self.ntt_sqr } else { self.ntt }.max(1)
            || !square
                && (short >= least && long / UNBALANCED_RATIO >= least || short > 0 && by_mean())
    }
}

pub(super) const fn min(a: usize, b: usize) -> usize {
    if a < b { a } else { b }
}
