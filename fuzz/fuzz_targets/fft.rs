//! Each back end of the FFT, under every rounding mode and with traps unmasked.

#![no_main]

#[path = "../../tests/src/float_modes.rs"]
mod float_modes;

use float_modes::{MODES, in_mode};
use toom_fuzz::{Cpu, Operand, Scale, Width, check, with_limb};
use toom_std::{Dispatcher, Fft, Limb, Multiplier, Native, Ntt};

libfuzzer_sys::fuzz_target!(|input: (Width, Cpu, u8, bool, Operand, Operand)| {
    let (scale, (width, cpu, mode, square, a, b)) = (Scale::of(&input), input);
    let mode = MODES[usize::from(mode) % MODES.len()];
    with_limb!(width, run(cpu, scale, mode, &a, if square { &a } else { &b }));
});

fn run<L: Limb>(cpu: Cpu, scale: Scale, mode: u64, a: &Operand, b: &Operand) {
    let (a, b) = (a.limbs::<L>(scale.choose(50, 2000)), b.limbs(scale.choose(50, 2000)));
    in_mode(mode, || {
        check(&Fft::with_kernels(cpu.kernels()), &a, &b);
        if scale.is_large {
            check(&by_residues(cpu, a.len(), b.len()), &a, &b);
        }
        // Its AVX2 back end has doubles too.
        if scale.has_transforms {
            check(&Ntt::with_kernels(cpu.kernels()), &a[..a.len() / 4], &b[..b.len() / 4]);
        }
    });
}

/// With too little scratch for the whole transform, it takes shorter ones.
fn by_residues<L: Limb>(cpu: Cpu, a_len: usize, b_len: usize) -> Dispatcher<L, Native> {
    let free = Dispatcher::with_kernels(cpu.kernels());
    let limit = free.scratch_len(a_len, b_len) / 8 * 7;
    free.with_scratch_limit(limit.max(3 * (a_len + b_len)))
}
