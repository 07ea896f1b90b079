//! Single passes. Each loop counts with instructions that keep the carry: `lea`, `jrcxz`, `dec`.

use core::arch::asm;

use toom_kernel::{Kernels, Portable};

use super::{Adx, Word, common_len};

macro_rules! carry_chain {
    ($(#[$doc:meta])* $name:ident, $op:literal) => {
        $(#[$doc])*
        #[inline(always)]
        pub(in crate::arch) fn $name<W: Word>(self, out: &mut [W], a: Option<&[W]>, b: &[W]) -> bool {
            let (len, out) = (common_len(out, b), out.as_mut_ptr());
            let a = a.map_or(out.cast_const(), |a| a[..common_len(a, b)].as_ptr());
            let carry: u64;
            // SAFETY: each pointer is valid for `len` words, and the loops advance `len` words in
            // all. Where `a` is `out`, each word is read before it is written.
            unsafe {
                asm!(
                    "test {singles}, {singles}",
                    "jz 3f",
                    "2:",
                    "mov {t}, [{a}]",
                    concat!($op, " {t}, [{b}]"),
                    "mov [{out}], {t}",
                    "lea {a}, [{a} + 8]",
                    "lea {b}, [{b} + 8]",
                    "lea {out}, [{out} + 8]",
                    "dec {singles}",
                    "jnz 2b",
                    "3:",
                    "jrcxz 5f",
                    "4:",
                    ".irp at, 0, 8, 16, 24",
                    "mov {t}, [{a} + \\at]",
                    concat!($op, " {t}, [{b} + \\at]"),
                    "mov [{out} + \\at], {t}",
                    ".endr",
                    "lea {a}, [{a} + 32]",
                    "lea {b}, [{b} + 32]",
                    "lea {out}, [{out} + 32]",
                    "dec rcx",
                    "jnz 4b",
                    "5:",
                    "sbb {t}, {t}",
                    out = inout(reg) out => _,
                    a = inout(reg) a => _,
                    b = inout(reg) b.as_ptr() => _,
                    singles = inout(reg) len % 4 => _,
                    t = out(reg) carry,
                    inout("rcx") len / 4 => _,
                    options(nostack),
                );
            }
            carry != 0
        }
    };
}

impl Adx {
    carry_chain!(
        /// `out = a + b`, or `out += b` without `a`. Returns the carry.
        add, "adc"
    );
    carry_chain!(
        /// `out = a - b`, or `out -= b` without `a`. Returns the borrow.
        sub, "sbb"
    );

    /// `acc *= factor`, returning the word that is carried out.
    #[inline]
    pub(in crate::arch) fn mul_word<W: Word>(self, acc: &mut [W], factor: u64) -> u64 {
        let carry;
        // SAFETY: `self` proves the instructions. The two loops advance `acc.len()` words in all.
        unsafe {
            asm!(
                "xor {carry:e}, {carry:e}",
                "test {singles}, {singles}",
                "jz 3f",
                "2:",
                "mulx {high}, {low}, [{acc}]",
                "adc {low}, {carry}",
                "mov [{acc}], {low}",
                "mov {carry}, {high}",
                "lea {acc}, [{acc} + 8]",
                "dec {singles}",
                "jnz 2b",
                "3:",
                "inc rcx",
                "jmp 6f",
                ".p2align 5",
                "4:",
                ".irp at, 0, 16, 32, 48",
                "mulx {high}, {low}, [{acc} + \\at]",
                "adcx {low}, {carry}",
                "mulx {carry}, {t}, [{acc} + \\at + 8]",
                "mov [{acc} + \\at], {low}",
                "adcx {t}, {high}",
                "mov [{acc} + \\at + 8], {t}",
                ".endr",
                "lea {acc}, [{acc} + 64]",
                "6:",
                "dec rcx",
                "jnz 4b",
                "adc {carry}, 0",
                acc = inout(reg) acc.as_mut_ptr() => _,
                singles = inout(reg) acc.len() % 8 => _,
                carry = out(reg) carry,
                high = out(reg) _,
                low = out(reg) _,
                t = out(reg) _,
                inout("rcx") acc.len() / 8 => _,
                in("rdx") factor,
                options(nostack),
            );
        }
        carry
    }

    /// `acc = (acc - a) >> bits`, returning the borrow of the difference.
    pub(in crate::arch) fn sub_shr<W: Word>(self, acc: &mut [W], a: &[W], bits: u32) -> bool {
        assert!(bits < u64::BITS, "the shift is a whole limb or more");
        let len = common_len(acc, a);
        if len == 0 || bits == 0 {
            return self.sub(acc, None, a);
        }
        let borrow: u64;
        // SAFETY: `self` proves the instructions. The slices have `len` words, at least one; the
        // index runs over 1 - len..0 from their ends, and the words at -len and -1 are theirs.
        unsafe {
            asm!(
                "mov {low}, [{acc} + 8*rcx - 8]",
                "sub {low}, [{a} + 8*rcx - 8]",
                "shrx {low}, {low}, {right}",
                "jrcxz 3f",
                "2:",
                "mov {high}, [{acc} + 8*rcx]",
                "sbb {high}, [{a} + 8*rcx]",
                "shlx {t}, {high}, {left}",
                "lea {t}, [{t} + {low}]",
                "mov [{acc} + 8*rcx - 8], {t}",
                "shrx {low}, {high}, {right}",
                "inc rcx",
                "jnz 2b",
                "3:",
                "mov [{acc} - 8], {low}",
                "sbb {t}, {t}",
                acc = in(reg) acc.as_mut_ptr_range().end,
                a = in(reg) a.as_ptr_range().end,
                right = in(reg) u64::from(bits),
                left = in(reg) u64::from(64 - bits),
                low = out(reg) _,
                high = out(reg) _,
                t = out(reg) borrow,
                inout("rcx") 1usize.wrapping_sub(len) => _,
                options(nostack),
            );
        }
        borrow != 0
    }

    /// Divides from the bottom up by an odd `divisor`. Returns the borrow from a next word.
    pub(in crate::arch) fn div_exact<W: Word>(self, acc: &mut [W], divisor: u64) -> u64 {
        // Dividing 1 within one word gives the inverse, and refuses an even divisor.
        let mut inverse = [1];
        Portable.div_exact(&mut inverse, divisor);
        let owed;
        // SAFETY: `self` proves the instructions. The index runs over -len..0 from the end.
        unsafe {
            asm!(
                "xor {owed:e}, {owed:e}",
                "jrcxz 3f",
                "2:",
                "mov rdx, [{acc} + 8*rcx]",
                "sbb rdx, {owed}",
                "mulx {owed}, rdx, {inverse}",
                "mov [{acc} + 8*rcx], rdx",
                "mulx {owed}, {owed}, {divisor}",
                "inc rcx",
                "jnz 2b",
                "3:",
                "adc {owed}, 0",
                acc = in(reg) acc.as_mut_ptr_range().end,
                inverse = in(reg) inverse[0],
                divisor = in(reg) divisor,
                owed = out(reg) owed,
                inout("rcx") acc.len().wrapping_neg() => _,
                out("rdx") _,
                options(nostack),
            );
        }
        owed
    }
}
