//! The helpers that allocate.

use toom_std::conformance::reference_product;
use toom_std::{Error, Limb, Multiplier, mul, sqr, try_mul, try_mul_with, try_sqr, try_sqr_with};

use crate::support::{for_every_limb, panic_message, random};

#[test]
fn products_have_the_length_of_both_operands() {
    fn check<L: Limb>() {
        for (a_len, b_len) in [(0, 0), (0, 5), (1, 1), (3, 700), (900, 800)] {
            let (a, b) = (random::<L>(a_len, 1), random(b_len, 2));
            let (product, square) = (reference_product(&a, &b), reference_product(&a, &a));
            assert_eq!([mul(&a, &b), try_mul(&b, &a).unwrap()], [&product[..]; 2]);
            assert_eq!([sqr(&a), mul(&a, &a), try_sqr(&a).unwrap()], [&square[..]; 3]);
        }
    }
    for_every_limb!(check);
}

struct Greedy(usize);

impl Multiplier<u64> for Greedy {
    fn scratch_len(&self, _: usize, _: usize) -> usize {
        self.0
    }

    fn mul(&self, _: &mut [u64], _: &[u64], _: &[u64], _: &mut [u64]) {
        unreachable!("no machine has that much memory");
    }
}

#[test]
fn scratch_beyond_the_address_space_is_an_error() {
    assert_eq!(try_mul_with(&Greedy(usize::MAX), &[1], &[1]), Err(Error::TooLarge));
    assert_eq!(try_sqr_with(&Greedy(usize::MAX / 16 + 1), &[1]), Err(Error::TooLarge));
    let message = panic_message(|| drop(toom_std::mul_with(&Greedy(usize::MAX), &[1], &[1])));
    assert_eq!(message, Error::TooLarge.to_string());
}

#[test]
#[cfg(target_pointer_width = "64")]
fn refused_memory_is_an_error() {
    assert_eq!(
        try_mul_with(&Greedy(1 << 58), &[1], &[1]),
        Err(Error::OutOfMemory { bytes: 1 << 61 })
    );
}
