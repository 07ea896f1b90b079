//! Each back end of the FFT, under every rounding mode and with traps unmasked.

#![no_main]

#[path = "../../tests/src/float_modes.rs"]
mod float_modes;

use float_modes::{MODES, in_mode};
use toom_fuzz::{Cpu, Operand, Width, check, with_limb};
use toom_std::{Fft, Limb, Ntt};

libfuzzer_sys::fuzz_target!(|input: (Width, Cpu, u8, bool, Operand, Operand)| {
    let (width, cpu, mode, square, a, b) = input;
    let mode = MODES[usize::from(mode) % MODES.len()];
    with_limb!(width, run(cpu, mode, &a, if square { &a } else { &b }));
});

fn run<L: Limb>(cpu: Cpu, mode: u64, a: &Operand, b: &Operand) {
    let (a, b) = (a.limbs::<L>(2000), b.limbs(2000));
    in_mode(mode, || {
        check(&Fft::with_kernels(cpu.kernels()), &a, &b);
        // Its AVX2 back end has doubles too.
        check(&Ntt::with_kernels(cpu.kernels()), &a[..a.len() / 4], &b[..b.len() / 4]);
    });
}
