//! The upper layers, depth first, so that a block is finished while it is in the cache.
//!
//! ```text
//! convolve(a, b, node):
//!     if a is one group: group::convolve(a, b, node)
//!     else: split a and b into up to 8 children, in one pass each
//!           convolve each child
//!           join the children of a
//! ```

use core::array::from_fn;
use core::mem;

use super::group;
use super::lanes::{Lanes, Layer};
use super::primes::PRIMES;
use super::roots::Direction::{self, Forward, Inverse};
use crate::team::Team;

/// What to do with a block of the first operand.
pub(super) enum Task<'a, T> {
    /// Transform it and stop.
    Prepare,
    Square,
    /// Multiply it by this block, which is transformed along with it.
    Times(&'a mut [T]),
    /// Multiply it by this block, which `Prepare` has transformed.
    TimesPrepared(&'a [T]),
}

impl<T> Task<'_, T> {
    /// The task of the next child, which is `len` long.
    fn split_off(&mut self, len: usize) -> Self {
        match self {
            Self::Prepare => Self::Prepare,
            Self::Square => Self::Square,
            Self::Times(rest) => {
                let child;
                (child, *rest) = mem::take(rest).split_at_mut(len);
                Self::Times(child)
            }
            Self::TimesPrepared(rest) => {
                let child;
                (child, *rest) = rest.split_at(len);
                Self::TimesPrepared(child)
            }
        }
    }
}

/// The transforms modulo one prime, down to leaves of one degree.
#[derive(Clone, Copy)]
pub(super) struct Transform<V> {
    pub(super) lanes: V,
    pub(super) prime: usize,
    pub(super) degree: usize,
}

impl<V: Lanes> Transform<V> {
    /// Does `task` to block `a`, which is modulo `node`. The result is scaled by 2^layers.
    pub(super) fn convolve(
        self,
        a: &mut [V::Vector],
        task: Task<'_, V::Vector>,
        node: usize,
        team: Team<'_>,
    ) {
        let team = team.for_bytes(size_of_val(a));
        // A group is 8·degree vectors, and the degree has its top bit at 4.
        match a.len().ilog2() - 5 {
            0 => group::convolve(self, a, task, node),
            1 => self.descend::<2>(a, task, node, team),
            2 | 4 => self.descend::<4>(a, task, node, team),
            _ => self.descend::<8>(a, task, node, team),
        }
    }

    fn descend<const R: usize>(
        self,
        a: &mut [V::Vector],
        mut task: Task<'_, V::Vector>,
        node: usize,
        team: Team<'_>,
    ) {
        let joins = !matches!(task, Task::Prepare);
        self.pass::<R, true>(a, node, team);
        if let Task::Times(b) = &mut task {
            self.pass::<R, true>(b, node, team);
        }
        let len = a.len() / R;
        let children =
            a.chunks_mut(len).zip(R * node..).map(move |(a, node)| (a, task.split_off(len), node));
        let teams = team.at_most(R);
        let helpers = team.share(teams.threads());
        teams.for_each(children, |(a, task, node)| self.convolve(a, task, node, helpers));
        if joins {
            self.pass::<R, false>(a, node, team);
        }
    }

    /// log2(R) layers over a block of R rows; threads take strips of columns.
    fn pass<const R: usize, const FORWARD: bool>(
        self,
        block: &mut [V::Vector],
        node: usize,
        team: Team<'_>,
    ) {
        let len = block.len() / R;
        let mut rows = block.chunks_mut(len);
        let rows: [&mut [V::Vector]; R] = from_fn(|_| rows.next().unwrap_or_default());
        if team.threads() == 1 {
            return self.columns::<R, FORWARD>(rows, node);
        }
        let width = len.div_ceil(team.threads());
        let mut strips = rows.map(|row| row.chunks_mut(width));
        let strips = (0..len.div_ceil(width))
            .map(move |_| from_fn(|r| strips[r].next().unwrap_or_default()));
        team.for_each(strips, |rows| self.columns::<R, FORWARD>(rows, node));
    }

