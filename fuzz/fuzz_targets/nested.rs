//! Up to two Toom-Cook splits over any other multiplier, with lowered thresholds.

#![no_main]

use toom_fuzz::{Algorithm, Cpu, Operand, Ways, Width, check, with_limb};
use toom_std::{Limb, Sequential};

type Splits = Option<(Ways, Option<Ways>)>;

libfuzzer_sys::fuzz_target!(|input: (Width, Algorithm, Splits, Cpu, Operand, Operand)| {
    let (width, algorithm, splits, cpu, a, b) = input;
    with_limb!(width, run(algorithm, splits, cpu, &a, &b));
});

fn run<L: Limb>(algorithm: Algorithm, splits: Splits, cpu: Cpu, a: &Operand, b: &Operand) {
    let (inner, a, b) = (algorithm.build::<L>(cpu, &Sequential), a.limbs(300), b.limbs(300));
    match splits {
        None => check(&*inner, &a, &b),
        Some((first, None)) => check(&first.over(&*inner, cpu), &a, &b),
        Some((first, Some(second))) => {
            // Thousands of transforms for one input would only starve the fuzzer.
            let toom = second.over(first.over(&*inner, cpu), cpu);
            if toom.ways() * toom.inner().ways() <= 64 {
                check(&toom, &a, &b);
            }
        }
    }
}
