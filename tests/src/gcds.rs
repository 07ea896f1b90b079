//! The check of one case of the gcd family, for the tests and the fuzz targets.
//!
//! The references are Euclid's algorithm on num-bigint's remainders, and Bézout's identity on its products. Buffers are
//! exactly sized and dirty.

use num_bigint::BigUint;
use toom_std::Limb;

use crate::operations::{Subject, dirty, trimmed};
use crate::residues::number;

fn reference_gcd(mut a: BigUint, mut b: BigUint) -> BigUint {
    while b != BigUint::ZERO {
        (b, a) = (a % &b, b);
    }
    a
}

/// For an odd `n`.
pub fn reference_jacobi(mut a: BigUint, mut n: BigUint) -> i8 {
    let mut sign = 1;
    while let Some(twos) = a.trailing_zeros() {
        a >>= twos;
        if (twos % 2 == 1 && n.bit(1) != n.bit(2)) != (a.bit(1) && n.bit(1)) {
            sign = -sign;
        }
        (a, n) = (n % &a, a);
    }
    if n == BigUint::from(1u8) { sign } else { 0 }
}

/// The operands whose quotients in Euclid's algorithm are these, from the last to the first, with this gcd.
pub fn with_quotients(gcd: BigUint, quotients: impl IntoIterator<Item = BigUint>) -> [BigUint; 2] {
    quotients.into_iter().fold([gcd, BigUint::ZERO], |[a, b], quotient| [quotient * &a + b, a])
}

/// The gcd, both cofactors, the inverse of `a` modulo `b`, and the symbol (a/b).
pub fn check_gcd<L: Limb>(subject: Subject<'_, L>, a: &[L], b: &[L]) {
    let case = || format!("u{} limbs: {a:x?} and {b:x?}", L::BITS);
    let ([first, second], [a_len, b_len]) =
        ([a, b].map(number), [a, b].map(|it| trimmed(it).len()));
    let expected = reference_gcd(first.clone(), second.clone());
    let gcd_len = if a_len == 0 || b_len == 0 { a_len + b_len } else { a_len.min(b_len) };

    let (mut gcd, need) = (dirty(gcd_len), subject.gcd_scratch_len(a.len(), b.len()));
    let len = subject.gcd(&mut gcd, a, b, &mut dirty(need));
    assert!(number(&gcd) == expected && len == trimmed(&gcd).len(), "gcd of {}", case());
    if second.bit(0) {
        let symbol = reference_jacobi(first.clone(), second.clone());
        assert!(subject.jacobi(a, b, &mut dirty(need)) == symbol, "jacobi of {}", case());
    }

    let [mut gcd, mut x, mut y] = [gcd_len + 1, b_len.max(1), a_len.max(1)].map(dirty);
    let need = subject.gcd_ext_scratch_len(a.len(), b.len());
    let is_negative = subject.gcd_ext(&mut gcd, &mut x, Some(&mut y), a, b, &mut dirty(need));
    let (x, products) = (number(&x), [number(&x) * &first, number(&y) * &second]);
    let [added, subtracted] =
        [usize::from(is_negative), usize::from(!is_negative)].map(|i| &products[i]);
    assert!(number(&gcd) == expected && subtracted + &expected == *added, "gcd_ext of {}", case());
    let is_smallest = if b_len == 0 || second == &expected << 1u8 {
        x == BigUint::from(a_len > 0) && !is_negative
    } else {
        (&x * &expected) << 1u8 < second
    };
    assert!(is_smallest, "the cofactor of {}", case());

    if b_len > 0 {
        let (mut out, need) = (dirty(b_len), subject.inv_mod_scratch_len(a.len(), b.len()));
        let exists = subject.inv_mod(&mut out, a, b, &mut dirty(need));
        let inverse = if is_negative { (&second - x) % &second } else { x };
        let is_right = if exists { number(&out) == inverse } else { out == dirty::<L>(b_len) };
        assert!(is_right && exists == (expected == BigUint::from(1u8)), "inv_mod of {}", case());
    }
}
