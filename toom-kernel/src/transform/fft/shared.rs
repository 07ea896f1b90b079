//! One convolution on several threads.
//!
//! ```text
//! for each strip of columns: cut the digits, and do the first pass
//! while the blocks are too few to share evenly: do the next pass, by strips
//! for each block: finish the transforms, multiply, and transform back
//! undo those further passes
//! for each strip: undo the first pass, and pack its part of every row
//! add the carry of each part to the next
//! ```
//!
//! Every point meets the same butterflies, in the same order, as on one thread. So the coefficients are the same to the
//! last bit, and the [bound](super::bound) holds as it is.

use core::array::from_fn;
use core::{iter, mem};

use super::digits::Source;
use super::group::Task;
use super::plan::{POINT, Plan, STEP};
use super::roots::TURN;
use super::transform::{Rows, child_angle, rows};
use crate::limbs::floats::with_default_floats;
use crate::parallel::Team;
use crate::transform::carry::absorb;

/// The most strips of a pass. Each has its carries on the stack.
const MAX_STRIPS: usize = 32;

/// Room for a group of any back end. It is on each thread's stack, so that a plan and its scratch serve any number of threads.
#[repr(align(64))]
pub(super) struct Spare(pub(super) [u8; 8 * 16 * 7 * POINT]);

/// The steps of a plan on one back end. Points are passed as bytes, so that this file is compiled once for all.
pub(super) trait Steps: Sync {
    /// The first pass over the digits of `source` from byte `start` on, for the columns from `column`.
    fn first_pass(&self, rows: Rows<'_>, source: &Source<'_>, start: usize, column: usize);

