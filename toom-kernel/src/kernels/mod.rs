//! What one CPU offers: the loops that every algorithm is built from, and where algorithms change.

pub(crate) mod arith;
pub mod by_rows;
pub(crate) mod powers;
pub(crate) mod thresholds;

use crate::limbs::arith::scale;
use crate::limbs::limb::{add_with_carry, sub_with_borrow};
use crate::limbs::portable;
use crate::{Limb, Powers, Thresholds, Transforms};

/// The inner loops. Every method has a portable body, so override those that you can beat: most time goes
/// to the base case. Only the base cases of partial products and of reduction call other methods: the
/// linear passes, such as [`add_mul`](Self::add_mul).
///
/// Slices may be empty. The slices of a linear pass have equal lengths, and a shift is below
/// [`Limb::BITS`]; the shipped kernels panic otherwise. `toom_std::conformance` checks an
/// implementation. A wrapper that forwards every method is as fast as what it wraps.
///
/// ```
/// use toom_kernel::{Karatsuba, Kernels, Multiplier, Portable};
///
/// struct Rows;
///
/// impl Kernels<u32> for Rows {
///     fn mul_basecase(&self, out: &mut [u32], a: &[u32], b: &[u32]) {
///         out.fill(0);
///         for (row, &limb) in b.iter().enumerate() {
///             out[row + a.len()] = Portable.add_mul(&mut out[row..][..a.len()], a, limb);
///         }
///     }
/// }
///
/// let mut product = [0; 2];
/// Karatsuba::with_kernels(Rows).mul(&mut product, &[6], &[7], &mut []);
/// assert_eq!(product, [42, 0]);
/// ```
pub trait Kernels<L: Limb>: Sync {
    /// `out = a + b`, returning the carry.
    #[must_use]
    fn add(&self, out: &mut [L], a: &[L], b: &[L]) -> bool {
        portable::combine(out, a, b, add_with_carry)
    }

    /// `out = a - b`, returning the borrow.
    #[must_use]
    fn sub(&self, out: &mut [L], a: &[L], b: &[L]) -> bool {
        portable::combine(out, a, b, sub_with_borrow)
    }

    /// `acc += a`, returning the carry.
    #[must_use]
    fn add_assign(&self, acc: &mut [L], a: &[L]) -> bool {
        portable::accumulate(acc, a, add_with_carry)
    }

    /// `acc -= a`, returning the borrow.
    #[must_use]
    fn sub_assign(&self, acc: &mut [L], a: &[L]) -> bool {
        portable::accumulate(acc, a, sub_with_borrow)
    }

    /// `acc += a * factor`, returning the limb that is carried out.
    #[must_use]
    fn add_mul(&self, acc: &mut [L], a: &[L], factor: L) -> L {
        portable::add_mul(acc, a, factor)
    }

    /// `acc -= a * factor`, returning the limb that is borrowed.
    #[must_use]
    fn sub_mul(&self, acc: &mut [L], a: &[L], factor: L) -> L {
        portable::sub_mul(acc, a, factor)
    }

    /// `acc *= factor`, returning the limb that is carried out.
    #[must_use]
    fn mul_limb(&self, acc: &mut [L], factor: L) -> L {
        scale(acc, factor, L::ZERO)
    }

    /// `acc <<= bits`, dropping what is shifted out.
    fn shl(&self, acc: &mut [L], bits: u32) {
        portable::shl(acc, bits);
    }

    /// `acc >>= bits`, dropping what is shifted out.
    fn shr(&self, acc: &mut [L], bits: u32) {
        portable::shr(acc, bits);
    }

    /// `acc = (acc - a) >> bits` in one pass, where `acc >= a`.
    fn sub_shr(&self, acc: &mut [L], a: &[L], bits: u32) {
        portable::sub_shr(acc, a, bits);
    }

    /// `acc /= divisor`, where `divisor` is odd and leaves no remainder. If it does leave one, any result will do.
    fn div_exact(&self, acc: &mut [L], divisor: L) {
        portable::div_exact(acc, divisor);
    }

    /// `out = a * b` in quadratic time, for operands of any lengths in either order.
    #[inline]
    fn mul_basecase(&self, out: &mut [L], a: &[L], b: &[L]) {
        portable::mul(out, a, b);
    }

    /// `out = a * a` in quadratic time.
    #[inline]
    fn sqr_basecase(&self, out: &mut [L], a: &[L]) {
        portable::sqr(out, a);
    }

    /// Where these kernels should change algorithm. A multiplier asks once, when it is built.
    fn thresholds(&self) -> Thresholds {
        Thresholds::portable::<L>()
    }

    /// `acc += a * b` in quadratic time, or `-=` if `subtract`, returning the carry or the borrow. `acc` is
    /// as long as both operands, which come in either order.
    #[must_use]
    #[inline]
    fn accumulate_basecase(&self, acc: &mut [L], a: &[L], b: &[L], subtract: bool) -> bool {
        by_rows::accumulate(self, acc, a, b, subtract)
    }

