//! Two numbers that are reduced by each other, or their two cofactors.

use crate::Limb;
use crate::limbs::arith::{clear, is_less, significant};
use crate::limbs::words::{limbs_of, set_word, word_at};

/// The 64-bit words that hold `len` limbs.
#[inline(always)]
pub(super) const fn words_of<L>(len: usize) -> usize {
    len.div_ceil(limbs_of::<L>(1))
}

/// Two numbers in buffers of whole 64-bit words.
pub(super) struct Pair<'a, L> {
    pub(super) buffers: [&'a mut [L]; 2],
    /// The words of the longer number. Cofactors, which grow, have zeros above those.
    pub(super) len: usize,
}

impl<'a, L: Limb> Pair<'a, L> {
    /// The limbs of two buffers of `words`.
    #[inline(always)]
    pub(super) const fn room(words: usize) -> usize {
        limbs_of::<L>(2 * words)
    }

    /// Two buffers of `words` that hold anything, from the start of `scratch`; and the rest of that.
    #[inline(always)]
    pub(super) fn take(scratch: &'a mut [L], words: usize) -> (Self, &'a mut [L]) {
        let (room, scratch) = scratch.split_at_mut(Self::room(words));
        (Self { buffers: room.split_at_mut(limbs_of::<L>(words)).into(), len: words }, scratch)
    }

    /// The same for the cofactors of one operand before any step: 1 at its `index`, and 0 at the other.
    #[inline(always)]
    pub(super) fn cofactors(
        scratch: &'a mut [L],
        words: usize,
        index: usize,
    ) -> (Self, &'a mut [L]) {
        clear(&mut scratch[..Self::room(words)]);
        let (pair, scratch) = Self::take(scratch, words);
        pair.buffers[index][0] = L::ONE;
        (Self { len: 1, ..pair }, scratch)
    }

    /// Both numbers, in `len` words.
    #[inline(always)]
    pub(super) fn both(&mut self) -> [&mut [L]; 2] {
        let ([a, b], len) = (&mut self.buffers, limbs_of::<L>(self.len));
        [&mut a[..len], &mut b[..len]]
    }

    /// One number, with no leading zeros.
    #[inline(always)]
    pub(super) fn number(&self, index: usize) -> &[L] {
        significant(&self.buffers[index][..limbs_of::<L>(self.len)])
    }

    /// The word at `index` of each number.
    #[inline(always)]
    pub(super) fn words(&self, index: usize) -> [u64; 2] {
        let word = |limbs: &[L]| word_at(&limbs[limbs_of::<L>(index)..][..limbs_of::<L>(1)], 0);
        [word(self.buffers[0]), word(self.buffers[1])]
    }

    #[inline(always)]
    pub(super) fn set_words(&mut self, index: usize, words: [u64; 2]) {
        set_word(self.buffers[0], index, words[0]);
        set_word(self.buffers[1], index, words[1]);
    }

    /// Appends the words that a pass carried out.
    #[inline(always)]
    pub(super) fn push(&mut self, carries: [u64; 2]) {
        self.set_words(self.len, carries);
        self.len += usize::from(carries != [0; 2]);
    }

    /// Lowers `len` past the words that are zero in both numbers, but not below 1.
    #[inline(always)]
    pub(super) fn trim(&mut self) {
        while self.len > 1 && self.words(self.len - 1) == [0; 2] {
            self.len -= 1;
        }
    }

    /// The index of the larger number, or 0 if they are equal.
    #[inline(always)]
    pub(super) fn larger(&mut self) -> usize {
        let [a, b] = self.both();
        usize::from(is_less(a, b))
    }

    /// The leading zeros of the larger number's top word, and the 128 bits of each number that follow as many. Zeros
    /// follow a short number. The larger is not zero.
    #[inline(always)]
    pub(super) fn tops(&self) -> (u32, [u128; 2]) {
        let below = |count: usize| self.len.checked_sub(count).map_or([0; 2], |at| self.words(at));
        let [first, second, third] = [self.words(self.len - 1), below(2), below(3)];
        let zeros = (first[0] | first[1]).leading_zeros() % 64;
        let join = |high: u64, low: u64| u128::from(high << zeros | low >> 1 >> (63 - zeros));
        let top = |i: usize| join(first[i], second[i]) << 64 | join(second[i], third[i]);
        (zeros, [top(0), top(1)])
    }
}
