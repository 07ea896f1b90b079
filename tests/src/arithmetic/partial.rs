//! Accumulating, low, high, wrapped and prepared products.

use toom_std::conformance::reference_product;
use toom_std::{
    Allocating, Arithmetic, Dispatcher, Kernels, Limb, Multiplier, Native, Ntt, Schoolbook,
};

use super::{lengths, pattern, with_every_subject};
use crate::operations::{check_partial, dirty, just_reaching};
use crate::support::{for_every_limb, native_back_ends, random, sampled, thresholds};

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

/// Assembly takes the long operand in blocks of 1,024 words, and ones carry across them.
#[test]
fn a_few_factors_multiply_block_by_block() {
    fn check<L: Limb>() {
        for kernels in native_back_ends() {
            let by = Schoolbook::with_kernels(kernels);
            let subject = Arithmetic::new(&by as &dyn Multiplier<L>).with_kernels(kernels);
            let shapes = [1024, 1025, 2051].into_iter().flat_map(|n| [2, 3, 5, 11].map(|m| [n, m]));
            for words in sampled(shapes, 0) {
                let [long, short] = words.map(|words| words * 8 / size_of::<L>());
                let ones = vec![L::max_value(); long + short];
                check_partial(subject, &ones[..long], &ones[..short], &ones, long);
                check_partial(subject, &random(long, 1), &random(short, 2), &[], long + 1);
            }
        }
    }
    for_every_limb!(check);
}

/// With their zeros they are a triangle, and without them too long for the base case of a whole product.
#[test]
fn the_scratch_of_a_triangle_serves_shorter_operands() {
    let subject = Arithmetic::new(Dispatcher::<u64>::new());
    let need = subject.mul_low_scratch_len(58, 58, 58);
    for (a_len, b_len) in [(34, 25), (34, 33), (57, 16), (40, 0)] {
        let [a, b] = [a_len, b_len].map(|len| [random(len, 1), vec![0; 58 - len]].concat());
        let mut low = dirty(58);
        subject.mul_low(&mut low, &a, &b, &mut dirty(need));
        assert_eq!(low, reference_product(&a, &b)[..58]);
    }
}

/// A transform is the faster for such a product, but under a limit the base case needs no scratch.
#[test]
fn a_thin_product_accumulates_by_a_transform_unless_that_is_over_the_limit() {
    let by = Dispatcher::new().with_thresholds(thresholds(4, 40, 16));
    let (subject, a, b) = (Arithmetic::new(by), random::<u64>(900, 1), random(20, 2));
    let need = subject.add_mul_scratch_len(a.len(), b.len());
    assert!(need > a.len());
    for len in [0, need - 1, need] {
        let (subject, mut acc) = (Arithmetic::new(by.with_scratch_limit(len)), vec![0; 920]);
        assert!(subject.add_mul_scratch_len(a.len(), b.len()) <= len);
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

/// With their zeros they would take the NTT, which needs less memory than the FFT that they take without.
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
    assert!(room > Ntt::<u64>::new().scratch_len(PADDED, PADDED) + PADDED / 5);
    let mut product = dirty(a.len() + b.len());
    by.mul(&mut product, &a, &b, &mut dirty(room));
    assert!(product == reference_product(&a, &b));
    let [a, b] = [a, b].map(|it| [&it[..], &vec![0; PADDED - it.len()]].concat());
    for len in [2 * PADDED - 7, PADDED, PADDED + 1] {
        check_partial(subject.with_kernels(Native::detect()), &a, &b, &random(99, 3), len);
    }
}
