//! Step 3: the products W(x) = U(x)·V(x), all independent and all of one shape.

use super::Split;
use crate::Limb;
use crate::limbs::operands::Operands;
use crate::parallel::Team;

pub(super) fn in_sequence<L: Limb>(
    split: &Split,
    slots: &mut [L],
    workspace: &mut [L],
    inner: impl Fn(&mut [L], Operands<'_, L>, &mut [L]),
) {
    for slot in slots.chunks_mut(split.slot_len()) {
        multiply_slot(split, slot, workspace, &inner);
    }
}

pub(super) fn in_parallel<L: Limb>(
    split: &Split,
    slots: &mut [L],
    workspaces: &mut [L],
    team: Team<'_>,
    inner: impl Fn(&mut [L], Operands<'_, L>, &mut [L]) + Sync,
) {
    let slots = slots.chunks_mut(split.slot_len());
    split.workers(team).for_each_in(slots, workspaces, |slot, workspace| {
        multiply_slot(split, slot, workspace, &inner);
    });
}

/// Replaces the two factors in `slot` by their product.
fn multiply_slot<L: Limb>(
    split: &Split,
    slot: &mut [L],
    workspace: &mut [L],
    inner: impl Fn(&mut [L], Operands<'_, L>, &mut [L]),
) {
    let (factors, scratch) = workspace.split_at_mut(slot.len());
    factors.copy_from_slice(slot);
    let (u, v) = factors.split_at(split.values.long);
    inner(
        slot,
        if split.values.square { Operands::square(u) } else { Operands::product(u, v) },
        scratch,
    );
}
