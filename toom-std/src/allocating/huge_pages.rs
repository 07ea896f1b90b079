//! Fewer page faults in large fresh buffers, where they would take as long as the product.

/// Allocators map blocks this large by themselves, so the advice ends with the buffer and does not
/// stay on the host's heap.
pub(crate) const MIN_BYTES: usize = 32 << 20;

/// Asks for huge pages, if the buffer is large.
#[inline]
pub fn advise<L>(buffer: &mut [L]) {
    if size_of_val(buffer) >= MIN_BYTES {
        advise_bytes(buffer.as_mut_ptr().cast(), size_of_val(buffer));
    }
}

#[cfg(all(target_os = "linux", not(miri)))]
#[allow(unsafe_code)]
fn advise_bytes(start: *mut u8, len: usize) {
    /// A multiple of every page size.
    const HUGE_PAGE: usize = 2 << 20;
    let skipped = start.addr().wrapping_neg() % HUGE_PAGE;
    let whole = (len - skipped) / HUGE_PAGE * HUGE_PAGE;
    // SAFETY: this advice changes no contents and no permissions. A refusal only costs speed.
    unsafe { libc::madvise(start.wrapping_add(skipped).cast(), whole, libc::MADV_HUGEPAGE) };
}

#[cfg(not(all(target_os = "linux", not(miri))))]
fn advise_bytes(_: *mut u8, _: usize) {}
