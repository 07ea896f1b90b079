//! Montgomery's reduction, by strips whose factors are found on the way.
//!
//! ```text
//! window = product[..N]                                      N registers
//! N times: q = window[0] * inverse
//!          window = (window + q * modulus[..N]) / β
//! ```
//!
//! That is all for a short modulus. A longer one keeps those N factors, and goes on as a strip over its other words.

use core::arch::naked_asm;

use super::strips::{WIDTH, each_register};
use super::{Adx, Word, common_len};
use crate::unwind::cfi;

type Short = unsafe extern "sysv64" fn(*const u64, *const u64, u64, *mut u64);
type Block = unsafe extern "sysv64" fn(*mut u64, *const u64, u64, usize);

static SHORT: [Short; WIDTH] = [
    short::<1>, short::<2>, short::<3>, short::<4>, short::<5>, short::<6>, short::<7>, short::<8>,
];

/// A longer modulus is cut evenly, so no block is narrower.
const MIN_BLOCK: usize = WIDTH / 2;

static BLOCKS: [Block; WIDTH + 1 - MIN_BLOCK] =
    [block::<4>, block::<5>, block::<6>, block::<7>, block::<8>];

impl Adx {
    /// See `Kernels::reduce_basecase`.
    #[inline(always)]
    pub(in crate::arch) fn reduce<W: Word>(
        self,
        out: &mut [W],
        product: &mut [W],
        modulus: &[W],
        inverse: u64,
    ) {
        let len = common_len(out, modulus);
        assert!(product.len() == 2 * len, "the product is not twice as long as the modulus");
        let Some(short) = SHORT.get(len.wrapping_sub(1)) else {
            return self.reduce_long(out, product, modulus, inverse);
        };
        // SAFETY: `self` proves the instructions. The function is the one for `len`, which the output and the
        // modulus have, and the product twice.
        unsafe {
            short(
                product.as_ptr().cast(),
                modulus.as_ptr().cast(),
                inverse,
                out.as_mut_ptr().cast(),
            )
        }
    }

    /// The words that a block clears then keep what it carries out.
    #[inline(never)]
    fn reduce_long<W: Word>(self, out: &mut [W], product: &mut [W], modulus: &[W], inverse: u64) {
        let len = modulus.len();
        let mut done = 0;
        while done < len {
            let left = len - done;
            let width = if (WIDTH + 1..WIDTH + MIN_BLOCK).contains(&left) {
                left / 2
            } else {
                left.min(WIDTH)
            };
            let (block, words) = (BLOCKS[width - MIN_BLOCK], &mut product[done..][..len]);
            // SAFETY: `self` proves the instructions. Both slices have `len` words, which is more than any block.
            unsafe { block(words.as_mut_ptr().cast(), modulus.as_ptr().cast(), inverse, len) };
            done += width;
        }
        let (carries, high) = product.split_at(len);
        if self.add(out, Some(carries), high) {
            self.sub(out, None, modulus);
        }
    }
}

/// Saves the registers of the window, leaves a zero on the stack and the inverse in r8, and loads the window.
#[rustfmt::skip]
macro_rules! start {
    () => { concat!(
        cfi!(".cfi_startproc"), "\n",
        each_register!(
            ".if \\j >= 2", "push \\w", cfi!(".cfi_adjust_cfa_offset 8", ".cfi_rel_offset \\w, 0"), ".endif",
            "mov \\w, [rdi + 8*\\j]",
        ),
        "push 0\n",
        cfi!(".cfi_adjust_cfa_offset 8"), "\n",
        "mov r8, rdx",
    ) };
}

/// Adds rdx times the `N` words at rsi to the window and to r9 below it, and slides it as a strip does.
#[rustfmt::skip]
macro_rules! slide {
    () => { each_register!(
        ".if \\j > 0", "adox \\below, \\w", ".endif",
        "mulx \\w, rax, [rsi + 8*\\j]",
        "adcx \\below, rax",
        ".if \\j == {N} - 1", "adox \\w, [rsp]", "adc \\w, 0", ".endif",
    ) };
}

/// Clears the lowest word of the window, and leaves the factor that does so in rdx.
#[rustfmt::skip]
macro_rules! clear_word {
    () => { concat!("mov rdx, r10\n imul rdx, r8\n xor eax, eax\n mov r9, r10\n", slide!()) };
}

/// Stores the window at `$to`, and returns.
#[rustfmt::skip]
macro_rules! finish {
    ($to:literal) => { concat!(
        each_register!(
            concat!("mov [", $to, " + 8*\\j], \\w"),
            ".if \\j >= 2", "mov \\w, [rsp + 8*({N} - \\j)]", cfi!(".cfi_restore \\w"), ".endif",
        ),
        ".if {N} > 1\n add rsp, 8*({N} - 1)\n .else\n pop rax\n .endif\n",
        cfi!(".cfi_def_cfa_offset 8"), "\n",
        "ret\n",
        cfi!(".cfi_endproc"),
    ) };
}

/// The whole reduction for a modulus of `N` words, with no branch.
///
/// # Safety
///
/// The CPU has BMI2 and ADX. `product` is valid for 2N words, and the others for N.
#[unsafe(naked)]
unsafe extern "sysv64" fn short<const N: usize>(
    product: *const u64,
    modulus: *const u64,
    inverse: u64,
    out: *mut u64,
) {
    naked_asm!(
        start!(),
        ".rept {N}",
        clear_word!(),
        ".endr",
        "xor edx, edx",
        each_register!("adc \\w, [rdi + 8*({N} + \\j)]"),
        // The product with the carry is the modulus or zero, and leaves the flags alone.
        "adc edx, edx",
        each_register!("mulx r9, rax, [rsi + 8*\\j]", "sbb \\w, rax"),
        finish!("rcx"),
        N = const N,
    )
}

/// Adds the multiple of `modulus[..len]` that clears `words[..N]` to `words[..len]`. The `N` words that it
/// carries out replace those.
///
/// # Safety
///
/// The CPU has BMI2 and ADX, `len` is more than `N`, and the pointers are valid for it and do not overlap.
#[unsafe(naked)]
unsafe extern "sysv64" fn block<const N: usize>(
    words: *mut u64,
    modulus: *const u64,
    inverse: u64,
    len: usize,
) {
    naked_asm!(
        start!(),
        ".irp i, 0,1,2,3,4,5,6,7",
        ".if \\i < {N}",
        clear_word!(),
        "mov [rdi + 8*\\i], rdx",
        ".endif",
        ".endr",
        // The index runs up to zero from the ends.
        "lea r8, [rsi + 8*rcx]",
        "mov rsi, rdi",
        "lea rdi, [rdi + 8*rcx]",
        "neg rcx",
        "add rcx, {N}",
        ".p2align 4",
        "2:",
        "mov rdx, [r8 + 8*rcx]",
        "xor eax, eax",
        "mov r9, [rdi + 8*rcx]",
        "adox r9, r10",
        slide!(),
        "mov [rdi + 8*rcx], r9",
        "inc rcx",
        "jnz 2b",
        finish!("rsi"),
        N = const N,
    )
}
