//! The transforms on targets that have no vector back end.

use toom_kernel::backend::{Convolution, Product, Profile};
use toom_kernel::{Kernels, Portable};

use crate::Native;

/// Keeps the first block where `registers` serves the target, and the second elsewhere.
macro_rules! with_registers {
    ({ $($with:item)* } else { $($without:item)* }) => {
        with_registers!(
            @ all(
                any(
                    all(target_arch = "x86", target_feature = "sse2"),
                    all(target_arch = "aarch64", target_feature = "neon")
                ),
                target_endian = "little",
                not(miri)
            ),
            { $($with)* } { $($without)* }
        );
    };
    (@ $condition:meta, { $($with:item)* } { $($without:item)* }) => {
        $(#[cfg($condition)] $with)*
        $(#[cfg(not($condition))] $without)*
    };
}

pub(crate) fn ntt(_: Native, product: Product<'_>) {
    Kernels::<u64>::ntt(&Portable, product);
}

with_registers!({
    use toom_kernel::backend::{Doubles, PortableLanes};

    #[path = "registers.rs"]
    mod registers;

    #[inline]
    pub(crate) fn fft_profile(_: Native) -> Option<Profile> {
        Some(PortableLanes::<2>::PROFILE)
    }

    /// Not generic and not inlined, so that the FFT is compiled once, with this crate.
    #[inline(never)]
    pub(crate) fn fft(_: Native, convolution: Convolution<'_>) -> i64 {
        convolution.run::<registers::Registers, _>(PortableLanes::<2>)
    }
} else {
    #[inline]
    pub(crate) fn fft_profile(_: Native) -> Option<Profile> {
        Kernels::<u64>::fft_profile(&Portable)
    }

    pub(crate) fn fft(_: Native, convolution: Convolution<'_>) -> i64 {
        Kernels::<u64>::fft(&Portable, convolution)
    }
});
