//! The bounds on scratch.

use toom_std::{
    Auto, Dispatcher, Error, Karatsuba, Kernels, Limb, Multiplier, Native, RecursiveToom,
    ScopedThreads, ToomCook, try_mul_with,
};

use crate::support::{
    assert_product, for_every_limb, native_back_ends, panic_message, random, thresholds,
};

/// Lengths from `first` to 10^9 digits of `u64`, or as far as this target can size, 3% apart.
fn lengths(first: usize) -> impl Iterator<Item = usize> {
    let last = if cfg!(target_pointer_width = "64") { 400_000_000 } else { 10_000_000 };
    std::iter::successors(Some(first), |len| Some(len + len / 33 + 1))
        .take_while(move |&len| len < last)
}

#[test]
fn sixteen_ways_keep_to_the_papers_bounds() {
    fn check<L: Limb>(kernels: Native) {
        let toom = ToomCook::new(16, RecursiveToom::<L, _>::with_kernels(kernels)).unwrap();
        for len in lengths(10_000) {
            assert!(toom.scratch_len(len, len) <= 6 * len && toom.sqr_scratch_len(len) <= 6 * len);
            for threads in [2, 4, 8, 31, 64] {
                let need = toom
                    .with_executor(ScopedThreads::new(threads).with_grain(1))
                    .scratch_len(len, len);
                assert!(
                    need <= 6 * len + 6 * threads * (len / 16),
                    "{need} for {len} on {threads} threads"
                );
            }
        }
    }
    for kernels in Native::detect().subsets() {
        check::<u32>(kernels);
        check::<u64>(kernels);
    }
}

#[test]
fn auto_needs_at_most_twelve_operand_sizes() {
    fn check<L: Limb>() {
        for (len, threads) in
            lengths(100_000).flat_map(|len| [1, 2, 3, 4, 8, 64].map(|threads| (len, threads)))
        {
            let auto = Auto::<L>::new().with_threads(threads);
            assert!(auto.sqr_scratch_len(len) <= 12 * len, "{len} on {threads} threads");
            for short in [len, len / 2, len / 3, len / 10, 1000] {
                assert!(
                    auto.scratch_len(len, short) <= 6 * (len + short),
                    "{len} by {short} on {threads} threads"
                );
            }
        }
    }
    check::<u32>();
    check::<u64>();
}

#[test]
fn six_operand_sizes_can_always_be_met() {
    fn check<L: Limb>() {
        for (len, threads) in lengths(1).flat_map(|len| [1, 2, 8].map(|threads| (len, threads))) {
            for short in [len, len / 2 + 1, len / 5, len / 100] {
                let limit = 3 * (len + short);
                let auto = Auto::<L>::new().with_scratch_limit(limit).with_threads(threads);
                let need = auto
                    .try_scratch_len(len, short)
                    .unwrap_or_else(|error| panic!("{len} by {short}: {error}"));
                assert!(need <= limit);
            }
            assert!(
                Auto::<L>::new()
                    .with_threads(threads)
                    .with_scratch_limit(6 * len)
                    .sqr_scratch_len(len)
                    <= 6 * len
            );
        }
    }
    check::<u32>();
    check::<u64>();
}

#[test]
fn a_limited_product_is_right() {
    let (a, b) = (random::<u64>(100_000, 1), random(100_000, 2));
    for (limit, threads) in [(800_000, 2), (600_000, 1), (600_000, 2), (500_000, 3)] {
        let auto = Auto::new().with_scratch_limit(limit).with_threads(threads);
        assert_product(&auto, &a, &b);
        assert_product(&auto, &a, &a);
    }
}

