//! What `ToomCook` promises to its inner multiplier.

use std::cell::Cell;

use toom_std::conformance::{Suite, check_product};
use toom_std::{Limb, Multiplier, Schoolbook, ToomCook};

use crate::support::{Hooked, Pretend, assert_product, for_every_limb, inner_products, random};

#[test]
fn a_split_makes_2b_minus_1_products_of_about_a_block() {
    for ways in 2..=32 {
        let calls = inner_products(ways, &random(1000, 1), &random(1000, 2));
        let longest = 1000usize.div_ceil(ways) + ((ways - 1) * (ways - 2) + 1).div_ceil(64);
        assert_eq!(calls.len(), 2 * ways - 1);
        assert!(calls.iter().all(|&(a, b)| a <= longest && b.unwrap() <= longest), "{calls:?}");
    }
}

#[test]
fn a_square_makes_only_squares() {
    let a = random(600, 1);
    assert_eq!(inner_products(3, &a, &a), [(201, None); 5]);
}

#[test]
fn unbalanced_operands_are_not_padded() {
    // Six blocks by two, not four by four.
    assert_eq!(inner_products(4, &random(600, 1), &random(200, 2)), [(101, Some(101)); 7]);
    assert_eq!(inner_products(4, &random(10, 1), &random(7000, 2)), [(1000, Some(10)); 7]);
}

#[test]
fn all_ones_fit_at_every_b_and_every_small_length() {
    fn check<L: Limb>() {
        for ways in 2..=L::MAX_WAYS {
            let toom = ToomCook::new(ways, Schoolbook::new()).unwrap();
            // Lengths with a sum of 2B blocks have the most growth.
            for (blocks, block) in (1..=ways).flat_map(|blocks| [(blocks, 1), (blocks, 3)]) {
                let ones = |blocks: usize| vec![L::max_value(); blocks * block];
                assert_product(&toom, &ones(blocks), &ones(2 * ways - blocks));
            }
        }
    }
    for_every_limb!(check);
}

#[test]
fn every_pair_of_extreme_three_byte_numbers() {
    let bytes = [0u8, 1, 0x80, 0xff];
    let numbers: Vec<_> =
        (0..64).map(|i| [bytes[i % 4], bytes[i / 4 % 4], bytes[i / 16]]).collect();
    for ways in 2..=4 {
        let toom = ToomCook::new(ways, Schoolbook::new()).unwrap();
        for (a, b) in numbers.iter().flat_map(|a| numbers.iter().map(move |b| (a, b))) {
            check_product(&toom, a, b).unwrap();
        }
    }
}

#[test]
fn a_sequential_inner_multiplier_need_not_be_sync() {
    let calls = Cell::new(0);
    let inner = Hooked(|_, _| calls.set(calls.get() + 1));
    let inner: &dyn Multiplier<u64> = &inner;
    assert_product(&ToomCook::new(5, inner).unwrap(), &random(100, 1), &random(100, 2));
    assert_eq!(calls.get(), 9);
}

/// Wants scratch that goes up and down with the lengths and their order, and wants it exactly.
struct Erratic;

impl Multiplier<u32> for Erratic {
    fn scratch_len(&self, a_len: usize, b_len: usize) -> usize {
        a_len % 7 * 40 + b_len % 3 * 11
    }

    fn sqr_scratch_len(&self, len: usize) -> usize {
        500 + len % 5
    }

    fn mul(&self, out: &mut [u32], a: &[u32], b: &[u32], scratch: &mut [u32]) {
        assert_eq!(scratch.len(), self.scratch_len(a.len(), b.len()));
        scratch.fill(!0);
        Schoolbook::new().mul(out, a, b, &mut []);
    }

    fn sqr(&self, out: &mut [u32], a: &[u32], scratch: &mut [u32]) {
        assert_eq!(scratch.len(), self.sqr_scratch_len(a.len()));
        scratch.fill(!0);
        Schoolbook::new().sqr(out, a, &mut []);
    }
}

#[test]
fn the_inner_multiplier_is_asked_about_the_lengths_that_it_gets() {
    let (suite, toom) = (Suite::new().with_max_len(60), ToomCook::new(3, &Erratic).unwrap());
    suite.check_multiplier(&toom).unwrap();
    suite.check_multiplier(&toom.with_executor(Pretend(3))).unwrap();
}

#[test]
fn the_recipe_fits_the_products_to_the_threads() {
    let ways = |threads| ToomCook::for_threads(threads, Schoolbook::<u32>::new()).ways();
    assert_eq!([0, 1, 2, 3, 4, 5, 8, 31, 1000].map(ways), [2, 2, 2, 2, 2, 3, 4, 16, 16]);
}
