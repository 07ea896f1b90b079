//! GMP's contracts, on slices.
//!
//! The operands of a division, a gcd, a root, a power or a conversion may share memory with its results. So they are given as a
//! function that makes the slices, and are looked at only until the results are complete.

use toom_std::backend::{Cached, Operations, first_gcd_scratch, on_threads, significant};
use toom_std::{Error, Extension, Kernels, Multiplier, Native, max_digits, max_limbs};

use crate::host::memory::with_limbs;
use crate::outcome::{BAD_ARGUMENTS, Outcome, cause};
use crate::{Limb, settings};

#[inline(always)]
fn with_operations<T>(work: impl FnOnce(&Operations<Limb>) -> T) -> T {
    static OPERATIONS: Cached<Operations<Limb>> = Cached::new();
    OPERATIONS.with(|| on_threads(settings::get().threads), work)
}

/// Whether operands of up to `len` limbs stay in a base case that keeps only a few KiB on the stack.
#[inline(always)]
pub fn is_short(len: usize) -> bool {
    len < 26 || len <= 56 && Native::detect().has(Extension::Ifma)
}

/// `out = a * b`, for [short](is_short) operands. It needs nothing of the host, and cannot fail.
#[inline(always)]
pub fn mul_short(out: &mut [Limb], a: &[Limb], b: &[Limb]) {
    let kernels = Native::detect();
    if std::ptr::eq(a, b) { kernels.sqr_basecase(out, a) } else { kernels.mul_basecase(out, a, b) }
}

/// `out = a * b`.
pub fn mul(out: &mut [Limb], a: &[Limb], b: &[Limb]) -> Outcome<()> {
    with_operations(|by| {
        let (by, is_square) = (by.multiplier(), std::ptr::eq(a, b));
        let need =
            if is_square { by.sqr_scratch_len(a.len()) } else { by.scratch_len(a.len(), b.len()) };
        with_limbs(need, |scratch| {
            if is_square {
                by.sqr(out, a, scratch)
            } else {
                by.mul(out, a, b, scratch)
            }
            Ok(())
        })
    })
}

#[cfg(target_arch = "x86_64")]
pub fn mul_low(out: &mut [Limb], a: &[Limb], b: &[Limb]) -> Outcome<()> {
    with_operations(|by| {
        let need = by.mul_low_scratch_len(out.len(), a.len(), b.len());
        with_limbs(need, |scratch| by.try_mul_low(out, a, b, scratch).map_err(cause))
    })
}

/// `out` is as long as the modulus, or as the product if that is shorter. Only a zero operand gives zero:
/// any other multiple of the modulus gives the modulus.
#[cfg(target_arch = "x86_64")]
pub fn mul_wrapped(out: &mut [Limb], a: &[Limb], b: &[Limb]) -> Outcome<()> {
    if out.len() == a.len() + b.len() {
        return mul(out, a, b);
    }
    with_operations(|by| {
        let need = by.mul_wrapped_scratch_len(out.len(), a.len(), b.len());
        with_limbs(need, |scratch| by.try_mul_wrapped(out, a, b, scratch).map_err(cause))
    })?;
    let is_zero = |limbs: &[Limb]| limbs.iter().all(|&limb| limb == 0);
    if is_zero(out) && !is_zero(a) && !is_zero(b) {
        out.fill(Limb::MAX);
    }
    Ok(())
}

/// Gives `finish` the quotient and the remainder, for a divisor with no leading zero.
pub fn divide<'a, T>(
    operands: impl Fn() -> [&'a [Limb]; 2],
    finish: impl Fn(&[Limb], &[Limb]) -> T,
) -> Outcome<T> {
    let [a, divisor] = operands();
    if *divisor.last().ok_or(cause(Error::DivisionByZero))? == 0 || a.len() < divisor.len() {
        return Err(BAD_ARGUMENTS);
    }
    let lens = [a.len(), divisor.len()];
    with_operations(|by| {
        with_results(lens, finish, |quotient, remainder, scratch| {
            let [a, divisor] = operands();
            by.try_div_rem(quotient, remainder, a, divisor, scratch)
        })
    })
}

/// Gives `finish` the quotient and the remainder that `divide` writes.
///
/// The size for all divisions of these lengths is far more than a short quotient needs. So `divide` first gets what a short
/// divisor or quotient takes, and then what it asks for.
#[inline(always)]
fn with_results<T>(
    [a_len, divisor_len]: [usize; 2],
    finish: impl Fn(&[Limb], &[Limb]) -> T,
    divide: impl Fn(&mut [Limb], &mut [Limb], &mut [Limb]) -> Result<(), Error>,
) -> Outcome<T> {
    let quotient_len = a_len + 1 - divisor_len;
    let need = if quotient_len.min(divisor_len) < 7 {
        0
    } else {
        a_len.saturating_add(4 * divisor_len + 1)
    };
    with_enough(a_len + 1, need, |results, scratch| {
        let (quotient, remainder) = results.split_at_mut(quotient_len);
        divide(quotient, remainder, scratch).map(|()| finish(quotient, remainder))
    })
}

/// Lends `work` `len` limbs for its results, and `need` limbs of scratch; and then as much as it asks for.
#[inline(always)]
fn with_enough<T>(
    len: usize,
    mut need: usize,
    work: impl Fn(&mut [Limb], &mut [Limb]) -> Result<T, Error>,
) -> Outcome<T> {
    loop {
        let outcome = with_limbs(need.saturating_add(len), |memory| {
            let (results, scratch) = memory.split_at_mut(len);
            Ok(work(results, scratch))
        });
        match outcome? {
            Err(Error::ScratchLength { needed, .. }) if needed > need => need = needed,
            outcome => return outcome.map_err(cause),
        }
    }
}

