//! Toom-Cook over itself.

use super::Split;
use crate::limbs::operands::{Operands, Shape};
use crate::multiply::algorithm::{Algorithm, multiplier_methods};
use crate::multiply::slices;
use crate::parallel::Team;
use crate::{Executor, Karatsuba, Kernels, Limb, Multiplier, Parallel, Portable, Thresholds};

/// B at [`Thresholds::toom`].
const FIRST_WAYS: usize = 4;

/// Toom-Cook all the way down, with B chosen by size at each level, then [`Karatsuba`].
///
/// ```
/// use toom_kernel::{Multiplier, RecursiveToom};
///
/// let toom = RecursiveToom::new();
/// let (a, mut square) = (vec![1u64; 10_000], vec![0; 20_000]);
/// toom.sqr(&mut square, &a, &mut vec![0; toom.sqr_scratch_len(a.len())]);
/// assert_eq!(square[9_999], 10_000);
/// ```
#[derive(Clone, Copy, Debug)]
pub struct RecursiveToom<L, K = Portable> {
    pub(crate) karatsuba: Karatsuba<L, K>,
}

enum Step {
    Karatsuba,
    Slices,
    Toom(Split),
}

impl<L: Limb> RecursiveToom<L> {
    /// Recursive Toom-Cook on the portable kernels.
    #[must_use]
    pub const fn new() -> Self {
        Self { karatsuba: Karatsuba::new() }
    }
}

impl<L: Limb> Default for RecursiveToom<L> {
    fn default() -> Self {
        Self::new()
    }
}

impl<L: Limb, K: Kernels<L>> RecursiveToom<L, K> {
    /// Recursive Toom-Cook on the given kernels, with their thresholds.
    #[must_use]
    pub fn with_kernels(kernels: K) -> Self {
        Self { karatsuba: Karatsuba::with_kernels(kernels) }
    }

    /// Replaces the thresholds.
    #[must_use]
    pub fn with_thresholds(self, thresholds: Thresholds) -> Self {
        Self { karatsuba: self.karatsuba.with_thresholds(thresholds) }
    }

    /// Runs the top level on `executor`.
    #[must_use]
    pub fn with_executor<E: Executor>(self, executor: E) -> Parallel<Self, E> {
        Parallel::new(self, executor)
    }

    #[inline]
    fn step(&self, shape: Shape, team: Team<'_>) -> Step {
        let threshold = self.karatsuba.thresholds.toom.max(1);
        if shape.short < threshold || self.karatsuba.is_basecase(shape) {
            return Step::Karatsuba;
        }
        if shape.long / 4 >= shape.short && team.threads() == 1 {
            return Step::Slices;
        }
        // The linear passes cost B·n, so B can grow with what each product costs per limb.
        let by_size = (shape.short / threshold).saturating_mul(FIRST_WAYS * FIRST_WAYS).isqrt();
        let ways = by_size.max(team.threads()).min(L::MAX_WAYS);
        // Growth can outweigh the split of a small operand. Requiring fewer limb products in all
        // also makes the recursion shrink.
        let area = |shape: Shape| shape.long as u128 * shape.short as u128;
        (2..=ways)
            .rev()
            .map(|ways| Split::new::<L>(ways, shape))
            .find(|split| {
                split.is_sliced() || area(split.values) < area(shape) / split.products() as u128
            })
            .map_or(Step::Karatsuba, Step::Toom)
    }
}

impl<L: Limb, K: Kernels<L>> Algorithm<L> for RecursiveToom<L, K> {
    fn need(&self, shape: Shape, team: Team<'_>) -> usize {
        let team = team.for_split(shape.bytes::<L>());
        match self.step(shape, team) {
            Step::Karatsuba => self.karatsuba.need(shape, team),
            Step::Slices => slices::need(shape, |slice| self.need(slice, Team::SOLO)),
            Step::Toom(split) => split.need(self.need(split.values, Team::SOLO), team),
        }
    }

    fn run(&self, out: &mut [L], operands: Operands<'_, L>, scratch: &mut [L], team: Team<'_>) {
        let (kernels, team) =
            (&self.karatsuba.kernels, team.for_split(operands.shape().bytes::<L>()));
        let inner = |out: &mut [L], operands: Operands<'_, L>, scratch: &mut [L]| {
            self.run(out, operands, scratch, Team::SOLO);
        };
        match self.step(operands.shape(), team) {
            Step::Karatsuba => self.karatsuba.run_with_thirds(out, operands, scratch),
            Step::Slices => {
                slices::multiply(kernels, out, operands, operands.short.len(), scratch, inner)
            }
            Step::Toom(split) => {
                super::multiply(kernels, &split, out, operands, scratch, team, inner)
            }
        }
    }
}

impl<L: Limb, K: Kernels<L>> Multiplier<L> for RecursiveToom<L, K> {
    multiplier_methods!();
}
