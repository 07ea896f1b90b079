//! Runs a plan: lays out the scratch, and shares the jobs among threads.

use super::butterflies::{Task, Transform};
use super::crt::{self, Spill};
use super::lanes::Lanes;
use super::load::{self, Source};
use super::plan::{ALIGNMENT, Plan, Schedule};
use super::roots::MAX_WIDTH;
use crate::multiply::Operands;
use crate::parallel::Team;
use crate::{Kernels, Limb};

/// The most stretches of the output that are written side by side.
const MAX_PARTS: usize = 64;

/// A planned product, with its limb type erased, waiting for a back end.
#[derive(Debug)]
pub struct Product<'a> {
    plan: &'a Plan,
    out: &'a mut [u8],
    long: Source<'a>,
    short: Source<'a>,
    scratch: &'a mut [u8],
    team: Team<'a>,
}

pub(super) fn multiply<L: Limb>(
    kernels: &impl Kernels<L>,
    plan: &Plan,
    out: &mut [L],
    operands: Operands<'_, L>,
    scratch: &mut [L],
    team: Team<'_>,
) {
    let terms = size_of_val(operands.short).div_ceil(plan.packing.chunk_bytes);
    assert!(terms as u64 <= plan.packing.max_terms, "the primes cannot hold this product exactly");
    kernels.ntt(Product {
        plan,
        out: bytemuck::cast_slice_mut(out),
        long: Source::new(operands.long),
        short: Source::new(operands.short),
        scratch: bytemuck::cast_slice_mut(scratch),
        team: team.at_most(plan.threads),
    });
    if cfg!(target_endian = "big") {
        out.iter_mut().for_each(|limb| *limb = L::from_le(*limb));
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
        match (self.plan.packing.primes, self.plan.packing.chunk_bytes) {
            (3, 8) => self.run_packed::<V, 3, 8>(lanes),
            (4, 10) => self.run_packed::<V, 4, 10>(lanes),
            (4, 11) => self.run_packed::<V, 4, 11>(lanes),
            packing => unreachable!("no plan packs {packing:?}"),
        }
    }

    fn run_packed<V: Lanes, const P: usize, const BYTES: usize>(self, lanes: V) {
        let Self { plan, out, long, short, scratch, team } = self;
        let aligned = scratch.as_ptr().addr().wrapping_neg() % ALIGNMENT;
        let buffers =
            bytemuck::cast_slice_mut(&mut scratch[aligned..][..8 * plan.stride() * plan.buffers()]);
        let run = Run::<V, P, BYTES> { lanes, plan, long, short };
        let (first, rest) = buffers.split_at_mut(plan.buffers_per_operand() * run.stride());
        match plan.schedule {
            Schedule::Whole { workers } => run.whole(out, first, rest, team, workers),
            Schedule::Windows { lead, stripes } => {
                run.windows(out, first, rest, team, lead, stripes)
            }
        }
    }
}

struct Run<'a, V, const P: usize, const BYTES: usize> {
    lanes: V,
    plan: &'a Plan,
    long: Source<'a>,
    short: Source<'a>,
}

impl<V: Lanes, const P: usize, const BYTES: usize> Run<'_, V, P, BYTES> {
    fn whole(
        &self,
        out: &mut [u8],
        results: &mut [V::Vector],
        spare: &mut [V::Vector],
        team: Team<'_>,
        workers: usize,
    ) {
        let helpers = team.share(workers);
        team.at_most(workers).for_each_in(self.jobs(results), spare, |(job, a), spare| {
            let task = if self.plan.square {
                Task::Square
            } else {
                let b = &mut spare[..a.len()];
                load::half::<V, BYTES>(self.lanes, b, self.short, 0, job, helpers);
                Task::Times(b)
            };
            self.convolve(job, a, self.long, 0, task, helpers);
        });
        self.reconstruct(results, 0, out, team);
    }

    fn windows(
        &self,
        out: &mut [u8],
        prepared: &mut [V::Vector],
        results: &mut [V::Vector],
        team: Team<'_>,
        lead: usize,
        stripes: usize,
    ) {
        self.each_job(prepared, team, |job, b, helpers| {
            self.convolve(job, b, self.short, 0, Task::Prepare, helpers);
        });
        let round_bytes = (self.plan.length.points() - lead) * BYTES;
        let (prepared, stripe_team) = (&*prepared, team.share(stripes));
        in_parts(out, round_bytes, team.at_most(stripes), results, |at, part, results| {
            let mut spill = 0;
            for (round, out) in part.chunks_mut(round_bytes).enumerate() {
                let start = ((at + round * round_bytes) / BYTES).wrapping_sub(lead);
                self.each_job(results, stripe_team, |job, a, helpers| {
                    let task = Task::TimesPrepared(&prepared[job * self.stride()..][..a.len()]);
                    self.convolve(job, a, self.long, start, task, helpers);
                });
                spill = self.reconstruct(results, lead, out, stripe_team) + crt::absorb(out, spill);
            }
            spill
        });
    }

    /// Vectors from one buffer to the next.
    fn stride(&self) -> usize {
        self.plan.stride() / V::WIDTH
    }

    /// The two halves of each prime's transform, numbered.
    fn jobs<'b>(
        &self,
        buffers: &'b mut [V::Vector],
    ) -> impl Iterator<Item = (usize, &'b mut [V::Vector])> + Send + use<'b, V, P, BYTES> {
        let len = self.plan.length.points() / 2 / V::WIDTH;
        buffers.chunks_mut(self.stride()).map(move |buffer| &mut buffer[..len]).enumerate()
    }

    fn each_job(
        &self,
        buffers: &mut [V::Vector],
        team: Team<'_>,
        work: impl Fn(usize, &mut [V::Vector], Team<'_>) + Sync,
    ) {
        let teams = team.at_most(2 * P);
        teams.for_each(self.jobs(buffers), |(job, buffer)| {
            work(job, buffer, team.share(teams.threads()))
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
        load::half::<V, BYTES>(self.lanes, a, source, start, job, team);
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
        in_parts(out, MAX_WIDTH * BYTES, team, &mut [(); 0], |at, part, _| {
            crt::reconstruct::<V, P, BYTES>(
                self.lanes,
                self.plan,
                results,
                first + at / BYTES,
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
        .fold(0, |incoming, (part, spill)| spill + crt::absorb(part, incoming))
}
