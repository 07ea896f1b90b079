//! The method of a whole product: its choice, its scratch and its run.

use crate::limbs::operands::{Operands, Shape};
use crate::multiply::algorithm::Algorithm;
use crate::multiply::by_residues::ByResidues;
use crate::multiply::ntt::Route;
use crate::multiply::plan::Plan;
use crate::multiply::planned;
use crate::multiply::stripes::Stripes;
use crate::parallel::Team;
use crate::transform::request::{Request, Step};
use crate::transform::{fft, ntt};
use crate::{Karatsuba, Kernels, Limb, RecursiveToom};

/// The longest short operand that may fall back on Karatsuba to meet a scratch limit. With a longer one the loss of
/// speed would look like a hang, so the limit is reported instead.
const MAX_KARATSUBA_FALLBACK: usize = 1 << 13;

/// The short operand from which any back end of the NTT is at least about as fast as Karatsuba.
const MIN_NTT_BYTES: usize = 4 << 10;

/// The product from which one FFT costs more in cache misses than [remainders](ByResidues) cost.
const MIN_RESIDUES_BYTES: usize = 640 << 10;

/// The most scratch of an FFT in a plan for another operation, which has bounds of its own to keep.
const MAX_FFT_PLAN_BYTES: usize = 7 << 20;

/// From this modulus on, 512-bit vectors make a wrapped product faster by the NTT, even where whole ones take the FFT.
const MIN_WIDE_CYCLIC_BYTES: usize = 120 << 10;

/// How a whole product is made. The first row that applies and fits the scratch is taken.
///
/// | Method | For |
/// | --- | --- |
/// | `Stripes` | Several threads, and a long operand of at least 16 times a short one that is below the NTT |
/// | `Fft` | From `fft`, below `ntt` |
/// | `Residues` | The same, for a balanced product from 640 KiB or one too long for the FFT |
/// | `Ntt` | From `ntt`, or in place of remainders that would leave threads idle. Toom-Cook splits a product that is too long for it, or for the scratch limit |
/// | `Toom` | Everything else: Toom-Cook from `toom`, Karatsuba from `karatsuba`, and the base case below |
#[derive(Clone, Copy)]
pub(super) enum Method {
    Stripes(Stripes),
    Fft(fft::Plan),
    Residues(ByResidues),
    Ntt(Route),
    Toom,
}

/// All the algorithms on one set of kernels and thresholds, with no scratch limit of their own.
#[derive(Clone, Copy, Debug)]
pub(super) struct Algorithms<L, K> {
    pub(super) toom: RecursiveToom<L, K>,
    pub(super) sharing: fft::Sharing,
}

/// The most scratch that any method may take. For n-limb operands that is 12n limbs from n = 100,000; below that,
/// at most 24n limbs plus 48 KiB.
pub(super) fn ceiling<L>(shape: Shape) -> usize {
    /// The buffers of the shortest transforms.
    const LEAST_BYTES: usize = 48 << 10;
    const LARGE: usize = 100_000;

    let of = |long: usize| long.saturating_add(shape.short).saturating_mul(ntt::MAX_SCRATCH_RATIO);
    let for_fft = of(shape.long).saturating_mul(2).saturating_add(LEAST_BYTES / size_of::<L>());
    for_fft.min(of(shape.long.max(LARGE)))
}

impl<L: Limb, K: Kernels<L>> Algorithms<L, K> {
    #[inline(always)]
    pub(super) fn karatsuba(&self) -> &Karatsuba<L, K> {
        &self.toom.karatsuba
    }

    /// The vectors of the FFT, if there is one and it beats Karatsuba and Toom-Cook on this shape.
    #[inline]
    fn fft_for(&self, shape: Shape) -> Option<fft::Profile> {
        let Karatsuba { kernels, thresholds, .. } = self.karatsuba();
        thresholds.reaches_fft::<L>(shape).then(|| kernels.transforms().fft_profile())?
    }

    #[inline]
    fn reaches_ntt(&self, shape: Shape) -> bool {
        let Karatsuba { kernels, thresholds, .. } = self.karatsuba();
        let reaches = |is_wide| thresholds.reaches_ntt(shape, is_wide);
        let is_wide = || kernels.transforms().fft_profile().is_some_and(fft::Profile::is_widest);
        reaches(true) && (reaches(false) || is_wide())
    }

    /// Whether threads may make the NTT the faster for a whole product, where one thread would take remainders.
    #[inline]
    fn reaches_shared_ntt(&self, shape: Shape, team: Team<'_>) -> bool {
        let threads = || team.for_bytes(shape.bytes::<L>()).threads();
        shape.short >= MIN_RESIDUES_BYTES / 2 / size_of::<L>()
            && threads() > 1
            && self.fft_for(shape).is_some()
            && shape.short >= self.karatsuba().thresholds.ntt / (2 * threads())
    }

