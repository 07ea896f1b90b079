//! Residues and powers are right for every modulus, by every method.

mod steps;
mod vectors;

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use num_bigint::BigUint;
use toom_kernel::backend::{PortableLanes, PowerBackEnd, lanes_step, serial_step, tabled_step};
use toom_kernel::extras::Extras;
use toom_std::conformance::Pattern;
use toom_std::{
    Allocating, Arithmetic, Auto, Dispatcher, Error, Executor, Kernels, Limb, Multiplier, Native,
    Powers, Schoolbook,
};

use crate::float_modes::{MODES, in_mode};
use crate::lanes::Lanes;
use crate::operations::{Subject, dirty};
use crate::residues::{
    check_batch, check_power, check_sequence, check_steps, in_digits, limbs_of,
    near_a_power_of_two, number, reference_power,
};
use crate::support::{for_every_limb, native_back_ends, random, sampled, thresholds};

/// Has exactly `bits`. The seed picks all ones, one over a power of two, or a pattern. A long one has a bit flipped in its
/// middle, as those shapes have a form of their own.
fn odd_modulus<L: Limb>(bits: u64, seed: u64) -> Vec<L> {
    let (one, len) = (BigUint::from(1u8), bits.div_ceil(L::BITS.into()) as usize);
    let pattern = [Pattern::Ones, Pattern::Zero, Pattern::Random, Pattern::Runs, Pattern::Extremes]
        [seed as usize % 5];
    let flip = BigUint::from(bits > 400) << (bits / 2);
    limbs_of(
        &(((number(&pattern.limbs::<L>(len, seed)) % (&one << bits)) ^ flip)
            | &one << (bits - 1)
            | one),
    )
}

/// 0, 1, 2, one limb, m - 1, m, a multiple of a factor of m, and random ones of its length and beyond.
fn base<L: Limb>(modulus: &[L], seed: u64) -> Vec<L> {
    match seed % 11 {
        small @ 0..=2 => vec![L::from_low_bits(small), L::ZERO],
        3 => random(1, seed),
        4 => limbs_of(&(number(modulus) - 1u8)),
        5 => modulus.to_vec(),
        6 => limbs_of(&(number(modulus) / 3u8)),
        7 => random(3 * modulus.len() + 20, seed),
        _ => random(modulus.len(), seed),
    }
}

fn exponent<L: Limb>(seed: u64) -> Vec<L> {
    match seed % 13 {
        small @ 0..=3 => vec![L::from_low_bits(small), L::ZERO],
        4 => limbs_of(&65_537u32.into()),
        5 => Pattern::Runs.limbs(24 / size_of::<L>(), seed),
        _ => limbs_of(&(random::<u64>(1, seed)[0] >> (seed % 50)).into()),
    }
}

fn on<L: Limb>(by: &dyn Multiplier<L>, kernels: Native) -> Subject<'_, L> {
    Arithmetic::new(by).with_kernels(kernels)
}

fn check_all<L: Limb>(subject: Subject<'_, L>, modulus: &[L], seed: u64) {
    let (a, e) = (base(modulus, seed), exponent(seed));
    check_power(subject, [&a, &e, modulus]);
    check_steps(subject, [&a, &base(modulus, seed / 11)], &e, modulus);
}

#[test]
fn every_length_of_modulus_is_right_in_every_family() {
    fn check<L: Limb>() {
        let families: Vec<_> = Native::detect().subsets().collect();
        for (seed, bits) in
            sampled((0..).zip((1..=u64::from(L::BITS) * 21).flat_map(|bits| [bits; 2])), 0)
        {
            let (kernels, odd) =
                (families[seed as usize / 3 % families.len()], odd_modulus::<L>(bits, seed));
            let twos = if seed % 4 == 0 {
                [1, 2, seed / 4 % 70, seed / 4 % 700][seed as usize / 4 % 4]
            } else {
                0
            };
            let modulus =
                [limbs_of(&(number(&odd) << twos)), vec![L::ZERO; seed as usize % 3]].concat();
            check_all(on(&Dispatcher::with_kernels(kernels), kernels), &modulus, seed);
        }
    }
    for_every_limb!(check);
}

