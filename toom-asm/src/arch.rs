//! Targets with no kernels of their own.

use toom_kernel::Kernels;

use crate::Extension;
use crate::by_limb::Arch;

pub(crate) fn supported() -> impl Fn(Extension) -> bool {
    |_| false
}

impl Kernels<u32> for Arch {}
impl Kernels<u64> for Arch {}
