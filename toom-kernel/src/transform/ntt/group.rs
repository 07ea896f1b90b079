//! The lowest layers and the leaves.
//!
//! A group is one row of 8 leaves for each lane. A pass reduces the group to those rows and transposes it, so that
//! a lane holds a row. Three more layers, with a different root in each lane, then reach the leaves, and no
//! butterfly ever crosses lanes.

use super::butterflies::{Task, Transform, butterflies};
use super::lanes::Lanes;
use super::primes::PRIMES;
use super::roots::Direction::{self, Forward, Inverse};

pub(super) fn convolve<V: Lanes>(
    t: Transform<V>,
    a: &mut [V::Vector],
    task: Task<'_, V::Vector>,
    node: usize,
) {
    // The next prepared block comes from memory, and the leaves read it out of order.
    if let Task::TimesPrepared(b) = &task {
        t.lanes.prefetch_range(b.as_ptr_range().end.cast(), size_of_val(*b));
    }
    match t.degree {
        4 => Group::<V, 4>::convolve(t, a, task, node),
        5 => Group::<V, 5>::convolve(t, a, task, node),
        6 => Group::<V, 6>::convolve(t, a, task, node),
        _ => Group::<V, 7>::convolve(t, a, task, node),
    }
}

/// The arithmetic on groups with leaves of `D` coefficients.
#[derive(Clone, Copy)]
struct Group<V: Lanes, const D: usize> {
    lanes: V,
    f: V::Field,
}

impl<V: Lanes, const D: usize> Group<V, D> {
    const LEN: usize = 8 * D;
    const COLUMNS: usize = Self::LEN / V::WIDTH;

    fn convolve(t: Transform<V>, a: &mut [V::Vector], task: Task<'_, V::Vector>, node: usize) {
        t.lanes.vectorize(
            #[inline(always)]
            move || {
                let group = Self { lanes: t.lanes, f: t.lanes.field(&PRIMES[t.prime]) };
                let a = &mut a[..Self::LEN];
                let across = t.twiddles(group.f, Forward, node, V::WIDTH);
                let within = group.lane_twiddles(t, Forward, node);
                group.across_rows::<true>(a, &across);
                let b: Option<&[V::Vector]> = match task {
                    Task::Prepare => return group.within_rows::<true>(a, &within),
                    Task::Square => None,
                    Task::Times(b) => {
                        let b = &mut b[..Self::LEN];
                        group.across_rows::<true>(b, &across);
                        group.within_rows::<true>(b, &within);
                        Some(b)
                    }
                    Task::TimesPrepared(b) => Some(&b[..Self::LEN]),
                };
                group.within_rows::<true>(a, &within);
                let inverse_within = group.lane_twiddles(t, Inverse, node);
                let inverse_across = t.twiddles(group.f, Inverse, node, V::WIDTH);
                group.leaves(a, b, &within);
                group.within_rows::<false>(a, &inverse_within);
                group.across_rows::<false>(a, &inverse_across);
            },
        );
    }

    /// Where a row's coefficient lies once the group is transposed.
    #[inline(always)]
    fn place(coefficient: usize) -> usize {
        coefficient % V::WIDTH * Self::COLUMNS + coefficient / V::WIDTH
    }

    /// The heap of roots for each lane's row, which is node `WIDTH * node + lane`.
    #[inline(always)]
    fn lane_twiddles(self, t: Transform<V>, direction: Direction, node: usize) -> [V::Twiddle; 8] {
        let table = V::tables().by_lane(t.prime, direction);
        let top = t.twiddle(self.f, direction, V::WIDTH * node);
        let middle = t.twiddle(self.f, direction, 2 * V::WIDTH * node);
        let bottom = t.twiddle(self.f, direction, 4 * V::WIDTH * node);
        let mut twiddles = [self.offset(top, &table[1]); 8];
        for slot in 2..4 {
            twiddles[slot] = self.offset(middle, &table[slot]);
        }
        for slot in 4..8 {
            twiddles[slot] = self.offset(bottom, &table[slot]);
        }
        twiddles
    }

    #[inline(always)]
    fn offset(self, base: V::Twiddle, by_lane: &[u64]) -> V::Twiddle {
        let Self { lanes, f } = self;
        let roots =
            lanes.encode(bytemuck::pod_read_unaligned(bytemuck::cast_slice(&by_lane[..V::WIDTH])));
        lanes.twiddle(f, lanes.canonical(f, lanes.mul(f, roots, base)))
    }

