//! Partial products beside the whole one, and division and conversion beside GMP's.

use std::hint::black_box;

use gmp_mpfr_sys::gmp;
use toom_peers::contenders::Input;
use toom_peers::timing::{Work, race, work};
use toom_std::conformance::Pattern;
use toom_std::{Allocating, Arithmetic, Dispatcher, Kernels, Multiplier, Native, max_digits};

use super::products::up_to;
use crate::report::{count, duration, header, ratio, row};

type Subject = Arithmetic<u64, Dispatcher<u64, Native>, Native>;

fn subject(kernels: Native) -> Subject {
    Arithmetic::new(Dispatcher::with_kernels(kernels)).with_kernels(kernels)
}

fn zeros(len: usize) -> Vec<u64> {
    toom_std::try_zeroed(len).expect("there is memory")
}

/// `operation`, on an output and scratch of these lengths.
pub fn on_buffers<'a>(
    [out, scratch]: [usize; 2],
    mut operation: impl FnMut(&mut [u64], &mut [u64]) + 'a,
) -> Work<'a> {
    let (mut out, mut scratch) = (zeros(out), zeros(scratch));
    work(move || operation(black_box(&mut out), black_box(&mut scratch)))
}

pub fn partial(kernels: Native, max_limbs: usize) {
    let columns =
        ["Limbs", "Product", "`add_mul`", "`mul_low`", "`mul_high`", "`mul_wrapped`", "Prepared"];
    header("Partial products, as a multiple of the whole product's speed", &columns);
    let (subject, by) = (subject(kernels), Dispatcher::with_kernels(kernels));
    for len in up_to(
        max_limbs,
        &[4, 8, 16, 24, 32, 48, 64, 96, 128, 256, 1024, 4096, 10_000, 65_536, 1_000_000],
    ) {
        let n = if len < 256 { len } else { subject.wrapped_len(len) };
        let input = Input::balanced(n);
        let (a, b) = input.operands();
        let prepared = Allocating::new(subject).prepare(b, n).expect("there is memory");
        let times = race(vec![
            input.toom(by),
            on_buffers([2 * n, 2 * n + by.scratch_len(n, n)], |acc, scratch| {
                let (product, scratch) = scratch.split_at_mut(acc.len());
                by.mul(product, black_box(a), black_box(b), scratch);
                black_box(kernels.add_assign(acc, product));
            }),
            on_buffers([2 * n, subject.add_mul_scratch_len(n, n)], |acc, scratch| {
                black_box(subject.add_mul(acc, black_box(a), black_box(b), scratch));
            }),
            on_buffers([n, subject.mul_low_scratch_len(n, n, n)], |out, scratch| {
                subject.mul_low(out, black_box(a), black_box(b), scratch);
            }),
            on_buffers([n, subject.mul_high_scratch_len(n, n, n)], |out, scratch| {
                subject.mul_high(out, black_box(a), black_box(b), scratch);
            }),
            on_buffers([n, subject.mul_wrapped_scratch_len(n, n, n)], |out, scratch| {
                subject.mul_wrapped(out, black_box(a), black_box(b), scratch);
            }),
            on_buffers([2 * n, prepared.scratch_len(n)], |out, scratch| {
                prepared.mul(out, black_box(a), scratch)
            }),
        ]);
        // Accumulation is set beside a product and an addition.
        let gains =
            [times[1] / times[2]].into_iter().chain(times[3..].iter().map(|time| times[0] / time));
        row([count(n), duration(times[0])].into_iter().chain(gains.map(|gain| ratio(Some(gain)))));
    }
}

