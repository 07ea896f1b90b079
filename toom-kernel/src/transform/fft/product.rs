//! Runs a plan: checks its bound, lays out the scratch, and goes from segment to segment.

use bytemuck::{cast_slice, cast_slice_mut};

use super::bound::max_bits;
use super::complex::Complex;
use super::digits::Source;
use super::group::Task;
use super::lanes::Doubles;
use super::pack::pack;
use super::plan::{PADDING, Plan, digits};
use super::shared::{Other, Shared, Steps};
use super::steps::OnLanes;
use super::transform::Transform;
use crate::Limb;
use crate::limbs::floats::with_default_floats;
use crate::parallel::Team;
use crate::transform::Transforms;
use crate::transform::request::{Step, aligned_start};

/// The most bytes of the next segment that are prefetched: a small part of the L1 cache.
const MAX_FETCH: usize = 8 << 10;

/// The most bytes of a prepared transform that stay in the L2 cache beside the other transform.
const MAX_CACHED_SPECTRUM: usize = 256 << 10;

/// A planned product, with its limb type erased, waiting for a back end.
#[derive(Debug)]
pub struct Convolution<'a> {
    plan: &'a Plan,
    out: &'a mut [u8],
    long: &'a [u8],
    short: Factor<'a>,
    scratch: &'a mut [u8],
    threads: Threads<'a>,
}

/// The code that shares a convolution among threads, or none. A multiplier gets it along with an executor, so that a program with no
/// threads does not link it.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Sharing(Option<fn(Convolution<'_>, &dyn Steps) -> i64>);

impl Sharing {
    pub(crate) const NONE: Self = Self(None);
    pub(crate) const LINKED: Self =
        Self(Some(|convolution, steps| convolution.shared_rounds(steps)));

    #[inline(always)]
    pub(crate) fn on(self, team: Team<'_>) -> Threads<'_> {
        Threads { team, sharing: self }
    }
}

/// What a convolution may run on.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Threads<'a> {
    pub(crate) team: Team<'a>,
    sharing: Sharing,
}

/// What the long operand is multiplied by.
#[derive(Clone, Copy, Debug)]
enum Factor<'a> {
    /// Nothing: the output is its transform.
    None,
    Itself,
    Bytes(&'a [u8]),
    /// The transform of an operand of this many bytes.
    Spectrum(&'a [u8], usize),
}

impl Plan {
    /// Returns the carry of a product that fills the transform, and so is found modulo β^n + 1. A factor of
    /// all n limbs is read as a signed number.
    pub(crate) fn step<L: Limb>(
        &self,
        on: Transforms,
        step: Step<'_, L>,
        scratch: &mut [L],
        threads: Threads<'_>,
    ) -> i64 {
        let (out, long, short) = match step {
            Step::Prepare { spectrum, fixed } => (spectrum, fixed, Factor::None),
            Step::Multiply { out, other, fixed, spectrum: Some(spectrum) } => {
                (out, other, Factor::Spectrum(cast_slice(spectrum), size_of_val(fixed)))
            }
            Step::Multiply { out, other, fixed, .. } if core::ptr::eq(other, fixed) => {
                (out, other, Factor::Itself)
            }
            Step::Multiply { out, other, fixed, .. } => {
                (out, other, Factor::Bytes(cast_slice(fixed)))
            }
        };
        let (out, long, scratch) = (cast_slice_mut(out), cast_slice(long), cast_slice_mut(scratch));
        (on.0.fft)(Convolution { plan: self, out, long, short, scratch, threads })
    }

    /// The spare group, the points, and the short operand's transform if `scratch` has room for it.
    fn buffers<'a>(&self, scratch: &'a mut [u8]) -> [&'a mut [u8]; 3] {
        let aligned = aligned_start(scratch);
        let (spare, rest) = scratch[aligned..].split_at_mut(self.group_bytes());
        let (points, rest) = rest[PADDING..].split_at_mut(self.transform_bytes());
        [spare, points, rest.get_mut(PADDING..PADDING + self.transform_bytes()).unwrap_or_default()]
    }

    /// The transform inside the storage of a prepared operand.
    fn stored<'a>(&self, storage: &'a [u8]) -> &'a [u8] {
        &storage[aligned_start(storage)..][..self.transform_bytes()]
    }

    fn stored_mut<'a>(&self, storage: &'a mut [u8]) -> &'a mut [u8] {
        let start = aligned_start(storage);
        &mut storage[start..][..self.transform_bytes()]
    }
}

impl<'a> Convolution<'a> {
    /// Computes the product with the arithmetic of `v`. Returns the carry, if it fills the transform.
    pub fn run<V: Doubles>(self, v: V) -> i64 {
        const { assert!(size_of::<V::Real>() == 8 * V::WIDTH) };
        let Plan { length, bits, .. } = *self.plan;
        assert!(
            max_bits(V::PROFILE, length, self.terms()) >= Some(bits),
            "doubles cannot hold this product exactly"
        );
        match self.threads.sharing.0 {
            Some(share) if self.team().threads() > 1 => {
                let (plan, is_factor_cold) = (self.plan, self.is_factor_cold());
                share(self, &OnLanes { v, plan, is_factor_cold })
            }
            _ => with_default_floats(|| self.rounds(v)),
        }
    }

