//! The series for e, π and logarithms. Every factor fits a limb up to 10^9 digits and beyond.

use super::series::{Series, Sum, Term};
use crate::bignum::{Engine, Float};

/// The number of terms after which a series that gains `bits_per_term` has the precision. The margin of a limb
/// covers weights that grow with k.
fn terms(precision: usize, bits_per_term: f64) -> u64 {
    (64.0 * (precision + 1) as f64 / bits_per_term) as u64 + 1
}

/// e = Σ 1/k!.
pub fn e(engine: &Engine, precision: usize) -> Float {
    // n! > (n/e)^n. Stepping by a thousandth overshoots by no more.
    let is_enough =
        |&n: &u64| n as f64 * (n as f64 / std::f64::consts::E).log2() > 64.0 * precision as f64;
    let terms = std::iter::successors(Some(1), |n| Some(n + 1 + n / 1000)).find(is_enough);
    let term = |k: u64| Term { weight: 1, p: [1, 1], q: [k.max(1), 1, 1], q_slope: 0 };
    Series { term, terms: terms.expect("n grows without end"), alternates: false }
        .value(engine, precision)
}

/// The Chudnovskys' series: 426880·sqrt(10005)/π = Σ (-1)^k (6k)! (13591409 + 545140134k) /
/// ((3k)! k!³ 640320^3k).
pub fn pi(engine: &Engine, precision: usize) -> Float {
    let term = |k: u64| Term {
        weight: 13_591_409 + 545_140_134 * k,
        p: [(6 * k + 1) * (6 * k + 5), 2 * k + 1],
        q: if k == 0 { [1; 3] } else { [k * k, k, 640_320u64.pow(3) / 24] },
        q_slope: 0,
    };
    let Sum { q, t, .. } =
        Series { term, terms: terms(precision, 47.11), alternates: true }.sum(engine, precision);
    let inverse_sum = q.value.div(&t.value, engine, precision);
    drop(t);
    inverse_sum.mul(&Float::sqrt(426_880 * 426_880 * 10_005, engine, precision), engine, precision)
}

/// Zúñiga's series: log 2 = Σ (1794n - 297) / (2n(2n - 1)) · n! (1/2)_n / ((1/6)_n (5/6)_n 3888^n),
/// over n = k + 1.
pub fn ln2(engine: &Engine, precision: usize) -> Float {
    let term = |k: u64| Term {
        weight: 1794 * k + 1497,
        p: [k + 1, 2 * k + 1],
        q: [6 * k + 1, 6 * k + 5, if k == 0 { 432 } else { 216 }],
        q_slope: 0,
    };
    Series { term, terms: terms(precision, 11.92), alternates: false }.value(engine, precision)
}

/// log(a/b) = 2·atanh((a - b)/(a + b)), for small `a > b`.
pub fn ln_ratio(engine: &Engine, a: u64, b: u64, precision: usize) -> Float {
    let (x, y) = (a - b, a + b);
    let term = |k: u64| Term {
        weight: 2 * x,
        p: [2 * k + 1, x * x],
        q: [2 * k + 1, y, if k == 0 { 1 } else { y }],
        q_slope: 0,
    };
    let terms = terms(precision, 2.0 * (y as f64 / x as f64).log2());
    Series { term, terms, alternates: false }.value(engine, precision)
}
