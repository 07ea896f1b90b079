//! Floating-point settings that only assembly can reach.

use core::arch::asm;

use toom_kernel::backend::FloatControl;

#[derive(Clone, Copy)]
pub(super) struct Registers;

#[cfg(target_arch = "x86")]
impl FloatControl for Registers {
    /// MXCSR.
    type State = u32;

    fn enter() -> Option<u32> {
        const ALL_MASKED: u32 = 0x1f80;
        let mut found = 0;
        // SAFETY: the target has SSE2, and this writes the four bytes of `found`.
        unsafe { asm!("stmxcsr [{}]", in(reg) &mut found, options(nostack)) };
        Self::leave(ALL_MASKED);
        Some(found)
    }

    fn leave(state: u32) {
        // SAFETY: the value is the default, or the host's own once our arithmetic is over.
        unsafe { asm!("ldmxcsr [{}]", in(reg) &state, options(nostack)) };
    }
}

#[cfg(target_arch = "aarch64")]
impl FloatControl for Registers {
    /// FPCR, the settings, and FPSR, the flags.
    type State = [u64; 2];

    fn enter() -> Option<[u64; 2]> {
        const INEXACT: u64 = 1 << 4;
        let (settings, flags): (u64, u64);
        // SAFETY: the target has NEON, and reading its registers has no effect.
        unsafe { asm!("mrs {}, fpcr", "mrs {}, fpsr", out(reg) settings, out(reg) flags, options(nostack)) };
        (settings != 0 || flags & INEXACT == 0).then(|| {
            Self::leave([0, flags]);
            [settings, flags]
        })
    }

    fn leave([settings, flags]: [u64; 2]) {
        // SAFETY: the settings are the default, or the host's own once our arithmetic is over.
        unsafe { asm!("msr fpcr, {}", "msr fpsr, {}", in(reg) settings, in(reg) flags, options(nostack)) };
    }
}
