//! Conversion to and from digits.

use toom_std::conformance::Pattern;
use toom_std::{Arithmetic, Dispatcher, Limb, Multiplier, Native, Schoolbook};

use super::{lowered, with_every_subject};
use crate::operations::check_radix;
use crate::support::{for_every_limb, random, sampled};

/// Runs of the smallest and the largest digit are what truncation gets wrong at a cut.
fn digit_strings(len: usize, radix: u32, seed: u64) -> [Vec<u8>; 5] {
    let top = (radix - 1) as u8;
    let noise: Vec<u8> = random::<u32>(len, seed).into_iter().map(|x| (x % radix) as u8).collect();
    let runs = Pattern::Blocks.limbs::<u8>(len, seed).into_iter().map(|x| x.min(top)).collect();
    let ends = |first, middle, last| {
        (0..len)
            .map(|i| {
                if i == 0 {
                    first
                } else if i + 1 == len {
                    last
                } else {
                    middle
                }
            })
            .collect()
    };
    [noise, runs, vec![top; len], ends(1, 0, 0), ends(seed as u8 % 2, 0, 1)]
}

#[test]
fn decimals_convert_both_ways() {
    fn check<L: Limb>() {
        with_every_subject::<L>(|subject, seed| {
            let long = [76, 77, 200, 607, 608, 609, 1217, 2500, 400 * L::BITS as usize / 3];
            for len in sampled((0..45).chain(long), seed) {
                // The references are quadratic, so the subjects share the longest strings out.
                let step = if len < 2500 { 1 } else { 3 };
                for digits in digit_strings(len, 10, seed + len as u64)
                    .iter()
                    .skip(seed as usize % step)
                    .step_by(step)
                {
                    check_radix(subject, digits, 10);
                }
            }
        });
    }
    for_every_limb!(check);
}

/// Every length that the precomputed powers of ten serve, and each of those powers.
#[test]
fn short_decimals_are_cut_anywhere() {
    fn check<L: Limb>() {
        let around = [154, 308, 597, 1233, 2466].into_iter().flat_map(|digits| digits..digits + 2);
        for (seed, len) in sampled((0..).zip((200..5200).step_by(19).chain(around)), 0) {
            for digits in &digit_strings(len, 10, seed)[..4] {
                let value = toom_std::from_radix::<L>(digits, 10).unwrap();
                let zeros = digits.iter().take_while(|&&digit| digit == 0).count().min(len - 1);
                assert!(toom_std::to_radix(&value, 10) == digits[zeros..], "{len} digits");
            }
        }
    }
    check::<u32>();
    check::<u64>();
}

#[test]
fn every_radix_converts_both_ways() {
    fn check<L: Limb>() {
        let by = Dispatcher::with_kernels(Native::detect());
        let subject = Arithmetic::new(&by as &dyn Multiplier<L>).with_kernels(Native::detect());
        for radix in sampled(2..=256, L::BITS.ilog2().into()) {
            let subject = subject.with_thresholds(lowered(4, 8, 1 + radix as usize % 7));
            for len in [0, 1, 7, 8, 9 + radix as usize % 30, 130 + radix as usize % 9] {
                digit_strings(len, radix, radix.into())
                    .iter()
                    .for_each(|digits| check_radix(subject, digits, radix));
            }
        }
    }
    for_every_limb!(check);
}

/// These lengths cover the change from each method of printing and of parsing to the next.
#[test]
fn digits_are_converted_across_every_count_of_blocks() {
    fn check<L: Limb>() {
        let by = Schoolbook::new();
        let subject = Arithmetic::new(&by as &dyn Multiplier<L>).with_kernels(Native::detect());
        let lens =
            [18, 19, 25, 26, 43, 44, 52, 53, 72, 73, 77].into_iter().chain(63..67).chain(127..131);
        for (seed, words) in sampled((0..).zip(lens), 0) {
            let radix = [10, 3, 139, 255, 40][seed as usize % 5];
            let len = toom_std::max_digits::<u64>(words, radix) - 1 - seed as usize % 4;
            let [noise, _, largest, power, _] = digit_strings(len, radix, seed);
            for karatsuba in [100, 2000] {
                let mut t = lowered(80, 999, 1000);
                t.karatsuba = karatsuba;
                for digits in [&noise, &largest, &power] {
                    check_radix(subject.with_thresholds(t), digits, radix);
                }
            }
        }
    }
    for_every_limb!(check);
}
