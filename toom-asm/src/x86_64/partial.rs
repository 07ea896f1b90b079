//! The base cases of partial products, which are the same for both limb types.

use toom_kernel::backend::{Operands, by_rows, complement};
use toom_kernel::{Kernels, Limb, Portable};

use super::Arch;
use super::adx::Adx;
#[cfg(all(feature = "ifma", target_feature = "sse2"))]
use super::ifma::Ifma;
use super::thresholds::takes_ifma;

macro_rules! methods {
    ($limb:ty, $on_adx:path) => {
        #[inline]
        fn accumulate_basecase(
            &self,
            acc: &mut [$limb],
            a: &[$limb],
            b: &[$limb],
            subtract: bool,
        ) -> bool {
            super::partial::accumulate(self, acc, Operands::product(a, b), subtract, $on_adx)
        }

        #[inline]
        fn low_basecase(&self, out: &mut [$limb], a: &[$limb], b: &[$limb]) {
            super::partial::low(self, out, Operands::product(a, b));
        }

        #[inline]
        fn high_basecase(
            &self,
            out: &mut [$limb],
            a: &[$limb],
            b: &[$limb],
            scratch: &mut [$limb],
        ) -> bool {
            super::partial::high(self, out, Operands::product(a, b), scratch)
        }
    };
}

pub(super) use methods;

#[inline(always)]
pub(super) fn accumulate<L: Limb>(
    kernels: &Arch,
    acc: &mut [L],
    operands @ Operands { long, short, .. }: Operands<'_, L>,
    subtract: bool,
    on_adx: impl FnOnce(Adx, &mut [L], &[L], &[L], bool) -> bool,
) -> bool
where
    Arch: Kernels<L>,
{
    if let Some(carry) = by_rows::accumulate_if_tiny(acc, long, short, subtract) {
        carry
    } else if let Some(adx) = Adx::new(kernels.0).filter(|_| !takes_ifma(kernels.0, operands)) {
        if adx.prefers_product(size_of_val(long) / 8, size_of_val(short) / 8) {
            return by_product(kernels, acc, operands, subtract);
        }
        if subtract && adx.prefers_complement(size_of_val(long) / 8, size_of_val(short) / 8) {
            complement_out_of_line(acc);
            let carry = on_adx(adx, acc, long, short, false);
            complement_out_of_line(acc);
            return carry;
        }
        on_adx(adx, acc, long, short, subtract)
    } else if takes_ifma(kernels.0, operands) {
        accumulate_products(kernels, acc, operands, subtract)
    } else {
        without_extensions(acc, long, short, subtract)
    }
}

#[inline(never)]
fn complement_out_of_line<L: Limb>(limbs: &mut [L]) {
    complement(limbs);
}

#[inline(never)]
fn without_extensions<L: Limb>(acc: &mut [L], a: &[L], b: &[L], subtract: bool) -> bool {
    Portable.accumulate_basecase(acc, a, b, subtract)
}

/// Both operands have under 17 words.
#[inline(never)]
fn by_product<L: Limb>(
    kernels: &Arch,
    acc: &mut [L],
    Operands { long, short, .. }: Operands<'_, L>,
    subtract: bool,
) -> bool
where
    Arch: Kernels<L>,
{
    match L::BITS {
        64 => by_rows::accumulate_product::<L, 32>(kernels, acc, long, short, subtract),
        _ => by_rows::accumulate_product::<L, 66>(kernels, acc, long, short, subtract),
    }
}

#[inline(never)]
fn accumulate_products<L: Limb>(
    kernels: &Arch,
    acc: &mut [L],
    operands: Operands<'_, L>,
    subtract: bool,
) -> bool
where
    Arch: Kernels<L>,
{
    #[cfg(all(feature = "ifma", target_feature = "sse2"))]
    if let Some(carry) =
        Ifma::new(kernels.0).and_then(|ifma| ifma.accumulate(acc, operands, subtract))
    {
        return carry;
    }
    by_rows::accumulate(kernels, acc, operands.long, operands.short, subtract)
}

#[inline]
pub(super) fn low<L: Limb>(kernels: &Arch, out: &mut [L], operands: Operands<'_, L>)
where
    Arch: Kernels<L>,
{
    #[cfg(all(feature = "ifma", target_feature = "sse2"))]
    if Ifma::new(kernels.0).is_some_and(|ifma| ifma.low_if_fastest(out, operands)) {
        return;
    }
    let Operands { long, short, .. } = operands;
    // The rows of a triangle take a limb at a time.
    if L::BITS == 64 && Adx::new(kernels.0).is_some_and(|adx| adx.prefers_long_rows(short.len())) {
        return by_rows::trapezoid(kernels, out, (long, short));
    }
    by_rows::low(kernels, out, long, short);
}

#[inline]
pub(super) fn high<L: Limb>(
    kernels: &Arch,
    out: &mut [L],
    operands: Operands<'_, L>,
    scratch: &mut [L],
) -> bool
where
    Arch: Kernels<L>,
{
    #[cfg(all(feature = "ifma", target_feature = "sse2"))]
    if let Some(ifma) = Ifma::new(kernels.0) {
        return ifma.high_if_fastest(out, operands);
    }
    match Adx::new(kernels.0) {
        Some(_) => by_rows::high(kernels, out, operands.long, operands.short, scratch),
        None => Portable.high_basecase(out, operands.long, operands.short, scratch),
    }
}
