//! Pairs of 32-bit limbs as the words of a 64-bit machine, which does a quarter as many products on those.

use crate::Limb;

/// Whether two limbs make a word of this machine. The rest of this module is only for such limbs.
#[inline(always)]
pub(crate) const fn is_half_word<L: Limb>() -> bool {
    L::BITS == 32 && usize::BITS == 64
}

/// The value of up to two limbs.
#[inline(always)]
pub(crate) fn word<L: Limb>(limbs: &[L]) -> u64 {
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
