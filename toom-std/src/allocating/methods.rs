//! Each operation, with its buffers allocated.

use std::cmp::Reverse;
use std::mem::MaybeUninit;

use toom_asm::backend::holding_anything;
use toom_kernel::backend::{bit_len, significant, significant_digits};

use super::scratch::Scratch;
#[cfg(debug_host)]
use crate::Native;
use crate::compiled::compiled;
use crate::{
    Arithmetic, Divisor, Error, Kernels, Limb, Multiplier, Prepared, max_digits, max_limbs,
    try_zeroed,
};

#[cfg(debug_host)]
type Erased<'a, L> = Arithmetic<L, &'a dyn Multiplier<L>, Native>;

/// A refused operation gets none, and reports its own cause.
#[inline]
fn unless_refused(need: usize) -> usize {
    if need == usize::MAX { 0 } else { need }
}

#[inline]
pub(super) fn scratch<L: Limb>(need: usize) -> Result<Scratch<L>, Error> {
    Scratch::new(unless_refused(need))
}

#[inline]
pub(super) fn zeros<L: Limb>(need: usize) -> Result<Vec<L>, Error> {
    try_zeroed(unless_refused(need))
}

/// Has `operation` work with the scratch that suffices for its significant limbs, which it nearly always does
/// with; and if it is refused, which touches nothing, with that of `all`.
#[inline(always)]
fn with_scratch<L: Limb, T>(
    significant: usize,
    all: impl Fn() -> usize,
    mut operation: impl FnMut(&mut [L]) -> Result<T, Error>,
) -> Result<T, Error> {
    let mut need = significant;
    loop {
        match operation(scratch(need)?.limbs()) {
            Err(_) if all() != need => need = all(),
            outcome => return outcome,
        }
    }
}

/// `collect`, reporting a lack of memory.
fn try_list<T>(items: impl ExactSizeIterator<Item = Result<T, Error>>) -> Result<Vec<T>, Error> {
    let (mut list, bytes) = (Vec::new(), items.len().saturating_mul(size_of::<T>()));
    list.try_reserve_exact(items.len()).map_err(|_| Error::OutOfMemory { bytes })?;
    for item in items {
        list.push(item?);
    }
    Ok(list)
}

/// Whether `jobs` are too few or too short for lanes and for threads, so that nothing would repay planning them.
fn is_too_light<L: Limb>(jobs: &[[&[L]; 3]]) -> bool {
    // The most jobs, and the most bits of an exponent and of a modulus.
    [[2, 128, 2048], [5, 20, 2048], [16, 4, 2048], [64, 128, 192]].iter().any(
        |&[count, exponent, modulus]| {
            jobs.len() as u64 <= count
                && jobs.iter().all(|job| bit_len(job[1]) <= exponent && bit_len(job[2]) <= modulus)
        },
    )
}

/// Room for a quotient and a remainder.
fn results<L: Limb>(a: &[L], divisor_len: usize) -> Result<(Vec<L>, Vec<L>), Error> {
    Ok((try_zeroed((a.len() + 1).saturating_sub(divisor_len))?, try_zeroed(divisor_len)?))
}