    /// A pass of `layers` over some columns of the block at `angle`, or its inverse.
    fn pass(&self, rows: &mut Rows<'_>, layers: u32, angle: u32, is_forward: bool);

    /// Does `task` to the block at `angle`, which is `left` layers above the groups.
    fn block(&self, block: &mut [u8], task: Task<'_, u8>, angle: u32, left: u32, spare: &mut Spare);

    /// Fills `out` from the real or the imaginary `part` of `points`, and returns the carry.
    fn pack(&self, points: &[u8], part: usize, out: &mut [u8]) -> i64;
}

/// A transform whose first pass has been done, and what becomes of it.
pub(super) enum Other<'a> {
    Task(Task<'a, u8>),
    /// It is multiplied by this one, which is at the same stage.
    Unfinished(&'a mut [u8]),
}

impl<'a> Other<'a> {
    /// The same for the first `len` bytes, which it gives up.
    fn split_off(&mut self, len: usize) -> Self {
        match self {
            Self::Task(Task::Times(other)) => {
                Self::Task(Task::Times(other.split_off(..len).expect("the lengths are equal")))
            }
            Self::Task(task) => Self::Task(*task),
            Self::Unfinished(other) => Self::Unfinished(take_front(other, len)),
        }
    }
}

pub(super) struct Shared<'a> {
    pub(super) steps: &'a dyn Steps,
    pub(super) plan: &'a Plan,
    pub(super) team: Team<'a>,
}

impl Shared<'_> {
    /// The first pass over the digits of `source` from byte `start` on, and that of a `second` transform over all of its own.
    pub(super) fn first_pass(
        &self,
        points: &mut [u8],
        (source, start): (&Source<'_>, usize),
        second: Option<(&mut [u8], &Source<'_>)>,
    ) {
        let (width, (other, other_source)) = (self.strip_width(0), second.unzip());
        let mut others = self.strips(other.unwrap_or_default(), 0, width);
        let jobs = (0..).zip(self.strips(points, 0, width)).map(|strip| (strip, others.next()));
        self.for_each(jobs, |((index, rows), other)| {
            if let Some((rows, source)) = other.zip(other_source) {
                self.steps.first_pass(rows, source, 0, index * width);
            }
            self.steps.first_pass(rows, source, start, index * width);
        });
    }

    /// Everything between the first pass and its inverse.
    pub(super) fn middle(&self, points: &mut [u8], other: Other<'_>) {
        self.below(points, other, self.pass_layers(0));
    }

    /// The same, where `done` layers have been done.
    fn below(&self, points: &mut [u8], mut other: Other<'_>, done: u32) {
        let (left, blocks) = (self.plan.upper_layers() - done, 1usize << done);
        // At least four fifths of the threads' turns have a block.
        let is_even = 4 * blocks.next_multiple_of(self.team.threads()) <= 5 * blocks;
        if left > 0 && !is_even {
            let is_product = !matches!(other, Other::Task(Task::Prepare));
            let second =
                if let Other::Unfinished(other) = &mut other { &mut **other } else { &mut [] };
            self.passes([points, second], done, true);
            self.below(points, other, done + self.pass_layers(done));
            if is_product {
                self.passes([points, &mut []], done, false);
            }
            return;
        }
        // One job for each thread: with more, cache lines change cores more often than a better balance saves.
        let len = points.len() >> done;
        let count = (blocks / self.team.threads()).max(1);
        let jobs = points.chunks_mut(count * len).zip((0..).step_by(count));
        let jobs = jobs.map(move |(blocks, first)| (other.split_off(blocks.len()), blocks, first));
        self.for_each(jobs, |(mut other, blocks, first)| {
            let spare = &mut Spare([0; size_of::<Spare>()]);
            for (block, index) in blocks.chunks_mut(len).zip(first..) {
                self.finish(block, other.split_off(len), self.angle(index, done), left, spare);
            }
        });
    }

    /// Everything below the block at `angle`, on this thread.
    fn finish(&self, block: &mut [u8], other: Other<'_>, angle: u32, left: u32, spare: &mut Spare) {
        let task = match other {
            Other::Task(task) => task,
            Other::Unfinished(other) => {
                self.steps.block(other, Task::Prepare, angle, left, spare);
                Task::Times(other)
            }
        };
        self.steps.block(block, task, angle, left, spare);
    }

    /// The pass that follows `done` layers, over every block of both transforms; or its inverse.
    fn passes(&self, transforms: [&mut [u8]; 2], done: u32, is_forward: bool) {
        let (len, width) = (self.plan.transform_bytes() >> done, self.strip_width(done));
        let blocks = transforms.into_iter().flat_map(|points| (0..).zip(points.chunks_mut(len)));
        let jobs = blocks.flat_map(|(index, block)| {
            self.strips(block, done, width).map(move |rows| (index, rows))
        });
        self.for_each(jobs, |(index, mut rows)| {
            self.steps.pass(&mut rows, self.pass_layers(done), self.angle(index, done), is_forward);
        });
    }

    /// Undoes the first pass, and fills `out` with the product of this round, or as much as fits. Adds the `carry` of the last round,
    /// and returns its own.
    pub(super) fn last_pass(&self, points: &mut [u8], out: &mut [u8], mut carry: i64) -> i64 {
        let (layers, width, out_len) = (self.pass_layers(0), self.strip_width(0), out.len());
        let (lead, row_len) = (self.plan.lead, self.plan.length.points() >> layers);
        // The digits are the real parts of each row, and then the imaginary parts.
        let first_digit = |row: usize, strip: usize| row * row_len + row_len.min(strip * width);
        let first_byte = |row, strip| {
            (first_digit(row, strip).saturating_sub(lead) / 8 * self.plan.bits as usize)
                .min(out_len)
        };
        let (mut carries, mut rest) = ([[0; 16]; MAX_STRIPS], &mut *out);
        let mut outs: [&mut [u8]; 16] = Default::default();
        for (row, out) in outs[..2 << layers].iter_mut().enumerate() {
            *out = take_front(&mut rest, first_byte(row + 1, 0) - first_byte(row, 0));
        }
        let strips = (0..).zip(self.strips(points, 0, width)).zip(&mut carries);
        let jobs = strips.map(|((strip, rows), carries)| {
            let len = |row| first_byte(row, strip + 1) - first_byte(row, strip);
            (strip, rows, take_fronts(&mut outs, &len), carries)
        });
        self.for_each(jobs, |(strip, mut rows, outs, carries)| {
            self.steps.pass(&mut rows, layers, TURN / 4, false);
            for (row, out) in outs.into_iter().enumerate().filter(|(_, out)| !out.is_empty()) {
                let skipped = lead.saturating_sub(first_digit(row, strip));
                let points = &rows[row % (1 << layers)][skipped * POINT..];
                carries[row] = self.steps.pack(points, row >> layers, out);
            }
        });
        for row in 0..2 << layers {
            for (strip, carries) in carries[..row_len.div_ceil(width)].iter().enumerate() {
                let part = &mut out[first_byte(row, strip)..first_byte(row, strip + 1)];
                carry = absorb(part, carry.into()) as i64 + carries[row];
            }
        }
        carry
    }

    /// Each thread has its own floating-point settings.
    fn for_each<J>(&self, jobs: impl Iterator<Item = J> + Send, work: impl Fn(J) + Sync) {
        self.team.for_each(jobs, |job| with_default_floats(|| work(job)));
    }

    /// The layers of the pass that follows `done`.
    fn pass_layers(&self, done: u32) -> u32 {
        self.plan.profile.pass_layers(self.plan.upper_layers() - done)
    }

    /// The angle of the block with this index, after `done` layers.
    fn angle(&self, index: usize, done: u32) -> u32 {
        let (mut angle, mut above) = (TURN / 4, 0);
        while above < done {
            let layers = self.pass_layers(above);
            above += layers;
            angle = child_angle(angle, (index >> (done - above)) % (1 << layers), layers);
        }
        angle
    }

    /// The columns of a strip, in the pass that follows `done` layers. Each thread has about one.
    fn strip_width(&self, done: u32) -> usize {
        let in_all = self.team.threads().min(MAX_STRIPS);
        let columns = self.plan.length.points() >> (done + self.pass_layers(done));
        columns.div_ceil(in_all.div_ceil(1 << done)).next_multiple_of(STEP)
    }

    /// The rows of a block in that pass, `width` columns at a time.
    fn strips<'b>(
        &self,
        block: &'b mut [u8],
        done: u32,
        width: usize,
    ) -> impl Iterator<Item = Rows<'b>> + use<'b> {
        let mut rows = rows(block, self.pass_layers(done));
        iter::from_fn(move || {
            (!rows[0].is_empty()).then(|| take_fronts(&mut rows, &|_| width * POINT))
        })
    }
}

/// Splits off the first bytes of each row: as many as `len` gives for its index, or all that there are.
#[inline(never)]
fn take_fronts<'a, const N: usize>(
    rows: &mut [&'a mut [u8]; N],
    len: &dyn Fn(usize) -> usize,
) -> [&'a mut [u8]; N] {
    let mut fronts: [&mut [u8]; N] = from_fn(|_| Default::default());
    for index in 0..N {
        fronts[index] = take_front(&mut rows[index], len(index));
    }
    fronts
}

/// Splits off the first `len` bytes, or all that there are.
#[inline(never)]
fn take_front<'a>(bytes: &mut &'a mut [u8], len: usize) -> &'a mut [u8] {
    let (len, front) = (len.min(bytes.len()), mem::take(bytes));
    let (front, rest) = front.split_at_mut(len);
    *bytes = rest;
    front
}
