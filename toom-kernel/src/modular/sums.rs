//! Sums and differences modulo an odd number, of residues that are below it.

use core::array::from_fn;
use core::hint::select_unpredictable;

use super::factors::Factors;
use crate::limbs::arith::is_less;
use crate::limbs::limb::{add_with_carry, sub_with_borrow};
use crate::limbs::words::{is_half_word, load, per_word, store};
use crate::{Kernels, Limb};

/// Sets `out` to the first operand plus the second, or with `SUBTRACT` less that.
#[inline(always)]
pub(super) fn combine<L: Limb, const SUBTRACT: bool>(
    kernels: &impl Kernels<L>,
    out: &mut [L],
    operands: Factors<'_, L>,
    modulus: &[L],
) {
    let is_done = match const { is_half_word::<L>() } {
        true => {
            out.len().is_multiple_of(2) && in_registers::<L, u64, SUBTRACT>(out, operands, modulus)
        }
        false => in_registers::<L, L, SUBTRACT>(out, operands, modulus),
    };
    if !is_done {
        by_kernels::<L, SUBTRACT>(kernels, out, operands, modulus);
    }
}

#[inline(never)]
fn by_kernels<L: Limb, const SUBTRACT: bool>(
    kernels: &impl Kernels<L>,
    out: &mut [L],
    Factors { first, second }: Factors<'_, L>,
    modulus: &[L],
) {
    let b = second.expect("a sum has two operands");
    if SUBTRACT {
        let borrow =
            if let Some(a) = first { kernels.sub(out, a, b) } else { kernels.sub_assign(out, b) };
        let _ = borrow && kernels.add_assign(out, modulus);
    } else {
        let carry =
            if let Some(a) = first { kernels.add(out, a, b) } else { kernels.add_assign(out, b) };
        let _ = (carry || !is_less(out, modulus)) && kernels.sub_assign(out, modulus);
    }
}

/// Up to 6 words, computing both results takes less than a branch that is missed half of the time. Returns whether it did.
#[inline(always)]
fn in_registers<L: Limb, W: Limb, const SUBTRACT: bool>(
    out: &mut [L],
    operands: Factors<'_, L>,
    modulus: &[L],
) -> bool {
    macro_rules! by_len {
        ($($n:literal)*) => {
            match out.len() / per_word::<W, L>() {
                $($n => unrolled::<L, W, $n, SUBTRACT>(out, operands, modulus),)*
                _ => return false,
            }
        };
    }
    by_len!(1 2 3 4 5 6);
    true
}

#[inline]
fn unrolled<L: Limb, W: Limb, const N: usize, const SUBTRACT: bool>(
    out: &mut [L],
    operands: Factors<'_, L>,
    modulus: &[L],
) {
    let words = |limbs: &[L]| from_fn::<W, N, _>(|k| load(&limbs[..N * per_word::<W, L>()], k));
    let chain = |a: [W; N], b: [W; N], step: fn(W, W, bool) -> (W, bool)| {
        let (mut result, mut carry) = (a, false);
        (0..N).for_each(|k| (result[k], carry) = step(a[k], b[k], carry));
        (result, carry)
    };
    let ([a, b], modulus) = (operands.or(out).map(words), words(modulus));
    // a + b is a - (m - b), which is negative just where it needs m again.
    let b = if SUBTRACT { b } else { chain(modulus, b, sub_with_borrow).0 };
    let (difference, is_negative) = chain(a, b, sub_with_borrow);
    let mask = select_unpredictable(is_negative, W::max_value(), W::ZERO);
    let (result, _) = chain(difference, modulus.map(|word| word & mask), add_with_carry);
    (0..N).for_each(|k| store(out, k, result[k]));
}
