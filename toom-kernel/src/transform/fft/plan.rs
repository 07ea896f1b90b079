//! Chooses the length and the digits. Sizing and running both follow this plan.

use core::iter;

use super::bound::{MAX_BITS, MIN_BITS, Profile, max_bits};
use super::roots::MAX_LAYERS;
use crate::Limb;
use crate::limbs::operands::Shape;
use crate::transform::length::Length;
use crate::transform::request::{ALIGNMENT, Request};

/// Bytes between buffers, so that lengths of 2^k do not map them to the same cache sets.
pub(super) const PADDING: usize = 6 * ALIGNMENT;

/// The digits that the widest back end packs in one step.
pub(super) const STEP: usize = 32;

/// The bytes of a complex point.
pub(super) const POINT: usize = 16;

const LONGEST: Length = Length { degree: 7, layers: MAX_LAYERS };

/// More than the longest transform holds, and few enough for arithmetic on them to be safe.
pub(crate) const MAX_BYTES: usize = 1 << 21;

/// A segment has at most this many times the length of the short operand. Longer ones cost more in cache misses
/// than they save in arithmetic.
const MAX_SEGMENT_RATIO: usize = 20;

/// The longest segment beside a short operand of this many bytes.
#[inline]
fn max_segment_bytes(short: usize) -> usize {
    short.saturating_mul(MAX_SEGMENT_RATIO).max(8 << 10)
}

#[derive(Clone, Copy, Debug)]
pub struct Plan {
    pub(super) profile: Profile,
    pub(super) length: Length,
    /// Bits per digit.
    pub(super) bits: u32,
    /// Zero if one convolution holds the whole product. Otherwise each round convolves the short operand with a
    /// segment of the long one, and discards this many leading digits, which hold what has wrapped around.
    pub(super) lead: usize,
    /// The transforms that the scratch holds.
    pub(super) buffers: usize,
    /// Whether the product is wanted modulo 2^(2N·bits) + 1.
    pub(super) wrapped: bool,
}

/// A balanced form has one digit more than the bits fill.
#[inline]
pub(super) fn digits(bytes: usize, bits: u32) -> usize {
    (8 * bytes.min(MAX_BYTES) as u32 / bits) as usize + 1
}

/// Every length from `points` up.
#[inline]
fn lengths(profile: Profile, points: usize) -> impl Iterator<Item = Length> {
    let first = Length::at_least(points.max(4 << profile.min_layers()));
    iter::successors(Some(first), |length| Some(length.next()))
        .take_while(|length| length.layers <= MAX_LAYERS)
}

impl Plan {
    /// The cheapest plan with at most `limit` limbs of scratch, for operands that are not empty.
    #[inline]
    pub(crate) fn new<L: Limb>(profile: Profile, shape: Shape, limit: usize) -> Option<Self> {
        let [long, short] = [shape.long, shape.short].map(|len| len.saturating_mul(size_of::<L>()));
        let limit = limit.saturating_mul(size_of::<L>());
        let whole = Self::whole(profile, long, short, if shape.square { 1 } else { 2 });
        let whole = whole.filter(|plan| plan.scratch_bytes() <= limit);
        if long / 2 < short {
            whole
        } else {
            Self::best_segments(profile, long, short, limit, whole)
        }
    }

    /// Scratch within which [`new`](Self::new) finds its best plan, if there is any. It never falls as an operand
    /// grows: it is that of one convolution, with the long operand cut to the longest segment.
    #[inline]
    pub(crate) fn scratch_bound<L: Limb>(profile: Profile, shape: Shape) -> usize {
        let [long, short] = [shape.long, shape.short].map(|len| len.saturating_mul(size_of::<L>()));
        let (long, buffers) =
            (long.min(max_segment_bytes(short)), if shape.square { 1 } else { 2 });
        match Self::whole(profile, long, short, buffers) {
            Some(plan) => Self::bound_for::<L>(profile, plan.length, buffers),
            None => Self::bound_for::<L>(profile, LONGEST, 2),
        }
    }

    /// The same for one transform in any plan for a product of `len` limbs, whole or wrapped.
    #[inline]
    pub(crate) fn transform_bound<L: Limb>(profile: Profile, len: usize) -> usize {
        let plan = Self::wrapped(profile, len.saturating_mul(size_of::<L>()), false);
        Self::bound_for::<L>(profile, plan.map_or(LONGEST, |plan| plan.length), 1)
    }

