//! The exported functions, called as C calls them.

use std::ffi::CStr;
use std::ptr::{null, null_mut};

use toom_c::{Options, Status, toom_status_message};

macro_rules! agrees_with_the_rust_functions {
    ($module:ident, $limb:ty) => {
        #[test]
        fn $module() {
            use toom_c::$module::*;

            for (n, m) in [(900, 400), (1, 1), (4, 3), (25, 25), (26, 9), (60, 50)] {
                let a: Vec<$limb> = (1..=n as $limb).map(|i| i.wrapping_pow(19) | 1).collect();
                let (b, p, q) = (&a[n - m..], a.as_ptr(), a[n - m..].as_ptr());
                let product = toom_std::mul(&a, b);
                // Has `call` fill `len` limbs, allocating and then on exactly `need` limbs of scratch.
                let result =
                    |len: usize,
                     need: usize,
                     call: &dyn Fn(*mut $limb, *const Options) -> Status| {
                        let (mut first, mut second, mut scratch) =
                            (vec![7; len], vec![7; len], vec![7 as $limb; need]);
                        let options = Options {
                            scratch: scratch.as_mut_ptr().cast(),
                            scratch_len: need,
                            threads: 2,
                        };
                        assert_eq!(
                            [call(first.as_mut_ptr(), null()), call(second.as_mut_ptr(), &options)],
                            [Status::Ok; 2]
                        );
                        assert_eq!(first, second);
                        assert!(need <= arithmetic_max_scratch_len(len.max(n + 1), 2));
                        first
                    };
                let (mut bit, mut count, mut digits) = (true, 0, vec![0; max_digits(n, 10)]);
                let (carry, counted, text, room) =
                    (&raw mut bit, &raw mut count, digits.as_mut_ptr(), digits.len());
                // SAFETY: every pointer is valid for the length that comes with it.
                unsafe {
                    let padded = result(n + m + 1, mul_scratch_len(n, m, 2), &|out, o| {
                        mul(out, n + m + 1, p, n, q, m, o)
                    });
                    assert_eq!(padded, [&product[..], &[0]].concat());
                    let need = mul_scratch_len(m, n, 2);
                    assert_eq!(
                        result(n + m, need, &|out, o| mul(out, n + m, q, m, p, n, o)),
                        product
                    );
                    assert_eq!(
                        result(2 * m, sqr_scratch_len(m, 2), &|out, o| sqr(out, 2 * m, q, m, o)),
                        toom_std::sqr(b)
                    );
                    assert!(max_scratch_len(n, n, 2) >= mul_scratch_len(n, m, 2));

                    let (need, mut sum) = (add_mul_scratch_len(n, m, 2), vec![7; n + m]);
                    let overflows = toom_std::add_mul(&mut sum, &a, b);
                    assert_eq!(
                        (
                            result(n + m, need, &|acc, o| add_mul(
                                acc,
                                n + m,
                                carry,
                                p,
                                n,
                                q,
                                m,
                                o
                            )),
                            *carry
                        ),
                        (sum, overflows)
                    );
                    let mut difference = vec![7; n + m];
                    let borrows = toom_std::sub_mul(&mut difference, &a, b);
                    assert_eq!(
                        (
                            result(n + m, need, &|acc, o| sub_mul(
                                acc,
                                n + m,
                                carry,
                                p,
                                n,
                                q,
                                m,
                                o
                            )),
                            *carry
                        ),
                        (difference, borrows)
                    );

                    let low = result(n, mul_low_scratch_len(n, n, m, 2), &|out, o| {
                        mul_low(out, n, p, n, q, m, o)
                    });
                    let high = result(m, mul_high_scratch_len(m, n, m, 2), &|out, o| {
                        mul_high(out, m, p, n, q, m, o)
                    });
                    assert_eq!([low, high].concat(), product);
                    let wrap = wrapped_len(n);
                    let wrapped =
                        result(wrap, mul_wrapped_scratch_len(wrap, n, m, 2), &|out, o| {
                            mul_wrapped(out, wrap, p, n, q, m, o)
                        });
                    assert_eq!(wrapped, toom_std::mul_wrapped(&a, b, wrap));

                    let both = result(n + 1, div_rem_scratch_len(n, q, m, 2), &|out, o| {
                        div_rem(out, n + 1 - m, out.add(n + 1 - m), m, p, n, q, m, o)
                    });
                    assert_eq!(both, <[_; 2]>::from(toom_std::div_rem(&a, b)).concat());

                    result(0, to_radix_scratch_len(n, 10, 2), &|_, o| {
                        to_radix(text, room, counted, p, n, 10, o)
                    });
                    let (written, len) = (*counted, max_limbs(*counted, 10));
                    assert_eq!(
                        std::slice::from_raw_parts(text, written),
                        toom_std::to_radix(&a, 10)
                    );
                    let back = result(len, from_radix_scratch_len(written, 10, 2), &|out, o| {
                        from_radix(out, len, counted, text, written, 10, o)
                    });
                    assert_eq!(back[..*counted], a);
                }
            }
        }
    };
}

