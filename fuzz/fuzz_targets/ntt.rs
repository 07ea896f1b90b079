//! Each back end of the NTT: alone, and under Toom-Cook as a scratch limit puts it.

#![no_main]

use toom_fuzz::{Cpu, Lowered, Operand, Width, check, with_limb};
use toom_std::{Dispatcher, Error, Limb, Multiplier, Ntt};

libfuzzer_sys::fuzz_target!(|input: (Width, Cpu, Option<(Lowered, u16)>, Operand, Operand)| {
    let (width, cpu, limited, a, b) = input;
    with_limb!(width, run(cpu, limited, &a, &b));
});

fn run<L: Limb>(cpu: Cpu, limited: Option<(Lowered, u16)>, a: &Operand, b: &Operand) {
    let (a, b) = (a.limbs::<L>(2500), b.limbs(1200));
    let Some((lowered, limit)) = limited else {
        return check(&Ntt::with_kernels(cpu.kernels()), &a, &b);
    };
    let dispatcher = Dispatcher::with_kernels(cpu.kernels()).with_thresholds(lowered.thresholds());
    let dispatcher = dispatcher.with_scratch_limit(limit.into());
    match dispatcher.try_scratch_len(a.len(), b.len()) {
        Ok(needed) => assert!(needed <= limit.into()),
        Err(Error::ScratchLimit { needed, .. }) => return assert!(needed > limit.into()),
        Err(error) => panic!("{error}"),
    }
    if a != b || dispatcher.try_sqr_scratch_len(a.len()).is_ok() {
        check(&dispatcher, &a, &b);
    }
}
