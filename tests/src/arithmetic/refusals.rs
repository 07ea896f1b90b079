//! Errors, and the scratch that each operation asks for.

use toom_std::{Allocating, Arithmetic, Auto, Dispatcher, Error};

use crate::operations::dirty;
use crate::support::{native_back_ends, random};

#[test]
fn bad_input_is_an_error_and_touches_nothing() {
    let (subject, a) = (Auto::<u64>::new().arithmetic(), random(400, 1));
    let (mut q, mut r, mut text, mut scratch) =
        (dirty(400), dirty(400), dirty(9000), dirty(1 << 16));
    let short = |name, needed| Error::ShortBuffer { name, needed, actual: needed - 1 };
    let s = &mut scratch[..];
    let refusals = [
        (subject.try_div_rem(&mut q, &mut r, &a, &[0, 0], s).err(), Error::DivisionByZero),
        (subject.try_div_rem(&mut q, &mut r, &a, &[], s).err(), Error::DivisionByZero),
        (subject.try_prepare_divisor(&mut q[..], &[0], s).err(), Error::DivisionByZero),
        (
            subject.try_div_rem(&mut q[..398], &mut r, &a, &[1, 1, 0], s).err(),
            short("quotient", 399),
        ),
        (subject.try_div_rem(&mut q, &mut r[..1], &a, &[1, 1, 0], s).err(), short("remainder", 2)),
        (
            subject.try_div_rem(&mut q, &mut r, &a, &[1; 9], &mut []).err(),
            Error::ScratchLength { needed: 410, actual: 0 },
        ),
        (subject.try_add_mul(&mut q, &a, &[1], s).err(), short("accumulator", 401)),
        (subject.try_prepare(&mut q[..2], &[1, 2, 3], 3, s).err(), short("storage", 3)),
        (
            subject.try_mul_high(&mut q[..3], &[1], &[1], s).err(),
            Error::OutputLength { expected: 2, actual: 3 },
        ),
        (subject.try_mul_wrapped(&mut [], &a, &a, s).err(), Error::EmptyModulus),
        (subject.try_to_radix(&mut text, &a, 1, s).err(), Error::Radix { radix: 1 }),
        (subject.try_to_radix(&mut text[..19], &[u64::MAX], 10, s).err(), short("digit", 20)),
        (subject.try_from_radix(&mut q, &[1], 257, s).err(), Error::Radix { radix: 257 }),
        (subject.try_from_radix(&mut q[..1], &[9; 20], 10, s).err(), short("output", 2)),
        (
            subject.try_from_radix(&mut q, &[7, 0, 8, 9], 8, s).err(),
            Error::Digit { position: 2, digit: 8, radix: 8 },
        ),
        (toom_std::try_to_radix(&a, 0).err(), Error::Radix { radix: 0 }),
        (toom_std::try_div_rem(&a, &[0]).err(), Error::DivisionByZero),
    ];
    refusals.into_iter().for_each(|(found, expected)| assert_eq!(found, Some(expected)));
    assert!(q == dirty(400) && r == dirty(400) && text == dirty(9000));

    let starved = Allocating::new(Auto::new().with_scratch_limit(0).arithmetic());
    assert!(matches!(
        starved.div_rem(&vec![1u64; 90_000], &vec![1; 40_000]),
        Err(Error::ScratchLimit { .. })
    ));
}

#[test]
fn sizing_saturates_and_keeps_its_stated_bounds() {
    for kernels in native_back_ends() {
        let by = Dispatcher::<u64, _>::with_kernels(kernels);
        let subject = Arithmetic::new(by).with_kernels(kernels);
        let ones = vec![1; 3_000_000];
        for n in
            std::iter::successors(Some(1), |n| Some(n + 1 + n / 9)).take_while(|&n| n < ones.len())
        {
            let within = |need: usize, large: usize, small: usize| {
                assert!(
                    need <= if n >= 250_000 { large * n } else { small * n + (8 << 10) },
                    "{need} for {n}, {large}"
                );
            };
            within(subject.add_mul_scratch_len(n, n), 11, 26);
            within(subject.mul_low_scratch_len(n, n, n), 11, 26);
            within(subject.mul_high_scratch_len(n, n, n), 11, 26);
            within(subject.mul_wrapped_scratch_len(n, n, n), 11, 26);
            within(subject.prepared_len(n, n), 9, 13);
            within(subject.prepare_scratch_len(n, n), 9, 22);
            within(subject.div_rem_scratch_len(2 * n, &ones[..n]), 17, 24);
            within(subject.divisor_len(&ones[..n]), 14, 20);
            within(subject.div_exact_scratch_len(n, n), 11, 18);
            within(subject.sqrt_rem_scratch_len(n), 6, 7);
            for degree in [2, 3, 7] {
                within(subject.nth_root_scratch_len(n, degree), 11, 18);
            }
            within(subject.gcd_scratch_len(n, n), 16, 20);
            within(subject.inv_mod_scratch_len(n, n), 19, 24);
            within(subject.gcd_ext_scratch_len(n, n), 22, 28);
            within(subject.to_radix_scratch_len(n, 10), 10, 13);
            within(subject.from_radix_scratch_len(19 * n, 10), 10, 13);
            within(subject.fraction_to_radix_scratch_len(19 * n, 10), 11, 19);
        }
        for huge in [usize::MAX, usize::MAX / 2, usize::MAX / 9] {
            let needs = [
                subject.add_mul_scratch_len(huge, huge),
                subject.mul_low_scratch_len(huge, huge, huge),
                subject.mul_high_scratch_len(huge, huge, huge),
                subject.mul_wrapped_scratch_len(huge, huge, huge),
                subject.prepared_len(huge, huge),
                subject.div_rem_scratch_len(huge, &[1, 1]),
                subject.div_exact_scratch_len(huge, 2),
                subject.sqrt_rem_scratch_len(huge),
                subject.nth_root_scratch_len(huge, 3),
                subject.gcd_scratch_len(huge, 1),
                subject.inv_mod_scratch_len(1, huge),
                subject.to_radix_scratch_len(huge, 10),
                subject.from_radix_scratch_len(usize::MAX, 255),
            ];
            assert_eq!(needs, [usize::MAX; 13]);
            assert!(subject.wrapped_len(huge) >= huge);
        }
    }
}
