//! Every kernel that this CPU can run, at every small length and alignment.

use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

use toom_std::conformance::{Pattern, Suite, check_kernels_on};
use toom_std::{Extension, Karatsuba, Kernels, Limb, Native, Portable, Thresholds};

use crate::support::{for_every_limb, panic_message};

/// The families that have loops over limbs; AVX2 has only the transforms.
pub fn families() -> impl Iterator<Item = Native> {
    Native::detect().without(Extension::Avx2).subsets()
}

#[test]
fn the_portable_kernels_conform() {
    fn check<L: Limb>() {
        Suite::new().with_max_len(80).check_kernels::<L>(&Portable).unwrap();
    }
    for_every_limb!(check);
    check::<u16>();
}

#[test]
fn every_family_conforms_past_its_largest_base_case() {
    for kernels in families() {
        Suite::new().with_max_len(210).check_kernels::<u64>(&kernels).unwrap();
        Suite::new().with_max_len(420).check_kernels::<u32>(&kernels).unwrap();
    }
}

/// Between one strip and two, where a long product may be subtracted by way of complements.
#[test]
fn every_family_is_right_for_a_long_operand_by_two_narrow_strips() {
    fn check<L: Limb>(kernels: Native) {
        let per_word = 8 / size_of::<L>();
        for (seed, short) in (0..).zip(8 * per_word..=12 * per_word) {
            for (round, pattern) in (0..).zip(Pattern::ALL) {
                let a = pattern.limbs::<L>(64 * per_word + round as usize % 2, seed);
                check_kernels_on(&kernels, &a, &pattern.limbs(short, !seed), seed + round)
                    .unwrap_or_else(|failure| panic!("{kernels:?}: {failure}"));
            }
        }
    }
    for kernels in families() {
        check::<u64>(kernels);
        check::<u32>(kernels);
    }
}

#[test]
fn every_family_is_right_at_all_small_lengths_and_alignments() {
    fn check<L: Limb>(kernels: Native, longest: usize) {
        for (a_len, b_len) in (0..=longest).flat_map(|a| (0..=a).map(move |b| (a, b))) {
            let rounds = if a_len == b_len { 16 } else { 2 };
            for round in 0..rounds {
                let seed = (a_len * 10_000 + b_len * 100) as u64 + round;
                let pattern = [Pattern::Random, Pattern::Runs, Pattern::Ones][seed as usize % 3];
                // The top three bytes are the buffers' offsets.
                let scalar = (round << 56)
                    + ((3 * round + 1) << 48)
                    + ((5 * round + 2) << 40)
                    + seed * 0x9e_3779 % (1 << 40);
                let (a, b) = (pattern.limbs::<L>(a_len, seed), pattern.limbs(b_len, !seed));
                check_kernels_on(&kernels, &a, &b, scalar)
                    .unwrap_or_else(|failure| panic!("{kernels:?}: {failure}"));
            }
        }
    }
    for kernels in families() {
        check::<u64>(kernels, 41);
        check::<u32>(kernels, 57);
    }
}

/// Assembly that trusted these lengths would run out of bounds.
#[test]
fn wrong_lengths_panic() {
    type Call<'a, L> = &'a dyn Fn(&mut [L]);

    fn check<L: Limb>(k: Native) {
        let (long, short, one) = (vec![L::ONE; 41], vec![L::ONE; 40], L::ONE);
        let calls: [Call<'_, L>; 13] = [
            &|a| _ = k.apply_matrix(a, &mut [one; 48], [[1; 2]; 2], true),
            &|out| _ = k.add(out, &long, &short),
            &|out| _ = k.add(out, &short, &long),
            &|out| _ = k.sub(out, &long, &long),
            &|out| _ = k.sub(out, &short[1..], &short),
            &|acc| _ = k.add_assign(acc, &long),
            &|acc| _ = k.sub_assign(acc, &short[2..]),
            &|acc| _ = k.add_mul(acc, &long, one),
            &|acc| _ = k.sub_mul(acc, &long, one),
            &|acc| k.sub_shr(acc, &long, 1),
            &|out| k.mul_basecase(out, &long, &short),
            &|out| k.mul_basecase(out, &long, &short[..2]),
            &|out| k.sqr_basecase(out, &long),
        ];
        for call in calls {
            let message = panic_message(|| call(&mut short.clone()));
            assert!(
                message.contains("differ in length") || message.contains("as long as"),
                "{message}"
            );
        }
    }
    families().for_each(|kernels| for_every_limb!(check, kernels));
}

