//! The arithmetic that the FFT is written over. A back end is one implementation of it.
//!
//! Every method should be `#[inline(always)]`, as for the NTT's lanes.

use bytemuck::{Pod, bytes_of, cast_slice};

use super::bound::{MAX_BITS, Profile};
use crate::transform::words::{ChunkBytes, Words};

/// The bytes around eight digits: one before them, and room to read past them.
pub type DigitBytes = [u8; 32];

/// Vectors of 2, 4 or 8 IEEE doubles.
pub trait Doubles: Words {
    /// Whether [`mul_add`](Self::mul_add) and [`neg_mul_add`](Self::neg_mul_add) round once.
    const FUSED: bool;

    /// This back end, for plans.
    const PROFILE: Profile = Profile { width: Self::WIDTH, fused: Self::FUSED };

    /// `WIDTH` doubles.
    type Real: Pod;
    /// The constants that cut digits of one size.
    type Cutter: Copy;

    /// `x` in every lane.
    fn real(self, x: f64) -> Self::Real;

    /// `a + b`.
    fn sum(self, a: Self::Real, b: Self::Real) -> Self::Real;

    /// `a - b`.
    fn difference(self, a: Self::Real, b: Self::Real) -> Self::Real;

    /// `a * b`.
    fn product(self, a: Self::Real, b: Self::Real) -> Self::Real;

    /// `c + a * b`.
    fn mul_add(self, a: Self::Real, b: Self::Real, c: Self::Real) -> Self::Real;

    /// `c - a * b`.
    fn neg_mul_add(self, a: Self::Real, b: Self::Real, c: Self::Real) -> Self::Real;

    /// The constants for digits of `bits`, which is from 13 to 20.
    fn cutter(self, bits: u32) -> Self::Cutter;

    /// Eight balanced digits from bit 8 of `bytes` up, in the first 8 / `WIDTH` vectors. A digit is
    /// its bits read as a signed number, plus the bit below them.
    fn cut(self, cutter: Self::Cutter, bytes: &DigitBytes) -> [Self::Real; 4];

    /// Deals the words of four vectors to four others in turn, as cards are dealt.
    fn deal(self, x: [Self::Vector; 4]) -> [Self::Vector; 4];

    /// The even lanes of `a` and `b`, alternating; and their odd lanes.
    fn interleave(self, a: Self::Vector, b: Self::Vector) -> [Self::Vector; 2];

    /// `a << bits`, lane by lane, for `bits < 64`.
    fn shl_each(self, a: Self::Vector, bits: Self::Vector) -> Self::Vector;

    /// `a >> bits`, lane by lane, for `bits < 64`.
    fn shr_each(self, a: Self::Vector, bits: Self::Vector) -> Self::Vector;

    /// Writes the two words of each lane from byte `lane * bits / 2` on, as far as the next lane, or further.
    #[inline(always)]
    fn store_chunks(self, [low, high]: [Self::Vector; 2], bits: u32, out: &mut ChunkBytes) {
        let (chunks, bits) = (self.interleave(low, high), bits.min(MAX_BITS) as usize);
        for lane in 0..Self::WIDTH {
            let chunk = cast_slice::<_, [u8; 16]>(bytes_of(&chunks[lane % 2]))[lane / 2];
            out[lane * bits / 2..][..16].copy_from_slice(&chunk);
        }
    }
}
