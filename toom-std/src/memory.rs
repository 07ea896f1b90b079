//! Fresh buffers, obtained without aborting and with few page faults.

use crate::{Error, Limb};

/// `len` zero limbs, for an output or for scratch.
///
/// Unlike `vec!`, this reports failure. On Linux it also asks for huge pages for a large buffer,
/// since faulting in small ones can take longer than the product.
///
/// ```
/// assert_eq!(toom_std::try_zeroed::<u64>(3), Ok(vec![0; 3]));
/// assert!(toom_std::try_zeroed::<u64>(usize::MAX).is_err());
/// ```
///
/// # Errors
///
/// [`Error::TooLarge`] or [`Error::OutOfMemory`].
#[inline]
pub fn try_zeroed<L: Limb>(len: usize) -> Result<Vec<L>, Error> {
    let bytes = std::alloc::Layout::array::<L>(len).map_err(|_| Error::TooLarge)?.size();
    let buffer = bytemuck::try_zeroed_vec(len).map_err(|()| Error::OutOfMemory { bytes })?;
    #[cfg(target_os = "linux")]
    prefer_huge_pages(bytemuck::cast_slice(&buffer));
    Ok(buffer)
}

#[cfg(target_os = "linux")]
#[allow(unsafe_code)]
#[inline]
fn prefer_huge_pages(buffer: &[u8]) {
    const HUGE_PAGE: usize = 2 << 20;
    let aligned =
        buffer.get(buffer.as_ptr().addr().wrapping_neg() % HUGE_PAGE..).unwrap_or_default();
    let len = aligned.len() / HUGE_PAGE * HUGE_PAGE;
    if len > 0 {
        // SAFETY: the range lies in `buffer`, and this advice changes neither contents nor
        // access. It is only a hint, so failure is ignored.
        unsafe { libc::madvise(aligned.as_ptr().cast_mut().cast(), len, libc::MADV_HUGEPAGE) };
    }
}
