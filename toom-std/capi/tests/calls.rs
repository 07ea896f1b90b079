//! The exported functions, called as C calls them.

use std::ffi::CStr;
use std::ptr::{null, null_mut};

use toom_c::{Options, Status, toom_status_message};

macro_rules! agrees_with_the_rust_functions {
    ($module:ident, $limb:ty) => {
        #[test]
        fn $module() {
            use toom_c::$module::*;

            let a: Vec<$limb> = (1..=900).map(|i: $limb| i.wrapping_pow(19) | 1).collect();
            let (b, p, q) = (&a[100..500], a.as_ptr(), a[100..].as_ptr());
            let product = toom_std::mul(&a, b);
            // Has `call` fill `len` limbs, allocating and then on exactly `need` limbs of scratch.
            let result = |len: usize,
                          need: usize,
                          call: &dyn Fn(*mut $limb, *const Options) -> Status| {
                let (mut first, mut second, mut scratch) =
                    (vec![7; len], vec![7; len], vec![7 as $limb; need]);
                let options =
                    Options { scratch: scratch.as_mut_ptr().cast(), scratch_len: need, threads: 2 };
                assert_eq!(
                    [call(first.as_mut_ptr(), null()), call(second.as_mut_ptr(), &options)],
                    [Status::Ok; 2]
                );
                assert_eq!(first, second);
                first
            };
            let (mut bit, mut count, mut digits) = (true, 0, vec![0; max_digits(900, 10)]);
            let (carry, counted, text, room) =
                (&raw mut bit, &raw mut count, digits.as_mut_ptr(), digits.len());
            // SAFETY: every pointer is valid for the length that comes with it.
            unsafe {
                let padded = result(1301, mul_scratch_len(900, 400, 2), &|out, o| {
                    mul(out, 1301, p, 900, q, 400, o)
                });
                assert_eq!(padded, [&product[..], &[0]].concat());
                assert_eq!(
                    result(800, sqr_scratch_len(400, 2), &|out, o| sqr(out, 800, q, 400, o)),
                    toom_std::sqr(b)
                );
                assert!(max_scratch_len(900, 900, 2) >= mul_scratch_len(900, 400, 2));

                let (need, mut sum) = (add_mul_scratch_len(900, 400, 2), vec![7; 1300]);
                let overflows = toom_std::add_mul(&mut sum, &a, b);
                assert_eq!(
                    (
                        result(1300, need, &|acc, o| add_mul(acc, 1300, carry, p, 900, q, 400, o)),
                        *carry
                    ),
                    (sum, overflows)
                );
                let mut difference = vec![7; 1300];
                let borrows = toom_std::sub_mul(&mut difference, &a, b);
                assert_eq!(
                    (
                        result(1300, need, &|acc, o| sub_mul(acc, 1300, carry, p, 900, q, 400, o)),
                        *carry
                    ),
                    (difference, borrows)
                );

                let low = result(500, mul_low_scratch_len(500, 900, 400, 2), &|out, o| {
                    mul_low(out, 500, p, 900, q, 400, o)
                });
                let high = result(800, mul_high_scratch_len(800, 900, 400, 2), &|out, o| {
                    mul_high(out, 800, p, 900, q, 400, o)
                });
                assert_eq!([low, high].concat(), product);
                let n = wrapped_len(900);
                let wrapped = result(n, mul_wrapped_scratch_len(n, 900, 400, 2), &|out, o| {
                    mul_wrapped(out, n, p, 900, q, 400, o)
                });
                assert_eq!(wrapped, toom_std::mul_wrapped(&a, b, n));

                let both = result(901, div_rem_scratch_len(900, q, 400, 2), &|out, o| {
                    div_rem(out, 501, out.add(501), 400, p, 900, q, 400, o)
                });
                assert_eq!(both, <[_; 2]>::from(toom_std::div_rem(&a, b)).concat());

                result(0, to_radix_scratch_len(900, 10, 2), &|_, o| {
                    to_radix(text, room, counted, p, 900, 10, o)
                });
                let (written, len) = (*counted, max_limbs(*counted, 10));
                assert_eq!(std::slice::from_raw_parts(text, written), toom_std::to_radix(&a, 10));
                let back = result(len, from_radix_scratch_len(written, 10, 2), &|out, o| {
                    from_radix(out, len, counted, text, written, 10, o)
                });
                assert_eq!(back[..*counted], a);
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
    assert_eq!([mul_scratch_len(usize::MAX, usize::MAX, 1), max_digits(1, 257)], [usize::MAX; 2]);
}

#[test]
fn every_status_has_a_message() {
    // SAFETY: the result is a static C string.
    let message = |status| unsafe { CStr::from_ptr(toom_status_message(status)) };
    assert_eq!(message(Status::Radix as i32), c"the radix is not from 2 to 256");
    assert_eq!([message(-1), message(Status::Internal as i32 + 1)], [c"an unknown status"; 2]);
}