    /// The low `out.len()` limbs of `a * b`, in quadratic time. `out` is no shorter than either operand, and
    /// no longer than both.
    #[inline]
    fn low_basecase(&self, out: &mut [L], a: &[L], b: &[L]) {
        by_rows::low(self, out, a, b);
    }

    /// Tries to write the top `out.len()` limbs of `a * b` from about half of its partial products. With n
    /// for `out.len() + 2`, neither operand is longer than n, both together are no shorter, and `scratch` has
    /// at least n limbs.
    ///
    /// The caller may have dropped low limbs of an operand that has n: it returns `true` only if `out` is right
    /// whatever those were. `false` is always allowed, and the caller then takes the whole product.
    #[must_use]
    #[inline]
    fn high_basecase(&self, out: &mut [L], a: &[L], b: &[L], scratch: &mut [L]) -> bool {
        by_rows::high(self, out, a, b, scratch)
    }

    /// Montgomery's reduction in quadratic time. `modulus` is odd, `inverse` is -1/`modulus` modulo 2^64, and
    /// `out` is as long, with n limbs. `product` has 2n, and is left holding anything.
    ///
    /// With q below β^n such that `product + q * modulus` is a multiple of β^n, `out` is that sum over β^n;
    /// less `modulus` if it would not fit.
    #[inline]
    fn reduce_basecase(&self, out: &mut [L], product: &mut [L], modulus: &[L], inverse: u64) {
        by_rows::reduce(self, out, product, modulus, inverse);
    }

    /// Long division, for as many limbs from the top of `quotient` as it can find fast. Returns how many are left,
    /// which the caller finds by rows. Leaving all is always allowed.
    ///
    /// `dividend` is as long as `quotient` and `divisor` together, and its top is below the divisor. That has its top
    /// bit set, and with d for its top 128 bits, `reciprocal` is floor((2^192 - 1) / d) - 2^64. On return, the
    /// start of `dividend` meets the same conditions for the limbs that are left. Once none is left, it is the
    /// remainder.
    #[must_use]
    #[inline]
    fn divide_basecase(
        &self,
        quotient: &mut [L],
        dividend: &mut [L],
        divisor: &[L],
        reciprocal: u64,
    ) -> usize {
        let _ = (dividend, divisor, reciprocal);
        quotient.len()
    }

    /// The pass of a gcd. For `[[f, g], [h, k]]`, it sets `a` to f·a + g·b and `b` to k·b + h·a, both from the old
    /// values; or with `subtract`, to f·a - g·b and k·b - h·a. It returns the 64 bits above each result, in two's
    /// complement.
    ///
    /// The slices have one length, which is a multiple of 64 bits. Each entry is below 2^63.
    #[must_use]
    #[inline]
    fn apply_matrix(
        &self,
        a: &mut [L],
        b: &mut [L],
        matrix: [[u64; 2]; 2],
        subtract: bool,
    ) -> [u64; 2] {
        if subtract {
            portable::apply_matrix::<L, true>(a, b, matrix)
        } else {
            portable::apply_matrix::<L, false>(a, b, matrix)
        }
    }

    /// The vector code for modular powers. Return that of `toom_asm::Native` to have AVX-512. It must be
    /// the same at every call.
    #[inline]
    fn powers(&self) -> Powers {
        Powers::NONE
    }

    /// The vector code for the FFT and the NTT. Return that of `toom_asm::Native` to have AVX2 and
    /// AVX-512. It must be the same at every call.
    #[inline]
    fn transforms(&self) -> Transforms {
        Transforms::portable()
    }
}

/// The kernels in plain Rust, for every limb type and every target.
///
/// ```
/// use toom_kernel::{Kernels, Portable};
///
/// let mut acc = [u64::MAX, 0];
/// assert!(!Portable.add_assign(&mut acc, &[1, 0]));
/// assert_eq!(acc, [0, 1]);
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct Portable;

impl<L: Limb> Kernels<L> for Portable {
    #[inline]
    fn accumulate_basecase(&self, acc: &mut [L], a: &[L], b: &[L], subtract: bool) -> bool {
        let (long, short) = by_rows::longer_first(a, b);
        match by_rows::accumulate_if_tiny(acc, long, short, subtract) {
            Some(carry) => carry,
            None if short.len() < 2 => by_rows::accumulate(self, acc, long, short, subtract),
            None => portable::add_product(acc, long, short, subtract),
        }
    }

    #[inline]
    fn high_basecase(&self, out: &mut [L], a: &[L], b: &[L], scratch: &mut [L]) -> bool {
        // On long `u64` operands, half of the rows take as long as Karatsuba does for the whole product.
        (L::BITS < 64 || a.len().min(b.len()) < Thresholds::portable::<L>().karatsuba)
            && by_rows::high(self, out, a, b, scratch)
    }

    #[inline]
    fn reduce_basecase(&self, out: &mut [L], product: &mut [L], modulus: &[L], inverse: u64) {
        portable::reduce(out, product, modulus, L::from_low_bits(inverse));
    }
}
