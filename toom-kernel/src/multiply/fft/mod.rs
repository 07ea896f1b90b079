//! An exact product by a complex FFT on doubles.
//!
//! The operands are cut into balanced digits of 14 to 20 bits, the coefficients of two polynomials.
//! Their product modulo x^N - i holds 2N real coefficients in N complex points. As in the NTT, that
//! modulus is split again and again, down to *leaves* of degree 4 to 7 that are multiplied directly.
//!
//! | Module | Job |
//! | --- | --- |
//! | [`bound`] | the worst-case error, and so the size of a digit |
//! | [`plan`] | chooses N, and so the scratch |
//! | [`product`] | runs a plan |
//! | [`digits`], [`pack`] | bytes to digits, and coefficients to bytes |
//! | [`transform`], [`group`], [`leaves`] | the splitting and its inverse, from the top down |
//! | [`complex`], [`roots`] | butterflies, and what they multiply by |
//! | [`lanes`] | the arithmetic that all of these are written over |

// As in the NTT, loops over indices unroll where iterator adaptors may not be inlined.
#![allow(clippy::needless_range_loop)]

mod bound;
mod complex;
mod digits;
mod group;
pub(crate) mod lanes;
mod leaves;
mod pack;
mod plan;
mod portable;
pub(crate) mod probe;
pub(crate) mod product;
mod roots;
mod transform;

pub(crate) use plan::Plan;

use super::algorithm::{Algorithm, multiplier_methods};
use super::{Operands, Shape};
use crate::multiply::request::{Request, Step};
use crate::multiply::transform::Transform;
use crate::parallel::Team;
use crate::{Kernels, Limb, Multiplier, Ntt, Portable};

/// Multiplies by a complex FFT on doubles, exactly: the size of its digits follows from a proved
/// bound on the rounding errors, whatever floating-point settings the host has made.
///
/// It is the fastest method from about a hundred limbs to some thousands. Squaring saves one
/// transform in three, and a very unbalanced product transforms the short operand once. Scratch is
/// up to 24 operand sizes, and 48 KiB.
///
/// It hands a product to the [`Ntt`] if the shorter operand is beyond its longest transform, of
/// 392 KiB, or if the kernels have no FFT. [`Portable`] has one on x86 with SSE2, x86_64, aarch64
/// and WebAssembly.
///
/// ```
/// use toom_kernel::{Fft, Multiplier};
///
/// let fft = Fft::new();
/// let (a, b) = (vec![u64::MAX; 300], vec![u64::MAX; 200]);
/// let mut product = vec![0; 500];
/// fft.mul(&mut product, &a, &b, &mut vec![0; fft.scratch_len(300, 200)]);
/// assert_eq!((product[0], product[300]), (1, u64::MAX - 1));
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct Fft<L, K = Portable> {
    ntt: Ntt<L, K>,
}

impl<L: Limb> Fft<L> {
    /// The FFT on portable arithmetic.
    #[must_use]
    pub const fn new() -> Self {
        Self::with_kernels(Portable)
    }
}

impl<L: Limb, K: Kernels<L>> Fft<L, K> {
    /// The FFT on the arithmetic of the given kernels: `toom_asm::Native` has AVX2 and AVX-512.
    #[must_use]
    pub const fn with_kernels(kernels: K) -> Self {
        Self { ntt: Ntt::with_kernels(kernels) }
    }

    fn plan(&self, shape: Shape) -> Option<Plan> {
        let profile = self.ntt.kernels.fft_profile().filter(|_| shape.short > 0)?;
        Plan::new::<L>(profile, shape, usize::MAX)
    }
}

impl<L: Limb, K: Kernels<L>> Algorithm<L> for Fft<L, K> {
    fn need(&self, shape: Shape, team: Team<'_>) -> usize {
        self.plan(shape).map_or_else(|| self.ntt.need(shape, team), |plan| plan.scratch_len::<L>())
    }

    fn run(&self, out: &mut [L], operands: Operands<'_, L>, scratch: &mut [L], team: Team<'_>) {
        match self.plan(operands.shape()) {
            Some(plan) => plan.multiply(&self.ntt.kernels, out, operands, scratch),
            None => self.ntt.run(out, operands, scratch, team),
        }
    }

    fn transform_for(&self, request: Request, _: Team<'_>) -> Option<Transform> {
        Plan::for_request::<L>(self.ntt.kernels.fft_profile()?, request, usize::MAX)
            .map(Transform::Fft)
    }

    fn transform(
        &self,
        transform: &Transform,
        step: Step<'_, L>,
        scratch: &mut [L],
        team: Team<'_>,
    ) -> i64 {
        transform.run(&self.ntt.kernels, step, scratch, team)
    }
}

impl<L: Limb, K: Kernels<L>> Multiplier<L> for Fft<L, K> {
    multiplier_methods!();
}
