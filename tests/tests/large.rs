//! The NTT at the edge of its exactness bounds, and its stack. These need 12 GiB and a release build:
//! `cargo test --release -p toom-tests --test large -- --ignored --test-threads 1`.

#![cfg(target_pointer_width = "64")]

use toom_std::{
    Allocating, Arithmetic, Auto, Dispatcher, Extension, Multiplier, Native, Ntt, ScopedThreads,
    sqr_with,
};

use toom_tests::support::{assert_product, native_back_ends, random};

/// The longest operand, in `u64` limbs, that chunks of 8, 11 and 10 bytes allow. The first two are
/// set by the product of the primes, and the last by the longest transform.
const LARGEST: [usize; 3] = [4_194_293, 16_777_140 * 11 / 8, (1 << 26) * 10 / 8];

/// (β^n - 1)² = β^2n - 2·β^n + 1, which makes every coefficient as large as it can be.
fn assert_square_of_ones(product: &[u64]) {
    let (low, high) = product.split_at(product.len() / 2);
    assert_eq!((low[0], high[0]), (1, u64::MAX - 1));
    assert!(
        low[1..].iter().all(|&limb| limb == 0) && high[1..].iter().all(|&limb| limb == u64::MAX)
    );
}

fn two_threads(kernels: Native) -> impl Multiplier<u64> {
    Ntt::with_kernels(kernels).with_executor(ScopedThreads::new(2))
}

#[test]
#[ignore = "needs 12 GiB"]
fn all_ones_at_the_largest_size_of_each_packing() {
    // Buffers for three or four primes and the points in them show which packing was chosen.
    let transforms = [(3, 1 << 23), (4, 1 << 25), (4, 1 << 27)];
    for (len, (primes, points)) in LARGEST.into_iter().zip(transforms) {
        let (ones, mut out) = (vec![u64::MAX; len], vec![0; 2 * len]);
        let best = two_threads(Native::detect());
        let mut scratch = vec![0; best.scratch_len(len, len)];
        best.mul(&mut out, &ones, &ones, &mut scratch);
        assert_square_of_ones(&out);
        // At the longest, the portable code would take minutes. Its bound is the same.
        let back_ends = native_back_ends().into_iter();
        let is_quick = |kernels: &Native| {
            points < 1 << 27 || kernels.has(Extension::Avx2) || *kernels == Native::detect()
        };
        for ntt in back_ends.filter(is_quick).map(two_threads) {
            assert_eq!(ntt.sqr_scratch_len(len) / 1024, primes * points / 1024);
            out.fill(7);
            ntt.sqr(&mut out, &ones, &mut scratch);
            assert_square_of_ones(&out);
        }
    }
}

#[test]
#[ignore = "needs 12 GiB"]
fn all_ones_one_limb_past_each_packing() {
    for len in LARGEST {
        assert_square_of_ones(&sqr_with(&two_threads(Native::detect()), &vec![u64::MAX; len + 1]));
    }
}

#[test]
#[ignore = "needs 12 GiB"]
fn random_operands_of_a_billion_digits() {
    let len = 51_905_127;
    assert_product::<u64>(&Auto::new().with_threads(2), &random(len, 1), &random(len, 2));
}

#[test]
#[ignore = "needs a release build"]
fn a_small_stack_suffices() {
    let multiply = || {
        for (kernels, len) in native_back_ends()
            .into_iter()
            .flat_map(|k| [100, 180, 200, 448, 3000, 20_000, 1_000_000].map(|len| (k, len)))
        {
            assert_product::<u64>(
                &Dispatcher::with_kernels(kernels),
                &random(len, 1),
                &random(len, 2),
            );
            let by = Arithmetic::new(Dispatcher::with_kernels(kernels)).with_kernels(kernels);
            let (by, a) = (Allocating::new(by), random::<u64>(len.min(20_000), 1));
            assert!(by.from_radix(&by.to_radix(&a, 10).unwrap(), 10).unwrap() == a);
            let modulus = &[&[1], &a[1..a.len().min(len / 2)]].concat();
            let job = [&a[..], &[0x5_ed35], modulus];
            let (alone, count) =
                (by.pow_mod(job[0], job[1], job[2]).unwrap(), if len < 200 { 8 } else { 1 });
            assert!(
                by.pow_mod_many(&vec![job; count]).unwrap().iter().all(|power| *power == alone)
            );
        }
    };
    std::thread::Builder::new().stack_size(32 << 10).spawn(multiply).unwrap().join().unwrap();
}