#[test]
fn every_power_of_two_is_a_modulus() {
    fn check<L: Limb>() {
        for (seed, bits) in sampled((0..).zip((0..200).flat_map(|bits| [bits; 3])), 0) {
            let (modulus, subject) = (
                limbs_of(&(BigUint::from(1u8) << bits)),
                on::<L>(const { &Schoolbook::new() }, Native::detect()),
            );
            check_all(subject, &modulus, seed);
            // An even base reaches zero at this very exponent, and an odd one loses its top bits.
            let (edge, long) = (
                limbs_of(&(bits + 1 - bits.min(seed % 3)).into()),
                random(30 / size_of::<L>(), seed),
            );
            check_power(subject, [&[L::from_low_bits(6)], &edge, &modulus]);
            check_power(subject, [&[L::from_low_bits(3), L::ONE], &long, &modulus]);
            check_power(subject, [&[L::from_low_bits(3)], &modulus, &modulus]);
        }
    }
    for_every_limb!(check);
}

#[test]
fn an_even_base_vanishes_only_when_its_twos_add_up() {
    fn check<L: Limb>() {
        let subject = on::<L>(const { &Schoolbook::new() }, Native::detect());
        let in_registers = [(1, 2u32), (2, 1), (3, 20), (63, 2)];
        let longer = [(2, 100), (3, 1100), (31, 7), (32, 9), (64, 5), (70, 50)];
        for (twos, exponent) in in_registers.into_iter().chain(longer) {
            let base = limbs_of(&(number(&odd_modulus::<L>(200, 2)) << twos));
            for bits in twos * exponent - 1..=twos * exponent + 1 {
                let modulus = limbs_of(&(number(&odd_modulus::<L>(130, 7)) << bits));
                check_power(subject, [&base, &limbs_of(&exponent.into()), &modulus]);
            }
        }
    }
    for_every_limb!(check);
}

/// Each count of words has its own square, and a short exponent its own way to separate the odd part.
#[test]
fn the_power_of_two_in_a_modulus_may_have_any_count_of_words() {
    fn check<L: Limb>() {
        for (seed, twos) in sampled((0..).zip((30..45 * 64).step_by(32)), 0) {
            let odd = odd_modulus::<L>([2, 33, 90, 130, 300][seed as usize % 5], seed);
            let modulus = limbs_of(&(number(&odd) << twos));
            let mut ones = vec![L::max_value(); modulus.len()];
            ones[0] = ones[0] - L::from_low_bits(2);
            let any = limbs_of(&(number(&random::<L>(modulus.len(), seed)) | BigUint::from(1u8)));
            let subject = on(const { &Schoolbook::new() }, Native::detect());
            for (base, exponent) in [(&ones, 11u128), (&any, 0x1d5), (&any, 0x1b << 64 | 6)] {
                check_power(subject, [base, &limbs_of(&exponent.into()), &modulus]);
            }
        }
    }
    for_every_limb!(check);
}

/// Rows join the parts while either has at most 48 words, and an inverse joins longer ones.
#[test]
fn the_parts_of_an_even_modulus_are_joined_by_both_methods() {
    fn check<L: Limb>() {
        let edge = 48 * 64;
        let parts = [
            [edge, edge + 1],
            [edge + 1, edge],
            [edge + 1, edge + 1],
            [70, 2 * edge],
            [edge + 99, 3 * edge],
        ];
        for (seed, [odd_bits, twos]) in sampled((2..).zip(parts), 0) {
            let modulus = limbs_of(&(number(&odd_modulus::<L>(odd_bits, seed)) << twos));
            let a = limbs_of(&(number(&random::<L>(modulus.len(), seed)) | BigUint::from(1u8)));
            let subject = on(const { &Schoolbook::new() }, Native::detect());
            check_power(subject, [&a, &[L::from_low_bits(5)], &modulus]);
            check_steps(subject, [&a, &a[1..]], &[L::ONE], &modulus);
        }
    }
    for_every_limb!(check);
}

