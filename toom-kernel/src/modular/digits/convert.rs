//! Between limbs and digits, and the room that digits take.

use core::array::from_fn;

use super::vectors::{BITS, MASK, WIDTH};
use crate::Limb;
use crate::limbs::arith::clear;
use crate::limbs::words::{append_word, limbs_of, word_at};
use crate::transform::request::{ALIGNMENT, aligned_start};

/// So many digits are whole words, and so the shifts between them are constants.
const BLOCK: usize = 2 * WIDTH;
const BLOCK_WORDS: usize = BLOCK * BITS as usize / 64;

/// The digits for a modulus of `bits`, with two to spare.
#[inline]
pub(super) const fn digits_for(bits: u64) -> usize {
    (bits + 2).div_ceil(BITS as u64) as usize
}

/// The limbs that hold `words` wherever they start.
#[inline]
pub(super) const fn room_for<L>(words: usize) -> usize {
    (8 * words + ALIGNMENT) / size_of::<L>()
}

/// The whole words of `room` from its first cache line.
pub(super) fn aligned<L: Limb>(room: &mut [L]) -> &mut [u64] {
    let bytes: &mut [u8] = bytemuck::cast_slice_mut(room);
    let start = aligned_start(bytes);
    let len = (bytes.len() - start) & !7;
    bytemuck::cast_slice_mut(&mut bytes[start..][..len])
}

/// The same, to read.
pub(super) fn stored<L: Limb>(room: &[L]) -> &[u64] {
    let bytes: &[u8] = bytemuck::cast_slice(room);
    let bytes = &bytes[aligned_start(bytes)..];
    bytemuck::cast_slice(&bytes[..bytes.len() & !7])
}

/// The digits of each block of `limbs`, and then zeros.
#[inline(always)]
fn blocks<L: Limb>(limbs: &[L]) -> impl Iterator<Item = [u64; BLOCK]> {
    let len = limbs_of::<L>(BLOCK_WORDS);
    (0..).map(move |index: usize| {
        let rest = limbs.get(index * len..).unwrap_or_default();
        let words_of = |limbs: &[L]| from_fn(|k| word_at(limbs, k));
        let words: [u64; BLOCK_WORDS] = rest.get(..len).map_or_else(|| words_of(rest), words_of);
        from_fn(|k| {
            let at = k * BITS as usize;
            let above = words.get(at / 64 + 1).map_or(0, |&word| u128::from(word) << 64);
            ((above | u128::from(words[at / 64])) >> (at % 64)) as u64 & MASK
        })
    })
}

/// Fills `digits`, which are whole vectors, from `limbs`.
pub(super) fn spread<L: Limb>(digits: &mut [u64], limbs: &[L]) {
    for (pair, block) in digits.as_chunks_mut::<WIDTH>().0.chunks_mut(2).zip(blocks(limbs)) {
        pair.iter_mut().zip(block.as_chunks().0).for_each(|(vector, digits)| *vector = *digits);
    }
}

/// Fills the first lane of each vector of `digits`.
pub(super) fn spread_to_lane<L: Limb>(digits: &mut [u64], limbs: &[L]) {
    digits
        .iter_mut()
        .step_by(WIDTH)
        .zip(blocks(limbs).flatten())
        .for_each(|(out, digit)| *out = digit);
}

/// Fills `limbs` from every `STRIDE`th of `digits`.
#[allow(clippy::needless_range_loop, reason = "loops over indices unroll")]
pub(super) fn gather<L: Limb, const STRIDE: usize>(mut limbs: &mut [L], digits: &[u64]) {
    for block in digits.chunks(BLOCK * STRIDE) {
        let mut words = [0; BLOCK_WORDS + 1];
        for k in 0..BLOCK {
            let at = k * BITS as usize;
            let shifted = u128::from(block.get(k * STRIDE).copied().unwrap_or(0)) << (at % 64);
            words[at / 64] |= shifted as u64;
            words[at / 64 + 1] |= (shifted >> 64) as u64;
        }
        (0..BLOCK_WORDS).for_each(|k| append_word(&mut limbs, words[k]));
    }
    clear(limbs);
}
