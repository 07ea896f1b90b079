//! Settings that hold in every operation: thresholds, the scratch limit, and the size of an arena.

use toom_std::{
    Allocating, Arithmetic, Auto, Dispatcher, Fft, Karatsuba, Kernels, Limb, Multiplier, Native,
    Ntt, Schoolbook, ScopedThreads, ToomCook, max_limbs,
};

use crate::operations::{Subject, check_division, check_partial, check_radix, extreme_remainders};
use crate::support::{Pretend, for_every_limb, native_back_ends, random, thresholds};

fn lengths(last: usize) -> impl Iterator<Item = usize> {
    std::iter::successors(Some(1), |n| Some(n + 1 + n / 7)).take_while(move |&n| n < last)
}

/// The scratch of each operation on operands of n limbs, where a dividend has `dividend`.
fn needs<L: Limb>(subject: Subject<'_, L>, n: usize, dividend: usize, ones: &[L]) -> Vec<usize> {
    let mut needs = vec![subject.prepare_divisor_scratch_len(&ones[..n])];
    for short in [n, n / 2 + 1, n / 9 + 1] {
        needs.extend([
            subject.add_mul_scratch_len(dividend - short, short.min(dividend / 2)),
            subject.mul_low_scratch_len(n, n, short),
            subject.mul_high_scratch_len(short, n, n),
            subject.mul_high_scratch_len(n, n, short),
            subject.mul_wrapped_scratch_len(n, n, short),
            subject.mul_wrapped_scratch_len(short, n, n),
            subject.prepare_scratch_len(short, n),
            subject.div_rem_scratch_len(dividend, &ones[..short]),
            subject.div_exact_scratch_len(n, short),
        ]);
    }
    for radix in [3, 10, 255] {
        let digits = toom_std::max_digits::<L>(n, radix).saturating_sub(2);
        assert!(max_limbs::<L>(digits, radix) <= n);
        needs.extend([
            subject.to_radix_scratch_len(n, radix),
            subject.from_radix_scratch_len(digits, radix),
            subject.fraction_to_radix_scratch_len(digits, radix),
        ]);
    }
    if n < 3000 {
        let allocating = Allocating::new(subject);
        needs.push(allocating.prepare(&ones[..n], n).unwrap().scratch_len(n));
        needs.push(allocating.prepare_divisor(&ones[..n / 2 + 1]).unwrap().scratch_len(dividend));
        needs.push(allocating.prepare_divisor(&ones[..n]).unwrap().scratch_len(dividend));
    }
    needs
}

/// The scratch of gcds and roots of this length, and of powers by an odd modulus and by one that is half zeros.
fn power_needs<L: Limb>(subject: Subject<'_, L>, odd: &[L]) -> Vec<usize> {
    let even = [&vec![L::ZERO; odd.len() / 2], &odd[odd.len() / 2..]].concat();
    let mut needs = vec![subject.pow_mod_many_scratch_len(&[[odd; 3]])];
    for (a_len, b_len) in
        [(odd.len(), odd.len()), (odd.len(), odd.len() / 2), (odd.len() / 3, odd.len())]
    {
        needs.push(subject.gcd_scratch_len(a_len, b_len));
        needs.push(subject.gcd_ext_scratch_len(a_len, b_len));
        needs.push(subject.inv_mod_scratch_len(a_len, b_len));
    }
    needs.push(subject.sqrt_rem_scratch_len(odd.len()));
    needs.extend([2, 3, 7, 1000].map(|degree| subject.nth_root_scratch_len(odd.len(), degree)));
    for modulus in [odd, &even] {
        needs.push(subject.pow_mod_scratch_len(odd.len(), modulus));
        needs.push(subject.prepare_modulus_scratch_len(modulus));
        if odd.len() < 1000 {
            let prepared = Allocating::new(subject).prepare_modulus(modulus).unwrap();
            needs.extend([prepared.pow_scratch_len(odd.len()), prepared.inv_scratch_len()]);
        }
    }
    needs
}

#[test]
fn powers_gcds_and_roots_keep_a_limit_of_fourteen_operand_sizes() {
    let ones = vec![1u64; 500_000];
    for (kernels, n) in
        native_back_ends().into_iter().flat_map(|k| lengths(ones.len()).map(move |n| (k, n)))
    {
        let limit = 14 * n + 128;
        let by: &dyn Multiplier<u64> = &Dispatcher::with_kernels(kernels).with_scratch_limit(limit);
        let needs = power_needs(Arithmetic::new(by).with_kernels(kernels), &ones[..n]);
        assert!(needs.iter().all(|&need| need <= limit), "{n} limbs: {needs:?}");
    }
}

