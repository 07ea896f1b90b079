//! The checks of lengths that operations share.

use crate::Error;
use crate::multiply::multiplier::addressable;

/// Refuses lengths so large that adding a few of them could overflow. No memory could hold their scratch anyway.
#[inline(always)]
pub(crate) fn within_reach<const N: usize>(lens: [usize; N]) -> Result<(), Error> {
    let most = (usize::MAX as u64 / 16).min(1 << 48);
    if lens.into_iter().all(|len| len as u64 <= most) { Ok(()) } else { Err(Error::TooLarge) }
}

#[inline(always)]
pub(crate) fn check_scratch<L>(scratch: &[L], need: usize) -> Result<(), Error> {
    let needed = addressable::<L>(need)?;
    if scratch.len() < needed {
        Err(Error::ScratchLength { needed, actual: scratch.len() })
    } else {
        Ok(())
    }
}

#[inline(always)]
pub(crate) fn at_least<T>(name: &'static str, buffer: &[T], needed: usize) -> Result<(), Error> {
    if buffer.len() < needed {
        Err(Error::ShortBuffer { name, needed, actual: buffer.len() })
    } else {
        Ok(())
    }
}