#[test]
fn two_is_raised_past_every_modulus() {
    fn check<L: Limb>() {
        for (seed, bits) in sampled((0..).zip((1..140u64).chain([256, 700, 2048, 9000])), 0) {
            let odd = odd_modulus::<L>(bits, seed);
            let moduli = [
                limbs_of(&(BigUint::from(1u8) << (bits - 1))),
                limbs_of(&(number(&odd) * 2u8)),
                odd,
            ];
            let exponents =
                (bits.saturating_sub(3)..bits + 2).chain([2 * bits, 7 * bits, 40 * bits + 1]);
            for (exponent, modulus) in exponents.flat_map(|e| moduli.iter().map(move |m| (e, m))) {
                let job = [&[L::from_low_bits(2)][..], &limbs_of(&exponent.into()), modulus];
                check_power(on(&Schoolbook::new(), Native::detect()), job);
            }
        }
    }
    for_every_limb!(check);
}

#[test]
fn division_serves_any_length_with_low_thresholds() {
    fn check<L: Limb>() {
        for seed in sampled(0..300, 0) {
            let mut t = thresholds(4, 40, [50, 1000][seed as usize % 2]);
            (t.div_modular, t.div_recursive, t.div_newton) =
                (0, 4, [4, 9, 1000][seed as usize % 3]);
            let bits = 1 + seed * 7919 % (40 * u64::from(L::BITS));
            let modulus =
                limbs_of(&(number(&odd_modulus::<L>(bits, seed)) << (seed % 7 / 6 * seed)));
            check_all(
                on::<L>(&Auto::new().with_thresholds(t), Native::detect()).with_thresholds(t),
                &modulus,
                seed,
            );
        }
    }
    for_every_limb!(check);
}

#[test]
fn long_moduli_are_right_in_every_floating_point_mode_and_under_a_limit() {
    for kernels in native_back_ends() {
        let edge = Kernels::<u64>::thresholds(&kernels).div_modular as u64;
        let lens = [39, 40, 41, edge - 1, edge, edge + 1, 300, 700];
        for ((seed, len), &mode) in sampled((2..).zip(lens).zip(MODES.iter().cycle()), 0) {
            let (modulus, by) =
                (odd_modulus::<u64>(64 * len - seed % 2, seed), Dispatcher::with_kernels(kernels));
            let (a, even) = (random(len as usize, seed), [&[0; 90], &modulus[..]].concat());
            in_mode(mode, || check_power(on(&by, kernels), [&a, &[0x5ed], &modulus]));
            check_power(on(&by, kernels), [&[3], &[0xf_5ed3], &modulus]);
            let limited = by.with_scratch_limit(12 * a.len());
            check_steps(on(&limited, kernels), [&a, &modulus[1..]], &[0x5ed], &even);
            check_power(on(&limited, kernels), [&a, &[0x5ed], &modulus]);
        }
    }
}