    /// Whether the NTT is the fastest for a whole product. It is on threads if the third remainder would leave some idle.
    #[inline]
    fn takes_ntt(&self, shape: Shape, team: Team<'_>) -> bool {
        let threads = |part: usize| team.for_bytes(shape.bytes::<L>() / part).threads();
        self.reaches_ntt(shape) || self.reaches_shared_ntt(shape, team) && threads(8) < threads(1)
    }

    /// Whether only Karatsuba or the base case can be chosen. Planning would add a tenth to their time.
    #[inline]
    pub(super) fn is_karatsuba(&self, shape: Shape, team: Team<'_>) -> bool {
        let thresholds = &self.karatsuba().thresholds;
        shape.short < thresholds.toom
            && !Stripes::is_possible(shape, team)
            && !thresholds.reaches_fft::<L>(shape)
            && !thresholds.reaches_ntt(shape, true)
    }

    /// Scratch within which [`method`](Self::method) finds the fastest. It never falls as an operand grows: it is the
    /// most that any algorithm takes, up to where the next has taken over.
    pub(super) fn scratch_bound(&self, shape: Shape, team: Team<'_>) -> usize {
        let t = &self.karatsuba().thresholds;
        let up_to = |short: usize| match shape.square {
            true => Shape::square(shape.short.min(short)),
            false => Shape { short: shape.short.min(short), ..shape },
        };
        let [first_fft, first_ntt] =
            if shape.square { [t.fft_sqr, t.ntt_sqr] } else { [t.fft, t.ntt] };
        let has_fft = self.karatsuba().kernels.transforms().fft_profile().is_some();
        let last_toom = if has_fft { first_fft.min(first_ntt) } else { first_ntt };
        let mut most = self.toom.need(up_to(last_toom), team);
        if let Some(profile) = self.fft_for(up_to(first_ntt)) {
            most = most.max(ByResidues::scratch_bound::<L>(profile, up_to(first_ntt)));
        }
        if Stripes::is_possible(shape, team) {
            let solo = |shape| self.scratch_bound(shape, Team::SOLO);
            most = most.max(Stripes::scratch_bound::<L>(up_to(t.ntt_unbalanced), team, solo));
        }
        // Karatsuba is the last resort where the FFT does not fit.
        most = most.max(self.karatsuba().need(shape, team)).min(ceiling::<L>(shape));
        if self.reaches_ntt(shape) || self.reaches_shared_ntt(shape, team) {
            most.max(Route::scratch_bound::<L>(shape, team))
        } else {
            most
        }
    }

    /// The fastest method within `limit`, and the least scratch that it can do with.
    pub(super) fn method(
        &self,
        shape: Shape,
        team: Team<'_>,
        limit: usize,
    ) -> Option<(Method, usize)> {
        let solo = |shape| self.scratch_bound(shape, Team::SOLO);
        let reaches_ntt = self.takes_ntt(shape, team);
        if !reaches_ntt && let Some(stripes) = Stripes::new::<L>(shape, team) {
            let need = stripes.need(solo);
            if need <= limit {
                return Some((Method::Stripes(stripes), need));
            }
        }
        let profile = self.fft_for(shape);
        if !reaches_ntt && let Some(found) = profile.and_then(|it| self.by_fft(it, shape, limit)) {
            return Some(found);
        }
        // The NTT also stands in for an FFT that does not fit.
        let beats_karatsuba = |shape: Shape| {
            self.takes_ntt(shape, team)
                || profile.is_some() && shape.short >= MIN_NTT_BYTES / size_of::<L>()
        };
        let is_short = shape.short <= MAX_KARATSUBA_FALLBACK;
        if beats_karatsuba(shape) {
            let is_faster = |route: &Route| match route {
                Route::Split(split, _) if is_short => beats_karatsuba(split.values),
                _ => true,
            };
            if let Some(route) = Route::within::<L>(shape, team, limit).filter(is_faster) {
                return Some((Method::Ntt(route), route.need::<L>()));
            }
        }
        // Toom-Cook can run in as little scratch as Karatsuba takes, since it then hands the whole product to
        // Karatsuba.
        let need = match is_short {
            true => self.karatsuba().need(shape, team),
            false if beats_karatsuba(shape) => self.scratch_bound(shape, team),
            false => self.toom.need(shape, Team::SOLO),
        };
        (need <= limit).then_some((Method::Toom, need))
    }

