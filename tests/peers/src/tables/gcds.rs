//! The gcd family beside GMP's, with allocation.

use std::hint::black_box;

use rug::Integer;
use rug::integer::Order;
use toom_peers::timing::{Work, race, work};
use toom_std::conformance::Pattern;
use toom_std::{Allocating, Dispatcher, Native};

use crate::report::{count, duration, header, row};

/// The limbs of each range that has a target.
const RANGES: [&[usize]; 5] = [
    &[1, 2],
    &[3, 4, 6, 8, 11, 16],
    &[24, 32, 48, 64, 100, 140, 200],
    &[300, 500, 800, 1300, 2300, 4000],
    &[6500, 10_000, 20_000, 45_000, 100_000],
];

const OPERATIONS: [&str; 4] = ["gcd", "Inverse", "Jacobi", "Both cofactors"];

fn random(len: usize, seed: u64) -> Integer {
    Integer::from_digits(&Pattern::Random.limbs::<u64>(len, seed), Order::Lsf)
}

/// So many operands that no branch predictor learns their steps.
fn pool(len: usize, pair: impl Fn(u64) -> [Integer; 2]) -> Vec<[Integer; 2]> {
    (0..(6000 / len as u64).max(1)).map(pair).collect()
}

/// The seconds of GMP's gcd, and our speed in each operation. Without an odd modulus, there is no symbol.
fn speeds(kernels: Native, pairs: &[[Integer; 2]]) -> (f64, [f64; 4]) {
    fn each<'a, T, R>(pairs: &'a [[T; 2]], call: impl Fn(&T, &T) -> R + 'a) -> Work<'a> {
        work(move || pairs.iter().for_each(|[a, b]| drop(black_box(call(black_box(a), b)))))
    }
    let limbs: Vec<_> = pairs
        .iter()
        .map(|pair| pair.each_ref().map(|it| it.to_digits::<u64>(Order::Lsf)))
        .collect();
    let by = {
        Allocating::new(
            toom_std::arithmetic(Dispatcher::with_kernels(kernels)).with_kernels(kernels),
        )
    };
    let is_odd = pairs.iter().all(|[_, n]| n.is_odd());
    let times = [
        [each(pairs, |a, b| Integer::from(a.gcd_ref(b))), each(&limbs, |a, b| by.gcd(a, b))],
        [each(pairs, gmp_inverse), each(&limbs, |a, b| by.inv_mod(a, b))],
        [each(pairs, |a, b| is_odd.then(|| a.jacobi(b))), each(&limbs, |a, b| by.jacobi(a, b))],
        [
            each(pairs, |a, b| <(Integer, Integer, Integer)>::from(a.extended_gcd_ref(b))),
            each(&limbs, |a, b| by.gcd_ext(a, b)),
        ],
    ]
    .map(|works| race(works.into()));
    let mut speeds = times.each_ref().map(|times| times[0] / times[1]);
    speeds[2] = if is_odd { speeds[2] } else { f64::NAN };
    (times[0][0] / pairs.len() as f64, speeds)
}

fn gmp_inverse(a: &Integer, modulus: &Integer) -> Option<Integer> {
    let mut inverse = Integer::new();
    // SAFETY: all three are initialised, and the modulus is not zero.
    let exists = unsafe {
        gmp_mpfr_sys::gmp::mpz_invert(inverse.as_raw_mut(), a.as_raw(), modulus.as_raw())
    };
    (exists != 0).then_some(inverse)
}

fn cells(speeds: [f64; 4]) -> [String; 4] {
    speeds.map(|speed| if speed.is_nan() { String::new() } else { format!("{speed:.2}") })
}

pub fn random_operands(kernels: Native, max_limbs: usize) {
    header("Random operands, the second odd", &[&["Limbs", "GMP's gcd"], &OPERATIONS[..]].concat());
    for range in RANGES.into_iter().filter(|range| range[range.len() - 1] <= max_limbs) {
        let mut means = [1.0; 4];
        for &len in range {
            let (seconds, speeds) =
                speeds(kernels, &pool(len, |i| [random(len, 2 * i), random(len, 2 * i + 1) | 1]));
            means
                .iter_mut()
                .zip(speeds)
                .for_each(|(mean, it)| *mean *= it.powf(1.0 / range.len() as f64));
            row([count(len), duration(seconds)].into_iter().chain(cells(speeds)));
        }
        row(["Mean".into(), String::new()].into_iter().chain(cells(means)));
    }
}

