//! The products of different words of one number, by strips.
//!
//! The strip of the lowest eight words starts as a triangle: its partial sums grow by a register in each row, up to
//! the whole width. The words above those have a strip of their own, and so on.

use core::arch::naked_asm;

use super::strips::{WIDTH, each_register};
use crate::unwind::cfi;

/// Adds the product of rdx and the first `\k` factors to the partial sums and to r9 below them, and shifts them
/// down. They have `\filled` words before.
#[rustfmt::skip]
macro_rules! row {
    () => { concat!(
        "xor eax, eax\n",
        ".if \\k > 1\n adox r9, r10\n .endif\n",
        each_register!(
            ".if \\j < \\k",
            ".if \\j > 0 && \\j < \\filled", "adox \\below, \\w", ".endif",
            ".if \\j > 0 && \\j == \\filled", "adox \\below, [rsp]", ".endif",
            "mulx \\w, rax, [rsi + 8*\\j]",
            "adcx \\below, rax",
            ".if \\j == \\k - 1", "adox \\w, [rsp]", "adc \\w, 0", ".endif",
            ".endif",
        ),
    ) };
}

/// Sets `out[1..2·len - 1]` to the sum of `a[i] * a[j]·β^(i + j)`, for i below j.
///
/// # Safety
///
/// The CPU has BMI2 and ADX, and `len` is at least 2. `a` is valid for `len` words and `out` for twice as
/// many, of which the first `len` are zero; they do not overlap.
#[unsafe(naked)]
pub(super) unsafe extern "sysv64" fn triangle(out: *mut u64, a: *const u64, len: usize) {
    naked_asm!(
        cfi!(".cfi_startproc"),
        each_register!(".if \\j >= 2", "push \\w", cfi!(".cfi_adjust_cfa_offset 8", ".cfi_rel_offset \\w, 0"), ".endif"),
        "push 0",
        cfi!(".cfi_adjust_cfa_offset 8"),
        // r8 is the end of `a`. Each strip starts with rdi and rsi at its first word.
        "lea r8, [rsi + 8*rdx]",
        "4:",
        "mov rcx, rsi",
        "sub rcx, r8",
        "sar rcx, 3",
        ".irp k, 1,2,3,4,5,6,7,8",
        "mov rdx, [rsi + 8*\\k]",
        "mov r9, [rdi + 8*\\k]",
        ".irp filled, (\\k-1)",
        row!(),
        ".endr",
        "mov [rdi + 8*\\k], r9",
        "cmp rcx, -1 - \\k",
        "jne 5f",
        each_register!(".if \\j < \\k", "mov [rdi + 8*(\\k + 1 + \\j)], \\w", ".endif"),
        "jmp 6f",
        "5:",
        ".endr",
        // The index runs up to zero from the ends.
        "lea rax, [8*rcx]",
        "sub rdi, rax",
        "add rcx, {N} + 1",
        ".p2align 4",
        "2:",
        "mov rdx, [r8 + 8*rcx]",
        "mov r9, [rdi + 8*rcx]",
        ".irp k, {N}",
        ".irp filled, {N}",
        row!(),
        ".endr",
        ".endr",
        "mov [rdi + 8*rcx], r9",
        "inc rcx",
        "jnz 2b",
        each_register!("mov [rdi + 8*\\j], \\w"),
        "sub rdi, r8",
        "lea rdi, [rdi + rsi + 16*{N}]",
        "add rsi, 8*{N}",
        "jmp 4b",
        "6:",
        each_register!(".if \\j >= 2", "mov \\w, [rsp + 8*({N} - \\j)]", cfi!(".cfi_restore \\w"), ".endif"),
        "add rsp, 8*({N} - 1)",
        cfi!(".cfi_def_cfa_offset 8"),
        "ret",
        cfi!(".cfi_endproc"),
        N = const WIDTH,
    )
}
