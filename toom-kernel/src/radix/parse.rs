//! Digits to limbs, from the leaves up: a node is `high * radix^k + low`.

use core::iter;

use super::tree::Tree;
use super::workers::{Workers, nodes_of};
use crate::arithmetic::{Need, Ops};
use crate::{Error, Kernels, Limb};

impl<L: Limb, K: Kernels<L>> Ops<'_, L, K> {
    /// The scratch of [`join`](Self::join), which the last product decides. The level below it has half the length, and
    /// stores the transform of its power.
    pub(super) fn join_need(&self, tree: &Tree<L>) -> Result<Need, Error> {
        let (power_len, half_len) = (tree.max_power_len(), tree.node_len(tree.levels - 1));
        let below = (power_len + half_len) / 2 + 3;
        let prepared =
            self.whole_transform_bound(below / 2).saturating_mul(2).saturating_add(below);
        let need = self
            .temporary_need(power_len, half_len)?
            .max(tree.powers_need(self)?)
            .or_faster(prepared);
        let slots_len = tree.node_len(0) << tree.levels;
        Ok(Workers::widen(self, need, slots_len).plus(slots_len + power_len))
    }

    /// The value of `digits`, in `scratch`.
    pub(super) fn join<'s>(&self, tree: &Tree<L>, digits: &[u8], scratch: &'s mut [L]) -> &'s [L] {
        let slot = tree.node_len(0);
        let (slots, scratch) = scratch.split_at_mut(slot << tree.levels);
        let (power, scratch) = scratch.split_at_mut(tree.power_len(tree.levels - 1));
        Workers::new(self, 1 << tree.levels, slots.len()).for_each(
            ((&mut *slots, digits), |(slots, digits), count| {
                let digits = digits.rchunks(count * tree.leaf).chain(iter::repeat(&[][..]));
                slots.chunks_mut(count * slot).zip(digits)
            }),
            || Ok(Need::NONE),
            &mut [],
            |_, (slot, digits), _| _ = tree.base.parse(slot, digits),
        );

        tree.first_power(&mut power[..tree.power_len(0)]);
        for level in 0..tree.levels {
            let (len, pairs) = (tree.node_len(level), 1 << (tree.levels - level - 1));
            let (limbs, zeros) = (&power[..tree.power_len(level)], tree.zeros(level));
            let (workers, product_len) =
                (Workers::new(self, pairs, 2 * pairs * len), limbs.len() + len);
            let plan =
                workers.ops.plan_whole(limbs.len(), len, pairs).within(scratch.len() - product_len);
            let (spectrum, rest) = scratch.split_at_mut(plan.spectrum_len());
            let fixed = workers.ops.prepare(&plan, limbs, spectrum, rest);
            let need = || Ok(workers.ops.whole_need(&plan, len)?.plus(product_len));
            workers.for_each(
                nodes_of(slots, 2 * (slot << level)),
                need,
                rest,
                |ops, pair, scratch| {
                    let (product, scratch) = scratch.split_at_mut(product_len);
                    ops.whole(product, fixed, &pair[slot << level..][..len], scratch);
                    // The low node ends at `len`, and the product starts at `zeros`.
                    let (overlap, above) = product.split_at(len - zeros);
                    ops.copy_padded(&mut pair[len..], above);
                    ops.add_or_sub(&mut pair[zeros..], overlap, false);
                },
            );
            if level + 1 < tree.levels {
                let square = tree.square(self, level, limbs, scratch);
                self.copy(&mut power[..square.len()], square);
            }
        }
        slots
    }
}
