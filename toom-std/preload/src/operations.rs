//! GMP's contracts, on slices. `None` leaves a call to GMP, with its operands untouched.

use toom_std::{Auto, Kernels, Multiplier, Native, max_digits, max_limbs};

use crate::host::with_memory;
use crate::{Limb, settings};

#[inline(always)]
fn auto() -> Auto<Limb> {
    Auto::new().with_threads(settings::get().threads)
}

/// `out = a * b`, where `b` is not the longer.
#[inline(always)]
pub fn mul(out: &mut [Limb], a: &[Limb], b: &[Limb]) -> Option<()> {
    /// No kernel leaves its base case below this, and planning would cost a tenth of the time.
    const BASE_CASE: usize = 26;

    let is_square = std::ptr::eq(a, b);
    if a.len() < BASE_CASE {
        let kernels = Native::detect();
        if is_square {
            kernels.sqr_basecase(out, a)
        } else {
            kernels.mul_basecase(out, a, b)
        }
        return Some(());
    }
    planned_product(out, a, b, is_square)
}

#[inline(never)]
fn planned_product(out: &mut [Limb], a: &[Limb], b: &[Limb], is_square: bool) -> Option<()> {
    let by = auto();
    let need =
        if is_square { by.sqr_scratch_len(a.len()) } else { by.scratch_len(a.len(), b.len()) };
    with_memory(need, a.len(), |scratch| {
        if is_square {
            by.sqr(out, a, scratch)
        } else {
            by.mul(out, a, b, scratch)
        }
        Some(())
    })
}

pub fn mul_low(out: &mut [Limb], a: &[Limb], b: &[Limb]) -> Option<()> {
    let by = auto().arithmetic();
    with_memory(by.mul_low_scratch_len(out.len(), a.len(), b.len()), out.len(), |scratch| {
        by.try_mul_low(out, a, b, scratch).ok()
    })
}

/// `out` is as long as the modulus, or as the product if that is shorter. Only a zero operand gives zero:
/// any other multiple of the modulus gives the modulus.
pub fn mul_wrapped(out: &mut [Limb], a: &[Limb], b: &[Limb]) -> Option<()> {
    if out.len() == a.len() + b.len() {
        return mul(out, a, b);
    }
    let by = auto().arithmetic();
    with_memory(by.mul_wrapped_scratch_len(out.len(), a.len(), b.len()), out.len(), |scratch| {
        by.try_mul_wrapped(out, a, b, scratch).ok()
    })?;
    let is_zero = |limbs: &[Limb]| limbs.iter().all(|&limb| limb == 0);
    if is_zero(out) && !is_zero(a) && !is_zero(b) {
        out.fill(Limb::MAX);
    }
    Some(())
}

/// The operands of a division or a conversion, which may share memory with its results. They are
/// looked at only until those are complete.
pub trait Operands<T>: Fn() -> T {}

impl<T, F: Fn() -> T> Operands<T> for F {}

/// Gives `finish` the quotient and the remainder, for a divisor with no leading zero.
pub fn divide<'a, T>(
    operands: impl Operands<[&'a [Limb]; 2]>,
    finish: impl FnOnce(&[Limb], &[Limb]) -> T,
) -> Option<T> {
    let ([a, divisor], by) = (operands(), auto().arithmetic());
    let (quotient_len, need) =
        ((a.len() + 1).checked_sub(divisor.len())?, by.div_rem_scratch_len(a.len(), divisor));
    divisor.last().filter(|&&top| top != 0)?;
    with_memory(need.checked_add(a.len() + 1)?, a.len(), |memory| {
        let ([a, divisor], (quotient, memory)) = (operands(), memory.split_at_mut(quotient_len));
        let (remainder, scratch) = memory.split_at_mut(divisor.len());
        by.try_div_rem(quotient, remainder, a, divisor, scratch).ok()?;
        Some(finish(quotient, remainder))
    })
}

/// Gives `finish` the digits. Some of GMP's callers have room for no more than those.
pub fn format<'a, T>(
    operand: impl Operands<&'a [Limb]>,
    radix: u32,
    finish: impl FnOnce(&[u8]) -> T,
) -> Option<T> {
    let (len, by) = (operand().len(), auto().arithmetic());
    let text_len = max_digits::<Limb>(len, radix).div_ceil(size_of::<Limb>());
    with_memory(by.to_radix_scratch_len(len, radix).checked_add(text_len)?, len, |memory| {
        let (text, scratch) = memory.split_at_mut(text_len);
        let text = bytemuck::cast_slice_mut(text);
        let count = by.try_to_radix(text, operand(), radix, scratch).ok()?;
        Some(finish(&text[..count]))
    })
}

/// Gives `finish` the value, with no leading zero.
pub fn parse<'a, T>(
    digits: impl Operands<&'a [u8]>,
    radix: u32,
    finish: impl FnOnce(&[Limb]) -> T,
) -> Option<T> {
    let (count, by) = (digits().len(), auto().arithmetic());
    let len = max_limbs::<Limb>(count, radix);
    with_memory(by.from_radix_scratch_len(count, radix).checked_add(len)?, len, |memory| {
        let (out, scratch) = memory.split_at_mut(len);
        let len = by.try_from_radix(out, digits(), radix, scratch).ok()?;
        Some(finish(&out[..len]))
    })
}
