//! The scratch and the threads of a call.

use std::ffi::c_void;

use toom_std::backend::{Cached, Operations, on_threads, with_scratch_from};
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
    let outcome = with_scratch_from(
        if given.is_some() { 0 } else { need(by) },
        #[inline(always)]
        |own| {
            // The caller's scratch is never replaced, so its errors are final.
            let is_given = given.is_some();
            let outcome = work(by, given.as_deref_mut().unwrap_or(own));
            if is_given { Ok(outcome) } else { outcome.map(Ok) }
        },
    );
    Ok(outcome??)
}

/// Whether a product is a base case that fills its result.
#[inline(always)]
pub(crate) fn is_short(out_len: usize, a_len: usize, b_len: usize) -> bool {
    (1..SHORT).contains(&a_len) && (1..SHORT).contains(&b_len) && out_len == a_len + b_len
}

/// Writes `a * b` to `out`, padded with zeros, or without `b` the square.
///
/// # Safety
///
/// As for [`run`].
#[inline(always)]
pub(crate) unsafe fn product<L: Exported>(
    out: &mut [L],
    a: &[L],
    b: Option<&[L]>,
    options: *const Options,
    mut buffers: Buffers,
) -> Result<(), Status> {
    let b_len = b.unwrap_or(a).len();
    if is_short(out.len(), a.len(), b_len) {
        // SAFETY: the contract is the same.
        unsafe { check::<L>(options, &mut buffers) }?;
        match b {
            Some(b) => Native::detect().mul_basecase(out, a, b),
            None => Native::detect().sqr_basecase(out, a),
        }
        return Ok(());
    }
    let (out, above) =
        out.split_at_mut_checked(a.len() + b_len).ok_or_else(|| refuse(Status::ResultLength))?;
    let multiply = |by: &Operations<L>, scratch: &mut [L]| match b {
        Some(b) => by.multiplier().try_mul(out, a, b, scratch),
        None => by.multiplier().try_sqr(out, a, scratch),
    };
    // SAFETY: the contract is the same.
    unsafe { run(a.len().max(b_len), options, buffers, multiply) }.map(|()| above.fill(L::ZERO))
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
