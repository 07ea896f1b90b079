//! The choice of algorithm by size.

mod method;
mod ranges;

use method::{Algorithms, ceiling};

use super::multiplier::Extras;
use super::plan::Plan;
use super::planned;
use super::stripes::Stripes;
use crate::limbs::operands::{Operands, Shape};
use crate::multiply::algorithm::{Algorithm, extras_methods, multiplier_methods};
use crate::multiply::multiplier::addressable;
use crate::multiply::schoolbook::basecase_if_fitting;
use crate::parallel::{Start, Team};
use crate::transform::fft::Sharing;
use crate::transform::request::{Request, Step};
use crate::{
    Error, Executor, Kernels, Limb, Multiplier, Parallel, Portable, RecursiveToom, Thresholds,
};

/// The long operand from which threads or the FFT may take a product whose short one is in the base case.
const LONG: usize = ranges::min(Stripes::MIN_LEN, ranges::VERY_LONG);

/// The best algorithm at every size: the base case, Karatsuba, Toom-Cook, the FFT or the NTT.
///
/// With the kernels of `toom-asm`, this is all that `toom_std::Auto` does on one thread. Scratch never falls as an
/// operand grows. From 100,000 limbs up, it is at most 6 times the length of the product.
///
/// ```
/// use toom_kernel::{Dispatcher, Multiplier};
///
/// let dispatcher = Dispatcher::new();
/// let (a, b) = (vec![2u64; 900], vec![3; 1100]);
/// let mut product = vec![0; 2000];
/// dispatcher.mul(&mut product, &a, &b, &mut vec![0; dispatcher.scratch_len(900, 1100)]);
/// assert_eq!(product[1000], 5400);
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Dispatcher<L, K = Portable> {
    algorithms: Algorithms<L, K>,
    scratch_limit: usize,
    /// Products and squares whose short operand is below these go straight to the base case.
    small: [usize; 2],
}

impl<L: Limb> Dispatcher<L> {
    /// The dispatcher on the portable kernels.
    #[must_use]
    pub const fn new() -> Self {
        Self::over(RecursiveToom::new(), usize::MAX)
    }
}

impl<L: Limb> Default for Dispatcher<L> {
    fn default() -> Self {
        Self::new()
    }
}

impl<L: Limb, K: Kernels<L>> Dispatcher<L, K> {
    /// The dispatcher on the given kernels, with their thresholds.
    #[must_use]
    pub fn with_kernels(kernels: K) -> Self {
        Self::over(RecursiveToom::with_kernels(kernels), usize::MAX)
    }

    /// Replaces the thresholds.
    #[must_use]
    pub fn with_thresholds(self, thresholds: Thresholds) -> Self {
        Self::over(self.algorithms.toom.with_thresholds(thresholds), self.scratch_limit)
    }

    /// Its thresholds.
    pub fn thresholds(&self) -> Thresholds {
        self.algorithms.karatsuba().thresholds
    }

    /// Trades time for memory, so that scratch is at most `limbs`, in every operation of an
    /// [`Arithmetic`](crate::Arithmetic#scratch) over it too.
    ///
    /// Large products put Toom-Cook over the NTT, which about doubles the time. With `u32` and
    /// `u64` limbs, 3 times the length of the product (6 operand sizes) can always be met.
    ///
    /// Where the limit cannot be met, [`Multiplier::try_scratch_len`] and
    /// [`Multiplier::try_mul`] return [`Error::ScratchLimit`], `mul` panics with it, and
    /// `scratch_len` returns the smallest limit that could be met.
    ///
    /// ```
    /// use toom_kernel::{Dispatcher, Error, Multiplier};
    ///
    /// let limited = Dispatcher::<u64>::new().with_scratch_limit(600_000);
    /// assert!(limited.scratch_len(100_000, 100_000) <= 600_000);
    /// assert!(matches!(limited.try_scratch_len(500_000, 500_000), Err(Error::ScratchLimit { .. })));
    /// ```
    #[must_use]
    pub fn with_scratch_limit(self, limbs: usize) -> Self {
        Self { scratch_limit: limbs, ..self }
    }

    /// Scratch that is enough for every product and square whose operands are no longer than the
    /// longer of these, so that an arena can be sized once. It never falls as the lengths grow.
    ///
    /// It is 0 for the base case, about 2 lengths for Karatsuba, 24 for the FFT and 12 from
    /// 100,000 limbs, and at most
    /// the [scratch limit](Self::with_scratch_limit).
    ///
    /// ```
    /// use toom_kernel::{Dispatcher, Multiplier};
    ///
    /// let dispatcher = Dispatcher::<u64>::new();
    /// let arena = dispatcher.max_scratch_len(131_073, 131_073);
    /// assert!(dispatcher.scratch_len(131_072, 131_072) <= arena);
    /// ```
    #[must_use]
    pub fn max_scratch_len(&self, a_len: usize, b_len: usize) -> usize {
        self.max_need(a_len.max(b_len), Team::SOLO)
    }

    fn max_need(&self, len: usize, team: Team<'_>) -> usize {
        let (shapes, karatsuba) =
            ([Shape::product(len, len), Shape::square(len)], self.algorithms.karatsuba());
        let need = match shapes.iter().all(|&shape| self.algorithms.is_karatsuba(shape, team)) {
            true => karatsuba.need(shapes[0], team).max(karatsuba.need(shapes[1], team)),
            false => ceiling::<L>(shapes[0]),
        };
        need.min(self.scratch_limit)
    }

