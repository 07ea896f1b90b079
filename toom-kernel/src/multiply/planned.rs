//! Runs a plan of either transform, on kernels.

use super::plan::{Method, Plan};
use crate::kernels::arith::{add_shorter, sub_shorter};
use crate::limbs::arith::{add_limb, expect_none, fold_carry, top_bit};
use crate::limbs::operands::Operands;
use crate::limbs::words::in_whole_words;
use crate::multiply::schoolbook::basecase;
use crate::parallel::Team;
use crate::transform::fft;
use crate::transform::request::Step;
use crate::{Kernels, Limb};

/// Returns whether a product modulo β^n + 1 is β^n.
pub(super) fn run<L: Limb>(
    kernels: &impl Kernels<L>,
    plan: &Plan,
    step: Step<'_, L>,
    scratch: &mut [L],
    team: Team<'_>,
) -> bool {
    match &plan.method {
        Method::Fft(plan) => run_fft(kernels, plan, step, scratch),
        Method::Ntt(plan) => {
            plan.step(kernels.transforms(), step, scratch, team);
            false
        }
        Method::Users => panic!("the plan is another multiplier's"),
    }
}

pub(super) fn run_fft<L: Limb>(
    kernels: &impl Kernels<L>,
    plan: &fft::Plan,
    step: Step<'_, L>,
    scratch: &mut [L],
) -> bool {
    let Step::Multiply { out, other, fixed, spectrum } = step else {
        plan.step(kernels.transforms(), step, scratch);
        return false;
    };
    let wrap = plan.wrap_within::<L>(out.len());
    let len = wrap.unwrap_or(out.len());
    let step = Step::Multiply { out: &mut out[..len], other, fixed, spectrum };
    let mut carry = plan.step(kernels.transforms(), step, scratch);
    if !plan.is_wrapped() {
        wrap.inspect(|&len| {
            let square = core::ptr::eq(other, fixed);
            unwrap(
                kernels,
                out,
                len,
                carry,
                Operands { square, ..Operands::product(other, fixed) },
                scratch,
            )
        });
        return false;
    }
    // The digits of a factor of all n limbs make its top bit worth -β^n / 2, which adds 1 to it.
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
fn unwrap<L: Limb>(
    kernels: &impl Kernels<L>,
    out: &mut [L],
    len: usize,
    carry: i64,
    operands: Operands<'_, L>,
    scratch: &mut [L],
) {
    let (remainder, top) = out.split_at_mut(len);
    let (is_minus_one, excess) = (fold_carry(remainder, carry), top.len());
    let max_whole = (kernels.thresholds().karatsuba / 3 * 2).max(8);
    let quotient = low_half(kernels, operands, excess, max_whole, scratch);
    let _ = kernels.sub_assign(quotient, &remainder[..excess]);
    top.copy_from_slice(quotient);
    expect_none(add_limb(top, L::from_low_bits(is_minus_one.into())));
    expect_none(add_shorter(kernels, out, quotient));
}

/// The low `len` limbs of a product, by base cases, at the start of `scratch`. The top halves of the operands
/// never meet, unless they have at most `max_whole` limbs, which is at least 8. It takes under 4 `len` limbs, and a
/// transform has over 3 for each limb that it wraps at.
fn low_half<'s, L: Limb>(
    kernels: &impl Kernels<L>,
    Operands { long, short, square }: Operands<'_, L>,
    len: usize,
    max_whole: usize,
    scratch: &'s mut [L],
) -> &'s mut [L] {
    let half = if len <= max_whole { len } else { in_whole_words::<L>(len.div_ceil(2)) };
    let (product, scratch) = scratch.split_at_mut(2 * half);
    basecase(kernels, product, Operands { long: &long[..half], short: &short[..half], square });
    let high = &mut product[half..len];
    let mut add_cross = |upper: &[L], lower: &[L], times: usize| {
        let operands = Operands { long: &upper[half..], short: lower, square: false };
        let cross = low_half(kernels, operands, len - half, max_whole, scratch);
        (0..times).for_each(|_| _ = kernels.add_assign(high, cross));
    };
    match (half < len, square) {
        (false, _) => {}
        (true, true) => add_cross(long, short, 2),
        (true, false) => {
            add_cross(long, short, 1);
            add_cross(short, long, 1);
        }
    }
    &mut product[..len]
}
