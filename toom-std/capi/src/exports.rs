// The exported functions. `lib.rs` includes this file for each type of limb.

use toom_std::backend::on_threads;
use toom_std::{Error, Kernels, Multiplier, Native};

use crate::buffers::{Buffers, can_exist, refuse};
use crate::options::{OneThread, SHORT, check, run};
use crate::sizing::length_of;
use crate::status::guarded;
use crate::{Options, Status};

static ONE_THREAD: OneThread<Limb> = OneThread::new();

/// Whether a call can be given these operands, and a result as long as both.
fn product_can_exist(a_len: usize, b_len: usize) -> bool {
    can_exist::<Limb>(a_len.saturating_add(b_len))
}

/// Whether a product is one for the base case, with nothing to pad.
#[inline(always)]
fn is_short(out_len: usize, a_len: usize, b_len: usize) -> bool {
    (1..SHORT).contains(&a_len) && (1..SHORT).contains(&b_len) && out_len == a_len + b_len
}

/// `out = a * b`. `out` has at least `a_len + b_len` limbs, and is padded with zeros.
#[unsafe(export_name = symbol!(mul))]
pub unsafe extern "C" fn mul(
    out: *mut Limb,
    out_len: usize,
    a: *const Limb,
    a_len: usize,
    b: *const Limb,
    b_len: usize,
    options: *const Options,
) -> Status {
    // SAFETY: the caller keeps the contract at the top of the header.
    unsafe {
        if !is_short(out_len, a_len, b_len) {
            return planned_mul(out, out_len, a, a_len, b, b_len, options);
        }
        guarded(|| {
            let mut buffers = Buffers::default();
            let (a, b) = (buffers.operand(a, a_len)?, buffers.operand(b, b_len)?);
            let out = buffers.result(out, out_len)?;
            check::<Limb>(options, &mut buffers)?;
            Native::detect().mul_basecase(out, a, b);
            Ok(())
        })
    }
}

/// Apart, so that a short call does not pay for its frame.
#[inline(never)]
unsafe extern "C" fn planned_mul(
    out: *mut Limb,
    out_len: usize,
    a: *const Limb,
    a_len: usize,
    b: *const Limb,
    b_len: usize,
    options: *const Options,
) -> Status {
    // SAFETY: the caller keeps the contract at the top of the header.
    guarded(|| unsafe {
        let mut buffers = Buffers::default();
        let (a, b) = (buffers.operand(a, a_len)?, buffers.operand(b, b_len)?);
        let (out, above) = buffers
            .result(out, out_len)?
            .split_at_mut_checked(a_len + b_len)
            .ok_or_else(|| refuse(Status::ResultLength))?;
        run(
            (&ONE_THREAD, a_len.max(b_len)),
            options,
            buffers,
            |by| by.multiplier().scratch_len(a_len, b_len),
            |by, scratch| by.multiplier().try_mul(out, a, b, scratch).map(|()| above.fill(0)),
        )
    })
}

/// The scratch of `mul`.
#[unsafe(export_name = symbol!(mul_scratch_len))]
pub extern "C" fn mul_scratch_len(a_len: usize, b_len: usize, threads: usize) -> usize {
    length_of::<Limb>(product_can_exist(a_len, b_len), || {
        on_threads::<Limb>(threads).multiplier().scratch_len(a_len, b_len)
    })
}

/// `out = a * a`. `out` has at least `2 * a_len` limbs, and is padded with zeros.
#[unsafe(export_name = symbol!(sqr))]
pub unsafe extern "C" fn sqr(
    out: *mut Limb,
    out_len: usize,
    a: *const Limb,
    a_len: usize,
    options: *const Options,
) -> Status {
    // SAFETY: the caller keeps the contract at the top of the header.
    unsafe {
        if !is_short(out_len, a_len, a_len) {
            return planned_sqr(out, out_len, a, a_len, options);
        }
        guarded(|| {
            let mut buffers = Buffers::default();
            let a = buffers.operand(a, a_len)?;
            let out = buffers.result(out, out_len)?;
            check::<Limb>(options, &mut buffers)?;
            Native::detect().sqr_basecase(out, a);
            Ok(())
        })
    }
}

/// Apart, so that a short call does not pay for its frame.
#[inline(never)]
unsafe extern "C" fn planned_sqr(
    out: *mut Limb,
    out_len: usize,
    a: *const Limb,
    a_len: usize,
    options: *const Options,
) -> Status {
    // SAFETY: the caller keeps the contract at the top of the header.
    guarded(|| unsafe {
        let mut buffers = Buffers::default();
        let a = buffers.operand(a, a_len)?;
        let (out, above) = buffers
            .result(out, out_len)?
            .split_at_mut_checked(2 * a_len)
            .ok_or_else(|| refuse(Status::ResultLength))?;
        run(
            (&ONE_THREAD, a_len),
            options,
            buffers,
            |by| by.multiplier().sqr_scratch_len(a_len),
            |by, scratch| by.multiplier().try_sqr(out, a, scratch).map(|()| above.fill(0)),
        )
    })
}

