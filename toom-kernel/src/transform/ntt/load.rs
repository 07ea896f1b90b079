//! Chunks of an operand to residues, and the first layer of the transform.

use super::lanes::Lanes;
use super::primes::PRIMES;
use crate::Limb;
use crate::transform::words::ChunkBytes;

/// An operand as little-endian bytes, with zeros on both sides.
#[derive(Clone, Copy, Debug)]
pub(super) struct Source<'a> {
    memory: &'a [u8],
    /// Byte i of the number is `memory[i ^ flip]`.
    flip: usize,
}

impl<'a> Source<'a> {
    pub(super) fn new<L: Limb>(limbs: &'a [L]) -> Self {
        let flip = if cfg!(target_endian = "big") { size_of::<L>() - 1 } else { 0 };
        Self { memory: bytemuck::cast_slice(limbs), flip }
    }

    /// `count` bytes from `at`, which is inside the operand, padded with zeros.
    fn copy(self, at: usize, count: usize) -> ChunkBytes {
        let mut chunks = [0; size_of::<ChunkBytes>()];
        let count = count.min(self.memory.len() - at);
        if cfg!(target_endian = "little") {
            chunks[..count].copy_from_slice(&self.memory[at..][..count]);
        } else {
            (0..count).for_each(|i| chunks[i] = self.memory[(at + i) ^ self.flip]);
        }
        chunks
    }

    /// One vector of chunks from byte `at`, or `None` outside the operand.
    #[inline(always)]
    fn residues<V: Lanes, const BYTES: usize>(
        self,
        lanes: V,
        f: V::Field,
        at: usize,
    ) -> Option<V::Vector> {
        let rest = self.memory.get(at..)?;
        match rest.first_chunk() {
            Some(chunks) if cfg!(target_endian = "little") => {
                Some(lanes.residues::<BYTES>(f, chunks))
            }
            _ => Some(lanes.residues::<BYTES>(f, &self.copy(at, V::WIDTH * BYTES))),
        }
    }
}

/// Fills `part` with chunks of `source` from `start` on, modulo x^`len` ∓ 1 and a prime.
///
/// Job 2i takes the minus sign for prime i, and job 2i + 1 the plus sign. `start` is a multiple of the width. A
/// negative one is given as its wrapping value, which is outside any operand.
pub(super) fn half<V: Lanes, const BYTES: usize>(
    lanes: V,
    part: &mut [V::Vector],
    source: Source<'_>,
    start: usize,
    len: usize,
    job: usize,
) {
    let (step, distance) = (V::WIDTH * BYTES, len * BYTES);
    lanes.vectorize(
        #[inline(always)]
        move || {
            let (f, zero) = (lanes.field(&PRIMES[job / 2]), lanes.splat(0));
            let mut at = start.wrapping_mul(BYTES);
            for slot in part {
                let low = source.residues::<V, BYTES>(lanes, f, at).unwrap_or(zero);
                *slot = match source.residues::<V, BYTES>(lanes, f, at.wrapping_add(distance)) {
                    None => low,
                    Some(high) if job.is_multiple_of(2) => lanes.add(f, low, high),
                    Some(high) => lanes.sub(f, low, high),
                };
                at = at.wrapping_add(step);
            }
        },
    );
}
