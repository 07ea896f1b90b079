//! Keeping an operation within a limit on scratch, by a slower way to the same result.

use super::{Limits, Need, Ops};
use crate::limbs::operands::{Operands, Shape};
use crate::multiply::extras::{Extras, Plan, Request};
use crate::multiply::karatsuba;
use crate::multiply::toom::{self, Split};
use crate::parallel::Team;
use crate::{Karatsuba, Kernels, Limb, Multiplier};

/// How much an operation gives up.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Diet {
    /// The most scratch of one product.
    cap: usize,
    /// Whether division may keep a reciprocal.
    has_reciprocal: bool,
}

impl Diet {
    /// The fastest with which `need` is within `limit`, or else the leanest, and that need. `None` if
    /// `usual`, the need without any, is no more.
    pub(crate) fn choose<L: Limb, K: Kernels<L>>(
        ops: &Ops<'_, L, K>,
        [usual, limit]: [usize; 2],
        need: &dyn Fn(&Ops<'_, L, K>) -> Need,
    ) -> (Option<Self>, usize) {
        let caps = [8, 6, 5, 4, 3, 2, 0].map(|eighths| limit / 8 * eighths);
        let diets = caps
            .into_iter()
            .flat_map(|cap| [true, false].map(|has_reciprocal| Self { cap, has_reciprocal }));
        let mut best = (None, usual);
        for diet in diets {
            if best.1 <= limit {
                break;
            }
            let lean = need(&diet.on(ops).ops());
            best = lean.ok().filter(|&lean| lean < best.1).map_or(best, |lean| (Some(diet), lean));
        }
        best
    }

    #[cold]
    fn on<'a, L, K>(self, ops: &Ops<'a, L, K>) -> Lean<'a, L, K> {
        /// Each leaf of a conversion is rounded up to limbs, and a fraction's has guard bits too.
        const MIN_LEAF: usize = 30;

        let Ops { by, kernels, limits } = *ops;
        let div_newton = if self.has_reciprocal { limits.div_newton } else { usize::MAX };
        let limits =
            Limits { div_newton, radix: limits.radix.max(MIN_LEAF), is_lean: true, ..*limits };
        Lean { by: Capped { by, kernels, cap: self.cap }, limits }
    }
}

impl<L: Limb, K: Kernels<L>> Ops<'_, L, K> {
    /// Lends `work` the same operations, on `diet` if there is one.
    #[inline(always)]
    pub(crate) fn on_diet<T>(
        &self,
        diet: Option<Diet>,
        work: impl FnOnce(&Ops<'_, L, K>) -> T,
    ) -> T {
        let lean = diet.map(|diet| diet.on(self));
        work(&lean.as_ref().map_or(Ops { ..*self }, Lean::ops))
    }

    /// Lends `work` the same operations, with products that keep to `cap` if they can.
    pub(crate) fn capped<T>(&self, cap: usize, work: impl FnOnce(&Ops<'_, L, K>) -> T) -> T {
        work(&Diet { cap, has_reciprocal: true }.on(self).ops())
    }
}

/// What the [`Ops`] of a diet refer to.
struct Lean<'a, L, K> {
    by: Capped<'a, L, K>,
    limits: Limits,
}

impl<L: Limb, K: Kernels<L>> Lean<'_, L, K> {
    fn ops(&self) -> Ops<'_, L, K> {
        Ops { by: &self.by, kernels: self.by.kernels, limits: &self.limits }
    }
}

/// A multiplier that prepares nothing, works on one product at a time, and splits any that would take
/// more than `cap`. Whatever `by` asks for, a product takes at most that, or [`LEANEST`] times its length.
struct Capped<'a, L, K> {
    by: &'a dyn Multiplier<L>,
    kernels: &'a K,
    cap: usize,
}

/// The finest split of our multipliers is within this, and so is Karatsuba.
const LEANEST: usize = 3;

enum Way {
    Whole,
    Split(Split),
    Karatsuba,
}

impl<L: Limb, K: Kernels<L>> Capped<'_, L, K> {
    fn way(&self, shape: Shape) -> (Way, usize) {
        /// Up to these short operands, Karatsuba is as fast as a split; and is not slower by much.
        const SHORT: [usize; 2] = [1 << 9, 1 << 13];

        let need = |shape: Shape| shape.try_scratch_of(self.by).unwrap_or(usize::MAX);
        let split = |ways| {
            let split = Split::new::<L>(ways, shape);
            (Way::Split(split), split.need(need(split.values), Team::SOLO))
        };
        let ways = || {
            let splits = (2..=L::MAX_WAYS).filter(|_| shape.short > SHORT[0]);
            [(Way::Whole, need(shape))].into_iter().chain(splits.map(split))
        };
        let leanest = || {
            let leanest = ways().min_by_key(|&(_, need)| need).filter(|_| shape.short > SHORT[1]);
            leanest.filter(|&(_, need)| need / LEANEST < shape.product_len())
        };
        let karatsuba = (Way::Karatsuba, Karatsuba::<L>::max_scratch_len(shape.long, shape.short));
        let fitting = ways().find(|&(_, need)| need <= self.cap);
        fitting.or_else(leanest).unwrap_or(karatsuba)
    }

    fn run(&self, out: &mut [L], operands: Operands<'_, L>, scratch: &mut [L]) {
        let inner = |out: &mut [L], operands: Operands<'_, L>, scratch: &mut [L]| {
            operands.multiply_with(self.by, out, scratch);
        };
        match self.way(operands.shape()).0 {
            Way::Whole => inner(out, operands, scratch),
            Way::Split(split) => {
                toom::multiply_in_sequence(
                    self.kernels,
                    &split,
                    out,
                    operands,
                    scratch,
                    Team::SOLO,
                    inner,
                );
            }
            Way::Karatsuba => karatsuba::multiply(self.kernels, out, operands, scratch),
        }
    }
}

impl<L: Limb, K: Kernels<L>> Multiplier<L> for Capped<'_, L, K> {
    fn scratch_len(&self, a_len: usize, b_len: usize) -> usize {
        self.way(Shape::product(a_len, b_len)).1
    }

    fn mul(&self, out: &mut [L], a: &[L], b: &[L], scratch: &mut [L]) {
        self.run(out, Operands::product(a, b), scratch);
    }

    fn sqr_scratch_len(&self, len: usize) -> usize {
        self.way(Shape::square(len)).1
    }

    fn sqr(&self, out: &mut [L], a: &[L], scratch: &mut [L]) {
        self.run(out, Operands::square(a), scratch);
    }

    fn extras(&self) -> Option<&dyn Extras<L>> {
        self.by.extras().map(|_| self as _)
    }
}

impl<L: Limb, K: Kernels<L>> Extras<L> for Capped<'_, L, K> {
    fn plan(&self, request: Request) -> Option<Plan> {
        let plan = self.by.extras()?.plan(request)?;
        (plan.scratch_len(false) <= self.cap).then(|| plan.with_prepared(0, 0))
    }

    fn mul_planned(
        &self,
        plan: &Plan,
        out: &mut [L],
        a: &[L],
        b: &[L],
        prepared: Option<&[L]>,
        scratch: &mut [L],
    ) -> bool {
        self.by
            .extras()
            .is_some_and(|extras| extras.mul_planned(plan, out, a, b, prepared, scratch))
    }
}
