//! Each kernel of each family that this CPU has. Canaries catch what a sanitizer cannot see in
//! assembly.

#![no_main]

use toom_fuzz::{Cpu, Operand, Width, with_limb};
use toom_std::Limb;
use toom_std::conformance::check_kernels_on;

libfuzzer_sys::fuzz_target!(|input: (Width, Cpu, bool, u64, Operand, Operand)| {
    let (width, cpu, long, scalar, a, b) = input;
    // The long ones pass the largest IFMA base case, in either limb width.
    with_limb!(width, run(cpu, if long { 430 } else { 45 }, scalar, &a, &b));
});

fn run<L: Limb>(cpu: Cpu, max_len: usize, scalar: u64, a: &Operand, b: &Operand) {
    check_kernels_on::<L>(&cpu.kernels(), &a.limbs(max_len), &b.limbs(max_len), scalar)
        .unwrap_or_else(|failure| panic!("{failure}"));
}