#[test]
fn long_powers_take_wrapped_products_unless_the_modulus_shares_a_factor() {
    /// Counts whole squares, which only division takes.
    struct Counting<L>(Dispatcher<L, Lanes>, AtomicUsize);
    impl<L: Limb> Multiplier<L> for Counting<L> {
        fn scratch_len(&self, a_len: usize, b_len: usize) -> usize {
            self.0.scratch_len(a_len, b_len)
        }

        fn mul(&self, out: &mut [L], a: &[L], b: &[L], scratch: &mut [L]) {
            self.1.fetch_add(std::ptr::eq(a, b).into(), Relaxed);
            self.0.mul(out, a, b, scratch);
        }

        fn extras(&self) -> Option<&dyn Extras<L>> {
            self.0.extras()
        }
    }

    fn check<L: Limb>(lanes: Lanes, words: u64, seed: u64, mode: u64) {
        let by = Counting(Dispatcher::with_kernels(lanes), AtomicUsize::new(0));
        let squares = |modulus: &[L]| {
            let exponent = random(modulus.len() / L::BITS as usize / 2 + 2, seed);
            let job = [&base(modulus, 2 + seed % 9)[..], &exponent, modulus];
            in_mode(mode, || check_power(on(&by, Native::detect()), job));
            by.1.swap(0, Relaxed)
        };
        assert_eq!(squares(&odd_modulus(64 * words - seed % 3, seed / 2)), 0, "{words} words");
        if seed == 0 {
            // Every wrap is an odd multiple of one of these lengths.
            let shared = (3..8).map(|log| (BigUint::from(1u8) << (64 << log)) + 1u8);
            let other = number(&odd_modulus::<u64>(64 * (words - 249), 2));
            assert!(squares(&limbs_of(&(shared.product::<BigUint>() * other))) > 0);
        }
    }
    let all = crate::fft::back_ends().into_iter();
    let cases = all.flat_map(|lanes| [271, 303, 330].map(|words| (lanes, words)));
    for ((seed, (lanes, words)), &mode) in sampled((0..).zip(cases).zip(MODES.iter().cycle()), 0) {
        let check = if seed % 4 == 1 { check::<u32> } else { check::<u64> };
        check(lanes, words, seed, mode);
    }
}

/// The first two fill a wrapped product, and the third once broke the inverse modulo that product's modulus.
#[test]
fn long_moduli_just_below_a_power_of_the_base_are_right() {
    let (one, three) = (BigUint::from(1u8), BigUint::from(3u8));
    let below = |words: u32| (&one << (64 * words)) - (&one << 999) - 3u8;
    let moduli = [below(256), below(288), three.pow(10_920) + 86u8];
    let exponent = limbs_of::<u64>(&((&one << 200) + 1u8));
    for (lanes, modulus) in sampled(
        crate::fft::back_ends().into_iter().flat_map(|it| moduli.iter().map(move |m| (it, m))),
        0,
    ) {
        check_power(
            on(&Dispatcher::with_kernels(lanes), Native::detect()),
            [&[3], &exponent, &limbs_of(modulus)],
        );
    }
}

/// A short power takes any scratch that it does not refuse.
#[test]
fn a_power_is_right_or_refused_in_every_length_of_scratch() {
    let subject = on::<u64>(const { &Schoolbook::new() }, Native::detect());
    let modulus = limbs_of(&((BigUint::from(1u8) << (64 * 9)) - 3u8));
    for (base_len, exponent) in [(19, 3), (9, 3), (9, 2), (9, 77)] {
        let job @ [base, exponent, _] = [&[u64::MAX; 19][..base_len], &[exponent], &modulus];
        let (expected, sized) = (reference_power(job), subject.pow_mod_scratch_len(1, &modulus));
        for len in 0..=sized {
            let mut out = dirty(9);
            match subject.try_pow_mod(&mut out, base, exponent, &modulus, &mut dirty(len)) {
                Ok(()) => assert_eq!(out, expected, "in {len} limbs"),
                Err(error) => assert!(len < sized && matches!(error, Error::ScratchLength { .. })),
            }
        }
    }
}

/// Both exponents take windows of one width, but the shorter pays for McLaughlin's form only on shorter moduli.
#[test]
fn a_shorter_exponent_reserves_less_for_transforms() {
    let (subject, modulus) = (Arithmetic::new(toom_std::Ntt::new()), [1u64; 2000]);
    assert!(subject.pow_mod_scratch_len(8, &modulus) < subject.pow_mod_scratch_len(10, &modulus));
}

