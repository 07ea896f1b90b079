//! Routes each kernel to the best family that the CPU has.

mod adx;
#[cfg(target_feature = "sse2")]
mod avx2;
mod cpuid;
#[cfg(target_feature = "sse2")]
mod ifma;
mod limbs32;
mod limbs64;
mod partial;
mod thresholds;

pub(crate) use cpuid::supported;
pub(crate) use thresholds::thresholds;
use toom_kernel::backend::{Convolution, Operands, Product, Profile};
use toom_kernel::{Kernels, Limb, Portable};

use crate::Native;

/// What a product does to its output.
mod mode {
    pub(super) const SET: u8 = 0;
    pub(super) const ADD: u8 = 1;
    pub(super) const SUB: u8 = 2;
}

/// Not generic and not inlined, so that the NTT is compiled once, with this crate.
#[inline(never)]
pub(crate) fn ntt(native: Native, product: Product<'_>) {
    #[cfg(target_feature = "sse2")]
    if let Some(ifma) = ifma::Ifma::new(native) {
        return product.run(ifma);
    } else if let Some(avx2) = avx2::Avx2::new(native) {
        return avx2.ntt(product);
    }
    let _ = native;
    Kernels::<u64>::ntt(&Portable, product);
}

#[inline]
pub(crate) fn fft_profile(native: Native) -> Option<Profile> {
    #[cfg(target_feature = "sse2")]
    if ifma::Ifma::new(native).is_some() {
        return Some(<ifma::Ifma as toom_kernel::backend::Doubles>::PROFILE);
    } else if avx2::Avx2::new(native).is_some() {
        return Some(<avx2::Avx2 as toom_kernel::backend::Doubles>::PROFILE);
    }
    let _ = native;
    Kernels::<u64>::fft_profile(&Portable)
}

/// As [`ntt`], on the back end that [`fft_profile`] describes.
#[inline(never)]
pub(crate) fn fft(native: Native, convolution: Convolution<'_>) -> i64 {
    #[cfg(target_feature = "sse2")]
    if let Some(ifma) = ifma::Ifma::new(native) {
        return convolution.run(ifma);
    } else if let Some(avx2) = avx2::Avx2::new(native) {
        return avx2.fft(convolution);
    }
    let _ = native;
    Kernels::<u64>::fft(&Portable, convolution)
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
            // SAFETY: `self` proves that the CPU has the instructions, and none follows a pointer.
            unsafe { $body }
        }
    )*};
}

#[cfg(target_feature = "sse2")]
use intrinsics;
