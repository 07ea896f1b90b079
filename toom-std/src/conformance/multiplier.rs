//! The checks of a [`Multiplier`].

use super::failure::{Failure, attempt, compare};
use super::fenced::Fenced;
use super::reference_product;
use crate::{Error, Limb, Multiplier};

/// Checks one product: in both orders, through `mul` and `try_mul`, and that wrong lengths are
/// refused with nothing written. If `a == b`, it also checks squaring, and one slice as both.
///
/// ```
/// use toom_std::{Ntt, conformance};
///
/// let a = [u64::MAX, 0, 7];
/// conformance::check_product(&Ntt::new(), &a, &[1, 2])?;
/// conformance::check_product(&Ntt::new(), &a, &a)?;
/// # Ok::<(), conformance::Failure>(())
/// ```
///
/// # Errors
///
/// The first breach of the contract.
pub fn check_product<L: Limb>(
    multiplier: &(impl Multiplier<L> + ?Sized),
    a: &[L],
    b: &[L],
) -> Result<(), Failure> {
    check_erased(&multiplier, a, b)
}

/// Compiled once for all multipliers, as are the kit's other checks.
fn check_erased<L: Limb>(m: &dyn Multiplier<L>, a: &[L], b: &[L]) -> Result<(), Failure> {
    let expected = reference_product(a, b);
    let case = |a, b, variant| Case { a, b, expected: &expected, variant };
    case(a, b, 0).succeeds(
        "mul",
        || m.scratch_len(a.len(), b.len()),
        |out, a, b, scratch| {
            m.mul(out, a, b, scratch);
            Ok(())
        },
    )?;
    let (need, try_mul) = (
        || m.scratch_len(b.len(), a.len()),
        |o: &mut _, a: &_, b: &_, s: &mut _| m.try_mul(o, a, b, s),
    );
    case(b, a, 1).succeeds("try_mul", need, try_mul)?;
    case(b, a, 1).is_refused("try_mul", need, try_mul)?;
    if a == b {
        case(a, a, 2).succeeds("mul", need, |out, a, _, scratch| {
            m.mul(out, a, a, scratch);
            Ok(())
        })?;
        let need = || m.sqr_scratch_len(a.len());
        case(a, a, 0).succeeds("sqr", need, |out, a, _, scratch| {
            m.sqr(out, a, scratch);
            Ok(())
        })?;
        let try_sqr = |out: &mut _, a: &_, _: &_, scratch: &mut _| m.try_sqr(out, a, scratch);
        case(a, a, 1).succeeds("try_sqr", need, try_sqr)?;
        case(a, a, 1).is_refused("try_sqr", need, try_sqr)?;
    }
    Ok(())
}

struct Case<'a, L> {
    a: &'a [L],
    b: &'a [L],
    expected: &'a [L],
    /// Chooses the alignments, and what the buffers hold on entry.
    variant: usize,
}

impl<L: Limb> Case<'_, L> {
    fn succeeds(
        &self,
        method: &'static str,
        need: impl Fn() -> usize,
        call: impl Fn(&mut [L], &[L], &[L], &mut [L]) -> Result<(), Error>,
    ) -> Result<(), Failure> {
        attempt(method, [self.a, self.b], || {
            let offset = self.variant + self.a.len();
            let (a, b) = (Fenced::holding(self.a, offset), Fenced::holding(self.b, 3 * offset + 1));
            let mut out = Fenced::dirty(self.expected.len(), 5 * offset + 3);
            let mut scratch = Fenced::dirty(allocatable::<L>(need())?, 7 * offset + 1);
            if self.variant == 1 {
                out.get_mut().fill(L::max_value());
                scratch.get_mut().fill(L::max_value());
            }
            call(out.get_mut(), a.get(), b.get(), scratch.get_mut())
                .map_err(|error| format!("it refused: {error}"))?;
            out.check_fences("the output")?;
            scratch.check_fences("the scratch")?;
            a.check_unchanged("an operand", self.a)?;
            b.check_unchanged("an operand", self.b)?;
            compare(out.get(), self.expected)
        })
    }

    fn is_refused(
        &self,
        method: &'static str,
        need: impl Fn() -> usize,
        call: impl Fn(&mut [L], &[L], &[L], &mut [L]) -> Result<(), Error>,
    ) -> Result<(), Failure> {
        attempt(method, [self.a, self.b], || {
            let (len, need) = (self.expected.len(), need());
            let wrong = [
                ("a long output", Some(len + 1), Some(need)),
                ("a short output", len.checked_sub(1), Some(need)),
                ("short scratch", Some(len), need.checked_sub(1)),
            ];
            for (what, out_len, scratch_len) in wrong {
                let (Some(out_len), Some(scratch_len)) = (out_len, scratch_len) else { continue };
                let (mut out, mut scratch) = (vec![L::ONE; out_len], vec![L::ONE; scratch_len]);
                if call(&mut out, self.a, self.b, &mut scratch).is_ok() {
                    return Err(format!("it accepted {what}"));
                }
                if out != vec![L::ONE; out_len] || scratch != vec![L::ONE; scratch_len] {
                    return Err(format!("it wrote before refusing {what}"));
                }
            }
            Ok(())
        })
    }
}

pub(super) fn allocatable<L: Limb>(len: usize) -> Result<usize, String> {
    let probe = Vec::<L>::new().try_reserve_exact(len);
    probe
        .map(|()| len)
        .map_err(|_| format!("it asks for {len} limbs of scratch, which cannot be allocated"))
}

/// Sizing must not overflow, however long the operands.
pub(super) fn check_saturation<L: Limb>(m: &dyn Multiplier<L>) -> Result<(), Failure> {
    let saturates = |need: &dyn Fn(usize) -> usize| {
        // Scratch that is still proportional to the operands at this length cannot drop later.
        let modest = usize::MAX >> 12;
        let floor = if need(modest) >= modest { modest } else { 0 };
        let huge =
            (1..=16).flat_map(|part| [usize::MAX / part, (usize::MAX / part).saturating_add(1)]);
        match huge.map(|len| (len, need(len))).find(|&(_, need)| need < floor) {
            Some((len, need)) => Err(format!("for {len} limbs it wrapped around to {need}")),
            None => Ok(()),
        }
    };
    attempt::<L>("scratch_len", [&[], &[]], || {
        saturates(&|len| m.scratch_len(len, len))?;
        saturates(&|len| m.scratch_len(len / 3, len))?;
        saturates(&|len| m.scratch_len(len, 1000))
    })?;
    attempt::<L>("sqr_scratch_len", [&[], &[]], || saturates(&|len| m.sqr_scratch_len(len)))
}
