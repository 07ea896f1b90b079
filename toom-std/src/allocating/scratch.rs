//! Memory for one operation.

use std::alloc::Layout;
use std::mem::MaybeUninit;

use toom_asm::backend::holding_anything;

use toom_kernel::backend::{ample_scratch, bit_len, is_trivial_power, significant};

use super::huge_pages;
use crate::compiled::compiled;
use crate::{Arithmetic, Error, Kernels, Limb, Multiplier};

/// Limbs on the heap that are not zeroed, unless that is free.
#[derive(Debug)]
pub struct Scratch<L> {
    /// It holds `len` zeros, or is empty with that capacity.
    memory: Vec<L>,
    len: usize,
}

impl<L: Limb> Scratch<L> {
    /// # Errors
    ///
    /// As [`try_zeroed`].
    #[inline]
    pub fn new(len: usize) -> Result<Self, Error> {
        scratch_of(len)
    }

    /// They hold anything.
    #[inline]
    pub fn limbs(&mut self) -> &mut [L] {
        limbs_of(self)
    }
}

/// The limbs of scratch that need no allocation, as 64-bit words.
const ON_STACK: usize = 512;

/// Calls `operation` with scratch on the stack. If that is too short, the operation touches nothing and says how much it
/// needs, so it is called again with that much. This takes just what the actual operands need.
#[inline(always)]
pub(super) fn with_scratch<L: Limb, T>(
    operation: impl FnMut(&mut [L]) -> Result<T, Error>,
) -> Result<T, Error> {
    with_scratch_from(0, operation)
}

/// The same, starting from `least` limbs. If that is `usize::MAX`, the operation is left to report why it was refused.
///
/// # Errors
///
/// Those of `operation`, and of [`try_zeroed`].
#[inline(always)]
pub fn with_scratch_from<L: Limb, T>(
    least: usize,
    mut operation: impl FnMut(&mut [L]) -> Result<T, Error>,
) -> Result<T, Error> {
    let (mut stack, mut heap) = ([MaybeUninit::<u64>::uninit(); ON_STACK], None);
    let mut scratch = bytemuck::cast_slice_mut(holding_anything(&mut stack));
    if scratch.len() < least && least < usize::MAX {
        scratch = heap.insert(Scratch::new(least)?).limbs();
    }
    // A loop has one call of `operation`, which is then inlined only once.
    loop {
        match operation(scratch) {
            Err(Error::ScratchLength { needed, actual }) if actual < needed => {
                scratch = heap.insert(Scratch::new(needed)?).limbs();
            }
            outcome => return outcome,
        }
    }
}

/// The scratch to offer an operation of the gcd family first. Sizing takes as long as some gcds of 200 words, so those get
/// an amount that needs none.
#[inline(always)]
#[must_use]
pub fn first_gcd_scratch<L: Limb>(a: &[L], b: &[L]) -> usize {
    let len = a.len().max(b.len());
    if len * size_of::<L>() <= 200 * 8 { ample_scratch::<L>(len) } else { 0 }
}

/// The same for a root or an exact division of `len` limbs. Shorter ones fit on the stack.
#[inline(always)]
pub(super) fn first_scratch<L: Limb>(len: usize) -> usize {
    if (64 * 8..=1000 * 8).contains(&(len * size_of::<L>())) { ample_scratch::<L>(len) } else { 0 }
}

/// The same for a power. That fits its table to whatever scratch it gets, so a long one must be given its full size.
#[inline(always)]
#[must_use]
pub fn first_power_scratch<L: Limb>(
    by: &Arithmetic<L, impl Multiplier<L>, impl Kernels<L>>,
    [base, exponent, modulus]: [&[L]; 3],
) -> usize {
    // These are as fast in the scratch on the stack. Sizing and allocating would add a tenth.
    let is_short =
        size_of_val(significant(modulus)) <= if bit_len(exponent) <= 24 { 256 } else { 64 };
    if is_short || is_trivial_power(base, exponent, modulus) {
        0
    } else {
        by.pow_mod_scratch_len(significant(exponent).len(), modulus)
    }
}

/// Calls `operation` with `need` limbs on the heap. If it was refused a size, it gets none, and reports its own cause.
#[inline]
pub(super) fn with_scratch_of<L: Limb, T>(
    need: usize,
    operation: impl FnOnce(&mut [L]) -> Result<T, Error>,
) -> Result<T, Error> {
    operation(Scratch::new(if need == usize::MAX { 0 } else { need })?.limbs())
}

/// The same for a result or for storage.
#[inline]
pub(super) fn zeros_unless_refused<L: Limb>(len: usize) -> Result<Vec<L>, Error> {
    try_zeroed(if len == usize::MAX { 0 } else { len })
}

#[inline]
fn room_for<L>(len: usize) -> Result<Vec<L>, Error> {
    let (mut memory, bytes) = (Vec::new(), len * size_of::<L>());
    memory.try_reserve_exact(len).map_err(|_| Error::OutOfMemory { bytes })?;
    Ok(memory)
}

/// `len` zero limbs, for an output or for scratch. Unlike `vec!`, this reports failure. On
/// Linux, it asks for transparent huge pages from 32 MiB.
///
/// ```
/// assert_eq!(toom_std::try_zeroed::<u64>(3), Ok(vec![0; 3]));
/// assert!(toom_std::try_zeroed::<u64>(usize::MAX).is_err());
/// ```
///
/// # Errors
///
/// [`Error::OutOfMemory`] or [`Error::TooLarge`].
#[inline]
pub fn try_zeroed<L: Limb>(len: usize) -> Result<Vec<L>, Error> {
    zeros(len)
}

compiled! {
    fn scratch_of<L>(len: usize) -> Result<Scratch<L>, Error> {
        // Fresh pages are zero already, and are best first touched by the thread that uses them.
        let is_fresh = len >= huge_pages::MIN_BYTES / size_of::<L>();
        Ok(Scratch { memory: if is_fresh { try_zeroed(len)? } else { room_for(len)? }, len })
    }

    fn limbs_of<L>(scratch: &mut Scratch<L>) -> &mut [L] {
        if scratch.memory.len() == scratch.len {
            &mut scratch.memory
        } else {
            holding_anything(&mut scratch.memory.spare_capacity_mut()[..scratch.len])
        }
    }

    fn zeros<L>(len: usize) -> Result<Vec<L>, Error> {
        /// glibc's `calloc` bypasses the thread's cache of blocks up to this size.
        const CACHED_BYTES: usize = 1 << 10;

        if len <= CACHED_BYTES / size_of::<L>() {
            let mut limbs = room_for(len)?;
            limbs.resize(len, L::ZERO);
            return Ok(limbs);
        }
        let bytes = Layout::array::<L>(len).map_err(|_| Error::TooLarge)?.size();
        let mut limbs = bytemuck::try_zeroed_vec(len).map_err(|()| Error::OutOfMemory { bytes })?;
        huge_pages::advise(&mut limbs);
        Ok(limbs)
    }
}
