//! Long division, by the method of the kernel's `divide/ahead.rs`, which has its proof.
//!
//! ```text
//! for each word of the quotient, from the top:
//!     (q, high) = high / the top two words of the divisor      three words in registers
//!     high -= q·(the third word) + what the last row owes
//!     row = !(!row + q·(the lower words))                      kept as its complement
//! ```

use core::arch::asm;
use core::mem::offset_of;

use bytemuck::{cast, cast_slice, cast_slice_mut};
use toom_kernel::{Kernels, Limb, Portable};

use super::rows::{ADD_BYTES, BLOCK, blocks};
use super::{Adx, Word};
use crate::cpuid::is_zen_1_or_2;

/// Three words for the registers, and a row of two.
const MIN_WORDS: usize = 5;

/// On Zen 1, from this many words, rows on one carry chain are faster than this loop, although each is a call.
const LONG_ON_ONE_CHAIN: usize = 30;

/// The values for which the loop has no registers.
#[repr(C)]
struct Constants {
    reciprocal: u64,
    /// The divisor's top three words, and its lowest.
    top: [u64; 3],
    lowest: u64,
    /// The middle of a row's first block, in the divisor and in bytes from the start of the row.
    block_middle: *const u64,
    block_bytes: isize,
    blocks: usize,
    /// Where the first block is entered.
    entry: usize,
    /// The lowest word of the quotient.
    last: *const u64,
    /// The top word of the remainder, before the last step's borrows.
    before: u64,
}

#[inline(always)]
fn flip<W: Word>(words: &mut [W]) {
    words.iter_mut().for_each(|word| *word = cast(!cast::<W, u64>(*word)));
}

impl Adx {
    /// `Kernels::divide_basecase`, in words that are counted from the top. Half a word at the bottom of the divisor
    /// is padded with zeros, so a row then leaves the limb below it as it is.
    pub(in crate::arch) fn divide<L: Limb, W: Word>(
        self,
        quotient: &mut [L],
        dividend: &mut [L],
        divisor: &[L],
        reciprocal: u64,
    ) -> usize {
        assert!(
            dividend.len() == quotient.len() + divisor.len(),
            "the dividend is not as long as quotient and divisor"
        );
        let per_word = size_of::<W>() / size_of::<L>();
        let (half, len) = (divisor.len() % per_word, divisor.len().div_ceil(per_word));
        let count = quotient.len().saturating_sub(half) / per_word;
        let prefers_rows = len >= LONG_ON_ONE_CHAIN && half == 0 && is_zen_1_or_2();
        if count == 0 || len < MIN_WORDS || prefers_rows {
            return quotient.len();
        }
        let below = quotient.len() - count * per_word;
        let words: &mut [W] = cast_slice_mut(&mut dividend[below - half..]);
        let upper: &[W] = cast_slice(&divisor[per_word - half..]);
        let lowest = match half {
            0 => cast(cast_slice::<L, W>(divisor)[0]),
            _ => divisor[0].into() << 32,
        };
        let found: &mut [W] = cast_slice_mut(&mut quotient[below..]);
        let (left, is_negative) = self.run_ahead(found, words, (lowest, upper), reciprocal);
        let left = below + left * per_word;
        if is_negative {
            let _ = Portable.add_assign(&mut dividend[left..][..divisor.len()], divisor);
        }
        left
    }

