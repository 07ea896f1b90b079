//! Powers and batches in 52-bit digits, on vectors.

use super::*;

/// The lengths around each point where the spare bits of a digit run out.
fn around_digits(last: u64) -> impl Iterator<Item = (u64, u64)> {
    (0..).zip((190..last).filter(|bits| (bits + 5) % 52 < 6))
}

#[test]
fn powers_in_digits_are_right_across_every_count_of_digits() {
    fn check<L: Limb>(bits: u64, seed: u64) {
        let (modulus, by) = (odd_modulus::<L>(bits, seed), Schoolbook::new());
        let job = [
            &base(&modulus, seed)[..],
            &limbs_of(&(2 + seed % 90 + 8 * (bits / 4000)).into()),
            &modulus,
        ];
        // Each one after the first 14 bits doubles.
        let doubling =
            [&limbs_of(&2u8.into())[..], &limbs_of(&(u32::MAX >> (seed % 9)).into()), &modulus];
        // Where both methods serve, only a longer exponent is tabled.
        let long = limbs_of(&(1u64 << 47 | seed).into());
        let tabled = (2493..4157).contains(&bits).then_some([job[0], &long, &modulus]);
        for job in [job, doubling].into_iter().chain(tabled) {
            check_power(in_digits(&by), job);
            check_power(on(&by, Native::detect()), job);
        }
        let operands = [job[0], &base(&modulus, seed / 3)];
        check_sequence(in_digits(&by), operands, job[1], &modulus, &[2, 7, 4, 6, 11, 3], true);
        check_sequence(on(&by, Native::detect()), operands, job[1], &modulus, &[2, 7], true);
    }
    // A tabled power has 61 bits to spare. Every count of digits comes in its first rounds, and then of vectors.
    let is_edge = |bits: &u64| {
        [bits + 61, *bits].iter().any(|bits| bits % if *bits < 5200 { 52 } else { 416 } < 2)
    };
    let tabled = (0..).zip((2493..12_002).filter(is_edge));
    for (seed, bits) in sampled(around_digits(4200).chain(tabled), 0) {
        if seed % 3 == 0 { check::<u32>(bits, seed) } else { check::<u64>(bits, seed) }
    }
    // A power that is a multiple of the modulus leaves the form as the modulus itself.
    let root = number(&odd_modulus::<u64>(300, 2));
    let job = [&limbs_of::<u64>(&root)[..], &[0xffff_ffff], &limbs_of(&(&root * &root))];
    check_power(in_digits(&Schoolbook::new()), job);
    check_batch(in_digits(&Schoolbook::new()), &[job; 8]);
}

#[test]
fn batches_are_right_across_every_count_of_blocks() {
    fn check<L: Limb>(bits: u64, seed: u64) {
        let job = |lane: u64| {
            let modulus = odd_modulus::<L>(bits - lane % 3, seed + lane);
            let exponent = random::<u64>(1, seed + lane)[0] >> (46 + lane / 7) | 1 << 16;
            [base(&modulus, seed + lane), limbs_of(&exponent.into()), modulus]
        };
        let owned: Vec<_> = (0..8 + seed % 2).map(job).collect();
        let jobs: Vec<_> = owned.iter().map(|job| job.each_ref().map(Vec::as_slice)).collect();
        check_batch(in_digits(&Schoolbook::new()), &jobs);
        check_batch(on(&Schoolbook::new(), Native::detect()), &jobs);
    }
    for (seed, bits) in
        sampled(around_digits(4200).filter(|(_, bits)| bits < &530 || (bits + 3) % 260 < 4), 0)
    {
        if seed % 3 == 0 { check::<u32>(bits, seed) } else { check::<u64>(bits, seed) }
    }
}

