//! The base-case product, in strips of up to eight words whose partial sums stay in registers.

use core::arch::naked_asm;

use super::{Adx, Word};

const WIDTH: usize = 8;

type Strip = unsafe extern "sysv64" fn(*mut u64, *const u64, *const u64, usize);

static FIRST_STRIPS: [Strip; WIDTH] = [
    single_row,
    strip::<2, false>,
    strip::<3, false>,
    strip::<4, false>,
    strip::<5, false>,
    strip::<6, false>,
    strip::<7, false>,
    strip::<8, false>,
];

impl Adx {
    /// Multiplies if the shorter operand is one strip wide. Returns whether it did.
    #[inline(always)]
    pub(in crate::arch) fn try_one_strip<W: Word>(self, out: &mut [W], a: &[W], b: &[W]) -> bool {
        assert!(out.len() == a.len() + b.len(), "the output is not as long as both operands");
        let (long, short) = if a.len() < b.len() { (b, a) } else { (a, b) };
        let Some(strip) = FIRST_STRIPS.get(short.len().wrapping_sub(1)) else { return false };
        let (out, factors) = (out.as_mut_ptr().cast(), short.as_ptr().cast());
        // SAFETY: `self` proves the instructions. The strip is as wide as `short`, `long` is no
        // shorter and so not empty, and `out` is as long as both.
        unsafe { strip(out, factors, long.as_ptr().cast(), long.len()) };
        true
    }

    /// The first strip takes the odd words and overwrites `out`; the others add to it.
    pub(in crate::arch) fn mul<W: Word>(self, out: &mut [W], a: &[W], b: &[W]) {
        assert!(out.len() == a.len() + b.len(), "the output is not as long as both operands");
        let (long, short) = if a.len() < b.len() { (b, a) } else { (a, b) };
        if short.is_empty() {
            return out.fill(W::zeroed());
        }
        let first = (short.len() - 1) % WIDTH + 1;
        self.try_one_strip(&mut out[..long.len() + first], long, &short[..first]);
        for (index, factors) in short[first..].as_chunks::<WIDTH>().0.iter().enumerate() {
            let out = &mut out[first + index * WIDTH..][..long.len() + WIDTH];
            // SAFETY: `self` proves the instructions. `factors` has WIDTH words, `out` is as long
            // as it and `long` together, and `long` is no shorter than `short`, so not empty.
            unsafe {
                strip::<WIDTH, true>(
                    out.as_mut_ptr().cast(),
                    factors.as_ptr().cast(),
                    long.as_ptr().cast(),
                    long.len(),
                );
            }
        }
    }
}

/// [`strip`] for one factor, where a single carry chain can run from word to word.
///
/// # Safety
///
/// As for [`strip`], with `N` = 1.
#[unsafe(naked)]
unsafe extern "sysv64" fn single_row(out: *mut u64, factor: *const u64, a: *const u64, len: usize) {
    naked_asm!(
        "lea r8, [rdx + 8*rcx]",
        "lea rdi, [rdi + 8*rcx]",
        "mov rdx, [rsi]",
        "neg rcx",
        "xor r9d, r9d",
        ".p2align 5",
        "2:",
        "mulx r10, rax, [r8 + 8*rcx]",
        "adc rax, r9",
        "mov [rdi + 8*rcx], rax",
        "mov r9, r10",
        "inc rcx",
        "jnz 2b",
        "adc r9, 0",
        "mov [rdi], r9",
        "ret",
    )
}

/// Emits the lines for each register of the window that a strip of width `N` uses, with `\j` its
/// index, `\w` the register and `\below` the one before it.
macro_rules! each_register {
    ($($line:literal),* $(,)?) => {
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

/// `out[..len + N] = factors[..N] * a[..len]`, plus `out[..len]` if `ADD`.
///
/// ```text
/// window = 0                                       N registers
/// for i in 0..len:
///     (window, out[i]) = window + factors * a[i] (+ out[i])
/// out[len..] = window
/// ```
///
/// Each register takes the high half of its product as soon as its old value has moved down to
/// the register below, so the window slides without a copy. The sum is below β^(N+1), so both
/// carry chains end in the top register.
///
/// # Safety
///
/// The CPU has BMI2 and ADX, `len` is not zero, the pointers are valid for the lengths above, and
/// `out` overlaps neither input.
#[unsafe(naked)]
unsafe extern "sysv64" fn strip<const N: usize, const ADD: bool>(
    out: *mut u64,
    factors: *const u64,
    a: *const u64,
    len: usize,
) {
    naked_asm!(
        each_register!(".if \\j >= 2", "push \\w", ".endif"),
        "mov r8, rdx",
        // The first row has no window to add.
        "mov rdx, [r8]",
        "xor eax, eax",
        "mulx r10, r9, [rsi]",
        ".if {ADD}",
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
        "dec rcx",
        "jz 3f",
        ".p2align 4",
        "2:",
        "add r8, 8",
        "add rdi, 8",
        "mov rdx, [r8]",
        "mov r9, r10",
        "xor eax, eax",
        ".if {ADD}",
        "adox r9, [rdi]",
        ".endif",
        each_register!(
            ".if \\j > 0",
            "adox \\below, \\w",
            ".endif",
            "mulx \\w, rax, [rsi + 8*\\j]",
            "adcx \\below, rax",
            ".if \\j == 0",
            "mov [rdi], r9",
            "mov r9d, 0",
            ".endif",
            ".if \\j == {N} - 1",
            "adox \\w, r9",
            "adcx \\w, r9",
            ".endif",
        ),
        "dec rcx",
        "jnz 2b",
        "3:",
        each_register!(
            "mov [rdi + 8 + 8*\\j], \\w",
            ".if \\j >= 2",
            "mov \\w, [rsp + 8*({N} - 1 - \\j)]",
            ".endif",
        ),
        ".if {N} > 2",
        "add rsp, 8*({N} - 2)",
        ".endif",
        "ret",
        N = const N,
        ADD = const ADD as u8,
    )
}