    /// The scratch for `length`, with the largest group of any length.
    #[inline]
    fn bound_for<L: Limb>(profile: Profile, length: Length, buffers: usize) -> usize {
        let group = (LONGEST.degree << profile.min_layers()) * POINT;
        (ALIGNMENT + group + buffers * (PADDING + length.points() * POINT)) / size_of::<L>()
    }

    /// As [`new`](Self::new), but `None` where only the limit would force a few segments, which can lose a third.
    #[inline]
    pub(crate) fn unforced<L: Limb>(profile: Profile, shape: Shape, limit: usize) -> Option<Self> {
        let best = Self::new::<L>(profile, shape, usize::MAX)?;
        if best.scratch_len::<L>() <= limit {
            return Some(best);
        }
        let is_close = |plan: &Self| {
            let rounds = shape.bytes::<L>().div_ceil(plan.round_bytes());
            best.lead > 0 || plan.cost(rounds) <= best.cost(1) / 8 * 9
        };
        (shape.long / 4 >= shape.short)
            .then(|| Self::new::<L>(profile, shape, limit).filter(is_close))?
    }

    /// The cheapest plan for `request` with at most `limit` limbs of scratch.
    pub(crate) fn for_request<L: Limb>(
        profile: Profile,
        request: Request,
        limit: usize,
    ) -> Option<Self> {
        let bytes = |len: usize| len.saturating_mul(size_of::<L>());
        let plan = match request {
            Request::Whole { fixed, other } if fixed <= other => {
                Self::unforced::<L>(profile, Shape::product(fixed, other), limit)
            }
            Request::Whole { fixed, other } => Self::whole(profile, bytes(fixed), bytes(other), 2),
            Request::Wrapped { len, exact } => Self::wrapped(profile, bytes(len), exact),
        };
        plan.filter(|plan| plan.scratch_len::<L>() <= limit)
    }

    /// The same plan, for a short operand whose transform is stored outside the scratch.
    pub(crate) fn prepared(self) -> Self {
        Self { buffers: 1, ..self }
    }

    /// The shortest transform that wraps at `bytes` or later, where both operands may fill it.
    fn wrapped(profile: Profile, bytes: usize, exact: bool) -> Option<Self> {
        let can_be_exact = |length: &Length| length.points() / 4 * MIN_BITS as usize <= bytes;
        let lengths = lengths(profile, bytes.min(MAX_BYTES) / (MAX_BITS as usize / 4)).take(6);
        lengths.take_while(|length| !exact || can_be_exact(length)).find_map(|length| {
            let bits = bytes.div_ceil(length.points() / 4).clamp(MIN_BITS as usize, 99) as u32;
            let plan = Self { profile, length, bits, lead: 0, buffers: 2, wrapped: true };
            let is_proved = max_bits(profile, length, 2 * length.points()) >= Some(bits);
            (is_proved && (!exact || plan.bytes() == bytes)).then_some(plan)
        })
    }

    /// The wrapped plans just below and just above half a product of `bytes`, the cheaper first. Two of the shorter
    /// must hold all but a ninth of the product, and that rest is counted at twice the cost.
    pub(crate) fn near_half(profile: Profile, bytes: usize) -> [Option<Self>; 2] {
        let least = bytes.min(4 * MAX_BYTES) / 9 * 4;
        let widest = |length: Length| {
            let bits = max_bits(profile, length, 2 * length.points())?;
            Some(Self { profile, length, bits, lead: 0, buffers: 2, wrapped: true })
        };
        let mut plans = lengths(profile, least / (MAX_BITS as usize / 4))
            .map_while(widest)
            .filter(|plan| (least..bytes).contains(&plan.bytes()));
        let mut plans = [plans.next(), plans.next()];
        let cost = |plan: Self| {
            let covered = plan.bytes().max(bytes - plan.bytes()) as u64;
            plan.cost(1) * covered / plan.bytes() as u64
        };
        if plans[1].is_some_and(|longer| Some(cost(longer)) < plans[0].map(cost)) {
            plans.swap(0, 1);
        }
        plans
    }

    /// The wrapped plan for half as many bytes.
    pub(crate) fn halved(&self) -> Option<Self> {
        Self::wrapped(self.profile, self.bytes() / 2, true)
    }

