//! The upper layers, depth first, so that a block is finished while it is in the cache.
//!
//! ```text
//! convolve(block, angle):                    the block is modulo x^n - e(angle)
//!     if it is one group: group::convolve(block, angle)
//!     else: split it into 2, 4 or 8 children, in one pass
//!           convolve each child
//!           join the children
//! ```

use core::array::from_fn;
use core::mem;

use super::complex::{Complex, butterflies, powers};
use super::digits::Source;
use super::group::{self, Task};
use super::lanes::Doubles;
use super::roots::TURN;
use crate::transform::length::Length;

pub(super) struct Transform<'a, V: Doubles> {
    pub(super) v: V,
    pub(super) length: Length,
    /// Room for one group.
    pub(super) spare: &'a mut [Complex<V>],
    /// Whether the transform that a task multiplies by is likely outside the cache.
    pub(super) is_factor_cold: bool,
}

impl<V: Doubles> Transform<'_, V> {
    /// Does `task` to the digits of `source` from byte `start` on, modulo x^N - i, in `points`. A
    /// product comes back scaled by 2^layers.
    pub(super) fn convolve(
        &mut self,
        points: &mut [Complex<V>],
        source: &Source<'_>,
        start: usize,
        task: Task<'_, Complex<V>>,
    ) {
        let (v, left) = (self.v, self.length.layers - V::PROFILE.min_layers());
        let is_real = start == 0 && source.fits(self.length.points());
        if !is_real {
            v.vectorize(
                #[inline(always)]
                || source.load(v, points, start),
            );
        } else if left == 0 {
            group::first_pass_from_digits(v, source, self.spare);
        } else {
            let first = [
                first_pass_from_digits::<V, 2>,
                first_pass_from_digits::<V, 4>,
                first_pass_from_digits::<V, 8>,
            ];
            first[V::PROFILE.pass_layers(left) as usize - 1](v, source, points);
        }
        self.block(points, task, TURN / 4, left, is_real);
    }

    /// `left` layers remain above the groups. If `has_first_pass`, the first pass has been done.
    fn block(
        &mut self,
        block: &mut [Complex<V>],
        task: Task<'_, Complex<V>>,
        angle: u32,
        left: u32,
        has_first_pass: bool,
    ) {
        if left == 0 {
            // Prefetches the factor's transform during the first passes. Otherwise the leaves would wait for each
            // cache line.
            if let (Task::Times(other), true) = (task, self.is_factor_cold) {
                self.v.prefetch_range(other.as_ptr().cast(), size_of_val(other));
            }
            let groups = [
                group::convolve::<V, 4>,
                group::convolve::<V, 5>,
                group::convolve::<V, 6>,
                group::convolve::<V, 7>,
            ];
            return groups[self.length.degree - 4](
                self.v,
                block,
                task,
                angle,
                self.spare,
                has_first_pass,
            );
        }
        let layers = V::PROFILE.pass_layers(left);
        let forward = [pass::<V, 2, true>, pass::<V, 4, true>, pass::<V, 8, true>];
        let inverse = [pass::<V, 2, false>, pass::<V, 4, false>, pass::<V, 8, false>];
        if !has_first_pass {
            forward[layers as usize - 1](self.v, block, angle);
        }
        let len = block.len() >> layers;
        for j in 0..1 << layers {
            let task = if let Task::Times(other) = task {
                Task::Times(&other[j * len..][..len])
            } else {
                task
            };
            self.block(
                &mut block[j * len..][..len],
                task,
                (angle + j as u32 * TURN) >> layers,
                left - layers,
                false,
            );
        }
        if !matches!(task, Task::Prepare) {
            inverse[layers as usize - 1](self.v, block, angle);
        }
    }
}

#[inline(always)]
fn rows<T, const R: usize>(mut block: &mut [T], len: usize) -> [&mut [T]; R] {
    let mut rows: [&mut [T]; R] = from_fn(|_| Default::default());
    for row in &mut rows {
        (*row, block) = mem::take(&mut block).split_at_mut(len);
    }
    rows
}

fn pass<V: Doubles, const R: usize, const FORWARD: bool>(
    v: V,
    block: &mut [Complex<V>],
    angle: u32,
) {
    v.vectorize(
        #[inline(always)]
        move || {
            let (len, powers) = (block.len() / R, powers(v, angle, R));
            let rows = rows::<_, R>(block, len);
            for i in 0..len {
                let mut x = [powers[0]; 8];
                for r in 0..R {
                    x[r] = rows[r][i];
                }
                butterflies::<V, FORWARD>(v, &mut x, &powers, R);
                for r in 0..R {
                    rows[r][i] = x[r];
                }
            }
        },
    );
}

/// The first forward [`pass`], from the digits.
fn first_pass_from_digits<V: Doubles, const R: usize>(
    v: V,
    source: &Source<'_>,
    block: &mut [Complex<V>],
) {
    v.vectorize(
        #[inline(always)]
        move || {
            let len = block.len() / R;
            let rows = rows::<_, R>(block, len);
            source.first_pass(
                v,
                R,
                len,
                #[inline(always)]
                |i, x| {
                    for r in 0..R {
                        rows[r][i] = x[r];
                    }
                },
            );
        },
    );
}
