// Batches of powers. `lib.rs` includes this file for each type of limb.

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
    // SAFETY: the caller guarantees that the memory is valid.
    unsafe {
        Ok([
            buffers.operand(job.base, job.base_len)?,
            buffers.operand(job.exponent, job.exponent_len)?,
            buffers.operand(job.modulus, job.modulus_len)?,
        ])
    }
}

/// Gives `work` the operands of `jobs`, as many at a time as fit the stack. The operands of an invalid job are empty.
///
/// # Safety
///
/// As for `operands_of`.
unsafe fn in_runs(jobs: &[PowerJob], mut work: impl FnMut(&[[&[Limb]; 3]])) {
    let mut operands = [<[&[Limb]; 3]>::default(); JOBS_AT_ONCE];
    for jobs in jobs.chunks(JOBS_AT_ONCE) {
        for (operands, job) in operands.iter_mut().zip(jobs) {
            // SAFETY: the caller guarantees that the memory is valid.
            *operands = unsafe { operands_of(job, &mut Buffers::default()) }.unwrap_or_default();
        }
        work(&operands[..jobs.len()]);
    }
}

/// # Safety
///
/// As for `operands_of`.
unsafe fn batch_need(by: &Operations<Limb>, jobs: &[PowerJob]) -> usize {
    let mut most = 0;
    // SAFETY: the caller guarantees that the memory is valid.
    unsafe { in_runs(jobs, |jobs| most = by.pow_mod_many_scratch_len(jobs).max(most)) };
    most
}

/// `pow_mod_many`, where `buffers` has `jobs` and `out`.
///
/// # Safety
///
/// As for `operands_of` and for `run`.
unsafe fn batch(
    mut out: &mut [Limb],
    jobs: &[PowerJob],
    options: *const Options,
    buffers: Buffers,
) -> Result<(), Status> {
    // SAFETY: the caller guarantees that the memory is valid.
    unsafe {
        let (start, len, mut room) = (out.as_mut_ptr(), out.len(), out.len());
        for job in jobs {
            // No slice is made of an operand before it is known not to overlap the results.
            let mut buffers = Buffers::default();
            buffers.take(job.base.cast_mut(), job.base_len)?;
            buffers.take(job.exponent.cast_mut(), job.exponent_len)?;
            buffers.take(job.modulus.cast_mut(), job.modulus_len)?;
            buffers.claim(start, len)?;
            check::<Limb>(options, &mut buffers)?;
            let modulus = Buffers::default().operand(job.modulus, job.modulus_len)?;
            modulus.iter().find(|&&limb| limb != 0).ok_or(Status::DivisionByZero)?;
            room = room.checked_sub(modulus.len()).ok_or(Status::ResultLength)?;
        }
        run(SHORT, options, buffers, |by, scratch| {
            match (batch_need(by, jobs), scratch.len()) {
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
    }
}
