//! The base-case square.
//!
//! ```text
//! for j in 1..n: out[j..] += a[j] * a[..j]
//! out = 2 * out + (a[0]², a[1]², ...)              doubling on CF, adding on OF
//! ```
//!
//! The rows of a square are the first rows of any longer one, so one unrolled triangle serves the
//! middle lengths. The shortest have their own, and the longest go by strips.

use core::arch::{asm, naked_asm};

use super::product::favours_registers;
use super::triangle::triangle;
use super::{Adx, Word};
use crate::unwind::cfi;

type Square = unsafe extern "sysv64" fn(*mut u64, *const u64, usize);

static SHORT: [Square; 15] = [
    short::<1>,
    short::<2>,
    three,
    short::<4>,
    short::<5>,
    short::<6>,
    short::<7>,
    short::<8>,
    short::<9>,
    short::<10>,
    short::<11>,
    short::<12>,
    short::<13>,
    short::<14>,
    short::<15>,
];

/// The unrolled rows of a longer square outgrow the cache of decoded instructions, if another thread shares the core.
const MAX_LEN: usize = 23;

/// Adds twice the word at `$at` to `$half`, and stores that there.
#[rustfmt::skip]
macro_rules! add_doubled {
    ($half:literal, $at:literal) => { concat!(
        "mov rax, ", $at, "\n",
        "adcx rax, rax\n",
        "adox ", $half, ", rax\n",
        "mov ", $at, ", ", $half,
    ) };
}

impl Adx {
    #[inline(always)]
    pub(in crate::arch) fn sqr<W: Word>(self, out: &mut [W], a: &[W]) {
        assert!(out.len() == 2 * a.len(), "the output is not twice as long as the operand");
        let square = match SHORT.get(a.len().wrapping_sub(1)) {
            Some(&square) => square,
            None if (1..=MAX_LEN).contains(&a.len()) && !favours_registers() => long,
            None if !a.is_empty() => return self.sqr_by_strips(out, a),
            None => return,
        };
        // SAFETY: `self` proves the instructions. The function is one for the length of `a`, and
        // `out` is twice as long.
        unsafe { square(out.as_mut_ptr().cast(), a.as_ptr().cast(), a.len()) }
    }

    /// For more words than [`SHORT`] has.
    #[inline(never)]
    fn sqr_by_strips<W: Word>(self, out: &mut [W], a: &[W]) {
        out[..a.len()].fill(W::zeroed());
        out[2 * a.len() - 1] = W::zeroed();
        // SAFETY: `self` proves the instructions. `a` has several words, and `out` twice as many, with zeros
        // in the low half. The loop's index runs over -2·len..0 from the end of `out`, and half of it from that of `a`.
        unsafe {
            triangle(out.as_mut_ptr().cast(), a.as_ptr().cast(), a.len());
            asm!(
                "xor eax, eax",
                ".p2align 4",
                "2:",
                "mov rdx, [{a} + 4*rcx]",
                "mulx r9, r8, rdx",
                add_doubled!("r8", "[{out} + 8*rcx]"),
                add_doubled!("r9", "[{out} + 8*rcx + 8]"),
                "lea rcx, [rcx + 2]",
                "jrcxz 3f",
                "jmp 2b",
                "3:",
                a = in(reg) a.as_ptr_range().end,
                out = in(reg) out[..2 * a.len()].as_mut_ptr_range().end,
                inout("rcx") (2 * a.len()).wrapping_neg() => _,
                out("rax") _, out("rdx") _, out("r8") _, out("r9") _,
                options(nostack),
            );
        }
    }
}

macro_rules! each_word {
    ($index:literal) => {
        concat!(".irp ", $index, ", 0,1,2,3,4,5,6,7,8,9,10,11,12,13,14,15,16,17,18,19,20,21,22\n")
    };
}

/// Row `\j`, with zero in r10. The high halves alternate between r8 and r9, and the last is in r8.
#[rustfmt::skip]
macro_rules! row {
    () => { concat!(
        "mov rdx, [rsi + 8*\\j]\n",
        "xor eax, eax\n",
        each_word!("k"),
        ".if \\k < \\j\n",
        ".if (\\j - \\k) & 1\n",
        "mulx r8, rax, [rsi + 8*\\k]\n",
        ".if \\k\n adcx rax, r9\n .endif\n",
        ".else\n",
        "mulx r9, rax, [rsi + 8*\\k]\n",
        ".if \\k\n adcx rax, r8\n .endif\n",
        ".endif\n",
        // No row has reached the last word yet.
        ".if \\k < \\j - 1\n adox rax, [rdi + 8*(\\j + \\k)]\n",
        ".elseif \\k\n adox rax, r10\n .endif\n",
        "mov [rdi + 8*(\\j + \\k)], rax\n",
        ".endif\n",
        ".endr\n",
        ".if \\j > 1\n adcx r8, r10\n adox r8, r10\n .endif\n",
        "mov [rdi + 16*\\j], r8",
    ) };
}

