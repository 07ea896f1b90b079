//! Division, plain and prepared.

use toom_std::{
    Allocating, Arithmetic, Auto, Dispatcher, Limb, Multiplier, Native, Schoolbook, Thresholds,
};

use super::{lengths, lowered, pattern, with_every_subject};
use crate::operations::{add, check_division, extreme_remainders, trimmed};
use crate::support::{for_every_limb, random, sampled};

#[test]
fn division_undoes_a_product_and_a_remainder() {
    fn check<L: Limb>() {
        with_every_subject::<L>(|subject, seed| {
            for (seed, n) in sampled((seed << 16..).zip(lengths().skip(1)), seed) {
                let mut divisor =
                    if seed % 2 == 0 { random::<L>(n, seed) } else { pattern(n, seed) };
                if trimmed(&divisor).is_empty() {
                    divisor[n / 2] = L::ONE;
                }
                let len = [n, n / 4, 3 * n + 2, n / 2 + 1, 5 * n.min(60)][seed as usize % 5];
                for quotient in [pattern(len, !seed), vec![L::max_value(); n]] {
                    for remainder in extreme_remainders(&divisor) {
                        check_division(subject, &quotient, &divisor, &remainder);
                    }
                }
                check_division(
                    subject,
                    &random(n, 1),
                    &divisor,
                    &random(trimmed(&divisor).len() - 1, 2),
                );
            }
        });
    }
    for_every_limb!(check);
}

/// The estimate from the top is furthest off where a small top limb has only ones below it.
#[test]
fn short_quotients_of_every_top_bit() {
    fn check<L: Limb>() {
        let by = Schoolbook::new();
        let subject = Arithmetic::new(&by as &dyn Multiplier<L>).with_kernels(Native::detect());
        for (len, bits) in
            (1..=19).flat_map(|len| (0..L::BITS as usize).map(move |bits| (len, bits)))
        {
            let mut divisor = vec![L::max_value(); len];
            divisor[len - 1] = L::ONE << bits;
            let largest = L::max_value() / (divisor[len - 1] + L::ONE);
            for quotient in [&[L::ONE][..], &[largest], &[L::max_value(), largest]] {
                for remainder in extreme_remainders(&divisor) {
                    check_division(subject, quotient, &divisor, &remainder);
                }
            }
        }
    }
    for_every_limb!(check);
}

/// How much of the divisor an estimate takes follows the bits of both operands. It is furthest off for such a
/// divisor, where the dividend nearly fills its bits.
#[test]
fn short_quotients_of_every_length_in_bits() {
    fn check<L: Limb>() {
        let by = Schoolbook::new();
        let subject = Arithmetic::new(&by as &dyn Multiplier<L>).with_kernels(Native::detect());
        let width = L::BITS as usize;
        for (top, bits) in (0..width).flat_map(|top| (4..3 * width).map(move |bits| (top, bits))) {
            let mut divisor = vec![L::max_value(); [3, 4, 19, 20][top % 4]];
            *divisor.last_mut().unwrap() = L::ONE << top;
            for lower in [L::max_value(), L::ZERO] {
                let (mut divisor, mut quotient) = (divisor.clone(), vec![L::ZERO; 3]);
                divisor.iter_mut().rev().skip(1).take(bits / width).for_each(|limb| *limb = lower);
                for bit in (0..bits).filter(|&bit| bit != bits - 4) {
                    quotient[bit / width] = quotient[bit / width] | L::ONE << (bit % width);
                }
                for remainder in extreme_remainders(&divisor) {
                    check_division(subject, trimmed(&quotient), &divisor, &remainder);
                }
            }
        }
    }
    for_every_limb!(check);
}

/// A prepared divisor's fraction gives the quotient unless the remainder is within some limbs of either end.
#[test]
fn remainders_at_every_distance_from_both_ends() {
    fn check<L: Limb>() {
        let (native, by) = (Native::detect(), Schoolbook::new());
        let subject = Arithmetic::new(&by as &dyn Multiplier<L>).with_kernels(native);
        let mut roomy = lowered(9, 9, 2);
        roomy.karatsuba = 100;
        for (len, lower) in [18, 25, 32].into_iter().flat_map(|len| [0, 1, 2, 3].map(|k| (len, k)))
        {
            let mut divisor = match lower {
                0 | 1 => vec![L::ZERO; len],
                2 => vec![L::max_value(); len],
                _ => random(len, 1),
            };
            divisor[0] = divisor[0] | L::from_low_bits(lower.min(1));
            for top in [L::ONE, L::ONE << (L::BITS as usize - 1), L::max_value()] {
                divisor[len - 1] = top;
                let width = L::BITS as usize;
                for bit in ((len - 4) * width..(len - 1) * width).step_by(5) {
                    let mut low = vec![L::ZERO; len];
                    low[bit / width] = L::ONE << (bit % width);
                    let mut high: Vec<L> = low.iter().map(|&limb| !limb).collect();
                    add(&mut high, &divisor);
                    let quotient = pattern([len, len - 1, 7, 2 * len + 1][bit % 4], bit as u64);
                    let subject =
                        if bit % 3 == 0 { subject } else { subject.with_thresholds(roomy) };
                    check_division(subject, &quotient, &divisor, &low);
                    check_division(subject, &quotient, &divisor, &high);
                }
            }
        }
    }
    for_every_limb!(check);
}

