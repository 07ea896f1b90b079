//! The lowest layers and the leaves.
//!
//! A group is one row of 16 leaves for each lane. A pass reduces the group to those rows and transposes it, so that
//! a lane holds a row. Two more passes, with a different root in each lane, then reach the leaves, and no butterfly
//! ever crosses lanes.

use bytemuck::{cast, cast_slice, pod_read_unaligned};

use super::complex::{Complex, butterflies, mul, powers};
use super::digits::Source;
use super::lanes::Doubles;
use super::leaves;
use super::roots::{BY_LANE, LaneRoots};

/// What to do with a block.
#[derive(Clone, Copy)]
pub(super) enum Task<'a, T> {
    /// Transform it and stop.
    Prepare,
    Square,
    /// Multiply it by this block, which `Prepare` has transformed.
    Times(&'a [T]),
}

/// Does `task` to the group at `angle`, whose leaves have `D` coefficients. `spare` is as long,
/// and if `has_first_pass`, [`first_pass_from_digits`] has filled it.
pub(super) fn convolve<V: Doubles, const D: usize>(
    v: V,
    group: &mut [Complex<V>],
    task: Task<'_, Complex<V>>,
    angle: u32,
    spare: &mut [Complex<V>],
    has_first_pass: bool,
) {
    v.vectorize(
        #[inline(always)]
        move || {
            let (group, rows) = (&mut group[..16 * D], &mut spare[..16 * D]);
            let by_lane = &BY_LANE[V::WIDTH.ilog2() as usize - 1];
            let first = in_lanes(v, &powers(v, angle / V::WIDTH as u32, 4), &by_lane[0]);
            let second = powers(v, angle / (4 * V::WIDTH as u32), 4);

            if !has_first_pass {
                across_rows::<V, D, true>(v, group, rows, &powers(v, angle, V::WIDTH));
            }
            within_rows::<V, D, true>(v, rows, group, &first);
            let quarters = group.as_chunks_mut::<D>().0.as_chunks_mut::<4>().0;
            for (j, quarter) in quarters.iter_mut().enumerate() {
                let second = in_lanes(v, &second, &by_lane[1 + j]);
                within_quarter::<V, D, true>(v, quarter, &second);
                let mut root = second[1];
                for (k, leaf) in quarter.iter_mut().enumerate() {
                    match task {
                        Task::Prepare => break,
                        Task::Square => leaves::square(v, leaf, root),
                        Task::Times(other) => {
                            leaves::product(v, leaf, &other.as_chunks().0[4 * j + k], root)
                        }
                    }
                    root = [v.difference(v.real(0.0), root[1]), root[0]];
                }
                if !matches!(task, Task::Prepare) {
                    within_quarter::<V, D, false>(v, quarter, &second);
                }
            }
            if !matches!(task, Task::Prepare) {
                within_rows::<V, D, false>(v, group, rows, &first);
                across_rows::<V, D, false>(v, rows, group, &powers(v, angle, V::WIDTH));
            }
        },
    );
}

/// The first pass of a transform that is one group, from the digits to `rows`.
pub(super) fn first_pass_from_digits<V: Doubles>(
    v: V,
    source: &Source<'_>,
    rows: &mut [Complex<V>],
) {
    v.vectorize(
        #[inline(always)]
        move || {
            source.first_pass(
                v,
                V::WIDTH,
                [rows.len(), 0, rows.len() / V::WIDTH],
                #[inline(always)]
                |column, mut x| {
                    transpose(v, &mut x);
                    rows[column * V::WIDTH..][..V::WIDTH].copy_from_slice(&x[..V::WIDTH]);
                },
            );
        },
    );
}

/// The roots for every lane: those of lane 0, each rotated by the angle that the lane adds.
#[inline(always)]
fn in_lanes<V: Doubles>(v: V, common: &[Complex<V>; 8], by_lane: &LaneRoots) -> [Complex<V>; 4] {
    let mut powers = [common[0]; 4];
    for m in 1..4 {
        let [re, im] = &by_lane[m - 1];
        let turn = [
            pod_read_unaligned(cast_slice(&re[..V::WIDTH])),
            pod_read_unaligned(cast_slice(&im[..V::WIDTH])),
        ];
        powers[m] = mul(v, common[m], turn);
    }
    powers
}

/// The pass that reduces the group to rows, and the transposition; or their inverse.
#[inline(always)]
fn across_rows<V: Doubles, const D: usize, const FORWARD: bool>(
    v: V,
    from: &[Complex<V>],
    to: &mut [Complex<V>],
    powers: &[Complex<V>; 8],
) {
    let columns = 16 * D / V::WIDTH;
    for column in 0..columns {
        let mut x = [powers[0]; 8];
        for row in 0..V::WIDTH {
            x[row] = from[if FORWARD { row * columns + column } else { column * V::WIDTH + row }];
        }
        if !FORWARD {
            transpose(v, &mut x);
        }
        butterflies::<V, FORWARD>(v, &mut x, powers, V::WIDTH);
        if FORWARD {
            transpose(v, &mut x);
        }
        for row in 0..V::WIDTH {
            to[if FORWARD { column * V::WIDTH + row } else { row * columns + column }] = x[row];
        }
    }
}

#[inline(always)]
fn transpose<V: Doubles>(v: V, x: &mut [Complex<V>; 8]) {
    for part in 0..2 {
        let mut rows = [v.splat(0); 8];
        for row in 0..V::WIDTH {
            rows[row] = cast(x[row][part]);
        }
        v.transpose(&mut rows);
        for row in 0..V::WIDTH {
            x[row][part] = cast(rows[row]);
        }
    }
}

/// The pass that reduces every row to quarters, or its inverse.
#[inline(always)]
fn within_rows<V: Doubles, const D: usize, const FORWARD: bool>(
    v: V,
    from: &[Complex<V>],
    to: &mut [Complex<V>],
    powers: &[Complex<V>; 4],
) {
    for i in 0..4 * D {
        let mut x = [powers[0]; 8];
        for j in 0..4 {
            x[j] = from[4 * D * j + i];
        }
        butterflies::<V, FORWARD>(v, &mut x, powers, 4);
        for j in 0..4 {
            to[4 * D * j + i] = x[j];
        }
    }
}

/// The pass that reduces a quarter of every row to leaves, or its inverse.
#[inline(always)]
fn within_quarter<V: Doubles, const D: usize, const FORWARD: bool>(
    v: V,
    leaves: &mut [[Complex<V>; D]; 4],
    powers: &[Complex<V>; 4],
) {
    for i in 0..D {
        let mut x = [powers[0]; 8];
        for k in 0..4 {
            x[k] = leaves[k][i];
        }
        butterflies::<V, FORWARD>(v, &mut x, powers, 4);
        for k in 0..4 {
            leaves[k][i] = x[k];
        }
    }
}
