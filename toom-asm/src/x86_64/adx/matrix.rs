//! The pass of a gcd: four products for each word of two numbers.
//!
//! Each result has a carry flag to itself, and takes three additions for a word:
//!
//! ```text
//! low  = the first low half + the high word before + the flag
//! high = both high halves + the flag        never carries, as the entries add up to at most 2^64
//! low += the second low half                its carry goes into the next word
//! ```

use core::arch::asm;

use super::{Adx, Word, common_len};

impl Adx {
    /// See `Kernels::apply_matrix`. To subtract, it adds the complement: with n words, -g·b is g·!b + g - g·2^(64n).
    #[inline]
    pub(in crate::arch) fn apply_matrix<W: Word, const SUBTRACT: bool>(
        self,
        a: &mut [W],
        b: &mut [W],
        matrix: &[[u64; 2]; 2],
    ) -> [u64; 2] {
        let len = common_len(a, b);
        let start = if SUBTRACT { [matrix[0][1], matrix[1][0]] } else { [0; 2] };
        let [mut a_carry, mut b_carry] = start;
        // SAFETY: `self` proves the instructions. Both slices have `len` words, and the index runs over -len..0 from
        // their ends. The matrix has four words.
        unsafe {
            asm!(
                "xor edx, edx",
                "jmp 3f",
                ".p2align 5",
                "2:",
                "mov rdx, [{a} + 8*rcx]",
                "mulx {high}, {a_low}, [{matrix}]",
                "adcx {a_low}, {a_carry}",
                ".if {subtract}", "not rdx", ".endif",
                "mulx {b_high}, {b_low}, [{matrix} + 16]",
                "adox {b_low}, {b_carry}",
                "mov rdx, [{b} + 8*rcx]",
                "mulx {b_carry}, {low}, [{matrix} + 24]",
                "adox {b_carry}, {b_high}",
                "adox {b_low}, {low}",
                ".if {subtract}", "not rdx", ".endif",
                "mulx {a_carry}, {low}, [{matrix} + 8]",
                "adcx {a_carry}, {high}",
                "adcx {a_low}, {low}",
                "mov [{b} + 8*rcx], {b_low}",
                "mov [{a} + 8*rcx], {a_low}",
                "lea rcx, [rcx + 1]",
                "3:",
                "jrcxz 4f",
                "jmp 2b",
                "4:",
                "adcx {a_carry}, rcx",
                "adox {b_carry}, rcx",
                subtract = const SUBTRACT as u8,
                a = in(reg) a.as_mut_ptr_range().end,
                b = in(reg) b.as_mut_ptr_range().end,
                matrix = in(reg) matrix,
                a_carry = inout(reg) a_carry,
                b_carry = inout(reg) b_carry,
                a_low = out(reg) _,
                b_low = out(reg) _,
                b_high = out(reg) _,
                low = out(reg) _,
                high = out(reg) _,
                inout("rcx") len.wrapping_neg() => _,
                out("rdx") _,
                options(nostack),
            );
        }
        [a_carry.wrapping_sub(start[0]), b_carry.wrapping_sub(start[1])]
    }
}
