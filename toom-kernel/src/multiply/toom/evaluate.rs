//! Step 2: evaluate U and V at 0 and ±2^j, from their even and odd parts:
//! U(±x) = U_e(x²) ± x·U_o(x²).

use super::split::{MAX_WAYS, Split};
use crate::limbs::arith::{add_limb, copy_padded, expect_none, is_less};
use crate::limbs::operands::Operands;
use crate::parallel::Team;
use crate::{Kernels, Limb};

/// For each j, whether W(-2^j) is negative.
pub(super) type Signs = [bool; MAX_WAYS - 1];

/// Fills every slot with its two factors. A square has one, so it is evaluated once.
pub(super) fn points<L: Limb>(
    kernels: &impl Kernels<L>,
    split: &Split,
    slots: &mut [L],
    Operands { long, short, square }: Operands<'_, L>,
    team: Team<'_>,
) -> Signs {
    let (block, u_len, slot_len) = (split.block, split.values.long, split.slot_len());
    let [zero, even, odd] = split.rows(slots);
    copy_padded(&mut zero[..u_len], &long[..block]);
    copy_padded(&mut zero[u_len..], &short[..block]);

    let mut signs = Signs::default();
    let pairs = odd.chunks_mut(slot_len).zip(even.chunks_mut(slot_len)).zip(&mut signs);
    team.at_most(split.ways - 1).for_each(pairs.enumerate(), |(j, ((plus, minus), negative))| {
        let (u_plus, v_plus) = plus.split_at_mut(u_len);
        let (u_minus, v_minus) = minus.split_at_mut(u_len);
        let u_negative = pair(kernels, u_plus, u_minus, long, block, j);
        *negative = !square && u_negative != pair(kernels, v_plus, v_minus, short, block, j);
    });
    signs
}

/// `plus = U(2^j)` and `minus = |U(-2^j)|`. Returns whether U(-2^j) is negative.
fn pair<L: Limb>(
    kernels: &impl Kernels<L>,
    plus: &mut [L],
    minus: &mut [L],
    operand: &[L],
    block: usize,
    j: usize,
) -> bool {
    let (even, odd) = (minus, plus);
    copy_padded(even, &operand[..block]);
    odd.fill(L::ZERO);
    for (k, u_k) in operand.chunks(block).enumerate().skip(1) {
        let part = if k % 2 == 0 { &mut *even } else { &mut *odd };
        add_shifted(kernels, part, u_k, j * k);
    }

    let negative = is_less(even, odd);
    if negative {
        even.swap_with_slice(odd);
    }
    // In place: the sum is the difference plus twice the smaller part.
    let (larger, smaller) = (even, odd);
    expect_none(kernels.sub_assign(larger, smaller));
    kernels.shl(smaller, 1);
    expect_none(kernels.add_assign(smaller, larger));
    negative
}

/// `acc += a << bits`.
fn add_shifted<L: Limb>(kernels: &impl Kernels<L>, acc: &mut [L], a: &[L], bits: usize) {
    let (limbs, bits) = (bits / L::BITS as usize, bits % L::BITS as usize);
    let (low, high) = acc[limbs..].split_at_mut(a.len());
    let carry = kernels.add_mul(low, a, L::ONE << bits);
    expect_none(add_limb(high, carry));
}

/// Where V is a constant: fills slot k with block k of U, and V.
pub(super) fn slices<L: Limb>(split: &Split, slots: &mut [L], operands: Operands<'_, L>) {
    for (slot, u_k) in slots.chunks_mut(split.slot_len()).zip(operands.long.chunks(split.block)) {
        let (u, v) = slot.split_at_mut(split.block);
        copy_padded(u, u_k);
        v.copy_from_slice(operands.short);
    }
}
