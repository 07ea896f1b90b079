//! Products modulo x^D - root, lane by lane.

use super::complex::{Complex, add, mul, mul_add};
use super::lanes::Doubles;

/// `x *= y`.
#[inline(always)]
pub(super) fn product<V: Doubles, const D: usize>(
    v: V,
    x: &mut [Complex<V>; D],
    y: &[Complex<V>; D],
    root: Complex<V>,
) {
    by_coefficient::<V, D, false>(v, x, y, root);
}

/// `x *= x`, with each pair of different coefficients multiplied once.
#[inline(always)]
pub(super) fn square<V: Doubles, const D: usize>(v: V, x: &mut [Complex<V>; D], root: Complex<V>) {
    let mut doubled = *x;
    for i in 1..D {
        doubled[i] = add(v, x[i], x[i]);
    }
    by_coefficient::<V, D, true>(v, x, &doubled, root);
}

#[inline(always)]
fn by_coefficient<V: Doubles, const D: usize, const SQUARE: bool>(
    v: V,
    out: &mut [Complex<V>; D],
    y: &[Complex<V>; D],
    root: Complex<V>,
) {
    let x = *out;
    // Written out, so that every index is a constant whatever the compiler chooses to unroll.
    macro_rules! coefficients {
        ($($k:literal)*) => {$(
            if let Some(out) = out.get_mut($k) {
                *out = coefficient::<V, D, SQUARE, $k>(v, &x, y, root);
            }
        )*};
    }
    coefficients!(0 1 2 3 4 5 6);
}

/// The terms of x^(K+D), times the root, and then those of x^K.
#[inline(always)]
fn coefficient<V: Doubles, const D: usize, const SQUARE: bool, const K: usize>(
    v: V,
    x: &[Complex<V>; D],
    y: &[Complex<V>; D],
    root: Complex<V>,
) -> Complex<V> {
    let mut sum = None;
    for i in K + 1..D {
        sum = term::<V, D, SQUARE>(v, sum, x, y, i, K + D - i);
    }
    if let Some(wrapped) = sum {
        sum = Some(mul(v, wrapped, root));
    }
    for i in 0..K + 1 {
        sum = term::<V, D, SQUARE>(v, sum, x, y, i, K - i);
    }
    sum.expect("every coefficient has a term")
}

/// `sum + x[i]·y[j]`. In a square, y is 2x, and stands for the term with i and j exchanged too.
#[inline(always)]
fn term<V: Doubles, const D: usize, const SQUARE: bool>(
    v: V,
    sum: Option<Complex<V>>,
    x: &[Complex<V>; D],
    y: &[Complex<V>; D],
    i: usize,
    j: usize,
) -> Option<Complex<V>> {
    let factor = if SQUARE && i == j { x[j] } else { y[j] };
    match sum {
        _ if SQUARE && i > j => sum,
        Some(sum) => Some(mul_add(v, x[i], factor, sum)),
        None => Some(mul(v, x[i], factor)),
    }
}
