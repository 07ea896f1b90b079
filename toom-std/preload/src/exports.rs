//! GMP's symbols. Each passes a small call straight on, and any that ours declines.
//!
//! The callers keep GMP's contracts: every pointer is valid for its length. That is what makes each
//! `unsafe` body here sound. Results that overlap an operand are declined, or are made elsewhere and
//! copied once the operands are no longer looked at.

use std::ffi::{c_int, c_long, c_void};
use std::mem::transmute;
use std::slice::{from_raw_parts, from_raw_parts_mut};

use crate::functions::*;
use crate::{Limb, operations};

type Size = c_long;
type In = *const Limb;
type Out = *mut Limb;

macro_rules! replace {
    ($(
        $function:ident, by $limbs:expr, $(first $shortcut:block)?
        fn $symbol:ident($($arg:ident: $type:ty),*) -> $result:ty $ours:block
    )*) => {$(
        #[unsafe(no_mangle)]
        unsafe extern "C" fn $symbol($($arg: $type),*) -> $result {
            #[inline(always)]
            unsafe fn original($($arg: $type),*) -> $result {
                type Original = unsafe extern "C" fn($($type),*) -> $result;
                // SAFETY: this is GMP's function of the same name, and it is not null: there is no
                // size below `from` without it, and `attempt` does not return.
                unsafe { transmute::<*mut c_void, Original>($function.original())($($arg),*) }
            }

            /// Apart, so that the way to GMP saves no register.
            #[inline(never)]
            unsafe extern "C" fn large($($arg: $type),*) -> $result {
                // SAFETY: the caller keeps GMP's contract.
                unsafe { $function.attempt($limbs as usize, || $ours).unwrap_or_else(|| original($($arg),*)) }
            }

            // SAFETY: the caller keeps GMP's contract, which is that of both.
            unsafe {
                $($shortcut)?
                if $function.is_below($limbs as usize) { original($($arg),*) } else { large($($arg),*) }
            }
        }
    )*};
}

replace! {
    MUL, by b_len,
    first {
        if MUL_BASECASE.is_below(a_len as usize) {
            mul_basecase()(out, a, a_len, b, b_len);
            return *out.offset((a_len + b_len - 1) as isize);
        }
    }
    fn __gmpn_mul(out: Out, a: In, a_len: Size, b: In, b_len: Size) -> Limb {
        let (out, a, b) = apart((out, a_len + b_len), (a, a_len), (b, b_len))?;
        operations::mul(out, a, b).map(|()| out[out.len() - 1])
    }

    MUL_N, by len,
    first {
        if MUL_BASECASE.is_below(len as usize) {
            return mul_basecase()(out, a, len, b, len);
        }
    }
    fn __gmpn_mul_n(out: Out, a: In, b: In, len: Size) -> () {
        let (out, a, b) = apart((out, 2 * len), (a, len), (b, len))?;
        operations::mul(out, a, b)
    }

    SQR, by len,
    first {
        if SQR_BASECASE.is_below(len as usize) {
            return transmute::<*mut c_void, unsafe extern "C" fn(Out, In, Size)>(SQR_BASECASE.original())(out, a, len);
        }
    }
    fn __gmpn_sqr(out: Out, a: In, len: Size) -> () {
        let (out, a, _) = apart((out, 2 * len), (a, len), (a, len))?;
        operations::mul(out, a, a)
    }

    MULLO_N, by len, fn __gmpn_mullo_n(out: Out, a: In, b: In, len: Size) -> () {
        let (out, a, b) = apart((out, len), (a, len), (b, len))?;
        operations::mul_low(out, a, b)
    }

    SQRLO, by len, fn __gmpn_sqrlo(out: Out, a: In, len: Size) -> () {
        let (out, a, _) = apart((out, len), (a, len), (a, len))?;
        operations::mul_low(out, a, a)
    }

    MULMOD_BNM1, by b_len,
    fn __gmpn_mulmod_bnm1(out: Out, len: Size, a: In, a_len: Size, b: In, b_len: Size, scratch: Out) -> () {
        let (out, a, b) = apart((out, len.min(a_len + b_len)), (a, a_len), (b, b_len))?;
        operations::mul_wrapped(out, a, b)
    }

    SQRMOD_BNM1, by a_len, fn __gmpn_sqrmod_bnm1(out: Out, len: Size, a: In, a_len: Size, scratch: Out) -> () {
        let (out, a, _) = apart((out, len.min(2 * a_len)), (a, a_len), (a, a_len))?;
        operations::mul_wrapped(out, a, a)
    }

    TDIV_QR, by d_len,
    fn __gmpn_tdiv_qr(q: Out, r: Out, fraction: Size, a: In, a_len: Size, d: In, d_len: Size) -> () {
        // A short quotient takes one unbalanced product, which comes back here if it is worth it.
        (fraction == 0 && d_len > 0 && !TDIV_QR.is_below((a_len + 1 - d_len) as usize)).then_some(())?;
        operations::divide(|| [slice(a, a_len), slice(d, d_len)], |quotient, remainder| {
            copy(quotient, q);
            copy(remainder, r);
        })
    }

    DIV_Q, by d_len, fn __gmpn_div_q(q: Out, a: In, a_len: Size, d: In, d_len: Size, scratch: Out) -> () {
        needs_whole_divisor(a_len, d_len)?;
        operations::divide(|| [slice(a, a_len), slice(d, d_len)], |quotient, _| _ = copy(quotient, q))
    }

    // The exact quotient is one of the approximations that are allowed. Its top limb is returned.
    MU_DIVAPPR_Q, by d_len, fn __gmpn_mu_divappr_q(q: Out, a: In, a_len: Size, d: In, d_len: Size, scratch: Out) -> Limb {
        needs_whole_divisor(a_len, d_len)?;
        operations::divide(|| [slice(a, a_len), slice(d, d_len)], |quotient, _| {
            quotient[copy(&quotient[..quotient.len() - 1], q)]
        })
    }

    GET_STR, by len, fn __gmpn_get_str(text: *mut u8, radix: c_int, a: Out, len: Size) -> usize {
        operations::format(|| slice(a, len), needs_arithmetic(radix)?, |digits| copy(digits, text))
    }

    // The size is that of decimal digits.
    SET_STR, by count.div_ceil(19), fn __gmpn_set_str(out: Out, text: *const u8, count: usize, radix: c_int) -> Size {
        // With leading zeros, a caller may count on the leading zero limbs that GMP gives.
        (count > 0 && *text != 0 || SET_STR.original().is_null()).then_some(())?;
        operations::parse(|| from_raw_parts(text, count), needs_arithmetic(radix)?, |limbs| copy(limbs, out) as Size)
    }
}

