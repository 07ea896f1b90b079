//! Bad arguments are reported by name, before anything is written.

use toom_std::{
    Auto, Dispatcher, Error, Karatsuba, Limb, Multiplier, Ntt, RecursiveToom, Schoolbook, ToomCook,
};

use crate::support::{Pretend, for_every_limb, panic_message, random};

/// The multipliers that need scratch.
fn multipliers<L: Limb>() -> Vec<Box<dyn Multiplier<L>>> {
    let toom = || ToomCook::new(3, Karatsuba::new()).unwrap();
    vec![
        Box::new(Karatsuba::new()),
        Box::new(toom()),
        Box::new(toom().with_executor(Pretend(3))),
        Box::new(RecursiveToom::new()),
        Box::new(Ntt::new()),
        Box::new(Ntt::new().with_executor(Pretend(usize::MAX))),
        Box::new(Dispatcher::new()),
        Box::new(Auto::new().with_threads(4)),
    ]
}

#[test]
fn b_out_of_range() {
    fn check<L: Limb>() {
        let max = L::BITS as usize / 2;
        for ways in [0, 1, max + 1, usize::MAX] {
            assert_eq!(
                ToomCook::new(ways, Schoolbook::<L>::new()).unwrap_err(),
                Error::Ways { ways, max }
            );
        }
    }
    for_every_limb!(check);
    let error = ToomCook::new(17, Schoolbook::<u32>::new()).unwrap_err();
    assert_eq!(error.to_string(), "Toom-Cook splits 2 to 16 ways with this limb type, not 17");
}

#[test]
fn mul_and_sqr_panic_with_the_error_of_their_try_forms() {
    let a = random::<u64>(1000, 1);
    for m in multipliers() {
        let (needed, sqr_needed) = (m.scratch_len(1000, 1000), m.sqr_scratch_len(1000));
        let (mut out, mut scratch) = (vec![7; 2001], vec![7; needed.max(sqr_needed)]);

        let error = Error::OutputLength { expected: 2000, actual: 2001 };
        assert_eq!(m.try_mul(&mut out, &a, &a, &mut scratch), Err(error));
        assert_eq!(panic_message(|| m.mul(&mut out, &a, &a, &mut scratch)), error.to_string());
        assert_eq!(panic_message(|| m.sqr(&mut out, &a, &mut scratch)), error.to_string());

        let error = Error::ScratchLength { needed, actual: needed - 1 };
        assert_eq!(m.try_mul(&mut out[1..], &a, &a, &mut scratch[1..needed]), Err(error));
        assert_eq!(
            panic_message(|| m.mul(&mut out[1..], &a, &a, &mut scratch[1..needed])),
            error.to_string()
        );
        let error = Error::ScratchLength { needed: sqr_needed, actual: 0 };
        assert_eq!(panic_message(|| m.sqr(&mut out[1..], &a, &mut [])), error.to_string());

        assert!(out.iter().chain(&scratch).all(|&limb| limb == 7));
    }
}

#[test]
fn the_smallest_products_check_their_output_too() {
    let expected = "the output has 3 limbs, but the product has 2";
    assert_eq!(panic_message(|| Auto::new().mul(&mut [0u64; 3], &[1], &[1], &mut [])), expected);
    assert_eq!(panic_message(|| Schoolbook::new().sqr(&mut [0u32; 3], &[1], &mut [])), expected);
}

#[test]
fn sizes_beyond_the_address_space_saturate() {
    fn check<L: Limb>() {
        for m in multipliers::<L>() {
            for len in [usize::MAX, usize::MAX / 2 + 1, usize::MAX / 2] {
                assert_eq!(
                    (m.scratch_len(len, len), m.sqr_scratch_len(len)),
                    (usize::MAX, usize::MAX)
                );
                assert_eq!(m.try_scratch_len(len, len - 1), Err(Error::TooLarge));
            }
            // Whatever the answer, it comes at once and without overflow.
            for shift in 0..usize::BITS {
                let (long, short) = (usize::MAX >> (shift / 3), usize::MAX >> shift);
                assert_eq!(m.scratch_len(long, short), m.scratch_len(short, long));
            }
        }
    }
    for_every_limb!(check);
}
