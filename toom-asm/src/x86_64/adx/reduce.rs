//! Montgomery's reduction by strips. Each factor of a strip is found once the word that it clears is known.
//!
//! ```text
//! sums = product[..N]                                        N registers
//! N times: q = sums[0] * inverse
//!          sums = (sums + q * modulus[..N]) / β
//! ```
//!
//! That is all for a short modulus. A longer one keeps those N factors, and goes on as a strip over its other words.

use core::arch::naked_asm;

use super::strips::{WIDTH, each_register};
use super::{Adx, Word, common_len};
use crate::unwind::cfi;

type Short = unsafe extern "sysv64" fn(*const u64, *const u64, u64, *mut u64);
type Block = unsafe extern "sysv64" fn(*const u64, *const u64, u64, usize, *mut u64, u64) -> u64;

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

    /// Each block leaves `len` words above those that it clears. The last leaves them in `out`.
    #[inline(never)]
    fn reduce_long<W: Word>(self, out: &mut [W], product: &mut [W], modulus: &[W], inverse: u64) {
        let len = modulus.len();
        let (mut done, mut carry, product) = (0, 0, product[..2 * len].as_mut_ptr());
        while done < len {
            let left = len - done;
            let width = if (WIDTH + 1..WIDTH + MIN_BLOCK).contains(&left) {
                left / 2
            } else {
                left.min(WIDTH)
            };
            // SAFETY: `self` proves the instructions. `len` is more than any block, and `done + width` is at most
            // `len`, so the product has `len + width` words from `done` on. `out` has `len`.
            unsafe {
                let words = product.add(done);
                let to = if width == left { out[..len].as_mut_ptr() } else { words.add(width) };
                let block = BLOCKS[width - MIN_BLOCK];
                carry =
                    block(words.cast(), modulus.as_ptr().cast(), inverse, len, to.cast(), carry);
            }
            done += width;
        }
        if carry != 0 {
            self.sub(out, None, modulus);
        }
    }
}

/// Saves the registers of the partial sums, and loads those. Then it takes `FRAME` bytes of stack, which start with
/// a zero.
#[rustfmt::skip]
macro_rules! start {
    () => { concat!(
        cfi!(".cfi_startproc"), "\n",
        each_register!(
            ".if \\j >= 2", "push \\w", cfi!(".cfi_adjust_cfa_offset 8", ".cfi_rel_offset \\w, 0"), ".endif",
            "mov \\w, [rdi + 8*\\j]",
        ),
        ".if {FRAME} > 8\n sub rsp, {FRAME} - 8\n .endif\n",
        cfi!(".cfi_adjust_cfa_offset {FRAME} - 8"),
        "push 0\n",
        cfi!(".cfi_adjust_cfa_offset 8"),
    ) };
}

/// Adds rdx times the `N` words at `$factors` to the partial sums and to r9 below them, and shifts them down as a
/// strip does.
#[rustfmt::skip]
macro_rules! slide {
    ($factors:literal) => { each_register!(
        ".if \\j > 0", "adox \\below, \\w", ".endif",
        concat!("mulx \\w, rax, [", $factors, " + 8*\\j]"),
        "adcx \\below, rax",
        ".if \\j == {N} - 1", "adox \\w, [rsp]", "adc \\w, 0", ".endif",
    ) };
}

/// Clears the lowest word of the partial sums, by the inverse in r8, and leaves the factor that does so in rdx.
#[rustfmt::skip]
macro_rules! clear_word {
    () => { concat!("mov rdx, r10\n imul rdx, r8\n xor eax, eax\n mov r9, r10\n", slide!("rsi")) };
}

/// Stores the partial sums at `$to`, and returns.
#[rustfmt::skip]
macro_rules! finish {
    ($to:literal) => { concat!(
        each_register!(
            concat!("mov [", $to, " + 8*\\j], \\w"),
            ".if \\j >= 2", "mov \\w, [rsp + {FRAME} + 8*({N} - 1 - \\j)]", cfi!(".cfi_restore \\w"), ".endif",
        ),
        ".if {N} > 1\n add rsp, {FRAME} + 8*({N} - 2)\n .else\n add rsp, {FRAME}\n .endif\n",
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
        "mov r8, rdx",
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
        FRAME = const 8,
    )
}

/// Adds the multiple of `modulus[..len]` that clears `words[..N]` to `words[..len + N]`, and `carry` at word `len`.
/// It writes the `len` words above those cleared to `to`, and returns the carry out of them.
///
/// # Safety
///
/// The CPU has BMI2 and ADX, `len` is more than `N`, and the pointers are valid for the lengths above. `to` is
/// `N` words after `words`, or overlaps nothing.
#[unsafe(naked)]
unsafe extern "sysv64" fn block<const N: usize>(
    words: *const u64,
    modulus: *const u64,
    inverse: u64,
    len: usize,
    to: *mut u64,
    carry: u64,
) -> u64 {
    naked_asm!(
        start!(),
        // After the zero come `to`, the carry and the factors.
        "mov [rsp + 8], r8",
        "mov [rsp + 16], r9",
        "mov r8, rdx",
        ".irp i, 0,1,2,3,4,5,6,7",
        ".if \\i < {N}",
        clear_word!(),
        "mov [rsp + 24 + 8*\\i], rdx",
        ".endif",
        ".endr",
        // The index runs up to zero from the ends.
        "lea r8, [rsi + 8*rcx]",
        "lea rdi, [rdi + 8*rcx]",
        "sub rcx, {N}",
        "mov rsi, [rsp + 8]",
        "lea rsi, [rsi + 8*rcx]",
        "neg rcx",
        ".p2align 4",
        "2:",
        "mov rdx, [r8 + 8*rcx]",
        "xor eax, eax",
        "mov r9, [rdi + 8*rcx]",
        "adox r9, r10",
        slide!("rsp + 24"),
        "mov [rsi + 8*rcx], r9",
        "inc rcx",
        "jnz 2b",
        "xor eax, eax",
        "cmp rax, [rsp + 16]",
        each_register!("adc \\w, [rdi + 8*\\j]"),
        "setc al",
        finish!("rsi"),
        N = const N,
        FRAME = const 24 + 8 * N,
    )
}
