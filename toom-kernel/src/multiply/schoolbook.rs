//! The quadratic method.

use core::marker::PhantomData;

use crate::limbs::operands::{Operands, Shape};
use crate::multiply::algorithm::{Algorithm, multiplier_methods};
use crate::parallel::Team;
use crate::{Kernels, Limb, Multiplier, Portable};

/// Multiplies every limb by every limb. It needs no scratch.
///
/// ```
/// use toom_kernel::{Multiplier, Schoolbook};
///
/// let mut product = [0u32; 3];
/// Schoolbook::new().mul(&mut product, &[0, 1 << 31], &[6], &mut []);
/// assert_eq!(product, [0, 0, 3]);
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct Schoolbook<L, K = Portable> {
    kernels: K,
    limb: PhantomData<L>,
}

impl<L: Limb> Schoolbook<L> {
    /// Schoolbook on the portable kernels.
    #[must_use]
    pub const fn new() -> Self {
        Self::with_kernels(Portable)
    }
}

impl<L: Limb, K: Kernels<L>> Schoolbook<L, K> {
    /// Schoolbook on the given kernels.
    #[must_use]
    pub const fn with_kernels(kernels: K) -> Self {
        Self { kernels, limb: PhantomData }
    }
}

impl<L: Limb, K: Kernels<L>> Algorithm<L> for Schoolbook<L, K> {
    fn need(&self, _: Shape, _: Team<'_>) -> usize {
        0
    }

    #[inline]
    fn run(&self, out: &mut [L], operands: Operands<'_, L>, _: &mut [L], _: Team<'_>) {
        basecase(&self.kernels, out, operands);
    }

    #[inline(always)]
    fn multiply_if_small(&self, out: &mut [L], operands: Operands<'_, L>) -> bool {
        basecase_if_fitting(&self.kernels, out, operands)
    }
}

impl<L: Limb, K: Kernels<L>> Multiplier<L> for Schoolbook<L, K> {
    multiplier_methods!();
}

#[inline(always)]
pub(crate) fn basecase<L: Limb>(
    kernels: &impl Kernels<L>,
    out: &mut [L],
    operands: Operands<'_, L>,
) {
    if operands.square {
        kernels.sqr_basecase(out, operands.long);
    } else {
        kernels.mul_basecase(out, operands.long, operands.short);
    }
}

/// [`basecase`], if `out` has the length of the product. Returns whether it has.
#[inline(always)]
pub(super) fn basecase_if_fitting<L: Limb>(
    kernels: &impl Kernels<L>,
    out: &mut [L],
    operands: Operands<'_, L>,
) -> bool {
    let fits = out.len() == operands.long.len() + operands.short.len();
    if fits {
        basecase(kernels, out, operands);
    }
    fits
}
