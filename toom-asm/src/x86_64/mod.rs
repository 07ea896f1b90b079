//! Routes each kernel to the best family that the CPU has.

#[cfg_attr(not(feature = "adx"), path = "no_adx.rs")]
mod adx;
#[cfg(all(feature = "avx2", target_feature = "sse2"))]
mod avx2;
mod basecase;
#[cfg(all(any(feature = "avx2", feature = "ifma"), target_feature = "sse2"))]
mod cutter;
#[cfg(all(feature = "ifma", target_feature = "sse2"))]
mod ifma;
mod limbs32;
mod limbs64;
mod partial;
mod shifts;
mod thresholds;

pub(crate) use thresholds::thresholds;
use toom_kernel::Limb;
use toom_kernel::backend::Operands;

use crate::Native;

/// This architecture's kernels, which exist for `u32` and `u64`.
pub(crate) struct Arch(pub(crate) Native);

/// What a product does to its output.
#[allow(dead_code, reason = "only the families that are compiled use these")]
mod mode {
    pub(super) const SET: u8 = 0;
    pub(super) const ADD: u8 = 1;
    pub(super) const SUB: u8 = 2;
}

/// Multiplies on IFMA if the CPU has it and it is the fastest here. Returns whether it did.
#[inline(always)]
fn multiply_on_ifma<L: Limb>(native: Native, out: &mut [L], operands: Operands<'_, L>) -> bool {
    #[cfg(all(feature = "ifma", target_feature = "sse2"))]
    if let Some(ifma) = ifma::Ifma::new(native) {
        return ifma.multiply_if_fastest(out, operands);
    }
    let _ = (native, out, operands);
    false
}

/// Methods of a type that proves an instruction set, whose bodies use that set's intrinsics.
///
/// They are `#[inline(always)]`, which `#[target_feature]` does not allow, so each needs an
/// `unsafe` block. The bodies must not use pointers or anything else that is unsafe.
#[cfg(all(any(feature = "avx2", feature = "ifma"), target_feature = "sse2"))]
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

#[cfg(all(any(feature = "avx2", feature = "ifma"), target_feature = "sse2"))]
use intrinsics;
