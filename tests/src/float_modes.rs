//! The floating-point settings that a host may have made.

#[cfg(any(target_arch = "x86_64", all(target_arch = "x86", target_feature = "sse2")))]
mod register {
    use std::arch::asm;

    /// The default; rounding down, up and toward zero; flush to zero; every trap; all at once.
    pub const MODES: &[u64] = &[0x1f80, 0x3f80, 0x5f80, 0x7f80, 0x9fc0, 0x0000, 0xc040];

    pub fn read() -> u64 {
        let mut mode = 0u32;
        // SAFETY: it writes four bytes to `mode`.
        unsafe { asm!("stmxcsr [{}]", in(reg) &mut mode) };
        mode.into()
    }

    pub fn write(mode: u64) {
        // SAFETY: no reserved bit is set, and the callers do no floating-point arithmetic.
        unsafe { asm!("ldmxcsr [{}]", in(reg) &(mode as u32)) };
    }
}

#[cfg(target_arch = "aarch64")]
mod register {
    use std::arch::asm;

    /// The default; rounding up, down and toward zero; flush to zero; the inexact trap.
    pub const MODES: &[u64] = &[0, 1 << 22, 2 << 22, 3 << 22, 1 << 24, 1 << 12];

    pub fn read() -> u64 {
        let mode;
        // SAFETY: reading the register has no effect.
        unsafe { asm!("mrs {}, fpcr", out(reg) mode) };
        mode
    }

    pub fn write(mode: u64) {
        // SAFETY: no reserved bit is set, and the callers do no floating-point arithmetic.
        unsafe { asm!("msr fpcr, {}", in(reg) mode) };
    }
}

/// WebAssembly has no settings, and the other targets use no floating point.
#[cfg(not(any(
    target_arch = "x86_64",
    target_arch = "aarch64",
    all(target_arch = "x86", target_feature = "sse2")
)))]
mod register {
    /// This target has one mode.
    pub const MODES: &[u64] = &[0];

    pub fn read() -> u64 {
        0
    }

    pub fn write(_: u64) {}
}

pub use register::MODES;

/// Calls `work` in one of the [`MODES`], and checks that it leaves the settings as it found them.
pub fn in_mode<R>(mode: u64, work: impl FnOnce() -> R) -> R {
    let before = register::read();
    register::write(mode);
    let set = register::read();
    let result = std::hint::black_box(work)();
    let left = register::read();
    register::write(before);
    assert_eq!(left, set, "the floating-point settings changed");
    result
}
