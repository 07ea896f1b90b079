//! The gcd, its cofactors, the inverse and the Jacobi symbol.

use num_bigint::BigUint;
use toom_std::{Allocating, Auto, Error, Limb, Multiplier, Schoolbook};

use super::{pattern, with_every_subject};
use crate::gcds::{check_gcd, reference_jacobi, with_quotients};
use crate::operations::{Subject, dirty};
use crate::residues::{limbs_of, number};
use crate::support::{for_every_limb, random, sampled};

fn one() -> BigUint {
    BigUint::from(1u8)
}

/// A number of exactly `bits`.
fn random_bits(bits: u64, seed: u64) -> BigUint {
    let below = number(&random::<u64>(bits as usize / 64 + 1, seed)) % (one() << bits);
    (below + (one() << bits)) >> 1u8
}

fn check_both_orders<L: Limb>(subject: Subject<'_, L>, [a, b]: &[BigUint; 2]) {
    check_gcd(subject, &limbs_of(a), &limbs_of(b));
    check_gcd(subject, &limbs_of(b), &limbs_of(a));
}

/// Operands of about `bits` that have broken other libraries.
fn hard_operands(bits: u64, seed: u64) -> Vec<[BigUint; 2]> {
    let part = |parts: u64, turn: u64| random_bits(bits / parts, seed + turn);
    let (x, y, place) = (part(1, 0) | one(), part(1, 1), seed.wrapping_mul(7919) % bits);
    let small = |count: u64| (0..count).map(move |i| BigUint::from(1 + (i * i + seed) % 7));
    let ten = |bits: u64| BigUint::from(10u8).pow(bits as u32 * 3 / 10);
    let huge_quotient = |after: u64, before: u64| {
        with_quotients(one(), small(bits / after).chain([part(2, 2)]).chain(small(bits / before)))
    };
    vec![
        [x.clone(), BigUint::ZERO],
        [x.clone(), one()],
        [x.clone(), x.clone()],
        [x.clone(), y.clone()],
        [&x << 1u8, &y << 3u8],
        [&x * part(3, 3), x.clone()],
        [&x * 3u8, &x * 2u8],
        [&x - 1u8, x.clone()],
        [(&x + 1u8) >> 1u8, x.clone()],
        [&x * 5u8 + 2u8, &x * 3u8 + 4u8],
        [&x ^ one() << place, x.clone()],
        [&x + (part(4, 4) << bits), x.clone()],
        [&x + (part(4, 4) << 1u8), x.clone()],
        [&x << place, &y << (place / 2 + 1)],
        [&y << (seed % 3 + 62), x.clone()],
        [part(2, 5) * part(2, 6), part(2, 5) * (part(2, 7) | one())],
        [part(5, 8) | one(), x.clone()],
        [(one() << bits) - 1u8, (one() << place) - 1u8],
        [(one() << bits) + 1u8, (one() << place) + 1u8],
        [one() << bits, x.clone()],
        [ten(bits), ten(4)],
        [ten(bits / 2) * part(2, 9), ten(bits / 2) * part(2, 10)],
        with_quotients(one(), (0..bits * 10 / 7).map(|_| one())),
        with_quotients(one(), (0..bits / 40).map(|i| random_bits(1 + (i * 31 + seed) % 80, i))),
        huge_quotient(8, 8),
        huge_quotient(40, 5),
        huge_quotient(5, 40),
    ]
}

#[test]
fn hard_operands_are_right_by_every_method() {
    fn check<L: Limb>() {
        with_every_subject::<L>(|subject, seed| {
            let sizes = [5, 61, 64, 67, 128, 130, 192, 333, 500, 777, 1100, 1900, 3400];
            for bits in sampled(sizes, seed).map(|bits| bits + seed / 2 * (bits / 333)) {
                for pair in hard_operands(bits, seed + bits) {
                    check_both_orders(subject, &pair);
                }
            }
        });
    }
    for_every_limb!(check);
    with_every_subject::<u16>(|subject, seed| {
        sampled(hard_operands(900, seed), seed).for_each(|pair| check_both_orders(subject, &pair));
    });
}

#[test]
fn patterned_and_padded_operands_of_any_lengths() {
    fn check<L: Limb>() {
        with_every_subject::<L>(|subject, seed| {
            for turn in sampled(0..260, seed) {
                let (seed, most) =
                    (1000 * seed + turn, [40, 200, 700][turn as usize % 3] / size_of::<L>());
                let a_len = seed.wrapping_mul(2_654_435_761) as usize % most;
                let b_len = if turn % 2 == 0 {
                    a_len + turn as usize % 5
                } else {
                    seed as usize * 31 % most
                };
                let (a, mut b) = (pattern::<L>(a_len, seed), pattern::<L>(b_len, 3 * seed + 1));
                b.iter_mut().take(usize::from(turn % 4 > 0)).for_each(|low| *low = *low | L::ONE);
                check_gcd(subject, &a, &b);
            }
        });
    }
    for_every_limb!(check);
}

