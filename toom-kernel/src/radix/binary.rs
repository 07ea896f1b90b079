//! Radixes that are powers of two, in linear time. Eight digits are spread over the bytes of a word, or packed
//! into its low bits.

use crate::Limb;
use crate::limbs::arith::clear;
use crate::limbs::words::{append_word, word_at};

/// For digits of each width, the masks of every other digit, pair and four.
static MASKS: [[u64; 3]; 9] = {
    let (mut masks, mut bits) = ([[0; 3]; 9], 1);
    while bits <= 8 {
        let [digit, pair, four] = [(1 << bits) - 1, (1 << (2 * bits)) - 1, (1 << (4 * bits)) - 1];
        masks[bits] = [digit * 0x0001_0001_0001_0001, pair * 0x1_0000_0001, four];
        bits += 1;
    }
    masks
};

#[inline(always)]
fn pack(spread: u64, bits: u32) -> u64 {
    let [digit, pair, four] = MASKS[bits as usize];
    // A product is a shift whose count needs no register of its own.
    let x = (spread & digit) | ((spread >> 8 & digit) * (digit as u16 as u64 + 1));
    let x = (x & pair) | ((x >> 16 & pair) * (pair as u32 as u64 + 1));
    (x & four) | ((x >> 32) * (four + 1))
}

/// The bits of `packed` above its eight digits do not count.
#[inline(always)]
fn spread(packed: u64, bits: u32) -> u64 {
    let [digit, pair, four] = MASKS[bits as usize];
    let x = (packed & four) | (packed >> (4 * bits) & four) << 32;
    let x = (x & pair) | (x >> (2 * bits) & pair) << 16;
    (x & digit) | (x >> bits & digit) << 8
}

/// Fills `out` from `digits`, whose value fits it.
#[inline(always)]
pub(super) fn parse<L: Limb>(mut out: &mut [L], digits: &[u8], bits: u32) {
    let (first, eights) = digits.as_rchunks::<8>();
    let first = match digits.first_chunk() {
        Some(&eight) => u64::from_be_bytes(eight).unbounded_shr(64 - 8 * first.len() as u32),
        None => first.iter().fold(0, |high, &digit| high << 8 | u64::from(digit)),
    };
    let (mut word, mut count) = (0, 0);
    for &eight in eights.iter().rev() {
        let packed = pack(u64::from_be_bytes(eight), bits);
        (word, count) = (word | packed << count, count + 8 * bits);
        if count >= 64 {
            append_word(&mut out, word);
            count -= 64;
            word = packed >> 1 >> (8 * bits - count - 1);
        }
    }
    let packed = pack(first, bits);
    append_word(&mut out, word | packed << count);
    append_word(&mut out, packed >> 1 >> (63 - count));
    clear(out);
}

/// The digits of `limbs`, which have no leading zero. Zero has one.
#[inline(always)]
pub(super) fn count<L: Limb>(limbs: &[L], bits: u32) -> usize {
    /// 2^63 over each width, rounded up: exact for dividends below 2^60.
    const INVERSES: [u64; 8] = {
        let (mut inverses, mut bits) = ([0; 8], 1);
        while bits <= 8 {
            (inverses[bits - 1], bits) = ((1u64 << 63).div_ceil(bits as u64), bits + 1);
        }
        inverses
    };
    let Some(top) = limbs.last() else { return 1 };
    let top_bit = limbs.len() as u64 * u64::from(L::BITS) - u64::from(top.leading_zeros()) - 1;
    let (_, below) = (2 * top_bit).wide_mul_add(INVERSES[bits as usize - 1], 0, 0);
    usize::try_from(below + 1).unwrap_or(usize::MAX)
}

/// At least 57 bits from bit `at` on, or 64 from the start of a byte, with zeros on both sides of the limbs.
#[inline(always)]
fn bits_from<L: Limb>(limbs: &[L], at: i64) -> u64 {
    let bytes: &[u8] = bytemuck::cast_slice(limbs);
    if let (Ok(at), Some(last), true) =
        (u64::try_from(at), bytes.len().checked_sub(8), cfg!(target_endian = "little"))
    {
        let start = (at / 8).min(last as u64);
        let word: u64 = bytemuck::pod_read_unaligned(&bytes[start as usize..][..8]);
        return word.unbounded_shr((at - 8 * start).min(64) as u32);
    }
    across_words(limbs, at)
}

#[inline(never)]
fn across_words<L: Limb>(limbs: &[L], at: i64) -> u64 {
    let word = |index: i64| usize::try_from(index).map_or(0, |index| word_at(limbs, index));
    word(at >> 6) >> (at & 63) | word((at >> 6) + 1) << 1 << (!at & 63)
}

/// Fills `digits` from the bits of `limbs`, starting `skip` bits up, with zeros on both sides.
#[inline(always)]
pub(super) fn format<L: Limb>(digits: &mut [u8], limbs: &[L], bits: u32, skip: i64) {
    let last_eight =
        |before: usize| spread(bits_from(limbs, skip + before as i64 * i64::from(bits)), bits);
    let len = digits.len();
    let Some(first) = digits.first_chunk_mut() else {
        let mut rest = last_eight(0);
        return digits.iter_mut().rev().for_each(|digit| (*digit, rest) = (rest as u8, rest >> 8));
    };
    // These overlap the next eight.
    *first = last_eight(len - 8).to_be_bytes();
    for (index, eight) in digits[1..].as_rchunks_mut().1.iter_mut().rev().enumerate() {
        *eight = last_eight(8 * index).to_be_bytes();
    }
}