/// `out[..2·len] = a[..len]²`.
///
/// # Safety
///
/// The CPU has BMI2 and ADX, `len` is from 2 to [`MAX_LEN`], the pointers are valid for the lengths above,
/// and they do not overlap.
#[unsafe(naked)]
unsafe extern "sysv64" fn long(out: *mut u64, a: *const u64, len: usize) {
    naked_asm!(
        cfi!(".cfi_startproc"),
        "mov rcx, rdx",
        "xor r10d, r10d",
        each_word!("j"),
        ".if \\j",
        row!(),
        "cmp ecx, \\j + 1",
        "je 2f",
        ".endif",
        ".endr",
        "2:",
        "mov [rdi], r10",
        // The last pass is entered `len` steps before its end. Pointers 128 bytes past the ends give
        // each displacement four bytes, and each step 64.
        "lea rsi, [rsi + 8*rcx + 128]",
        "shl ecx, 4",
        "lea rdi, [rdi + rcx + 128]",
        "mov [rdi - 136], r10",
        "shl ecx, 2",
        "lea r11, [rip + 4f]",
        "sub r11, rcx",
        "xor eax, eax",
        "jmp r11",
        "3:",
        each_word!("i"),
        "mov rdx, [rsi - 128 - 8*({MAX_LEN} - \\i)]",
        "mulx r9, r8, rdx",
        add_doubled!("r8", "[rdi - 128 - 16*({MAX_LEN} - \\i)]"),
        add_doubled!("r9", "[rdi - 120 - 16*({MAX_LEN} - \\i)]"),
        ".org 3b + 64*(\\i + 1), 0x90",
        ".endr",
        "4:",
        "ret",
        cfi!(".cfi_endproc"),
        MAX_LEN = const MAX_LEN,
    )
}

/// [`long`] with no branch, and with the longest row first, which is a tenth faster at these lengths.
///
/// # Safety
///
/// As for [`long`], with `N` words.
#[unsafe(naked)]
unsafe extern "sysv64" fn short<const N: usize>(out: *mut u64, a: *const u64, _: usize) {
    naked_asm!(
        cfi!(".cfi_startproc"),
        "xor r10d, r10d",
        each_word!("i"),
        ".if \\i < {N} - 1",
        "mov rdx, [rsi + 8*\\i]",
        "xor r8d, r8d",
        each_word!("j"),
        ".if \\j > \\i && \\j < {N}",
        // The high halves alternate between r8 and r9.
        ".if (\\j - \\i) & 1",
        "mulx r9, rax, [rsi + 8*\\j]",
        ".if \\j > \\i + 1",
        "adcx rax, r8",
        ".endif",
        ".else",
        "mulx r8, rax, [rsi + 8*\\j]",
        "adcx rax, r9",
        ".endif",
        ".if \\i > 0",
        "adox rax, [rdi + 8*(\\i + \\j)]",
        ".endif",
        "mov [rdi + 8*(\\i + \\j)], rax",
        ".endif",
        ".endr",
        ".if ({N} - 1 - \\i) & 1",
        "mov r8, r9",
        ".endif",
        "adcx r8, r10",
        "adox r8, r10",
        "mov [rdi + 8*(\\i + {N})], r8",
        ".endif",
        ".endr",
        "xor eax, eax",
        each_word!("i"),
        ".if \\i < {N}",
        "mov rdx, [rsi + 8*\\i]",
        "mulx r9, r8, rdx",
        ".if \\i",
        add_doubled!("r8", "[rdi + 16*\\i]"),
        ".else",
        "mov [rdi], r8",
        ".endif",
        ".if \\i < {N} - 1",
        add_doubled!("r9", "[rdi + 16*\\i + 8]"),
        ".endif",
        ".endif",
        ".endr",
        "adcx r9, r10",
        "adox r9, r10",
        "mov [rdi + 16*{N} - 8], r9",
        "ret",
        cfi!(".cfi_endproc"),
        N = const N,
    )
}

/// [`short`] for three words, whose rows fit in r8 to r11.
///
/// # Safety
///
/// As for [`long`], with three words.
#[unsafe(naked)]
#[rustfmt::skip]
unsafe extern "sysv64" fn three(out: *mut u64, a: *const u64, _: usize) {
    naked_asm!(
        cfi!(".cfi_startproc"),
        "mov rdx, [rsi + 16]",
        "mulx r10, rcx, [rsi]",
        "mulx r11, rax, [rsi + 8]",
        "mov rdx, [rsi]",
        "mulx r9, r8, [rsi + 8]",
        "add r9, rcx", "adc r10, rax", "adc r11, 0",
        "xor eax, eax",
        "mulx rcx, rax, rdx",
        "mov [rdi], rax",
        "adcx r8, r8", "adox r8, rcx", "mov [rdi + 8], r8",
        "mov rdx, [rsi + 8]",
        "mulx rcx, rax, rdx",
        "adcx r9, r9", "adox r9, rax", "mov [rdi + 16], r9",
        "adcx r10, r10", "adox r10, rcx", "mov [rdi + 24], r10",
        "mov rdx, [rsi + 16]",
        "mulx rcx, rax, rdx",
        "adcx r11, r11", "adox r11, rax", "mov [rdi + 32], r11",
        "mov eax, 0",
        "adcx rcx, rax", "adox rcx, rax", "mov [rdi + 40], rcx",
        "ret",
        cfi!(".cfi_endproc"),
    )
}
