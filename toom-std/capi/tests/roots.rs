//! Roots, exact division and the operations on one limb, called as C calls them.

use std::ptr::null;

use toom_c::{Options, Status};

macro_rules! agrees_with_the_rust_functions {
    ($module:ident, $limb:ty) => {
        #[test]
        fn $module() {
            use toom_c::$module::*;

            for n in [1usize, 9, 70, 900] {
                let a: Vec<$limb> =
                    (1..=n as $limb).map(|i| (i + 9).wrapping_pow(19) | 1).collect();
                let (square, p) = (toom_std::sqr(&a), a.as_ptr());
                let (mut out, mut rest, mut is_exact, mut limb) =
                    (vec![7; n + 1], vec![7; n + 1], false, 7);
                let (padded, o, q) = ([&a[..], &[0]].concat(), out.as_mut_ptr(), square.as_ptr());
                // Calls `call` allocating, and then on exactly `need` limbs of scratch.
                let twice = |need: usize, call: &mut dyn FnMut(*const Options) -> Status| {
                    let mut scratch = vec![7 as $limb; need];
                    let options = Options {
                        scratch: scratch.as_mut_ptr().cast(),
                        scratch_len: need,
                        threads: 2,
                    };
                    assert_eq!([call(null()), call(&options)], [Status::Ok; 2]);
                };
                // SAFETY: every pointer is valid for the length that comes with it.
                unsafe {
                    twice(div_exact_scratch_len(2 * n, n, 2), &mut |options| {
                        div_exact(o, n + 1, q, 2 * n, p, n, options)
                    });
                    assert_eq!(out, padded);
                    twice(nth_root_scratch_len(2 * n, 2, 2), &mut |options| {
                        nth_root(o, n + 1, &mut is_exact, q, 2 * n, 2, options)
                    });
                    assert!(out == padded && is_exact);
                    twice(nth_root_scratch_len(n, 3, 2), &mut |options| {
                        nth_root(o, n + 1, &mut is_exact, p, n, 3, options)
                    });
                    assert!(out.starts_with(&toom_std::nth_root(&a, 3)) && !is_exact);
                    twice(sqrt_rem_scratch_len(n, 2), &mut |options| {
                        sqrt_rem(o, n + 1, rest.as_mut_ptr(), n + 1, p, n, options)
                    });
                    let expected = toom_std::sqrt_rem(&a);
                    assert!(out.starts_with(&expected.0) && rest.starts_with(&expected.1));

                    assert_eq!(
                        (rem_limb(&mut limb, p, n, 1009), limb),
                        (Status::Ok, toom_std::rem_limb(&a, 1009))
                    );
                    let mut acc = a.clone();
                    assert_eq!(mul_limb(acc.as_mut_ptr(), n, &mut limb, 32), Status::Ok);
                    assert_eq!([&acc[..], &[limb]].concat(), toom_std::mul(&a, &[32]));
                    let (mut shifted, carry) = (a.clone(), limb);
                    assert_eq!(
                        (shl(shifted.as_mut_ptr(), n, &mut limb, 5), limb, &shifted),
                        (Status::Ok, carry, &acc)
                    );
                    assert_eq!(
                        (shr(shifted.as_mut_ptr(), n, &mut limb, 6), limb),
                        (Status::Ok, 1 << (<$limb>::BITS - 1))
                    );

                    let refusals = [
                        nth_root(o, n + 1, &mut is_exact, p, n, 0, null()),
                        div_exact(o, n + 1, p, n, p, 0, null()),
                        rem_limb(&mut limb, p, n, 0),
                        shl(o, n, &mut limb, <$limb>::BITS),
                        mul_limb(o, n, o, 3),
                    ];
                    use Status::*;
                    assert_eq!(
                        refusals,
                        [ZeroDegree, DivisionByZero, DivisionByZero, Shift, Overlap]
                    );
                    assert_eq!(nth_root_scratch_len(n, 0, 1), usize::MAX);
                }
            }
        }
    };
}

agrees_with_the_rust_functions!(limbs32, u32);
agrees_with_the_rust_functions!(limbs64, u64);
