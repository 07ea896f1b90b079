//! Every back end of the FFT, at every length, and its real error beside its bound.

use toom_kernel::backend::Probe;
use toom_std::conformance::{Pattern, Suite};
use toom_std::{Dispatcher, Fft, Limb, Multiplier, Native};

use crate::lanes::Lanes;
use crate::support::{assert_product, for_every_limb, native_back_ends, random, sampled};

pub(crate) fn back_ends() -> Vec<Lanes> {
    let native = native_back_ends().into_iter().map(Lanes::Native);
    let has_fft = Probe::new(Lanes::Native(Native::detect()).handle(), 1, 1).is_some();
    native.chain(Lanes::EMULATED.iter().copied()).filter(|_| has_fft).collect()
}

/// The limbs of product that fill each transform.
fn capacities(kernels: Lanes) -> Vec<usize> {
    let lens = std::iter::successors(Some(1), |len| Some(len + 1 + len / 30));
    let mut all: Vec<_> =
        lens.map_while(|len| Some(Probe::new(kernels.handle(), len, len)?.capacity())).collect();
    all.dedup();
    // Emulated lanes are slow, and take no other path in the longest transforms.
    all.retain(|&full| full < 40_000 || matches!(kernels, Lanes::Native(_)));
    all
}

#[test]
fn doubles_are_used_where_the_target_has_them() {
    let expected = cfg!(any(
        target_feature = "sse2",
        all(target_arch = "aarch64", target_endian = "little"),
        target_family = "wasm"
    ));
    assert_eq!(!back_ends().is_empty(), expected);
}

#[test]
#[cfg_attr(target_family = "wasm", ignore = "needs unwinding")]
fn the_fft_conforms() {
    fn check<L: Limb>() {
        let suite = Suite::new().with_max_len(1200 / size_of::<L>());
        suite.check_multiplier::<L>(&Fft::with_kernels(Native::detect())).unwrap();
    }
    for_every_limb!(check);
}

/// A few limbs too many wrap around, and are told apart by a small product.
#[test]
fn both_sides_of_every_length() {
    for kernels in back_ends() {
        let fft = Fft::with_kernels(kernels);
        for (seed, full) in (0..).zip(capacities(kernels)) {
            let totals = [full - 1, full, full + 1, full + 2, full + 17, full + 45];
            for total in totals.into_iter().filter(|&total| total < 5000 || total == full) {
                let (long, short) = (total.div_ceil(2), total / 2);
                let pattern = Pattern::ALL[(seed as usize + total) % Pattern::ALL.len()];
                let (a, ones) = (random::<u64>(long, seed), vec![u64::MAX; long]);
                assert_product(&fft, &a, &pattern.limbs(short, seed));
                if total < 50_000 {
                    assert_product(&fft, &a, &a);
                    assert_product(&fft, &ones[..short], &ones.clone());
                }
            }
        }
    }
}

/// β^capacity is -1 in the transform: the one remainder that does not fit it.
#[test]
fn a_product_may_wrap_to_minus_one() {
    for kernels in back_ends() {
        let full = capacities(kernels)[2];
        for below in 0..3 {
            let power = |len: usize| [vec![0; len], vec![1u64]].concat();
            assert_product(
                &Fft::with_kernels(kernels),
                &power(full / 2),
                &power(full - full / 2 - below),
            );
        }
    }
}

#[test]
fn unbalanced_products_carry_from_segment_to_segment() {
    fn check<L: Limb>(kernels: Lanes) {
        let fft = Fft::<L, _>::with_kernels(kernels);
        for (long, short) in
            [(9001, 1), (5000, 9), (9001, 100), (7000, 700), (3000, 1400), (40_000, 3001)]
        {
            for pattern in [Pattern::Ones, Pattern::Random, Pattern::Runs, Pattern::Blocks] {
                assert_product(&fft, &pattern.limbs(long, 1), &pattern.limbs(short, 2));
            }
        }
    }
    for kernels in back_ends() {
        check::<u8>(kernels);
        check::<u64>(kernels);
    }
}

