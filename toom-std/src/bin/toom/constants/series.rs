//! Sums a series by binary splitting.
//!
//! Term k is ±weight(k) · p(0)···p(k-1) / (q(0)···q(k)). For a range of terms, let P and Q be the
//! products of its p and q, and T/Q its sum. Two ranges then join as P = P₁P₂, Q = Q₁Q₂ and
//! T = T₁Q₂ ± P₁T₂, so that all large products are between numbers of equal size.

use std::ops::Range;

use crate::bignum::{Engine, Float, Natural};
use crate::progress;

/// The most terms that are summed one by one.
const LEAF_TERMS: u64 = 32;

/// The factors of one term, each a product of limbs.
pub struct Term {
    pub weight: u64,
    pub p: [u64; 2],
    pub q: [u64; 3],
    /// The derivative of q with respect to a parameter of the series, if the sum's is wanted.
    pub q_slope: u64,
}

pub struct Series<F> {
    pub term: F,
    pub terms: u64,
    /// Odd terms are subtracted. They must then shrink fast.
    pub alternates: bool,
}

/// A number and its derivative.
#[derive(Default)]
pub struct Dual<T> {
    pub value: T,
    pub slope: T,
}

/// The sum of a range of terms is `t / q`.
pub struct Sum {
    p: Float,
    pub q: Dual<Float>,
    pub t: Dual<Float>,
}

impl<F: Fn(u64) -> Term + Sync> Series<F> {
    pub fn sum(&self, engine: &Engine, precision: usize) -> Sum {
        progress::tree_stage("summing a series", self.terms, LEAF_TERMS);
        let sum = self.split(engine, 0..self.terms, precision);
        progress::stage("dividing", 1);
        sum
    }

    pub fn value(&self, engine: &Engine, precision: usize) -> Float {
        let Sum { q, t, .. } = self.sum(engine, precision);
        t.value.div(&q.value, engine, precision)
    }

    fn split(&self, engine: &Engine, range: Range<u64>, precision: usize) -> Sum {
        let count = range.end - range.start;
        if count <= LEAF_TERMS {
            return self.leaf(range);
        }
        let middle = range.start + count / 2;
        let (left, right) = engine.threads.join(
            count as usize,
            || self.split(engine, range.start..middle, precision),
            || self.split(engine, middle..range.end, precision),
        );

        let mul = |a: &Float, b: &Float| a.mul(b, engine, precision);
        let (q2, t2) = (&right.q, &right.t);
        let [q, t] = q2.value.mul_both([&left.q.value, &left.t.value], engine, precision);
        let [q_slope, t_slope] =
            q2.value.mul_both([&left.q.slope, &left.t.slope], engine, precision);
        let [q_more, t_more] = q2.slope.mul_both([&left.q.value, &left.t.value], engine, precision);
        drop((left.q, left.t));
        let q = Dual { value: q, slope: q_slope.add(&q_more, precision) };
        let t_slope = t_slope.add(&t_more, precision);
        drop((q_more, t_more));

        let subtract = self.alternates && count / 2 % 2 == 1;
        let add_right =
            |t: Float, right_t: &Float| t.combine(&mul(&left.p, right_t), subtract, precision);
        let t = Dual { value: add_right(t, &t2.value), slope: add_right(t_slope, &t2.slope) };
        // No range follows the last, so nothing needs its P.
        let p = if range.end < self.terms { mul(&left.p, &right.p) } else { Float::default() };
        progress::advance(count);
        Sum { p, q, t }
    }

    fn leaf(&self, range: Range<u64>) -> Sum {
        let mut p = Natural::from(1);
        let mut q = Dual { value: Natural::from(1), slope: Natural::default() };
        let mut t = Dual::<Natural>::default();
        for k in range.clone() {
            let term = (self.term)(k);
            for x in [&mut q, &mut t] {
                multiply(&mut x.slope, &term.q);
                x.slope.add_multiple(&x.value, term.q_slope, false);
                multiply(&mut x.value, &term.q);
            }
            t.value.add_multiple(&p, term.weight, self.alternates && (k - range.start) % 2 == 1);
            multiply(&mut p, &term.p);
        }
        let floats = |x: Dual<Natural>| Dual { value: x.value.into(), slope: x.slope.into() };
        Sum { p: p.into(), q: floats(q), t: floats(t) }
    }
}

/// Multiplies by all `factors`, in one pass for as many as fit a limb.
fn multiply(x: &mut Natural, factors: &[u64]) {
    if x.is_zero() {
        return;
    }
    let mut pending = 1u64;
    for &factor in factors {
        pending = pending.checked_mul(factor).unwrap_or_else(|| {
            x.scale(pending);
            factor
        });
    }
    if pending != 1 {
        x.scale(pending);
    }
}
