//! The shortest integers to digits, by division by one word again and again.

use super::base::Base;
use super::chunks::ChunkWriter;
use crate::Limb;
use crate::limbs::words::{is_half_word, load, load_top, per_word};

/// Fills `digits` from `limbs`, which fit them and which it destroys.
#[inline(never)]
pub(super) fn leaf<L: Limb>(base: Base<L>, digits: &mut [u8], limbs: &mut [L]) {
    let (lower, top) = limbs.split_at_mut(lower_len::<L>(limbs.len()));
    leaf_of_parts(base, digits, lower, top);
}

/// The limbs of a number of `len` that lie below its top word.
#[inline(always)]
pub(super) fn lower_len<L: Limb>(len: usize) -> usize {
    len.saturating_sub(1) & !usize::from(is_half_word::<L>())
}

/// The same as [`leaf`], with the top word apart.
#[inline(always)]
pub(super) fn leaf_of_parts<L: Limb>(base: Base<L>, digits: &mut [u8], lower: &mut [L], top: &[L]) {
    if const { is_half_word::<L>() } {
        in_words(base.in_words(), digits, lower, load_top(top, 0));
    } else {
        in_words(base, digits, lower, load_top(top, 0));
    }
}

#[inline(always)]
fn in_words<L: Limb, W: Limb>(base: Base<W>, digits: &mut [u8], lower: &mut [L], top: W) {
    match base.radix {
        10 => by_division(Base::decimal(), digits, lower, top),
        _ => by_division(base, digits, lower, top),
    }
}

/// Each remainder by the largest power in a word is a chunk of digits, from the last on.
#[inline(always)]
fn by_division<L: Limb, W: Limb>(
    base: Base<W>,
    mut digits: &mut [u8],
    mut lower: &mut [L],
    mut top: W,
) {
    const AT_ONCE: usize = 3;

    let writer @ ChunkWriter { divisor, .. } = ChunkWriter::new(base);
    loop {
        while top.is_zero() && !lower.is_empty() {
            let word;
            (lower, word) = lower.split_at_mut(lower.len() - per_word::<W, L>());
            top = load(word, 0);
        }
        let (chunks, count) = match digits.len() {
            len if len <= base.chunk => return writer.write(digits, top),
            len if len > AT_ONCE * base.chunk => {
                (divisor.divide_repeatedly(lower, &mut top), AT_ONCE)
            }
            _ => ([divisor.divide_repeatedly::<L, 1>(lower, &mut top)[0]; AT_ONCE], 1),
        };
        for &value in &chunks[..count] {
            let chunk;
            (digits, chunk) = digits.split_at_mut(digits.len() - base.chunk);
            writer.write(chunk, value);
        }
    }
}
