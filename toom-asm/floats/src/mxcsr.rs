//! The register that governs SSE and AVX.

use core::arch::asm;

pub const HAS_DOUBLES: bool = true;

pub type State = u32;

/// The flag that we raise, as most hosts have already; and the five that we never do.
const INEXACT: u32 = 1 << 5;
const OTHER_FLAGS: u32 = INEXACT - 1;

/// The flags and the settings of arithmetic. Above them are the vendor's, such as AMD's bit 17.
const ARITHMETIC: u32 = 0xffff;
const ALL_MASKED: u32 = 0x1f80;

/// Returns what to restore, or `None` if our work would change nothing.
#[inline]
pub fn set_defaults() -> Option<State> {
    let mut found = 0u32;
    // SAFETY: the target has SSE2, and this writes the four bytes of `found`.
    unsafe { asm!("stmxcsr [{}]", in(reg) &mut found, options(nostack, preserves_flags)) };
    let ours = found & !ARITHMETIC | ALL_MASKED | INEXACT;
    (found & !OTHER_FLAGS != ours).then(|| {
        write(ours);
        found
    })
}

#[inline]
pub fn write(state: State) {
    // SAFETY: the settings are the default, or the host's own once our arithmetic is over.
    unsafe { asm!("ldmxcsr [{}]", in(reg) &state, options(nostack, readonly)) };
}