/// CI names the extensions that an emulated CPU has; otherwise `std` is the judge.
#[test]
fn detection_finds_what_the_cpu_has() {
    #[cfg(target_arch = "x86_64")]
    let expected = {
        use std::arch::is_x86_feature_detected as has;
        let ifma = has!("avx512ifma") && has!("avx512vbmi") && has!("avx512bw");
        [false, has!("adx") && has!("bmi2"), has!("avx2") && has!("fma"), ifma]
    };
    #[cfg(not(target_arch = "x86_64"))]
    let expected = [cfg!(target_arch = "x86"), false, false, false];
    let native = Native::detect();
    let all = [Extension::X86, Extension::Adx, Extension::Avx2, Extension::Ifma];
    assert_eq!(all.map(|one| native.has(one)), expected);
    assert_eq!(native.subsets().count(), 1 << expected.iter().filter(|&&has| has).count());
    if let Ok(named) = std::env::var("TOOM_EXPECT_KERNELS") {
        assert_eq!(format!("{native:?}"), format!("Native[{named}]"));
    }
}

/// In radix 2^52, the two digits have a product whose low and high parts are both nearly the largest. Where they
/// alternate with zeros, by quarters, a column of two levels falls to -336 times 2^52.
#[test]
fn karatsubas_columns_may_be_very_negative() {
    const MOST: u64 = (1 << 52) - 1;

    let operand = |large: u64, quarters: usize| -> Vec<u64> {
        let digit = |i: usize| {
            if quarters >> (i / 56) & 1 == 1 { large } else { 0 }
        };
        let bit = |i: usize| digit(i / 52) >> (i % 52) & 1;
        (0..182).map(|limb| (0..64).map(|i| bit(64 * limb + i) << i).sum()).collect()
    };
    for (first, second) in (0..16).flat_map(|first| (0..16).map(move |second| (first, second))) {
        let (a, b) = (operand(MOST + 2 - (1 << 26), first), operand(MOST - (1 << 26), second));
        crate::support::assert_product(
            &toom_std::Schoolbook::with_kernels(Native::detect()),
            &a,
            &b,
        );
    }
}

/// IFMA's base case falls back on scalar rows, at a sixth of the speed, from 25 words past its threshold.
#[test]
fn karatsuba_gives_the_base_case_little_more_than_its_threshold() {
    struct Bounded;

    impl Kernels<u64> for Bounded {
        fn mul_basecase(&self, out: &mut [u64], a: &[u64], b: &[u64]) {
            assert!(a.len().min(b.len()) < 200, "{} × {}", a.len(), b.len());
            Portable.mul_basecase(out, a, b);
        }
    }

    let mut thresholds = Thresholds::portable::<u64>();
    thresholds.karatsuba = 183;
    let by = Karatsuba::with_kernels(Bounded).with_thresholds(thresholds);
    for short in [190, 210, 240, 270] {
        let [a, b] = [2 * short - 30, short].map(|len| Pattern::Random.limbs::<u64>(len, 1));
        assert_eq!(toom_std::mul_with(&by, &a, &b), toom_std::mul(&a, &b));
    }
}

#[test]
fn unequal_lengths_may_stay_in_the_base_case_for_longer() {
    struct Counting<'a>(&'a AtomicUsize);

    impl Kernels<u64> for Counting<'_> {
        fn mul_basecase(&self, out: &mut [u64], a: &[u64], b: &[u64]) {
            self.0.fetch_add(1, Relaxed);
            Portable.mul_basecase(out, a, b);
        }
    }

    let (mut thresholds, calls) = (Thresholds::portable::<u64>(), AtomicUsize::new(0));
    (thresholds.karatsuba, thresholds.karatsuba_unbalanced) = (20, 38);
    let by = Karatsuba::with_kernels(Counting(&calls)).with_thresholds(thresholds);
    for (lens, is_whole) in
        [([45, 36], true), ([200, 37], true), ([44, 36], false), ([200, 38], false)]
    {
        let [a, b] = lens.map(|len| Pattern::Random.limbs::<u64>(len, 1));
        assert_eq!(toom_std::mul_with(&by, &a, &b), toom_std::mul(&a, &b));
        assert_eq!(calls.swap(0, Relaxed) == 1, is_whole, "{lens:?}");
    }
}
