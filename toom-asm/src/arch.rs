//! Targets with no kernels of their own.

use toom_kernel::{Kernels, Limb, Portable, Thresholds};

use crate::Native;

pub(crate) struct Arch(
    #[allow(dead_code, reason = "there is nothing to choose")] pub(crate) Native,
);

pub(crate) fn thresholds<L: Limb>(_: Native) -> Thresholds {
    Thresholds::portable::<L>()
}

impl<L: Limb> Kernels<L> for Arch {
    #[inline]
    fn reduce_basecase(&self, out: &mut [L], product: &mut [L], modulus: &[L], inverse: u64) {
        Portable.reduce_basecase(out, product, modulus, inverse);
    }
}
