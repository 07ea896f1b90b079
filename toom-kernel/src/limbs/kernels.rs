//! The loops over limbs that every algorithm is built from.

use super::by_rows;
use super::floats::HAS_DOUBLES;
use super::portable;
use crate::backend::{Convolution, Doubles, PortableLanes, Product, Profile};
use crate::limbs::limb::{add_with_carry, sub_with_borrow};
use crate::{Limb, Thresholds};

/// The inner loops. Every method has a portable body of its own, which calls no other method, so
/// override those that you can beat: most time goes to the base case.
///
/// Slices may be empty. The slices of a linear pass have equal lengths, and a shift is below
/// [`Limb::BITS`]; the shipped kernels panic otherwise. `toom_std::conformance` checks an
/// implementation. Kernels of your own get the portable transforms.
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

    /// `acc /= divisor`, where `divisor` is odd and leaves no remainder.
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

    /// `acc ±= a * b` in quadratic time, where `acc` is as long as both. Returns the carry or the
    /// borrow. Not part of the stable API.
    #[doc(hidden)]
    #[inline]
    fn accumulate_basecase(&self, acc: &mut [L], a: &[L], b: &[L], subtract: bool) -> bool {
        by_rows::accumulate(self, acc, a, b, subtract)
    }

    /// The low limbs of `a * b`, as many as `out` has: no fewer than either operand, and no more than
    /// both. Not part of the stable API.
    #[doc(hidden)]
    #[inline]
    fn low_basecase(&self, out: &mut [L], a: &[L], b: &[L]) {
        by_rows::low(self, out, a, b);
    }

    /// Estimates the top limbs of `a * b`, with `scratch` of two limbs more than `out`: no fewer than
    /// either operand, and no more than both. Returns whether they are right even if an operand of
    /// that many goes on below. Not part of the stable API.
    #[doc(hidden)]
    #[inline]
    fn high_basecase(&self, out: &mut [L], a: &[L], b: &[L], scratch: &mut [L]) -> bool {
        by_rows::high(self, out, a, b, scratch)
    }

    /// Runs a planned NTT product on this CPU's arithmetic. Not part of the stable API.
    #[doc(hidden)]
    fn ntt(&self, product: Product<'_>) {
        PortableLanes::run(product);
    }

    /// The arithmetic of [`fft`](Self::fft), if there is any. Not part of the stable API.
    #[doc(hidden)]
    #[inline]
    fn fft_profile(&self) -> Option<Profile> {
        HAS_DOUBLES.then_some(PortableLanes::<2>::PROFILE)
    }

    /// Runs a planned FFT product, and returns its carry. Not part of the stable API.
    #[doc(hidden)]
    fn fft(&self, convolution: Convolution<'_>) -> i64 {
        PortableLanes::convolve(convolution)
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

impl<L: Limb> Kernels<L> for Portable {}
