//! Pairs of 32-bit limbs as the words of a 64-bit machine, which does a quarter as many products on those.

use super::arith::clear;
use crate::Limb;

/// Whether two limbs make a word of this machine.
#[inline(always)]
pub(crate) const fn is_half_word<L: Limb>() -> bool {
    L::BITS == 32 && usize::BITS == 64
}

/// Rounds a count of limbs up, where a word is two.
#[inline(always)]
pub(crate) const fn in_whole_words<L: Limb>(len: usize) -> usize {
    len + (len & is_half_word::<L>() as usize)
}

/// How many limbs make a `W`, which is the limb itself or such a word.
#[inline(always)]
pub(crate) const fn per_word<W, L>() -> usize {
    size_of::<W>() / size_of::<L>()
}

/// The word at `index`.
#[inline(always)]
pub(crate) fn load<W: Limb, L: Limb>(limbs: &[L], index: usize) -> W {
    W::from_low_bits(word(&limbs[index * per_word::<W, L>()..][..per_word::<W, L>()]))
}

/// The word at `index`, where the limbs may end inside it or before it.
#[inline(always)]
pub(crate) fn load_top<W: Limb, L: Limb>(limbs: &[L], index: usize) -> W {
    match limbs.get(index * per_word::<W, L>()..).unwrap_or_default() {
        top if top.len() >= per_word::<W, L>() => load(top, 0),
        top => W::from_low_bits(word(top)),
    }
}

#[inline(always)]
pub(crate) fn store<W: Limb, L: Limb>(limbs: &mut [L], index: usize, value: W) {
    match per_word::<W, L>() {
        1 => limbs[index] = L::from_low_bits(value.into()),
        _ => narrow(&mut limbs[2 * index..][..2], &[value.into()]),
    }
}

/// Stores as much of the word as there is room for, and zeros above it.
#[inline(always)]
pub(crate) fn store_top<W: Limb, L: Limb>(limbs: &mut [L], index: usize, value: W) {
    let top = &mut limbs[index * per_word::<W, L>()..];
    match top.split_at_mut_checked(per_word::<W, L>()) {
        Some((word, above)) => {
            store(word, 0, value);
            clear(above);
        }
        None => top.iter_mut().for_each(|limb| *limb = L::from_low_bits(value.into())),
    }
}

/// The value of up to two limbs.
#[inline(always)]
fn word<L: Limb>(limbs: &[L]) -> u64 {
    let half = |index: usize| limbs.get(index).map_or(0, |&limb| limb.into());
    half(0) | half(1) << 32
}

/// Writes `limbs` to the start of `words`, and returns that part.
#[inline(always)]
pub(crate) fn widen<'w, L: Limb>(words: &'w mut [u64], limbs: &[L]) -> &'w mut [u64] {
    let (words, (pairs, odd)) = (&mut words[..limbs.len().div_ceil(2)], limbs.as_chunks::<2>());
    words.iter_mut().zip(pairs).for_each(|(out, pair)| *out = word(pair));
    if let [top] = odd {
        words[pairs.len()] = (*top).into();
    }
    words
}

/// Fills `limbs` from the start of `words`.
#[inline(always)]
pub(crate) fn narrow<L: Limb>(limbs: &mut [L], words: &[u64]) {
    let (pairs, odd) = limbs.as_chunks_mut::<2>();
    if let [top] = odd {
        *top = L::from_low_bits(words[pairs.len()]);
    }
    for (pair, &word) in pairs.iter_mut().zip(words) {
        // One store, from which a later load of the word can be served.
        match bytemuck::try_cast(word) {
            Ok(limbs) if cfg!(target_endian = "little") => *pair = limbs,
            _ => *pair = [word, word >> 32].map(L::from_low_bits),
        }
    }
}
