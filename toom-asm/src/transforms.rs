//! The transforms on targets that have no vector back end.

use toom_kernel::backend::{Convolution, Product, Profile};
use toom_kernel::{Kernels, Portable};

use crate::Native;

pub(crate) fn ntt(_: Native, product: Product<'_>) {
    Kernels::<u64>::ntt(&Portable, product);
}

#[inline]
pub(crate) fn fft_profile(_: Native) -> Option<Profile> {
    Kernels::<u64>::fft_profile(&Portable)
}

pub(crate) fn fft(_: Native, convolution: Convolution<'_>) -> i64 {
    Kernels::<u64>::fft(&Portable, convolution)
}
