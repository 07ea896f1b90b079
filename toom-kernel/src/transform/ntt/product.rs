//! Runs a plan: lays out the scratch, and shares the jobs among threads.

use super::butterflies::{Task, Transform};
use super::crt::{self, Spill};
use super::lanes::Lanes;
use super::load::{self, Source};
use super::plan::{Plan, Schedule};
use super::roots::MAX_WIDTH;
use crate::Limb;
use crate::parallel::Team;
use crate::transform::Transforms;
use crate::transform::carry::absorb;
use crate::transform::request::{Step, aligned_start};
use crate::transform::words::Words;

/// The most stretches of the output that are written side by side.
const MAX_PARTS: usize = 64;

/// A planned product, with its limb type erased, waiting for a back end.
#[derive(Debug)]
pub struct Product<'a> {
    plan: &'a Plan,
    out: &'a mut [u8],
    long: Source<'a>,
    short: Source<'a>,
    spectrum: Spectrum<'a>,
    scratch: &'a mut [u8],
    team: Team<'a>,
}

/// The transform of the short operand.
#[derive(Clone, Copy, Debug)]
enum Spectrum<'a> {
    InScratch,
    /// It is the output, and there is no product.
    Wanted,
    Given(&'a [u8]),
}

impl Plan {
    pub(crate) fn step<L: Limb>(
        &self,
        on: Transforms,
        step: Step<'_, L>,
        scratch: &mut [L],
        team: Team<'_>,
    ) {
        let (out, long, short, spectrum) = match step {
            Step::Prepare { spectrum, fixed } => (spectrum, fixed, fixed, Spectrum::Wanted),
            Step::Multiply { out, other, fixed, spectrum } => {
                let terms =
                    size_of_val(other).min(size_of_val(fixed)).div_ceil(self.packing.chunk_bytes);
                assert!(
                    terms as u64 <= self.packing.max_terms,
                    "the primes cannot hold this product exactly"
                );
                (
                    out,
                    other,
                    fixed,
                    spectrum.map_or(Spectrum::InScratch, |given| {
                        Spectrum::Given(bytemuck::cast_slice(given))
                    }),
                )
            }
        };
        // The plan may count on a team that has not started, and whose grain is finer.
        let bytes = if matches!(spectrum, Spectrum::Wanted) { 0 } else { size_of_val(out) };
        let team = team.for_bytes(bytes.max(self.bytes())).at_most(self.threads);
        let plan = match spectrum {
            Spectrum::InScratch => {
                Self { square: self.square || self.wrapped && core::ptr::eq(long, short), ..*self }
            }
            _ => self.prepared(),
        };
        (on.0.ntt)(Product {
            plan: &plan,
            out: bytemuck::cast_slice_mut(out),
            long: Source::new(long),
            short: Source::new(short),
            spectrum,
            scratch: bytemuck::cast_slice_mut(scratch),
            team,
        });
        if cfg!(target_endian = "big") && !matches!(spectrum, Spectrum::Wanted) {
            out.iter_mut().for_each(|limb| *limb = L::from_le(*limb));
        }
    }
}

