//! The scratch and the threads of a call.

use std::ffi::c_void;

use toom_std::{Arithmetic, Auto, Error, Limb, Native};

use crate::Status;
use crate::buffers::Buffers;

/// The scratch and the threads of a call. A null pointer to it, or all zeros, means that the call
/// allocates its scratch and uses one thread.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct Options {
    /// Limbs that the call may overwrite, or null to have it allocate.
    pub scratch: *mut c_void,
    /// How many; the operation's `_scratch_len` says how many suffice.
    pub scratch_len: usize,
    /// The most threads, counting the caller's. They start only for large operands.
    pub threads: usize,
}

type Operations<L> = Arithmetic<L, Auto<L>, Native>;

pub(crate) fn on_threads<L: Limb>(threads: usize) -> Operations<L> {
    Auto::new().with_threads(threads).arithmetic()
}

/// Runs `work` with the scratch of `options`, or else with as much as `need` says.
///
/// # Safety
///
/// `options` is null or can be read, and its scratch is as for [`Buffers::result`].
pub(crate) unsafe fn run<L: Limb>(
    options: *const Options,
    mut buffers: Buffers,
    need: impl FnOnce(&Operations<L>) -> usize,
    work: impl FnOnce(&Operations<L>, &mut [L]) -> Result<(), Error>,
) -> Result<(), Status> {
    let defaults = Options { scratch: std::ptr::null_mut(), scratch_len: 0, threads: 1 };
    // SAFETY: the caller vouches for a pointer that is not null.
    let options = if options.is_null() { defaults } else { unsafe { options.read_unaligned() } };
    // SAFETY: the caller vouches for the scratch.
    let scratch = unsafe { buffers.result(options.scratch.cast(), options.scratch_len) }?;
    let by = on_threads(options.threads);
    if !options.scratch.is_null() {
        return Ok(work(&by, scratch)?);
    }
    // An operation that is refused gets none, and reports its own cause.
    let need = Some(need(&by)).filter(|&need| need < usize::MAX);
    Ok(work(&by, &mut toom_std::try_zeroed(need.unwrap_or(0))?)?)
}
