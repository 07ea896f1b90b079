//! A long number times a few words, a row for each. Every row enters an unrolled block at the same step, so that
//! odd lengths cost no branches.

use core::arch::naked_asm;

use crate::unwind::cfi;

/// The words of a row that are unrolled.
pub(super) const BLOCK: usize = 32;

/// The code for each of those, in a row that sets its words and in one that adds to them.
const SET_BYTES: usize = 16;
pub(super) const ADD_BYTES: usize = 23;

/// Sets the block at rdi to rdx times the one at rsi, or adds that, and goes on for rcx blocks. Both point to the
/// middle, so that displacements fit a byte. It is entered `$bytes` after label 4 for each step to skip. The carry comes
/// in r8 and r9 alike, with both flags clear, and leaves in r9.
#[rustfmt::skip]
macro_rules! blocks {
    (set) => { blocks!("{SET_BYTES}", "", "") };
    (add) => { blocks!("{ADD_BYTES}", "adcx rax, [rdi + 8*(\\j - {BLOCK}/2)]\n", "adc r9, 0") };
    ($bytes:literal, $sum:literal, $carry:literal) => { concat!(
        "5:\n",
        "lea rsi, [rsi + 8*{BLOCK}]\n",
        "lea rdi, [rdi + 8*{BLOCK}]\n",
        "4:\n",
        ".irp j, 0,1,2,3,4,5,6,7,8,9,10,11,12,13,14,15,16,17,18,19,20,21,22,23,24,25,26,27,28,29,30,31\n",
        // The high halves alternate, and the last is in r9.
        ".if \\j & 1\n",
        "mulx r9, rax, [rsi + 8*(\\j - {BLOCK}/2)]\n",
        "adox rax, r8\n",
        ".else\n",
        "mulx r8, rax, [rsi + 8*(\\j - {BLOCK}/2)]\n",
        "adox rax, r9\n",
        ".endif\n",
        $sum,
        "mov [rdi + 8*(\\j - {BLOCK}/2)], rax\n",
        ".org 4b + ", $bytes, "*(\\j + 1), 0x90\n",
        ".endr\n",
        "mov r8d, 0\n",
        "adox r9, r8\n",
        "dec rcx\n",
        "jnz 5b\n",
        $carry,
    ) };
}

pub(super) use blocks;

/// Sets `out[..len + count]` to `factors[..count] * a[..len]`.
///
/// # Safety
///
/// The CPU has BMI2 and ADX, neither length is zero, the pointers are valid for those, and `out` overlaps neither input.
#[unsafe(naked)]
pub(super) unsafe extern "sysv64" fn rows(
    out: *mut u64,
    factors: *const u64,
    a: *const u64,
    len: usize,
    count: usize,
) {
    naked_asm!(
        cfi!(".cfi_startproc"),
        "lea rax, [rsi + 8*r8 - 8]",
        "push rax",
        cfi!(".cfi_adjust_cfa_offset 8"),
        "mov r11, rsi",
        // The first block has the odd words. r10 is the steps that it skips.
        "dec rcx",
        "mov r10d, ecx",
        "and r10d, {BLOCK} - 1",
        "lea rsi, [rdx + 8*r10 + 8 - 4*{BLOCK}]",
        "lea rdi, [rdi + 8*r10 + 8 - 4*{BLOCK}]",
        "xor r10d, {BLOCK} - 1",
        "and rcx, -{BLOCK}",
        "push rcx",
        cfi!(".cfi_adjust_cfa_offset 8"),
        "shr rcx, {BLOCK_BITS}",
        "inc rcx",
        "imul edx, r10d, {SET_BYTES}",
        "lea rax, [rip + 4f]",
        "add rax, rdx",
        "mov rdx, [r11]",
        "xor r8d, r8d",
        "xor r9d, r9d",
        "jmp rax",
        blocks!(set),
        "mov [rdi + 4*{BLOCK}], r9",
        "cmp r11, [rsp + 8]",
        "je 3f",
        "imul r10d, r10d, {ADD_BYTES}",
        "lea rax, [rip + 4f]",
        "add r10, rax",
        "2:",
        // Back by the words of the later blocks.
        "mov rcx, [rsp]",
        "lea rax, [8*rcx]",
        "sub rsi, rax",
        "sub rdi, rax",
        "add rdi, 8",
        "shr rcx, {BLOCK_BITS}",
        "inc rcx",
        "add r11, 8",
        "mov rdx, [r11]",
        "xor r8d, r8d",
        "xor r9d, r9d",
        "jmp r10",
        blocks!(add),
        "mov [rdi + 4*{BLOCK}], r9",
        "cmp r11, [rsp + 8]",
        "jne 2b",
        "3:",
        "add rsp, 16",
        cfi!(".cfi_def_cfa_offset 8"),
        "ret",
        cfi!(".cfi_endproc"),
        BLOCK = const BLOCK,
        BLOCK_BITS = const BLOCK.ilog2(),
        SET_BYTES = const SET_BYTES,
        ADD_BYTES = const ADD_BYTES,
    )
}

/// [`rows`] for one factor, with no set-up: eight words at a time, and the last of them leave wherever the row ends.
///
/// # Safety
///
/// As for `rows`.
#[unsafe(naked)]
pub(super) unsafe extern "sysv64" fn one_row(
    out: *mut u64,
    factor: *const u64,
    a: *const u64,
    len: usize,
) {
    naked_asm!(
        cfi!(".cfi_startproc"),
        "mov r10, rdx",
        "mov rdx, [rsi]",
        "lea r11, [rdi + 8*rcx]",
        "lea rsi, [rcx - 1]",
        "shr rsi, 3",
        "xor r9d, r9d",
        "test rsi, rsi",
        "jz 5f",
        "2:",
        ".irp j, 0,2,4,6",
        "mulx r8, rax, [r10 + 8*\\j]",
        "adc rax, r9",
        "mov [rdi + 8*\\j], rax",
        "mulx r9, rax, [r10 + 8*\\j + 8]",
        "adc rax, r8",
        "mov [rdi + 8*\\j + 8], rax",
        ".endr",
        "lea r10, [r10 + 64]",
        "lea rdi, [rdi + 64]",
        "lea rcx, [rcx - 8]",
        "dec rsi",
        "jnz 2b",
        "5:",
        ".irp j, 0,2,4,6",
        "mulx r8, rax, [r10 + 8*\\j]",
        "adc rax, r9",
        "mov [rdi + 8*\\j], rax",
        "dec ecx",
        "jz 3f",
        "mulx r9, rax, [r10 + 8*\\j + 8]",
        "adc rax, r8",
        "mov [rdi + 8*\\j + 8], rax",
        "dec ecx",
        "jz 4f",
        ".endr",
        "3:",
        "mov r9, r8",
        "4:",
        "adc r9, 0",
        "mov [r11], r9",
        "ret",
        cfi!(".cfi_endproc"),
    )
}
