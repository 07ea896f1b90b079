//! The arithmetic that the NTT is written over. A back end is one implementation of it.
//!
//! Every method should be `#[inline(always)]`, so that it is compiled inside
//! [`Words::vectorize`] with that instruction set.

use super::primes::Prime;
use super::roots::RootTables;
use crate::transform::words::{ChunkBytes, Words};

/// The place of a butterfly in a pass of up to three layers, which decides when to reduce.
#[derive(Clone, Copy, Debug)]
pub struct Layer {
    /// No layer of this pass came before.
    pub first: bool,
    /// No layer of this pass follows.
    pub last: bool,
}

/// Vectors of residues, reduced lazily.
///
/// A back end defines three ranges, each inside the next: *canonical* (`0..p`), *narrow* and
/// *wide*. A canonical residue of any of the primes is narrow for all of them. Between the
/// layers of one pass, values may be wider still.
pub trait Lanes: Words {
    /// [`finish`](Self::finish) divides by 2^RADIX_BITS, and [`twiddle`](Self::twiddle) too.
    const RADIX_BITS: u32;

    /// A prime's constants, in vectors.
    type Field: Copy;
    /// A factor, with what speeds up multiplying by it.
    type Twiddle: Copy;
    /// A sum of up to seven products.
    type Sum: Copy;

    /// `RootTables::new(Self::RADIX_BITS)`.
    fn tables() -> &'static RootTables;

    /// The constants of `prime`.
    fn field(self, prime: &'static Prime) -> Self::Field;

    /// One little-endian chunk of `BYTES` per lane, as narrow residues.
    fn residues<const BYTES: usize>(self, f: Self::Field, chunks: &ChunkBytes) -> Self::Vector;

    /// Integers below p as canonical residues.
    fn encode(self, words: Self::Vector) -> Self::Vector;

    /// Canonical residues as integers.
    fn decode(self, x: Self::Vector) -> Self::Vector;

    /// A result of [`mul`](Self::mul), made canonical.
    fn canonical(self, f: Self::Field, x: Self::Vector) -> Self::Vector;

    /// `x + y`, narrow to wide.
    fn add(self, f: Self::Field, x: Self::Vector, y: Self::Vector) -> Self::Vector;

    /// `x - y`, narrow to wide.
    fn sub(self, f: Self::Field, x: Self::Vector, y: Self::Vector) -> Self::Vector;

    /// The factor `x / 2^RADIX_BITS`, for canonical `x` other than 0.
    fn twiddle(self, f: Self::Field, x: Self::Vector) -> Self::Twiddle;

    /// `-w`.
    fn negate(self, f: Self::Field, w: Self::Twiddle) -> Self::Twiddle;

    /// `x * w`, wide to narrow.
    fn mul(self, f: Self::Field, x: Self::Vector, w: Self::Twiddle) -> Self::Vector;

    /// `[x + w·y, x - w·y]`; a pass of these takes wide to wide.
    fn forward(
        self,
        f: Self::Field,
        xy: [Self::Vector; 2],
        w: Self::Twiddle,
        layer: Layer,
    ) -> [Self::Vector; 2];

    /// `[x + y, w·(x - y)]`; a pass of these takes narrow to narrow.
    fn inverse(
        self,
        f: Self::Field,
        xy: [Self::Vector; 2],
        w: Self::Twiddle,
        layer: Layer,
    ) -> [Self::Vector; 2];

    /// Makes a wide value fit for [`accumulate`](Self::accumulate), also after one `mul`.
    fn factor(self, f: Self::Field, x: Self::Vector) -> Self::Vector;

    /// The sum of no products.
    fn empty_sum(self) -> Self::Sum;

    /// `sum + x·y`.
    fn accumulate(
        self,
        f: Self::Field,
        sum: Self::Sum,
        x: Self::Vector,
        y: Self::Vector,
    ) -> Self::Sum;

    /// `2·sum`, which counts as twice the products.
    fn double(self, sum: Self::Sum) -> Self::Sum;

    /// `sum / 2^RADIX_BITS`, narrow.
    fn finish(self, f: Self::Field, sum: Self::Sum) -> Self::Vector;
}
