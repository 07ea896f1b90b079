//! The scratch and the threads of a call.

use std::ffi::c_void;
use std::mem::MaybeUninit;

use toom_std::backend::{Kept, Operations, Scratch, from_c, on_threads};
use toom_std::{Error, Limb};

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

/// No thread starts for operands below this, and no product leaves the base case of any kernels.
pub(crate) const SHORT: usize = 26;

/// The operations on one thread, which take as long to set up as a product of 12 limbs.
pub(crate) type OneThread<L> = Kept<Operations<L>>;

/// Runs `work` with the scratch of `options`, or else with as much as `need` says. `len` is that of the
/// longest operand, in limbs.
///
/// # Safety
///
/// `options` is null or can be read, and its scratch is as for [`Buffers::result`].
#[inline(always)]
pub(crate) unsafe fn run<L: Limb>(
    (one_thread, len): (&OneThread<L>, usize),
    options: *const Options,
    mut buffers: Buffers,
    need: impl FnOnce(&Operations<L>) -> usize,
    work: impl FnOnce(&Operations<L>, &mut [L]) -> Result<(), Error>,
) -> Result<(), Status> {
    /// Enough for any operation on [`SHORT`] operands.
    const ON_STACK: usize = 256;

    // SAFETY: the caller vouches for the options and for their scratch.
    let (given, threads) = unsafe { check(options, &mut buffers) }?;
    let (threaded, mut heap, mut stack);
    let by = match one_thread.get() {
        Some(kept) if threads <= 1 || len < SHORT => kept,
        _ => {
            threaded = on_threads(threads);
            if one_thread.get().is_none() {
                one_thread.offer(on_threads(1));
            }
            &threaded
        }
    };
    let scratch = match given.ok_or_else(|| need(by)) {
        Ok(given) => given,
        // An operation that is refused gets none, and reports its own cause.
        Err(0 | usize::MAX) => &mut [],
        Err(need @ ..=ON_STACK) => {
            stack = [MaybeUninit::<L>::uninit(); ON_STACK];
            // SAFETY: the limbs are this frame's, and go to one of our operations.
            unsafe { from_c(stack.as_mut_ptr().cast(), need) }
        }
        Err(need) => {
            heap = Scratch::new(need)?;
            heap.limbs()
        }
    };
    Ok(work(by, scratch)?)
}

/// The caller's scratch, if there is any, and the threads.
///
/// # Safety
///
/// As for [`run`].
#[inline(always)]
pub(crate) unsafe fn check<'a, L: Limb>(
    options: *const Options,
    buffers: &mut Buffers,
) -> Result<(Option<&'a mut [L]>, usize), Status> {
    if options.is_null() {
        return Ok((None, 1));
    }
    // SAFETY: the caller vouches for both.
    unsafe {
        let Options { scratch, scratch_len, threads } = options.read_unaligned();
        let given = buffers.result(scratch.cast(), scratch_len)?;
        Ok(((!scratch.is_null()).then_some(given), threads))
    }
}
