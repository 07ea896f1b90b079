//! Targets with no kernels of their own.

use toom_kernel::{Kernels, Limb, Thresholds};

use crate::by_limb::Arch;
pub(crate) use crate::transforms::{fft, fft_profile, ntt};
use crate::{Extension, Native};

pub(crate) fn supported() -> impl Fn(Extension) -> bool {
    |_| false
}

pub(crate) fn thresholds<L: Limb>(_: Native) -> Thresholds {
    Thresholds::portable::<L>()
}

impl Kernels<u32> for Arch {}
impl Kernels<u64> for Arch {}
