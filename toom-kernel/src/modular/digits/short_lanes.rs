//! The [step in lanes](super::lanes_step) for moduli so short that all columns of a product stay in registers.

use super::vectors::{BITS, Digits, MASK};

/// Twice as many columns leave registers for the factors.
pub(super) const MAX_SHORT: usize = 10;

type Columns<V> = [<V as crate::transform::words::Words>::Vector; 2 * MAX_SHORT];

/// Adds `a * b` to the column `at` and the next.
#[inline(always)]
fn add_product<V: Digits>(v: V, columns: &mut Columns<V>, at: usize, a: V::Vector, b: V::Vector) {
    columns[at] = v.add_low(columns[at], a, b);
    columns[at + 1] = v.add_high(columns[at + 1], a, b);
}

/// Makes `columns` twice what they were, plus the square of `a`.
#[inline(always)]
pub(super) fn square<V: Digits, const N: usize>(
    v: V,
    columns: &mut Columns<V>,
    a: &[V::Vector; N],
) {
    unroll!(i in 0..N {
        for j in i + 1..N {
            add_product(v, columns, i + j, a[i], a[j]);
        }
        for at in 2 * i..2 * i + 2 {
            columns[at] = v.plus(columns[at], columns[at]);
        }
        add_product(v, columns, 2 * i, a[i], a[i]);
    });
}

/// For `N` digits.
#[inline(always)]
pub(super) fn short_step<V: Digits, const N: usize>(
    v: V,
    x: &mut [V::Vector],
    y: Option<&[V::Vector]>,
    modulus: &[V::Vector],
    inverse: V::Vector,
) {
    let (x, modulus) = (x.first_chunk_mut::<N>().expect("it has N digits"), &modulus[..N]);
    let mut columns = [v.splat(0); 2 * MAX_SHORT];
    if let Some(y) = y {
        let y = &y[..N];
        unroll!(i in 0..N {
            for j in 0..N {
                add_product(v, &mut columns, i + j, x[j], y[i]);
            }
        });
    } else {
        square(v, &mut columns, x);
    }
    unroll!(i in 0..N {
        let quotient = v.add_low(v.splat(0), columns[i], inverse);
        // The lowest product only rounds its column up, so the next quotient need not wait for it.
        let carry = v.shr(v.plus(columns[i], v.splat(MASK)), BITS);
        let high = v.add_high(carry, modulus[0], quotient);
        for j in 1..N {
            add_product(v, &mut columns, i + j, modulus[j], quotient);
        }
        columns[i + 1] = v.plus(columns[i + 1], high);
    });
    let mut carry = v.splat(0);
    for i in 0..N {
        let sum = v.plus(columns[N + i], carry);
        (x[i], carry) = (v.and(sum, v.splat(MASK)), v.shr(sum, BITS));
    }
    debug_assert!(v.disjoint(carry, carry), "a lazy residue outgrew its bound");
}