/// Gives `finish` the quotient, for a divisor with no leading zero.
#[cfg(target_arch = "x86_64")]
pub fn divide_exactly(a: &[Limb], divisor: &[Limb], finish: impl Fn(&[Limb])) -> Outcome<()> {
    let len = (a.len() + 1).checked_sub(divisor.len()).ok_or(BAD_ARGUMENTS)?;
    with_operations(|by| {
        with_enough(len, 0, |quotient, scratch| {
            by.try_div_exact(quotient, a, divisor, scratch).map(|()| finish(quotient))
        })
    })
}

/// Gives `finish` the square root, and the remainder with no leading zero.
pub fn sqrt_rem<'a, T>(
    operand: impl Fn() -> &'a [Limb],
    finish: impl Fn(&[Limb], &[Limb]) -> T,
) -> Outcome<T> {
    let len = operand().len().div_ceil(2);
    with_operations(|by| {
        with_enough(2 * len + 1, 0, |results, scratch| {
            let (root, remainder) = results.split_at_mut(len);
            by.try_sqrt_rem(root, remainder, operand(), scratch)?;
            Ok(finish(root, significant(remainder)))
        })
    })
}

/// Gives `finish` the root, and returns whether that is exact.
pub fn root(a: &[Limb], degree: u32, finish: impl Fn(&[Limb])) -> Outcome<bool> {
    let len = a.len().div_ceil(degree.max(1) as usize);
    with_operations(|by| {
        with_enough(len, 0, |root, scratch| {
            by.try_nth_root(root, a, degree, scratch).inspect(|_| finish(root))
        })
    })
}

/// Gives `finish` the gcd, with no leading zero. The second operand is not zero, nor the longer.
pub fn gcd<'a, T>(
    operands: impl Fn() -> [&'a [Limb]; 2],
    finish: impl Fn(&[Limb]) -> T,
) -> Outcome<T> {
    with_operations(|by| {
        with_enough(
            operands()[1].len(),
            first_gcd_scratch(operands()[0], operands()[1]),
            |out, scratch| {
                let [a, b] = operands();
                by.try_gcd(out, a, b, scratch).map(|len| finish(&out[..len]))
            },
        )
    })
}

/// The same, with the cofactor of the first operand and whether that is negative.
pub fn gcd_ext<'a, T>(
    operands: impl Fn() -> [&'a [Limb]; 2],
    finish: impl Fn(&[Limb], &[Limb], bool) -> T,
) -> Outcome<T> {
    with_operations(|by| {
        with_enough(
            2 * operands()[1].len(),
            first_gcd_scratch(operands()[0], operands()[1]),
            |results, scratch| {
                let ([a, b], (gcd, x)) = (operands(), results.split_at_mut(results.len() / 2));
                let is_negative = by.try_gcd_ext(gcd, x, None, a, b, scratch)?;
                Ok(finish(significant(gcd), significant(x), is_negative))
            },
        )
    })
}

#[cfg(target_arch = "x86_64")]
pub fn jacobi(a: &[Limb], n: &[Limb]) -> Outcome<i8> {
    with_operations(|by| {
        with_enough(0, first_gcd_scratch(a, n), |_, scratch| by.try_jacobi(a, n, scratch))
    })
}

/// Gives `finish` the power, in as many limbs as the modulus.
#[cfg(target_arch = "x86_64")]
pub fn power<'a>(operands: impl Fn() -> [&'a [Limb]; 3], finish: impl Fn(&[Limb])) -> Outcome<()> {
    let [base, exponent, modulus] = operands();
    with_operations(|by| {
        let is_trivial = toom_std::backend::is_trivial_power(base, exponent, modulus);
        let need = if is_trivial { 0 } else { by.pow_mod_scratch_len(exponent.len(), modulus) };
        with_enough(modulus.len(), need, |out, scratch| {
            let [base, exponent, modulus] = operands();
            by.try_pow_mod(out, base, exponent, modulus, scratch).map(|()| finish(out))
        })
    })
}

/// Gives `finish` the digits. Some of GMP's callers have room for no more than those.
pub fn format<'a, T>(
    operand: impl Fn() -> &'a [Limb],
    radix: u32,
    finish: impl FnOnce(&[u8]) -> T,
) -> Outcome<T> {
    let len = operand().len();
    let text_len = max_digits::<Limb>(len, radix).div_ceil(size_of::<Limb>());
    with_operations(|by| {
        with_limbs(by.to_radix_scratch_len(len, radix).saturating_add(text_len), |memory| {
            let (text, scratch) = memory.split_at_mut(text_len);
            let text = bytemuck::cast_slice_mut(text);
            let count = by.try_to_radix(text, operand(), radix, scratch).map_err(cause)?;
            Ok(finish(&text[..count]))
        })
    })
}

/// Gives `finish` the value, with no leading zero.
pub fn parse<'a, T>(
    digits: impl Fn() -> &'a [u8],
    radix: u32,
    finish: impl FnOnce(&[Limb]) -> T,
) -> Outcome<T> {
    let count = digits().len();
    let len = max_limbs::<Limb>(count, radix);
    with_operations(|by| {
        with_limbs(by.from_radix_scratch_len(count, radix).saturating_add(len), |memory| {
            let (out, scratch) = memory.split_at_mut(len);
            let len = by.try_from_radix(out, digits(), radix, scratch).map_err(cause)?;
            Ok(finish(&out[..len]))
        })
    })
}
