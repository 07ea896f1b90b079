//! Targets with no kernels of their own.

use toom_kernel::{Kernels, Limb, Thresholds};

use crate::Native;

pub(crate) struct Arch(
    #[allow(dead_code, reason = "there is nothing to choose")] pub(crate) Native,
);

pub(crate) fn thresholds<L: Limb>(_: Native) -> Thresholds {
    Thresholds::portable::<L>()
}

impl Kernels<u32> for Arch {}
impl Kernels<u64> for Arch {}
