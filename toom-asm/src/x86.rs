//! 32-bit x86 assembly for `u32` limbs. It needs nothing beyond the 80386.
//!
//! Each loop points its registers past the ends of the slices, and counts one index up to zero.
//! `inc` leaves the carry flag alone.

use core::arch::{asm, naked_asm};

use toom_kernel::{Kernels, Portable, Thresholds};

use crate::Extension;
use crate::by_limb::Arch;

pub(crate) fn supported() -> impl Fn(Extension) -> bool {
    |extension| extension == Extension::X86
}

/// `out = a ± b` over `len` limbs, with `$op` either `adc` or `sbb`.
macro_rules! carry_chain {
    ($name:ident, $op:literal) => {
        /// # Safety
        ///
        /// The pointers are valid for `len` limbs. `out` is `a` or overlaps neither input.
        unsafe fn $name(out: *mut u32, a: *const u32, b: *const u32, len: usize) -> bool {
            let carry: u32;
            // SAFETY: the index runs over -len..0 from the ends, which the caller vouches for.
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
                "push ebx",
                "push ebp",
                "push esi",
                "push edi",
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
                "pop edi",
                "pop esi",
                "pop ebp",
                "pop ebx",
                "ret",
            )
        }
    };
}

multiply_row!(add_mul, "add");
multiply_row!(sub_mul, "sub");

/// The sum of `a[i] * b[len - 1 - i]`, added to the three limbs at `sum`: one column of a product.
///
/// # Safety
///
/// `a` and `b` are valid for `len` limbs, and `len` is not zero.
#[unsafe(naked)]
unsafe extern "cdecl" fn add_column(sum: &mut [u32; 3], a: *const u32, b: *const u32, len: usize) {
    naked_asm!(
        "push ebx",
        "push ebp",
        "push esi",
        "push edi",
        "mov esi, [esp + 24]",
        "mov edi, [esp + 28]",
        "mov eax, [esp + 32]",
        "lea edi, [edi + 4*eax]",
        "mov eax, [esp + 20]",
        "mov ebx, [eax]",
        "mov ecx, [eax + 4]",
        "mov ebp, [eax + 8]",
        "2:",
        "sub edi, 4",
        "mov eax, [esi]",
        "add esi, 4",
        "mul dword ptr [edi]",
        "add ebx, eax",
        "adc ecx, edx",
        "adc ebp, 0",
        "cmp edi, [esp + 28]",
        "jne 2b",
        "mov eax, [esp + 20]",
        "mov [eax], ebx",
        "mov [eax + 4], ecx",
        "mov [eax + 8], ebp",
        "pop edi",
        "pop esi",
        "pop ebp",
        "pop ebx",
        "ret",
    )
}

/// `sum += a[0]·b[n-1] + a[1]·b[n-2] + ...`, for slices of one length n.
fn column(sum: &mut [u32; 3], a: &[u32], b: &[u32]) {
    let len = common_len(a, b);
    if len > 0 {
        // SAFETY: both slices have `len` limbs, and that is not zero.
        unsafe { add_column(sum, a.as_ptr(), b.as_ptr(), len) }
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
            assert!(out.len() == a.len() + b.len(), "the output is not as long as both operands");
            let mut sum = [0; 3];
            for (k, limb) in out.iter_mut().enumerate() {
                let (from_a, from_b) =
                    ((k + 1).saturating_sub(b.len()), (k + 1).saturating_sub(a.len()));
                column(&mut sum, &a[from_a..a.len().min(k + 1)], &b[from_b..b.len().min(k + 1)]);
                (*limb, sum) = (sum[0], [sum[1], sum[2], 0]);
            }
        }
    );

    kernel!(
        fn sqr_basecase(out: &mut [u32], a: &[u32]) -> () {
            assert!(out.len() == 2 * a.len(), "the output is not twice as long as the operand");
            let mut carry = 0u128;
            for (k, limb) in out.iter_mut().enumerate() {
                // Each pair of different limbs once, doubled; then the square in the middle.
                let (from, mut pairs) = ((k + 1).saturating_sub(a.len()), [0; 3]);
                column(&mut pairs, &a[from..k.div_ceil(2)], &a[k / 2 + 1..a.len().min(k + 1)]);
                carry += pairs.iter().rev().fold(0, |sum, &limb| sum << 32 | u128::from(limb)) << 1;
                if k % 2 == 0 {
                    carry += u128::from(u64::from(a[k / 2]).pow(2));
                }
                (*limb, carry) = (carry as u32, carry >> 32);
            }
        }
    );

    fn thresholds(&self) -> Thresholds {
        Thresholds::portable::<u32>()
    }
}

impl Kernels<u64> for Arch {}
