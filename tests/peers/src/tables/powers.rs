//! Modular powers beside those of other libraries, with set-up and allocation.

use std::hint::black_box;

use dashu_int::UBig;
use dashu_int::fast_div::ConstDivisor;
use openssl::bn::{BigNum, BigNumContext};
use rug::Integer;
use rug::integer::Order;
use toom_peers::contenders::biguint;
use toom_peers::timing::{Work, work};
use toom_std::conformance::Pattern;
use toom_std::{Allocating, Arithmetic, Dispatcher, Native};

use crate::report::{count, duration, header, ratio, row, speeds};

/// The sizes of each range that has a target.
const RANGES: [&[usize]; 5] = [
    &[64, 100, 128, 192, 256, 320, 384, 450],
    &[512, 640, 768, 1024, 1280, 1500],
    &[2048, 2560, 3072, 4096, 5000, 6144, 8192],
    &[10_000, 12_288, 16_384, 24_000, 32_768],
    &[45_000, 65_536, 100_000, 131_072, 200_000, 262_144],
];

type Job = [Vec<u64>; 3];

pub fn number(bits: usize, seed: u64) -> Vec<u64> {
    let mut limbs = Pattern::Random.limbs::<u64>(bits.div_ceil(64), seed);
    limbs[0] |= 1;
    limbs
        .last_mut()
        .into_iter()
        .for_each(|top| *top = (*top | 1 << 63) >> (bits.wrapping_neg() % 64));
    limbs
}

/// Different ones, so that no branch predictor learns an exponent.
fn jobs(bits: usize, count: u64) -> Vec<Job> {
    // A whole exponent would take minutes. This part of it still makes set-up a small share of the time.
    let exponent_bits = if bits <= 4096 { bits } else { (bits / 64).max(1024) };
    (0..count)
        .map(|i| {
            [number(bits - 1, 3 * i), number(exponent_bits, 3 * i + 1), number(bits, 3 * i + 2)]
        })
        .collect()
}

/// `power` of every job, as `convert` gives its numbers.
fn each<'a, T: 'a, R>(
    jobs: &[Job],
    convert: impl Fn(&[u64]) -> T,
    mut power: impl FnMut(&[T; 3]) -> R + 'a,
) -> Work<'a> {
    let jobs: Vec<_> = jobs.iter().map(|job| job.each_ref().map(|limbs| convert(limbs))).collect();
    work(move || jobs.iter().for_each(|job| drop(black_box(power(black_box(job))))))
}

fn by_gmp<'a>(jobs: &[Job]) -> Work<'a> {
    each(
        jobs,
        |limbs| Integer::from_digits(limbs, Order::Lsf),
        |[base, exponent, modulus]| base.pow_mod_ref(exponent, modulus).map(Integer::from),
    )
}

fn by_openssl<'a>(jobs: &[Job]) -> Work<'a> {
    let mut context = BigNumContext::new().expect("there is memory");
    let convert =
        |limbs: &[u64]| BigNum::from_slice(&biguint(limbs).to_bytes_be()).expect("there is memory");
    each(jobs, convert, move |[base, exponent, modulus]| {
        let mut power = BigNum::new().expect("there is memory");
        power.mod_exp(base, exponent, modulus, &mut context).expect("the modulus is not zero");
        power
    })
}

pub fn beside_peers(kernels: Native, max_limbs: usize) {
    let ours =
        Allocating::new(Arithmetic::new(Dispatcher::with_kernels(kernels)).with_kernels(kernels));
    let portable = Allocating::new(Arithmetic::new(Dispatcher::new()));
    let by_toom =
        |jobs: &[Job]| each(jobs, <[u64]>::to_vec, move |[b, e, m]| ours.pow_mod(b, e, m));

    let columns = ["Bits", "GMP", "toom", "toom, portable", "OpenSSL", "dashu", "num-bigint"];
    header("Modular powers, as a multiple of the speed of `mpz_powm`", &columns);
    for range in RANGES.iter().filter(|range| range[0] <= 64 * max_limbs) {
        let mut logs = [Some(0.0); 5];
        for &bits in *range {
            let (jobs, is_short) =
                (jobs(bits, (20_000 / bits as u64).pow(2).clamp(1, 64)), bits <= 32_768);
            let by_dashu = |[base, exponent, modulus]: &[UBig; 3]| {
                ConstDivisor::new(modulus.clone()).reduce(base.clone()).pow(exponent).residue()
            };
            let contenders = vec![
                Some(by_toom(&jobs)),
                Some(each(&jobs, <[u64]>::to_vec, move |[b, e, m]| portable.pow_mod(b, e, m))),
                is_short.then(|| by_openssl(&jobs)),
                is_short.then(|| each(&jobs, UBig::from_words, by_dashu)),
                is_short.then(|| each(&jobs, biguint, |[b, e, m]| b.modpow(e, m))),
            ];
            let (seconds, ratios) = speeds(by_gmp(&jobs), contenders);
            logs = std::array::from_fn(|i| Some(logs[i]? + ratios[i]?.ln()));
            row([count(bits), duration(seconds / jobs.len() as f64)]
                .into_iter()
                .chain(ratios.into_iter().map(ratio)));
        }
        let means = logs.map(|log| ratio(log.map(|log| (log / range.len() as f64).exp())));
        row(["Geometric mean".into(), String::new()].into_iter().chain(means));
    }

    header(
        "Other shapes, likewise",
        &["Bits", "A batch of 16", "Exponent 65,537", "Base 2", "An even modulus"],
    );
    for bits in [256, 384, 512, 1024, 2048, 3072, 4096] {
        let jobs = &jobs(bits, 16);
        let changed = |change: fn(&mut Job)| {
            let mut jobs = jobs.clone();
            jobs.iter_mut().for_each(change);
            speeds(by_gmp(&jobs), vec![Some(by_toom(&jobs))]).1[0]
        };
        let slices: Vec<_> = jobs.iter().map(|job| job.each_ref().map(Vec::as_slice)).collect();
        let batch =
            speeds(by_gmp(jobs), vec![Some(work(|| drop(black_box(ours.pow_mod_many(&slices)))))])
                .1[0];
        let others = [
            changed(|job| job[1] = vec![65_537]),
            changed(|job| job[0] = vec![2]),
            changed(|job| job[2][0] &= !7),
        ];
        row([count(bits), ratio(batch)].into_iter().chain(others.map(ratio)));
    }
}
