//! One Toom-Cook split, for any B and limb width.

#![no_main]

use toom_fuzz::{Cpu, Operand, Ways, Width, check, with_limb};
use toom_std::{Limb, Schoolbook};

libfuzzer_sys::fuzz_target!(|input: (Width, Ways, Cpu, Operand, Operand)| {
    let (width, ways, cpu, a, b) = input;
    with_limb!(width, run(ways, cpu, &a, &b));
});

fn run<L: Limb>(ways: Ways, cpu: Cpu, a: &Operand, b: &Operand) {
    check::<L>(
        &ways.over(Schoolbook::with_kernels(cpu.kernels()), cpu),
        &a.limbs(160),
        &b.limbs(160),
    );
}
