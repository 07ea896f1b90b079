//! Complex vectors and their butterflies. [`bound`](super::bound) counts the roundings made here.

use core::f64::consts::FRAC_1_SQRT_2;

use super::lanes::Doubles;
use super::roots::root;

/// The real parts and the imaginary parts.
pub(super) type Complex<V> = [<V as Doubles>::Real; 2];

#[inline(always)]
fn splat<V: Doubles>(v: V, [re, im]: [f64; 2]) -> Complex<V> {
    [v.real(re), v.real(im)]
}

#[inline(always)]
pub(super) fn add<V: Doubles>(v: V, x: Complex<V>, y: Complex<V>) -> Complex<V> {
    [v.sum(x[0], y[0]), v.sum(x[1], y[1])]
}

/// `[x + y, x - y]`.
#[inline(always)]
fn plus_minus<V: Doubles>(v: V, x: Complex<V>, y: Complex<V>) -> [Complex<V>; 2] {
    [add(v, x, y), [v.difference(x[0], y[0]), v.difference(x[1], y[1])]]
}

/// `[x + i·y, x - i·y]`.
#[inline(always)]
fn plus_minus_i<V: Doubles>(v: V, x: Complex<V>, y: Complex<V>) -> [Complex<V>; 2] {
    [[v.difference(x[0], y[1]), v.sum(x[1], y[0])], [v.sum(x[0], y[1]), v.difference(x[1], y[0])]]
}

#[inline(always)]
pub(super) fn mul<V: Doubles>(v: V, x: Complex<V>, y: Complex<V>) -> Complex<V> {
    [v.neg_mul_add(x[1], y[1], v.product(x[0], y[0])), v.mul_add(x[1], y[0], v.product(x[0], y[1]))]
}

/// `sum + x·y`.
#[inline(always)]
pub(super) fn mul_add<V: Doubles>(
    v: V,
    x: Complex<V>,
    y: Complex<V>,
    sum: Complex<V>,
) -> Complex<V> {
    let sum = [v.mul_add(x[0], y[0], sum[0]), v.mul_add(x[0], y[1], sum[1])];
    [v.neg_mul_add(x[1], y[1], sum[0]), v.mul_add(x[1], y[0], sum[1])]
}

/// The first `radix` powers of the root that factors the modulus of the block at `angle`.
#[inline(always)]
pub(super) fn powers<V: Doubles>(v: V, angle: u32, radix: usize) -> [Complex<V>; 8] {
    let mut powers = [splat(v, [1.0, 0.0]); 8];
    for m in 1..radix {
        powers[m] = splat(v, root(angle / radix as u32 * m as u32));
    }
    powers
}

/// Reduces a block modulo x^n - s^R to its R children, modulo x^(n/R) - s·e(j/R); or joins those, which multiplies
/// by R. `x` has one point of each R-th of the block, and `powers[m]` is s^m.
///
/// Exchanging real and imaginary parts, which is free, conjugates every root on the way back.
#[inline(always)]
pub(super) fn butterflies<V: Doubles, const FORWARD: bool>(
    v: V,
    x: &mut [Complex<V>; 8],
    powers: &[Complex<V>],
    radix: usize,
) {
    if FORWARD {
        for m in 1..radix {
            x[m] = mul(v, x[m], powers[m]);
        }
        dft(v, x, radix);
    } else {
        for m in 0..radix {
            x[m] = [x[m][1], x[m][0]];
        }
        dft(v, x, radix);
        for m in 0..radix {
            let [im, re] = if m == 0 { x[m] } else { mul(v, x[m], powers[m]) };
            x[m] = [re, im];
        }
    }
}

/// `x[j] = Σ x[m]·e(jm / radix)`, for a radix of 2, 4 or 8.
#[inline(always)]
pub(super) fn dft<V: Doubles>(v: V, x: &mut [Complex<V>; 8], radix: usize) {
    match radix {
        2 => [x[0], x[1]] = plus_minus(v, x[0], x[1]),
        4 => [x[0], x[1], x[2], x[3]] = dft4(v, [x[0], x[1], x[2], x[3]]),
        _ => {
            let (even, odd) =
                (dft4(v, [x[0], x[2], x[4], x[6]]), dft4(v, [x[1], x[3], x[5], x[7]]));
            let c = v.real(FRAC_1_SQRT_2);
            [x[0], x[4]] = plus_minus(v, even[0], odd[0]);
            [x[2], x[6]] = plus_minus_i(v, even[2], odd[2]);
            // e(1/8) is c·(1 + i), and e(3/8) is -c·(1 - i).
            let (first, third) =
                (plus_minus_i(v, odd[1], odd[1])[0], plus_minus_i(v, odd[3], odd[3])[1]);
            for part in 0..2 {
                x[1][part] = v.mul_add(c, first[part], even[1][part]);
                x[5][part] = v.neg_mul_add(c, first[part], even[1][part]);
                x[3][part] = v.neg_mul_add(c, third[part], even[3][part]);
                x[7][part] = v.mul_add(c, third[part], even[3][part]);
            }
        }
    }
}

#[inline(always)]
fn dft4<V: Doubles>(v: V, [a, b, c, d]: [Complex<V>; 4]) -> [Complex<V>; 4] {
    let ([a_plus_c, a_minus_c], [b_plus_d, b_minus_d]) = (plus_minus(v, a, c), plus_minus(v, b, d));
    let ([x0, x2], [x1, x3]) =
        (plus_minus(v, a_plus_c, b_plus_d), plus_minus_i(v, a_minus_c, b_minus_d));
    [x0, x1, x2, x3]
}
