//! Strips: a long number times a few words, unrolled over those, with the partial sums in registers.

use core::arch::naked_asm;

use crate::arch::mode::{SET, SUB};
use crate::unwind::cfi;

/// The widest strip whose partial sums fit in registers.
pub(super) const WIDTH: usize = 8;

/// Emits the lines for each register of partial sums that a strip of width `N` uses, with `\j` its index, `\w` the
/// register and `\below` the one before it.
macro_rules! each_register {
    ($($line:expr),* $(,)?) => {
        each_register!(@ concat!($($line, "\n"),*);
            0 r10 r9, 1 r11 r10, 2 rbx r11, 3 rbp rbx, 4 r12 rbp, 5 r13 r12, 6 r14 r13, 7 r15 r14)
    };
    (@ $body:expr; $($j:literal $w:ident $below:ident),*) => {
        concat!($(
            ".if ", $j, " < {N}\n",
            ".irp j, ", $j, "\n.irp w, ", stringify!($w), "\n.irp below, ", stringify!($below), "\n",
            $body,
            ".endr\n.endr\n.endr\n.endif\n",
        )*)
    };
}

pub(super) use each_register;

/// [`strip`] with no loop and no saved register where `len` is `N`. For that, the lowest word of the partial sums
/// stays in `out`.
///
/// # Safety
///
/// As for [`strip`], with `N` from 2 to 4.
#[unsafe(naked)]
pub(super) unsafe extern "sysv64" fn short_strip<const N: usize>(
    out: *mut u64,
    factors: *const u64,
    a: *const u64,
    len: usize,
) -> u8 {
    naked_asm!(
        cfi!(".cfi_startproc"),
        "cmp rcx, {N}",
        "jne {strip}",
        "mov rcx, rdx",
        ".irp i, 0, 1, 2, 3",
        ".if \\i < {N}",
        "mov rdx, [rcx + 8*\\i]",
        "xor eax, eax",
        each_register!(@ concat!(
            ".if \\i > 0 && \\j > 0\n adox \\below, \\w\n .endif\n",
            "mulx \\w, rax, [rsi + 8*\\j]\n",
            ".if \\j > 0\n adcx \\below, rax\n .else\n",
            ".if \\i > 0\n adcx rax, [rdi + 8*\\i]\n .endif\n",
            "mov [rdi + 8*\\i], rax\n .endif\n",
            ".if \\j == {N} - 1\n",
            ".if \\i > 0\n mov eax, 0\n adox \\w, rax\n .endif\n",
            "adc \\w, 0\n .endif\n",
        ); 0 r8 r8, 1 r9 r8, 2 r10 r9, 3 r11 r10),
        "mov [rdi + 8*\\i + 8], r8",
        ".endif",
        ".endr",
        each_register!(@ ".if \\j > 0\n mov [rdi + 8*({N} + \\j)], \\w\n .endif\n"; 1 r9 r8, 2 r10 r9, 3 r11 r10),
        "ret",
        cfi!(".cfi_endproc"),
        N = const N,
        strip = sym strip::<N, SET, false>,
    )
}

/// [`strip`] with its partial sums in `out`, for widths at which a stored word is ready before the
/// next row needs it.
///
/// # Safety
///
/// As for [`strip`], with `N` at most 16.
#[unsafe(naked)]
pub(super) unsafe extern "sysv64" fn wide_strip<const N: usize>(
    out: *mut u64,
    factors: *const u64,
    a: *const u64,
    len: usize,
) -> u8 {
    naked_asm!(
        cfi!(".cfi_startproc"),
        "mov r8, rdx",
        "xor r11d, r11d",
        // The first row has nothing to add to; the second is the loop.
        ".irp looping, 0, 1",
        ".if \\looping",
        "dec rcx",
        "jz 3f",
        ".p2align 4",
        "2:",
        "add r8, 8",
        "add rdi, 8",
        "xor eax, eax",
        ".endif",
        "mov rdx, [r8]",
        ".irp j, 0,1,2,3,4,5,6,7,8,9,10,11,12,13,14,15",
        ".if \\j < {N}",
        // The high halves alternate, and the last is in r9.
        ".if ({N} - \\j) & 1",
        "mulx r9, rax, [rsi + 8*\\j]",
        ".if \\j > 0",
        "adcx rax, r10",
        ".endif",
        ".else",
        "mulx r10, rax, [rsi + 8*\\j]",
        ".if \\j > 0",
        "adcx rax, r9",
        ".endif",
        ".endif",
        ".if \\looping",
        "adox rax, [rdi + 8*\\j]",
        ".endif",
        "mov [rdi + 8*\\j], rax",
        ".endif",
        ".endr",
        "adcx r9, r11",
        ".if \\looping",
        "adox r9, r11",
        ".endif",
        "mov [rdi + 8*{N}], r9",
        ".endr",
        "dec rcx",
        "jnz 2b",
        "3:",
        "ret",
        cfi!(".cfi_endproc"),
        N = const N,
    )
}

