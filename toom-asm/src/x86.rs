//! 32-bit x86 assembly for `u32` limbs. It needs nothing beyond the 80386.
//!
//! Each linear pass points its registers past the ends of the slices, and counts one index up to zero.
//! `inc` leaves the carry flag alone.

use core::arch::{asm, naked_asm};

use toom_kernel::{Kernels, Limb, Portable, Thresholds};

use crate::unwind::cfi;
use crate::{Extension, Native};

/// This architecture's kernels, which exist for `u32` and `u64`.
pub(crate) struct Arch(pub(crate) Native);

/// `out = a ± b` over `len` limbs, with `$op` either `adc` or `sbb`.
macro_rules! carry_chain {
    ($name:ident, $op:literal) => {
        /// # Safety
        ///
        /// The pointers are valid for `len` limbs. `out` is `a` or overlaps neither input.
        unsafe fn $name(out: *mut u32, a: *const u32, b: *const u32, len: usize) -> bool {
            let carry: u32;
            // SAFETY: the index runs over -len..0 from the ends, which the caller guarantees to be valid.
            unsafe {
                asm!(
                    "test {i}, {i}",
                    "jz 3f",
                    "2:",
                    "mov {t}, [{a} + 4*{i}]",
                    concat!($op, " {t}, [{b} + 4*{i}]"),
                    "mov [{out} + 4*{i}], {t}",
                    "inc {i}",
                    "jnz 2b",
                    "3:",
                    "sbb {t}, {t}",
                    out = in(reg) out.add(len),
                    a = in(reg) a.add(len),
                    b = in(reg) b.add(len),
                    i = inout(reg) len.wrapping_neg() => _,
                    t = out(reg) carry,
                    options(nostack),
                );
            }
            carry != 0
        }
    };
}

carry_chain!(add, "adc");
carry_chain!(sub, "sbb");

macro_rules! save_registers {
    () => {
        concat!(
            ".irp r, ebx, ebp, esi, edi\n push \\r\n",
            cfi!(".cfi_adjust_cfa_offset 4", ".cfi_rel_offset \\r, 0"),
            ".endr"
        )
    };
}

macro_rules! restore_registers {
    () => {
        concat!(
            ".irp r, edi, esi, ebp, ebx\n pop \\r\n",
            cfi!(".cfi_adjust_cfa_offset -4", ".cfi_restore \\r"),
            ".endr"
        )
    };
}

/// `acc ±= a * factor`, with `$op` either `add` or `sub`. Naked, as it needs all seven registers.
macro_rules! multiply_row {
    ($name:ident, $op:literal) => {
        /// # Safety
        ///
        /// The pointers are valid for `len` limbs, and do not overlap.
        #[unsafe(naked)]
        unsafe extern "cdecl" fn $name(
            acc: *mut u32,
            a: *const u32,
            len: usize,
            factor: u32,
        ) -> u32 {
            naked_asm!(
                cfi!(".cfi_startproc"),
                save_registers!(),
                "mov edi, [esp + 20]",
                "mov esi, [esp + 24]",
                "mov ecx, [esp + 28]",
                "mov ebp, [esp + 32]",
                "lea edi, [edi + 4*ecx]",
                "lea esi, [esi + 4*ecx]",
                "xor ebx, ebx",
                "neg ecx",
                "jz 3f",
                "2:",
                "mov eax, [esi + 4*ecx]",
                "mul ebp",
                "add eax, ebx",
                "adc edx, 0",
                concat!($op, " [edi + 4*ecx], eax"),
                "adc edx, 0",
                "mov ebx, edx",
                "inc ecx",
                "jnz 2b",
                "3:",
                "mov eax, ebx",
                restore_registers!(),
                "ret",
                cfi!(".cfi_endproc"),
            )
        }
    };
}

multiply_row!(add_mul, "add");
multiply_row!(sub_mul, "sub");

const WIDTH: usize = 8;

type Strip = unsafe extern "cdecl" fn(*mut u32, *const u32, *const u32, usize);

static STRIPS: [Strip; WIDTH] = [
    strip::<1>, strip::<2>, strip::<3>, strip::<4>, strip::<5>, strip::<6>, strip::<7>, strip::<8>,
];

/// One column of a strip: the products of the factors `\j` that meet `$condition`, summed in
/// ebp:ecx:ebx, which then moves down a limb. If `$add`, the limb at `edi` is summed too.
macro_rules! column {
    ($add:literal, $condition:literal) => {
        concat!(
            ".if ",
            $add,
            "\n add ebx, [edi]\n adc ecx, 0\n .endif\n",
            ".irp j, 0,1,2,3,4,5,6,7\n",
            ".if \\j < {N} && ",
            $condition,
            "\n",
            "mov eax, [esi - 4*\\j]\n",
            "mul dword ptr [esp + 4*\\j]\n",
            "add ebx, eax\n adc ecx, edx\n adc ebp, 0\n",
            ".endif\n .endr\n",
            "mov [edi], ebx\n mov ebx, ecx\n mov ecx, ebp\n xor ebp, ebp\n",
            "add esi, 4\n add edi, 4",
        )
    };
}

