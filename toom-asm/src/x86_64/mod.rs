//! Routes each kernel to the best family that the CPU has.

mod adx;
#[cfg(target_feature = "sse2")]
mod avx2;
mod cpuid;
#[cfg(target_feature = "sse2")]
mod ifma;
mod limbs32;
mod limbs64;
mod thresholds;

pub(crate) use cpuid::supported;
use toom_kernel::backend::{Operands, Product};
use toom_kernel::{Kernels, Limb, Portable};

use crate::Native;

/// Not generic and not inlined, so that the NTT is compiled once, with this crate.
#[inline(never)]
fn ntt(native: Native, product: Product<'_>) {
    #[cfg(target_feature = "sse2")]
    if let Some(ifma) = ifma::Ifma::new(native) {
        return product.run(ifma);
    } else if let Some(avx2) = avx2::Avx2::new(native) {
        return avx2.ntt(product);
    }
    let _ = native;
    Kernels::<u64>::ntt(&Portable, product);
}

/// Multiplies on IFMA if the CPU has it and it is the fastest here. Returns whether it did.
#[inline(always)]
fn multiply_on_ifma<L: Limb>(native: Native, out: &mut [L], operands: Operands<'_, L>) -> bool {
    #[cfg(target_feature = "sse2")]
    if let Some(ifma) = ifma::Ifma::new(native) {
        return ifma.multiply_if_suited(out, operands);
    }
    let _ = (native, out, operands);
    false
}

/// Methods of a type that proves an instruction set, whose bodies use that set's intrinsics.
///
/// They are `#[inline(always)]`, which `#[target_feature]` does not allow, so each needs an
/// `unsafe` block. The bodies must not use pointers or anything else that is unsafe.
#[cfg(target_feature = "sse2")]
macro_rules! intrinsics {
    ($(
        $(#[$doc:meta])*
        fn $name:ident $(<const $generic:ident: usize>)? ($this:ident $(, $arg:ident: $type:ty)*) -> $result:ty $body:block
    )*) => {$(
        $(#[$doc])*
        #[inline(always)]
        fn $name $(<const $generic: usize>)? ($this $(, $arg: $type)*) -> $result {
            // SAFETY: `self` proves that the CPU has the instructions, and none takes a pointer.
            unsafe { $body }
        }
    )*};
}

#[cfg(target_feature = "sse2")]
use intrinsics;