    /// The shortest transform that holds the product, or all but a few top limbs of it. Those wrap around onto the
    /// lowest limbs, and are separated from them by a small product of the operands' low limbs.
    fn whole(profile: Profile, long: usize, short: usize, buffers: usize) -> Option<Self> {
        let bytes = Some(long.saturating_add(short)).filter(|&bytes| bytes < MAX_BYTES)?;
        // That small product should take less time than the next length adds.
        let is_cheap =
            |excess: usize| (excess as u64).pow(2) <= ((profile.width + 2) * 8 * bytes) as u64;
        let least = bytes - bytes / 6;
        lengths(profile, least / (MAX_BITS as usize / 4)).find_map(|length| {
            let plan = Self::full(profile, length, buffers)?;
            let excess = bytes.saturating_sub(plan.bytes());
            let terms = || (digits(long, plan.bits) + digits(short, plan.bits)).div_ceil(2);
            let wraps = || {
                excess < short
                    && is_cheap(excess)
                    && max_bits(profile, length, terms()) >= Some(plan.bits)
            };
            (excess == 0 || wraps()).then_some(plan)
        })
    }

    /// The cheapest of `best` and the plans that go segment by segment.
    fn best_segments(
        profile: Profile,
        long: usize,
        short: usize,
        limit: usize,
        best: Option<Self>,
    ) -> Option<Self> {
        let (bytes, mut best) = (long.saturating_add(short), best.map(|plan| (plan.cost(1), plan)));
        // The short operand takes at most a quarter of a segment, so that the geometric mean of their digits is at
        // most N, as in a whole product.
        let longest = max_segment_bytes(short).min(bytes);
        for plan in
            lengths(profile, short / 5 * 4).map_while(|length| Self::full(profile, length, 2))
        {
            if plan.bytes() > longest || plan.scratch_bytes() > limit {
                break;
            }
            let plan = Self { lead: digits(short, plan.bits).next_multiple_of(STEP), ..plan };
            if 2 * plan.lead <= plan.length.points() {
                let cost = plan.cost(bytes.div_ceil(plan.round_bytes()));
                best = best.filter(|&(least, _)| least <= cost).or(Some((cost, plan)));
            }
        }
        best.map(|(_, plan)| plan)
    }

    /// The widest digits that are safe when the transform is full: 2N + 2 of them, in both operands together.
    #[inline]
    fn full(profile: Profile, length: Length, buffers: usize) -> Option<Self> {
        let bits = max_bits(profile, length, length.points() + 1)?;
        Some(Self { profile, length, bits, lead: 0, buffers, wrapped: false })
    }

    /// An estimate of the time: a round has two transforms, the leaves and the conversions.
    fn cost(&self, rounds: usize) -> u64 {
        let Length { degree, layers } = self.length;
        let round = 2 * u64::from(layers) + 6 + 2 * degree as u64;
        let once = u64::from(layers) + 1;
        round
            .saturating_mul(rounds as u64)
            .saturating_add(once)
            .saturating_mul(self.length.points() as u64)
    }

    pub(crate) fn is_wrapped(&self) -> bool {
        self.wrapped
    }

    /// The n of its modulus, β^n + 1.
    pub(crate) fn wrap<L>(&self) -> usize {
        self.bytes() / size_of::<L>()
    }

    /// That n, if a product of `len` limbs comes out modulo β^n + 1.
    pub(crate) fn wrap_within<L>(&self, len: usize) -> Option<usize> {
        Some(self.wrap::<L>()).filter(|&wrap| self.lead == 0 && wrap <= len)
    }

    /// The bytes of all 2N digits.
    pub(crate) fn bytes(&self) -> usize {
        self.length.points() / 4 * self.bits as usize
    }

    /// The bytes of product that one round gives.
    pub(super) fn round_bytes(&self) -> usize {
        self.bytes() - self.lead / 8 * self.bits as usize
    }

    /// The layers above the groups.
    pub(super) fn upper_layers(&self) -> u32 {
        self.length.layers - self.profile.min_layers()
    }

    /// The bytes of one transform.
    pub(super) fn transform_bytes(&self) -> usize {
        self.length.points() * POINT
    }

    pub(super) fn group_bytes(&self) -> usize {
        (self.length.degree << self.profile.min_layers()) * POINT
    }

    fn scratch_bytes(&self) -> usize {
        ALIGNMENT + self.group_bytes() + self.buffers * (PADDING + self.transform_bytes())
    }

    pub(crate) fn spectrum_len<L: Limb>(&self) -> usize {
        (ALIGNMENT + self.transform_bytes()) / size_of::<L>()
    }

    pub(crate) fn scratch_len<L: Limb>(&self) -> usize {
        self.scratch_bytes() / size_of::<L>()
    }
}