/// The scratch of `sqr`.
#[unsafe(export_name = symbol!(sqr_scratch_len))]
pub extern "C" fn sqr_scratch_len(a_len: usize, threads: usize) -> usize {
    length_of::<Limb>(product_can_exist(a_len, a_len), || {
        on_threads::<Limb>(threads).multiplier().sqr_scratch_len(a_len)
    })
}

/// Scratch that suffices for every `mul` and `sqr` of operands up to these lengths.
#[unsafe(export_name = symbol!(max_scratch_len))]
pub extern "C" fn max_scratch_len(a_len: usize, b_len: usize, threads: usize) -> usize {
    length_of::<Limb>(product_can_exist(a_len, b_len), || {
        on_threads::<Limb>(threads).multiplier().max_scratch_len(a_len, b_len)
    })
}

/// Scratch that suffices for every function here whose operands and results have at most `len` limbs. Digits
/// count as their `max_limbs`, and a batch as all its moduli. It never falls as `len` grows.
#[unsafe(export_name = symbol!(arithmetic_max_scratch_len))]
pub extern "C" fn arithmetic_max_scratch_len(len: usize, threads: usize) -> usize {
    length_of::<Limb>(true, || on_threads::<Limb>(threads).max_scratch_len(len))
}

/// `acc += a * b`, with what leaves the top in `*carry`. `acc` has at least `a_len + b_len` limbs.
#[unsafe(export_name = symbol!(add_mul))]
pub unsafe extern "C" fn add_mul(
    acc: *mut Limb,
    acc_len: usize,
    carry: *mut bool,
    a: *const Limb,
    a_len: usize,
    b: *const Limb,
    b_len: usize,
    options: *const Options,
) -> Status {
    // SAFETY: the caller keeps the contract at the top of the header.
    guarded(|| unsafe {
        let mut buffers = Buffers::default();
        let (a, b) = (buffers.operand(a, a_len)?, buffers.operand(b, b_len)?);
        let (acc, carry) = (buffers.result(acc, acc_len)?, buffers.single(carry.cast::<u8>())?);
        run(
            (&ONE_THREAD, a_len.max(b_len)),
            options,
            buffers,
            |by| by.add_mul_scratch_len(a_len, b_len),
            |by, scratch| by.try_add_mul(acc, a, b, scratch).map(|bit| *carry = bit.into()),
        )
    })
}

/// `acc -= a * b`, with what leaves the top in `*borrow`. `acc` has at least `a_len + b_len` limbs.
#[unsafe(export_name = symbol!(sub_mul))]
pub unsafe extern "C" fn sub_mul(
    acc: *mut Limb,
    acc_len: usize,
    borrow: *mut bool,
    a: *const Limb,
    a_len: usize,
    b: *const Limb,
    b_len: usize,
    options: *const Options,
) -> Status {
    // SAFETY: the caller keeps the contract at the top of the header.
    guarded(|| unsafe {
        let mut buffers = Buffers::default();
        let (a, b) = (buffers.operand(a, a_len)?, buffers.operand(b, b_len)?);
        let (acc, borrow) = (buffers.result(acc, acc_len)?, buffers.single(borrow.cast::<u8>())?);
        run(
            (&ONE_THREAD, a_len.max(b_len)),
            options,
            buffers,
            |by| by.add_mul_scratch_len(a_len, b_len),
            |by, scratch| by.try_sub_mul(acc, a, b, scratch).map(|bit| *borrow = bit.into()),
        )
    })
}

/// The scratch of `add_mul` and of `sub_mul`.
#[unsafe(export_name = symbol!(add_mul_scratch_len))]
pub extern "C" fn add_mul_scratch_len(a_len: usize, b_len: usize, threads: usize) -> usize {
    length_of::<Limb>(product_can_exist(a_len, b_len), || {
        on_threads::<Limb>(threads).add_mul_scratch_len(a_len, b_len)
    })
}

/// The low `out_len` limbs of `a * b`.
#[unsafe(export_name = symbol!(mul_low))]
pub unsafe extern "C" fn mul_low(
    out: *mut Limb,
    out_len: usize,
    a: *const Limb,
    a_len: usize,
    b: *const Limb,
    b_len: usize,
    options: *const Options,
) -> Status {
    // SAFETY: the caller keeps the contract at the top of the header.
    guarded(|| unsafe {
        let mut buffers = Buffers::default();
        let (a, b) = (buffers.operand(a, a_len)?, buffers.operand(b, b_len)?);
        let out = buffers.result(out, out_len)?;
        run(
            (&ONE_THREAD, a_len.max(b_len)),
            options,
            buffers,
            |by| by.mul_low_scratch_len(out_len, a_len, b_len),
            |by, scratch| by.try_mul_low(out, a, b, scratch),
        )
    })
}