    /// Returns how many words are left, and whether the remainder still lacks one divisor.
    #[inline(always)]
    fn run_ahead<W: Word>(
        self,
        quotient: &mut [W],
        dividend: &mut [W],
        (lowest, upper): (u64, &[W]),
        reciprocal: u64,
    ) -> (usize, bool) {
        let (count, len) = (quotient.len(), upper.len() + 1);
        assert!(count > 0 && len >= MIN_WORDS && dividend.len() == count + len);
        let top_three = |words: &[W]| -> [u64; 3] {
            core::array::from_fn(|k| cast(words[words.len() - 3 + k]))
        };
        let (top, [mut low, mut middle, mut high]) = (top_three(upper), top_three(dividend));
        if [middle, high] == top[1..] {
            return (count, false);
        }
        let row_len = len - 3;
        flip(&mut dividend[count..][..row_len]);
        let last_of_row: u64 = cast(dividend[count + row_len - 1]);
        let (blocks, skipped) =
            ((row_len - 1).div_ceil(BLOCK), (row_len - 1).wrapping_neg() % BLOCK);
        let middle_at = (BLOCK / 2) as isize - skipped as isize;
        let start: *mut u64 = quotient.as_mut_ptr().cast();
        let mut constants = Constants {
            reciprocal,
            top,
            lowest,
            block_middle: upper.as_ptr().wrapping_offset(middle_at).cast(),
            block_bytes: 8 * (1 + middle_at),
            blocks,
            entry: ADD_BYTES * skipped,
            last: start,
            before: 0,
        };
        let (mut digit, owed): (_, u64);
        digit = start.wrapping_add(count);
        // SAFETY: `self` proves the instructions. Each step writes the next lower word of `quotient`, and ends the loop
        // at its first. The row below that word's place is the `row_len` words of `dividend` from the same index:
        // one, and then the blocks, which with the skipped words left out take `row_len - 1` of it and of `upper`.
        unsafe {
            asm!(
                "lea rdx, [rip + 4f]",
                "add [{c} + {entry}], rdx",
                "xor r9d, r9d",
                ".p2align 4",
                "2:",
                // The estimate is in rdx, and its fraction in rcx.
                "mov rdx, {high}",
                "mulx rdx, rcx, [{c} + {reciprocal}]",
                "add rcx, {middle}",
                "adc rdx, {high}",
                "mov {high}, [{c} + {top} + 16]",
                "sub {low}, [{c} + {top} + 8]",
                "sbb {middle}, {high}",
                "imul {high}, rdx",
                "mulx rdi, rsi, [{c} + {top} + 8]",
                "sub {middle}, {high}",
                "sub {low}, rsi",
                "sbb {middle}, rdi",
                "xor esi, esi",
                "xor edi, edi",
                "cmp {middle}, rcx",
                "cmovae rsi, [{c} + {top} + 8]",
                "cmovae rdi, [{c} + {top} + 16]",
                "adc rdx, 0",
                "add {low}, rsi",
                "adc {middle}, rdi",
                "cmp {middle}, [{c} + {top} + 16]",
                "jae 7f",
                "3:",
                "sub {digit}, 8",
                "sub {row}, 8",
                "mov [{digit}], rdx",
                // The words move up by one. The new lowest is the last of the row before, which is still in rax.
                "mulx rdi, rsi, [{c} + {top}]",
                "mov {high}, {middle}",
                "mov [{c} + {before}], {middle}",
                "mov {middle}, {low}",
                "not rax",
                "mov {low}, rax",
                "sub {middle}, r9",
                "sbb {high}, 0",
                "sub {low}, rsi",
                "sbb {middle}, rdi",
                "sbb {high}, 0",
                // The row's first word has not been complemented yet.
                "mov rsi, [{c} + {block_middle}]",
                "mov rdi, [{c} + {block_bytes}]",
                "mov rcx, [{c} + {blocks}]",
                "add rdi, {row}",
                "mov rax, [{row}]",
                "not rax",
                "mulx r9, r8, [{c} + {lowest}]",
                "test eax, eax",
                "adcx rax, r8",
                "mov [{row}], rax",
                "mov r8, r9",
                "jmp qword ptr [{c} + {entry}]",
                "7:",
                // The estimate is almost never too small.
                "ja 8f",
                "cmp {low}, [{c} + {top} + 8]",
                "jb 3b",
                "8:",
                "sub {low}, [{c} + {top} + 8]",
                "sbb {middle}, [{c} + {top} + 16]",
                "inc rdx",
                "jmp 3b",
                blocks!(add),
                "cmp {digit}, [{c} + {last}]",
                "je 6f",
                "cmp qword ptr [{c} + {before}], 3",
                "jae 2b",
                "6:",
                c = in(reg) &raw mut constants,
                row = inout(reg) dividend.as_mut_ptr().wrapping_add(count) => _,
                digit = inout(reg) digit,
                low = inout(reg) low,
                middle = inout(reg) middle,
                high = inout(reg) high,
                inout("rax") last_of_row => _,
                out("r9") owed,
                out("rcx") _, out("rdx") _, out("rsi") _, out("rdi") _, out("r8") _,
                reciprocal = const offset_of!(Constants, reciprocal),
                top = const offset_of!(Constants, top),
                lowest = const offset_of!(Constants, lowest),
                block_middle = const offset_of!(Constants, block_middle),
                block_bytes = const offset_of!(Constants, block_bytes),
                blocks = const offset_of!(Constants, blocks),
                entry = const offset_of!(Constants, entry),
                last = const offset_of!(Constants, last),
                before = const offset_of!(Constants, before),
                BLOCK = const BLOCK,
                ADD_BYTES = const ADD_BYTES,
                options(nostack),
            );
        }
        let left = (digit.addr() - start.addr()) / 8;
        let (low, borrow) = low.overflowing_sub(owed);
        let (middle, borrow) = middle.overflowing_sub(borrow.into());
        let high = high.wrapping_sub(borrow.into());
        let (row, tops) = dividend[left..][..len].split_at_mut(row_len);
        flip(row);
        tops.copy_from_slice(&[low, middle, high].map(cast));
        let is_negative = high > constants.before;
        quotient[left] = cast(cast::<W, u64>(quotient[left]).wrapping_sub(is_negative.into()));
        (left, is_negative)
    }
}
