//! Runs a plan of either transform, on kernels.

use super::plan::{Method, Plan};
use crate::kernels::arith::{add_shorter, sub_shorter};
use crate::kernels::by_rows;
use crate::limbs::arith::{add_limb, expect_none, fold_carry, top_bit};
use crate::transform::fft;
use crate::transform::request::Step;
use crate::{Kernels, Limb};

/// Returns whether a product modulo β^n + 1 is β^n.
pub(super) fn run<L: Limb>(
    kernels: &impl Kernels<L>,
    plan: &Plan,
    step: Step<'_, L>,
    scratch: &mut [L],
    threads: fft::Threads<'_>,
) -> bool {
    match &plan.method {
        Method::Fft(plan) => run_fft(kernels, plan, step, scratch, threads),
        Method::Ntt(plan) => {
            plan.step(kernels.transforms(), step, scratch, threads.team);
            false
        }
        Method::Users(_) => panic!("the plan is another multiplier's"),
    }
}

pub(super) fn run_fft<L: Limb>(
    kernels: &impl Kernels<L>,
    plan: &fft::Plan,
    step: Step<'_, L>,
    scratch: &mut [L],
    threads: fft::Threads<'_>,
) -> bool {
    let Step::Multiply { out, other, fixed, spectrum } = step else {
        plan.step(kernels.transforms(), step, scratch, threads);
        return false;
    };
    let wrap = plan.wrap_within::<L>(out.len());
    let len = wrap.unwrap_or(out.len());
    let step = Step::Multiply { out: &mut out[..len], other, fixed, spectrum };
    let mut carry = plan.step(kernels.transforms(), step, scratch, threads);
    if !plan.is_wrapped() {
        wrap.inspect(|&len| complete(kernels, out, len, carry, [other, fixed], scratch));
        return false;
    }
    // Balanced digits read the top bit of a factor of all n limbs as negative. That subtracts β^n, which adds 1 modulo
    // β^n + 1, so the other factor is taken off again.
    let grew = [other, fixed].map(|factor| factor.len() == len && top_bit(factor));
    for (_, excess) in grew.into_iter().zip([fixed, other]).filter(|&(grew, _)| grew) {
        carry -= i64::from(sub_shorter(kernels, out, excess));
    }
    fold_carry(out, carry + i64::from(grew == [true; 2]))
}

/// Completes a product P of which `out[..len]` and `carry` are a remainder modulo β^len + 1.
///
/// With r the least one, P = r + q·(β^len + 1), and q fits the rest of `out`. So q is P - r modulo
/// that length, which only the low limbs of the operands decide.
fn complete<L: Limb>(
    kernels: &impl Kernels<L>,
    out: &mut [L],
    len: usize,
    carry: i64,
    [a, b]: [&[L]; 2],
    scratch: &mut [L],
) {
    let (remainder, top) = out.split_at_mut(len);
    let (is_minus_one, excess) = (fold_carry(remainder, carry), top.len());
    let quotient = &mut scratch[..excess];
    // `low_basecase` would link its unrolled triangles, 80 KB, into every program that only multiplies.
    by_rows::trapezoid(kernels, quotient, (&a[..excess], &b[..excess]));
    let _ = kernels.sub_assign(quotient, &remainder[..excess]);
    top.copy_from_slice(quotient);
    expect_none(add_limb(top, L::from_low_bits(is_minus_one.into())));
    expect_none(add_shorter(kernels, out, quotient));
}
