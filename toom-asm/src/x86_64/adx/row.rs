//! A number times one word.

use core::arch::naked_asm;

use super::{Adx, Word, common_len};
use crate::arch::mode::SUB;
use crate::cpuid::is_zen_1_or_2;
use crate::unwind::cfi;

impl Adx {
    /// Adds `a * factor` to `acc`, or subtracts it. Returns the word carried or borrowed.
    #[inline(always)]
    pub(in crate::arch) fn row<W: Word, const MODE: u8>(
        self,
        acc: &mut [W],
        a: &[W],
        factor: u64,
    ) -> u64 {
        let len = common_len(acc, a);
        if is_zen_1_or_2() {
            return self.row_on_one_chain::<W, MODE>(acc, a, factor);
        }
        // SAFETY: `self` proves the instructions, and both slices have `len` words.
        unsafe { row::<MODE>(acc.as_mut_ptr().cast(), a.as_ptr().cast(), factor, len) }
    }
}

/// Takes the odd word, the odd two, the odd four, and then eight at a time. The product carries on
/// OF and the sum on CF. To subtract, it adds the complement, and CF means no borrow.
///
/// # Safety
///
/// The CPU has BMI2 and ADX, and the pointers are valid for `len` words and do not overlap.
#[unsafe(naked)]
unsafe extern "sysv64" fn row<const MODE: u8>(
    acc: *mut u64,
    a: *const u64,
    factor: u64,
    len: usize,
) -> u64 {
    naked_asm!(
        cfi!(".cfi_startproc"),
        "xor eax, eax",
        "xor r10d, r10d",
        ".irp words, 1, 2, 4, 8",
        // Each test clears both flags.
        ".if \\words < 8",
        "test cl, \\words",
        ".else",
        "shr rcx, 3",
        "test rcx, rcx",
        ".endif",
        "jz 3f",
        ".if {MODE} == {SUB}",
        "stc",
        ".endif",
        ".if \\words == 8",
        ".p2align 4",
        "2:",
        ".endif",
        ".irp j, 0,1,2,3,4,5,6,7",
        ".if \\j < \\words",
        // The high halves alternate, and the last is in rax.
        ".if (\\words - \\j) & 1",
        "mulx rax, r8, [rsi + 8*\\j]",
        ".if \\j",
        "adox r8, r9",
        ".endif",
        ".else",
        "mulx r9, r8, [rsi + 8*\\j]",
        "adox r8, rax",
        ".endif",
        ".if {MODE} == {SUB}",
        "not r8",
        ".endif",
        "adcx r8, [rdi + 8*\\j]",
        "mov [rdi + 8*\\j], r8",
        ".endif",
        ".endr",
        "adox rax, r10",
        "lea rsi, [rsi + 8*\\words]",
        "lea rdi, [rdi + 8*\\words]",
        ".if \\words == 8",
        "dec rcx",
        "jnz 2b",
        ".endif",
        ".if {MODE} == {SUB}",
        "sbb rax, -1",
        ".else",
        "adc rax, 0",
        ".endif",
        "3:",
        ".endr",
        "ret",
        cfi!(".cfi_endproc"),
        MODE = const MODE,
        SUB = const SUB,
    )
}