/// The scratch of `mul_low`.
#[unsafe(export_name = symbol!(mul_low_scratch_len))]
pub extern "C" fn mul_low_scratch_len(
    out_len: usize,
    a_len: usize,
    b_len: usize,
    threads: usize,
) -> usize {
    length_of::<Limb>(can_exist::<Limb>(out_len.max(a_len).max(b_len)), || {
        on_threads::<Limb>(threads).mul_low_scratch_len(out_len, a_len, b_len)
    })
}

/// The top `out_len` of the `a_len + b_len` limbs of `a * b`, exactly.
#[unsafe(export_name = symbol!(mul_high))]
pub unsafe extern "C" fn mul_high(
    out: *mut Limb,
    out_len: usize,
    a: *const Limb,
    a_len: usize,
    b: *const Limb,
    b_len: usize,
    options: *const Options,
) -> Status {
    // SAFETY: the caller keeps the contract at the top of the header.
    guarded(|| unsafe {
        let mut buffers = Buffers::default();
        let (a, b) = (buffers.operand(a, a_len)?, buffers.operand(b, b_len)?);
        let out = buffers.result(out, out_len)?;
        run(
            (&ONE_THREAD, a_len.max(b_len)),
            options,
            buffers,
            |by| by.mul_high_scratch_len(out_len, a_len, b_len),
            |by, scratch| by.try_mul_high(out, a, b, scratch),
        )
    })
}

/// The scratch of `mul_high`.
#[unsafe(export_name = symbol!(mul_high_scratch_len))]
pub extern "C" fn mul_high_scratch_len(
    out_len: usize,
    a_len: usize,
    b_len: usize,
    threads: usize,
) -> usize {
    length_of::<Limb>(product_can_exist(a_len, b_len) && out_len <= a_len + b_len, || {
        on_threads::<Limb>(threads).mul_high_scratch_len(out_len, a_len, b_len)
    })
}

/// `out = a * b` modulo the largest number of `out_len` limbs, and below it.
#[unsafe(export_name = symbol!(mul_wrapped))]
pub unsafe extern "C" fn mul_wrapped(
    out: *mut Limb,
    out_len: usize,
    a: *const Limb,
    a_len: usize,
    b: *const Limb,
    b_len: usize,
    options: *const Options,
) -> Status {
    // SAFETY: the caller keeps the contract at the top of the header.
    guarded(|| unsafe {
        let mut buffers = Buffers::default();
        let (a, b) = (buffers.operand(a, a_len)?, buffers.operand(b, b_len)?);
        let out = buffers.result(out, out_len)?;
        run(
            (&ONE_THREAD, out_len),
            options,
            buffers,
            |by| by.mul_wrapped_scratch_len(out_len, a_len, b_len),
            |by, scratch| by.try_mul_wrapped(out, a, b, scratch),
        )
    })
}

/// The scratch of `mul_wrapped`.
#[unsafe(export_name = symbol!(mul_wrapped_scratch_len))]
pub extern "C" fn mul_wrapped_scratch_len(
    out_len: usize,
    a_len: usize,
    b_len: usize,
    threads: usize,
) -> usize {
    length_of::<Limb>(can_exist::<Limb>(out_len.max(a_len).max(b_len)), || {
        on_threads::<Limb>(threads).mul_wrapped_scratch_len(out_len, a_len, b_len)
    })
}

/// The next length from `min` at which `mul_wrapped` is fast.
#[unsafe(export_name = symbol!(wrapped_len))]
pub extern "C" fn wrapped_len(min: usize) -> usize {
    length_of::<Limb>(can_exist::<Limb>(min), || toom_std::wrapped_len::<Limb>(min))
}

/// Divides `a` by `b`. With n the limbs of `b` after its leading zeros, the remainder has at least n
/// limbs, and the quotient at least `a_len + 1 - n`. Both are padded with zeros.
#[unsafe(export_name = symbol!(div_rem))]
pub unsafe extern "C" fn div_rem(
    quotient: *mut Limb,
    quotient_len: usize,
    remainder: *mut Limb,
    remainder_len: usize,
    a: *const Limb,
    a_len: usize,
    b: *const Limb,
    b_len: usize,
    options: *const Options,
) -> Status {
    // SAFETY: the caller keeps the contract at the top of the header.
    guarded(|| unsafe {
        let mut buffers = Buffers::default();
        let (a, b) = (buffers.operand(a, a_len)?, buffers.operand(b, b_len)?);
        let (quotient, remainder) =
            (buffers.result(quotient, quotient_len)?, buffers.result(remainder, remainder_len)?);
        run(
            (&ONE_THREAD, a_len.max(b_len)),
            options,
            buffers,
            |by| by.div_rem_scratch_len(a_len, b),
            |by, scratch| by.try_div_rem(quotient, remainder, a, b, scratch),
        )
    })
}