/// # Safety
///
/// Some size is below [`MUL_BASECASE`].
#[inline(always)]
unsafe fn mul_basecase() -> unsafe extern "C" fn(Out, In, Size, In, Size) {
    // SAFETY: it has then been found, and this is its type.
    unsafe {
        transmute::<*mut c_void, unsafe extern "C" fn(Out, In, Size, In, Size)>(
            MUL_BASECASE.original(),
        )
    }
}

/// Where only a short quotient is wanted, GMP ignores most of the divisor.
fn needs_whole_divisor(a_len: Size, d_len: Size) -> Option<()> {
    (d_len > 0 && 4 * (a_len + 1 - d_len) >= 3 * d_len).then_some(())
}

/// For a power of two GMP only moves bits.
fn needs_arithmetic(radix: c_int) -> Option<u32> {
    u32::try_from(radix)
        .ok()
        .filter(|radix| !radix.is_power_of_two() || GET_STR.original().is_null())
}

/// # Safety
///
/// `start` is valid for `len` limbs, which do not change while the result is in use.
#[inline(always)]
unsafe fn slice<'a>(start: In, len: Size) -> &'a [Limb] {
    // SAFETY: the caller vouches for the limbs, and an empty slice needs no pointer.
    if len > 0 { unsafe { from_raw_parts(start, len as usize) } } else { &[] }
}

/// The result and the operands of a product, unless it overlaps them or the second is the longer.
///
/// # Safety
///
/// Each pointer is valid for its length.
#[inline(always)]
unsafe fn apart<'a>(
    (out, len): (Out, Size),
    a: (In, Size),
    b: (In, Size),
) -> Option<(&'a mut [Limb], &'a [Limb], &'a [Limb])> {
    let is_apart = |(start, count): (In, Size)| {
        start.wrapping_add(count as usize) <= out
            || out.wrapping_add(len as usize).cast_const() <= start
    };
    // SAFETY: the pointers are valid, and nothing else refers to the result.
    (len > 0 && 0 < b.1 && b.1 <= a.1 && is_apart(a) && is_apart(b)).then(|| unsafe {
        (from_raw_parts_mut(out, len as usize), slice(a.0, a.1), slice(b.0, b.1))
    })
}

/// Returns the length.
///
/// # Safety
///
/// `to` has room for `from`, which is our own memory.
unsafe fn copy<T: Copy>(from: &[T], to: *mut T) -> usize {
    // SAFETY: the caller vouches for the room.
    unsafe { to.copy_from_nonoverlapping(from.as_ptr(), from.len()) };
    from.len()
}