#[test]
fn ten_operand_sizes_do_for_every_operation() {
    fn check<L: Limb>(kernels: Native, threads: usize) {
        let ones = vec![L::ONE; 2_000_000];
        for n in lengths(ones.len()) {
            let by = Dispatcher::with_kernels(kernels).with_scratch_limit(10 * n);
            let by: &dyn Multiplier<L> = &by.with_executor(ScopedThreads::new(threads));
            let needs = needs(Arithmetic::new(by).with_kernels(kernels), n, 2 * n, &ones);
            assert!(needs.iter().all(|&need| need <= 10 * n), "{n} limbs: {needs:?}");
        }
    }
    for kernels in native_back_ends() {
        check::<u32>(kernels, 1);
        check::<u64>(kernels, 1);
    }
    check::<u64>(Native::detect(), 16);
}

#[test]
fn every_low_memory_method_is_right() {
    let (a, b) = (random::<u64>(2600, 1), random(2600, 2));
    let digits: Vec<u8> = random::<u8>(50_000, 3).into_iter().map(|byte| byte % 10).collect();
    for sizes in [12, 10, 7, 5] {
        let by: &dyn Multiplier<u64> = &Auto::new().with_scratch_limit(sizes * a.len());
        let subject = Arithmetic::new(by).with_kernels(Native::detect());
        check_partial(subject, &a, &b, &b, a.len());
        check_division(subject, &a, &b, &extreme_remainders(&b)[1]);
        if sizes % 5 == 0 {
            check_radix(subject, &digits, 10);
        }
    }
}

#[test]
fn a_long_division_keeps_its_limit_or_takes_the_least_memory() {
    let (a, b) = (random::<u64>(60_000, 1), random(30_000, 2));
    let expected = toom_std::try_div_rem(&a, &b);
    for (sizes, most) in [(10, 10), (7, 7), (5, 7)] {
        let limited = Auto::new().with_scratch_limit(sizes * b.len()).arithmetic();
        assert!(limited.div_rem_scratch_len(a.len(), &b) <= most * b.len());
        assert!(Allocating::new(limited).div_rem(&a, &b) == expected);
        let divisor = Allocating::new(limited).prepare_divisor(&b).unwrap();
        assert!(divisor.scratch_len(a.len()) <= most * b.len());
        assert!(toom_std::div_rem_prepared(&a, &divisor) == expected);
    }
}

/// Asks for far more at some lengths than at their neighbours.
struct Spiky;

impl<L: Limb> Multiplier<L> for Spiky {
    fn scratch_len(&self, a_len: usize, b_len: usize) -> usize {
        if (a_len ^ b_len >> 1) % 5 == 3 { a_len.saturating_mul(200) } else { 0 }
    }

    fn mul(&self, out: &mut [L], a: &[L], b: &[L], scratch: &mut [L]) {
        scratch[..Multiplier::<L>::scratch_len(self, a.len(), b.len())].fill(L::ONE);
        Native::detect().mul_basecase(out, a, b);
    }
}

#[test]
fn one_arena_serves_every_operation_over_any_multiplier() {
    fn check<L: Limb>() {
        let (native, ones) = (Native::detect(), vec![L::ONE; 400_000]);
        let mut lowered = thresholds(4, 40, 60);
        (lowered.div_recursive, lowered.div_newton, lowered.radix) = (4, 9, 1);
        let multipliers: [&dyn Multiplier<L>; 8] = [
            &Auto::new(),
            &Dispatcher::new().with_executor(Pretend(64)),
            &Schoolbook::new(),
            &Karatsuba::new(),
            &Fft::with_kernels(native),
            &Ntt::new(),
            &ToomCook::new(3, Auto::new()).unwrap(),
            &Spiky,
        ];
        for (index, by) in multipliers.into_iter().enumerate() {
            let t = if index % 2 == 0 { Kernels::<L>::thresholds(&native) } else { lowered };
            let (subject, mut before) =
                (Arithmetic::new(by).with_kernels(native).with_thresholds(t), 0);
            for n in lengths(ones.len()).filter(|n| !(300..3000).contains(n) || index == 0) {
                let (mut needs, arena) = (needs(subject, n, n, &ones), subject.max_scratch_len(n));
                needs.extend(power_needs(subject, &ones[..n]));
                assert!(
                    before <= arena && needs.iter().all(|&need| need <= arena),
                    "{index}, {n}: {needs:?}"
                );
                before = arena;
            }
            assert_eq!(subject.max_scratch_len(usize::MAX / 3), usize::MAX);
        }
        let subject = Arithmetic::new(&Spiky as &dyn Multiplier<L>)
            .with_kernels(native)
            .with_thresholds(lowered);
        for n in 20..50 {
            check_partial(subject, &random(n, 1), &random(n - n % 7, 2), &[], n);
            check_division(subject, &random(n, 1), &ones[..n], &[]);
        }
    }
    for_every_limb!(check);
}