agrees_with_the_rust_functions!(limbs32, u32);
agrees_with_the_rust_functions!(limbs64, u64);

#[test]
fn bad_arguments_are_errors_and_touch_nothing() {
    use toom_c::limbs64::*;

    let (operand, mut memory, mut position) = (vec![1u64; 1000], vec![7u64; 2000], 0);
    let (a, out) = (operand.as_ptr(), memory.as_mut_ptr());
    let with = |scratch: *mut u64, scratch_len| Options {
        scratch: scratch.cast(),
        scratch_len,
        threads: 0,
    };
    // SAFETY: a pointer that is not valid for its length is refused before it is used.
    let outcomes = unsafe {
        [
            (mul(null_mut(), 0, null(), 0, null(), 0, null()), Status::Ok),
            (mul(out, 2, null(), 1, a, 1, null()), Status::NullPointer),
            (mul(out, 2, a, 1, a, 1, &with(null_mut(), 5)), Status::NullPointer),
            (add_mul(out, 2, null_mut(), a, 1, a, 1, null()), Status::NullPointer),
            (mul(out, 2, a.byte_add(1), 1, a, 1, null()), Status::Misaligned),
            (mul(out, 4, out.add(3), 1, a, 1, null()), Status::Overlap),
            (mul(out, 4, a, 1, a, 1, &with(out.add(3), 5)), Status::Overlap),
            (div_rem(out, 2, out.add(1), 1, a, 2, a, 1, null()), Status::Overlap),
            (mul(out, 3, a, 2, a, 2, null()), Status::ResultLength),
            (mul_high(out, 5, a, 2, a, 2, null()), Status::ResultLength),
            (mul(out, 1999, a, 1000, a, 999, &with(out.add(1999), 1)), Status::ScratchLength),
            (mul(out, 2, a, usize::MAX, a, 3, null()), Status::TooLarge),
            (div_rem(out, 2, out.add(2), 1, a, 2, null(), 0, null()), Status::DivisionByZero),
            (mul_wrapped(out, 0, a, 1, a, 1, null()), Status::DivisionByZero),
            (from_radix(out, 1, &mut position, [0].as_ptr(), 1, 1, null()), Status::Radix),
            (from_radix(out, 1, &mut position, [1, 2, 10].as_ptr(), 3, 10, null()), Status::Digit),
        ]
    };
    assert_eq!(outcomes.map(|pair| pair.0), outcomes.map(|pair| pair.1));
    assert!(position == 2 && memory.iter().all(|&limb| limb == 7));
}

