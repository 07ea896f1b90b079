//! Plans that only operands of many megabytes reach by the public API.

extern crate std;

use std::vec;
use std::vec::Vec;

use super::plan::Plan;
use super::primes::PACKINGS;
use crate::limbs::operands::{Operands, Shape};
use crate::limbs::portable;
use crate::parallel::Team;
use crate::transform::BackEnd;
use crate::transform::request::Step;
use crate::transform::words::PortableLanes;

const fn emulated<const W: usize>() -> BackEnd {
    BackEnd { profile: None, fft: |_| 0, ntt: |product| product.run(PortableLanes::<W>) }
}

static BACK_ENDS: [BackEnd; 3] = [emulated::<1>(), emulated::<4>(), emulated::<8>()];

/// 0x55…56 times 3 is a carry that runs through chunks of all ones.
#[test]
fn every_packing_passes_a_carry_through_full_chunks() {
    fn check(on: &'static BackEnd, a: &[u64], b: &[u64]) {
        let mut expected = vec![0; a.len() + b.len()];
        portable::mul(&mut expected, a, b);
        for packing in PACKINGS {
            let plan =
                Plan::new::<u64>(Shape::square(2 * a.len()), Team::SOLO, usize::MAX).unwrap();
            let plan = Plan { packing, square: false, ..plan };
            let (mut out, mut scratch) =
                (vec![7; expected.len()], vec![7; plan.scratch_len::<u64>()]);
            plan.step(
                on.handle(),
                Step::of(&mut out, Operands::product(a, b)),
                &mut scratch,
                Team::SOLO,
            );
            assert!(out == expected, "{packing:?}");
        }
    }
    let thirds: Vec<u64> = (0..300).map(|i| u64::MAX / 3 + u64::from(i == 0)).collect();
    for (a, b) in [(&thirds[..], &[3][..]), (&[u64::MAX; 300], &[u64::MAX; 200])] {
        BACK_ENDS.iter().for_each(|on| check(on, a, b));
    }
}

#[test]
fn a_packing_is_chosen_up_to_its_exactness_limit_and_no_further() {
    for (chunk_bytes, terms) in [(8, 4_194_293), (11, 16_777_140), (10, 1 << 26)] {
        let chosen = |bytes| {
            let plan = Plan::new::<u16>(Shape::square(bytes / 2), Team::SOLO, usize::MAX);
            plan.map(|plan| plan.packing.chunk_bytes)
        };
        assert_eq!(chosen(terms * chunk_bytes), Some(chunk_bytes));
        assert_ne!(chosen(terms * chunk_bytes + 2), Some(chunk_bytes));
    }
}
