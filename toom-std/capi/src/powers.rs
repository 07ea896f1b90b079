// The exported modular powers. `lib.rs` includes this file after `exports.rs`, whose imports it shares.

/// The most jobs of a batch that are on the stack at once, and so the most threads that it uses.
const JOBS_AT_ONCE: usize = 128;

/// The operands of one power in a batch.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct PowerJob {
    /// The base.
    pub base: *const Limb,
    /// Its limbs.
    pub base_len: usize,
    /// The exponent.
    pub exponent: *const Limb,
    /// Its limbs.
    pub exponent_len: usize,
    /// The modulus.
    pub modulus: *const Limb,
    /// Its limbs, and so those of the result.
    pub modulus_len: usize,
}

/// # Safety
///
/// Each pointer is as for `Buffers::operand`.
#[inline(always)]
unsafe fn operands_of<'a>(
    job: &PowerJob,
    buffers: &mut Buffers,
) -> Result<[&'a [Limb]; 3], Status> {
    // SAFETY: the caller vouches for the memory.
    unsafe {
        Ok([
            buffers.operand(job.base, job.base_len)?,
            buffers.operand(job.exponent, job.exponent_len)?,
            buffers.operand(job.modulus, job.modulus_len)?,
        ])
    }
}

/// Gives `work` the operands of `jobs`, as many at a time as fit the stack. Those that are refused are empty.
///
/// # Safety
///
/// As for `operands_of`.
unsafe fn in_runs(jobs: &[PowerJob], mut work: impl FnMut(&[[&[Limb]; 3]])) {
    let mut operands = [<[&[Limb]; 3]>::default(); JOBS_AT_ONCE];
    for jobs in jobs.chunks(JOBS_AT_ONCE) {
        for (operands, job) in operands.iter_mut().zip(jobs) {
            // SAFETY: the caller vouches for the memory.
            *operands = unsafe { operands_of(job, &mut Buffers::default()) }.unwrap_or_default();
        }
        work(&operands[..jobs.len()]);
    }
}

/// # Safety
///
/// As for `operands_of`.
unsafe fn batch_need(by: &toom_std::backend::Operations<Limb>, jobs: &[PowerJob]) -> usize {
    let mut most = 0;
    // SAFETY: the caller vouches for the memory.
    unsafe { in_runs(jobs, |jobs| most = by.pow_mod_many_scratch_len(jobs).max(most)) };
    most
}

/// NOT CONSTANT-TIME: never give it a private key. `out = base^exponent mod modulus`, where 0^0 is 1. `out` has
/// at least the limbs of the modulus after its leading zeros, and is padded with zeros.
#[unsafe(export_name = symbol!(pow_mod))]
pub unsafe extern "C" fn pow_mod(
    out: *mut Limb,
    out_len: usize,
    base: *const Limb,
    base_len: usize,
    exponent: *const Limb,
    exponent_len: usize,
    modulus: *const Limb,
    modulus_len: usize,
    options: *const Options,
) -> Status {
    // SAFETY: the caller keeps the contract at the top of the header.
    guarded(|| unsafe {
        let mut buffers = Buffers::default();
        let job = PowerJob { base, base_len, exponent, exponent_len, modulus, modulus_len };
        let [base, exponent, modulus] = operands_of(&job, &mut buffers)?;
        let out = buffers.result(out, out_len)?;
        run(
            (&ONE_THREAD, modulus_len),
            options,
            buffers,
            |by| by.pow_mod_scratch_len(exponent_len, modulus),
            |by, scratch| by.try_pow_mod(out, base, exponent, modulus, scratch),
        )
    })
}

/// The scratch of `pow_mod`, for any base. It takes the modulus itself, whose zeros change the method.
#[unsafe(export_name = symbol!(pow_mod_scratch_len))]
pub unsafe extern "C" fn pow_mod_scratch_len(
    exponent_len: usize,
    modulus: *const Limb,
    modulus_len: usize,
    threads: usize,
) -> usize {
    // SAFETY: the caller keeps the contract at the top of the header.
    let modulus = unsafe { Buffers::default().operand(modulus, modulus_len) }.unwrap_or_default();
    length_of::<Limb>(can_exist::<Limb>(exponent_len), || {
        on_threads::<Limb>(threads).pow_mod_scratch_len(exponent_len, modulus)
    })
}

/// NOT CONSTANT-TIME: never give it a private key. `pow_mod` for each of `count` jobs. The results follow each
/// other in `out`, each in its `modulus_len` limbs, and then zeros. Jobs of like lengths are fastest side by side.
#[unsafe(export_name = symbol!(pow_mod_many))]
pub unsafe extern "C" fn pow_mod_many(
    out: *mut Limb,
    out_len: usize,
    jobs: *const PowerJob,
    count: usize,
    options: *const Options,
) -> Status {
    // SAFETY: the caller keeps the contract at the top of the header.
    guarded(|| unsafe {
        let (mut buffers, mut room) = (Buffers::default(), out_len);
        let jobs = buffers.operand(jobs, count)?;
        for job in jobs {
            let mut buffers = Buffers::default();
            let [.., modulus] = operands_of(job, &mut buffers)?;
            buffers.result(out, out_len)?;
            check::<Limb>(options, &mut buffers)?;
            modulus.iter().find(|&&limb| limb != 0).ok_or(Status::DivisionByZero)?;
            room = room.checked_sub(modulus.len()).ok_or(Status::ResultLength)?;
        }
        let mut out = buffers.result(out, out_len)?;
        let known = std::cell::OnceCell::new();
        let need = |by: &_| *known.get_or_init(|| batch_need(by, jobs));
        run((&ONE_THREAD, SHORT), options, buffers, need, |by, scratch| {
            match (need(by), scratch.len()) {
                (usize::MAX, _) => return Err(Error::TooLarge),
                (needed, actual) if actual < needed => {
                    return Err(Error::ScratchLength { needed, actual });
                }
                _ => {}
            }
            in_runs(jobs, |jobs| {
                let mut outs: [&mut [Limb]; JOBS_AT_ONCE] = std::array::from_fn(|index| {
                    let len = jobs.get(index).map_or(0, |job| job[2].len());
                    out.split_off_mut(..len).expect("the lengths were added up")
                });
                by.pow_mod_many(&mut outs, jobs, scratch);
            });
            out.fill(0);
            Ok(())
        })
    })
}

/// The scratch of `pow_mod_many`.
#[unsafe(export_name = symbol!(pow_mod_many_scratch_len))]
pub unsafe extern "C" fn pow_mod_many_scratch_len(
    jobs: *const PowerJob,
    count: usize,
    threads: usize,
) -> usize {
    // SAFETY: the caller keeps the contract at the top of the header.
    unsafe {
        let jobs = Buffers::default().operand(jobs, count);
        length_of::<Limb>(jobs.is_ok(), || {
            batch_need(&on_threads(threads), jobs.unwrap_or_default())
        })
    }
}
