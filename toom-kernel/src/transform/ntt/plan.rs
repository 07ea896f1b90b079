//! Chooses the packing and the transform length. Sizing and running both follow this plan.

use super::primes::{ORDER_BITS, PACKINGS, Packing};
use super::roots::MAX_WIDTH;
use crate::Limb;
use crate::limbs::operands::Shape;
use crate::parallel::Team;
use crate::transform::length::Length;
use crate::transform::request::{ALIGNMENT, Request};

/// Words between buffers, so that lengths of 2^k do not map them to the same cache sets.
const PADDING: usize = 3 * MAX_WIDTH;

/// The most chunks of the shorter operand: half the longest transform.
const MAX_TERMS: usize = 2 << ORDER_BITS;

/// The most threads that each own a buffer for the short operand; others help them.
const MAX_WORKERS: usize = 4;

/// Each half holds one group of the widest back end: 8 lanes of 8 leaves.
const MIN_POINTS: usize = 4 << 7;

/// A segment has at most this many times the chunks of the short operand.
const MAX_SEGMENT_RATIO: usize = 16;

/// The most scratch of any plan, as a multiple of the length of the product: 12 operand sizes.
pub(crate) const MAX_SCRATCH_RATIO: usize = 6;

/// A bound above the points of every segment, beside a short operand of this many chunks.
fn max_segment_points(short: usize) -> usize {
    short.next_multiple_of(MAX_WIDTH).saturating_mul(MAX_SEGMENT_RATIO).max(4 * MIN_POINTS)
}

fn length_for(points: usize) -> Option<Length> {
    Some(Length::at_least(points.max(MIN_POINTS))).filter(|length| length.layers <= ORDER_BITS)
}

/// How the operands meet.
#[derive(Clone, Copy, Debug)]
pub(super) enum Schedule {
    /// One convolution holds the whole product. Its halves, for each prime, are independent jobs
    /// for `workers` teams.
    Whole { workers: usize },
    /// The short operand is transformed once. Each round convolves it with a segment of the long one and discards
    /// the first `lead` points, which have wrapped around. The output is shared among `stripes` teams.
    Segments { lead: usize, stripes: usize },
    /// The same, with the short operand's transform stored outside the scratch.
    Prepared { lead: usize, stripes: usize },
}

#[derive(Clone, Copy, Debug)]
pub struct Plan {
    pub(super) packing: Packing,
    pub(super) length: Length,
    pub(super) schedule: Schedule,
    pub(super) square: bool,
    /// Whether the product is wanted modulo 2^(N·bits) - 1.
    pub(super) wrapped: bool,
    pub(super) threads: usize,
}

impl Plan {
    /// The cheapest plan with at most `limit` limbs of scratch, for operands that are not empty.
    pub(crate) fn new<L: Limb>(shape: Shape, team: Team<'_>, limit: usize) -> Option<Self> {
        let threads = team.for_bytes(shape.bytes::<L>()).threads();
        let long_bytes = shape.long.checked_mul(size_of::<L>())?;
        let short_bytes = shape.short * size_of::<L>();
        // Buffers for further threads are optional, and must keep within this.
        let budget = shape.product_len().saturating_mul(MAX_SCRATCH_RATIO);
        let (mut best, mut least) = (None, u64::MAX);
        let mut consider = |plan: Self, rounds: usize, optional: bool| {
            let cost = plan.cost(rounds);
            if cost < least
                && plan.scratch_len::<L>() <= if optional { limit.min(budget) } else { limit }
            {
                (best, least) = (Some(plan), cost);
            }
        };

        for packing in PACKINGS {
            let long = long_bytes.div_ceil(packing.chunk_bytes);
            let short = short_bytes.div_ceil(packing.chunk_bytes);
            if short as u64 > packing.max_terms || short > MAX_TERMS {
                continue;
            }
            let plan = |length, schedule| Self {
                packing,
                length,
                schedule,
                square: shape.square,
                wrapped: false,
                threads,
            };
            if let Some(length) = length_for(long + short) {
                for workers in 1..=threads.min(MAX_WORKERS) {
                    consider(plan(length, Schedule::Whole { workers }), 1, workers > 1);
                }
            }
            if long < 2 * short {
                continue;
            }
            let lead = short.next_multiple_of(MAX_WIDTH);
            let longest = (long + short).min(max_segment_points(short));
            let mut next = length_for(2 * lead);
            while let Some(length) = next.filter(|length| length.points() < longest) {
                let rounds = (long + short).div_ceil(length.points() - lead);
                consider(plan(length, Schedule::Segments { lead, stripes: 1 }), rounds, false);
                if threads > 1 {
                    consider(
                        plan(length, Schedule::Segments { lead, stripes: threads }),
                        rounds,
                        true,
                    );
                }
                next = length_for(length.points() + 1);
            }
        }
        best
    }

