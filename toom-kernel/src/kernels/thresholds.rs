//! The sizes at which one algorithm gives way to the next.

use crate::Limb;
use crate::limbs::floats::HAS_DOUBLES;
use crate::limbs::words::{is_half_word, limbs_of};

/// The length of the shorter operand, in limbs, from which each algorithm is used.
///
/// Thresholds change speed and never results: any values are safe, and `usize::MAX` switches an
/// algorithm off. The `tune` example of `toom-std` measures them for your machine.
///
/// ```
/// use toom_kernel::{Dispatcher, Thresholds};
///
/// let mut thresholds = Thresholds::portable::<u64>();
/// thresholds.karatsuba = 40;
/// let dispatcher = Dispatcher::<u64>::new().with_thresholds(thresholds);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Thresholds {
    /// Karatsuba instead of the base case.
    pub karatsuba: usize,
    /// The same for squares.
    pub karatsuba_sqr: usize,
    /// The same where the longer operand is at least a quarter longer, if this is above `karatsuba`.
    pub karatsuba_unbalanced: usize,
    /// Toom-Cook instead of Karatsuba. B starts at 4 and grows as the square root of the length.
    pub toom: usize,
    /// The FFT instead of any of these, where the kernels have one. This is the mean length of the operands, provided
    /// that the shorter is somewhat above `fft_unbalanced`.
    pub fft: usize,
    /// The same for squares.
    pub fft_sqr: usize,
    /// The same where the longer operand has at least 8 times this length.
    pub fft_unbalanced: usize,
    /// The NTT instead of any of these. The FFT has no threads, so on n of them the NTT starts at this divided by 2n.
    pub ntt: usize,
    /// The same for squares.
    pub ntt_sqr: usize,
    /// The same where the longer operand has at least 8 times this length.
    pub ntt_unbalanced: usize,
    /// The whole product instead of a base case, for its low or high half.
    pub half: usize,
    /// Recursive division instead of schoolbook, by the shorter of divisor and quotient. It starts only on a divisor of
    /// more than twice this length.
    pub div_recursive: usize,
    /// Division by a reciprocal, from Newton's method, instead of either.
    pub div_newton: usize,
    /// Radix conversion by halving, instead of a limb at a time.
    pub radix: usize,
    /// Division instead of Montgomery's reduction, by the odd part of a modulus.
    pub div_modular: usize,
    /// Lehmer's steps instead of binary ones, in a gcd. With cofactors, from a modulus of half this length.
    pub gcd_lehmer: usize,
    /// Recursion instead of Lehmer's steps, in a half-gcd. A gcd takes half-gcds from twice this.
    pub gcd_half: usize,
}

/// Without vectors, the FFT is the faster at every length that it can take. Longer products need the NTT to keep within 12 operand sizes.
const LAST_FFT_BYTES: usize = 1_600_000;

impl Thresholds {
    /// The thresholds of the [`Portable`](crate::Portable) kernels.
    #[must_use]
    pub const fn portable<L: Limb>() -> Self {
        // The NTT multiplies 64-bit words whatever the limb, which is slow on a 32-bit machine.
        let [ntt, ntt_sqr, ntt_unbalanced] = match (L::BITS, usize::BITS) {
            _ if HAS_DOUBLES => [
                LAST_FFT_BYTES / size_of::<L>(),
                LAST_FFT_BYTES / size_of::<L>(),
                (320 << 10) / size_of::<L>(),
            ],
            (64, _) => [1500, 800, 370],
            (_, 64) => [440, 400, 150],
            _ => [4000, 2400, 1000],
        };
        let [fft, fft_sqr, fft_unbalanced] = match (L::BITS, usize::BITS) {
            _ if !HAS_DOUBLES => [usize::MAX; 3],
            (64, 64) => [180, 116, 76],
            (64, _) => [32, 32, 12],
            _ if cfg!(target_family = "wasm") => [100, 80, 40],
            (_, 64) => [80, 72, 28],
            _ => [88, 72, 40],
        };
        Self {
            karatsuba: 30,
            karatsuba_sqr: 40,
            karatsuba_unbalanced: 0,
            toom: 460,
            fft,
            fft_sqr,
            fft_unbalanced,
            ntt,
            ntt_sqr,
            ntt_unbalanced,
            half: 60,
            div_recursive: 24,
            div_newton: 500,
            radix: if is_half_word::<L>() { 60 } else { 30 },
            div_modular: 130,
            gcd_lehmer: limbs_of::<L>(64),
            gcd_half: limbs_of::<L>(130),
        }
    }
}
