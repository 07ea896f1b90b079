//! Shifts in place, which are the same for both limb types.

use toom_kernel::{Kernels, Limb, Portable};

use crate::Native;

/// Shifts to the left, or else to the right.
#[inline(always)]
pub(super) fn shift<L: Limb, const LEFT: bool>(native: Native, acc: &mut [L], bits: u32) {
    #[cfg(all(feature = "avx2", target_feature = "sse2"))]
    if super::avx2::Avx2::new(native).is_some_and(|avx2| avx2.shift_if_long::<L, LEFT>(acc, bits)) {
        return;
    }
    let _ = native;
    if LEFT { Portable.shl(acc, bits) } else { Portable.shr(acc, bits) }
}
