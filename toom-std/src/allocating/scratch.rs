//! Memory for one operation.

use std::alloc::Layout;

use toom_asm::backend::holding_anything;

use super::huge_pages;
use crate::compiled::compiled;
use crate::{Error, Limb};

/// Limbs on the heap that are not zeroed, unless that is free.
#[derive(Debug)]
pub struct Scratch<L> {
    /// Either all of them, or room for them.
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