macro_rules! refuses_lengths {
    ($test:ident, $module:ident, $limb:ty) => {
        #[test]
        fn $test() {
            use toom_c::$module::*;

            let first_too_long = isize::MAX as usize / size_of::<$limb>() + 1;
            // SAFETY: the divisor is valid for its length, unless that is refused.
            let divide = |a_len, b: &[$limb], b_len| unsafe {
                div_rem_scratch_len(a_len, b.as_ptr(), b_len, 1)
            };
            for long in [usize::MAX, usize::MAX - 1, usize::MAX / 2 + 1, first_too_long] {
                let mut answers =
                    vec![sqr_scratch_len(long, 1), wrapped_len(long), divide(1, &[1], long)];
                for (a, b) in [(long, 2), (0, long), (long, long), (first_too_long - 1, 1)] {
                    answers.extend(
                        [mul_scratch_len, max_scratch_len, add_mul_scratch_len]
                            .map(|len| len(a, b, 1)),
                    );
                    answers.push(mul_high_scratch_len(1, a, b, 1));
                }
                for (out, a, b) in [(long, 2, 2), (2, long, 2), (2, 2, long)] {
                    let partial =
                        [mul_low_scratch_len, mul_high_scratch_len, mul_wrapped_scratch_len];
                    answers.extend(partial.map(|len| len(out, a, b, 1)));
                }
                answers.extend([
                    arithmetic_max_scratch_len(long, 1),
                    divide(long, &[1], 1),
                    divide(long, &[1, 1], 2),
                ]);
                for radix in [10, 16, 256] {
                    answers.extend([to_radix_scratch_len(long, radix, 1), max_digits(long, radix)]);
                    let digits = long.saturating_mul(size_of::<$limb>());
                    answers.extend([
                        from_radix_scratch_len(digits, radix, 1),
                        max_limbs(digits, radix),
                    ]);
                }
                assert_eq!(answers.iter().position(|&len| len != usize::MAX), None, "{long}");
            }
            let refused = [
                mul_high_scratch_len(5, 2, 2, 1),
                mul_wrapped_scratch_len(0, 2, 2, 1),
                divide(2, &[0, 0], 2),
                divide(2, &[], 0),
                to_radix_scratch_len(1, 1, 1),
                from_radix_scratch_len(1, 257, 1),
                max_digits(1, 257),
                max_limbs(1, 0),
            ];
            assert_eq!(refused, [usize::MAX; 8]);
        }
    };
}

refuses_lengths!(refused_lengths_of_u32_have_no_size, limbs32, u32);
refuses_lengths!(refused_lengths_of_u64_have_no_size, limbs64, u64);

macro_rules! powers_agree {
    ($name:ident, $module:ident, $limb:ty) => {
        #[test]
        fn $name() {
            use toom_c::$module::*;

            let limbs: Vec<$limb> = (1..400).map(|i: $limb| i.wrapping_pow(19) | 1).collect();
            let operands =
                |i: usize| [&limbs[i..][..9], &limbs[i..][..1], &limbs[i..][..1 + i % 30]];
            let raw = |[base, exponent, modulus]: [&[$limb]; 3]| PowerJob {
                base: base.as_ptr(),
                base_len: base.len(),
                exponent: exponent.as_ptr(),
                exponent_len: exponent.len(),
                modulus: modulus.as_ptr(),
                modulus_len: modulus.len(),
            };
            let mut jobs: Vec<_> = (0..300).map(operands).map(raw).collect();
            let powers = toom_std::pow_mod_many(&(0..300).map(operands).collect::<Vec<_>>());
            let expected = [powers.concat(), vec![0]].concat();
            let (len, mut out) = (expected.len(), vec![7; expected.len()]);
            // SAFETY: every pointer is valid for the length that comes with it.
            unsafe {
                let need = pow_mod_many_scratch_len(jobs.as_ptr(), 300, 2);
                let (mut scratch, to) = (vec![7 as $limb; need], out.as_mut_ptr());
                let options =
                    Options { scratch: scratch.as_mut_ptr().cast(), scratch_len: need, threads: 2 };
                let short = Options { scratch_len: need - 1, ..options };
                assert_eq!(
                    pow_mod_many(to, len, jobs.as_ptr(), 300, &short),
                    Status::ScratchLength
                );
                assert_eq!(
                    pow_mod_many(to, len - 2, jobs.as_ptr(), 300, null()),
                    Status::ResultLength
                );
                let last = jobs[299];
                let faults = [
                    (PowerJob { modulus_len: 0, ..last }, Status::DivisionByZero),
                    (PowerJob { base: to, ..last }, Status::Overlap),
                    (PowerJob { exponent: null(), ..last }, Status::NullPointer),
                ];
                for (job, status) in faults.into_iter().chain([(last, Status::Ok)]) {
                    assert!(std::slice::from_raw_parts(to, len).iter().all(|&limb| limb == 7));
                    jobs[299] = job;
                    assert_eq!(pow_mod_many(to, len, jobs.as_ptr(), 300, &options), status);
                }
                assert_eq!(out, expected);

                let (to, p) = (out.as_mut_ptr(), last.modulus);
                assert!(pow_mod_scratch_len(1, p, 30, 2) <= need);
                assert_eq!(pow_mod_scratch_len(1, p, 0, 2), usize::MAX);
                assert_eq!(pow_mod(to, 30, p, 9, p, 1, p, 0, null()), Status::DivisionByZero);
                assert_eq!(pow_mod(to, 30, p, 9, p, 1, p, 30, null()), Status::Ok);
                assert_eq!(out[..30], powers[299]);
            }
        }
    };
}

