//! The NTT as a multiplier, with Toom-Cook over it where it is too short or too large.

use core::marker::PhantomData;

use super::algorithm::{Algorithm, extras_methods, multiplier_methods};
use super::multiplier::Extras;
use super::plan::Plan;
use super::planned;
use super::toom::{self, Split};
use crate::limbs::operands::{Operands, Shape};
use crate::parallel::Team;
use crate::transform::fft::Sharing;
use crate::transform::ntt;
use crate::transform::request::{Request, Step};
use crate::{Executor, Kernels, Limb, Multiplier, Parallel, Portable};

/// Multiplies by number-theoretic transforms, in O(n log n) time and exactly.
///
/// Squaring saves one transform in three, and a very unbalanced product transforms the short
/// operand once. The largest transform takes a shorter operand of 640 MiB (1.6·10^9 digits); past
/// it, Toom-Cook splits, which reaches [`Limb::MAX_WAYS`] times as far. The smallest has 512
/// points, so this is slow below a few hundred limbs: [`Dispatcher`](crate::Dispatcher) knows when
/// to use it.
///
/// ```
/// use toom_kernel::{Multiplier, Ntt};
///
/// let ntt = Ntt::new();
/// let (a, b) = (vec![u64::MAX; 3000], vec![u64::MAX; 2000]);
/// let mut product = vec![0; 5000];
/// ntt.mul(&mut product, &a, &b, &mut vec![0; ntt.scratch_len(3000, 2000)]);
/// assert_eq!((product[0], product[3000]), (1, u64::MAX - 1));
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct Ntt<L, K = Portable> {
    pub(crate) kernels: K,
    limb: PhantomData<L>,
}

impl<L: Limb> Ntt<L> {
    /// The NTT on portable arithmetic.
    #[must_use]
    pub const fn new() -> Self {
        Self::with_kernels(Portable)
    }
}

impl<L: Limb, K: Kernels<L>> Ntt<L, K> {
    /// The NTT on the arithmetic of the given kernels: `toom_asm::Native` has AVX2 and AVX-512.
    #[must_use]
    pub const fn with_kernels(kernels: K) -> Self {
        Self { kernels, limb: PhantomData }
    }

    /// Runs conversion, transforms and reconstruction on `executor`.
    #[must_use]
    pub fn with_executor<E: Executor>(self, executor: E) -> Parallel<Self, E> {
        Parallel::new(self, executor)
    }
}

impl<L: Limb, K: Kernels<L>> Algorithm<L> for Ntt<L, K> {
    fn need(&self, shape: Shape, team: Team<'_>) -> usize {
        Route::scratch_bound::<L>(shape, team)
    }

    fn run(&self, out: &mut [L], operands: Operands<'_, L>, scratch: &mut [L], team: Team<'_>) {
        if operands.short.is_empty() {
            return out.fill(L::ZERO);
        }
        let route = Route::within::<L>(operands.shape(), team, scratch.len());
        route.expect("the scratch was checked").run(&self.kernels, out, operands, scratch, team);
    }

    fn plan_for(&self, request: Request, team: Team<'_>) -> Option<Plan> {
        ntt::Plan::for_request::<L>(request, team, usize::MAX).map(Plan::of_ntt::<L>)
    }

    fn max_transform_len(&self, len: usize) -> usize {
        ntt::Plan::transform_bound::<L>(len)
    }

    fn run_plan(&self, plan: &Plan, step: Step<'_, L>, scratch: &mut [L], team: Team<'_>) -> bool {
        planned::run(&self.kernels, plan, step, scratch, Sharing::NONE.on(team))
    }
}

impl<L: Limb, K: Kernels<L>> Multiplier<L> for Ntt<L, K> {
    multiplier_methods!();

    #[inline]
    fn extras(&self) -> Option<&dyn Extras<L>> {
        Some(self)
    }
}

impl<L: Limb, K: Kernels<L>> Extras<L> for Ntt<L, K> {
    extras_methods!();
}

/// How a product reaches the transforms.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Route {
    Direct(ntt::Plan),
    /// One Toom-Cook split, whose products follow one another, each with the whole team.
    Split(Split, ntt::Plan),
}

impl Route {
    /// Scratch within which there is a route, or `usize::MAX` beyond the finest split of the largest transform. It
    /// never falls as an operand grows.
    pub(crate) fn scratch_bound<L: Limb>(shape: Shape, team: Team<'_>) -> usize {
        if shape.short == 0 {
            return 0;
        }
        ntt::Plan::scratch_bound::<L>(shape, team).unwrap_or_else(|| {
            let most = shape.product_len().saturating_mul(ntt::MAX_SCRATCH_RATIO);
            Self::within::<L>(shape, team, most).map_or(usize::MAX, |_| most)
        })
    }

    /// The fastest route with at most `limit` limbs of scratch, for operands that are not empty.
    #[inline]
    pub(crate) fn within<L: Limb>(shape: Shape, team: Team<'_>, limit: usize) -> Option<Self> {
        ntt::Plan::new::<L>(shape, team, limit).map(Self::Direct).or_else(|| {
            (2..=L::MAX_WAYS).find_map(|ways| {
                let split = Split::new::<L>(ways, shape);
                let rest = limit.checked_sub(split.need(0, Team::SOLO))?;
                Some(Self::Split(split, ntt::Plan::new::<L>(split.values, team, rest)?))
            })
        })
    }

    pub(crate) fn need<L: Limb>(&self) -> usize {
        match self {
            Self::Direct(plan) => plan.scratch_len::<L>(),
            Self::Split(split, plan) => split.need(plan.scratch_len::<L>(), Team::SOLO),
        }
    }

    pub(crate) fn run<L: Limb>(
        &self,
        kernels: &impl Kernels<L>,
        out: &mut [L],
        operands: Operands<'_, L>,
        scratch: &mut [L],
        team: Team<'_>,
    ) {
        match self {
            Self::Direct(plan) => {
                plan.step(kernels.transforms(), Step::of(out, operands), scratch, team)
            }
            Self::Split(split, plan) => {
                let team = team.for_bytes(operands.shape().bytes::<L>());
                toom::multiply_in_sequence(
                    kernels,
                    split,
                    out,
                    operands,
                    scratch,
                    team,
                    |out, operands, scratch| {
                        plan.step(kernels.transforms(), Step::of(out, operands), scratch, team);
                    },
                );
            }
        }
    }
}
