//! What a careful caller would write in place of each operation. It skips leading zeros, as `mpz` does.

use std::hint::black_box;

use gmp_mpfr_sys::gmp;
use rug::Integer;
use rug::integer::Order;
use toom_peers::timing::{Work, work};
use toom_std::{Limb, max_digits, max_limbs};

use super::contest::{digits, on, operands, power_operands};
use super::shape::{Operation, Shape};

#[inline(always)]
pub fn trimmed<L: Limb>(limbs: &[L]) -> &[L] {
    &limbs[..limbs.iter().rposition(|limb| !limb.is_zero()).map_or(0, |top| top + 1)]
}

/// From the significant limbs of a product of `whole` limbs to the result of a partial one.
#[inline(always)]
pub fn finish<L: Limb>(
    operation: Operation,
    out: &mut [L],
    product: &[L],
    whole: usize,
    add: impl Fn(&mut [L], &[L]) -> bool,
) {
    let add_to = |acc: &mut [L], part: &[L]| {
        let (low, high) = acc.split_at_mut(part.len());
        add(low, part) && increment(high)
    };
    if operation == Operation::AddMul {
        black_box(add_to(out, product));
        return;
    }
    let start = if operation == Operation::High { product.len().min(whole - out.len()) } else { 0 };
    let (first, rest) = product[start..].split_at(out.len().min(product.len() - start));
    out[..first.len()].copy_from_slice(first);
    out[first.len()..].fill(L::ZERO);
    if operation == Operation::Wrapped {
        for part in rest.chunks(out.len()) {
            _ = add_to(out, part) && increment(out);
        }
        black_box(out.iter().all(|&limb| limb == L::max_value()));
    }
}

fn increment<L: Limb>(limbs: &mut [L]) -> bool {
    limbs.iter_mut().all(|limb| {
        *limb = limb.wrapping_add(&L::ONE);
        limb.is_zero()
    })
}

/// # Safety
///
/// Neither operand is empty, and `out` is as long as both.
#[inline(always)]
unsafe fn mul(out: &mut [u64], a: &[u64], b: &[u64]) {
    let (a, b) = if a.len() < b.len() { (b, a) } else { (a, b) };
    // SAFETY: the longer operand is first, and the caller guarantees the rest.
    unsafe { gmp::mpn_mul(out.as_mut_ptr(), a.as_ptr(), a.len() as _, b.as_ptr(), b.len() as _) };
}

pub fn by_gmp(shape: Shape) -> Work<'static> {
    let (both, Shape { operation, result, radix, .. }) = (&operands(shape), shape);
    let [n, m] = both.each_ref().map(Vec::len);
    // SAFETY: the slices of `finish` have equal lengths, and are not empty.
    let add = |acc: &mut [u64], part: &[u64]| unsafe {
        gmp::mpn_add_n(acc.as_mut_ptr(), acc.as_ptr(), part.as_ptr(), part.len() as _) != 0
    };
    // SAFETY: in each call below, no operand is zero, a dividend is not the shorter, and the buffers have the
    // room that GMP's manual asks for.
    unsafe {
        match operation {
            Operation::Mul => on(both, [n + m, 0], |out, a, b, _| mul(out, a, b)),
            Operation::Sqr => on(both, [2 * n, 0], |out, a, _, _| {
                gmp::mpn_sqr(out.as_mut_ptr(), a.as_ptr(), a.len() as _)
            }),
            Operation::Prepared => on(both, [n + m, 0], |out, a, b, _| {
                let (a, b) = (trimmed(a), trimmed(b));
                mul(out, a, b);
                out[a.len() + b.len()..].fill(0);
            }),
            Operation::AddMul | Operation::Low | Operation::High | Operation::Wrapped => {
                let len = if operation == Operation::AddMul { n + m } else { result };
                on(both, [len, n + m], move |out, a, b, product| {
                    let [a, b] = [a, b].map(trimmed).map(|it| {
                        if operation == Operation::Low { &it[..it.len().min(len)] } else { it }
                    });
                    mul(product, a, b);
                    finish(operation, out, &product[..a.len() + b.len()], n + m, add);
                })
            }
            Operation::Divide | Operation::Divisor => {
                on(both, [n + 1, 0], |out: &mut [u64], a, b, _| {
                    let ((a, b), results) = ((trimmed(a), trimmed(b)), out.as_mut_ptr());
                    gmp::mpn_tdiv_qr(
                        results.add(b.len()),
                        results,
                        0,
                        a.as_ptr(),
                        a.len() as _,
                        b.as_ptr(),
                        b.len() as _,
                    );
                    out[a.len() + 1..].fill(0);
                })
            }
            Operation::Power => {
                let padded = power_operands(shape);
                let [base, exponent, modulus] =
                    padded.each_ref().map(|words| Integer::from_digits(words, Order::Lsf));
                work(move || {
                    padded.iter().for_each(|words| _ = black_box(trimmed(words)));
                    drop(black_box(base.pow_mod_ref(&exponent, &modulus).map(Integer::from)))
                })
            }
            // GMP destroys its operand, unless the radix is a power of two.
            Operation::ToRadix => on(
                both,
                [max_digits::<u64>(n, radix) + 2, n + 1],
                move |out: &mut [u8], a, _, copy| {
                    let a = trimmed(a);
                    let limbs = if radix.is_power_of_two() {
                        a.as_ptr().cast_mut()
                    } else {
                        copy[..a.len()].copy_from_slice(a);
                        copy.as_mut_ptr()
                    };
                    black_box(gmp::mpn_get_str(out.as_mut_ptr(), radix as _, limbs, a.len() as _));
                },
            ),
            Operation::FromRadix => {
                let digits = digits(shape);
                on(
                    both,
                    [max_limbs::<u64>(digits.len(), radix) + 2, 0],
                    move |out: &mut [u64], _, _, _| {
                        let digits = &digits
                            [black_box(&digits).iter().take_while(|&&digit| digit == 0).count()..];
                        let len = gmp::mpn_set_str(
                            out.as_mut_ptr(),
                            digits.as_ptr(),
                            digits.len(),
                            radix as _,
                        );
                        out[len as usize..].fill(0);
                    },
                )
            }
        }
    }
}
