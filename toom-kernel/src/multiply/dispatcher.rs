//! The choice of algorithm by size.

use core::iter;

use super::by_residues::ByResidues;
use super::multiplier::Extras;
use super::plan::Plan;
use super::planned;
use super::stripes::Stripes;
use crate::limbs::operands::{Operands, Shape};
use crate::multiply::algorithm::{Algorithm, extras_methods, multiplier_methods};
use crate::multiply::multiplier::addressable;
use crate::multiply::ntt::Route;
use crate::multiply::schoolbook::basecase;
use crate::parallel::Team;
use crate::transform::request::{Request, Step};
use crate::transform::{fft, ntt};
use crate::{
    Error, Executor, Karatsuba, Kernels, Limb, Multiplier, Parallel, Portable, RecursiveToom,
    Thresholds,
};

/// The longest short operand that falls back on Karatsuba to meet a scratch limit. Above it, the
/// loss of speed would look like a hang, so the limit is reported instead.
const MAX_FRUGAL_LEN: usize = 1 << 13;

/// The short operand from which any back end of the NTT is about as fast as Karatsuba, or faster.
const MIN_NTT_BYTES: usize = 4 << 10;

/// For a very long operand, the FFT's threshold falls by a sixth, but not below this short one.
const MIN_FFT_BYTES: usize = 128;

/// The product from which one FFT loses more to the cache than its [halves](ByResidues) cost.
const MIN_RESIDUES_BYTES: usize = 640 << 10;

/// The most scratch of an FFT that other operations may plan on. They have bounds of their own to keep.
const MAX_FFT_PLAN_BYTES: usize = 7 << 20;

/// From this modulus on, the widest vectors wrap faster by the NTT, even where whole products take the FFT.
const MIN_CYCLIC_BYTES: usize = 120 << 10;

/// The short operand below which the FFT is faster than two threads of any NTT.
const MIN_THREADED_BYTES: usize = 128 << 10;

/// Below this, a long operand by a short one is not worth a look at the threads or at the FFT.
const MIN_STRIPED_LEN: usize = 1 << 11;

/// The best algorithm at every size: the base case, Karatsuba, Toom-Cook, the FFT or the NTT.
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
    /// On at most this many threads.
    Toom(usize),
    Stripes(Stripes),
    Fft(fft::Plan),
    Residues(ByResidues),
    Ntt(Route),
}

/// The most scratch that any plan may take. It grows with the lengths, and Karatsuba is within it.
fn ceiling<L>(shape: Shape) -> usize {
    /// The buffers of the shortest transforms.
    const LEAST_BYTES: usize = 48 << 10;
    /// Below this length the FFT may take twice as much as the NTT, up to what that takes here.
    const LARGE: usize = 100_000;

    let for_ntt = shape.product_len().saturating_mul(6);
    if shape.long < LARGE {
        (2 * for_ntt + LEAST_BYTES / size_of::<L>()).min(12 * LARGE)
    } else {
        for_ntt
    }
}

/// Whether the short operand reaches the threshold for its kind of product.
#[inline]
fn reaches(shape: Shape, [balanced, square, unbalanced]: [usize; 3]) -> bool {
    let threshold = match shape {
        Shape { square: true, .. } => square,
        Shape { long, short, .. } if long / 8 >= short => unbalanced,
        _ => balanced,
    };
    shape.short >= threshold.max(1)
}

