//! The checks of [`Kernels`].

use super::failure::{Failure, attempt, compare};
use super::fenced::Fenced;
use super::reference::{combination, reference_product, shifted_right};
use crate::{Kernels, Limb};

/// Checks every kernel on one set of inputs.
///
/// The linear passes get `a` and `b` cut to the shorter length. `scalar` gives their factor, their
/// divisor and their shift, and the alignment of every buffer.
///
/// ```
/// use toom_std::{Portable, conformance};
///
/// conformance::check_kernels_on(&Portable, &[u32::MAX, 5], &[1, 2, 3], 77)?;
/// # Ok::<(), conformance::Failure>(())
/// ```
///
/// # Errors
///
/// The first kernel that is wrong.
pub fn check_kernels_on<L: Limb>(
    kernels: &impl Kernels<L>,
    a: &[L],
    b: &[L],
    scalar: u64,
) -> Result<(), Failure> {
    let (k, check) = (kernels, Check { scalar });
    let garbage = |len| vec![L::from_low_bits(scalar ^ 0x5a5a_5a5a_5a5a_5a5a); len];
    let product = reference_product(a, b);
    check.run("mul_basecase", [a, b], &garbage(product.len()), &product, |out, a, b| {
        k.mul_basecase(out, a, b)
    })?;
    let square = reference_product(a, a);
    check.run("sqr_basecase", [a, a], &garbage(square.len()), &square, |out, a, _| {
        k.sqr_basecase(out, a)
    })?;

    let len = a.len().min(b.len());
    let (a, b, factor) = (&a[..len], &b[..len], L::from_low_bits(scalar));
    let (sum, difference) = (combination(a, 1, b, L::ONE), combination(a, -1, b, L::ONE));
    let limb = |carry: bool| L::from_low_bits(carry.into());
    check.carrying("add", [a, b], &garbage(len), &sum, |out, a, b| limb(k.add(out, a, b)))?;
    check
        .carrying("sub", [a, b], &garbage(len), &difference, |out, a, b| limb(k.sub(out, a, b)))?;
    check.carrying("add_assign", [a, b], a, &sum, |acc, _, b| limb(k.add_assign(acc, b)))?;
    check.carrying("sub_assign", [a, b], a, &difference, |acc, _, b| limb(k.sub_assign(acc, b)))?;
    check.carrying("add_mul", [a, b], a, &combination(a, 1, b, factor), |acc, _, b| {
        k.add_mul(acc, b, factor)
    })?;
    check.carrying("sub_mul", [a, b], a, &combination(a, -1, b, factor), |acc, _, b| {
        k.sub_mul(acc, b, factor)
    })?;

    let bits = scalar as u32 % L::BITS;
    let shifted_left = reference_product(a, &[L::ONE << bits as usize]);
    check.run("shl", [a, &[]], a, &shifted_left, |acc, _, _| k.shl(acc, bits))?;
    check.run("shr", [a, &[]], a, &shifted_right(a, bits), |acc, _, _| k.shr(acc, bits))?;
    let (larger, smaller) = if difference[len] == L::ZERO { (a, b) } else { (b, a) };
    let shifted = shifted_right(&combination(larger, -1, smaller, L::ONE), bits);
    check
        .run("sub_shr", [larger, smaller], larger, &shifted, |acc, _, b| k.sub_shr(acc, b, bits))?;

    let divisor = factor | L::ONE;
    let (multiple, quotient) = (reference_product(a, &[divisor]), [a, &[L::ZERO]].concat());
    check.run("div_exact", [&multiple, &[divisor]], &multiple, &quotient, |acc, _, _| {
        k.div_exact(acc, divisor)
    })
}

struct Check {
    scalar: u64,
}

impl Check {
    /// Calls a kernel on a buffer that holds `initial`, which must then hold `expected`.
    fn run<L: Limb>(
        &self,
        method: &'static str,
        operands: [&[L]; 2],
        initial: &[L],
        expected: &[L],
        kernel: impl Fn(&mut [L], &[L], &[L]),
    ) -> Result<(), Failure> {
        let expected = [&expected[..initial.len()], &[L::ZERO]].concat();
        self.carrying(method, operands, initial, &expected, |out, a, b| {
            kernel(out, a, b);
            L::ZERO
        })
    }

    /// The same, where the last limb of `expected` is what the kernel returns.
    fn carrying<L: Limb>(
        &self,
        method: &'static str,
        [a, b]: [&[L]; 2],
        initial: &[L],
        expected: &[L],
        kernel: impl Fn(&mut [L], &[L], &[L]) -> L,
    ) -> Result<(), Failure> {
        attempt(method, [a, b], || {
            let [.., first, second, third] = self.scalar.to_le_bytes().map(usize::from);
            let (fenced_a, fenced_b) = (Fenced::holding(a, first), Fenced::holding(b, second));
            let mut out = Fenced::holding(initial, third);
            let carry = kernel(out.get_mut(), fenced_a.get(), fenced_b.get());
            out.check_fences("the output")?;
            fenced_a.check_unchanged("an operand", a)?;
            fenced_b.check_unchanged("an operand", b)?;
            let right = expected[initial.len()];
            compare(out.get(), expected)
                .and(if carry == right {
                    Ok(())
                } else {
                    Err(format!("it returned {carry:#x}, not {right:#x}"))
                })
                .map_err(|cause| format!("{cause} (scalar {:#x})", self.scalar))
        })
    }
}
