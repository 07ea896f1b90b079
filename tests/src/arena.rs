//! Every operation and every prepared object runs in an arena of `max_scratch_len`, under any limit.

use toom_std::conformance::Pattern;
use toom_std::{Allocating, Arithmetic, Dispatcher, Limb, Multiplier, Native, max_digits};

use crate::operations::{Subject, dirty};
use crate::support::{Pretend, for_every_limb, native_back_ends, random, sampled, thresholds};

/// Fills two results, in the scratch that comes last.
type Work<'a, L> = &'a dyn Fn(&mut [L], &mut [L], &mut [L]);

/// The results of all that takes scratch, on operands and results of at most the length of `a`. `b` is not zero.
fn results<L: Limb>(subject: Subject<'_, L>, a: &[L], b: &[L], exponent: &[L]) -> Vec<Vec<L>> {
    let (n, allocating) = (a.len(), Allocating::new(subject));
    let (arena, mut all) = (&mut dirty(subject.max_scratch_len(n))[..], Vec::new());
    let mut run = |work: Work<'_, L>| {
        let (mut first, mut second) = (vec![L::ZERO; n], vec![L::ZERO; n]);
        work(&mut first, &mut second, arena);
        all.extend([first, second]);
    };
    let limb = |value: u64| L::from_low_bits(value);
    let (low, high) = (&a[..n - b.len() / 2], &b[..b.len() / 2]);

    run(&|out, _, arena| subject.multiplier().mul(out, low, high, arena));
    run(&|out, carry, arena| carry[0] = limb(subject.sub_mul(out, low, high, arena).into()));
    run(&|out, _, arena| subject.mul_low(out, a, b, arena));
    run(&|out, _, arena| subject.mul_high(out, a, b, arena));
    run(&|out, _, arena| subject.mul_wrapped(out, a, b, arena));
    run(&|out, _, arena| {
        let storage = dirty(subject.prepared_len(high.len(), low.len()));
        subject.prepare(storage, high, low.len(), arena).mul(out, low, arena);
    });

    run(&|quotient, remainder, arena| subject.div_rem(quotient, remainder, a, b, arena));
    run(&|quotient, remainder, arena| {
        let divisor = subject.prepare_divisor(dirty(subject.divisor_len(b)), b, arena);
        divisor.div_rem(quotient, remainder, a, arena);
    });

    let multiple = toom_std::mul(&a[..n - b.len()], b);
    run(&|out, _, arena| subject.div_exact(out, &multiple, b, arena));

    run(&|root, remainder, arena| subject.sqrt_rem(root, remainder, a, arena));
    for (degree, operand) in [2, 3, 40].into_iter().flat_map(|degree| [(degree, a), (degree, b)]) {
        run(&|root, flag, arena| {
            flag[0] = limb(subject.nth_root(root, operand, degree, arena).into())
        });
    }

    run(&|out, _, arena| _ = subject.gcd(out, a, b, arena));
    run(&|out, _, arena| _ = subject.inv_mod(out, a, b, arena));
    run(&|x, y, arena| _ = subject.gcd_ext(&mut dirty(n), x, Some(y), a, b, arena));
    let odd = &[&[b[0] | L::ONE], &b[1..]].concat();
    run(&|out, _, arena| out[0] = limb(subject.jacobi(a, odd, arena) as u64));

    run(&|out, last, arena| {
        let mut digits = vec![0; max_digits::<L>(n, 10)];
        let count = subject.to_radix(&mut digits, &a[1..], 10, arena);
        subject.from_radix(out, &digits[..count], 10, arena);
        subject.fraction_to_radix(&mut digits[..count], a, 10, arena);
        last[0] = limb(digits[count / 2].into());
    });

    run(&|out, _, arena| subject.pow_mod(out, a, exponent, b, arena));
    run(&|first, second, arena| {
        let jobs = [[a, exponent, &odd[..b.len().div_ceil(2)]], [a, exponent, &odd[..b.len() / 2]]];
        subject.pow_mod_many(
            &mut [first, second][..b.len().min(2)],
            &jobs[..b.len().min(2)],
            arena,
        );
    });
    run(&|out, gcd, arena| {
        let modulus = subject.prepare_modulus(dirty(subject.modulus_len(b)), b, arena);
        let mut x = dirty(modulus.residue_len());
        modulus.to_residue(&mut x, a, arena);
        let y = x.clone();
        modulus.pow_assign(&mut x, exponent, arena);
        modulus.mul_assign(&mut x, &y, arena);
        modulus.sqr_assign(&mut x, arena);
        modulus.mul_limb_assign(&mut x, L::max_value(), arena);
        let _ = modulus.inv(&mut dirty(x.len()), gcd, &x, arena);
        modulus.from_residue(&mut out[..modulus.remainder_len()], &x, arena);
    });
    run(&|_, _, arena| {
        assert!(allocating.prepare_modulus(b).unwrap().pow_scratch_len(n) <= arena.len());
    });
    all
}

