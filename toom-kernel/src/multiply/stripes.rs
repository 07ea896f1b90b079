//! A long operand times a short one, on several threads.
//!
//! The output is cut into stripes. The limbs of the long operand that start a stripe give a product which fills it
//! exactly. The last `short` limbs give a product that would reach into the next stripe, the *seam*. It goes to the
//! scratch and is added at the end.

use crate::kernels::arith::add_shorter;
use crate::limbs::arith::expect_none;
use crate::limbs::operands::{Operands, Shape};
use crate::parallel::Team;
use crate::{Kernels, Limb};

/// The length of short operand at which a byte of product takes about as long as it does in the NTT.
const SHORT_LEN_OF_A_GRAIN: usize = 64;

/// A stripe has at least this many times the length of the short operand, so seams add at most an eighth to the work.
const MIN_RATIO: usize = 8;

/// Several stripes for each thread even out a late start.
const MAX_PER_THREAD: usize = 8;

#[derive(Clone, Copy, Debug)]
pub(super) struct Stripes {
    shape: Shape,
    /// The limbs of each stripe but the last, which takes the rest.
    len: usize,
    count: usize,
    threads: usize,
}

impl Stripes {
    /// A shorter operand is never shared among threads.
    pub(super) const MIN_LEN: usize = 1 << 11;

    /// A quick test that rules out most products.
    #[inline(always)]
    pub(super) fn is_possible(shape: Shape, team: Team<'_>) -> bool {
        team.threads() > 1 && shape.long >= Self::MIN_LEN && !shape.square
    }

    /// The bytes of a balanced product that takes as long.
    #[inline]
    pub(super) fn weight<L>(shape: Shape) -> usize {
        let weight = shape.short.min(SHORT_LEN_OF_A_GRAIN) + SHORT_LEN_OF_A_GRAIN / 16;
        (shape.bytes::<L>() / SHORT_LEN_OF_A_GRAIN).saturating_mul(weight)
    }

    /// The threads that a product keeps busy.
    fn threads<L>(shape: Shape, team: Team<'_>) -> usize {
        team.for_bytes(Self::weight::<L>(shape)).threads()
    }

    /// At least the [`need`](Self::need) of this product and of every smaller one, given the same for one thread.
    pub(super) fn scratch_bound<L>(
        shape: Shape,
        team: Team<'_>,
        inner: impl Fn(Shape) -> usize,
    ) -> usize {
        let (threads, short) =
            (Self::threads::<L>(shape, team), shape.short.min(shape.long / (2 * MIN_RATIO)));
        if threads == 1 {
            return 0;
        }
        let seams =
            short.saturating_mul(2 * MAX_PER_THREAD * threads).min(shape.long / MIN_RATIO * 2);
        inner(Shape::product(shape.long, short)).saturating_mul(threads).saturating_add(seams)
    }

    /// `None` unless two threads have enough to do.
    #[inline]
    pub(super) fn new<L>(shape: Shape, team: Team<'_>) -> Option<Self> {
        Self::is_possible(shape, team).then_some(())?;
        let most = shape.long.checked_div(shape.short.saturating_mul(MIN_RATIO))?;
        let threads = Self::threads::<L>(shape, team).min(most).max(1);
        let count = threads * (most / threads / 8).clamp(1, MAX_PER_THREAD);
        (threads > 1).then(|| Self { shape, len: shape.long / count, count, threads })
    }

    fn seams_len(&self) -> usize {
        (self.count - 1) * 2 * self.shape.short
    }

    /// The scratch, given that of one thread's products.
    pub(super) fn need(&self, inner: impl Fn(Shape) -> usize) -> usize {
        let Shape { long, short, .. } = self.shape;
        let pieces = [self.len - short, short, long - (self.count - 1) * self.len];
        let most =
            pieces.map(|len| inner(Shape::product(len, short))).into_iter().fold(0, usize::max);
        most.saturating_mul(self.threads).saturating_add(self.seams_len())
    }

    pub(super) fn multiply<L: Limb>(
        &self,
        kernels: &impl Kernels<L>,
        out: &mut [L],
        Operands { long, short, .. }: Operands<'_, L>,
        scratch: &mut [L],
        team: Team<'_>,
        inner: impl Fn(&mut [L], Operands<'_, L>, &mut [L]) + Sync,
    ) {
        let (seams, scratch) = scratch.split_at_mut(self.seams_len());
        let (whole, last) = out.split_at_mut((self.count - 1) * self.len);
        let (long, rest) = long.split_at(whole.len());
        let pieces = long.chunks(self.len).map(|piece| piece.split_at(self.len - short.len()));
        let stripes = whole.chunks_mut(self.len).zip(seams.chunks_mut(2 * short.len())).zip(pieces);
        let jobs =
            stripes.flat_map(|((stripe, seam), (first, end))| [(stripe, first), (seam, end)]);
        let jobs = [(last, rest)].into_iter().chain(jobs);
        team.at_most(self.threads).for_each_in(jobs, scratch, |(out, piece), scratch| {
            inner(out, Operands::product(piece, short), scratch);
        });
        for (index, seam) in (1..).zip(seams.chunks(2 * short.len())) {
            expect_none(add_shorter(kernels, &mut out[index * self.len - short.len()..], seam));
        }
    }
}