/// Operands with these quotients, from the last to the first.
fn with_quotients(quotients: &[Integer]) -> [Integer; 4] {
    let [first, rest @ ..] = quotients else { return [1, 0, 0, 1].map(Integer::from) };
    if rest.is_empty() {
        return [first.clone(), 1.into(), 1.into(), 0.into()];
    }
    let (late, early) = quotients.split_at(quotients.len() / 2);
    let (x, y) = (with_quotients(early), with_quotients(late));
    [0, 1, 2, 3].map(|i| Integer::from(&x[i & 2] * &y[i & 1]) + &x[i | 1] * &y[i | 2])
}

fn structured(kind: &str, len: usize, seed: u64) -> [Integer; 2] {
    let (bits, one) = (64 * len as u32, || Integer::from(1));
    let (x, part) = (random(len, seed) | 1u8, |parts: usize, turn: u64| {
        random(len.div_ceil(parts), 9 * seed + turn) | 1u8
    });
    let ten = |bits: u32| Integer::from(Integer::u_pow_u(10, bits * 3 / 10));
    let place = 1 + (bits / 3 + 37 * seed as u32) % (bits - 1);
    let small = |count: u32| {
        Pattern::Random
            .limbs::<u8>(count as usize, seed)
            .into_iter()
            .map(|byte| Integer::from(1 + byte % 5))
    };
    let of_quotients = |quotients: Vec<Integer>| {
        let [a, _, b, _] = with_quotients(&quotients);
        if b.is_odd() { [a, b] } else { [b, a] }
    };
    match kind {
        "Even modulus" => [part(1, 1), x - 1u8],
        "Equal" => [x.clone(), x],
        "A multiple" => [x.clone() * part(2, 1), x],
        "Half in common" => [part(2, 1) * part(2, 2), part(2, 1) * part(2, 3)],
        "One word, and long" => [part(len, 1), x],
        "Long, and one word" => [x, part(len, 1)],
        "A tenth, and long" => [part(10, 1), x],
        "Long, and a tenth" => [x, part(10, 1)],
        "Fibonacci" => [0, 1].map(|k| {
            Integer::fibonacci(bits / 7 * 9 + 3 * (seed as u32 % 8) + k + 1 - bits / 7 * 9 % 3)
                .into()
        }),
        "2^j - 1 and 2^k - 1" => [place, bits].map(|bits| (one() << bits) - 1u8),
        "Binary zeros" => [part(2, 1) << (bits / 2), part(2, 2) << (bits / 2 + 3)],
        "Decimal zeros" => [part(2, 1) * ten(bits / 2), part(2, 2) * ten(bits / 2)],
        "Other top" => [x.clone() ^ part(len, 1) << (bits - 64), x],
        "Other bottom" => [x.clone() ^ part(len, 1), x],
        "One bit apart" => [x.clone() ^ one() << place, x],
        "Huge quotient late" => {
            of_quotients(small(bits / 16).chain([part(2, 1)]).chain(small(bits / 4)).collect())
        }
        "10^n and 10" => [ten(bits), 10.into()],
        _ => unreachable!("{kind}"),
    }
}

pub fn structured_operands(kernels: Native, max_limbs: usize) {
    let kinds = [
        "Even modulus",
        "Equal",
        "A multiple",
        "Half in common",
        "One word, and long",
        "Long, and one word",
        "A tenth, and long",
        "Long, and a tenth",
        "Fibonacci",
        "2^j - 1 and 2^k - 1",
        "Binary zeros",
        "Decimal zeros",
        "Other top",
        "Other bottom",
        "One bit apart",
        "Huge quotient late",
        "10^n and 10",
    ];
    header("Structured operands", &[&["Operands", "Limbs", "GMP's gcd"], &OPERATIONS[..]].concat());
    for kind in kinds {
        for len in [4, 20, 150, 1000, 10_000].into_iter().filter(|&len| len <= max_limbs) {
            let (seconds, speeds) = speeds(kernels, &pool(len, |seed| structured(kind, len, seed)));
            row([kind.into(), count(len), duration(seconds)].into_iter().chain(cells(speeds)));
        }
    }
}