/// With its zeros the quotient is whole blocks. Without them it ends in a short block, which takes a plain product.
#[test]
fn a_padded_dividend_may_end_in_a_short_block() {
    fn check<L: Limb>() {
        let by = Auto::<L>::new();
        let subject = Arithmetic::new(&by as &dyn Multiplier<L>).with_kernels(Native::detect());
        for len in [80, 200, 450].map(|words| words * 8 / size_of::<L>()) {
            for significant in [len / 3, len / 2 - 2, len + len / 3] {
                let (divisor, mut quotient) = (random(len, 1), random(significant, 2));
                quotient.resize(2 * len - 1, L::ZERO);
                for remainder in extreme_remainders(&divisor) {
                    check_division(subject, &quotient, &divisor, &remainder);
                }
            }
        }
    }
    for_every_limb!(check);
}

/// With its zeros it would take short blocks by a reciprocal. Without them it takes a product by the FFT.
#[test]
#[cfg_attr(not(any(target_arch = "x86_64", target_arch = "aarch64")), ignore = "needs the FFT")]
fn a_padded_dividend_gets_by_with_the_scratch_of_its_zeros() {
    let mut t = Thresholds::portable::<u64>();
    (t.karatsuba, t.fft, t.fft_unbalanced, t.div_recursive, t.div_newton) = (26, 63, 22, 40, 150);
    let by = Dispatcher::new().with_thresholds(t);
    let subject = Arithmetic::new(&by as &dyn Multiplier<u64>);
    let subject = subject.with_kernels(Native::detect()).with_thresholds(t);
    let (divisor, mut quotient) = (random(95, 1), random(54, 2));
    let needs = [149, 244].map(|a_len| subject.div_rem_scratch_len(a_len, &divisor));
    assert!(needs[0] <= needs[1]);
    quotient.resize(149, 0);
    for remainder in extreme_remainders(&divisor) {
        check_division(subject, &quotient, &divisor, &remainder);
    }
}

#[test]
fn thresholds_may_rule_out_all_but_rows() {
    let by = Schoolbook::new();
    let subject = Arithmetic::new(&by as &dyn Multiplier<u64>).with_kernels(Native::detect());
    let subject = subject.with_thresholds(lowered(usize::MAX, usize::MAX, 2));
    for (quotient_len, len) in [(3, 2), (9, 30), (200, 70)] {
        check_division(subject, &random(quotient_len, 1), &random(len, 2), &random(len - 1, 3));
    }
}

/// The longer dividends go by rows, a part at a time.
#[test]
fn a_divisor_of_eight_words_can_do_without_scratch() {
    fn check<L: Limb>() {
        let by = Auto::<L>::new();
        let subject = toom_std::arithmetic(&by as &dyn Multiplier<L>);
        let most = if L::BITS == 32 && usize::BITS == 64 { 16 } else { 8 };
        for (len, quotient_len) in
            (5..=most).flat_map(|len| [36, 130, 191, 192, 193, 400].map(|q| (len, q)))
        {
            let divisor = pattern::<L>(len, quotient_len as u64)
                .into_iter()
                .map(|limb| limb | L::ONE)
                .collect::<Vec<_>>();
            assert_eq!(subject.div_rem_scratch_len(len + quotient_len, &divisor), 0);
            for remainder in extreme_remainders(&divisor) {
                check_division(subject, &pattern(quotient_len, len as u64), &divisor, &remainder);
            }
        }
    }
    for_every_limb!(check);
}

/// A run of ones in the quotient is found in one pass, wherever it starts and ends.
#[test]
fn quotients_with_runs_of_ones_and_zeros() {
    fn check<L: Limb>() {
        let by = Auto::<L>::new();
        let subject = toom_std::arithmetic(&by as &dyn Multiplier<L>);
        for (seed, len) in (0..).zip([5, 8, 9, 16, 17, 18, 40]) {
            for (run, fill) in [1, 2, 31, 33, 100]
                .into_iter()
                .flat_map(|run| [(run, L::max_value()), (run, L::ZERO)])
            {
                let mut quotient = random(230, seed);
                for start in [0, 110, 230 - run] {
                    quotient[start..][..run].fill(fill);
                }
                for divisor in [random(len, seed), vec![L::max_value(); len]] {
                    for remainder in extreme_remainders(&divisor) {
                        check_division(subject, &quotient, &divisor, &remainder);
                    }
                }
            }
        }
    }
    for_every_limb!(check);
}