pub fn beside_gmp(kernels: Native, max_limbs: usize) {
    let columns = ["Limbs", "Product", "2n by n", "Prepared divisor", "To decimal", "From decimal"];
    header("Division and conversion, as a multiple of GMP's speed", &columns);
    let subject = subject(kernels);
    let lens = [
        1, 2, 3, 4, 6, 8, 12, 16, 24, 32, 48, 64, 128, 256, 512, 1024, 4096, 16_384, 65_536,
        655_360,
    ];
    for n in up_to(max_limbs, &lens) {
        let (input, dividend) = (Input::balanced(n), Pattern::Random.limbs(2 * n, 3));
        let a = &input.a[..];
        let divisor = Allocating::new(subject).prepare_divisor(a).expect("there is memory");
        let (digits, mut text) = (toom_std::to_radix(a, 10), vec![0; max_digits::<u64>(n, 10)]);
        let races = [
            vec![input.gmp(), input.toom(Dispatcher::with_kernels(kernels))],
            vec![
                gmp_division(&dividend, a),
                on_buffers([2 * n + 1, subject.div_rem_scratch_len(2 * n, a)], |out, scratch| {
                    let (remainder, quotient) = out.split_at_mut(n);
                    subject.div_rem(
                        quotient,
                        remainder,
                        black_box(&dividend),
                        black_box(a),
                        scratch,
                    );
                }),
                on_buffers([2 * n + 1, divisor.scratch_len(2 * n)], |out, scratch| {
                    let (remainder, quotient) = out.split_at_mut(n);
                    divisor.div_rem(quotient, remainder, black_box(&dividend), scratch);
                }),
            ],
            vec![
                gmp_format(a),
                on_buffers([0, subject.to_radix_scratch_len(n, 10)], |_, scratch| {
                    black_box(subject.to_radix(
                        black_box(&mut text),
                        black_box(a),
                        black_box(10),
                        scratch,
                    ));
                }),
            ],
            vec![
                gmp_parse(&digits, n),
                on_buffers(
                    [n + 1, subject.from_radix_scratch_len(digits.len(), 10)],
                    |out, scratch| {
                        black_box(subject.from_radix(
                            out,
                            black_box(&digits),
                            black_box(10),
                            scratch,
                        ));
                    },
                ),
            ],
        ];
        let gains = races
            .map(race)
            .into_iter()
            .flat_map(|times| (1..times.len()).map(move |k| times[0] / times[k]));
        row([count(n)].into_iter().chain(gains.map(|gain| ratio(Some(gain)))));
    }
}

pub fn gmp_division<'a>(a: &'a [u64], divisor: &'a [u64]) -> Work<'a> {
    assert!(a.len() >= divisor.len() && divisor.last().is_some_and(|&top| top != 0));
    on_buffers([a.len(), divisor.len()], move |quotient, remainder| {
        let (q, r, a, d) =
            (quotient.as_mut_ptr(), remainder.as_mut_ptr(), black_box(a), black_box(divisor));
        // SAFETY: the divisor has no leading zero, and both results have room.
        unsafe { gmp::mpn_tdiv_qr(q, r, 0, a.as_ptr(), a.len() as _, d.as_ptr(), d.len() as _) };
    })
}

/// GMP destroys its operand, so its time includes a copy.
pub fn gmp_format(a: &[u64]) -> Work<'_> {
    assert!(a.last().is_some_and(|&top| top != 0));
    let mut text = vec![0; 20 * a.len() + 1];
    on_buffers([a.len() + 1, 0], move |copy, _| {
        copy[..a.len()].copy_from_slice(a);
        // SAFETY: the operand has no leading zero and a spare limb, and a limb has at most 20 digits.
        black_box(unsafe {
            gmp::mpn_get_str(text.as_mut_ptr(), 10, copy.as_mut_ptr(), a.len() as _)
        });
    })
}

pub fn gmp_parse(digits: &[u8], limbs: usize) -> Work<'_> {
    on_buffers([limbs + 2, 0], move |out, _| {
        // SAFETY: there is a digit, and `out` has room for as many nines and a spare limb.
        black_box(unsafe {
            gmp::mpn_set_str(out.as_mut_ptr(), black_box(digits).as_ptr(), digits.len(), 10)
        });
    })
}
