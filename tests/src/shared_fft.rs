//! The FFT on any number of threads, beside the FFT on one.

use toom_kernel::backend::Probe;
use toom_std::conformance::Pattern;
use toom_std::extras::{Form, Request};
use toom_std::{Fft, Multiplier};

use crate::fft::back_ends;
use crate::operations::dirty;
use crate::support::{Pretend, product, random, sampled};

/// They give one, two and three levels of shared passes, and strips that are even or not.
const THREADS: [usize; 6] = [2, 3, 7, 16, 29, 100];

/// Lengths with every radix in the first pass, each with a number of threads.
fn cases() -> impl Iterator<Item = (usize, usize)> {
    let lens = [140, 300, 700, 1300, 2900, 5500, 12_000];
    let cases = (0..).zip(lens).flat_map(|(turn, len)| {
        THREADS.into_iter().skip(turn % 2).step_by(2).map(move |threads| (len + threads, threads))
    });
    sampled(cases, 1)
}

/// The proof of exactness is that for one thread, so the same roundings must be made.
#[test]
fn the_coefficients_are_the_same_to_the_last_bit() {
    for (kernels, (len, threads)) in
        back_ends().into_iter().flat_map(|it| cases().map(move |case| (it, case)))
    {
        // A product that wraps around reuses the scratch.
        let len = len.min(Probe::new(kernels.handle(), len, len).unwrap().capacity() / 2);
        let probe = Probe::new(kernels.handle(), len, len).unwrap();
        let (a, b, fft) = (random::<u64>(len, 1), random(len, 2), Fft::with_kernels(kernels));
        let coefficients = |by: &dyn Multiplier<u64>| {
            let (mut out, mut scratch) = (dirty(2 * len), dirty(fft.scratch_len(len, len)));
            by.mul(&mut out, &a, &b, &mut scratch);
            (probe.coefficients(&scratch).map(f64::to_bits).collect::<Vec<_>>(), out)
        };
        let shared = fft.with_executor(Pretend(threads));
        assert!(coefficients(&fft) == coefficients(&shared), "{len} limbs on {threads} threads");
    }
}

/// Sparse operands leave parts of zeros, which a carry must cross in either direction.
#[test]
fn squares_and_segments_are_the_same() {
    for kernels in back_ends() {
        let fft = Fft::<u64, _>::with_kernels(kernels);
        for (seed, (len, threads)) in (0..).zip(cases().filter(|&(len, _)| len < 3000)) {
            let pattern = |turn: u64| Pattern::ALL[(seed + turn) as usize % Pattern::ALL.len()];
            let (a, ones) = (pattern(0).limbs(len, seed), vec![u64::MAX; 9 * len]);
            let (long, short) = (pattern(1).limbs(9 * len, seed), pattern(2).limbs(len / 5, seed));
            for (a, b) in
                [(&a[..], &a[..]), (&ones[..len], &ones[1..len]), (&long, &short), (&ones, &short)]
            {
                let shared = product(&fft.with_executor(Pretend(threads)), a, b);
                assert!(
                    shared == product(&fft, a, b),
                    "{} by {} on {threads} threads",
                    a.len(),
                    b.len()
                );
            }
        }
    }
}

/// A factor that one number of threads has prepared serves any other.
#[test]
fn wrapped_and_prepared_products_are_the_same() {
    for kernels in back_ends() {
        let fft = Fft::<u64, _>::with_kernels(kernels);
        for (len, threads) in cases().filter(|&(len, _)| len < 6000) {
            let shared = fft.with_executor(Pretend(threads));
            let [one, many] = [fft.extras().unwrap(), shared.extras().unwrap()];
            let requests = [
                Request::Wrapped { len, exact: false },
                Request::Whole { fixed: len / 9, other: len },
            ];
            for plan in requests.map(|request| many.plan(request).unwrap()) {
                let [a_len, b_len, out_len] = match plan.form() {
                    Form::Negacyclic(n) => [n; 3],
                    _ => [len, len / 9, len + len / 9],
                };
                let (a, b) = (random(a_len, 1), random(b_len, 2));
                let results =
                    [(Some(one), one), (Some(many), one), (Some(one), many), (None, many)].map(
                        |(prepares, multiplies)| {
                            let (mut out, mut prepared) =
                                (dirty(out_len), dirty(plan.prepared_len()));
                            let scratch = &mut dirty(plan.scratch_len(prepares.is_some()));
                            prepares.inspect(|by| by.prepare(&plan, &mut prepared, &b, scratch));
                            let prepared = prepares.map(|_| &prepared[..]);
                            (
                                multiplies.mul_planned(&plan, &mut out, &a, &b, prepared, scratch),
                                out,
                            )
                        },
                    );
                assert!(
                    results.iter().all(|result| *result == results[0]),
                    "{len} limbs on {threads} threads"
                );
            }
        }
    }
}