    /// The threads that one round keeps busy.
    fn team(&self) -> Team<'a> {
        // The grain is for vectors of four doubles. Speed follows the width, but the CPUs with eight are up to three times as fast.
        let profile = self.plan.profile;
        let speed = if profile.is_widest() { 12 } else { profile.width };
        let weight = self.plan.bytes() * 4 / speed;
        // One group has no pass to share.
        self.threads.team.for_bytes(if self.plan.upper_layers() > 0 { weight } else { 0 })
    }

    /// At least the geometric mean of the numbers of digits that meet in one transform.
    fn terms(&self) -> usize {
        let short = match self.short {
            Factor::None => 0,
            Factor::Itself => self.long.len(),
            Factor::Bytes(short) => short.len(),
            Factor::Spectrum(_, len) => len,
        };
        let [long, short] = [self.long.len(), short]
            .map(|len| digits(len, self.plan.bits).min(2 * self.plan.length.points()));
        // Moving a factor from one to the other keeps their geometric mean.
        (long + short).min(long.div_ceil(2) + 2 * short).div_ceil(2)
    }

    fn is_factor_cold(&self) -> bool {
        matches!(self.short, Factor::Spectrum(..))
            && self.plan.transform_bytes() > MAX_CACHED_SPECTRUM
    }

    fn rounds<V: Doubles>(self, v: V) -> i64 {
        let is_factor_cold = self.is_factor_cold();
        let Self { plan, mut out, long, short, scratch, .. } = self;
        let [spare, points, rest] = plan.buffers(scratch);
        let points: &mut [Complex<V>] = cast_slice_mut(points);
        let mut transform =
            Transform { v, length: plan.length, spare: cast_slice_mut(spare), is_factor_cold };
        let (bytes, long) = (long, Source::new(long, plan.bits));
        let task = match short {
            Factor::None => {
                let spectrum = cast_slice_mut(plan.stored_mut(out));
                transform.convolve(spectrum, &long, 0, Task::Prepare);
                return 0;
            }
            Factor::Itself => Task::Square,
            Factor::Spectrum(bytes, _) => Task::Times(cast_slice(plan.stored(bytes))),
            Factor::Bytes(short) => {
                let spectrum = cast_slice_mut(rest);
                transform.convolve(spectrum, &Source::new(short, plan.bits), 0, Task::Prepare);
                Task::Times(&*spectrum)
            }
        };
        let (mut start, mut carry) = (plan.round_bytes().wrapping_sub(plan.bytes()), 0);
        while !out.is_empty() {
            if plan.lead > 0 {
                // A round reads and writes in bursts, which would wait for memory if it were not prefetched.
                let next = bytes.as_ptr().wrapping_add(start.wrapping_add(plan.bytes()));
                for start in [next, out.as_ptr()] {
                    v.prefetch_range(start, plan.round_bytes().min(MAX_FETCH));
                }
            }
            transform.convolve(points, &long, start, task);
            (out, carry) = pack(v, plan, [&points[plan.lead / V::WIDTH..], points], out, carry);
            start = start.wrapping_add(plan.round_bytes());
        }
        carry
    }

    /// The same, with each round on all threads. The short operand is transformed along with the first.
    fn shared_rounds(self, steps: &dyn Steps) -> i64 {
        let shared = Shared { steps, plan: self.plan, team: self.team() };
        let Self { plan, out, long, short, scratch, .. } = self;
        let ([_, points, spectrum], long) = (plan.buffers(scratch), Source::new(long, plan.bits));
        if let Factor::None = short {
            shared.first_pass(plan.stored_mut(out), (&long, 0), None);
            shared.middle(plan.stored_mut(out), Other::Task(Task::Prepare));
            return 0;
        }
        let (mut start, mut carry) = (plan.round_bytes().wrapping_sub(plan.bytes()), 0);
        for (round, out) in out.chunks_mut(plan.round_bytes()).enumerate() {
            let source = match short {
                Factor::Bytes(short) if round == 0 => Some(Source::new(short, plan.bits)),
                _ => None,
            };
            let second = source.as_ref().map(|source| (&mut *spectrum, source));
            shared.first_pass(points, (&long, start), second);
            let other = match short {
                _ if source.is_some() => Other::Unfinished(spectrum),
                Factor::Itself => Other::Task(Task::Square),
                Factor::Spectrum(bytes, _) => Other::Task(Task::Times(plan.stored(bytes))),
                _ => Other::Task(Task::Times(spectrum)),
            };
            shared.middle(points, other);
            carry = shared.last_pass(points, out, carry);
            start = start.wrapping_add(plan.round_bytes());
        }
        carry
    }
}
