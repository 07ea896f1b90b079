//! Kronenburg's B-way Toom-Cook multiplication, one file per step of the paper.
//!
//! The operands are read as polynomials U and V in x = β^block, and W = U·V is recovered from its
//! values at the 2B - 1 points 0, ±1, ±2, ..., ±2^(B-2). All steps work in place, on 2B - 1 slots
//! at the start of the scratch:
//!
//! | After | Slot 0 | Even slot j | Odd slot j |
//! | --- | --- | --- | --- |
//! | [`evaluate`] | U(0), V(0) | \|U(-2^j)\|, \|V(-2^j)\| | U(2^j), V(2^j) |
//! | [`pointwise`] | W(0) | \|W(-2^j)\| | W(2^j) |
//! | [`interpolate`] | w_0 | w_(2j+2) | w_(2j+1) |

mod evaluate;
mod interpolate;
mod one_level;
mod pointwise;
mod recompose;
mod recursive;
mod split;

pub use one_level::ToomCook;
pub use recursive::RecursiveToom;
pub(crate) use split::Split;

use crate::limbs::operands::Operands;
use crate::parallel::Team;
use crate::{Kernels, Limb};

/// One split, with the products of `inner` shared among the team.
///
/// `scratch` is at least as long as [`Split::need`] says.
pub(crate) fn multiply<L: Limb>(
    kernels: &impl Kernels<L>,
    split: &Split,
    out: &mut [L],
    operands: Operands<'_, L>,
    scratch: &mut [L],
    team: Team<'_>,
    inner: impl Fn(&mut [L], Operands<'_, L>, &mut [L]) + Sync,
) {
    steps(kernels, split, out, operands, scratch, team, |slots, workspaces| {
        pointwise::in_parallel(split, slots, workspaces, team, inner);
    });
}

/// One split, with the products of `inner` one after another; the team shares the other steps.
pub(crate) fn multiply_in_sequence<L: Limb>(
    kernels: &impl Kernels<L>,
    split: &Split,
    out: &mut [L],
    operands: Operands<'_, L>,
    scratch: &mut [L],
    team: Team<'_>,
    inner: impl Fn(&mut [L], Operands<'_, L>, &mut [L]),
) {
    steps(kernels, split, out, operands, scratch, team, |slots, workspace| {
        pointwise::in_sequence(split, slots, workspace, inner);
    });
}

/// The whole method but for who computes the products, since only a parallel `inner` is `Sync`.
fn steps<L: Limb>(
    kernels: &impl Kernels<L>,
    split: &Split,
    out: &mut [L],
    operands: Operands<'_, L>,
    scratch: &mut [L],
    team: Team<'_>,
    pointwise: impl FnOnce(&mut [L], &mut [L]),
) {
    if operands.short.is_empty() {
        return out.fill(L::ZERO);
    }
    let (slots, workspaces) = scratch.split_at_mut(split.slots_len());
    if split.is_sliced() {
        evaluate::slices(split, slots, operands);
        pointwise(slots, workspaces);
    } else {
        let signs = evaluate::points(kernels, split, slots, operands, team);
        pointwise(slots, workspaces);
        interpolate::coefficients(kernels, split, slots, &signs, team);
    }
    recompose::sum(kernels, split, out, slots);
}
