//! Toom-Cook with three blocks by two: four products instead of six, at 0, 1, -1 and infinity.
//!
//! It serves ratios near 3:2, at which Karatsuba's halves save little.

use crate::kernels::arith::{abs_diff, add_shorter, sub_shorter, sum};
use crate::limbs::arith::expect_none;
use crate::limbs::operands::{Operands, Shape};
use crate::limbs::words::in_whole_words;
use crate::{Kernels, Limb};

/// The length of the blocks, if the shape suits. Both top blocks together are then longer than one.
#[inline]
pub(super) fn block_len<L: Limb>(Shape { long, short, .. }: Shape) -> Option<usize> {
    let block = in_whole_words::<L>(long.div_ceil(3).max(short.div_ceil(2)));
    (long - short >= short / 4 && long + short > 4 * block && short > block).then_some(block)
}

/// The scratch of [`multiply`], before that of its products.
#[inline]
pub(super) const fn own_len(block: usize) -> usize {
    2 * (2 * block + 1)
}

/// With w0 to w3 for the product's coefficients, W(1) ± W(-1) is twice w0 + w2, or twice w1 + w3. What the values
/// carry out of a block is added by rows, so that no product is longer than that.
#[inline(always)]
pub(super) fn multiply<L: Limb>(
    kernels: &impl Kernels<L>,
    out: &mut [L],
    Operands { long, short, .. }: Operands<'_, L>,
    block: usize,
    scratch: &mut [L],
    inner: impl Fn(&mut [L], &[L], &[L], &mut [L]),
) {
    let limb = |bit: bool| L::from_low_bits(bit.into());
    let (a0, a1, a2) = (&long[..block], &long[block..2 * block], &long[2 * block..]);
    let (b0, b1) = short.split_at(block);
    let (values, scratch) = scratch.split_at_mut(own_len(block));
    let (plus, minus) = values.split_at_mut(2 * block + 1);

    // The operands' values borrow the output.
    let (a_values, b_values) = out[..4 * block].split_at_mut(2 * block);
    let ((a_plus, a_minus), (b_plus, b_minus)) =
        (a_values.split_at_mut(block), b_values.split_at_mut(block));
    let a_carry = sum(kernels, a_plus, a0, a2);
    let (a_minus_top, a_negative) = match a_carry {
        true => (!kernels.sub(a_minus, a_plus, a1), false),
        false => (false, abs_diff(kernels, a_minus, a_plus, a1)),
    };
    let a_top = limb(a_carry) + limb(kernels.add_assign(a_plus, a1));
    let b_top = sum(kernels, b_plus, b0, b1);
    let negative = a_negative != abs_diff(kernels, b_minus, b0, b1);

    let (product, top) = plus.split_at_mut(2 * block);
    inner(product, a_plus, b_plus, scratch);
    top[0] = if a_top.is_zero() {
        L::ZERO
    } else {
        kernels.add_mul(&mut product[block..], b_plus, a_top)
    };
    if b_top {
        top[0] = top[0] + a_top + limb(kernels.add_assign(&mut product[block..], a_plus));
    }
    let (product, top) = minus.split_at_mut(2 * block);
    inner(product, a_minus, b_minus, scratch);
    top[0] = limb(a_minus_top && kernels.add_assign(&mut product[block..], b_minus));

    // W(1) is at least |W(-1)|.
    kernels.sub_shr(plus, minus, 1);
    expect_none(kernels.add_assign(minus, plus));
    let (even, odd) = if negative { (plus, minus) } else { (minus, plus) };
    let (low, w3) = out.split_at_mut(3 * block);
    let (w0, gap) = low.split_at_mut(2 * block);
    inner(w0, a0, b0, scratch);
    inner(w3, a2, b1, scratch);
    expect_none(sub_shorter(kernels, even, w0));
    expect_none(sub_shorter(kernels, odd, w3));
    gap.copy_from_slice(&even[..block]);
    expect_none(add_shorter(kernels, w3, &even[block..]));
    expect_none(add_shorter(kernels, &mut out[block..], odd));
}
