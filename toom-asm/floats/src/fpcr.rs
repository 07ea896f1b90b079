//! The floating-point registers of aarch64.

use core::arch::asm;

pub const HAS_DOUBLES: bool = true;

/// FPCR, the settings, and FPSR, the flags.
pub type State = [u64; 2];

/// Returns what to restore, or `None` if our work would change nothing.
#[inline]
pub fn set_defaults() -> Option<State> {
    const INEXACT: u64 = 1 << 4;
    let (settings, flags): (u64, u64);
    // SAFETY: the target has NEON, and reading its registers has no effect.
    unsafe {
        asm!("mrs {}, fpcr", "mrs {}, fpsr", out(reg) settings, out(reg) flags, options(nostack));
    }
    (settings != 0 || flags & INEXACT == 0).then(|| {
        write([0, flags]);
        [settings, flags]
    })
}

#[inline]
pub fn write([settings, flags]: State) {
    // SAFETY: the settings are the default, or the host's own once our arithmetic is over.
    unsafe {
        asm!("msr fpcr, {}", "msr fpsr, {}", in(reg) settings, in(reg) flags, options(nostack));
    }
}