#[test]
fn vectors_take_only_the_jobs_that_suit_them() {
    static STEPS: [AtomicUsize; 3] = [const { AtomicUsize::new(0) }; 3];
    static COUNTING: PowerBackEnd = PowerBackEnd {
        serial: |x, y, m, inverse, digits| {
            STEPS[0].fetch_add(1, Relaxed);
            serial_step(PortableLanes::<8>, x, y, m, inverse, digits);
        },
        tabled: |x, y, rows, digits, columns| {
            STEPS[2].fetch_add(1, Relaxed);
            tabled_step(PortableLanes::<8>, x, y, rows, digits, columns);
        },
        lanes: |x, y, m, inverses, columns| {
            STEPS[1].fetch_add(1, Relaxed);
            lanes_step(PortableLanes::<8>, x, y, m, inverses, columns);
        },
    };
    struct Counting;
    impl Kernels<u64> for Counting {
        fn powers(&self) -> Powers {
            COUNTING.handle()
        }
    }

    let (a, long) = (random(16, 1), random(6, 2));
    let used_by = |bits, exponents: &[&[u64]]| {
        let modulus = odd_modulus(bits, 2);
        let jobs: Vec<_> = exponents.iter().map(|&exponent| [&a, exponent, &modulus]).collect();
        check_batch(
            Arithmetic::new(&Schoolbook::new() as &dyn Multiplier<u64>).with_kernels(Counting),
            &jobs,
        );
        STEPS.each_ref().map(|steps| steps.swap(0, Relaxed) > 0)
    };
    let used = |exponents: &[&[u64]]| used_by(1024, exponents);
    for (bits, exponent, is_tabled) in
        [(4159, 17, true), (14_000, 17, true), (14_001, 17, false), (5000, 3, false)]
    {
        assert_eq!(used_by(bits, &[&[exponent]]), [false, false, is_tabled]);
    }
    for (bits, exponent, is_tabled) in
        [(2492, 1 << 47, false), (2493, 1 << 47, true), (4156, 1 << 46, false)]
    {
        assert_eq!(used_by(bits, &[&[exponent]]), [!is_tabled, false, is_tabled]);
    }
    assert_eq!(used(&[&long[..]; 2]), [true, false, false]);
    assert_eq!(
        used(&[&long, &long, &long, &long[1..], &long[5..], &[2], &[], &[3]][..]),
        [true, false, false]
    );
    assert_eq!(
        used(&[&long, &long, &long, &long[1..], &long, &long, &[], &long][..]),
        [false, true, false]
    );
    assert_eq!(used(&[&long[..]; 9]), [true, true, false]);
}

#[test]
fn a_mixed_batch_keeps_its_order_and_is_shared_among_threads() {
    struct Counted(AtomicUsize);
    impl Executor for Counted {
        fn threads(&self) -> usize {
            3
        }

        fn run(&self, workers: usize, worker: &(dyn Fn() + Sync)) {
            self.0.fetch_max(workers, Relaxed);
            worker();
        }

        fn grain(&self) -> usize {
            1000
        }
    }

    let job = |seed: u64| {
        let modulus = limbs_of::<u64>(
            &(number(&odd_modulus::<u64>([256, 30, 700, 250][seed as usize % 4], seed))
                << (seed % 9 / 8)),
        );
        [
            base(&modulus, seed),
            if seed.is_multiple_of(5) { exponent(seed) } else { random(2, seed) },
            modulus,
        ]
    };
    let owned: Vec<_> = (0..75).map(job).collect();
    let jobs: Vec<_> = owned.iter().map(|job| job.each_ref().map(Vec::as_slice)).collect();
    let executor = Counted(AtomicUsize::new(0));
    check_batch(in_digits(&Dispatcher::new().with_executor(&executor)), &jobs);
    assert_eq!(executor.0.into_inner(), 3);
    assert!(
        toom_std::pow_mod_many(&jobs).into_iter().eq(jobs.iter().map(|&job| reference_power(job)))
    );
    assert!(toom_std::pow_mod_many::<u64>(&[]).is_empty());
}