impl Product<'_> {
    /// Whether the product stays on this thread, and calls no executor.
    #[must_use]
    pub fn is_sequential(&self) -> bool {
        self.team.threads() == 1
    }

    /// Computes the product with the arithmetic of `lanes`.
    pub fn run<V: Lanes>(self, lanes: V) {
        const { assert!(size_of::<V::Vector>() == 8 * V::WIDTH && MAX_WIDTH.is_multiple_of(V::WIDTH)) };
        let Self { plan, out, long, short, spectrum, scratch, team } = self;
        let (load, reconstruct): (Load<V>, Reconstruct<V>) =
            match (plan.packing.primes, plan.packing.chunk_bytes) {
                (3, 8) => (load::half::<V, 8>, crt::reconstruct::<V, 3, 8>),
                (4, 10) => (load::half::<V, 10>, crt::reconstruct::<V, 4, 10>),
                (4, 11) => (load::half::<V, 11>, crt::reconstruct::<V, 4, 11>),
                packing => unreachable!("no plan packs {packing:?}"),
            };
        let run = Run { lanes, plan, long, short, load, reconstruct };
        let part = |bytes: &[u8], buffers: usize| {
            aligned_start(bytes)..aligned_start(bytes) + 8 * plan.stride() * buffers
        };
        let (range, per_operand) = (part(scratch, plan.buffers()), plan.buffers_per_operand());
        let buffers: &mut [V::Vector] = bytemuck::cast_slice_mut(&mut scratch[range]);
        let mut spill = match (plan.schedule, spectrum) {
            (Schedule::Whole { workers }, _) => {
                let (results, spare) = buffers.split_at_mut(per_operand * run.stride());
                run.whole(out, results, spare, team, workers)
            }
            (Schedule::Segments { lead, stripes }, _) => {
                let (prepared, results) = buffers.split_at_mut(per_operand * run.stride());
                run.prepare(prepared, team);
                run.segments(out, prepared, results, team, lead, stripes)
            }
            (Schedule::Prepared { lead, stripes }, Spectrum::Given(bytes)) => run.segments(
                out,
                bytemuck::cast_slice(&bytes[part(bytes, per_operand)]),
                buffers,
                team,
                lead,
                stripes,
            ),
            (Schedule::Prepared { .. }, _) => {
                let range = part(out, per_operand);
                return run.prepare(bytemuck::cast_slice_mut(&mut out[range]), team);
            }
        };
        while plan.wrapped && spill != 0 {
            spill = absorb(out, spill);
        }
    }
}

/// The two steps that depend on the packing. The rest is compiled once for all packings.
type Load<V> = fn(V, &mut [<V as Words>::Vector], Source<'_>, usize, usize, usize);
type Reconstruct<V> = fn(V, &Plan, &[<V as Words>::Vector], usize, &mut [u8]) -> Spill;

struct Run<'a, V: Lanes> {
    load: Load<V>,
    reconstruct: Reconstruct<V>,
    lanes: V,
    plan: &'a Plan,
    long: Source<'a>,
    short: Source<'a>,
}