/// The long one is shortened by products, whose sums carry where all bits are set.
#[test]
fn a_long_operand_beside_one_of_a_few_words() {
    fn check<L: Limb>() {
        let by: &dyn Multiplier<L> = &Schoolbook::new();
        let word = 8 / size_of::<L>();
        for (seed, short) in sampled((0..).zip((1..=9 * word).cycle().take(150)), 0) {
            let long =
                [39, 41, 63, 64, 200, 1700][seed as usize / 9 % 6] * word + seed as usize % 11;
            let a = if seed % 4 == 0 { vec![L::max_value(); long] } else { pattern(long, seed) };
            let mut b = pattern::<L>(short, !seed);
            b[0] = b[0] | L::ONE;
            check_gcd(toom_std::arithmetic(by), &a, &b);
            check_gcd(toom_std::arithmetic(by), &b, &a);
        }
    }
    for_every_limb!(check);
}

/// Every pair of bytes; and each pair again as the top and the bottom of longer operands.
#[test]
fn byte_operands_exhaustively() {
    let by: &dyn Multiplier<u8> = &Schoolbook::new();
    let subject = toom_std::arithmetic(by);
    for (a, b) in (0..=255).flat_map(|a| (0..=255).map(move |b| (a, b))) {
        check_gcd(subject, &[a], &[b]);
        let middle = [a.wrapping_mul(b) | 1; 8];
        match a % 4 {
            0 => check_gcd(
                subject,
                &[&[1], &middle[..], &[a]].concat(),
                &[&[1], &middle[..], &[b]].concat(),
            ),
            1 => check_gcd(subject, &[&[b], &middle[..]].concat(), &[&[a], &middle[..]].concat()),
            _ => check_gcd(subject, &[b, a], &[a, b, 1]),
        }
    }
}

/// Half-gcds at their real sizes, where transforms make the products. 100,000 bits once overflowed a count of steps in
/// another library.
#[test]
fn large_operations_agree_with_euclid() {
    let by: &dyn Multiplier<u64> = &Auto::new();
    let subject = toom_std::arithmetic(by);
    for (index, pair) in hard_operands(30_000, 1).iter().enumerate() {
        check_gcd(subject, &limbs_of(&pair[index % 2]), &limbs_of(&pair[1 - index % 2]));
    }
    check_both_orders(subject, &[random_bits(100_000, 1), random_bits(100_001, 2) | one()]);
}

/// Euclid's algorithm would take minutes here. Bézout's identity proves the gcd, and the symbol of a square is known.
#[test]
fn large_operations_keep_their_identities() {
    let [factor, a, b] =
        [3000, 9000, 8000].map(|len| limbs_of::<u64>(&(random_bits(64 * len, len) | one())));
    let (x, y) = (toom_std::mul(&a, &factor), toom_std::mul(&b, &factor));
    let small = toom_std::gcd(&a, &b);
    for limit in [usize::MAX, 14 * x.len() + 128] {
        let all = Allocating::new(Auto::new().with_scratch_limit(limit).arithmetic());
        let found = all.gcd_ext(&x, &y).unwrap();
        let mut products =
            [number(&toom_std::mul(&found.x, &x)), number(&toom_std::mul(&found.y, &y))];
        products.rotate_left(found.is_x_negative.into());
        assert!(
            &products[0] - &products[1] == number(&found.gcd)
                && all.gcd(&x, &y).unwrap() == found.gcd
        );
        assert!(number(&found.gcd) == number(&factor) * number(&small));
        for multiple in [2, 3, 5, 7, 11] {
            let symbol = reference_jacobi(multiple.into(), number(&b)) * i8::from(small == [1]);
            assert_eq!(all.jacobi(&toom_std::mul(&toom_std::sqr(&a), &[multiple]), &b), Ok(symbol));
        }
    }
    assert_eq!(small, [1], "the symbols above would all be zero");
}

#[test]
fn what_has_no_result_is_refused_and_nothing_is_written() {
    let (all, a) = (Auto::new().arithmetic(), [1u64, 2, 3]);
    let (mut out, mut x, scratch) = (dirty(3), dirty(3), &mut dirty(200)[..]);
    let short = |name, needed, actual| Some(Error::ShortBuffer { name, needed, actual });
    assert_eq!(all.try_inv_mod(&mut out, &a, &[0, 0], scratch), Err(Error::ZeroModulus));
    for even in [&[][..], &[0], &[2, 1]] {
        assert_eq!(all.try_jacobi(&a, even, scratch), Err(Error::EvenModulus));
    }
    assert_eq!(all.try_inv_mod(&mut out[..2], &[5], &a, scratch).err(), short("inverse", 3, 2));
    assert_eq!(all.try_gcd(&mut out[..2], &[0], &a, scratch).err(), short("gcd", 3, 2));
    assert_eq!(
        all.try_gcd_ext(&mut out, &mut x[..2], None, &[5], &a, scratch).err(),
        short("x", 3, 2)
    );
    assert_eq!(
        all.try_gcd_ext(&mut out, &mut x, Some(&mut []), &[], &a, scratch).err(),
        short("y", 1, 0)
    );
    let without_scratch = [
        all.try_gcd(&mut out, &a, &[3, 2, 1], &mut []).err(),
        all.try_jacobi(&a, &[3, 2, 1], &mut []).err(),
        all.try_inv_mod(&mut out, &a, &[3, 2, 1], &mut []).err(),
        all.try_gcd_ext(&mut out, &mut x, None, &a, &[3, 2, 1], &mut []).err(),
    ];
    assert!(
        without_scratch.iter().all(|it| matches!(it, Some(Error::ScratchLength { actual: 0, .. })))
    );
    assert_eq!([out, x], [dirty::<u64>(3), dirty(3)]);
    assert_eq!(all.gcd_ext_scratch_len(usize::MAX / 2, usize::MAX / 2), usize::MAX);
}