    /// Runs large products on `executor`.
    #[must_use]
    pub fn with_executor<E: Executor>(mut self, executor: E) -> Parallel<Self, E> {
        self.algorithms.sharing = Sharing::LINKED;
        Parallel::new(self, executor)
    }

    const fn over(toom: RecursiveToom<L, K>, scratch_limit: usize) -> Self {
        let t = toom.karatsuba.thresholds;
        let small = [
            ranges::min(t.karatsuba, t.first_transform(false)),
            ranges::min(t.karatsuba_sqr, t.first_transform(true)),
        ];
        Self { algorithms: Algorithms { toom, sharing: Sharing::NONE }, scratch_limit, small }
    }

    /// Whether a product is plainly one for the base case.
    #[inline(always)]
    fn is_small(&self, shape: Shape) -> bool {
        shape.short < self.small[usize::from(shape.square)] && (shape.square || shape.long < LONG)
    }

    /// The scratch of a product whose fastest method takes `bound`, which is over the limit.
    #[cold]
    fn limited_need(&self, shape: Shape, team: Team<'_>, bound: usize) -> Result<usize, Error> {
        let least_within = |limit| self.algorithms.method(shape, team, limit).map(|(_, need)| need);
        if least_within(self.scratch_limit).is_some() {
            return addressable::<L>(self.scratch_limit);
        }
        // A method that meets a limit meets every larger one, so bisection finds the smallest.
        let (mut too_small, mut needed) = (self.scratch_limit, addressable::<L>(bound)?);
        while needed - too_small > 1 {
            let middle = too_small.midpoint(needed);
            match least_within(middle) {
                Some(need) => needed = need,
                None => too_small = middle,
            }
        }
        Err(Error::ScratchLimit { needed, limit: self.scratch_limit })
    }
}

impl<L: Limb, K: Kernels<L>> Algorithm<L> for Dispatcher<L, K> {
    #[inline]
    fn need(&self, shape: Shape, team: Team<'_>) -> usize {
        match self.try_need(shape, team) {
            Ok(needed) | Err(Error::ScratchLimit { needed, .. }) => needed,
            Err(_) => usize::MAX,
        }
    }

    #[inline]
    fn try_need(&self, shape: Shape, team: Team<'_>) -> Result<usize, Error> {
        if self.is_small(shape) {
            return Ok(0);
        }
        let bound = match self.algorithms.is_karatsuba(shape, team) {
            true => self.algorithms.karatsuba().need(shape, team),
            false => self.algorithms.scratch_bound(shape, team),
        };
        if bound <= self.scratch_limit {
            addressable::<L>(bound)
        } else {
            self.limited_need(shape, team, bound)
        }
    }

    #[inline]
    fn run(&self, out: &mut [L], operands: Operands<'_, L>, scratch: &mut [L], team: Team<'_>) {
        match self.algorithms.is_karatsuba(operands.shape(), team) {
            true => self.algorithms.karatsuba().run(out, operands, scratch, team),
            false => self.algorithms.run(out, operands, scratch, team),
        }
    }

    #[inline]
    fn weight(&self, shape: Shape) -> usize {
        Stripes::weight::<L>(shape)
    }

    #[inline(always)]
    fn multiply_if_small(&self, out: &mut [L], operands: Operands<'_, L>) -> bool {
        let kernels = &self.algorithms.karatsuba().kernels;
        self.is_small(operands.shape()) && basecase_if_fitting(kernels, out, operands)
    }

    fn plan_for(&self, request: Request, team: Team<'_>) -> Option<Plan> {
        self.algorithms.plan(request, team, self.scratch_limit)
    }

    fn run_plan(&self, plan: &Plan, step: Step<'_, L>, scratch: &mut [L], team: Team<'_>) -> bool {
        let threads = self.algorithms.sharing.on(team);
        planned::run(&self.algorithms.karatsuba().kernels, plan, step, scratch, threads)
    }

    fn max_transform_len(&self, len: usize) -> usize {
        self.algorithms.transform_bound(len)
    }

    #[inline]
    fn limit(&self) -> usize {
        self.scratch_limit
    }

    fn bound(&self, len: usize, team: Team<'_>) -> Option<usize> {
        Some(self.max_need(len, team))
    }
}

impl<L: Limb, K: Kernels<L>> Multiplier<L> for Dispatcher<L, K> {
    multiplier_methods!();

    #[inline]
    fn extras(&self) -> Option<&dyn Extras<L>> {
        Some(self)
    }
}

impl<L: Limb, K: Kernels<L>> Extras<L> for Dispatcher<L, K> {
    extras_methods!();
}

impl<L: Limb, K: Kernels<L>, E: Executor> Parallel<Dispatcher<L, K>, E> {
    /// [`Dispatcher::max_scratch_len`], on these threads.
    #[must_use]
    pub fn max_scratch_len(&self, a_len: usize, b_len: usize) -> usize {
        let len = a_len.max(b_len);
        self.sequential().max_need(len, self.team(Shape::square(len).bytes::<L>()).planned())
    }
}