#[test]
fn trivial_powers_take_no_scratch_and_no_long_product() {
    let longest = AtomicUsize::new(0);
    let by = crate::support::Hooked(|len, _| _ = longest.fetch_max(len, Relaxed));
    let (subject, modulus) = (on(&by, Native::detect()), odd_modulus::<u64>(64 * 500, 2));
    let (long, below) = (&random(400, 1)[..], &limbs_of(&(number(&modulus) - 1u8))[..]);
    let plain: [[&[u64]; 3]; 8] = [
        [&[], long, &[]],
        [&[0, 0], &[], &[1]],
        [&[1], long, &[1]],
        [long, &[0], &[1]],
        [long, &[1], long],
        [below, &[1], below],
        [&[2], &[2], &[4]],
        [&[2], &[31_000], &limbs_of(&(BigUint::from(1u8) << 31_000))],
    ];
    for [base, exponent, power] in plain {
        let mut out = dirty(500);
        subject.pow_mod(&mut out, base, exponent, &modulus, &mut []);
        assert_eq!(number(&out), number(power));
    }
    assert_eq!(
        Allocating::new(subject).pow_mod(&[10], &[1000], &modulus).map(|it| number(&it)),
        Ok(BigUint::from(10u8).pow(1000))
    );
    assert!(longest.load(Relaxed) < 60);
    // Powers that just stay below the modulus, and those that just exceed it.
    let modulus = odd_modulus::<u64>(64 * 50, 2);
    for (base, exponent) in [(3u64, 1599u64), (3, 2018), (u64::MAX, 49), (1 << 63, 49), (255, 399)]
    {
        (exponent - 1..exponent + 3)
            .for_each(|exponent| check_power(subject, [&[base], &[exponent], &modulus]));
    }
}

#[test]
fn every_width_of_window_is_right() {
    let (modulus, a) = (odd_modulus::<u64>(130, 2), random(3, 1));
    for (len, pattern) in [1, 2, 5, 12, 30, 90]
        .into_iter()
        .flat_map(|len| Pattern::ALL.iter().map(move |it| (len, it)))
    {
        check_power(
            on(&Schoolbook::new(), Native::detect()),
            [&a, &pattern.limbs(len, 7), &modulus],
        );
    }
}

#[test]
fn a_refused_power_names_its_cause_and_writes_nothing() {
    let (subject, mut out, mut other) = (Auto::<u64>::new().arithmetic(), [7; 2], [7; 2]);
    let scratch = &mut dirty(1000);
    for zero in [&[][..], &[0, 0]] {
        assert_eq!(
            subject.try_pow_mod(&mut out, &[2], &[], zero, scratch),
            Err(Error::ZeroModulus)
        );
        assert_eq!(toom_std::try_pow_mod(&[2], &[1], zero), Err(Error::ZeroModulus));
        assert_eq!(Allocating::new(subject).prepare_modulus(zero).err(), Some(Error::ZeroModulus));
        let jobs = [[&[2][..], &[1], &[5]], [&[2], &[1], zero]];
        assert_eq!(
            subject.try_pow_mod_many(&mut [&mut out, &mut other], &jobs, scratch),
            Err(Error::ZeroModulus)
        );
        assert_eq!(toom_std::try_pow_mod_many(&jobs), Err(Error::ZeroModulus));
    }
    let short = |name, needed, actual| Err(Error::ShortBuffer { name, needed, actual });
    assert_eq!(subject.try_pow_mod(&mut out, &[2], &[1], &[1; 3], scratch), short("output", 3, 2));
    assert_eq!(
        subject.try_pow_mod_many(&mut [&mut out], &[[&[1][..]; 3]; 2], scratch),
        short("results", 2, 1)
    );
    let refusal = subject.try_pow_mod(&mut out, &[3; 40], &[1], &[1; 2], &mut []);
    assert!(matches!(refusal, Err(Error::ScratchLength { actual: 0, .. })));
    assert_eq!([out, other], [[7; 2]; 2]);
}
