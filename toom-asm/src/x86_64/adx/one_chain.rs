//! Rows for AMD's Zen 1 and Zen 2. On Zen 1, two carry chains side by side take a quarter longer than these.

use core::arch::asm;

use super::{Adx, Word, common_len};
use crate::arch::mode::SUB;

impl Adx {
    /// [`row`](Self::row), to add or to subtract.
    ///
    /// Takes the odd word, the odd two, the odd four, and then two fours at a time. A block of the product is
    /// summed in registers and then added to memory, and the carry of that goes into the next block.
    #[inline(never)]
    pub(super) fn row_on_one_chain<W: Word, const MODE: u8>(
        self,
        acc: &mut [W],
        a: &[W],
        factor: u64,
    ) -> u64 {
        let carry;
        // SAFETY: `self` proves the instructions. The blocks add up to the common length of the slices.
        unsafe {
            asm!(
                "xor {carry:e}, {carry:e}",
                ".irp words, 1, 2, 4, 8",
                // Each test clears the carry flag.
                ".if \\words < 8",
                "test {len:l}, \\words",
                ".else",
                "shr {len}, 3",
                "test {len}, {len}",
                ".endif",
                "jz 3f",
                ".if \\words == 8",
                ".p2align 4",
                "2:",
                ".endif",
                ".irp at, 0, 32",
                ".if \\at < 8*\\words",
                "mulx {w1}, {w0}, [{a} + \\at]",
                "adc {w0}, {carry}",
                ".if \\words == 1",
                "mov {carry}, {w1}",
                ".elseif \\words == 2",
                "mulx {carry}, {low}, [{a} + 8]", "adc {w1}, {low}",
                ".else",
                "mulx {w2}, {low}, [{a} + \\at + 8]", "adc {w1}, {low}",
                "mulx {w3}, {low}, [{a} + \\at + 16]", "adc {w2}, {low}",
                "mulx {carry}, {low}, [{a} + \\at + 24]", "adc {w3}, {low}",
                ".endif",
                "adc {carry}, 0",
                ".if {MODE} == {SUB}",
                "sub [{acc} + \\at], {w0}",
                ".if \\words > 1", "sbb [{acc} + \\at + 8], {w1}", ".endif",
                ".if \\words > 2", "sbb [{acc} + \\at + 16], {w2}", "sbb [{acc} + \\at + 24], {w3}", ".endif",
                ".else",
                "add [{acc} + \\at], {w0}",
                ".if \\words > 1", "adc [{acc} + \\at + 8], {w1}", ".endif",
                ".if \\words > 2", "adc [{acc} + \\at + 16], {w2}", "adc [{acc} + \\at + 24], {w3}", ".endif",
                ".endif",
                ".endif",
                ".endr",
                "lea {a}, [{a} + 8*\\words]",
                "lea {acc}, [{acc} + 8*\\words]",
                ".if \\words == 8",
                "dec {len}",
                "jnz 2b",
                ".endif",
                "adc {carry}, 0",
                "3:",
                ".endr",
                len = inout(reg) common_len(acc, a) => _,
                acc = inout(reg) acc.as_mut_ptr() => _,
                a = inout(reg) a.as_ptr() => _,
                carry = out(reg) carry,
                low = out(reg) _,
                w0 = out(reg) _,
                w1 = out(reg) _,
                w2 = out(reg) _,
                w3 = out(reg) _,
                MODE = const MODE,
                SUB = const SUB,
                in("rdx") factor,
                options(nostack),
            );
        }
        carry
    }
}
