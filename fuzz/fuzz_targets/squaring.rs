//! Squares by every algorithm, alone and inside a split.

#![no_main]

use toom_fuzz::{Algorithm, Cpu, Operand, Ways, Width, check, with_limb};
use toom_std::{Limb, Sequential};

libfuzzer_sys::fuzz_target!(|input: (Width, Algorithm, Option<Ways>, Cpu, Operand)| {
    let (width, algorithm, ways, cpu, a) = input;
    with_limb!(width, run(algorithm, ways, cpu, &a));
});

fn run<L: Limb>(algorithm: Algorithm, ways: Option<Ways>, cpu: Cpu, a: &Operand) {
    let inner = algorithm.build::<L>(cpu, &Sequential);
    // Equal operands make the check square them.
    if let Some(ways) = ways {
        let a = a.limbs(150);
        check(&ways.over(&*inner, cpu), &a, &a);
    } else {
        let a = a.limbs(520);
        check(&*inner, &a, &a);
    }
}