fn on_bytes(t: Thresholds) -> Arithmetic<u8, Schoolbook<u8>> {
    Arithmetic::new(Schoolbook::new()).with_thresholds(t)
}

fn value_of_bytes(limbs: &[u8]) -> u128 {
    limbs.iter().rev().fold(0, |high, &limb| high << 8 | u128::from(limb))
}

/// Every divisor of one and two limbs, with dividends around multiples of it.
#[test]
fn short_byte_divisors_exhaustively() {
    let subject = on_bytes(lowered(4, 4, 1));
    for divisor in 1..=0xffffu64 {
        let multiples = [0xff, 0xffff, divisor * 0x9e37 % 0xffff, divisor % 256]
            .map(|quotient| quotient * divisor);
        let dividends =
            multiples.into_iter().flat_map(|multiple| [multiple, multiple + divisor - 1]);
        for a in dividends.chain(if divisor < 256 { 0..0x1_0000 } else { 0..0 }) {
            let (mut q, mut r) = ([7; 4], [7; 2]);
            subject.div_rem(
                &mut q,
                &mut r,
                &a.to_le_bytes()[..4],
                &divisor.to_le_bytes()[..2],
                &mut [7; 7],
            );
            assert_eq!(
                (u32::from_le_bytes(q).into(), u16::from_le_bytes(r).into()),
                (a / divisor, a % divisor)
            );
        }
    }
}

/// With bytes for limbs, an estimate is often one too large, and the remainder often starts as the divisor does.
#[test]
fn long_division_corrects_its_estimates() {
    let subject = Allocating::new(on_bytes(lowered(99, 99, 1)));
    for seed in sampled(0..20_000, 0) {
        let (a, mut divisor) =
            (pattern::<u8>(16, seed), random::<u8>(5 + seed as usize % 6, !seed));
        *divisor.last_mut().unwrap() |= 1 << (seed % 8);
        let (quotient, remainder) = subject.div_rem(&a, &divisor).unwrap();
        let (a, divisor) = (value_of_bytes(&a), value_of_bytes(&divisor));
        assert_eq!(
            (value_of_bytes(&quotient), value_of_bytes(&remainder)),
            (a / divisor, a % divisor)
        );
    }
}

/// Every number whose limbs are extreme, by every method.
#[test]
fn extreme_byte_operands_exhaustively() {
    let numbers = |len: u32| {
        (1..4u32.pow(len)).map(move |i| {
            (0..len).map(|k| [0, 1, 0x80, 0xff][(i >> (2 * k)) as usize % 4]).collect::<Vec<u8>>()
        })
    };
    for t in [lowered(99, 99, 1), lowered(4, 99, 1), lowered(4, 4, 1)] {
        let subject = Allocating::new(on_bytes(t));
        let value = value_of_bytes;
        for (divisor, quotient) in numbers(5).flat_map(|d| numbers(3).map(move |q| (d.clone(), q)))
        {
            let (d, q) =
                (value(&divisor), value(&[&quotient[..], &quotient].concat()) << 16 | 0xff00);
            for remainder in [0, d - 1] {
                let (found, rest) =
                    subject.div_rem(&(q * d + remainder).to_le_bytes()[..13], &divisor).unwrap();
                assert_eq!((value(&found), value(&rest)), (q, remainder));
            }
        }
    }
}

/// Past the divisors that stay in registers: every pattern of extreme limbs at the top and the bottom.
#[test]
fn extreme_byte_operands_in_long_division() {
    let extremes = |index: usize, len: usize| {
        (0..len).map(move |k| [0, 1, 0x80, 0xff][(index >> (2 * k)) % 4])
    };
    let by: &dyn Multiplier<u8> = &Schoolbook::new();
    for t in [lowered(99, 99, 1), lowered(4, 99, 1), lowered(4, 4, 1)] {
        let subject = Arithmetic::new(by).with_kernels(Native::detect()).with_thresholds(t);
        for (d, q) in (64..256).flat_map(|d| (0..16).map(move |q| (d, q))) {
            let divisor: Vec<u8> =
                extremes(d, 1).cycle().take(7).chain(extremes(d >> 2, 3)).collect();
            let quotient: Vec<u8> = extremes(q, 2).cycle().take(11).collect();
            for remainder in extreme_remainders(&divisor) {
                check_division(subject, &quotient, &divisor, &remainder);
            }
        }
    }
}