    /// The layers that reduce the group to rows, and the transposition; or their inverse.
    #[inline(always)]
    fn across_rows<const FORWARD: bool>(self, data: &mut [V::Vector], twiddles: &[V::Twiddle; 8]) {
        for column in 0..Self::COLUMNS {
            let mut x = [self.lanes.splat(0); 8];
            for row in 0..V::WIDTH {
                x[row] = data[row * Self::COLUMNS + column];
            }
            if !FORWARD {
                self.lanes.transpose(&mut x);
            }
            butterflies::<V, FORWARD>(self.lanes, self.f, &mut x, twiddles, V::WIDTH);
            if FORWARD {
                self.lanes.transpose(&mut x);
            }
            for row in 0..V::WIDTH {
                data[row * Self::COLUMNS + column] = x[row];
            }
        }
    }

    /// The three layers that reduce every row to leaves, or their inverse.
    #[inline(always)]
    fn within_rows<const FORWARD: bool>(self, data: &mut [V::Vector], twiddles: &[V::Twiddle; 8]) {
        for i in 0..D {
            let mut x = [self.lanes.splat(0); 8];
            for leaf in 0..8 {
                x[leaf] = data[Self::place(leaf * D + i)];
            }
            butterflies::<V, FORWARD>(self.lanes, self.f, &mut x, twiddles, 8);
            for leaf in 0..8 {
                data[Self::place(leaf * D + i)] = x[leaf];
            }
        }
    }

    /// `a *= b`, or `a *= a`, leaf by leaf.
    #[inline(always)]
    fn leaves(self, a: &mut [V::Vector], b: Option<&[V::Vector]>, twiddles: &[V::Twiddle; 8]) {
        for leaf in 0..8 {
            let parent = twiddles[4 + leaf / 2];
            let w = if leaf % 2 == 0 { parent } else { self.lanes.negate(self.f, parent) };
            let x = self.read(a, leaf);
            let product = match b {
                Some(b) => self.product(x, self.read(b, leaf), w),
                None => self.square(x, w),
            };
            for i in 0..D {
                a[Self::place(leaf * D + i)] = product[i];
            }
        }
    }

    #[inline(always)]
    fn read(self, data: &[V::Vector], leaf: usize) -> [V::Vector; D] {
        let mut x = [self.lanes.splat(0); D];
        for i in 0..D {
            x[i] = self.lanes.factor(self.f, data[Self::place(leaf * D + i)]);
        }
        x
    }

    /// `y * w`, from coefficient `first` up: what those terms become when they pass x^D.
    #[inline(always)]
    fn times_root(self, mut y: [V::Vector; D], w: V::Twiddle, first: usize) -> [V::Vector; D] {
        for j in first..D {
            y[j] = self.lanes.mul(self.f, y[j], w);
        }
        y
    }

    /// `x * y` modulo x^D - w.
    #[inline(always)]
    fn product(self, x: [V::Vector; D], y: [V::Vector; D], w: V::Twiddle) -> [V::Vector; D] {
        let times_root = self.times_root(y, w, 1);
        let mut sums = [self.lanes.empty_sum(); D];
        for k in 0..D {
            for i in 0..D {
                let factor = if i <= k { y[k - i] } else { times_root[k + D - i] };
                sums[k] = self.lanes.accumulate(self.f, sums[k], x[i], factor);
            }
        }
        self.finish(sums)
    }

    /// `x * x` modulo x^D - w, with each pair of different coefficients multiplied once.
    #[inline(always)]
    fn square(self, x: [V::Vector; D], w: V::Twiddle) -> [V::Vector; D] {
        let times_root = self.times_root(x, w, D.div_ceil(2));
        let mut sums = [self.lanes.empty_sum(); D];
        for j in 0..D {
            for i in 0..D {
                if i < j {
                    let (k, factor) =
                        if i + j < D { (i + j, x[j]) } else { (i + j - D, times_root[j]) };
                    sums[k] = self.lanes.accumulate(self.f, sums[k], x[i], factor);
                }
            }
        }
        for k in 0..D {
            sums[k] = self.lanes.double(sums[k]);
        }
        for i in 0..D {
            let (k, factor) = if 2 * i < D { (2 * i, x[i]) } else { (2 * i - D, times_root[i]) };
            sums[k] = self.lanes.accumulate(self.f, sums[k], x[i], factor);
        }
        self.finish(sums)
    }

    #[inline(always)]
    fn finish(self, sums: [V::Sum; D]) -> [V::Vector; D] {
        let mut result = [self.lanes.splat(0); D];
        for k in 0..D {
            result[k] = self.lanes.finish(self.f, sums[k]);
        }
        result
    }
}
