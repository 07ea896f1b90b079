//! Buffers between canaries.

use std::ops::Range;

use crate::Limb;

/// Wider than any vector store.
const FENCE_BYTES: usize = 128;

/// The canaries repeat after this many, so that buffers are filled by copying. Under a fuzzer, each turn of a loop
/// costs a call.
const PERIOD: usize = 61;

/// A buffer at a chosen offset from a cache line, with canaries on both sides.
pub(super) struct Fenced<L> {
    memory: Vec<L>,
    inside: Range<usize>,
    /// What belongs before it, and after it.
    fences: [Vec<L>; 2],
}

/// Differs from its neighbours, so that a stray copy shows too.
fn canary<L: Limb>(index: usize) -> L {
    L::from_low_bits((index as u64 + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15).rotate_left(29))
}

impl<L: Limb> Fenced<L> {
    /// `len` limbs of garbage, starting `offset` limbs into a cache line.
    pub(super) fn dirty(len: usize, offset: usize) -> Self {
        let (fence, line) = (FENCE_BYTES / size_of::<L>(), 64 / size_of::<L>());
        let total = len + 2 * fence + line;
        let mut memory = std::array::from_fn::<L, PERIOD, _>(canary).repeat(total.div_ceil(PERIOD));
        memory.truncate(total);
        let start = fence + offset.wrapping_sub(memory.as_ptr().addr() / size_of::<L>()) % line;
        let fences = [memory[..start].to_vec(), memory[start + len..].to_vec()];
        Self { memory, inside: start..start + len, fences }
    }

    pub(super) fn holding(limbs: &[L], offset: usize) -> Self {
        let mut buffer = Self::dirty(limbs.len(), offset);
        buffer.get_mut().copy_from_slice(limbs);
        buffer
    }

    pub(super) fn get(&self) -> &[L] {
        &self.memory[self.inside.clone()]
    }

    pub(super) fn get_mut(&mut self) -> &mut [L] {
        &mut self.memory[self.inside.clone()]
    }

    pub(super) fn check_fences(&self, name: &str) -> Result<(), String> {
        let [before, after] = &self.fences;
        match (self.memory.starts_with(before), self.memory.ends_with(after)) {
            (true, true) => Ok(()),
            (false, _) => Err(format!("it wrote before the start of {name}")),
            (_, false) => Err(format!("it wrote past the end of {name}")),
        }
    }

    pub(super) fn check_unchanged(&self, name: &str, original: &[L]) -> Result<(), String> {
        self.check_fences(name)?;
        if self.get() == original { Ok(()) } else { Err(format!("it changed {name}")) }
    }
}

#[cfg(test)]
mod tests {
    use super::Fenced;

    #[test]
    fn a_write_just_outside_is_noticed() {
        for offset in 0..8 {
            let mut buffer = Fenced::<u64>::dirty(5, offset);
            assert_eq!(buffer.get().as_ptr().addr() % 64 / 8, offset);
            buffer.get_mut().fill(0);
            assert_eq!(buffer.check_fences("it"), Ok(()));
            buffer.memory[buffer.inside.end] = 0;
            assert_eq!(buffer.check_fences("it"), Err("it wrote past the end of it".into()));
            buffer.memory[buffer.inside.start - 1] = 0;
            assert_eq!(buffer.check_fences("it"), Err("it wrote before the start of it".into()));
        }
    }
}