/// The scratch of `div_rem`. It takes the divisor itself, whose leading zeros change the method.
#[unsafe(export_name = symbol!(div_rem_scratch_len))]
pub unsafe extern "C" fn div_rem_scratch_len(
    a_len: usize,
    b: *const Limb,
    b_len: usize,
    threads: usize,
) -> usize {
    // SAFETY: the caller keeps the contract at the top of the header.
    let b = unsafe { Buffers::default().operand(b, b_len) }.unwrap_or_default();
    let is_accepted = can_exist::<Limb>(a_len) && b.iter().rev().any(|&limb| limb != 0);
    length_of::<Limb>(is_accepted, || on_threads::<Limb>(threads).div_rem_scratch_len(a_len, b))
}

/// Writes the digits of `a`, and their number to `*count`. They are values and not characters, the most
/// significant first, with no leading zero; zero is one digit. `max_digits` of them suffice.
#[unsafe(export_name = symbol!(to_radix))]
pub unsafe extern "C" fn to_radix(
    digits: *mut u8,
    digits_len: usize,
    count: *mut usize,
    a: *const Limb,
    a_len: usize,
    radix: u32,
    options: *const Options,
) -> Status {
    // SAFETY: the caller keeps the contract at the top of the header.
    guarded(|| unsafe {
        let mut buffers = Buffers::default();
        let a = buffers.operand(a, a_len)?;
        let (digits, count) = (buffers.result(digits, digits_len)?, buffers.single(count)?);
        run(
            (&ONE_THREAD, a_len),
            options,
            buffers,
            |by| by.to_radix_scratch_len(a_len, radix),
            |by, scratch| {
                by.try_to_radix(digits, a, radix, scratch).map(|written| *count = written)
            },
        )
    })
}

/// The scratch of `to_radix`.
#[unsafe(export_name = symbol!(to_radix_scratch_len))]
pub extern "C" fn to_radix_scratch_len(a_len: usize, radix: u32, threads: usize) -> usize {
    length_of::<Limb>(max_digits(a_len, radix) < usize::MAX, || {
        on_threads::<Limb>(threads).to_radix_scratch_len(a_len, radix)
    })
}

/// Digits that suffice for any number of `len` limbs.
#[unsafe(export_name = symbol!(max_digits))]
pub extern "C" fn max_digits(len: usize, radix: u32) -> usize {
    length_of::<u8>(can_exist::<Limb>(len), || toom_std::max_digits::<Limb>(len, radix))
}

/// Writes the value of `digits`, padded with zeros, and its length without those to `*count`.
/// `max_limbs` suffice. On `TOOM_STATUS_DIGIT`, `*count` is the position of the first bad digit.
#[unsafe(export_name = symbol!(from_radix))]
pub unsafe extern "C" fn from_radix(
    out: *mut Limb,
    out_len: usize,
    count: *mut usize,
    digits: *const u8,
    digits_len: usize,
    radix: u32,
    options: *const Options,
) -> Status {
    // SAFETY: the caller keeps the contract at the top of the header.
    guarded(|| unsafe {
        let mut buffers = Buffers::default();
        let digits = buffers.operand(digits, digits_len)?;
        let (out, count) = (buffers.result(out, out_len)?, buffers.single(count)?);
        run(
            (&ONE_THREAD, digits_len / size_of::<Limb>()),
            options,
            buffers,
            |by| by.from_radix_scratch_len(digits_len, radix),
            |by, scratch| {
                let outcome = by.try_from_radix(out, digits, radix, scratch);
                if let Ok(index) | Err(Error::Digit { position: index, .. }) = outcome {
                    *count = index;
                }
                outcome.map(drop)
            },
        )
    })
}

/// The scratch of `from_radix`.
#[unsafe(export_name = symbol!(from_radix_scratch_len))]
pub extern "C" fn from_radix_scratch_len(digits_len: usize, radix: u32, threads: usize) -> usize {
    length_of::<Limb>(can_exist::<u8>(digits_len), || {
        on_threads::<Limb>(threads).from_radix_scratch_len(digits_len, radix)
    })
}

/// Limbs that suffice for any number of `digits_len` digits.
#[unsafe(export_name = symbol!(max_limbs))]
pub extern "C" fn max_limbs(digits_len: usize, radix: u32) -> usize {
    length_of::<Limb>(can_exist::<u8>(digits_len), || {
        toom_std::max_limbs::<Limb>(digits_len, radix)
    })
}
