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

use super::butterflies::{Task, Transform, butterflies};
use super::group;
use super::lanes::Lanes;
use super::primes::PRIMES;
use super::roots::Direction::{self, Forward, Inverse};
use crate::parallel::Team;

/// A pass has up to eight, and the others are empty.
type Rows<'a, T> = [&'a mut [T]; 8];

impl<V: Lanes> Transform<V> {
    /// Does `task` to block `a`, which is modulo `node`. The result is scaled by 2^layers.
    pub(super) fn convolve(
        self,
        a: &mut [V::Vector],
        mut task: Task<'_, V::Vector>,
        node: usize,
        team: Team<'_>,
    ) {
        let team = team.for_bytes(size_of_val(a));
        // A group is 8·degree vectors, and the degree has its top bit at 4.
        let layers = match a.len().ilog2() - 5 {
            0 => return group::convolve(self, a, task, node),
            1 => 1,
            2 | 4 => 2,
            _ => 3,
        };
        self.pass(a, layers, Forward, node, team);
        if let Task::Times(b) = &mut task {
            self.pass(b, layers, Forward, node, team);
        }
        let (len, joins) = (a.len() >> layers, !matches!(task, Task::Prepare));
        let children = (a.chunks_mut(len).zip(node << layers..))
            .map(move |(a, node)| (a, task.split_off(len), node));
        let teams = team.at_most(1 << layers);
        let helpers = team.share(teams.threads());
        teams.for_each(children, |(a, task, node)| self.convolve(a, task, node, helpers));
        if joins {
            self.pass(a, layers, Inverse, node, team);
        }
    }

    /// That many layers over a block of 2^`layers` rows; threads take strips of columns.
    fn pass(
        self,
        block: &mut [V::Vector],
        layers: usize,
        direction: Direction,
        node: usize,
        team: Team<'_>,
    ) {
        let columns = match direction {
            Forward => {
                [Self::columns::<2, true>, Self::columns::<4, true>, Self::columns::<8, true>]
            }
            Inverse => {
                [Self::columns::<2, false>, Self::columns::<4, false>, Self::columns::<8, false>]
            }
        }[layers - 1];
        let len = block.len() >> layers;
        let mut rows = block.chunks_mut(len);
        let rows: Rows<'_, V::Vector> = from_fn(|_| rows.next().unwrap_or_default());
        if team.threads() == 1 {
            return columns(self, rows, node);
        }
        let width = len.div_ceil(team.threads());
        let mut strips = rows.map(|row| row.chunks_mut(width));
        let strips = (0..len.div_ceil(width))
            .map(move |_| from_fn(|r| strips[r].next().unwrap_or_default()));
        team.for_each(strips, |rows| columns(self, rows, node));
    }

    fn columns<const R: usize, const FORWARD: bool>(
        self,
        mut rows: Rows<'_, V::Vector>,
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
}
