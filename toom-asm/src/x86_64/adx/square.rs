//! The base-case square, fully unrolled for each length.

use core::arch::naked_asm;

use super::{Adx, Word};
use crate::unwind::cfi;

type Square = unsafe extern "sysv64" fn(*mut u64, *const u64);

macro_rules! squares {
    ($($len:literal)*) => { [$(square::<$len>),*] };
}

/// Longer squares belong to Karatsuba.
static SQUARES: [Square; 20] = squares!(1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20);

impl Adx {
    #[inline(always)]
    pub(in crate::arch) fn sqr<W: Word>(self, out: &mut [W], a: &[W]) {
        assert!(out.len() == 2 * a.len(), "the output is not twice as long as the operand");
        match SQUARES.get(a.len().wrapping_sub(1)) {
            // SAFETY: `self` proves the instructions. The function is the one for the length of
            // `a`, and `out` is twice as long.
            Some(square) => unsafe { square(out.as_mut_ptr().cast(), a.as_ptr().cast()) },
            None => self.mul(out, a, a),
        }
    }
}

macro_rules! each_word {
    ($index:literal) => {
        concat!(".irp ", $index, ", 0,1,2,3,4,5,6,7,8,9,10,11,12,13,14,15,16,17,18,19")
    };
}

/// `out[..2N] = a[..N]²`.
///
/// ```text
/// for i in 0..N-1: out[2i+1..] += a[i] * a[i+1..]
/// out = 2 * out + (a[0]², a[1]², ...)              doubling on CF, adding on OF
/// ```
///
/// # Safety
///
/// The CPU has BMI2 and ADX, `N` is from 1 to 20, the pointers are valid for the lengths above,
/// and they do not overlap.
#[unsafe(naked)]
unsafe extern "sysv64" fn square<const N: usize>(out: *mut u64, a: *const u64) {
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
        ".if \\i > 0",
        "mov rax, [rdi + 16*\\i]",
        "adcx rax, rax",
        "adox r8, rax",
        ".endif",
        "mov [rdi + 16*\\i], r8",
        ".if \\i < {N} - 1",
        "mov rax, [rdi + 16*\\i + 8]",
        ".else",
        "mov rax, r10",
        ".endif",
        "adcx rax, rax",
        "adox r9, rax",
        "mov [rdi + 16*\\i + 8], r9",
        ".endif",
        ".endr",
        "ret",
        cfi!(".cfi_endproc"),
        N = const N,
    )
}
