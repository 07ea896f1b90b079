//! The choice of algorithm by size.

use crate::algorithm::{Algorithm, Operands, Shape, multiplier_methods};
use crate::multiplier::addressable;
use crate::ntt::Route;
use crate::schoolbook::basecase;
use crate::team::Team;
use crate::{
    Error, Executor, Karatsuba, Kernels, Limb, Multiplier, Parallel, Portable, RecursiveToom,
    Thresholds,
};

/// The longest short operand that falls back on Karatsuba to meet a scratch limit. Above it, the
/// loss of speed would look like a hang, so the limit is reported instead.
const MAX_FRUGAL_LEN: usize = 1 << 13;

/// The best algorithm at every size: the base case, Karatsuba, Toom-Cook or the NTT.
///
/// With the kernels of `toom-asm`, this is all that `toom_std::Auto` does on one thread. From
/// 100,000 limbs up, scratch is at most 6 times the length of the product.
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
    toom: RecursiveToom<L, K>,
    scratch_limit: usize,
    /// Products and squares whose short operand is below these go straight to the base case.
    small: [usize; 2],
}

#[derive(Clone, Copy)]
enum Choice {
    Karatsuba,
    Toom,
    SequentialToom,
    Ntt(Route),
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
        Self::over(self.toom.with_thresholds(thresholds), self.scratch_limit)
    }

    /// Trades time for memory, so that scratch is at most `limbs`.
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
    /// let frugal = Dispatcher::<u64>::new().with_scratch_limit(600_000);
    /// assert!(frugal.scratch_len(100_000, 100_000) <= 600_000);
    /// assert!(matches!(frugal.try_scratch_len(500_000, 500_000), Err(Error::ScratchLimit { .. })));
    /// ```
    #[must_use]
    pub fn with_scratch_limit(self, limbs: usize) -> Self {
        Self { scratch_limit: limbs, ..self }
    }

    /// Runs large products on `executor`.
    #[must_use]
    pub fn with_executor<E: Executor>(self, executor: E) -> Parallel<Self, E> {
        Parallel::new(self, executor)
    }

    const fn over(toom: RecursiveToom<L, K>, scratch_limit: usize) -> Self {
        const fn min(a: usize, b: usize) -> usize {
            if a < b { a } else { b }
        }
        let t = toom.karatsuba.thresholds;
        let small =
            [min(t.karatsuba, min(t.ntt, t.ntt_unbalanced)), min(t.karatsuba_sqr, t.ntt_sqr)];
        Self { toom, scratch_limit, small }
    }

    #[inline]
    fn karatsuba(&self) -> &Karatsuba<L, K> {
        &self.toom.karatsuba
    }

    #[inline]
    fn suits_ntt(&self, shape: Shape) -> bool {
        let Thresholds { ntt, ntt_sqr, ntt_unbalanced, .. } = self.karatsuba().thresholds;
        let threshold = match shape {
            Shape { square: true, .. } => ntt_sqr,
            Shape { long, short, .. } if long / 8 >= short => ntt_unbalanced,
            _ => ntt,
        };
        shape.short >= threshold.max(1)
    }

    #[inline(always)]
    fn is_small(&self, shape: Shape) -> bool {
        shape.short < self.small[usize::from(shape.square)]
    }

    /// Whether a plan could only choose Karatsuba. Planning would add a tenth to its time.
    #[inline]
    fn is_plainly_karatsuba(&self, shape: Shape) -> bool {
        shape.short < self.karatsuba().thresholds.toom
            && !self.suits_ntt(shape)
            && self.karatsuba().need(shape, Team::SOLO) <= self.scratch_limit
    }

    /// The fastest choice within `limit`, with its scratch.
    fn choose(&self, shape: Shape, team: Team<'_>, limit: usize) -> Option<(Choice, usize)> {
        let fits = |choice, need| (need <= limit).then_some((choice, need));
        let frugal = || fits(Choice::Karatsuba, self.karatsuba().need(shape, team));
        let is_short = shape.short <= MAX_FRUGAL_LEN;
        if self.suits_ntt(shape) {
            let worthwhile = |route: &Route| !matches!(route, Route::Split(split, _) if is_short && !self.suits_ntt(split.values));
            let route = Route::within::<L>(shape, team, limit).filter(worthwhile);
            route.map(|route| (Choice::Ntt(route), route.need::<L>()))
        } else {
            fits(Choice::Toom, self.toom.need(shape, team))
                .or_else(|| fits(Choice::SequentialToom, self.toom.need(shape, Team::SOLO)))
        }
        .or_else(|| if is_short { frugal() } else { None })
    }

    /// The choice within the limit, or why there is none.
    fn plan(&self, shape: Shape, team: Team<'_>) -> Result<(Choice, usize), Error> {
        if let Some((choice, need)) = self.choose(shape, team, self.scratch_limit) {
            return Ok((choice, addressable::<L>(need)?));
        }
        // Whatever meets a limit meets a larger one, so bisection finds the smallest.
        let (_, mut needed) = self.choose(shape, team, usize::MAX).ok_or(Error::TooLarge)?;
        let mut too_small = self.scratch_limit;
        while needed - too_small > 1 {
            let middle = too_small + (needed - too_small) / 2;
            match self.choose(shape, team, middle) {
                Some((_, need)) => needed = need,
                None => too_small = middle,
            }
        }
        Err(Error::ScratchLimit { needed: addressable::<L>(needed)?, limit: self.scratch_limit })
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
        if self.is_small(shape) { Ok(0) } else { self.plan(shape, team).map(|(_, need)| need) }
    }

    fn run(&self, out: &mut [L], operands: Operands<'_, L>, scratch: &mut [L], team: Team<'_>) {
        let plan = self.plan(operands.shape(), team);
        operands.assert_fit(out, scratch, plan.map(|(_, need)| need));
        match plan.map(|(choice, _)| choice) {
            Ok(Choice::Karatsuba) => self.karatsuba().run(out, operands, scratch, team),
            Ok(Choice::Toom) => self.toom.run(out, operands, scratch, team),
            Ok(Choice::SequentialToom) => self.toom.run(out, operands, scratch, Team::SOLO),
            Ok(Choice::Ntt(route)) => {
                route.run(&self.karatsuba().kernels, out, operands, scratch, team)
            }
            Err(_) => unreachable!("the product was refused above"),
        }
    }

    /// `run` checks the lengths against the plan that it makes anyway.
    #[inline(never)]
    fn checked(&self, out: &mut [L], operands: Operands<'_, L>, scratch: &mut [L], team: Team<'_>) {
        if self.is_plainly_karatsuba(operands.shape()) {
            self.karatsuba().checked(out, operands, scratch, team);
        } else {
            self.run(out, operands, scratch, team);
        }
    }

    #[inline(always)]
    fn try_small(&self, out: &mut [L], operands: Operands<'_, L>) -> bool {
        let small = self.is_small(operands.shape())
            && out.len() == operands.long.len() + operands.short.len();
        if small {
            basecase(&self.karatsuba().kernels, out, operands);
        }
        small
    }
}

impl<L: Limb, K: Kernels<L>> Multiplier<L> for Dispatcher<L, K> {
    multiplier_methods!();
}
