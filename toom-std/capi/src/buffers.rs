//! From pointers and lengths to slices, with every check that can be made.

use std::alloc::Layout;
use std::ptr::NonNull;
use std::slice::from_raw_parts;

use bytemuck::Pod;
use toom_std::backend::from_c;

use crate::status::Status;

/// The addresses of one call's buffers. Operands come first, and may overlap one another.
///
/// Once inlined, it compiles to a few comparisons for each buffer.
#[derive(Default)]
pub struct Buffers {
    /// A start and an end. An extended gcd has the most: two operands, four results, and the scratch.
    taken: [(usize, usize); 7],
    count: usize,
}

impl Buffers {
    /// # Safety
    ///
    /// If they pass the checks, `len` items at `start` can be read during `'a`, and do not change.
    #[inline(always)]
    pub unsafe fn operand<'a, T>(
        &mut self,
        start: *const T,
        len: usize,
    ) -> Result<&'a [T], Status> {
        // SAFETY: `take` has checked the pointer and the length, and the caller guarantees that the memory is valid.
        Ok(unsafe { from_raw_parts(self.take(start.cast_mut(), len)?, len) })
    }

    /// # Safety
    ///
    /// If they pass the checks, `len` items at `start` can be written during `'a`, and nothing outside
    /// this call uses them. They need not have been written yet.
    #[inline(always)]
    pub unsafe fn result<'a, T: Pod>(
        &mut self,
        start: *mut T,
        len: usize,
    ) -> Result<&'a mut [T], Status> {
        let start = self.claim(start, len)?;
        // SAFETY: as above, there is no overlap, and the slice goes to one of our operations.
        Ok(unsafe { from_c(start, len) })
    }

    /// Checks a buffer that is to be written, and returns a pointer that is valid for a slice of it.
    #[inline(always)]
    pub fn claim<T>(&mut self, start: *mut T, len: usize) -> Result<*mut T, Status> {
        let start = self.take(start, len)?;
        let (earlier, new) = (&self.taken[..self.count - 1], self.taken[self.count - 1]);
        if earlier.iter().any(|old| old.0 < new.1 && new.0 < old.1) {
            return Err(refuse(Status::Overlap));
        }
        Ok(start)
    }

    /// # Safety
    ///
    /// As for [`result`](Self::result), with one item.
    #[inline(always)]
    pub unsafe fn single<'a, T: Pod>(&mut self, start: *mut T) -> Result<&'a mut T, Status> {
        // SAFETY: the contract is the same.
        unsafe { self.result(start, 1) }.map(|items| &mut items[0])
    }

    /// Checks a buffer that is only read, and returns a pointer that is valid for a slice of it, even an empty one.
    #[inline(always)]
    pub fn take<T>(&mut self, start: *mut T, len: usize) -> Result<*mut T, Status> {
        self.count += 1;
        if len == 0 {
            return Ok(NonNull::dangling().as_ptr());
        } else if start.is_null() {
            return Err(refuse(Status::NullPointer));
        } else if !start.is_aligned() {
            return Err(refuse(Status::Misaligned));
        }
        let end = Layout::array::<T>(len).ok().and_then(|all| start.addr().checked_add(all.size()));
        self.taken[self.count - 1] = (start.addr(), end.ok_or_else(|| refuse(Status::TooLarge))?);
        Ok(start)
    }
}

/// Marks a refusal as unlikely, so that the checks that pass compile to a straight line.
#[cold]
#[inline(always)]
pub fn refuse(status: Status) -> Status {
    status
}

/// Whether a call can be given a buffer of this length.
pub fn can_exist<T>(len: usize) -> bool {
    Layout::array::<T>(len).is_ok()
}
