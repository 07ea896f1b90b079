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

use bytemuck::cast_slice_mut;

use super::complex::{Complex, butterflies, powers};
use super::digits::Source;
use super::group::{self, Task};
use super::lanes::Doubles;
use super::roots::TURN;
use crate::transform::length::Length;

/// The same columns of each row of a pass. It has up to eight, and the others are empty.
/// They are bytes, so that the code that cuts them is compiled once for all back ends.
pub(super) type Rows<'a> = [&'a mut [u8]; 8];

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
        let len = self.length.points();
        let is_real = start == 0 && source.fits(len);
        if !is_real {
            source.load(v, points, start, 0, len);
        } else if left == 0 {
            group::first_pass_from_digits(v, source, self.spare);
        } else {
            let layers = V::PROFILE.pass_layers(left);
            first_pass_from_digits(
                v,
                source,
                &mut rows(cast_slice_mut(points), layers),
                layers,
                len >> layers,
                0,
            );
        }
        self.block(points, task, TURN / 4, left, is_real);
    }

    /// `left` layers remain above the groups. If `has_first_pass`, the first pass has been done.
    pub(super) fn block(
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
        if !has_first_pass {
            pass(self.v, &mut rows(cast_slice_mut(block), layers), layers, angle, true);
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
                child_angle(angle, j, layers),
                left - layers,
                false,
            );
        }
        if !matches!(task, Task::Prepare) {
            pass(self.v, &mut rows(cast_slice_mut(block), layers), layers, angle, false);
        }
    }
}

/// The angle of child `index` of the block at `angle`, after a pass of `layers`.
#[inline(always)]
pub(super) fn child_angle(angle: u32, index: usize, layers: u32) -> u32 {
    (angle + index as u32 * TURN) >> layers
}

/// The rows of `block` in a pass of `layers`.
#[inline]
pub(super) fn rows(mut block: &mut [u8], layers: u32) -> Rows<'_> {
    let (len, mut rows) = (block.len() >> layers, Rows::default());
    for row in &mut rows[..1 << layers] {
        (*row, block) = mem::take(&mut block).split_at_mut(len);
    }
    rows
}

/// The first `R` rows, with lengths that the compiler knows to be equal.
#[inline(always)]
fn points<'a, V: Doubles, const R: usize>(rows: &'a mut Rows<'_>) -> [&'a mut [Complex<V>]; R] {
    let len = rows[0].len();
    let mut points: [&mut [Complex<V>]; R] = from_fn(|_| Default::default());
    for (points, row) in points.iter_mut().zip(rows) {
        *points = cast_slice_mut(&mut row[..len]);
    }
    points
}

/// A pass of `layers` over these columns of the block at `angle`, or its inverse.
#[inline(never)]
pub(super) fn pass<V: Doubles>(
    v: V,
    rows: &mut Rows<'_>,
    layers: u32,
    angle: u32,
    is_forward: bool,
) {
    let by_layers = match is_forward {
        true => [columns::<V, 2, true>, columns::<V, 4, true>, columns::<V, 8, true>],
        false => [columns::<V, 2, false>, columns::<V, 4, false>, columns::<V, 8, false>],
    };
    by_layers[layers as usize - 1](v, rows, angle);
}

fn columns<V: Doubles, const R: usize, const FORWARD: bool>(v: V, rows: &mut Rows<'_>, angle: u32) {
    v.vectorize(
        #[inline(always)]
        move || {
            let (rows, powers) = (points::<V, R>(rows), powers(v, angle, R));
            for i in 0..rows[0].len() {
                // Keeps the compiler from vectorising across columns, which is a tenth slower on portable lanes.
                core::hint::black_box(());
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

/// The first forward [`pass`], from the digits. Whole rows have `row_len` points, and these start at `column`.
#[inline(never)]
pub(super) fn first_pass_from_digits<V: Doubles>(
    v: V,
    source: &Source<'_>,
    rows: &mut Rows<'_>,
    layers: u32,
    row_len: usize,
    column: usize,
) {
    let by_layers = [first_columns::<V, 2>, first_columns::<V, 4>, first_columns::<V, 8>];
    by_layers[layers as usize - 1](v, source, rows, row_len, column);
}

fn first_columns<V: Doubles, const R: usize>(
    v: V,
    source: &Source<'_>,
    rows: &mut Rows<'_>,
    row_len: usize,
    column: usize,
) {
    v.vectorize(
        #[inline(always)]
        move || {
            let rows = points::<V, R>(rows);
            source.first_pass(
                v,
                R,
                [row_len, column, rows[0].len()],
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
