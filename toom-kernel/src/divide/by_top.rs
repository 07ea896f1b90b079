//! A quotient that is much shorter than the divisor, from the top limbs of both operands.
//!
//! For a quotient of q limbs, the top q + 1 or more of the divisor are at least β^q. The quotient by them alone is
//! then the true one, or one more. The limbs below are neither shifted nor divided: they take one product.

use super::shifted::Results;
use super::short;
use crate::arithmetic::Ops;
use crate::limbs::arith::{clear, expect_none, significant, sub_limb};
use crate::limbs::words::is_half_word;
use crate::{Kernels, Limb};

/// Rounds a count of limbs down to whole words.
#[inline(always)]
fn down_to_words<L: Limb>(len: usize) -> usize {
    len & !usize::from(is_half_word::<L>())
}

/// The low limbs of the divisor to leave out, if that is faster than dividing by all of it.
///
/// It is no faster on kernels whose rows are as fast as their base case. Those have `div_recursive` above
/// `karatsuba`.
#[inline(always)]
pub(super) fn low_len<L: Limb, K: Kernels<L>>(
    ops: &Ops<'_, L, K>,
    quotient_len: usize,
    len: usize,
) -> Option<usize> {
    let is_faster = || !ops.is_schoolbook(len) || ops.cutoffs.div_recursive <= ops.cutoffs.basecase;
    (2 * quotient_len < len && is_faster()).then(|| down_to_words::<L>(len - quotient_len - 1))
}

/// The same for a quotient so short that the tops are divided in registers, which beats every other method.
#[inline(always)]
pub(super) fn low_len_in_registers<L: Limb, K: Kernels<L>>(
    ops: &Ops<'_, L, K>,
    a: &[L],
    divisor: &[L],
) -> Option<usize> {
    /// Above this, dividing shorter tops saves less than correcting the estimate costs.
    const MAX_BYTES: usize = 512;

    let (len, quotient_len) = (divisor.len(), a.len() + 1 - divisor.len());
    if quotient_len >= ops.cutoffs.basecase.min(short::max_len::<L>() - 1)
        || 2 * quotient_len >= len
    {
        return None;
    }
    // The top of `a` need only be below the square of the divisor's top. The leading zero bits may show that q
    // limbs of the divisor ensure that. The estimate is then too large more often.
    let [a_zeros, zeros] = [a, divisor].map(|it| it[it.len() - 1].leading_zeros());
    let has_bits = 2 * (zeros + 1) <= L::BITS + a_zeros && size_of_val(divisor) <= MAX_BYTES;
    Some(down_to_words::<L>(len - quotient_len - usize::from(!has_bits)))
}

/// Has `divide_tops` divide the operands without their `low` limbs, and corrects its results.
#[inline(always)]
pub(super) fn divide<L: Limb, K: Kernels<L>>(
    ops: &Ops<'_, L, K>,
    (quotient, remainder): Results<'_, L>,
    [a, divisor]: [&[L]; 2],
    low: usize,
    scratch: &mut [L],
    divide_tops: impl FnOnce(Results<'_, L>, &[L], &[L], &mut [L]),
) {
    let ((a_low, a_top), (divisor_low, divisor_top)) = (a.split_at(low), divisor.split_at(low));
    let (remainder, above) = remainder.split_at_mut(divisor.len());
    divide_tops((quotient, &mut remainder[low..]), significant(a_top), divisor_top, scratch);
    remainder[..low].copy_from_slice(a_low);
    let estimate = significant(&quotient[..a.len() + 1 - divisor.len()]);
    if ops.accumulate(remainder, estimate, divisor_low, true, scratch) {
        expect_none(sub_limb(quotient, L::ONE));
        let _ = ops.kernels.add_assign(remainder, divisor);
    }
    clear(above);
}
