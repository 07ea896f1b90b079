//! Radixes that are powers of two, in linear time.

use crate::Limb;
use crate::limbs::words::{is_half_word, load_top, store_top};

/// For digits of `bits`, the masks of every other digit, pair and four, each with the distance to its
/// neighbour when packed and when spread over bytes.
#[inline(always)]
fn fields(bits: u32) -> [(u64, u32, u32); 3] {
    [(0x0001_0001_0001_0001, 1), (0x1_0000_0001, 2), (1, 4)]
        .map(|(ones, count)| (ones * ((1 << (count * bits)) - 1), count * bits, 8 * count))
}

/// The most digits of a word that are faster one by one than eight at a time.
const MAX_FEW: usize = 16;

/// Fills `out` from `digits`, whose value fits it.
#[inline(always)]
pub(super) fn parse<L: Limb>(out: &mut [L], digits: &[u8], bits: u32) {
    if digits.len() > MAX_FEW || digits.len() as u32 * bits > 64 || L::BITS < 32 {
        return parse_eights(out, digits, bits);
    }
    store_top(out, 0, digits.iter().fold(0, |high, &digit| high << bits | u64::from(digit)));
}

fn parse_eights<L: Limb>(out: &mut [L], digits: &[u8], bits: u32) {
    let (first, eights) = digits.as_rchunks::<8>();
    let padded = first.iter().fold(0, |high, &digit| high << 8 | u64::from(digit)).to_be_bytes();
    let (fields, mut limbs) = (fields(bits), out.iter_mut());
    let (mut pending, mut count) = (0u128, 0);
    for eight in eights.iter().rev().chain([&padded]) {
        let merge = |x: u64, &(mask, packed, spread): &(u64, u32, u32)| {
            (x & mask) | (x >> spread & mask) << packed
        };
        pending |= u128::from(fields.iter().fold(u64::from_be_bytes(*eight), merge)) << count;
        count += 8 * bits;
        while count >= L::BITS {
            limbs.next().into_iter().for_each(|limb| *limb = L::from_low_bits(pending as u64));
            (pending, count) = (pending >> L::BITS, count - L::BITS);
        }
    }
    limbs.for_each(|limb| *limb = L::from_low_bits(core::mem::take(&mut pending) as u64));
}

/// Fills `digits` from the bits of `limbs`, starting `skip` bits up, with zeros on both sides.
pub(super) fn format<L: Limb>(digits: &mut [u8], limbs: &[L], bits: u32, skip: i64) {
    if const { is_half_word::<L>() } {
        format_words::<L, u64>(digits, limbs, bits, skip);
    } else {
        format_words::<L, L>(digits, limbs, bits, skip);
    }
}

#[inline(always)]
fn format_words<L: Limb, W: Limb>(digits: &mut [u8], limbs: &[L], bits: u32, skip: i64) {
    let (width, fields) = (i64::from(W::BITS), fields(bits));
    let mut index = skip.div_euclid(width);
    let mut next = || {
        index += 1;
        let word = usize::try_from(index - 1).map_or(W::ZERO, |at| load_top(limbs, at));
        u128::from(word.into())
    };
    let offset = skip.rem_euclid(width) as u32;
    let (mut pending, mut count) = (next() >> offset, W::BITS - offset);
    let mut eight = || {
        while count < 8 * bits {
            (pending, count) = (pending | next() << count, count + W::BITS);
        }
        let split = |x: u64, &(mask, packed, spread): &(u64, u32, u32)| {
            (x & mask) | (x >> packed & mask) << spread
        };
        let digits = fields.iter().rev().fold(pending as u64, split);
        (pending, count) = (pending >> (8 * bits), count - 8 * bits);
        digits.to_be_bytes()
    };
    let (first, eights) = digits.as_rchunks_mut::<8>();
    eights.iter_mut().rev().for_each(|digits| *digits = eight());
    if !first.is_empty() {
        let mut rest = u64::from_be_bytes(eight());
        first.iter_mut().rev().for_each(|digit| (*digit, rest) = (rest as u8, rest >> 8));
    }
}
