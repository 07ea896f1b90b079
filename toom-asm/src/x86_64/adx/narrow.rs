//! Strips of up to five words, which have registers enough to need one carry flag.

use core::arch::naked_asm;

use super::strips::strip;
use crate::arch::mode::{ADD, SET, SUB};
use crate::unwind::cfi;

/// With fewer rows, saving and restoring the extra registers costs more than these strips gain.
const MIN_LEN: usize = 16;

/// Emits the lines for each column that a strip of width `N` has, with `\j` its index, `\w` the register of its
/// partial sum and `\t` the one for a part of the row. `\below` and `\above` are the `\w` before and the `\t`
/// after.
macro_rules! each_column {
    ($($line:expr),* $(,)?) => {
        each_column!(@ concat!($($line, "\n"),*);
            0 r9 rax r9 r11, 1 r10 r11 r9 rbx, 2 rbp rbx r10 r12, 3 r13 r12 rbp r14, 4 r15 r14 r13 r14)
    };
    (@ $body:expr; $($j:literal $w:ident $t:ident $below:ident $above:ident),*) => {
        concat!($(
            ".if ", $j, " < {N}\n.irp j, ", $j, "\n.irp w, ", stringify!($w), "\n.irp t, ", stringify!($t),
            "\n.irp below, ", stringify!($below), "\n.irp above, ", stringify!($above), "\n",
            $body,
            ".endr\n.endr\n.endr\n.endr\n.endr\n.endif\n",
        )*)
    };
}

/// [`strip`], in fewer instructions. Each row is two chains, one after the other:
///
/// ```text
/// t = sums + (the low half of the first product, and the high halves)
/// (sums, out[i]) = t + (out[i], and the other low halves)
/// ```
///
/// A borrow from `out[i]` is one more to take from the words above it, so it joins the second chain as a carry would.
///
/// # Safety
///
/// As for `strip`, with `N` from 2 to 5.
#[unsafe(naked)]
pub(super) unsafe extern "sysv64" fn narrow_strip<
    const N: usize,
    const MODE: u8,
    const HAS_TOP: bool,
>(
    out: *mut u64,
    factors: *const u64,
    a: *const u64,
    len: usize,
) -> u8 {
    naked_asm!(
        cfi!(".cfi_startproc"),
        ".if {N} > 3",
        "cmp rcx, {MIN_LEN}",
        "jb {strip}",
        ".endif",
        each_column!(
            ".if \\j >= 2",
            "push \\w", cfi!(".cfi_adjust_cfa_offset 8", ".cfi_rel_offset \\w, 0"),
            "push \\t", cfi!(".cfi_adjust_cfa_offset 8", ".cfi_rel_offset \\t, 0"),
            ".endif",
            "xor \\w, \\w",
        ),
        // The index runs up to zero from the ends.
        "lea r8, [rdx + 8*rcx]",
        "lea rdi, [rdi + 8*rcx]",
        "neg rcx",
        ".p2align 4",
        "2:",
        "mov rdx, [r8 + 8*rcx]",
        each_column!(
            ".if \\j == 0",
            "mulx \\above, \\t, [rsi]",
            "add \\t, \\w",
            ".elseif \\j < {N} - 1",
            "adc \\t, \\w",
            "mulx \\above, \\below, [rsi + 8*\\j]",
            ".else",
            "adc \\t, \\w",
            "mulx \\w, \\below, [rsi + 8*\\j]",
            "adc \\w, 0",
            ".endif",
        ),
        ".if {MODE} == {SUB}",
        "sub [rdi + 8*rcx], rax",
        ".elseif {MODE} == {ADD}",
        "add [rdi + 8*rcx], rax",
        ".else",
        "mov [rdi + 8*rcx], rax",
        ".endif",
        each_column!(
            ".if \\j == 1 && {MODE} == {SET}", "add \\below, \\t", ".elseif \\j", "adc \\below, \\t", ".endif",
            ".if \\j == {N} - 1", "adc \\w, 0", ".endif",
        ),
        "inc rcx",
        "jnz 2b",
        // No row carries out of the partial sums, so the flag is clear.
        each_column!(
            ".if {HAS_TOP} == 0",
            "mov [rdi + 8*\\j], \\w",
            ".elseif {MODE} == {SUB}",
            "sbb [rdi + 8*\\j], \\w",
            ".else",
            "adc [rdi + 8*\\j], \\w",
            ".endif",
            ".if \\j >= 2",
            "mov \\w, [rsp + 16*({N} - 1 - \\j) + 8]",
            "mov \\t, [rsp + 16*({N} - 1 - \\j)]",
            cfi!(".cfi_restore \\w", ".cfi_restore \\t"),
            ".endif",
        ),
        ".if {HAS_TOP}",
        "setc al",
        ".endif",
        ".if {N} > 2",
        "add rsp, 16*({N} - 2)",
        cfi!(".cfi_def_cfa_offset 8"),
        ".endif",
        "ret",
        cfi!(".cfi_endproc"),
        N = const N,
        MIN_LEN = const MIN_LEN,
        strip = sym strip::<N, MODE, HAS_TOP>,
        MODE = const MODE,
        SET = const SET,
        ADD = const ADD,
        SUB = const SUB,
        HAS_TOP = const HAS_TOP as u8,
    )
}
