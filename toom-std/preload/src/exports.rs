//! GMP's symbols. Each passes a small call straight on, and any that ours declines.
//!
//! The callers keep GMP's contracts: every pointer is valid for its length. That is what makes each
//! `unsafe` body here sound. Results that may overlap an operand are made elsewhere, and copied once the
//! operands are no longer looked at.

use std::ffi::c_int;
use std::mem::transmute;
use std::slice::from_raw_parts;

use toom_std::backend::from_c;

use crate::call::Call;
use crate::functions::Function;
use crate::host::cache::fetch_results;
use crate::host::memory::with_limbs;
use crate::loader::{Caller, Linked, Original, Source, export};
use crate::operations;
use crate::outcome::{BAD_ARGUMENTS, Outcome};
use crate::{Limb, Size, report};

type In = *const Limb;
type Out = *mut Limb;

/// `by` is the size of a call, and `if` says whether we are faster on its shape. `first` may end a call
/// that is for GMP, and `short` one that is for us. `at once` is `first` for the stub that [`export`] makes.
macro_rules! replace {
    ($(
        $(#[$attribute:meta])*
        fn $symbol:ident($($arg:ident: $type:ty),*) -> $result:ty: $function:ident, by $limbs:expr,
        $(if $is_faster:expr,)?
        $(at once $base_case:ident $lines:tt,)?
        $(first |$routes:ident| $shortcut:block, short $short:block,)?
        ours $ours:block
    )*) => {$(
        $(#[$attribute])*
        #[allow(clippy::too_many_arguments, reason = "they are GMP's")]
        mod $symbol {
            use super::*;

            const FUNCTION: Function = Function::$function;

            export!($symbol($($arg: $type),*) -> $result, entry $(, FUNCTION, $base_case $lines)?);

            #[inline(always)]
            unsafe fn forward(original: Original, $($arg: $type),*) -> $result {
                type Own = unsafe extern "C-unwind" fn($($type),*) -> $result;
                // SAFETY: this is GMP's function of the same name, and the caller keeps its contract.
                unsafe { transmute::<Original, Own>(original)($($arg),*) }
            }

            /// Ends the call if `routes` say who is to do it.
            #[inline(always)]
            unsafe fn by(routes: Option<impl Source>, $($arg: $type,)* caller: Caller) -> Option<$result> {
                let (routes, limbs) = (routes?, $limbs as usize);
                // SAFETY: the caller keeps GMP's contract, which is that of all.
                unsafe {
                    $(let $routes = routes; $shortcut)?
                    match routes.original(FUNCTION, limbs) {
                        Some(original) => Some(forward(original, $($arg),*)),
                        None => routes.is_taken(FUNCTION, limbs).then(|| large($($arg,)* caller)),
                    }
                }
            }

            /// Each step is apart from the next, so that the way to GMP saves no register.
            unsafe extern "C-unwind" fn entry($($arg: $type,)* caller: Caller) -> $result {
                // SAFETY: as above.
                unsafe {
                    by(Linked::serving(FUNCTION, caller), $($arg,)* caller)
                        .or_else(|| by(caller.seen_first(), $($arg,)* caller))
                        .unwrap_or_else(|| late($($arg,)* caller))
                }
            }

            #[cold]
            #[inline(never)]
            unsafe extern "C-unwind" fn late($($arg: $type,)* caller: Caller) -> $result {
                // SAFETY: as above.
                unsafe { by(caller.seen(), $($arg,)* caller).unwrap_or_else(|| checked($($arg,)* caller)) }
            }

            /// The size is known to be ours.
            #[inline(never)]
            unsafe extern "C-unwind" fn large($($arg: $type,)* caller: Caller) -> $result {
                // SAFETY: as above.
                unsafe {
                    $(if let Some(result) = $short {
                        report::count(FUNCTION);
                        return result;
                    })?
                    checked($($arg,)* caller)
                }
            }

            #[inline(never)]
            unsafe extern "C-unwind" fn checked($($arg: $type,)* caller: Caller) -> $result {
                // SAFETY: as above.
                unsafe {
                    let (limbs, is_faster_here) = ($limbs as usize, true $(&& $is_faster)?);
                    let call = Call { function: FUNCTION, caller, limbs, is_faster_here };
                    call.attempt(move || $ours).unwrap_or_else(|gmps| forward(gmps, $($arg),*))
                }
            }
        }
    )*};
}

// The internal functions are left to GMP wherever their caller, and so its version, cannot be known.
replace! {
    fn __gmpn_mul(out: Out, a: In, a_len: Size, b: In, b_len: Size) -> Limb: Mul, by b_len,
    at once mul_basecase [
        "lea r9, [rdx + r8]",
        "lea r9, [rdi + 8*r9 - 8]",
        "push r9",
        ".cfi_adjust_cfa_offset 8",
        "call rax",
        "pop rax",
        ".cfi_adjust_cfa_offset -8",
        "mov rax, [rax]",
        "ret"
    ],
    first |routes| {
        if let Some(base_case) = routes.mul_basecase(a_len) {
            base_case(out, a, a_len, b, b_len);
            return Some(top(out, a_len + b_len));
        }
    },
    short { short_product(out, (a, a_len), (b, b_len)).map(|()| top(out, a_len + b_len)) },
    ours {
        product((out, a_len + b_len), (a, a_len), (b, b_len), operations::mul)?;
        Ok(top(out, a_len + b_len))
    }

    fn __gmpn_mul_n(out: Out, a: In, b: In, len: Size) -> (): MulN, by len,
    first |routes| {
        if let Some(base_case) = routes.mul_basecase(len) {
            base_case(out, a, len, b, len);
            return Some(());
        }
    },
    short { short_product(out, (a, len), (b, len)) },
    ours { product((out, 2 * len), (a, len), (b, len), operations::mul) }

    fn __gmpn_sqr(out: Out, a: In, len: Size) -> (): Sqr, by len,
    at once sqr_basecase ["jmp rax"],
    first |routes| {
        if let Some(base_case) = routes.sqr_basecase(len) {
            base_case(out, a, len);
            return Some(());
        }
    },
    short { short_product(out, (a, len), (a, len)) },
    ours { product((out, 2 * len), (a, len), (a, len), operations::mul) }

    #[cfg(target_arch = "x86_64")]
    fn __gmpn_mullo_n(out: Out, a: In, b: In, len: Size) -> (): MulloN, by len,
    ours { product((out, len), (a, len), (b, len), operations::mul_low) }

    #[cfg(target_arch = "x86_64")]
    fn __gmpn_sqrlo(out: Out, a: In, len: Size) -> (): Sqrlo, by len,
    ours { product((out, len), (a, len), (a, len), operations::mul_low) }

    #[cfg(target_arch = "x86_64")]
    fn __gmpn_mulmod_bnm1(out: Out, len: Size, a: In, a_len: Size, b: In, b_len: Size, scratch: Out) -> ():
    MulmodBnm1, by b_len,
    ours { product((out, len.min(a_len + b_len)), (a, a_len), (b, b_len), operations::mul_wrapped) }

    #[cfg(target_arch = "x86_64")]
    fn __gmpn_sqrmod_bnm1(out: Out, len: Size, a: In, a_len: Size, scratch: Out) -> (): SqrmodBnm1, by a_len,
    ours { product((out, len.min(2 * a_len)), (a, a_len), (a, a_len), operations::mul_wrapped) }

    // A short quotient takes one unbalanced product, which comes back here if it is worth it.
    fn __gmpn_tdiv_qr(q: Out, r: Out, fraction: Size, a: In, a_len: Size, d: In, d_len: Size) -> ():
    TdivQr, by d_len,
    if a_len + 1 - d_len >= FUNCTION.crossover() as Size,
    ours {
        (fraction == 0).then_some(()).ok_or(BAD_ARGUMENTS)?;
        fetch_results(q, r, [a_len, d_len].map(|len| len as usize));
        operations::divide(|| [slice(a, a_len), slice(d, d_len)], |quotient, remainder| {
            copy(quotient, q);
            copy(remainder, r);
        })
    }

    #[cfg(target_arch = "x86_64")]
    fn __gmpn_div_q(q: Out, a: In, a_len: Size, d: In, d_len: Size, scratch: Out) -> (): DivQ, by d_len,
    if needs_whole_divisor(a_len, d_len),
    ours { operations::divide(|| [slice(a, a_len), slice(d, d_len)], |quotient, _| _ = copy(quotient, q)) }

    // The exact quotient is one of the approximations that are allowed. Its top limb is returned.
    #[cfg(target_arch = "x86_64")]
    fn __gmpn_mu_divappr_q(q: Out, a: In, a_len: Size, d: In, d_len: Size, scratch: Out) -> Limb:
    MuDivapprQ, by d_len,
    if needs_whole_divisor(a_len, d_len),
    ours {
        operations::divide(|| [slice(a, a_len), slice(d, d_len)], |quotient, _| {
            quotient[copy(&quotient[..quotient.len() - 1], q)]
        })
    }

    // Not constant-time, as GMP's is not. `mpn_sec_powm` is a function apart, and calls none that is replaced.
    #[cfg(target_arch = "x86_64")]
    fn __gmpn_powm(out: Out, base: In, base_len: Size, exponent: In, exponent_len: Size, modulus: In, len: Size, scratch: Out) -> ():
    Powm, by len,
    ours {
        let operands = || [slice(base, base_len), slice(exponent, exponent_len), slice(modulus, len)];
        operations::power(operands, |power| _ = copy(power, out))
    }

    fn __gmpn_gcd(out: Out, a: Out, a_len: Size, b: Out, b_len: Size) -> Size: Gcd, by b_len,
    ours { operations::gcd(|| [slice(a, a_len), slice(b, b_len)], |gcd| copy(gcd, out) as Size) }

    // The length of the cofactor has its sign.
    fn __gmpn_gcdext(out: Out, x: Out, x_len: *mut Size, a: Out, a_len: Size, b: Out, b_len: Size) -> Size:
    Gcdext, by b_len,
    ours {
        operations::gcd_ext(|| [slice(a, a_len), slice(b, b_len)], |gcd, cofactor, is_negative| {
            let len = copy(cofactor, x) as Size;
            *x_len = if is_negative { -len } else { len };
            copy(gcd, out) as Size
        })
    }

    // The lowest bit of `state` is a sign so far. From 16, it says that GMP has made some steps of its own.
    #[cfg(target_arch = "x86_64")]
    fn __gmpn_jacobi_n(a: Out, n: Out, len: Size, state: std::ffi::c_uint) -> c_int: JacobiN, by len,
    ours {
        (state < 16).then_some(()).ok_or(BAD_ARGUMENTS)?;
        let symbol = c_int::from(operations::jacobi(slice(a, len), slice(n, len))?);
        Ok(if state % 2 == 1 { -symbol } else { symbol })
    }

    // Without a remainder, the result is zero only for a square. With one, ours is faster from a twelfth of the size.
    fn __gmpn_sqrtrem(root: Out, remainder: Out, a: In, len: Size) -> Size:
    Sqrtrem, by if remainder.is_null() { len } else { len.saturating_mul(12) },
    ours {
        if remainder.is_null() {
            return operations::root(slice(a, len), 2, |limbs| _ = copy(limbs, root)).map(|is_exact| Size::from(!is_exact));
        }
        operations::sqrt_rem(|| slice(a, len), |limbs, rest| {
            copy(limbs, root);
            copy(rest, remainder) as Size
        })
    }

    // A remainder takes a whole power, which is most of the time, and GMP's runs on our products. Ours cuts its powers
    // short, which at a high degree is faster from a 64th of the size.
    #[cfg(target_arch = "x86_64")]
    fn __gmpn_rootrem(root: Out, remainder: Out, a: In, len: Size, degree: Limb) -> Size:
    Rootrem, by if degree < 7 { len } else { len.saturating_mul(64) },
    if remainder.is_null() && degree <= u32::MAX.into(),
    ours {
        let degree = u32::try_from(degree).ok().filter(|_| remainder.is_null()).ok_or(BAD_ARGUMENTS)?;
        operations::root(slice(a, len), degree, |limbs| _ = copy(limbs, root)).map(|is_exact| Size::from(!is_exact))
    }

    #[cfg(target_arch = "x86_64")]
    fn __gmpn_divexact(q: Out, a: In, a_len: Size, d: In, d_len: Size) -> (): Divexact, by d_len.min(a_len + 1 - d_len),
    ours { operations::divide_exactly(slice(a, a_len), slice(d, d_len), |quotient| _ = copy(quotient, q)) }

    fn __gmpn_get_str(text: *mut u8, radix: c_int, a: Out, len: Size) -> usize: GetStr, by len,
    if needs_arithmetic(radix),
    ours { operations::format(|| slice(a, len), radix as u32, |digits| copy(digits, text)) }

    // The size is that of decimal digits. With leading zeros, a caller may count on the leading zero limbs
    // that GMP gives.
    fn __gmpn_set_str(out: Out, text: *const u8, count: usize, radix: c_int) -> Size: SetStr, by count.div_ceil(19),
    if needs_arithmetic(radix) && count > 0 && *text != 0,
    ours { operations::parse(|| slice(text, count as Size), radix as u32, |limbs| copy(limbs, out) as Size) }
}

/// Where only a short quotient is wanted, GMP ignores most of the divisor.
#[cfg(target_arch = "x86_64")]
fn needs_whole_divisor(a_len: Size, d_len: Size) -> bool {
    4 * (a_len + 1 - d_len) >= 3 * d_len
}

/// For a power of two GMP only moves bits.
fn needs_arithmetic(radix: c_int) -> bool {
    !(radix as u32).is_power_of_two()
}

/// # Safety
///
/// `start` is valid for `len` items, which do not change while the result is in use.
#[inline(always)]
unsafe fn slice<'a, T>(start: *const T, len: Size) -> &'a [T] {
    // SAFETY: the caller guarantees that the items are valid, and an empty slice needs no pointer.
    if len > 0 { unsafe { from_raw_parts(start, len as usize) } } else { &[] }
}

/// # Safety
///
/// `start` is valid for `len` limbs, of which there is at least one.
#[inline(always)]
unsafe fn top(start: Out, len: Size) -> Limb {
    // SAFETY: the caller guarantees it.
    unsafe { *start.add(len as usize - 1) }
}

#[inline(always)]
fn are_apart((out, len): (Out, Size), (start, count): (In, Size)) -> bool {
    start.wrapping_add(count as usize) <= out
        || out.wrapping_add(len as usize).cast_const() <= start
}

/// Multiplies, if the operands are [short](operations::is_short) and apart from the result.
///
/// # Safety
///
/// Each operand is valid for its length, and `out` for both.
#[inline(always)]
unsafe fn short_product(out: Out, a: (In, Size), b: (In, Size)) -> Option<()> {
    let len = a.1 + b.1;
    (0 < b.1 && b.1 <= a.1 && operations::is_short(a.1 as usize)).then_some(())?;
    (are_apart((out, len), a) && are_apart((out, len), b)).then_some(())?;
    // SAFETY: the pointers are valid, and nothing else refers to the result.
    unsafe { operations::mul_short(from_c(out, len as usize), slice(a.0, a.1), slice(b.0, b.1)) };
    Some(())
}

/// Has `multiply` fill the result.
///
/// # Safety
///
/// Each pointer is valid for its length.
#[inline(always)]
unsafe fn product(
    (out, len): (Out, Size),
    a: (In, Size),
    b: (In, Size),
    multiply: impl Fn(&mut [Limb], &[Limb], &[Limb]) -> Outcome<()>,
) -> Outcome<()> {
    if len.min(a.1).min(b.1) <= 0 {
        return Err(BAD_ARGUMENTS);
    }
    // SAFETY: the pointers are valid, and nothing else refers to the result while it is written.
    unsafe {
        let into = move |out: &mut [Limb]| multiply(out, slice(a.0, a.1), slice(b.0, b.1));
        if are_apart((out, len), a) && are_apart((out, len), b) {
            return into(from_c(out, len as usize));
        }
        with_limbs(len as usize, |apart| into(apart).map(|()| _ = copy(apart, out)))
    }
}

/// Returns the length.
///
/// # Safety
///
/// `to` has room for `from`, which is our own memory.
unsafe fn copy<T: Copy>(from: &[T], to: *mut T) -> usize {
    // SAFETY: the caller guarantees the room.
    unsafe { to.copy_from_nonoverlapping(from.as_ptr(), from.len()) };
    from.len()
}
