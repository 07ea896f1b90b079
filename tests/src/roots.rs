//! The checks of one root, of one exact division and of the operations on one limb, for the tests and the fuzz targets.
//!
//! The references are num-bigint's products. Buffers are exactly sized and dirty.

use num_bigint::BigUint;
use toom_std::Limb;

use crate::operations::{Subject, dirty, trimmed};
use crate::residues::{limbs_of, number};

/// The root of any degree but 0, and for degree 2 its remainder too.
pub fn check_root<L: Limb>(subject: Subject<'_, L>, a: &[L], degree: u32) {
    let case = || format!("degree {degree} of u{} limbs: {a:x?}", L::BITS);
    let (value, len) = (number(a), trimmed(a).len().div_ceil(degree as usize));
    let (mut out, need) = (dirty(len + a.len() % 2), subject.nth_root_scratch_len(a.len(), degree));
    let is_exact = subject.nth_root(&mut out, a, degree, &mut dirty(need));
    let (root, power) = (number(&out), number(&out).pow(degree));
    // The next power has at least as many bits as the degree.
    let is_floor = power <= value
        && (value.bits() <= degree.into() && root.bits() == value.bits().min(1)
            || (&root + 1u8).pow(degree) > value);
    assert!(is_floor && is_exact == (power == value), "{}", case());

    if degree == 2 {
        let (mut again, mut remainder) = (dirty(out.len()), dirty(out.len() + 1));
        subject.sqrt_rem(
            &mut again,
            &mut remainder,
            a,
            &mut dirty(subject.sqrt_rem_scratch_len(a.len())),
        );
        assert!(again == out && number(&remainder) == value - power, "the remainder at {}", case());
    }
}

/// The roots of `root` to the power `degree`, of both its neighbours, and of the last number before the next power.
pub fn check_around_power<L: Limb>(subject: Subject<'_, L>, root: &BigUint, degree: u32) {
    let power = root.pow(degree);
    let below = if power.bits() == 0 { power.clone() } else { &power - 1u8 };
    for value in [below, &power + 1u8, (root + 1u8).pow(degree) - 1u8, power] {
        check_root(subject, &limbs_of(&value), degree);
    }
}

/// Divides the product by a divisor that is not zero. Then it divides a number that is no multiple, which must not panic.
pub fn check_exact<L: Limb>(subject: Subject<'_, L>, quotient: &[L], divisor: &[L]) {
    let mut product = limbs_of(&(number(quotient) * number(divisor)));
    product.resize(product.len() + quotient.len() % 3, L::ZERO);
    let divide = |a: &[L]| {
        let mut out = dirty((a.len() + 1).saturating_sub(trimmed(divisor).len()));
        subject.div_exact(
            &mut out,
            a,
            divisor,
            &mut dirty(subject.div_exact_scratch_len(a.len(), divisor.len())),
        );
        out
    };
    assert!(
        trimmed(&divide(&product)) == trimmed(quotient),
        "u{} limbs: {quotient:x?} times {divisor:x?}",
        L::BITS
    );
    divide(quotient);
}

/// The remainder and the product by `limb`, and both shifts by its low bits.
pub fn check_one_limb<L: Limb>(subject: Subject<'_, L>, a: &[L], limb: L) {
    let (value, word, bits) = (number(a), limb.into(), (limb.into() % u64::from(L::BITS)) as u32);
    if word > 0 {
        assert_eq!(
            BigUint::from(subject.rem_limb(a, limb).into()),
            &value % word,
            "{a:x?} modulo {word:#x}"
        );
    }
    let in_place = |work: &dyn Fn(&mut [L]) -> L| {
        let mut acc = a.to_vec();
        let pushed_out = work(&mut acc);
        (acc, vec![pushed_out])
    };
    let (low, high) = in_place(&|acc| subject.mul_limb(acc, limb));
    assert_eq!(number(&[low, high].concat()), &value * word);
    let (low, high) = in_place(&|acc| subject.shl(acc, bits));
    assert_eq!(number(&[low, high].concat()), &value << bits);
    let (high, low) = in_place(&|acc| subject.shr(acc, bits));
    assert_eq!(number(&[low, high].concat()), value << (L::BITS - bits));
}
