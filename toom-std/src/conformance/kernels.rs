//! The checks of [`Kernels`].

use super::Pattern;
use super::failure::{Failure, attempt, compare};
use super::fenced::Fenced;
use super::reference::{combination, reciprocal, reduced, reference_product, shifted_right};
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
    check_erased(kernels, a, b, scalar)
}

fn check_erased<L: Limb>(k: &dyn Kernels<L>, a: &[L], b: &[L], scalar: u64) -> Result<(), Failure> {
    let check = Check { scalar };
    let garbage = |len| vec![L::from_low_bits(scalar ^ 0x5a5a_5a5a_5a5a_5a5a); len];
    let product = reference_product(a, b);
    check.run("mul_basecase", [a, b], &garbage(product.len()), &product, |out, a, b| {
        k.mul_basecase(out, a, b)
    })?;
    let square = reference_product(a, a);
    check.run("sqr_basecase", [a, a], &garbage(square.len()), &square, |out, a, _| {
        k.sqr_basecase(out, a)
    })?;

    check.partial_products(k, [a, b], &product)?;
    check.division(k, a, b)?;
    check.division(k, b, a)?;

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
    check.carrying("mul_limb", [a, &[]], a, &reference_product(a, &[factor]), |acc, _, _| {
        k.mul_limb(acc, factor)
    })?;

    check.reduction(k, [a, b])?;
    check.matrix(k, [a, b])?;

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
    fn partial_products<L: Limb>(
        &self,
        k: &dyn Kernels<L>,
        [a, b]: [&[L]; 2],
        product: &[L],
    ) -> Result<(), Failure> {
        let acc: Vec<L> = Pattern::ALL[self.scalar as usize % Pattern::ALL.len()]
            .limbs(product.len(), self.scalar);
        for (subtract, sign) in [(false, 1), (true, -1)] {
            let expected = combination(&acc, sign, product, L::ONE);
            self.carrying("accumulate_basecase", [a, b], &acc, &expected, |acc, a, b| {
                L::from_low_bits(k.accumulate_basecase(acc, a, b, subtract).into())
            })?;
        }
        let (long, short) = (a.len().max(b.len()), a.len().min(b.len()));
        for len in [long, long + (self.scalar >> 8) as usize % (short + 1)] {
            self.run("low_basecase", [a, b], &acc[..len], product, |out, a, b| {
                k.low_basecase(out, a, b)
            })?;
            if len >= 2 {
                self.high_half(k, [a, b], product, &acc[..len - 2])?;
            }
        }
        Ok(())
    }

    /// The operands are cut to whole words. The entries run from zero to the largest.
    fn matrix<L: Limb>(&self, k: &dyn Kernels<L>, operands: [&[L]; 2]) -> Result<(), Failure> {
        let word = 8 / size_of::<L>();
        let [a, b] = operands.map(|it| &it[..it.len() - it.len() % word]);
        let entry = |turn: u32| {
            [0, u64::MAX, self.scalar.rotate_left(13 * turn), !self.scalar]
                [(self.scalar >> (2 * turn)) as usize % 4]
                >> 1
        };
        let matrix @ [[f, g], [h, m]] = [[entry(0), entry(1)], [entry(2), entry(3)]];
        let limbs =
            |value: u64| (0..word as u32).map(move |i| L::from_low_bits(value >> (i * L::BITS)));
        let times =
            |entry: u64, number: &[L]| reference_product(number, &limbs(entry).collect::<Vec<_>>());
        for (subtract, sign) in [(false, 1), (true, -1)] {
            let expected = [[times(f, a), times(g, b)], [times(m, b), times(h, a)]]
                .map(|[own, other]| combination(&own, sign, &other, L::ONE));
            attempt("apply_matrix", [a, b], || {
                let [.., first, second] = self.scalar.to_le_bytes().map(usize::from);
                let mut given = [Fenced::holding(a, first), Fenced::holding(b, second)];
                let [x, y] = given.each_mut().map(Fenced::get_mut);
                let carries = k.apply_matrix(x, y, matrix, subtract);
                for ((number, carry), expected) in given.iter().zip(carries).zip(&expected) {
                    number.check_fences("a number")?;
                    let found: Vec<_> = number.get().iter().copied().chain(limbs(carry)).collect();
                    compare(&found, &expected[..found.len()])?;
                }
                Ok(())
            })?;
        }
        Ok(())
    }

    /// Each operand is the modulus once, made odd. Both together are the product.
    fn reduction<L: Limb>(&self, k: &dyn Kernels<L>, [a, b]: [&[L]; 2]) -> Result<(), Failure> {
        for mut modulus in [a, b].map(<[L]>::to_vec).into_iter().filter(|it| !it.is_empty()) {
            modulus[0] = modulus[0] | L::ONE;
            let product = [a, b].concat();
            let (expected, inverse) = reduced(&product, &modulus);
            attempt("reduce_basecase", [&product, &modulus], || {
                let [.., first, second, third] = self.scalar.to_le_bytes().map(usize::from);
                let (mut out, mut given) =
                    (Fenced::dirty(a.len(), first), Fenced::holding(&product, second));
                let fenced = Fenced::holding(&modulus, third);
                k.reduce_basecase(out.get_mut(), given.get_mut(), fenced.get(), inverse);
                out.check_fences("the output")?;
                given.check_fences("the product")?;
                fenced.check_unchanged("the modulus", &modulus)?;
                compare(out.get(), &expected)
            })?;
        }
        Ok(())
    }

    /// The divisor gets its top bit set. The remainder is none, the largest, or half of the divisor.
    fn division<L: Limb>(
        &self,
        k: &dyn Kernels<L>,
        quotient: &[L],
        divisor: &[L],
    ) -> Result<(), Failure> {
        let (mut divisor, len) = (divisor.to_vec(), divisor.len());
        divisor.last_mut().into_iter().for_each(|top| *top = *top | !(L::max_value() >> 1));
        let Some(reciprocal) = reciprocal(&divisor) else { return Ok(()) };
        let remainder = match self.scalar % 3 {
            0 => vec![L::ZERO; len],
            1 => combination(
                &divisor,
                -1,
                &[&[L::ONE], &vec![L::ZERO; len - 1][..]].concat(),
                L::ONE,
            ),
            _ => shifted_right(&divisor, 1),
        };
        let dividend = |left: usize| {
            let multiple = reference_product(&quotient[..left], &divisor);
            let addend = [&remainder[..len], &vec![L::ZERO; left]].concat();
            combination(&multiple, 1, &addend, L::ONE)[..left + len].to_vec()
        };
        let whole = dividend(quotient.len());
        attempt("divide_basecase", [&whole, &divisor], || {
            let [.., first, second, third] = self.scalar.to_le_bytes().map(usize::from);
            let (mut out, mut given) =
                (Fenced::dirty(quotient.len(), first), Fenced::holding(&whole, second));
            let fenced = Fenced::holding(&divisor, third);
            let left = k.divide_basecase(out.get_mut(), given.get_mut(), fenced.get(), reciprocal);
            out.check_fences("the quotient")?;
            given.check_fences("the dividend")?;
            fenced.check_unchanged("the divisor", &divisor)?;
            let found = out
                .get()
                .get(left..)
                .ok_or(format!("it left {left} limbs of {}", quotient.len()))?;
            compare(found, &quotient[left..])?;
            compare(&given.get()[..left + len], &dividend(left))
        })
    }

    fn high_half<L: Limb>(
        &self,
        k: &dyn Kernels<L>,
        [a, b]: [&[L]; 2],
        product: &[L],
        garbage: &[L],
    ) -> Result<(), Failure> {
        let len = garbage.len();
        attempt("high_basecase", [a, b], || {
            let (mut out, mut scratch) =
                (Fenced::holding(garbage, len), Fenced::dirty(len + 2, self.scalar as usize));
            let is_sure = k.high_basecase(out.get_mut(), a, b, scratch.get_mut());
            out.check_fences("the output")?;
            scratch.check_fences("the scratch")?;
            if !is_sure {
                return Ok(());
            }
            compare(out.get(), &product[product.len() - len..])?;
            let continued = |x: &[L]| {
                [&[L::max_value(); 2][..if x.len() == len + 2 { 2 } else { 0 }], x].concat()
            };
            let largest = reference_product(&continued(a), &continued(b));
            compare(out.get(), &largest[largest.len() - len..])
                .map_err(|cause| format!("if more limbs follow, {cause}"))
        })
    }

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