fn check<L: Limb>(kernels: Native, limit: usize, [a, b, exponent]: [&[L]; 3], seed: u64) {
    let mut by = Dispatcher::with_kernels(kernels);
    let mut t = toom_std::Kernels::<L>::thresholds(&kernels);
    if seed % 2 == 1 {
        t = thresholds(4, 30, 50);
        (t.div_recursive, t.div_newton, t.div_modular, t.radix, t.gcd_half) = (4, 9, 12, 3, 8);
        by = by.with_thresholds(t);
    }
    let threads = Pretend(if seed % 7 < 5 { 1 } else { 4 });
    let under = |limit| {
        let by: &dyn Multiplier<L> = &by.with_scratch_limit(limit).with_executor(threads);
        results(Arithmetic::new(by).with_kernels(kernels).with_thresholds(t), a, b, exponent)
    };
    // A limit that refuses a product is an error in any scratch. The extended gcd has the longest ones.
    let allows = |&limit: &usize| {
        let limited = Arithmetic::new(by.with_scratch_limit(limit)).with_thresholds(t);
        let n = a.len();
        limited.gcd_ext_scratch_len(n, n).max(limited.multiplier().scratch_len(n, n)) < usize::MAX
            && limited.multiplier().try_scratch_len(n + 2, n + 2).is_ok()
    };
    let limit = (limit..).find(allows).unwrap();
    let (limited, free) = (under(limit), under(usize::MAX));
    let wrong = limited.iter().zip(&free).position(|(limited, free)| limited != free);
    assert_eq!(wrong, None, "seed {seed}: {} u{} limbs under {limit}", a.len(), L::BITS);
}

#[test]
fn everything_runs_in_the_arena_under_random_limits() {
    fn check_all<L: Limb>() {
        let back_ends = native_back_ends();
        for seed in sampled(0..100, 0) {
            let [size, share, zeros, limit, pick] = random::<u64>(5, seed).try_into().unwrap();
            let n = 2 + (size % [12, 100, 100, 400, 900][seed as usize % 5]) as usize;
            let len = if share % 3 == 0 { 1 + (share / 3) as usize % n } else { n };
            let mut b = Pattern::ALL[pick as usize % Pattern::ALL.len()].limbs::<L>(len, seed);
            // Moduli that are mostly or wholly a power of two take the most.
            b[..[0, zeros as usize % len, len - 1][seed as usize % 3]].fill(L::ZERO);
            b[len - 1] = b[len - 1] | L::ONE;
            let limit = 6 * n + limit as usize % (30 * n);
            let exponent = [L::from_low_bits(pick >> 8), L::from_low_bits(pick >> 20)];
            let exponent = if n < 100 { &exponent[..] } else { &[L::from_low_bits(pick % 99)] };
            let kernels = back_ends[(pick >> 32) as usize % back_ends.len()];
            check(kernels, limit, [&random(n, seed), &b, exponent], seed);
        }
    }
    for_every_limb!(check_all);
}

#[test]
fn a_power_of_the_base_is_a_modulus_within_the_arena() {
    let modulus = [vec![0; 83], vec![1u64]].concat();
    check(Native::detect(), 2144, [&random(84, 1), &modulus, &[5]], 0);
}
