//! From pointers and lengths to slices, with every check that can be made.

use std::ops::Range;
use std::slice::{from_raw_parts, from_raw_parts_mut};

use crate::Status;

/// The addresses of one call's buffers. Operands come first, and may overlap one another.
#[derive(Default)]
pub struct Buffers {
    /// A division has the most: two operands, two results, and the scratch.
    taken: [Range<usize>; 5],
    count: usize,
    has_result: bool,
}

impl Buffers {
    /// # Safety
    ///
    /// If they pass the checks, `len` items at `start` can be read during `'a`, and do not change.
    pub unsafe fn operand<'a, T>(
        &mut self,
        start: *const T,
        len: usize,
    ) -> Result<&'a [T], Status> {
        // SAFETY: `take` has checked the pointer and the length, and the caller vouches for the memory.
        Ok(if self.take(start, len)? { unsafe { from_raw_parts(start, len) } } else { &[] })
    }

    /// # Safety
    ///
    /// If they pass the checks, `len` items at `start` can be written during `'a`, and nothing outside
    /// this call uses them.
    pub unsafe fn result<'a, T>(
        &mut self,
        start: *mut T,
        len: usize,
    ) -> Result<&'a mut [T], Status> {
        self.has_result = true;
        // SAFETY: as above, and `take` has found no overlap.
        Ok(if self.take(start, len)? { unsafe { from_raw_parts_mut(start, len) } } else { &mut [] })
    }

    /// # Safety
    ///
    /// As for [`result`](Self::result), with one item.
    pub unsafe fn single<'a, T>(&mut self, start: *mut T) -> Result<&'a mut T, Status> {
        // SAFETY: the contract is the same.
        unsafe { self.result(start, 1) }.map(|items| &mut items[0])
    }

    /// Returns whether there is any item.
    fn take<T>(&mut self, start: *const T, len: usize) -> Result<bool, Status> {
        if len == 0 {
            return Ok(false);
        } else if start.is_null() {
            return Err(Status::NullPointer);
        } else if !start.is_aligned() {
            return Err(Status::Misaligned);
        }
        let bytes = std::alloc::Layout::array::<T>(len).map_err(|_| Status::TooLarge)?.size();
        let new = start.addr()..start.addr().checked_add(bytes).ok_or(Status::TooLarge)?;
        let overlaps = |old: &Range<usize>| old.start < new.end && new.start < old.end;
        if self.has_result && self.taken[..self.count].iter().any(overlaps) {
            return Err(Status::Overlap);
        }
        (self.taken[self.count], self.count) = (new, self.count + 1);
        Ok(true)
    }
}