    /// Scratch within which [`new`](Self::new) finds a plan, or `None` if the product is too long for one convolution
    /// and for the longest segments. It never falls as an operand grows.
    ///
    /// It is that of the packing with the least memory. Time follows memory, so that is within 3% of the fastest.
    pub(crate) fn scratch_bound<L: Limb>(shape: Shape, team: Team<'_>) -> Option<usize> {
        let most = shape.product_len().saturating_mul(MAX_SCRATCH_RATIO);
        let need = |packing: Packing, threads: usize| {
            let chunks =
                |len: usize| Some(len.checked_mul(size_of::<L>())?.div_ceil(packing.chunk_bytes));
            let (long, short) = (chunks(shape.long)?, chunks(shape.short)?);
            let need = |points, schedule| {
                let (length, square) = (length_for(points)?, shape.square);
                Some(
                    Self { packing, length, schedule, square, wrapped: false, threads }
                        .scratch_len::<L>(),
                )
            };
            (short as u64 <= packing.max_terms && short <= MAX_TERMS).then_some(())?;
            let whole = need(long + short, Schedule::Whole { workers: threads.min(MAX_WORKERS) });
            let segments =
                need(max_segment_points(short), Schedule::Segments { lead: 0, stripes: threads });
            whole.or(segments.map(|_| most)).map(|whole| whole.min(segments.unwrap_or(whole)))
        };
        let least =
            |threads| PACKINGS.into_iter().filter_map(|packing| need(packing, threads)).min();
        match team.for_bytes(shape.bytes::<L>()).threads() {
            1 => least(1),
            threads => least(1).max(least(threads).map(|need| need.min(most))),
        }
    }

    /// The most limbs of one transform in a plan for a product of `len` limbs, whole or wrapped. A length is at most
    /// 5/4 of the chunks, and no packing takes more than 16/5 limbs for each.
    pub(crate) fn transform_bound<L: Limb>(len: usize) -> usize {
        let shortest = (4 * (MIN_POINTS + 2 * PADDING) * 8 + ALIGNMENT) / size_of::<L>();
        len.saturating_mul(4).saturating_add(shortest)
    }

    /// The cheapest plan for `request` with at most `limit` limbs of scratch.
    pub(crate) fn for_request<L: Limb>(
        request: Request,
        team: Team<'_>,
        limit: usize,
    ) -> Option<Self> {
        let whole =
            |shape| Self::new::<L>(shape, team, limit.min(Self::scratch_bound::<L>(shape, team)?));
        match request {
            Request::Whole { fixed, other } if fixed <= other => {
                whole(Shape::product(fixed, other))
            }
            // Only the short operand of a plan can be prepared for segments.
            Request::Whole { fixed, other } => {
                let half = fixed.checked_add(other)?.div_ceil(2);
                whole(Shape::product(half, half))
            }
            Request::Wrapped { len, exact } => {
                let bytes = len.checked_mul(size_of::<L>())?;
                let threads = team.for_bytes(bytes).threads();
                let plans = PACKINGS.into_iter().filter_map(|packing| {
                    let length = length_for(bytes.div_ceil(packing.chunk_bytes))?;
                    let schedule = Schedule::Whole { workers: threads.min(2) };
                    let plan =
                        Self { packing, length, schedule, square: false, wrapped: true, threads };
                    let fits = length.points() as u64 <= packing.max_terms
                        && plan.scratch_len::<L>() <= limit;
                    (fits && (!exact || plan.bytes() == bytes)).then_some(plan)
                });
                plans.min_by_key(|plan| plan.cost(1))
            }
        }
    }

