//! Roots, exact division, and the operations on one limb.

use num_bigint::BigUint;
use toom_std::{Allocating, Arithmetic, Auto, Dispatcher, Error, Limb, Multiplier, Native};

use super::{lengths, pattern, with_every_subject};
use crate::float_modes::{MODES, in_mode};
use crate::operations::{Subject, dirty, trimmed};
use crate::residues::{limbs_of, number};
use crate::roots::{check_around_power, check_exact, check_one_limb, check_root};
use crate::support::{Pretend, random, sampled};

/// These are short enough to take `u16` limbs too.
macro_rules! for_every_width {
    ($function:ident) => {{
        #[cfg(feature = "narrow")]
        $function::<u16>();
        crate::support::for_every_limb!($function);
    }};
}

fn with_best<L: Limb>(check: impl Fn(Subject<'_, L>)) {
    check(toom_std::arithmetic(&Dispatcher::with_kernels(Native::detect()) as &dyn Multiplier<L>));
}

#[test]
fn roots_of_every_length_are_right_by_every_method() {
    fn check<L: Limb>() {
        with_every_subject::<L>(|subject, turn| {
            for (seed, len) in sampled((100 * turn..).zip(lengths()), turn) {
                let degree = [3, 4, 5, 7, 10, 33, 100][seed as usize % 7];
                for degree in [2, degree] {
                    check_root(subject, &pattern(len, seed), degree);
                    check_root(subject, &random(len, seed), degree);
                    let root = number(&pattern::<L>(len.div_ceil(degree as usize), !seed));
                    check_around_power(subject, &(root >> (seed % 7 / 4 * seed % 64)), degree);
                }
            }
        });
    }
    for_every_width!(check);
}

/// A seed from floating point would be off by one near 2^52 and 2^62.
#[test]
fn the_neighbours_of_powers_are_right_at_every_length_in_bits() {
    fn check<L: Limb>() {
        with_best::<L>(|subject| {
            for (bits, degree) in sampled(
                (0..200u32).flat_map(|bits| [2, 3, 4 + bits % 9].map(|degree| (bits, degree))),
                0,
            ) {
                let (two, ten) = (BigUint::from(1u8) << bits, BigUint::from(10u8).pow(bits / 3));
                let any = number(&random::<u64>(4, bits.into())) % &two + &two;
                for root in [&two - 1u8, &two + 1u8, two.clone(), ten.clone(), any] {
                    check_around_power(subject, &root, degree);
                }
                for value in [two, ten] {
                    check_root(subject, &limbs_of(&value), degree);
                }
            }
        });
    }
    for_every_width!(check);
}

#[test]
fn a_degree_may_be_one_or_beyond_the_operand() {
    fn check<L: Limb>() {
        with_best::<L>(|subject| {
            for bits in sampled([0, 1, 2, 63, 64, 65, 1000, 40_000u32], 0) {
                let ones = limbs_of(&((BigUint::from(1u8) << bits) - 1u8));
                for degree in [
                    1,
                    bits / 70,
                    bits / 3,
                    bits / 2,
                    bits.saturating_sub(1),
                    bits,
                    bits + 1,
                    u32::MAX,
                ] {
                    check_root(subject, &ones, degree.max(1));
                }
                (1..5u8).for_each(|root| check_around_power(subject, &root.into(), bits.max(1)));
            }
        });
    }
    for_every_width!(check);
}

#[test]
fn exact_quotients_of_every_shape_are_right_by_every_method() {
    fn check<L: Limb>() {
        with_every_subject::<L>(|subject, turn| {
            for (seed, len) in sampled((100 * turn..).zip(lengths().skip(1)), turn) {
                for other in [len, len + 1, 1 + seed as usize % 3, len / 3, 2 * len + 3, 4 * len] {
                    let twos = [0, 1, seed % 64, seed % 300][(seed as usize + other) % 4];
                    let divisor = limbs_of(
                        &((number(&pattern::<L>(len, seed)) | BigUint::from(1u8)) << twos),
                    );
                    check_exact(
                        subject,
                        &pattern(other, seed + other as u64),
                        &[&divisor[..], &[L::ZERO][..other % 2]].concat(),
                    );
                    check_exact(
                        subject,
                        &random(other, seed),
                        &[random(len - 1, !seed), vec![L::max_value()]].concat(),
                    );
                }
            }
        });
    }
    for_every_width!(check);
}

#[test]
fn one_limb_and_shifts_are_right_at_every_length_in_every_family() {
    fn check<L: Limb>() {
        let (by, top) = (Dispatcher::new(), L::max_value());
        for (kernels, len) in sampled(
            Native::detect()
                .subsets()
                .flat_map(|it| (0..60).chain(190..230).map(move |len| (it, len))),
            0,
        ) {
            let subject = toom_std::arithmetic(&by as &dyn Multiplier<L>).with_kernels(kernels);
            let any = random::<L>(1, len as u64)[0];
            for limb in
                [L::ZERO, L::ONE, top, top >> 1, !(top >> 1), any, any >> (len % L::BITS as usize)]
            {
                for a in [vec![top; len], random(len, 1), pattern(len, limb.into())] {
                    check_one_limb(subject, &a, limb);
                }
            }
        }
    }
    for_every_width!(check);
}

#[test]
fn long_roots_and_quotients_are_right_on_threads_and_in_every_floating_point_mode() {
    let by = Dispatcher::with_kernels(Native::detect()).with_executor(Pretend(3));
    let subject = Allocating::new(toom_std::arithmetic(by));
    for (seed, &mode) in sampled((0..).zip(MODES), 0) {
        let x = random::<u64>(if seed == 0 { 40_000 } else { 1500 }, seed);
        let square = toom_std::sqr(&x);
        let cube = toom_std::mul(&square, &x);
        let mut above = square.clone();
        crate::operations::add(&mut above, &x);
        in_mode(mode, || {
            assert!(subject.nth_root_exact(&cube, 3).unwrap() == (x.clone(), true));
            assert!(subject.nth_root_exact(&above, 2).unwrap() == (x.clone(), false));
            assert!(subject.sqrt_rem(&above).unwrap() == (x.clone(), [&x[..], &[0]].concat()));
            assert!(trimmed(&subject.div_exact(&cube, &square).unwrap()) == x);
            assert!(trimmed(&subject.div_exact(&cube, &x).unwrap()) == trimmed(&square));
        });
    }
}

/// The product that a high degree takes is short, however long the operand is.
#[test]
fn work_follows_the_length_of_the_result() {
    let longest = std::cell::Cell::new(0);
    let by = crate::support::Hooked(|len: usize, other: Option<usize>| {
        longest.set(longest.get().max(len).max(other.unwrap_or(0)))
    });
    // On faster kernels, these products would be base cases that the multiplier never sees.
    let (subject, a) = (Allocating::new(Arithmetic::new(&by)), random::<u64>(50_000, 1));
    assert_eq!(subject.nth_root(&a, 500).unwrap().len(), 100);
    let multiple = toom_std::mul(&a, &a[..100]);
    assert_eq!(trimmed(&subject.div_exact(&multiple, &a).unwrap()), &a[..100]);
    assert!((1..110).contains(&longest.get()));
}

#[test]
fn a_refusal_names_its_cause_and_writes_nothing() {
    let (subject, a, scratch) = (Auto::<u64>::new().arithmetic(), random(40, 1), &mut dirty(5000));
    let (mut out, mut other) = (dirty(40), dirty(40));
    let short = |name, needed| Error::ShortBuffer { name, needed, actual: needed - 1 };
    let refusals = [
        (subject.try_nth_root(&mut out, &a, 0, scratch).err(), Error::ZeroDegree),
        (toom_std::try_nth_root(&a, 0).err(), Error::ZeroDegree),
        (subject.try_nth_root(&mut out[..13], &a, 3, scratch).err(), short("root", 14)),
        (subject.try_sqrt(&mut out[..19], &a, scratch).err(), short("root", 20)),
        (
            subject.try_sqrt_rem(&mut out, &mut other[..20], &a, scratch).err(),
            short("remainder", 21),
        ),
        (subject.try_div_exact(&mut out, &a, &[0], scratch).err(), Error::DivisionByZero),
        (toom_std::try_div_exact(&a, &[]).err(), Error::DivisionByZero),
        (subject.try_div_exact(&mut out[..38], &a, &[1, 1], scratch).err(), short("quotient", 39)),
        (subject.try_rem_limb(&a, 0).err(), Error::DivisionByZero),
        (subject.try_shl(&mut out, 64).err(), Error::Shift { bits: 64, width: 64 }),
        (toom_std::try_shr(&mut out, 65).err(), Error::Shift { bits: 65, width: 64 }),
    ];
    refusals.into_iter().for_each(|(found, expected)| assert_eq!(found, Some(expected)));
    let starved = [
        subject.try_nth_root(&mut out, &a, 3, &mut []).err(),
        subject.try_sqrt_rem(&mut out, &mut other, &a, &mut []).err(),
        subject.try_div_exact(&mut out, &a, &a[..20], &mut []).err(),
    ];
    assert!(starved.iter().all(|error| matches!(error, Some(Error::ScratchLength { .. }))));
    assert!(out == dirty(40) && other == dirty(40));
}