/// A limit that the whole transform does not meet has the dispatcher join remainders, as it does for long products.
#[test]
fn a_product_is_joined_from_its_remainders() {
    fn check<L: Limb>(kernels: Lanes) {
        let free = Dispatcher::<L, _>::with_kernels(kernels);
        let single = |len: usize, at: usize| {
            (0..len).map(|i| if i == at { L::ONE } else { L::ZERO }).collect::<Vec<_>>()
        };
        for (seed, words) in sampled((0..).zip((1500..3000).step_by(101)), 0) {
            let long = words * 8 / size_of::<L>() + seed as usize % 2;
            let short = if seed % 3 == 0 { long * 2 / 3 } else { long };
            let whole = free.scratch_len(long, short);
            let joining = free.with_scratch_limit(whole - 1);
            assert!(joining.scratch_len(long, short) > 5 * long, "not Karatsuba");
            let pattern = Pattern::ALL[seed as usize % Pattern::ALL.len()];
            let (a, ones) = (random::<L>(long, seed), vec![L::max_value(); long]);
            assert_product(&joining, &a, &pattern.limbs(short, seed));
            assert_product(&joining, &ones, &ones.clone()[..short]);
            assert_product(&joining, &a, &vec![L::ZERO; short]);
            assert_product(&free.with_scratch_limit(free.sqr_scratch_len(long) - 1), &a, &a);
            // At each length that a remainder can have here, a factor or the product is -1 or 0.
            for at in (0..long).step_by(208 / size_of::<L>()).skip(seed as usize).step_by(41) {
                assert_product(&joining, &single(long, at), &a[..short]);
                assert_product(&joining, &single(long, at), &single(short, short - 1));
            }
        }
    }
    for kernels in back_ends() {
        check::<u32>(kernels);
        check::<u64>(kernels);
    }
}

/// Digits of 13 bits, and both sides of the longest transform.
#[test]
fn a_long_operand_is_joined_from_its_remainders() {
    for kernels in native_back_ends() {
        let mut thresholds = Dispatcher::<u64, _>::with_kernels(kernels).thresholds();
        (thresholds.ntt, thresholds.ntt_sqr) = (usize::MAX, usize::MAX);
        let dispatcher = Dispatcher::with_kernels(kernels).with_thresholds(thresholds);
        for len in [43_000, 93_184, 200_001] {
            let a = resonant(len, 13, 3);
            assert_product(&dispatcher, &a, &a);
            assert_product(&dispatcher, &a, &random(len - 1, 1));
        }
    }
}

/// Digits of the largest size, whose sign changes every `period` digits.
fn resonant(len: usize, bits: u32, period: usize) -> Vec<u64> {
    let bit = |i: usize| {
        let (digit, is_top) = (i / bits as usize, i % bits as usize == bits as usize - 1);
        u64::from((digit / period).is_multiple_of(2) == is_top)
    };
    (0..len).map(|limb| (0..64).map(|i| bit(64 * limb + i) << i).sum()).collect()
}

#[test]
fn the_real_error_stays_below_a_bound_that_is_below_one_half() {
    for kernels in back_ends() {
        let (fft, mut tightest) = (Fft::with_kernels(kernels), 0.0f64);
        for (index, full) in sampled(capacities(kernels).into_iter().enumerate(), 0) {
            let len = (full - 1) / 2;
            let probe = Probe::new(kernels.handle(), len, len).unwrap();
            let bound = probe.bound_squared().sqrt();
            assert!(bound < 0.5, "{kernels:?} at {len} limbs");
            let periods = [usize::MAX, 1, 2, 3, 7, 64];
            for &period in if len < 3000 { &periods } else { &periods[index % 6..][..1] } {
                let (a, b) =
                    (resonant(len, probe.bits(), period), resonant(len, probe.bits(), period));
                // The product is right, so each coefficient's error is its distance from an integer.
                assert_product(&fft, &a, &b);
                let mut scratch = vec![0; fft.scratch_len(len, len)];
                fft.mul(&mut vec![0; 2 * len], &a, &b, &mut scratch);
                let worst =
                    probe.coefficients(&scratch).map(|x| (x - x.round()).abs()).fold(0.0, f64::max);
                assert!(worst <= bound, "{kernels:?} at {len} limbs, period {period}");
                tightest = tightest.max(worst / bound);
            }
        }
        println!("{kernels:?}: at most {tightest:.3} of the bound");
        assert!(tightest > 0.01, "the operands did not resonate");
    }
}
