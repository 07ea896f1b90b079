//! Each operation, with its buffers allocated.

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

fn significant_len<L: Limb>(limbs: &[L]) -> usize {
    limbs.iter().rposition(|limb| !limb.is_zero()).map_or(0, |top| top + 1)
}

/// Room for a quotient and a remainder.
fn results<L: Limb>(a: &[L], divisor_len: usize) -> Result<(Vec<L>, Vec<L>), Error> {
    Ok((try_zeroed((a.len() + 1).saturating_sub(divisor_len))?, try_zeroed(divisor_len)?))
}

compiled! {
    pub(super) fn add_mul<L, M, K>(by: &Arithmetic<L, M, K> as Erased<L>, acc: &mut [L], a: &[L], b: &[L]) -> Result<bool, Error> {
        by.try_add_mul(
            acc,
            a,
            b,
            scratch(by.add_mul_scratch_len(a.len(), b.len()))?.limbs(),
        )
    }

    pub(super) fn sub_mul<L, M, K>(by: &Arithmetic<L, M, K> as Erased<L>, acc: &mut [L], a: &[L], b: &[L]) -> Result<bool, Error> {
        by.try_sub_mul(
            acc,
            a,
            b,
            scratch(by.add_mul_scratch_len(a.len(), b.len()))?.limbs(),
        )
    }

    pub(super) fn mul_low<L, M, K>(by: &Arithmetic<L, M, K> as Erased<L>, a: &[L], b: &[L], len: usize) -> Result<Vec<L>, Error> {
        let (mut out, need) = (try_zeroed(len)?, by.mul_low_scratch_len(len, a.len(), b.len()));
        by.try_mul_low(&mut out, a, b, scratch(need)?.limbs()).map(|()| out)
    }

    pub(super) fn mul_high<L, M, K>(by: &Arithmetic<L, M, K> as Erased<L>, a: &[L], b: &[L], len: usize) -> Result<Vec<L>, Error> {
        let (mut out, need) =
            (try_zeroed(len)?, by.mul_high_scratch_len(len, a.len(), b.len()));
        by.try_mul_high(&mut out, a, b, scratch(need)?.limbs()).map(|()| out)
    }

    pub(super) fn mul_wrapped<L, M, K>(by: &Arithmetic<L, M, K> as Erased<L>, a: &[L], b: &[L], len: usize) -> Result<Vec<L>, Error> {
        let (mut out, need) =
            (try_zeroed(len)?, by.mul_wrapped_scratch_len(len, a.len(), b.len()));
        by.try_mul_wrapped(&mut out, a, b, scratch(need)?.limbs()).map(|()| out)
    }

    pub(super) fn div_rem<L, M, K>(by: &Arithmetic<L, M, K> as Erased<L>, a: &[L], b: &[L]) -> Result<(Vec<L>, Vec<L>), Error> {
        let (mut quotient, mut remainder) = results(a, significant_len(b))?;
        let need = by.div_rem_scratch_len(a.len(), b);
        by.try_div_rem(&mut quotient, &mut remainder, a, b, scratch(need)?.limbs())?;
        Ok((quotient, remainder))
    }

    pub(super) fn to_radix<L, M, K>(by: &Arithmetic<L, M, K> as Erased<L>, a: &[L], radix: u32) -> Result<Vec<u8>, Error> {
        let a = &a[..significant_len(a)];
        let mut digits = zeros(max_digits::<L>(a.len(), radix))?;
        let count = by.try_to_radix(
            &mut digits,
            a,
            radix,
            scratch(by.to_radix_scratch_len(a.len(), radix))?.limbs(),
        )?;
        digits.truncate(count);
        Ok(digits)
    }

    pub(super) fn fraction_to_radix<L, M, K>(by: &Arithmetic<L, M, K> as Erased<L>, fraction: &[L], radix: u32, count: usize) -> Result<Vec<u8>, Error> {
        let (mut digits, need) =
            (try_zeroed(count)?, by.fraction_to_radix_scratch_len(count, radix));
        by
            .try_fraction_to_radix(&mut digits, fraction, radix, scratch(need)?.limbs())
            .map(|()| digits)
    }

    pub(super) fn from_radix<L, M, K>(by: &Arithmetic<L, M, K> as Erased<L>, digits: &[u8], radix: u32) -> Result<Vec<L>, Error> {
        let mut out = zeros(max_limbs::<L>(digits.len(), radix))?;
        let len = by.try_from_radix(
            &mut out,
            digits,
            radix,
            scratch(by.from_radix_scratch_len(digits.len(), radix))?.limbs(),
        )?;
        out.truncate(len);
        Ok(out)
    }

    pub(super) fn mul_prepared<L, M, K>(
        prepared: &Prepared<L, M, K, Vec<L>> as Prepared<L, &dyn Multiplier<L>, Native, &[L]>,
        a: &[L],
    ) -> Result<Vec<L>, Error> {
        let mut out = try_zeroed(a.len() + prepared.limbs().len())?;
        prepared.try_mul(&mut out, a, scratch(prepared.scratch_len(a.len()))?.limbs()).map(|()| out)
    }

    pub(super) fn div_rem_prepared<L, M, K>(
        divisor: &Divisor<L, M, K, Vec<L>> as Divisor<L, &dyn Multiplier<L>, Native, &[L]>,
        a: &[L],
    ) -> Result<(Vec<L>, Vec<L>), Error> {
        let (mut quotient, mut remainder) = results(a, divisor.remainder_len())?;
        divisor.try_div_rem(
            &mut quotient,
            &mut remainder,
            a,
            scratch(divisor.scratch_len(a.len()))?.limbs(),
        )?;
        Ok((quotient, remainder))
    }
}
