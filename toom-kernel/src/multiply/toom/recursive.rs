//! Toom-Cook over itself.

use super::Split;
use crate::limbs::operands::{Operands, Shape};
use crate::multiply::algorithm::{Algorithm, multiplier_methods};
use crate::multiply::slices;
use crate::parallel::{Team, split_weight};
use crate::{Executor, Karatsuba, Kernels, Limb, Multiplier, Parallel, Portable, Thresholds};

/// B at [`Thresholds::toom`].
const FIRST_WAYS: usize = 4;

/// From this ratio of lengths, one thread cuts the long operand into slices first.
const SLICED_RATIO: usize = 4;

/// Scratch for the limbs by which the values of a small split outgrow its blocks.
const GROWTH_LEN: usize = 96;

/// Toom-Cook all the way down, with B chosen by size at each level, then [`Karatsuba`].
///
/// Scratch is under 5 operand sizes, and 1.5 more for each further thread.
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

enum Method<'a> {
    Karatsuba,
    Slices,
    Toom(Split, Team<'a>),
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
    fn is_karatsuba(&self, shape: Shape) -> bool {
        shape.short < self.karatsuba.thresholds.toom.max(1) || self.karatsuba.is_basecase(shape)
    }

    /// The fastest method that leaves its inner products at least the scratch of Karatsuba, out of `limit` limbs.
    #[inline]
    fn method<'a>(&self, shape: Shape, team: Team<'a>, limit: usize) -> Method<'a> {
        if self.is_karatsuba(shape) {
            return Method::Karatsuba;
        }
        if shape.long / SLICED_RATIO >= shape.short && team.threads() == 1 {
            return Method::Slices;
        }
        // The linear passes cost B·n, so the best B grows with the cost per limb of the inner products.
        let threshold = self.karatsuba.thresholds.toom.max(1);
        let by_size = (shape.short / threshold).saturating_mul(FIRST_WAYS * FIRST_WAYS).isqrt();
        let ways = by_size.max(team.threads()).min(L::MAX_WAYS);
        // The values are longer than the blocks, which can outweigh splitting a small operand. So a split must
        // reduce the total of limb products, which also makes the recursion end.
        let area = |shape: Shape| shape.long as u128 * shape.short as u128;
        let splits = (2..=ways).rev().map(|ways| Split::new::<L>(ways, shape)).filter(|split| {
            split.is_sliced() || area(split.values) < area(shape) / split.products() as u128
        });
        let mut fitting = splits.filter_map(|split| {
            let workers = |inner: usize| split.max_workers(inner, limit);
            let team = team.at_most(workers(self.need(split.values, Team::SOLO)));
            let fits = workers(self.karatsuba.need(split.values, Team::SOLO)) > 0;
            fits.then_some(Method::Toom(split, team))
        });
        fitting.next().unwrap_or(Method::Karatsuba)
    }
}

impl<L: Limb, K: Kernels<L>> Algorithm<L> for RecursiveToom<L, K> {
    /// With p the length of the product, the slots of a split take 2p, and a worker takes p/B and the scratch of a
    /// product of that length. That is within 3p/8: B is at least 8 unless the inner product is Karatsuba's, which takes
    /// its own length. Where a split would not fit, `method` takes a smaller B, fewer threads or Karatsuba.
    fn need(&self, shape: Shape, team: Team<'_>) -> usize {
        if self.is_karatsuba(shape) {
            return self.karatsuba.need(shape, team);
        }
        let threads = team.for_split(shape.bytes::<L>()).threads();
        let longest =
            if threads == 1 { shape.short.saturating_mul(SLICED_RATIO) } else { usize::MAX };
        let eighth = shape.long.min(longest).saturating_add(shape.short).div_ceil(8);
        // At most 2B - 1 workers are busy, which together take under 7p.
        let workers = (24 / L::MAX_WAYS.min(8) + 6 * (threads - 1)).min(56);
        eighth.saturating_mul(16 + workers).saturating_add(GROWTH_LEN * threads.min(L::MAX_WAYS))
    }

    fn weight(&self, shape: Shape) -> usize {
        split_weight(shape.bytes::<L>())
    }

    /// It keeps within `scratch`, which is at least that of Karatsuba.
    fn run(&self, out: &mut [L], operands: Operands<'_, L>, scratch: &mut [L], team: Team<'_>) {
        let (kernels, shape) = (&self.karatsuba.kernels, operands.shape());
        let inner = |out: &mut [L], operands: Operands<'_, L>, scratch: &mut [L]| {
            self.run(out, operands, scratch, Team::SOLO);
        };
        match self.method(shape, team.for_split(shape.bytes::<L>()), scratch.len()) {
            Method::Karatsuba => self.karatsuba.run(out, operands, scratch, team),
            Method::Slices => slices::multiply(kernels, out, operands, scratch, inner),
            Method::Toom(split, team) => {
                super::multiply(kernels, &split, out, operands, scratch, team, inner)
            }
        }
    }
}

impl<L: Limb, K: Kernels<L>> Multiplier<L> for RecursiveToom<L, K> {
    multiplier_methods!();
}
