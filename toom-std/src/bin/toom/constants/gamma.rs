//! Euler's constant, by the refined formula of Brent and McMillan:
//!
//! ```text
//! γ = S/I - K/I² - log n, to within 24·e^(-8n)
//! I = Σ (n^k / k!)²,  S = Σ (n^k / k!)²·H_k        over k < 4.9707n + 1
//! K = 1/4n · Σ (2k)!³ / (k!⁴ (16n)^2k)             over k < 2n
//! ```

use super::formulas::{ln_ratio, ln2};
use super::series::{Series, Sum, Term};
use crate::bignum::{Engine, Float};

pub fn gamma(engine: &Engine, precision: usize) -> Float {
    // n = m·2^shift with m from 16 to 31, so that its logarithm is cheap.
    let least_n = (8.0 * precision as f64 * std::f64::consts::LN_2).ceil() as u64;
    let shift = (least_n.ilog2()).saturating_sub(4);
    let (m, shift) = match least_n.div_ceil(1 << shift).max(16) {
        32 => (16, shift + 1),
        m => (m, shift),
    };
    let n = m << shift;

    let (s_over_i, k_over_i_squared) = bessel_ratios(engine, n, precision);
    let mut log_n =
        ln2(engine, precision).mul(&Float::from(u64::from(shift) + 4), engine, precision);
    if m > 16 {
        log_n = log_n.add(&ln_ratio(engine, m, 16, precision), precision);
    }
    s_over_i.sub(&k_over_i_squared, precision).sub(&log_n, precision)
}

/// S/I and K/I².
fn bessel_ratios(engine: &Engine, n: u64, precision: usize) -> (Float, Float) {
    // With k(k + x) for each k² in I = T/Q, the derivative at x = 0 is -S: S/I = Q'/Q - T'/T.
    let term = |k: u64| Term { weight: 1, p: [n, n], q: [k.max(1), k.max(1), 1], q_slope: k };
    let terms = 49_707 * n / 10_000 + 2;
    let Sum { q, t, .. } = Series { term, terms, alternates: false }.sum(engine, precision);
    let divide = |a: &Float, b, precision| a.truncated(precision + 1).div(b, engine, precision);
    let s_over_i = divide(&q.slope, &q.value, precision)
        .sub(&divide(&t.slope, &t.value, precision), precision);

    // K/I² is below 4·e^(-4n), so its first half of the limbs are zeros.
    let half = precision / 2 + 2;
    let inverse_i = divide(&q.value, &t.value, half);
    drop((q, t));
    let term = |k: u64| Term {
        weight: 1,
        p: [(2 * k + 1) * (2 * k + 1), 2 * k + 1],
        q: if k == 0 { [4, n, 1] } else { [32 * k, n, n] },
        q_slope: 0,
    };
    let k = Series { term, terms: 2 * n, alternates: false }.value(engine, half);
    (s_over_i, k.mul(&inverse_i.mul(&inverse_i, engine, half), engine, half))
}
