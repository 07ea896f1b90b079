//! Roots, exact division and the operations on one limb, beside GMP's.

use std::hint::black_box;

use gmp_mpfr_sys::gmp;
use rug::Integer;
use rug::integer::Order;
use toom_peers::timing::{Work, race, work};
use toom_std::conformance::Pattern;
use toom_std::{Allocating, Dispatcher, Native};

use crate::report::{count, duration, header, mean, row};

/// The limbs of the operand, in each range that has a target.
const RANGES: [&[usize]; 3] = [
    &[4, 6, 9, 13, 20, 29, 42, 61, 90, 128],
    &[180, 270, 401, 600, 900, 1351, 2000, 3000],
    &[5000, 9001, 16_000, 29_000, 52_000, 93_001, 170_000, 300_000],
];

fn random(len: usize, seed: u64) -> Integer {
    Integer::from_digits(&Pattern::Random.limbs::<u64>(len, seed), Order::Lsf)
}

/// The seconds of GMP's operation, and our speed, over so many operands that no branch predictor learns their steps.
fn speed<const N: usize, G, T>(
    len: usize,
    operands: impl Fn(u64) -> [Integer; N],
    gmps: impl Fn(&[Integer; N]) -> G,
    ours: impl Fn(&[Vec<u64>; N]) -> T,
) -> (f64, f64) {
    fn each<'a, T, R>(pool: &'a [T], call: impl Fn(&T) -> R + 'a) -> Work<'a> {
        work(move || pool.iter().for_each(|it| drop(black_box(call(black_box(it))))))
    }
    let pool: Vec<_> = (0..(6000 / len as u64).max(1)).map(operands).collect();
    let limbs: Vec<_> =
        pool.iter().map(|it| it.each_ref().map(|it| it.to_digits(Order::Lsf))).collect();
    let times = race(vec![each(&pool, gmps), each(&limbs, ours)]);
    (times[0] / pool.len() as f64, times[0] / times[1])
}

pub fn with_allocation(kernels: Native, max_limbs: usize) {
    let by = Allocating::new(
        toom_std::arithmetic(Dispatcher::with_kernels(kernels)).with_kernels(kernels),
    );
    let columns = [
        "sqrt_rem",
        "sqrt",
        "Degrees 3 to 7",
        "Degree 3",
        "Degree 100",
        "Cube of an integer",
        "div_exact",
        "By an eighth",
        "By seven eighths",
    ];
    header(
        "Roots, and exact division by half as many limbs",
        &[&["Limbs", "GMP's sqrt_rem"], &columns[..]].concat(),
    );
    for range in RANGES.into_iter().filter(|range| range[range.len() - 1] <= max_limbs) {
        let rows = range.iter().map(|&len| {
            let one = |seed| [random(len, seed)];
            let root = |n: u32, operand: &dyn Fn(u64) -> [Integer; 1]| {
                speed(len, operand, |[a]| Integer::from(a.root_ref(n)), |[a]| by.nth_root(a, n)).1
            };
            let exact = |divisor_len: usize| {
                let pair = |seed| {
                    let divisor = random(divisor_len, seed);
                    [random(len - divisor_len, !seed) * &divisor, divisor]
                };
                speed(
                    len,
                    pair,
                    |[a, b]| Integer::from(a.div_exact_ref(b)),
                    |[a, b]| by.div_exact(a, b),
                )
                .1
            };
            let (seconds, with_remainder) = speed(
                len,
                one,
                |[a]| <(Integer, Integer)>::from(a.sqrt_rem_ref()),
                |[a]| by.sqrt_rem(a),
            );
            let low_degrees = [3, 4, 5, 6, 7].map(|n| root(n, &one));
            let speeds = [
                with_remainder,
                speed(len, one, |[a]| Integer::from(a.sqrt_ref()), |[a]| by.sqrt(a)).1,
                mean(&low_degrees),
                low_degrees[0],
                root(100, &one),
                root(3, &|seed| [random(len / 3, seed).square() * random(len / 3, seed)]),
                exact(len / 2),
                exact(len.div_ceil(8)),
                exact(len - len.div_ceil(8)),
            ];
            row([count(len), duration(seconds)]
                .into_iter()
                .chain(speeds.map(|it| format!("{it:.2}"))));
            speeds
        });
        let rows: Vec<_> = rows.collect();
        let means =
            (0..columns.len()).map(|k| mean(&rows.iter().map(|row| row[k]).collect::<Vec<_>>()));
        row(["Mean".into(), String::new()].into_iter().chain(means.map(|it| format!("{it:.2}"))));
    }
}

pub fn one_limb(max_limbs: usize) {
    header(
        "One limb, in place",
        &[
            "Limbs",
            "GMP's mod_1",
            "Remainder by 20 bits",
            "By 64 bits",
            "Product",
            "Left shift",
            "Right shift",
        ],
    );
    for len in [2, 8, 16, 23, 40, 70, 128, 300, 1000, 10_000, 1_000_000]
        .into_iter()
        .filter(|&len| len <= max_limbs)
    {
        let (a, size) = (Pattern::Random.limbs::<u64>(len, 1), len as gmp::size_t);
        let pair = |gmps: &dyn Fn(*mut u64) -> u64, ours: &dyn Fn(&mut [u64]) -> u64| {
            let (mut first, mut second) = (a.clone(), a.clone());
            let times = race(vec![
                work(move || _ = black_box(gmps(black_box(first.as_mut_ptr())))),
                work(move || _ = black_box(ours(black_box(&mut second)))),
            ]);
            (times[0], times[0] / times[1])
        };
        let (small, large, bits) = black_box((1_000_003, 0xd1b5_4a32_d192_ed03, 13));
        // SAFETY: each call has `len` limbs, may work in place, and has a divisor or a shift that is not zero.
        let pairs = unsafe {
            [
                pair(&|a| gmp::mpn_mod_1(a, size, small), &|a| toom_std::rem_limb(a, small)),
                pair(&|a| gmp::mpn_mod_1(a, size, large), &|a| toom_std::rem_limb(a, large)),
                pair(&|a| gmp::mpn_mul_1(a, a, size, large), &|a| toom_std::mul_limb(a, large)),
                pair(&|a| gmp::mpn_lshift(a, a, size, bits), &|a| toom_std::shl(a, bits)),
                pair(&|a| gmp::mpn_rshift(a, a, size, bits), &|a| toom_std::shr(a, bits)),
            ]
        };
        row([count(len), duration(pairs[0].0)]
            .into_iter()
            .chain(pairs.map(|it| format!("{:.2}", it.1))));
    }
}
