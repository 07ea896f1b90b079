//! The threads that take the nodes of one level of a tree.

use core::slice::ChunksMut;

use crate::arithmetic::{Need, Ops};
use crate::parallel::Team;
use crate::{Error, Kernels, Limb, Multiplier};

/// Nodes share no transform that is written to, so a level is worth threads as soon as a product of this many times its length.
pub(super) const LEVEL_WEIGHT: usize = 2;

/// Either each thread takes whole nodes, with a sequential multiplier; or the nodes take turns, each on all threads.
pub(super) struct Workers<'a, L, K> {
    /// What works on one node.
    pub(super) ops: Ops<'a, L, K>,
    side_by_side: Option<(Team<'a>, &'a (dyn Multiplier<L> + Sync))>,
    nodes: usize,
    limbs: usize,
}

impl<'a, L: Limb, K: Kernels<L>> Workers<'a, L, K> {
    /// For `nodes` of `limbs` in all, which are each one product, or none.
    pub(super) fn new(ops: &Ops<'a, L, K>, nodes: usize, limbs: usize) -> Self {
        Self::for_products(ops, nodes, limbs, limbs / nodes)
    }

    /// The same for nodes whose products have `product_len` limbs. They take turns if that keeps more threads busy.
    pub(super) fn for_products(
        ops: &Ops<'a, L, K>,
        nodes: usize,
        limbs: usize,
        product_len: usize,
    ) -> Self {
        let side_by_side = Self::team(ops, limbs).and_then(|(lent, team, by)| {
            let team = team.at_most(nodes);
            let in_turn = lent.for_bytes(product_len.saturating_mul(size_of::<L>())).threads();
            let rounds = nodes.div_ceil(team.threads());
            let is_faster = nodes >= 4 * team.threads() || nodes >= rounds * in_turn;
            (team.threads() > 1 && is_faster).then_some((team, by))
        });
        let ops = Ops { by: side_by_side.map_or(ops.by, |(_, by)| by), ..*ops };
        Self { ops, side_by_side, nodes, limbs }
    }

    /// The multiplier's threads, those that `limbs` keep busy, and the multiplier of each.
    fn team(
        ops: &Ops<'a, L, K>,
        limbs: usize,
    ) -> Option<(Team<'a>, Team<'a>, &'a (dyn Multiplier<L> + Sync))> {
        let lent = ops.by.extras()?.threads(limbs)?;
        let team =
            lent.team.for_any_multiplier(limbs.saturating_mul(LEVEL_WEIGHT * size_of::<L>()));
        Some((lent.team, team, lent.sequential()))
    }

    /// `need`, which is that of the root, with room for threads to work on the nodes of `limbs` side by side.
    ///
    /// The nodes of a level have as many limbs as the root, but shorter transforms take more memory for each limb.
    pub(super) fn widen(ops: &Ops<'a, L, K>, need: Need, limbs: usize) -> Need {
        let has_threads = Self::team(ops, limbs).is_some_and(|(lent, ..)| lent.threads() > 1);
        need.or_faster(need.best.saturating_add(if has_threads { 2 * limbs } else { 0 }))
    }

    /// Calls `work` on every node of `level`, on as many threads as `scratch` has room for, where each takes `need`.
    ///
    /// `chunks` cuts a level, or a part of one, into parts of so many nodes.
    pub(super) fn for_each<J, I: Iterator<Item = J> + Send>(
        &self,
        (level, chunks): (J, impl Fn(J, usize) -> I + Sync),
        need: impl FnOnce() -> Result<Need, Error>,
        scratch: &mut [L],
        work: impl Fn(&Ops<'_, L, K>, J, &mut [L]) + Sync,
    ) {
        /// A longer level has more jobs than threads, which evens out their speeds.
        const MAX_JOB_BYTES: usize = 128 << 10;

        let in_turn = |ops: &Ops<'_, L, K>, part: J, scratch: &mut [L]| {
            chunks(part, 1).for_each(|node| work(ops, node, scratch));
        };
        let Some((team, by)) = self.side_by_side else {
            return in_turn(&self.ops, level, scratch);
        };
        let most =
            need().map_or(1, |need| scratch.len().checked_div(need.best).unwrap_or(usize::MAX));
        let (team, Ops { kernels, cutoffs, .. }) = (team.at_most(most), &self.ops);
        // A thread takes neighbouring nodes, so that they tend to stay in its cache from level to level.
        let rounds = self.limbs.div_ceil(team.threads() * (MAX_JOB_BYTES / size_of::<L>()));
        let jobs = chunks(level, self.nodes.div_ceil(rounds * team.threads()));
        team.for_each_in(jobs, scratch, |part, scratch| {
            in_turn(&Ops { by, kernels, cutoffs }, part, scratch)
        });
    }
}

/// A level whose nodes are `len` limbs each of `slots`, for [`Workers::for_each`].
pub(super) fn nodes_of<'s, L>(
    slots: &'s mut [L],
    len: usize,
) -> (&'s mut [L], impl Fn(&'s mut [L], usize) -> ChunksMut<'s, L>) {
    (slots, move |slots: &'s mut [L], count| slots.chunks_mut(count * len))
}