/// With room for anything, the same multiplier shows what each operation would rather take.
#[test]
fn the_arena_slows_none_of_our_operations() {
    struct Roomy<'a>(&'a dyn Multiplier<u64>);

    impl Multiplier<u64> for Roomy<'_> {
        fn scratch_len(&self, a_len: usize, b_len: usize) -> usize {
            self.0.scratch_len(a_len, b_len)
        }

        fn sqr_scratch_len(&self, len: usize) -> usize {
            self.0.sqr_scratch_len(len)
        }

        fn mul(&self, out: &mut [u64], a: &[u64], b: &[u64], scratch: &mut [u64]) {
            self.0.mul(out, a, b, scratch);
        }

        fn extras(&self) -> Option<&dyn Extras<u64>> {
            Some(self)
        }
    }

    use toom_std::extras::{Extras, Plan, Request, Threads};

    impl Extras<u64> for Roomy<'_> {
        fn plan(&self, request: Request) -> Option<Plan> {
            self.0.extras()?.plan(request)
        }

        fn prepare(&self, plan: &Plan, prepared: &mut [u64], b: &[u64], scratch: &mut [u64]) {
            self.0.extras().unwrap().prepare(plan, prepared, b, scratch);
        }

        fn mul_planned(
            &self,
            plan: &Plan,
            out: &mut [u64],
            a: &[u64],
            b: &[u64],
            prepared: Option<&[u64]>,
            scratch: &mut [u64],
        ) -> bool {
            self.0.extras().unwrap().mul_planned(plan, out, a, b, prepared, scratch)
        }

        fn threads(&self, len: usize) -> Option<Threads<'_, u64>> {
            self.0.extras()?.threads(len)
        }

        fn transform_bound(&self, len: usize) -> usize {
            self.0.extras().unwrap().transform_bound(len)
        }

        fn scratch_bound(&self, _: usize) -> Option<usize> {
            Some(usize::MAX)
        }
    }

    let ones = vec![1; 2_000_000];
    for (kernels, threads) in native_back_ends().into_iter().flat_map(|k| [(k, 1), (k, 16)]) {
        let by = Dispatcher::with_kernels(kernels).with_executor(ScopedThreads::new(threads));
        // A division just below the first transform has products just above.
        for n in (1..200).chain(lengths(ones.len()).filter(|&n| n >= 200)) {
            let needs = |by| needs(Arithmetic::new(by).with_kernels(kernels), n, n, &ones);
            assert_eq!(needs(&by), needs(&Roomy(&by)), "{n} limbs, {kernels:?}, {threads} threads");
        }
    }
}

#[test]
fn autos_thresholds_reach_its_arithmetic() {
    let mut t = Kernels::<u64>::thresholds(&Native::detect());
    (t.half, t.div_recursive, t.div_newton, t.radix) = (0, usize::MAX, usize::MAX, 1000);
    let needs = |all: Arithmetic<u64, Auto<u64>, Native>| {
        [all.div_rem_scratch_len(1000, &[1; 500]), all.to_radix_scratch_len(900, 7)]
    };
    let tuned = needs(Auto::new().with_thresholds(t).with_threads(2).arithmetic());
    let auto = Auto::new().with_threads(2);
    assert_eq!(tuned, needs(auto.arithmetic().with_thresholds(t)));
    assert!(tuned[0] < needs(auto.arithmetic())[0] && tuned[1] == 900);
}