#[test]
fn a_limit_that_cannot_be_met_names_the_smallest_that_can() {
    let (a, b) = (random::<u64>(20_000, 1), random(20_000, 2));
    let limited = |limit| Auto::new().with_scratch_limit(limit);
    let Err(error @ Error::ScratchLimit { needed, limit: 1000 }) =
        try_mul_with(&limited(1000), &a, &b)
    else {
        panic!("the limit was not reported");
    };
    assert_eq!(limited(1000).scratch_len(a.len(), b.len()), needed);
    assert_eq!(
        limited(needed - 1).try_scratch_len(a.len(), b.len()),
        Err(Error::ScratchLimit { needed, limit: needed - 1 })
    );
    assert_product(&limited(needed), &a, &b);

    // Ample scratch does not lift the limit.
    let (mut out, mut scratch) = (vec![0; 40_000], vec![0; 400_000]);
    assert_eq!(limited(1000).try_mul(&mut out, &a, &b, &mut scratch), Err(error));
    assert_eq!(
        panic_message(|| limited(1000).mul(&mut out, &a, &b, &mut scratch)),
        error.to_string()
    );
    let wrapped = ToomCook::new(2, limited(1000)).unwrap();
    assert!(matches!(
        wrapped.try_mul(&mut out, &a, &b, &mut scratch),
        Err(Error::ScratchLimit { .. })
    ));
    assert!(out.iter().chain(&scratch).all(|&limb| limb == 0));
}

#[test]
fn karatsubas_compile_time_bound_holds_for_all_shorter_operands() {
    fn check<L: Limb>() {
        let deepest = Karatsuba::<L>::new().with_thresholds(thresholds(0, 0, 0));
        for (a_len, b_len) in (0..70).flat_map(|a| (0..=a).map(move |b| (a, b))) {
            assert_product(&deepest, &random(a_len, 1), &random(b_len, 2));
            let bound = Karatsuba::<L>::max_scratch_len;
            assert!(deepest.scratch_len(a_len, b_len) <= bound(a_len, b_len));
            assert!(bound(a_len, b_len) <= bound(a_len + 1, b_len).min(bound(a_len, b_len + 1)));
        }
    }
    for_every_limb!(check);
}

#[test]
fn max_scratch_len_covers_all_shorter_operands() {
    fn check<L: Limb>(dispatcher: Dispatcher<L, Native>, threads: usize) {
        let dispatcher = dispatcher.with_executor(ScopedThreads::new(threads).with_grain(4 << 10));
        let (mut most, mut bound_before) = (0, 0);
        for len in (0..40).chain(lengths(40).take_while(|&len| len < 3_000_000)) {
            let shorts = [len, len * 2 / 3, len / 2, len / 8, len / 100, len.min(1)];
            let needs = shorts.map(|short| dispatcher.try_scratch_len(len, short).unwrap());
            most = needs.into_iter().fold(most.max(dispatcher.sqr_scratch_len(len)), usize::max);
            let bound = dispatcher.max_scratch_len(len, 1);
            assert!(most.max(bound_before) <= bound, "{len} limbs on {threads} threads");
            bound_before = bound;
        }
    }
    for (kernels, threads) in
        native_back_ends().into_iter().flat_map(|k| [1, 2, 64].map(|n| (k, n)))
    {
        check::<u32>(Dispatcher::with_kernels(kernels), threads);
        for t in [
            Kernels::<u64>::thresholds(&kernels),
            thresholds(2, 9, usize::MAX),
            thresholds(9, 9, 1),
        ] {
            check::<u64>(Dispatcher::with_kernels(kernels).with_thresholds(t), threads);
        }
    }
    let auto = Auto::<u64>::new();
    assert_eq!(
        [8, 1 << 20, usize::MAX].map(|len| auto.max_scratch_len(len, len)),
        [0, 12 << 20, usize::MAX]
    );
    assert_eq!(auto.with_scratch_limit(7 << 20).max_scratch_len(1 << 20, 1 << 20), 7 << 20);
}

/// A product by remainders takes more scratch as soon as an operand is longer than the first of them.
#[test]
fn a_limit_holds_where_an_operand_just_exceeds_a_wrapped_product() {
    for kernels in native_back_ends() {
        let by = Dispatcher::<u64, _>::with_kernels(kernels);
        for wrap in [1200, 1632].map(|len| toom_std::Arithmetic::new(by).wrapped_len(len)) {
            let (a, b) = (random(wrap + 1, 1), random(wrap + 1, 2));
            for limit in (24..48).map(|quarters| quarters * a.len() / 4) {
                let limited = by.with_scratch_limit(limit);
                assert!(limited.scratch_len(a.len(), b.len()) <= limit);
                assert_product(&limited, &a, &b);
            }
        }
    }
}
