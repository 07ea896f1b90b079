//! Step 5: the product is W(β^block), the sum of the shifted coefficients.

use super::Split;
use crate::kernels::arith::add_shorter;
use crate::limbs::arith::expect_none;
use crate::{Kernels, Limb};

pub(super) fn sum<L: Limb>(kernels: &impl Kernels<L>, split: &Split, out: &mut [L], slots: &[L]) {
    let len = split.slot_len();
    let mut written = 0;
    for k in 0..split.coefficients() {
        // Limbs of a coefficient that lie past the product's end are zero.
        let start = k * split.block;
        let end = out.len().min(start + len);
        let w_k = &slots[slot_of(split, k) * len..][..end - start];
        // No carry passes `end`: the sum so far is at most the product of the operands' first
        // k + 1 blocks where V is a constant, and otherwise a slot has more bits than w_k needs.
        let (overlap, fresh) = w_k.split_at(written - start);
        out[written..end].copy_from_slice(fresh);
        expect_none(add_shorter(kernels, &mut out[start..end], overlap));
        written = end;
    }
    out[written..].fill(L::ZERO);
}

fn slot_of(split: &Split, k: usize) -> usize {
    match k {
        _ if split.is_sliced() => k,
        _ if k.is_multiple_of(2) => k / 2,
        _ => split.ways + k / 2,
    }
}
