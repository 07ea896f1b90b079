//! The scratch and the threads of a call.

use std::ffi::c_void;

use toom_std::backend::{Cached, Operands, Operations, on_threads, with_scratch_from};
use toom_std::{Error, Kernels, Limb, Multiplier, Native};

use crate::buffers::{Buffers, refuse};
use crate::status::Status;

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

/// A type of limb that is exported.
pub(crate) trait Exported: Limb {
    /// Its operations on one thread, which take as long to set up as a product of 12 limbs.
    fn one_thread() -> &'static Cached<Operations<Self>>;
}

/// Runs `work` with the scratch of `options`, or else with as much as it asks for. `len` is that of the longest operand,
/// in limbs.
///
/// # Safety
///
/// `options` is null or can be read, and its scratch is as for [`Buffers::result`].
#[inline(always)]
pub(crate) unsafe fn run<L: Exported>(
    len: usize,
    options: *const Options,
    buffers: Buffers,
    work: impl FnMut(&Operations<L>, &mut [L]) -> Result<(), Error>,
) -> Result<(), Status> {
    // SAFETY: the contract is the same.
    unsafe { run_sized(len, options, buffers, |_| 0, work) }
}

/// The same for work that would accept less scratch than it is fastest with. If it allocates, it takes at least `need`.
///
/// # Safety
///
/// As for [`run`].
#[inline(always)]
pub(crate) unsafe fn run_sized<L: Exported>(
    len: usize,
    options: *const Options,
    mut buffers: Buffers,
    need: impl Fn(&Operations<L>) -> usize,
    mut work: impl FnMut(&Operations<L>, &mut [L]) -> Result<(), Error>,
) -> Result<(), Status> {
    // SAFETY: the caller guarantees that the options and their scratch are valid.
    let (mut given, threads) = unsafe { check(options, &mut buffers) }?;
    let threaded;
    let by = match L::one_thread().get() {
        Some(cached) if threads <= 1 || len < SHORT => cached,
        cached => {
            threaded = on_threads(threads);
            if cached.is_none() {
                L::one_thread().offer(on_threads(1));
            }
            &threaded
        }
    };
    let outcome = with_scratch_from(if given.is_some() { 0 } else { need(by) }, |own| {
        // The caller's scratch is never replaced, so its errors are final.
        let is_given = given.is_some();
        let outcome = work(by, given.as_deref_mut().unwrap_or(own));
        if is_given { Ok(outcome) } else { outcome.map(Ok) }
    });
    Ok(outcome??)
}

/// Writes a product or a square to `out`, padded with zeros.
///
/// # Safety
///
/// As for [`run`].
#[inline(always)]
pub(crate) unsafe fn product<L: Exported>(
    out: &mut [L],
    operands @ Operands { long, short, square }: Operands<'_, L>,
    options: *const Options,
    mut buffers: Buffers,
) -> Result<(), Status> {
    // SAFETY: the contract is the same.
    unsafe {
        if long.len() >= SHORT || short.is_empty() || out.len() != long.len() + short.len() {
            return planned_product(out, operands, options);
        }
        check::<L>(options, &mut buffers)?;
    }
    match square {
        true => Native::detect().sqr_basecase(out, long),
        false => Native::detect().mul_basecase(out, long, short),
    }
    Ok(())
}

/// Out of line, so that a short call does not set up its frame. It registers the buffers anew, so that a short call need
/// not store them for it.
#[inline(never)]
unsafe fn planned_product<L: Exported>(
    out: &mut [L],
    Operands { long, short, square }: Operands<'_, L>,
    options: *const Options,
) -> Result<(), Status> {
    let mut buffers = Buffers::default();
    // SAFETY: the operands are slices, and the caller guarantees that the options are valid.
    unsafe {
        buffers
            .operand(long.as_ptr(), long.len())
            .and(buffers.operand(short.as_ptr(), short.len()))?;
        buffers.claim(out.as_mut_ptr(), out.len())?;
        let (out, above) = out
            .split_at_mut_checked(long.len() + short.len())
            .ok_or_else(|| refuse(Status::ResultLength))?;
        run(long.len(), options, buffers, |by, scratch| {
            let by = by.multiplier();
            if square {
                by.try_sqr(out, long, scratch)
            } else {
                by.try_mul(out, long, short, scratch)
            }
            .map(|()| above.fill(L::ZERO))
        })
    }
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
    // SAFETY: the caller guarantees that both are valid.
    unsafe {
        let Options { scratch, scratch_len, threads } = options.read_unaligned();
        let given = buffers.result(scratch.cast(), scratch_len)?;
        Ok(((!scratch.is_null()).then_some(given), threads))
    }
}