powers_agree!(powers_of_u32_agree_or_are_refused_whole, limbs32, u32);
powers_agree!(powers_of_u64_agree_or_are_refused_whole, limbs64, u64);

macro_rules! gcds_agree {
    ($name:ident, $module:ident, $limb:ty) => {
        #[test]
        fn $name() {
            use toom_c::$module::*;

            let padded =
                |limbs: &[$limb], len: usize| [limbs, &vec![0; len - limbs.len()]].concat();
            for (n, m, factor) in [(1, 1, 1), (4, 3, 1), (9, 30, 15), (700, 600, 1), (600, 700, 3)]
            {
                let [a, b] = [(n, 19), (m, 23)].map(|(len, power)| {
                    toom_std::mul(
                        &(3..len + 3).map(|i: $limb| i.wrapping_pow(power)).collect::<Vec<_>>(),
                        &[factor],
                    )
                });
                let (p, n, q, m) = (a.as_ptr(), a.len(), b.as_ptr(), b.len());
                let needs = [
                    gcd_scratch_len(n, m, 1),
                    gcd_ext_scratch_len(n, m, 1),
                    inv_mod_scratch_len(n, m, 1),
                ];
                assert!(needs.iter().all(|&need| need <= arithmetic_max_scratch_len(n.max(m), 1)));
                let mut scratches = needs.map(|need| vec![7 as $limb; need]);
                let given = scratches.each_mut().map(|it| Options {
                    scratch: it.as_mut_ptr().cast(),
                    scratch_len: it.len(),
                    threads: 1,
                });
                let (expected, inverse) = (toom_std::gcd_ext(&a, &b), toom_std::inv_mod(&a, &b));
                for options in [[null(); 3], given.each_ref().map(|it| &raw const *it)] {
                    let ([mut first, mut second, mut x, mut out], mut y) =
                        ([(); 4].map(|()| vec![7; m]), vec![7; n]);
                    let (mut symbol, mut is_negative) = (7, false);
                    // SAFETY: every pointer is valid for the length that comes with it.
                    let statuses = unsafe {
                        let [g, x, y] = [&mut second, &mut x, &mut y].map(|it| it.as_mut_ptr());
                        [
                            gcd(first.as_mut_ptr(), m, p, n, q, m, options[0]),
                            jacobi(&mut symbol, p, n, q, m, options[0]),
                            gcd_ext(g, m, x, m, y, 0, &mut is_negative, p, n, q, m, options[1]),
                            gcd_ext(g, m, x, m, y, n, &mut is_negative, p, n, q, m, options[1]),
                            inv_mod(out.as_mut_ptr(), m, p, n, q, m, options[2]),
                            inv_mod(out.as_mut_ptr(), m, p, n, q, 0, options[2]),
                            jacobi(&mut symbol, p, n, [2].as_ptr(), 1, options[0]),
                        ]
                    };
                    let has_inverse =
                        if inverse.is_some() { Status::Ok } else { Status::NoInverse };
                    assert_eq!(statuses[..4], [Status::Ok; 4]);
                    assert_eq!(
                        statuses[4..],
                        [has_inverse, Status::DivisionByZero, Status::EvenModulus]
                    );
                    assert_eq!(
                        [first, second],
                        [padded(&expected.gcd, m), padded(&expected.gcd, m)]
                    );
                    assert_eq!(
                        (x, y, is_negative),
                        (padded(&expected.x, m), padded(&expected.y, n), expected.is_x_negative)
                    );
                    assert_eq!(
                        out,
                        inverse.as_ref().map_or(vec![7; m], |inverse| padded(inverse, m))
                    );
                    assert_eq!(symbol, toom_std::jacobi(&a, &b).into());
                }
            }
        }
    };
}

gcds_agree!(gcds_of_u32_agree, limbs32, u32);
gcds_agree!(gcds_of_u64_agree, limbs64, u64);

#[test]
fn every_status_has_a_message() {
    // SAFETY: the result is a static C string.
    let message = |status| unsafe { CStr::from_ptr(toom_status_message(status)) };
    assert_eq!(message(Status::Radix as i32), c"the radix is not from 2 to 256");
    assert_eq!([message(-1), message(Status::Residue as i32 + 1)], [c"an unknown status"; 2]);
}