compiled! {
    pub(super) fn add_mul<L, M, K>(by: &Arithmetic<L, M, K> as Erased<L>, acc: &mut [L], a: &[L], b: &[L]) -> Result<bool, Error> {
        let need = |a: &[L], b: &[L]| by.add_mul_scratch_len(a.len(), b.len());
        with_scratch(need(significant(a), significant(b)), || need(a, b), |scratch| by.try_add_mul(acc, a, b, scratch))
    }

    pub(super) fn sub_mul<L, M, K>(by: &Arithmetic<L, M, K> as Erased<L>, acc: &mut [L], a: &[L], b: &[L]) -> Result<bool, Error> {
        let need = |a: &[L], b: &[L]| by.add_mul_scratch_len(a.len(), b.len());
        with_scratch(need(significant(a), significant(b)), || need(a, b), |scratch| by.try_sub_mul(acc, a, b, scratch))
    }

    pub(super) fn mul_low<L, M, K>(by: &Arithmetic<L, M, K> as Erased<L>, a: &[L], b: &[L], len: usize) -> Result<Vec<L>, Error> {
        let (mut out, need) = (try_zeroed(len)?, |a: &[L], b: &[L]| by.mul_low_scratch_len(len, a.len(), b.len()));
        let (x, y) = (significant(&a[..a.len().min(len)]), significant(&b[..b.len().min(len)]));
        with_scratch(need(x, y), || need(a, b), |scratch| by.try_mul_low(&mut out, a, b, scratch))?;
        Ok(out)
    }

    pub(super) fn mul_high<L, M, K>(by: &Arithmetic<L, M, K> as Erased<L>, a: &[L], b: &[L], len: usize) -> Result<Vec<L>, Error> {
        let (mut out, x, y) = (try_zeroed(len)?, significant(a).len(), significant(b).len());
        // A few top limbs come from as many of each operand, with two more as a guard.
        let top = len.saturating_sub(a.len() + b.len() - x - y).saturating_add(2);
        let need = match 2 * (x.min(top) + y.min(top)) <= x + y {
            true => by.mul_high_scratch_len(top, x.min(top), y.min(top)).saturating_add(top),
            false => by.mul_high_scratch_len(top - 2, x, y),
        };
        let all = || by.mul_high_scratch_len(len, a.len(), b.len());
        with_scratch(need, all, |scratch| by.try_mul_high(&mut out, a, b, scratch))?;
        Ok(out)
    }

    pub(super) fn mul_wrapped<L, M, K>(by: &Arithmetic<L, M, K> as Erased<L>, a: &[L], b: &[L], len: usize) -> Result<Vec<L>, Error> {
        let (mut out, need) = (try_zeroed(len)?, |a: &[L], b: &[L]| by.mul_wrapped_scratch_len(len, a.len(), b.len()));
        with_scratch(need(significant(a), significant(b)), || need(a, b), |scratch| by.try_mul_wrapped(&mut out, a, b, scratch))?;
        Ok(out)
    }

    pub(super) fn div_rem<L, M, K>(by: &Arithmetic<L, M, K> as Erased<L>, a: &[L], b: &[L]) -> Result<(Vec<L>, Vec<L>), Error> {
        let (b, need) = (significant(b), |a: &[L], b| by.div_rem_scratch_len(a.len(), b));
        let (mut quotient, mut remainder) = results(a, b.len())?;
        let divide = |scratch: &mut [L]| by.try_div_rem(&mut quotient, &mut remainder, a, b, scratch);
        with_scratch(need(significant(a), b), || need(a, b), divide)?;
        Ok((quotient, remainder))
    }

    pub(super) fn to_radix<L, M, K>(by: &Arithmetic<L, M, K> as Erased<L>, a: &[L], radix: u32) -> Result<Vec<u8>, Error> {
        let a = significant(a);
        let (mut digits, need) = (zeros(max_digits::<L>(a.len(), radix))?, by.to_radix_scratch_len(a.len(), radix));
        let count = by.try_to_radix(&mut digits, a, radix, scratch(need)?.limbs())?;
        digits.truncate(count);
        Ok(digits)
    }

    pub(super) fn fraction_to_radix<L, M, K>(
        by: &Arithmetic<L, M, K> as Erased<L>,
        fraction: &[L],
        radix: u32,
        count: usize,
    ) -> Result<Vec<u8>, Error> {
        let (mut digits, need) = (try_zeroed(count)?, by.fraction_to_radix_scratch_len(count, radix));
        by.try_fraction_to_radix(&mut digits, fraction, radix, scratch(need)?.limbs())?;
        Ok(digits)
    }

    pub(super) fn from_radix<L, M, K>(by: &Arithmetic<L, M, K> as Erased<L>, digits: &[u8], radix: u32) -> Result<Vec<L>, Error> {
        let (count, need) = (significant_digits(digits).len(), |count| by.from_radix_scratch_len(count, radix));
        let mut out = zeros(max_limbs::<L>(count, radix))?;
        let parse = |scratch: &mut [L]| by.try_from_radix(&mut out, digits, radix, scratch);
        let len = with_scratch(need(count), || need(digits.len()), parse)?;
        out.truncate(len);
        Ok(out)
    }

    pub(super) fn pow_mod<L, M, K>(by: &Arithmetic<L, M, K> as Erased<L>, base: &[L], exponent: &[L], modulus: &[L]) -> Result<Vec<L>, Error> {
        let (base, exponent, modulus) = (significant(base), significant(exponent), significant(modulus));
        let mut out = try_zeroed(modulus.len())?;
        // Sizing and allocating would take a tenth of a short power. It fits its table to the scratch.
        let mut stack = [MaybeUninit::<u64>::uninit(); 512];
        let stack = bytemuck::cast_slice_mut(holding_anything(&mut stack));
        // A low power of two is only a bit.
        let is_low = || matches!(exponent, &[limb] if limb.into() < u64::from(L::BITS) * out.len() as u64);
        let is_brief = matches!(exponent, &[limb] if limb.into() >> 24 == 0);
        let is_short = size_of_val(&out[..]) <= if is_brief { 256 } else { 64 } || base == [L::ONE + L::ONE] && is_low();
        if !is_short || by.try_pow_mod(&mut out, base, exponent, modulus, stack).is_err() {
            let need = by.pow_mod_scratch_len(exponent.len(), modulus);
            by.try_pow_mod(&mut out, base, exponent, modulus, scratch(need)?.limbs())?;
        }
        Ok(out)
    }

    pub(super) fn pow_mod_many<L, M, K>(by: &Arithmetic<L, M, K> as Erased<L>, jobs: &[[&[L]; 3]]) -> Result<Vec<Vec<L>>, Error> {
        if is_too_light(jobs) {
            return try_list(jobs.iter().map(|[base, exponent, modulus]| pow_mod(by, base, exponent, modulus)));
        }
        let mut results = try_list(jobs.iter().map(|job| try_zeroed(significant(job[2]).len())))?;
        // Like jobs then share a group, and the longest start first.
        let mut pairs = try_list(results.iter_mut().zip(jobs).map(Ok))?;
        pairs.sort_unstable_by_key(|(out, job)| Reverse((out.len(), significant(job[1]).len())));
        let jobs = try_list(pairs.iter().map(|(_, job)| Ok(**job)))?;
        let mut outs = try_list(pairs.into_iter().map(|(out, _)| Ok(&mut out[..])))?;
        by.try_pow_mod_many(&mut outs, &jobs, scratch(by.pow_mod_many_scratch_len(&jobs))?.limbs())?;
        Ok(results)
    }

    pub(super) fn mul_prepared<L, M, K>(
        prepared: &Prepared<L, M, K, Vec<L>> as Prepared<L, &dyn Multiplier<L>, Native, &[L]>,
        a: &[L],
    ) -> Result<Vec<L>, Error> {
        let (mut out, need) = (try_zeroed(a.len() + prepared.limbs().len())?, |a: &[L]| prepared.scratch_len(a.len()));
        with_scratch(need(significant(a)), || need(a), |scratch| prepared.try_mul(&mut out, a, scratch))?;
        Ok(out)
    }

    pub(super) fn div_rem_prepared<L, M, K>(
        divisor: &Divisor<L, M, K, Vec<L>> as Divisor<L, &dyn Multiplier<L>, Native, &[L]>,
        a: &[L],
    ) -> Result<(Vec<L>, Vec<L>), Error> {
        let (mut quotient, mut remainder) = results(a, divisor.remainder_len())?;
        let divide = |scratch: &mut [L]| divisor.try_div_rem(&mut quotient, &mut remainder, a, scratch);
        with_scratch(divisor.scratch_len(significant(a).len()), || divisor.scratch_len(a.len()), divide)?;
        Ok((quotient, remainder))
    }
}