/// Sets `out[..len + N]` to `factors[..N] * a[..len]`, or adds or subtracts that. The top `N` words count as
/// zero unless `HAS_TOP`. If it has, the result is the carry; otherwise it means nothing.
///
/// ```text
/// sums = 0                                         N registers
/// for i in 0..len:
///     (sums, out[i]) = sums + factors * a[i] (+ out[i])
/// out[len..] = sums
/// ```
///
/// Each register takes the high half of its product as soon as its old value has moved down to the register below,
/// so the partial sums shift down without a copy. The sum is below β^(N+1), so both carry chains end in the top
/// register. To subtract, it adds to the complement of the low words.
///
/// # Safety
///
/// The CPU has BMI2 and ADX, `len` is not zero, the pointers are valid for the lengths above, and
/// `out` overlaps neither input.
#[unsafe(naked)]
pub(super) unsafe extern "sysv64" fn strip<const N: usize, const MODE: u8, const HAS_TOP: bool>(
    out: *mut u64,
    factors: *const u64,
    a: *const u64,
    len: usize,
) -> u8 {
    naked_asm!(
        cfi!(".cfi_startproc"),
        each_register!(".if \\j >= 2", "push \\w", cfi!(".cfi_adjust_cfa_offset 8", ".cfi_rel_offset \\w, 0"), ".endif"),
        // No register is left to hold a zero.
        "push 0",
        cfi!(".cfi_adjust_cfa_offset 8"),
        "mov r8, rdx",
        // The first row has no partial sums to add.
        "mov rdx, [r8]",
        "xor eax, eax",
        "mulx r10, r9, [rsi]",
        ".if {MODE} == {SUB}",
        "mov rax, [rdi]",
        "not rax",
        "adcx r9, rax",
        "not r9",
        ".elseif {MODE} != {SET}",
        "adcx r9, [rdi]",
        ".endif",
        "mov [rdi], r9",
        each_register!(
            ".if \\j > 0",
            "mulx \\w, rax, [rsi + 8*\\j]",
            "adcx \\below, rax",
            ".endif",
            ".if \\j == {N} - 1",
            "adc \\w, 0",
            ".endif",
        ),
        // The index runs up to zero from the ends.
        "lea r8, [r8 + 8*rcx]",
        "lea rdi, [rdi + 8*rcx]",
        "neg rcx",
        "inc rcx",
        "jz 3f",
        ".p2align 4",
        "2:",
        "mov rdx, [r8 + 8*rcx]",
        "xor eax, eax",
        ".if {MODE} != {SET}",
        "mov r9, [rdi + 8*rcx]",
        ".if {MODE} == {SUB}",
        "not r9",
        ".endif",
        "adox r9, r10",
        ".else",
        "mov r9, r10",
        ".endif",
        each_register!(
            ".if \\j > 0",
            "adox \\below, \\w",
            ".endif",
            "mulx \\w, rax, [rsi + 8*\\j]",
            "adcx \\below, rax",
            ".if \\j == 0",
            ".if {MODE} == {SUB}",
            "not r9",
            ".endif",
            "mov [rdi + 8*rcx], r9",
            ".endif",
            ".if \\j == {N} - 1",
            "adox \\w, [rsp]",
            "adc \\w, 0",
            ".endif",
        ),
        "inc rcx",
        "jnz 2b",
        "3:",
        ".if {HAS_TOP}",
        "xor eax, eax",
        ".endif",
        each_register!(
            ".if {HAS_TOP} == 0",
            "mov [rdi + 8*\\j], \\w",
            ".elseif {MODE} == {SUB}",
            "sbb [rdi + 8*\\j], \\w",
            ".else",
            "adc [rdi + 8*\\j], \\w",
            ".endif",
            ".if \\j >= 2",
            "mov \\w, [rsp + 8*({N} - \\j)]",
            cfi!(".cfi_restore \\w"),
            ".endif",
        ),
        ".if {HAS_TOP}",
        "setc al",
        ".endif",
        "add rsp, 8*({N} - 1)",
        cfi!(".cfi_def_cfa_offset 8"),
        "ret",
        cfi!(".cfi_endproc"),
        N = const N,
        MODE = const MODE,
        SET = const SET,
        SUB = const SUB,
        HAS_TOP = const HAS_TOP as u8,
    )
}