/// `out[..len + N] = out[..len] + factors[..N] * a[..len]`, column by column.
///
/// The factors are copied to the stack, with the end of `a` above them, as there are too few registers.
///
/// # Safety
///
/// `len` is at least `N`, the pointers are valid for the lengths above, and `out` overlaps
/// neither input.
#[unsafe(naked)]
#[rustfmt::skip]
unsafe extern "cdecl" fn strip<const N: usize>(out: *mut u32, factors: *const u32, a: *const u32, len: usize) {
    naked_asm!(
        cfi!(".cfi_startproc"),
        save_registers!(),
        "mov edi, [esp + 20]",
        "mov eax, [esp + 24]",
        "mov esi, [esp + 28]",
        "mov ecx, [esp + 32]",
        "lea ecx, [esi + 4*ecx]",
        "push ecx", cfi!(".cfi_adjust_cfa_offset 4"),
        ".irp j, 7,6,5,4,3,2,1,0", ".if \\j < {N}", "push dword ptr [eax + 4*\\j]", cfi!(".cfi_adjust_cfa_offset 4"), ".endif", ".endr",
        "xor ebx, ebx", "xor ecx, ecx", "xor ebp, ebp",
        // The first N - 1 columns have only the lower factors, and the last N only the upper.
        ".irp k, 0,1,2,3,4,5,6", ".if \\k < {N} - 1", column!(1, "\\j <= \\k"), ".endif", ".endr",
        "2:",
        column!(1, "1"),
        "cmp esi, [esp + 4*{N}]",
        "jne 2b",
        ".irp k, 0,1,2,3,4,5,6,7", ".if \\k < {N}", column!(0, "\\j > \\k"), ".endif", ".endr",
        "add esp, 4*{N} + 4", cfi!(".cfi_def_cfa_offset 20"),
        restore_registers!(),
        "ret",
        cfi!(".cfi_endproc"),
        N = const N,
    )
}

fn basecase(out: &mut [u32], a: &[u32], b: &[u32]) {
    assert!(out.len() == a.len() + b.len(), "the output is not as long as both operands");
    let (long, short) = if a.len() < b.len() { (b, a) } else { (a, b) };
    out[..long.len()].fill(0);
    for (index, factors) in short.chunks(WIDTH).enumerate() {
        let out = &mut out[index * WIDTH..][..long.len() + factors.len()];
        // SAFETY: the strip is as wide as `factors`, `long` is no shorter, and `out` is as long as
        // both.
        unsafe {
            STRIPS[factors.len() - 1](out.as_mut_ptr(), factors.as_ptr(), long.as_ptr(), long.len())
        };
    }
}

fn common_len(a: &[u32], b: &[u32]) -> usize {
    assert!(a.len() == b.len(), "the slices differ in length");
    a.len()
}

/// A method that runs `$body` where the feature is on, and the portable kernel otherwise.
macro_rules! kernel {
    (fn $name:ident($($arg:ident: $type:ty),*) -> $result:ty $body:block) => {
        fn $name(&self, $($arg: $type),*) -> $result {
            if self.0.has(Extension::X86) $body else { Portable.$name($($arg),*) }
        }
    };
}

impl Kernels<u32> for Arch {
    kernel!(
        fn add(out: &mut [u32], a: &[u32], b: &[u32]) -> bool {
            let len = common_len(out, a).min(common_len(a, b));
            // SAFETY: all three slices have `len` limbs, and `out` is borrowed exclusively.
            unsafe { add(out.as_mut_ptr(), a.as_ptr(), b.as_ptr(), len) }
        }
    );

    kernel!(
        fn sub(out: &mut [u32], a: &[u32], b: &[u32]) -> bool {
            let len = common_len(out, a).min(common_len(a, b));
            // SAFETY: as in `add`.
            unsafe { sub(out.as_mut_ptr(), a.as_ptr(), b.as_ptr(), len) }
        }
    );

    kernel!(
        fn add_assign(acc: &mut [u32], a: &[u32]) -> bool {
            let (len, acc) = (common_len(acc, a), acc.as_mut_ptr());
            // SAFETY: both slices have `len` limbs, and the output may be the first input.
            unsafe { add(acc, acc, a.as_ptr(), len) }
        }
    );

    kernel!(
        fn sub_assign(acc: &mut [u32], a: &[u32]) -> bool {
            let (len, acc) = (common_len(acc, a), acc.as_mut_ptr());
            // SAFETY: as in `add_assign`.
            unsafe { sub(acc, acc, a.as_ptr(), len) }
        }
    );

    kernel!(
        fn add_mul(acc: &mut [u32], a: &[u32], factor: u32) -> u32 {
            let len = common_len(acc, a);
            // SAFETY: both slices have `len` limbs, and `acc` is borrowed exclusively.
            unsafe { add_mul(acc.as_mut_ptr(), a.as_ptr(), len, factor) }
        }
    );

    kernel!(
        fn sub_mul(acc: &mut [u32], a: &[u32], factor: u32) -> u32 {
            let len = common_len(acc, a);
            // SAFETY: as in `add_mul`.
            unsafe { sub_mul(acc.as_mut_ptr(), a.as_ptr(), len, factor) }
        }
    );

    kernel!(
        fn mul_basecase(out: &mut [u32], a: &[u32], b: &[u32]) -> () {
            basecase(out, a, b);
        }
    );

    kernel!(
        fn sqr_basecase(out: &mut [u32], a: &[u32]) -> () {
            basecase(out, a, a);
        }
    );
}

impl Kernels<u64> for Arch {}

pub(crate) fn thresholds<L: Limb>(native: Native) -> Thresholds {
    let mut t = Thresholds::portable::<L>();
    if L::BITS == 32 && native.has(Extension::X86) {
        [t.karatsuba, t.karatsuba_sqr, t.toom] = [40, 32, 660];
    }
    t
}
