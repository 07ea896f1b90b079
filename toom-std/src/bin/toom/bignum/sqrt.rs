//! Square roots by Newton's method.
//!
//! Each result has a relative error below 16u, with u as in [`Float`]. By induction: an estimate
//! at the [`half`] precision errs by less than 20u', where u'² ≤ u / 2^64, so the squared error
//! that a step leaves is negligible, and the truncations of the step itself add less than 12u.

use super::{Engine, Float};

/// The precision at which [`half`] stops shrinking. Two steps reach it from the 50 bits of a double.
const SEED_PRECISION: usize = 3;

fn half(precision: usize) -> usize {
    precision.div_ceil(2) + 1
}

/// Refines `seed` by `step`, doubling the precision each time.
fn iterate(seed: Float, precision: usize, step: &impl Fn(Float, usize) -> Float) -> Float {
    if precision <= SEED_PRECISION {
        step(step(seed, SEED_PRECISION), SEED_PRECISION)
    } else {
        step(iterate(seed, half(precision), step), precision)
    }
}

/// `value` times 2^(64·exponent), for `value` from 2^-64 to 1.
fn seed(value: f64, exponent: isize) -> Float {
    let scaled = (value * 2f64.powi(128)) as u128;
    Float::new(vec![scaled as u64, (scaled >> 64) as u64], exponent - 2, 2)
}

/// The square root of `n`, which is not zero.
pub fn sqrt(engine: &Engine, n: u64, precision: usize) -> Float {
    let (radicand, one_half) = (Float::from(n), Float::new(vec![1 << 63], -1, 1));
    // x + y·(target - square)/2, where y is 1/sqrt(n) to half the precision.
    let correct = |x: Float, y: &Float, target: u64, square: Float, precision| {
        let (residue, too_large) = Float::from(target).distance(square, precision);
        let correction = residue.mul(&one_half, engine, precision).mul(y, engine, half(precision));
        x.combine(&correction, too_large, precision)
    };
    // The inverse root converges without a division.
    let inverse = iterate(seed((n as f64).sqrt().recip(), 0), half(precision), &|y, precision| {
        let square = y.mul(&y, engine, precision).mul(&radicand, engine, precision);
        correct(y.truncated(precision), &y, 1, square, precision)
    });
    let root = inverse.mul(&radicand, engine, half(precision));
    let square = root.mul(&root, engine, precision);
    correct(root, &inverse, n, square, precision)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Whether `a` is within `units`·u of `b`, relatively.
    fn is_close(a: Float, b: &Float, units: u64, precision: usize) -> bool {
        let tolerance =
            b.mul(&Float::new(vec![units], 1 - precision as isize, 1), &Engine::fastest(1), 1000);
        a.distance(b.clone(), 1000).0.distance(tolerance, 1000).1
    }

    #[test]
    fn quotients_keep_their_error_bound() {
        let engine = Engine::fastest(1);
        let shapes = |len: usize| {
            let mixed = (1..=len as u64).map(|i| i.wrapping_mul(0x9e37_79b9_7f4a_7c15)).collect();
            let top_one = |fill| [vec![fill; len], vec![1]].concat();
            [vec![u64::MAX; len], top_one(0), top_one(u64::MAX), mixed]
                .map(|limbs| Float::new(limbs, -3, 1000))
        };
        for (precision, len) in
            (3..40).flat_map(|precision| [1, 2, precision, 60].map(|len| (precision, len)))
        {
            for (numerator, divisor) in shapes(50).iter().flat_map(|n| shapes(len).map(|d| (n, d)))
            {
                let quotient = numerator.clone().div(&divisor, &engine, precision);
                assert!(is_close(quotient.mul(&divisor, &engine, 1000), numerator, 4, precision));
            }
        }
    }

    #[test]
    fn roots_keep_their_error_bound() {
        let engine = Engine::fastest(1);
        for (precision, n) in
            (3..70).flat_map(|precision| [1, 2, 4, 10_005, u64::MAX].map(|n| (precision, n)))
        {
            let root = sqrt(&engine, n, precision);
            assert!(is_close(root.mul(&root, &engine, 1000), &Float::from(n), 32, precision));
        }
    }
}
