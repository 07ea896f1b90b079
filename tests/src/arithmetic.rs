//! Partial products, division and radix conversion, by every method and over every kind of multiplier.

use toom_std::conformance::{Pattern, reference_product};
use toom_std::extras::Form;
use toom_std::{
    Allocating, Arithmetic, Auto, Dispatcher, Error, Fft, Kernels, Limb, Multiplier, Native, Ntt,
    Schoolbook, Thresholds, ToomCook,
};

use crate::extras::Wrapping;
use crate::operations::{
    Subject, add, check_division, check_partial, check_radix, dirty, extreme_remainders,
    just_reaching, trimmed,
};
use crate::support::{Pretend, for_every_limb, native_back_ends, random, sampled, thresholds};

/// Thresholds at which operands of a few limbs reach recursion, Newton's method and halving.
fn lowered(div_recursive: usize, div_newton: usize, radix: usize) -> Thresholds {
    let mut t = thresholds(4, 40, 60);
    (t.half, t.div_recursive, t.div_newton, t.radix) = (300, div_recursive, div_newton, radix);
    t
}

/// Calls `check` with each kind of multiplier, and a seed.
fn with_every_subject<L: Limb>(check: impl Fn(Subject<'_, L>, u64)) {
    let native = Native::detect();
    let mut seeds = 0..;
    let mut run = |by: &dyn Multiplier<L>, kernels: Native, t: Thresholds| {
        check(Arithmetic::new(by).with_kernels(kernels).with_thresholds(t), seeds.next().unwrap());
    };
    for kernels in native_back_ends() {
        run(&Dispatcher::with_kernels(kernels), kernels, Kernels::<L>::thresholds(&kernels));
    }
    run(&ToomCook::new(3, Schoolbook::new()).unwrap(), native, lowered(4, 9, 1));
    run(&Wrapping::new(Form::Cyclic), native, lowered(4, 6, 3));
    run(&Wrapping::new(Form::Negacyclic), native, lowered(5, 5, 2));
    run(
        &Dispatcher::with_kernels(native).with_scratch_limit(1800 * 8 / size_of::<L>()),
        native,
        lowered(6, 30, 5),
    );
    run(&Schoolbook::new(), native, lowered(4, usize::MAX, 2));
    run(&Fft::with_kernels(native), native, lowered(20, 20, 16));
    run(&Ntt::with_kernels(native).with_executor(Pretend(2)), native, lowered(40, 40, 50));
    run(
        &Dispatcher::with_kernels(native)
            .with_thresholds(lowered(0, 0, 0))
            .with_executor(Pretend(3)),
        native,
        lowered(6, 30, 5),
    );
}

fn pattern<L: Limb>(len: usize, seed: u64) -> Vec<L> {
    Pattern::ALL[(seed.wrapping_mul(0x9e37_79b9) >> 7) as usize % Pattern::ALL.len()]
        .limbs(len, seed)
}

fn lengths() -> impl Iterator<Item = usize> {
    (0..36).chain([47, 52, 64, 65, 77, 100, 104, 131, 160, 182, 209, 300, 512, 777])
}

#[test]
fn partial_products_match_the_whole() {
    fn check<L: Limb>() {
        with_every_subject::<L>(|subject, seed| {
            for (seed, n) in sampled((seed << 16..).zip(lengths()), seed) {
                let (a, b, ones) =
                    (random::<L>(n, seed), pattern(n, seed), vec![L::max_value(); 2 * n + 1]);
                check_partial(subject, &a, &random(n, !seed), &random(2 * n, seed + 1), n);
                check_partial(subject, &b, &b, &ones, n + seed as usize % 3);
                check_partial(
                    subject,
                    &pattern(n * 2 / 3, !seed),
                    &b,
                    &ones[1..],
                    (seed as usize * 7) % (2 * n + 3),
                );
                // The dropped half of this product is one carry away from the high one.
                check_partial(subject, &ones[..n], &ones[1..=n], &a, n);
            }
            for (a_len, b_len, len) in sampled([(3000, 130, 1500), (130, 3000, 64)], seed) {
                check_partial(subject, &random(a_len, 1), &random(b_len, 2), &[], len);
            }
        });
    }
    for_every_limb!(check);
}

#[test]
fn a_high_part_may_hang_on_the_lowest_limbs() {
    fn check<L: Limb>() {
        with_every_subject::<L>(|subject, seed| {
            for (n, len) in
                [(9, 1), (12, 9), (30, 28), (40, 3), (60, 58), (90, 40), (330, 310), (500, 200)]
            {
                let (a, top) =
                    ([random(n - 1, seed), vec![L::max_value()]].concat(), random::<L>(len, !seed));
                check_partial(subject, &a, &just_reaching(&a, &top, 2 * n - len), &[], len);
            }
        });
    }
    for_every_limb!(check);
}

/// Modulo β^h + 1, these are -1, and the half that a signed factor cannot be.
#[test]
fn wrapped_products_of_special_remainders() {
    with_every_subject::<u64>(|subject, _| {
        let len = subject.wrapped_len(600);
        let single =
            |at: usize, limb: u64| (0..len).map(|i| if i == at { limb } else { 0 }).collect();
        let specials: [Vec<u64>; 4] =
            [single(len / 2, 1), single(len / 2 - 1, 1 << 63), single(0, 1), random(len, 1)];
        for (a, b) in specials.iter().flat_map(|a| specials.iter().map(move |b| (a, b))) {
            check_partial(subject, a, b, &[], len);
        }
    });
}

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

/// Rows are faster for these, and take scratch.
#[test]
fn a_divisor_of_eight_words_can_do_without_scratch() {
    let (subject, a) = (Auto::new().arithmetic(), random::<u64>(40, 1));
    for len in 5..=8 {
        let divisor = random(len, 2);
        let (mut quotient, mut remainder) = (dirty(41 - len), dirty(len));
        subject.div_rem(&mut quotient, &mut remainder, &a, &divisor, &mut []);
        assert_eq!((quotient, remainder), toom_std::div_rem(&a, &divisor));
    }
}

/// Beyond 208 words, the vectors have no triangle.
#[test]
fn halves_of_lopsided_operands_around_the_longest_triangle() {
    with_every_subject::<u64>(|subject, seed| {
        for (long, short) in
            sampled([(206, 140), (209, 140), (228, 129), (262, 179), (84, 13)], seed)
        {
            check_partial(subject, &random(long, seed), &random(short, !seed), &[], long);
        }
    });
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

/// Every length that the known powers of ten serve, and each of those powers.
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

/// Printing goes by blocks from 19 words to 64. Parsing does from 64 to 128, or from 44 where the base case is long.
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

/// A transform is the faster for such a product, where the base case needs no scratch.
#[test]
fn a_thin_product_accumulates_with_scratch_or_without() {
    let by = Dispatcher::new().with_thresholds(thresholds(4, 40, 16));
    let (subject, a, b) = (Arithmetic::new(by), random::<u64>(900, 1), random(20, 2));
    let need = subject.add_mul_scratch_len(a.len(), b.len());
    assert!(need > a.len());
    for len in [0, need - 1, need] {
        let mut acc = vec![0; 920];
        assert!(!subject.add_mul(&mut acc, &a, &b, &mut dirty(len)));
        assert_eq!(acc, reference_product(&a, &b));
    }
}

#[test]
fn a_prepared_operand_has_scratch_for_a_padded_one() {
    for kernels in native_back_ends() {
        let by = Dispatcher::<u64, _>::with_kernels(kernels);
        for n in [1000, 1300, 1700, 2200, 2900, 9000] {
            let prepared = Allocating::new(Arithmetic::new(by)).prepare(&random(n, 1), n).unwrap();
            let need = prepared.scratch_len(n);
            assert!((by.scratch_len(n / 2 - 1, n)..=22 * n).contains(&need), "{need} for {n}");
        }
    }
}

/// With their zeros they would take the NTT, which is leaner than the FFT that they take without.
#[test]
#[cfg_attr(not(any(target_arch = "x86_64", target_arch = "aarch64")), ignore = "needs the FFT")]
fn padded_operands_get_by_with_the_scratch_of_their_zeros() {
    const PADDED: usize = 6000;

    let mut t = Kernels::<u64>::thresholds(&Native::detect());
    (t.fft, t.fft_unbalanced, t.ntt, t.ntt_unbalanced) = (200, 200, PADDED, PADDED);
    let by = Dispatcher::<u64, _>::with_kernels(Native::detect()).with_thresholds(t);
    let (subject, room) =
        (Arithmetic::new(&by as &dyn Multiplier<u64>), by.scratch_len(PADDED, PADDED));
    let (a, b) = (random(5900, 1), random(5000, 2));
    assert!(by.scratch_len(a.len(), b.len()) > room + PADDED / 5);
    let mut product = dirty(a.len() + b.len());
    assert!(by.extras().unwrap().mul_within(&mut product, &a, &b, &mut dirty(room)));
    assert!(product == reference_product(&a, &b));
    let [a, b] = [a, b].map(|it| [&it[..], &vec![0; PADDED - it.len()]].concat());
    check_partial(subject.with_kernels(Native::detect()), &a, &b, &random(99, 3), 2 * PADDED - 7);
    check_partial(subject.with_kernels(Native::detect()), &a, &b, &random(99, 3), PADDED);
}

/// Past the FFT, where the schoolbook references would take minutes.
#[test]
fn large_operations_invert_each_other() {
    let (a, b) = (random::<u64>(90_000, 1), random(40_000, 2));
    let by = Dispatcher::with_kernels(Native::detect()).with_executor(Pretend(4));
    let subject = Allocating::new(Arithmetic::new(by).with_kernels(Native::detect()));
    let (quotient, remainder) = subject.div_rem(&a, &b).unwrap();
    let mut back = toom_std::mul(&quotient, &b);
    add(&mut back, &remainder);
    assert!(trimmed(&back) == a && remainder.iter().rev().lt(b.iter().rev()));

    let digits = subject.to_radix(&a, 10).unwrap();
    let modulus = (1 << 61) - 1;
    let residue = digits.iter().fold(0, |high, &digit| (10 * high + u128::from(digit)) % modulus);
    assert_eq!(
        residue,
        a.iter().rev().fold(0, |high, &limb| (high << 64 | u128::from(limb)) % modulus)
    );
    assert!(toom_std::from_radix::<u64>(&digits, 10).unwrap() == a);
}

#[test]
fn bad_input_is_an_error_and_touches_nothing() {
    let (subject, a) = (Auto::<u64>::new().arithmetic(), random(400, 1));
    let (mut q, mut r, mut text, mut scratch) =
        (dirty(400), dirty(400), dirty(9000), dirty(1 << 16));
    let short = |name, needed| Error::ShortBuffer { name, needed, actual: needed - 1 };
    let s = &mut scratch[..];
    let refusals = [
        (subject.try_div_rem(&mut q, &mut r, &a, &[0, 0], s).err(), Error::DivisionByZero),
        (subject.try_div_rem(&mut q, &mut r, &a, &[], s).err(), Error::DivisionByZero),
        (subject.try_prepare_divisor(&mut q[..], &[0], s).err(), Error::DivisionByZero),
        (
            subject.try_div_rem(&mut q[..398], &mut r, &a, &[1, 1, 0], s).err(),
            short("quotient", 399),
        ),
        (subject.try_div_rem(&mut q, &mut r[..1], &a, &[1, 1, 0], s).err(), short("remainder", 2)),
        (
            subject.try_div_rem(&mut q, &mut r, &a, &[1; 9], &mut []).err(),
            Error::ScratchLength { needed: 410, actual: 0 },
        ),
        (subject.try_add_mul(&mut q, &a, &[1], s).err(), short("accumulator", 401)),
        (subject.try_prepare(&mut q[..2], &[1, 2, 3], 3, s).err(), short("storage", 3)),
        (
            subject.try_mul_high(&mut q[..3], &[1], &[1], s).err(),
            Error::OutputLength { expected: 2, actual: 3 },
        ),
        (subject.try_mul_wrapped(&mut [], &a, &a, s).err(), Error::EmptyModulus),
        (subject.try_to_radix(&mut text, &a, 1, s).err(), Error::Radix { radix: 1 }),
        (subject.try_to_radix(&mut text[..19], &[u64::MAX], 10, s).err(), short("digit", 20)),
        (subject.try_from_radix(&mut q, &[1], 257, s).err(), Error::Radix { radix: 257 }),
        (subject.try_from_radix(&mut q[..1], &[9; 20], 10, s).err(), short("output", 2)),
        (
            subject.try_from_radix(&mut q, &[7, 0, 8, 9], 8, s).err(),
            Error::Digit { position: 2, digit: 8, radix: 8 },
        ),
        (toom_std::try_to_radix(&a, 0).err(), Error::Radix { radix: 0 }),
        (toom_std::try_div_rem(&a, &[0]).err(), Error::DivisionByZero),
    ];
    refusals.into_iter().for_each(|(found, expected)| assert_eq!(found, Some(expected)));
    assert!(q == dirty(400) && r == dirty(400) && text == dirty(9000));

    let starved = Allocating::new(Auto::new().with_scratch_limit(0).arithmetic());
    assert!(matches!(
        starved.div_rem(&vec![1u64; 90_000], &vec![1; 40_000]),
        Err(Error::ScratchLimit { .. })
    ));
}

#[test]
fn sizing_saturates_and_keeps_its_stated_bounds() {
    for kernels in native_back_ends() {
        let by = Dispatcher::<u64, _>::with_kernels(kernels);
        let subject = Arithmetic::new(by).with_kernels(kernels);
        let ones = vec![1; 3_000_000];
        for n in
            std::iter::successors(Some(1), |n| Some(n + 1 + n / 9)).take_while(|&n| n < ones.len())
        {
            let within = |need: usize, large: usize, small: usize| {
                assert!(
                    need <= if n >= 200_000 { large * n } else { small * n + (8 << 10) },
                    "{need} for {n}, {large}"
                );
            };
            within(subject.add_mul_scratch_len(n, n), 11, 26);
            within(subject.mul_low_scratch_len(n, n, n), 11, 26);
            within(subject.mul_high_scratch_len(n, n, n), 11, 26);
            within(subject.mul_wrapped_scratch_len(n, n, n), 11, 26);
            within(subject.prepared_len(n, n).max(subject.prepare_scratch_len(n, n)), 9, 13);
            within(subject.div_rem_scratch_len(2 * n, &ones[..n]), 17, 24);
            within(subject.divisor_len(&ones[..n]), 14, 20);
            within(subject.to_radix_scratch_len(n, 10), 10, 13);
            within(subject.from_radix_scratch_len(19 * n, 10), 10, 13);
            within(subject.fraction_to_radix_scratch_len(19 * n, 10), 10, 19);
        }
        for huge in [usize::MAX, usize::MAX / 2, usize::MAX / 9] {
            let needs = [
                subject.add_mul_scratch_len(huge, huge),
                subject.mul_low_scratch_len(huge, huge, huge),
                subject.mul_high_scratch_len(huge, huge, huge),
                subject.mul_wrapped_scratch_len(huge, huge, huge),
                subject.prepared_len(huge, huge),
                subject.div_rem_scratch_len(huge, &[1, 1]),
                subject.to_radix_scratch_len(huge, 10),
                subject.from_radix_scratch_len(usize::MAX, 255),
            ];
            assert_eq!(needs, [usize::MAX; 8]);
            assert!(subject.wrapped_len(huge) >= huge);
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