    #[inline]
    fn by_fft(&self, profile: fft::Profile, shape: Shape, limit: usize) -> Option<(Method, usize)> {
        let whole = |plan: fft::Plan| (Method::Fft(plan), plan.scratch_len::<L>());
        // A square has one transform in the cache where a product has two. Remainders need similar lengths.
        let beats_residues = |plan: &fft::Plan| {
            shape.square || plan.bytes() < MIN_RESIDUES_BYTES || shape.long / 4 >= shape.short
        };
        let residues = || {
            let solo = |shape| self.scratch_bound(shape, Team::SOLO);
            let (way, need) = ByResidues::within::<L>(profile, shape, limit, solo)?;
            Some((Method::Residues(way), need))
        };
        (fft::Plan::unforced::<L>(profile, shape, limit).filter(beats_residues).map(whole))
            .or_else(residues)
            .or_else(|| fft::Plan::new::<L>(profile, shape, limit).map(whole))
    }

    /// Multiplies by the fastest method within `scratch`, of which there must be one.
    pub(super) fn run(
        &self,
        out: &mut [L],
        operands: Operands<'_, L>,
        scratch: &mut [L],
        team: Team<'_>,
    ) {
        let kernels = &self.karatsuba().kernels;
        let solo = |out: &mut [L], operands: Operands<'_, L>, scratch: &mut [L]| {
            self.run(out, operands, scratch, Team::SOLO);
        };
        // The scratch may have been checked for other threads than have started. It is then enough for one.
        let on = |team| self.method(operands.shape(), team, scratch.len());
        match on(team).or_else(|| on(Team::SOLO)).expect("the scratch was checked").0 {
            Method::Stripes(stripes) => {
                stripes.multiply(kernels, out, operands, scratch, team, solo)
            }
            Method::Fft(plan) => {
                _ = planned::run_fft(
                    kernels,
                    &plan,
                    Step::of(out, operands),
                    scratch,
                    self.sharing.on(team),
                )
            }
            Method::Residues(way) => {
                let inner = |out: &mut [L], operands: Operands<'_, L>, scratch: &mut [L]| {
                    self.run(out, operands, scratch, team);
                };
                way.multiply(kernels, out, operands, scratch, self.sharing.on(team), &inner)
            }
            Method::Ntt(route) => route.run(kernels, out, operands, scratch, team),
            Method::Toom => self.toom.run(out, operands, scratch, team),
        }
    }

    /// The plan of the transform that is fastest for `request`, if one beats plain products.
    pub(super) fn plan(&self, request: Request, team: Team<'_>, limit: usize) -> Option<Plan> {
        // A wrapped product of n limbs takes a transform from the same n as a whole product of n by n.
        let (rival, is_wrapped) = match request {
            Request::Wrapped { len, .. } => (Shape::product(len, len), true),
            Request::Whole { .. } => (request.shape(), false),
        };
        let (profile, fft_limit) =
            (self.fft_for(rival), limit.min(MAX_FFT_PLAN_BYTES / size_of::<L>()));
        let fft =
            || fft::Plan::for_request::<L>(profile?, request, fft_limit).map(Plan::of_fft::<L>);
        let ntt = || ntt::Plan::for_request::<L>(request, team, limit).map(Plan::of_ntt::<L>);
        let first_cyclic =
            (MIN_WIDE_CYCLIC_BYTES / size_of::<L>()).max(self.karatsuba().thresholds.ntt / 2);
        let is_cyclic_faster =
            is_wrapped && profile.is_some_and(|it| it.is_widest()) && rival.long >= first_cyclic;
        if self.reaches_ntt(request.shape()) || is_cyclic_faster {
            return ntt();
        }
        // A wrapped NTT is no slower than a whole product by a long FFT, and takes less memory.
        let is_long = profile.is_some() && rival.bytes::<L>() > MIN_RESIDUES_BYTES;
        fft().or_else(|| (is_wrapped && (is_long || self.reaches_ntt(rival))).then(ntt)?)
    }

    /// The most limbs of one transform in any [`plan`](Self::plan) for a product of `len` limbs.
    pub(super) fn transform_bound(&self, len: usize) -> usize {
        let (rival, most) = (Shape::product(len, len), MAX_FFT_PLAN_BYTES / 2 / size_of::<L>());
        let profile = self.fft_for(rival);
        let for_fft =
            profile.map_or(0, |profile| fft::Plan::transform_bound::<L>(profile, len).min(most));
        let has_ntt = self.reaches_ntt(rival)
            || profile.is_some() && len >= MIN_WIDE_CYCLIC_BYTES / size_of::<L>();
        if has_ntt { for_fft.max(ntt::Plan::transform_bound::<L>(len)) } else { for_fft }
    }
}