impl<V: Lanes> Run<'_, V> {
    fn whole(
        &self,
        out: &mut [u8],
        results: &mut [V::Vector],
        spare: &mut [V::Vector],
        team: Team<'_>,
        workers: usize,
    ) -> Spill {
        let helpers = team.share(workers);
        team.at_most(workers).for_each_in(self.jobs(results), spare, |(job, a), spare| {
            let task = if self.plan.square {
                Task::Square
            } else {
                let b = &mut spare[..a.len()];
                self.load(b, self.short, 0, job, helpers);
                Task::Times(b)
            };
            self.convolve(job, a, self.long, 0, task, helpers);
        });
        self.reconstruct(results, 0, out, team)
    }

    fn prepare(&self, prepared: &mut [V::Vector], team: Team<'_>) {
        self.each_job(prepared, team, |job, b, helpers| {
            self.convolve(job, b, self.short, 0, Task::Prepare, helpers);
        });
    }

    fn segments(
        &self,
        out: &mut [u8],
        prepared: &[V::Vector],
        results: &mut [V::Vector],
        team: Team<'_>,
        lead: usize,
        stripes: usize,
    ) -> Spill {
        let round_bytes = (self.plan.length.points() - lead) * self.chunk_bytes();
        let stripe_team = team.share(stripes);
        in_parts(out, round_bytes, team.at_most(stripes), results, |at, part, results| {
            let mut spill = 0;
            for (round, out) in part.chunks_mut(round_bytes).enumerate() {
                let start = ((at + round * round_bytes) / self.chunk_bytes()).wrapping_sub(lead);
                self.each_job(results, stripe_team, |job, a, helpers| {
                    let task = Task::TimesPrepared(&prepared[job * self.stride()..][..a.len()]);
                    self.convolve(job, a, self.long, start, task, helpers);
                });
                spill = self.reconstruct(results, lead, out, stripe_team) + absorb(out, spill);
            }
            spill
        })
    }

    fn chunk_bytes(&self) -> usize {
        self.plan.packing.chunk_bytes
    }

    /// Vectors from one buffer to the next.
    fn stride(&self) -> usize {
        self.plan.stride() / V::WIDTH
    }

    /// The two halves of each prime's transform, numbered.
    fn jobs<'b>(
        &self,
        buffers: &'b mut [V::Vector],
    ) -> impl Iterator<Item = (usize, &'b mut [V::Vector])> + Send + use<'b, V> {
        let len = self.plan.length.points() / 2 / V::WIDTH;
        buffers.chunks_mut(self.stride()).map(move |buffer| &mut buffer[..len]).enumerate()
    }

    fn each_job(
        &self,
        buffers: &mut [V::Vector],
        team: Team<'_>,
        work: impl Fn(usize, &mut [V::Vector], Team<'_>) + Sync,
    ) {
        let teams = team.at_most(self.plan.buffers_per_operand());
        teams.for_each(self.jobs(buffers), |(job, buffer)| {
            work(job, buffer, team.share(teams.threads()))
        });
    }

    /// Fills `buffer` with half of a transform's points, from chunk `start` of `source` on.
    fn load(
        &self,
        buffer: &mut [V::Vector],
        source: Source<'_>,
        start: usize,
        job: usize,
        team: Team<'_>,
    ) {
        let (len, part_len) = (buffer.len() * V::WIDTH, buffer.len().div_ceil(team.threads()));
        team.for_each(buffer.chunks_mut(part_len).enumerate(), |(index, part)| {
            (self.load)(
                self.lanes,
                part,
                source,
                start.wrapping_add(index * part_len * V::WIDTH),
                len,
                job,
            );
        });
    }

    fn convolve(
        &self,
        job: usize,
        a: &mut [V::Vector],
        source: Source<'_>,
        start: usize,
        task: Task<'_, V::Vector>,
        team: Team<'_>,
    ) {
        self.load(a, source, start, job, team);
        let transform =
            Transform { lanes: self.lanes, prime: job / 2, degree: self.plan.length.degree };
        transform.convolve(a, task, job % 2, team);
    }

    fn reconstruct(
        &self,
        results: &[V::Vector],
        first: usize,
        out: &mut [u8],
        team: Team<'_>,
    ) -> Spill {
        in_parts(out, MAX_WIDTH * self.chunk_bytes(), team, &mut [(); 0], |at, part, _| {
            (self.reconstruct)(
                self.lanes,
                self.plan,
                results,
                first + at / self.chunk_bytes(),
                part,
            )
        })
    }
}

/// Has `write` fill `out` in parts that are multiples of `unit`, given each part's offset and a
/// share of `scratch`. Then adds each part's spill to the next, and returns the last.
fn in_parts<T: Send>(
    out: &mut [u8],
    unit: usize,
    team: Team<'_>,
    scratch: &mut [T],
    write: impl Fn(usize, &mut [u8], &mut [T]) -> Spill + Sync,
) -> Spill {
    if team.threads() == 1 {
        return write(0, out, scratch);
    }
    // Several parts for each thread even out a late start.
    let part_len = out.len().div_ceil(MAX_PARTS.min(8 * team.threads())).next_multiple_of(unit);
    let mut spills = [0; MAX_PARTS];
    let parts = out.chunks_mut(part_len).zip(&mut spills).enumerate();
    team.for_each_in(parts, scratch, |(index, (part, spill)), scratch| {
        *spill = write(index * part_len, part, scratch);
    });
    out.chunks_mut(part_len)
        .zip(spills)
        .fold(0, |incoming, (part, spill)| spill + absorb(part, incoming))
}
