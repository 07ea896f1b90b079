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

/// The words that hold `len` limbs.
#[inline(always)]
pub(crate) const fn words_in<L: Limb>(len: usize) -> usize {
    in_whole_words::<L>(len) >> is_half_word::<L>() as u32
}

/// The limbs of this many 64-bit words.
#[inline(always)]
pub(crate) const fn limbs_of<L>(words: usize) -> usize {
    words * per_word::<u64, L>()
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
        _ => {
            let (pair, word): (_, u64) = (&mut limbs[2 * index..][..2], value.into());
            // A single store, so that the CPU can forward it to a later load of the word.
            match bytemuck::try_cast::<_, [L; 2]>(word) {
                Ok(halves) if cfg!(target_endian = "little") => pair.copy_from_slice(&halves),
                _ => pair.copy_from_slice(&[word, word >> 32].map(L::from_low_bits)),
            }
        }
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

/// The 64 bits at `index`, for limbs of any width. Zeros follow the limbs.
#[inline(always)]
pub(crate) fn word_at<L: Limb>(limbs: &[L], index: usize) -> u64 {
    let (count, rest) = (per_word::<u64, L>(), limbs.get(index * per_word::<u64, L>()..));
    let rest = rest.unwrap_or_default();
    let join = |limbs: &[L]| {
        limbs.iter().rev().fold(0, |high, &limb| high << (L::BITS % 64) | limb.into())
    };
    rest.get(..count).map_or_else(|| join(rest), join)
}

/// Replaces the 64 bits at `index`, which are all inside `limbs`.
#[inline(always)]
pub(crate) fn set_word<L: Limb>(limbs: &mut [L], index: usize, word: u64) {
    append_word(&mut &mut limbs[limbs_of::<L>(index)..][..limbs_of::<L>(1)], word);
}

/// Writes as many of 64 bits as `limbs` has room for, and moves it past them.
#[inline(always)]
pub(crate) fn append_word<L: Limb>(limbs: &mut &mut [L], word: u64) {
    let write = |limbs: &mut [L]| {
        (0..).zip(limbs).for_each(|(k, limb)| *limb = L::from_low_bits(word >> (k * L::BITS)))
    };
    match limbs.split_off_mut(..per_word::<u64, L>()) {
        Some(whole) => write(whole),
        None => write(core::mem::take(limbs)),
    }
}

/// The low 128 bits.
#[inline(always)]
pub(crate) fn read_word<L: Limb>(limbs: &[L]) -> u128 {
    u128::from(word_at(limbs, 1)) << 64 | u128::from(word_at(limbs, 0))
}

/// Fills `out` from `word`.
#[inline(always)]
pub(crate) fn write_word<L: Limb>(mut out: &mut [L], word: u128) {
    append_word(&mut out, word as u64);
    append_word(&mut out, (word >> 64) as u64);
    clear(out);
}
