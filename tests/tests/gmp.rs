//! GMP as an inner multiplier.

#![cfg(feature = "gmp")]

use toom_std::{Gmp, Limb, ScopedThreads, ToomCook, conformance};
use toom_tests::support::{assert_product, random};

#[test]
fn gmp_conforms_alone_and_inside_toom_cook() {
    fn check<L: Limb>() {
        conformance::check_multiplier::<L>(&Gmp::new()).unwrap();
        let threads = ScopedThreads::new(8).with_grain(16 << 10);
        let toom = ToomCook::for_threads(8, Gmp::<L>::new()).with_executor(threads);
        assert_product(&toom, &random(100_000, 1), &random(90_000, 2));
    }
    check::<u8>();
    check::<u16>();
    check::<u32>();
    check::<u64>();
}