/// Whether threads might share a product whose short operand needs no plan.
#[inline(always)]
fn is_long(shape: Shape, team: Team<'_>) -> bool {
    team.threads() > 1 && shape.long >= MIN_STRIPED_LEN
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

    /// Its thresholds.
    pub fn thresholds(&self) -> Thresholds {
        self.karatsuba().thresholds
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
    /// let frugal = Dispatcher::<u64>::new().with_scratch_limit(600_000);
    /// assert!(frugal.scratch_len(100_000, 100_000) <= 600_000);
    /// assert!(matches!(frugal.try_scratch_len(500_000, 500_000), Err(Error::ScratchLimit { .. })));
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
        let shapes = [Shape::product(len, len), Shape::square(len)];
        let t = self.karatsuba().thresholds;
        let need = if len >= t.toom.min(t.fft).min(t.fft_sqr).min(t.ntt).min(t.ntt_sqr)
            || len / 2 >= t.fft_unbalanced.min(t.ntt_unbalanced)
            || team.for_split(shapes[0].bytes::<L>()).threads() > 1
        {
            ceiling::<L>(shapes[0])
        } else {
            shapes.map(|shape| self.karatsuba().need(shape, team)).into_iter().fold(0, usize::max)
        };
        need.min(self.scratch_limit)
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
        let small = [
            min(t.karatsuba, min(min(t.fft, t.fft_unbalanced), min(t.ntt, t.ntt_unbalanced))),
            min(t.karatsuba_sqr, min(t.fft_sqr, t.ntt_sqr)),
        ];
        Self { toom, scratch_limit, small }
    }

    #[inline]
    fn karatsuba(&self) -> &Karatsuba<L, K> {
        &self.toom.karatsuba
    }

    #[inline]
    fn suits_fft(&self, shape: Shape) -> bool {
        let t = &self.karatsuba().thresholds;
        let (Shape { long, short, .. }, lopsided) = (shape, t.fft_unbalanced);
        let between = |part: usize| lopsided.saturating_add(t.fft.saturating_sub(lopsided) / part);
        // Its time follows the mean length, and that of the others the product of the lengths.
        let balanced = match long / 2 < short {
            // A base case that reaches this far halves its operands, if both are within its reach.
            true if t.fft == t.karatsuba && long >= t.fft => between(3),
            true => t.fft.saturating_sub((long - short) / 2).max(t.fft.min(lopsided)),
            false if long / 3 < short => between(3),
            false => between(6),
        };
        // Many blocks share the transform of the short operand, and the plan.
        let is_very_long = long >= MIN_STRIPED_LEN && long / 28 >= short;
        let gain = lopsided.saturating_sub(MIN_FFT_BYTES / size_of::<L>()).min(lopsided / 6);
        let unbalanced = if is_very_long { lopsided - gain } else { lopsided };
        reaches(shape, [balanced, t.fft_sqr, unbalanced])
    }

    #[inline]
    fn suits_ntt(&self, shape: Shape, team: Team<'_>) -> bool {
        let t = &self.karatsuba().thresholds;
        // The FFT has no threads, so those of the NTT overtake it sooner.
        let by_threads = || {
            let threads = team.for_bytes(shape.bytes::<L>()).threads();
            threads > 1 && shape.short >= t.ntt / (2 * threads)
        };
        // On the widest vectors the two are close, and what the FFT loses to the cache follows the mean length.
        let profile = || self.karatsuba().kernels.transforms().fft_profile();
        let by_mean =
            shape.product_len() / 2 >= t.ntt && profile().is_some_and(|it| it.is_widest());
        let balanced = if by_mean { (t.ntt / 2).min(t.ntt_unbalanced) } else { t.ntt };
        reaches(shape, [balanced, t.ntt_sqr, t.ntt_unbalanced])
            || shape.short >= MIN_THREADED_BYTES / size_of::<L>() && by_threads()
    }

    #[inline]
    fn by_fft(&self, shape: Shape, team: Team<'_>, limit: usize) -> Option<(Choice, usize)> {
        let profile = self.karatsuba().kernels.transforms().fft_profile();
        let profile = profile.filter(|_| self.suits_fft(shape) && !self.suits_ntt(shape, team))?;
        let choose = |plan: fft::Plan| (Choice::Fft(plan), plan.scratch_len::<L>());
        let within_limit = || fft::Plan::new::<L>(profile, shape, limit).map(choose);
        // A square has one transform in the cache where a product has two.
        let is_cached = |plan: &fft::Plan| shape.square || plan.bytes() < MIN_RESIDUES_BYTES;
        let best = fft::Plan::unforced::<L>(profile, shape, limit)
            .filter(|plan| is_cached(plan) || shape.long / 4 >= shape.short);
        best.map(choose).or_else(|| self.by_residues(profile, shape, limit)).or_else(within_limit)
    }

    #[inline(never)]
    fn by_residues(
        &self,
        profile: fft::Profile,
        shape: Shape,
        limit: usize,
    ) -> Option<(Choice, usize)> {
        let inner = |shape| {
            self.choose(shape, Team::SOLO, self.scratch_limit).map_or(usize::MAX, |(_, need)| need)
        };
        let (way, need) = ByResidues::within::<L>(profile, shape, limit, inner)?;
        Some((Choice::Residues(way), need))
    }

    #[inline(always)]
    fn is_small(&self, shape: Shape) -> bool {
        shape.short < self.small[usize::from(shape.square)]
    }

    /// Whether a plan could only choose Karatsuba. Planning would add a tenth to its time.
    #[inline]
    fn is_plainly_karatsuba(&self, shape: Shape, team: Team<'_>) -> bool {
        !is_long(shape, team)
            && shape.short < self.karatsuba().thresholds.toom
            && !self.suits_fft(shape)
            && !self.suits_ntt(shape, team)
            && self.karatsuba().need(shape, Team::SOLO) <= self.scratch_limit
    }

    /// The fastest choice within `limit`, with its scratch.
    fn choose(&self, shape: Shape, team: Team<'_>, limit: usize) -> Option<(Choice, usize)> {
        let (most, limit) = (ceiling::<L>(shape), limit.min(ceiling::<L>(shape)));
        let fits = |choice, need| (need <= limit).then_some((choice, need));
        let frugal = || fits(Choice::Karatsuba, self.karatsuba().need(shape, team));
        let is_short = shape.short <= MAX_FRUGAL_LEN;
        let striped = || {
            let stripes =
                Stripes::new::<L>(shape, team).filter(|_| !self.suits_ntt(shape, team))?;
            fits(Choice::Stripes(stripes), stripes.need(|piece| self.need(piece, Team::SOLO)))
        };
        if let Some(choice) = is_long(shape, team).then(striped).flatten() {
            return Some(choice);
        }
        if let Some(choice) = self.by_fft(shape, team, limit) {
            return Some(choice);
        }
        // The NTT also stands in for an FFT that does not fit.
        let repays_ntt = |shape: Shape| {
            self.suits_ntt(shape, team)
                || self.suits_fft(shape) && shape.short >= MIN_NTT_BYTES / size_of::<L>()
        };
        if repays_ntt(shape) {
            let worthwhile = |route: &Route| match route {
                Route::Split(split, _) if is_short => repays_ntt(split.values),
                _ => true,
            };
            let route = Route::within::<L>(shape, team, limit).filter(worthwhile);
            let route = route.map(|route| (Choice::Ntt(route), route.need::<L>()));
            return route.or_else(|| if is_short { frugal() } else { None });
        }
        let halved = |&threads: &usize| (threads > 1).then_some(threads / 2);
        let toom = || {
            iter::successors(Some(team.for_split(shape.bytes::<L>()).threads()), halved).find_map(
                |threads| fits(Choice::Toom(threads), self.toom.need(shape, team.at_most(threads))),
            )
        };
        toom().or_else(|| if is_short || limit == most { frugal() } else { None })
    }

    #[inline(never)]
    fn run_choice(
        &self,
        choice: Choice,
        out: &mut [L],
        operands: Operands<'_, L>,
        scratch: &mut [L],
        team: Team<'_>,
    ) {
        match choice {
            Choice::Karatsuba => self.karatsuba().run_with_thirds(out, operands, scratch),
            Choice::Toom(threads) => self.toom.run(out, operands, scratch, team.at_most(threads)),
            Choice::Stripes(stripes) => {
                let kernels = &self.karatsuba().kernels;
                stripes.multiply(
                    kernels,
                    out,
                    operands,
                    scratch,
                    team,
                    |out, operands, scratch| {
                        self.checked(out, operands, scratch, Team::SOLO);
                    },
                );
            }
            Choice::Fft(plan) => {
                planned::run_fft(
                    &self.karatsuba().kernels,
                    &plan,
                    Step::of(out, operands),
                    scratch,
                );
            }
            Choice::Residues(way) => {
                let inner = |out: &mut [L], operands: Operands<'_, L>, scratch: &mut [L]| {
                    self.checked(out, operands, scratch, Team::SOLO);
                };
                way.multiply(&self.karatsuba().kernels, out, operands, scratch, &inner);
            }
            Choice::Ntt(route) => {
                route.run(&self.karatsuba().kernels, out, operands, scratch, team)
            }
        }
    }

    /// The choice within the limit, or why there is none.
    fn decide(&self, shape: Shape, team: Team<'_>) -> Result<(Choice, usize), Error> {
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
        if self.is_small(shape)
            && (shape.long < MIN_STRIPED_LEN || !is_long(shape, team) && !self.suits_fft(shape))
        {
            Ok(0)
        } else if self.is_plainly_karatsuba(shape, team) {
            self.karatsuba().try_need(shape, team)
        } else {
            self.decide(shape, team).map(|(_, need)| need)
        }
    }

    fn run(&self, out: &mut [L], operands: Operands<'_, L>, scratch: &mut [L], team: Team<'_>) {
        let plan = self.decide(operands.shape(), team);
        operands.assert_fit(out, scratch, plan.map(|(_, need)| need));
        let Ok((choice, _)) = plan else { unreachable!("the product was refused above") };
        self.run_choice(choice, out, operands, scratch, team);
    }

    fn run_within(
        &self,
        out: &mut [L],
        operands: Operands<'_, L>,
        scratch: &mut [L],
        team: Team<'_>,
    ) -> bool {
        let shape = operands.shape();
        let is_close = |(choice, _): &(Choice, usize)| match choice {
            Choice::Fft(_) | Choice::Residues(_) => true,
            Choice::Ntt(route) => {
                !matches!(route, Route::Split(..)) && shape.short > MAX_FRUGAL_LEN / 2
            }
            _ => false,
        };
        let found =
            self.choose(shape, team, scratch.len().min(self.scratch_limit)).filter(is_close);
        let Some((choice, need)) = found else { return false };
        operands.assert_fit(out, scratch, Ok(need));
        self.run_choice(choice, out, operands, scratch, team);
        true
    }

    /// `run` checks the lengths against the plan that it makes anyway.
    #[inline(never)]
    fn checked(&self, out: &mut [L], operands: Operands<'_, L>, scratch: &mut [L], team: Team<'_>) {
        if self.is_plainly_karatsuba(operands.shape(), team) {
            operands.assert_fit(out, scratch, self.karatsuba().try_need(operands.shape(), team));
            self.karatsuba().run_with_thirds(out, operands, scratch);
        } else {
            self.run(out, operands, scratch, team);
        }
    }

    #[inline(always)]
    fn multiply_if_small(&self, out: &mut [L], operands: Operands<'_, L>) -> bool {
        let small = self.is_small(operands.shape())
            && (operands.square || operands.long.len() < MIN_STRIPED_LEN)
            && out.len() == operands.long.len() + operands.short.len();
        if small {
            basecase(&self.karatsuba().kernels, out, operands);
        }
        small
    }

    fn plan_for(&self, request: Request, team: Team<'_>) -> Option<Plan> {
        let (shape, limit) = (request.shape(), self.scratch_limit);
        // Wrapping halves a transform, which then pays from the same length as a whole product's.
        let (rival, is_wrapped) = match request {
            Request::Wrapped { len, .. } => (Shape::product(len, len), true),
            Request::Whole { .. } => (shape, false),
        };
        let profile =
            self.karatsuba().kernels.transforms().fft_profile().filter(|_| self.suits_fft(rival));
        let fft_limit = limit.min(MAX_FFT_PLAN_BYTES / size_of::<L>());
        let fft =
            || fft::Plan::for_request::<L>(profile?, request, fft_limit).map(Plan::of_fft::<L>);
        let ntt = || ntt::Plan::for_request::<L>(request, team, limit).map(Plan::of_ntt::<L>);
        // Half of an NTT is no slower than a whole product by the FFT, and is leaner.
        let is_long = rival.bytes::<L>() > MIN_RESIDUES_BYTES && profile.is_some();
        let is_past_cache = is_wrapped
            && profile.is_some_and(|it| it.is_widest())
            && rival.long
                >= (MIN_CYCLIC_BYTES / size_of::<L>()).max(self.karatsuba().thresholds.ntt / 2);
        if self.suits_ntt(shape, team) || is_past_cache {
            ntt()
        } else {
            fft().or_else(|| (is_wrapped && (is_long || self.suits_ntt(rival, team))).then(ntt)?)
        }
    }

    fn run_plan(&self, plan: &Plan, step: Step<'_, L>, scratch: &mut [L], team: Team<'_>) -> bool {
        planned::run(&self.karatsuba().kernels, plan, step, scratch, team)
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
        self.sequential().max_need(len, self.team(Shape::square(len).bytes::<L>()))
    }
}
