//! The base-case product: the shorter operand is cut into strips, and each is unrolled.

use core::arch::naked_asm;

use bytemuck::cast;

use super::{Adx, Word};
use crate::arch::mode::{ADD, SET};
use crate::cpuid::is_zen_1_or_2;
use crate::unwind::cfi;

/// The widest strip whose partial sums fit in registers.
const WIDTH: usize = 8;

/// From this length, strips in registers are faster than a wide one.
const LONG_ROW: usize = 33;

/// From this length for each factor, rows are faster than a strip.
const NARROW_ROW: usize = 16;

type Strip = unsafe extern "sysv64" fn(*mut u64, *const u64, *const u64, usize);

macro_rules! strips {
    ($($short:literal)*; $($narrow:literal)*; $($wide:literal)*) => {
        [$(short_strip::<$short>,)* $(strip::<$narrow, false>,)* $(wide_strip::<$wide>),*]
    };
}

static FIRST_STRIPS: [Strip; 2 * WIDTH - 1] = strips!(2 3 4; 5 6 7 8; 9 10 11 12 13 14 15 16);

/// From this length, rows on one carry chain are faster than any strip, on the CPUs that take those.
const ONE_CHAIN_ROW: usize = 40;

#[inline(always)]
fn suits_one_chain(long: usize) -> bool {
    long >= ONE_CHAIN_ROW && is_zen_1_or_2()
}

impl Adx {
    /// Whether a product of these lengths is no faster than its rows.
    #[inline(always)]
    pub(in crate::arch) fn suits_rows(self, long: usize, short: usize) -> bool {
        short < WIDTH && long >= NARROW_ROW * short || suits_one_chain(long)
    }

    /// Multiplies if that takes one row or one short strip. Returns whether it did.
    #[inline(always)]
    pub(in crate::arch) fn multiply_if_one_strip<W: Word>(
        self,
        out: &mut [W],
        a: &[W],
        b: &[W],
    ) -> bool {
        assert!(out.len() == a.len() + b.len(), "the output is not as long as both operands");
        let (long, short) = if a.len() < b.len() { (b, a) } else { (a, b) };
        let strip = match (short, FIRST_STRIPS.get(short.len().wrapping_sub(2))) {
            (_, Some(strip)) if long.len() < NARROW_ROW * short.len() || short.len() == WIDTH => {
                strip
            }
            (&[factor], _) => {
                out[long.len()] =
                    cast(self.row::<W, SET>(&mut out[..long.len()], long, cast(factor)));
                return true;
            }
            _ => return false,
        };
        let (out, factors) = (out.as_mut_ptr().cast(), short.as_ptr().cast());
        // SAFETY: `self` proves the instructions. The strip is as wide as `short`, `long` is no
        // shorter and so not empty, and `out` is as long as both.
        unsafe { strip(out, factors, long.as_ptr().cast(), long.len()) };
        true
    }

    /// The limbs that do not fill a strip come first, and overwrite `out`; the strips add to it.
    pub(in crate::arch) fn mul<W: Word>(self, out: &mut [W], a: &[W], b: &[W]) {
        assert!(out.len() == a.len() + b.len(), "the output is not as long as both operands");
        let (long, short) = if a.len() < b.len() { (b, a) } else { (a, b) };
        if short.is_empty() {
            return out.fill(W::zeroed());
        }
        if suits_one_chain(long.len()) {
            self.multiply_if_one_strip(&mut out[..=long.len()], long, &short[..1]);
            return self.add_rows_on_one_chain(&mut out[1..], long, &short[1..]);
        }
        let widest = if long.len() < LONG_ROW { 2 * WIDTH } else { WIDTH };
        let first = short.len() - short.len().saturating_sub(widest).next_multiple_of(WIDTH);
        if !self.multiply_if_one_strip(&mut out[..long.len() + first], long, &short[..first]) {
            self.multiply_if_one_strip(&mut out[..=long.len()], long, &short[..1]);
            for (index, &factor) in short[..first].iter().enumerate().skip(1) {
                out[index + long.len()] =
                    cast(self.row::<W, ADD>(&mut out[index..][..long.len()], long, cast(factor)));
            }
        }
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

/// Emits the lines for each register of the window that a strip of width `N` uses, with `\j` its
/// index, `\w` the register and `\below` the one before it.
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

/// [`strip`] with no loop and no saved register where `len` is `N`. For that, the lowest word of the
/// window stays in `out`.
///
/// # Safety
///
/// As for [`strip`], with `N` from 2 to 4.
#[unsafe(naked)]
unsafe extern "sysv64" fn short_strip<const N: usize>(
    out: *mut u64,
    factors: *const u64,
    a: *const u64,
    len: usize,
) {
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
        strip = sym strip::<N, false>,
    )
}

/// [`strip`] with its partial sums in `out`, for widths at which a stored word is ready before the
/// next row needs it.
///
/// # Safety
///
/// As for [`strip`], with `N` at most 16.
#[unsafe(naked)]
unsafe extern "sysv64" fn wide_strip<const N: usize>(
    out: *mut u64,
    factors: *const u64,
    a: *const u64,
    len: usize,
) {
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

/// `out[..len + N] = factors[..N] * a[..len]`, plus `out[..len]` if `ADDS`.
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
unsafe extern "sysv64" fn strip<const N: usize, const ADDS: bool>(
    out: *mut u64,
    factors: *const u64,
    a: *const u64,
    len: usize,
) {
    naked_asm!(
        cfi!(".cfi_startproc"),
        each_register!(".if \\j >= 2", "push \\w", cfi!(".cfi_adjust_cfa_offset 8", ".cfi_rel_offset \\w, 0"), ".endif"),
        // No register is left to hold a zero.
        "push 0",
        cfi!(".cfi_adjust_cfa_offset 8"),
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
        ".if {ADD}",
        "mov r9, [rdi + 8*rcx]",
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
        each_register!(
            "mov [rdi + 8*\\j], \\w",
            ".if \\j >= 2",
            "mov \\w, [rsp + 8*({N} - \\j)]",
            cfi!(".cfi_restore \\w"),
            ".endif",
        ),
        "add rsp, 8*({N} - 1)",
        cfi!(".cfi_def_cfa_offset 8"),
        "ret",
        cfi!(".cfi_endproc"),
        N = const N,
        ADD = const ADDS as u8,
    )
}
