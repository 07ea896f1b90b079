//! The base cases of partial products, which are the same for both limb types.

use toom_kernel::backend::{Operands, by_rows};
use toom_kernel::{Kernels, Limb};

#[cfg(target_feature = "sse2")]
use super::ifma::Ifma;
use crate::by_limb::Arch;

macro_rules! methods {
    ($limb:ty) => {
        #[inline]
        fn accumulate_basecase(
            &self,
            acc: &mut [$limb],
            a: &[$limb],
            b: &[$limb],
            subtract: bool,
        ) -> bool {
            super::partial::accumulate(self, acc, Operands::product(a, b), subtract)
        }

        #[inline]
        fn low_basecase(&self, out: &mut [$limb], a: &[$limb], b: &[$limb]) {
            super::partial::half::<_, false>(self, out, Operands::product(a, b));
        }

        #[inline]
        fn high_basecase(&self, out: &mut [$limb], a: &[$limb], b: &[$limb]) {
            super::partial::half::<_, true>(self, out, Operands::product(a, b));
        }
    };
}

pub(super) use methods;

#[inline]
pub(super) fn accumulate<L: Limb>(
    kernels: &Arch,
    acc: &mut [L],
    operands: Operands<'_, L>,
    subtract: bool,
) -> bool
where
    Arch: Kernels<L>,
{
    #[cfg(target_feature = "sse2")]
    if let Some(carry) =
        Ifma::new(kernels.0).and_then(|ifma| ifma.accumulate(acc, operands, subtract))
    {
        return carry;
    }
    by_rows::accumulate(kernels, acc, operands.long, operands.short, subtract)
}

#[inline]
pub(super) fn half<L: Limb, const HIGH: bool>(
    kernels: &Arch,
    out: &mut [L],
    operands: Operands<'_, L>,
) where
    Arch: Kernels<L>,
{
    #[cfg(target_feature = "sse2")]
    if Ifma::new(kernels.0).is_some_and(|ifma| ifma.half_if_suited::<L, HIGH>(out, operands)) {
        return;
    }
    let Operands { long, short, .. } = operands;
    if HIGH {
        by_rows::high(kernels, out, long, short)
    } else {
        by_rows::low(kernels, out, long, short)
    }
}
