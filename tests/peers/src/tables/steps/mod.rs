//! A caller's own loops on a `Modulus`: beside our powers and squares, and beside the same loops on GMP.

#![allow(clippy::duplicate_mod, reason = "the loops are compiled for each library")]

mod gmp_modulus;

mod on_gmp {
    use super::gmp_modulus::{Modulus, prepare};

    include!("loops.rs");
}

mod on_toom {
    use toom_std::{Allocating, Auto, Native};

    type Modulus = toom_std::Modulus<u64, Auto<u64>, Native, Vec<u64>>;

    pub fn prepare(modulus: &[u64]) -> Modulus {
        Allocating::new(Auto::new().arithmetic()).prepare_modulus(modulus).expect("it is not zero")
    }

    include!("loops.rs");
}

use std::hint::black_box;

use rug::Integer;
use rug::integer::Order;
use toom_peers::timing::{Work, race, work};
use toom_std::{Auto, Multiplier};

use super::powers::number;
use crate::report::{count, duration, header, mean, row};

/// A row for each size, with the time of the first work and the speed of each other one, and the means of each range.
fn table(
    title: &str,
    columns: &[&str],
    ranges: &[&[usize]],
    works: impl Fn(usize) -> Vec<Work<'static>>,
) {
    header(title, &[&["Bits"], columns].concat());
    for range in ranges {
        let rows = range.iter().map(|&bits| {
            let times = race(works(bits));
            let speeds: Vec<_> = times[1..].iter().map(|time| times[0] / time).collect();
            row([count(bits), duration(times[0])]
                .into_iter()
                .chain(speeds.iter().map(|it| format!("{it:.2}"))));
            speeds
        });
        let rows: Vec<_> = rows.collect();
        let means = (0..columns.len() - 1)
            .map(|k| mean(&rows.iter().map(|row| row[k]).collect::<Vec<_>>()));
        row(["Mean".into(), String::new()].into_iter().chain(means.map(|it| format!("{it:.2}"))));
    }
}

fn squares(limbs: &[u64], count: usize) -> Work<'static> {
    let modulus = on_toom::prepare(limbs);
    let (mut x, mut scratch) = (vec![0; modulus.residue_len()], vec![0; modulus.scratch_len()]);
    modulus.to_residue(&mut x, &number(64 * limbs.len(), 1), &mut scratch);
    work(move || (0..count).for_each(|_| modulus.sqr_assign(&mut x, &mut scratch)))
}

/// Both loops must give the same answer.
fn both<N: ?Sized + 'static, T: PartialEq + 'static>(
    n: Box<N>,
    loops: [fn(&N) -> T; 2],
) -> Vec<Work<'static>> {
    assert!(loops[0](&n) == loops[1](&n), "the libraries disagree");
    let n = std::rc::Rc::<N>::from(n);
    Vec::from(loops.map(|run| {
        let n = n.clone();
        work(move || drop(black_box(run(&n))))
    }))
}

pub fn steps() {
    let ranges: [&[usize]; 2] = [
        &[128, 192, 256, 320, 384, 450],
        &[512, 768, 1024, 1500, 2048, 3072, 4096, 8192, 16_384, 65_536],
    ];
    table("256 squares", &["pow_mod", "sqr_assign"], &ranges, |bits| {
        let (base, modulus) = (number(bits - 1, 1), number(bits, 2));
        let steps = squares(&modulus, 256);
        vec![
            work(move || drop(black_box(toom_std::pow_mod(&base, &[0, 0, 0, 0, 1], &modulus)))),
            steps,
        ]
    });

    let columns = [
        "A bare square",
        "2^n - 1",
        "2^n + 1",
        "k·2^n + 1",
        "2^n - c",
        "k·2^n - c",
        "A random modulus",
    ];
    let ranges: [&[usize]; 2] =
        [&[521, 768, 1279, 2203], &[3001, 4423, 9689, 19_937, 44_497, 110_503, 756_839]];
    table("A square modulo k·2^n ± c", &columns, &ranges, |bits| {
        let (a, by) = (number(bits, 1), Auto::<u64>::new());
        let (mut out, mut scratch) =
            (vec![0; 2 * a.len()], vec![0; by.scratch_len(a.len(), a.len())]);
        let special = |(k, c): (u32, i32)| {
            ((Integer::from(k) << (bits as u32 - k.ilog2())) + c).to_digits(Order::Lsf)
        };
        let moduli = [(1, -1), (1, 1), (10_223, 1), (1, -569), (1_000_003, -12_345)].map(special);
        let steps = moduli.into_iter().chain([number(bits, 2)]).map(|modulus| squares(&modulus, 1));
        [work(move || by.sqr(&mut out, black_box(&a), &mut scratch))]
            .into_iter()
            .chain(steps)
            .collect()
    });

    let columns = ["GMP", "toom"];
    table(
        "A sum and a difference",
        &columns,
        &[&[128], &[256], &[384], &[512, 1024, 2048, 4096]],
        |bits| vec![on_gmp::sums(&number(bits, 2)), on_toom::sums(&number(bits, 2))],
    );

    let prime = |bits| {
        let start = Integer::from_digits(&number(bits, 2), Order::Lsf);
        start.next_prime().to_digits::<u64>(Order::Lsf).into_boxed_slice()
    };
    let ranges: [&[usize]; 2] = [&[128, 256, 384, 512, 768], &[1024, 1500, 2048, 3072, 4096]];
    table("Stage 1 of ECM, to 500", &columns, &ranges, |bits| {
        both(
            prime(bits),
            [|n| on_gmp::ecm::stage_one(n, 7, 500), |n| on_toom::ecm::stage_one(n, 7, 500)],
        )
    });
    table("The Baillie-PSW test of a prime", &columns, &ranges, |bits| {
        both(
            prime(bits),
            [on_gmp::baillie_psw::is_probable_prime, on_toom::baillie_psw::is_probable_prime],
        )
    });
    table(
        "The Lucas-Lehmer test",
        &columns,
        &[&[521, 1279, 2203], &[4423, 9689, 19_937, 44_497]],
        |bits| {
            both(
                Box::new(bits as u64),
                [
                    |&p| on_gmp::lucas_lehmer::is_mersenne_prime(p),
                    |&p| on_toom::lucas_lehmer::is_mersenne_prime(p),
                ],
            )
        },
    );
}