    /// The same plan, for a short operand whose transform is stored outside the scratch.
    pub(crate) fn prepared(self) -> Self {
        let (lead, stripes) = match self.schedule {
            Schedule::Whole { .. } => (0, 1),
            Schedule::Segments { lead, stripes } | Schedule::Prepared { lead, stripes } => {
                (lead, stripes)
            }
        };
        Self { schedule: Schedule::Prepared { lead, stripes }, ..self }
    }

    pub(crate) fn is_wrapped(&self) -> bool {
        self.wrapped
    }

    /// The bytes of all N chunks.
    pub(crate) fn bytes(&self) -> usize {
        self.length.points().saturating_mul(self.packing.chunk_bytes)
    }

    /// An estimate of the elapsed time, in units of half a layer over one point.
    fn cost(&self, rounds: usize) -> u64 {
        /// Starting threads, in the same units.
        const FORK: u64 = 400_000;

        let (primes, threads) = (self.packing.primes as u64, self.threads as u64);
        let (layers, half) = (u64::from(self.length.layers), self.length.points() as u64 / 2);
        let transform = half * (2 * layers + 3);
        let leaves = half * (2 * self.length.degree as u64 + 6);
        let reconstruction = 2 * half * primes * (2 * primes + 2);
        let jobs = 2 * primes;
        // `work` for each job, by `teams` teams. Threads within a team fork often, and gain less.
        let shared = |work: u64, teams: u64| {
            let helpers = threads / teams;
            jobs.div_ceil(teams) * if helpers > 1 { work / helpers + 3 * FORK } else { work }
        };
        let per_round = 2 * transform + leaves;
        match self.schedule {
            Schedule::Whole { workers } => {
                let work = per_round + if self.square { 0 } else { transform };
                shared(work, workers as u64) + reconstruction / threads
            }
            Schedule::Segments { stripes, .. } | Schedule::Prepared { stripes, .. } => {
                let teams = threads.min(jobs);
                let round = if stripes == self.threads {
                    jobs * per_round + reconstruction
                } else {
                    shared(per_round, teams) + reconstruction / threads + 2 * FORK
                };
                round
                    .saturating_mul(rounds.div_ceil(stripes) as u64)
                    .saturating_add(shared(transform, teams))
            }
        }
    }

    /// The words from one buffer to the next. A buffer holds half a transform for one prime.
    pub(super) fn stride(&self) -> usize {
        self.length.points() / 2 + PADDING
    }

    /// The buffers that hold one whole transform for every prime.
    pub(super) fn buffers_per_operand(&self) -> usize {
        2 * self.packing.primes
    }

    pub(super) fn buffers(&self) -> usize {
        self.buffers_per_operand()
            + match self.schedule {
                Schedule::Whole { .. } if self.square => 0,
                Schedule::Whole { workers } => workers,
                Schedule::Segments { stripes, .. } => stripes * self.buffers_per_operand(),
                Schedule::Prepared { stripes, .. } => (stripes - 1) * self.buffers_per_operand(),
            }
    }

    pub(crate) fn scratch_len<L: Limb>(&self) -> usize {
        self.limbs_for::<L>(self.buffers())
    }

    pub(crate) fn spectrum_len<L: Limb>(&self) -> usize {
        self.limbs_for::<L>(self.buffers_per_operand())
    }

    fn limbs_for<L: Limb>(&self, buffers: usize) -> usize {
        let bytes = buffers as u64 * self.stride() as u64 * 8 + ALIGNMENT as u64;
        usize::try_from(bytes / size_of::<L>() as u64).unwrap_or(usize::MAX)
    }
}