    fn columns<const R: usize, const FORWARD: bool>(
        self,
        mut rows: [&mut [V::Vector]; R],
        node: usize,
    ) {
        self.lanes.vectorize(
            #[inline(always)]
            move || {
                let (lanes, len) = (self.lanes, rows[0].len());
                let f = lanes.field(&PRIMES[self.prime]);
                let twiddles = self.twiddles(f, if FORWARD { Forward } else { Inverse }, node, R);
                for r in 0..R {
                    rows[r] = &mut mem::take(&mut rows[r])[..len];
                }
                for i in 0..len {
                    let mut x = [lanes.splat(0); 8];
                    for r in 0..R {
                        x[r] = rows[r][i];
                    }
                    butterflies::<V, FORWARD>(lanes, f, &mut x, &twiddles, R);
                    for r in 0..R {
                        rows[r][i] = x[r];
                    }
                }
            },
        );
    }

    /// The root of `node` in every lane.
    #[inline(always)]
    pub(super) fn twiddle(self, f: V::Field, direction: Direction, node: usize) -> V::Twiddle {
        let root = V::tables().root(self.prime, direction, node);
        self.lanes.twiddle(f, self.lanes.encode(self.lanes.splat(root)))
    }

    /// The roots that split `node` into `radix` children, as a heap: `[1]` is its own.
    #[inline(always)]
    pub(super) fn twiddles(
        self,
        f: V::Field,
        direction: Direction,
        node: usize,
        radix: usize,
    ) -> [V::Twiddle; 8] {
        let mut twiddles = [self.twiddle(f, direction, node); 8];
        if radix >= 4 {
            twiddles[2] = self.twiddle(f, direction, 2 * node);
            twiddles[3] = self.twiddle(f, direction, 2 * node + 1);
        }
        if radix == 8 {
            twiddles[4] = self.twiddle(f, direction, 4 * node);
            twiddles[5] = self.twiddle(f, direction, 4 * node + 1);
            twiddles[6] = self.twiddle(f, direction, 4 * node + 2);
            twiddles[7] = self.twiddle(f, direction, 4 * node + 3);
        }
        twiddles
    }
}

/// All layers among the first `radix` vectors of `x`, in registers.
#[inline(always)]
pub(super) fn butterflies<V: Lanes, const FORWARD: bool>(
    lanes: V,
    f: V::Field,
    x: &mut [V::Vector; 8],
    twiddles: &[V::Twiddle; 8],
    radix: usize,
) {
    // Written out, so that every index is a constant whatever the compiler chooses to unroll.
    layer::<V, FORWARD, 0>(lanes, f, x, twiddles, radix);
    layer::<V, FORWARD, 1>(lanes, f, x, twiddles, radix);
    layer::<V, FORWARD, 2>(lanes, f, x, twiddles, radix);
}

#[inline(always)]
fn layer<V: Lanes, const FORWARD: bool, const STEP: u32>(
    lanes: V,
    f: V::Field,
    x: &mut [V::Vector; 8],
    twiddles: &[V::Twiddle; 8],
    radix: usize,
) {
    let steps = radix.ilog2();
    if STEP >= steps {
        return;
    }
    let place = Layer { first: STEP == 0, last: STEP + 1 == steps };
    let nodes = 1 << if FORWARD { STEP } else { steps - 1 - STEP };
    let span = radix / (2 * nodes);
    for pair in 0..radix / 2 {
        let (node, i) = (pair / span, pair + pair / span * span);
        let (xy, w) = ([x[i], x[i + span]], twiddles[nodes + node]);
        [x[i], x[i + span]] =
            if FORWARD { lanes.forward(f, xy, w, place) } else { lanes.inverse(f, xy, w, place) };
    }
}
