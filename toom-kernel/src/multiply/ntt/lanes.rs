//! The arithmetic that the NTT is written over. A back end is one implementation of it.
//!
//! Every method should be `#[inline(always)]`, so that it is compiled inside
//! [`Words::vectorize`] with that instruction set.

use bytemuck::Pod;

use super::primes::Prime;
use super::roots::RootTables;

/// Room for the chunks of one vector, and for the back end to read or write past them.
pub type Window = [u8; 96];

/// Vectors of 64-bit integers.
pub trait Words: Copy + Send + Sync {
    /// Lanes per vector: 1, 2, 4 or 8.
    const WIDTH: usize;

    /// `WIDTH` words, holding integers or residues.
    type Vector: Pod + Send + Sync;

    /// Calls `work`, which should be `#[inline(always)]`, with this instruction set enabled.
    fn vectorize<R>(self, work: impl FnOnce() -> R) -> R;

    /// Starts to bring `vector` into the cache.
    #[inline(always)]
    fn prefetch(self, _vector: &Self::Vector) {}

    /// `word` in every lane.
    fn splat(self, word: u64) -> Self::Vector;

    /// `a + b`.
    fn plus(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;

    /// `a & b`.
    fn and(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;

    /// `a << bits`, for `bits < 64`.
    fn shl(self, a: Self::Vector, bits: u32) -> Self::Vector;

    /// `a >> bits`, for `bits < 64`.
    fn shr(self, a: Self::Vector, bits: u32) -> Self::Vector;

    /// Whether `a & b` is zero in every lane.
    fn disjoint(self, a: Self::Vector, b: Self::Vector) -> bool;

    /// The lanes of `a` moved up by one, with the last lane of `before` as the first.
    fn shift_in(self, a: Self::Vector, before: Self::Vector) -> Self::Vector;

    /// Transposes the first `WIDTH` vectors.
    fn transpose(self, rows: &mut [Self::Vector; 8]);

    /// Adds the low 52 bits of `a * b` to `acc[0]` and the rest to `acc[1]`; `a < 2^50`, `b < 2^52`.
    fn wide_mul_add(self, acc: [Self::Vector; 2], a: Self::Vector, b: u64) -> [Self::Vector; 2];

    /// Writes one little-endian chunk of `BYTES` per lane, given as halves of `4 * BYTES` bits.
    fn pack<const BYTES: usize>(self, low: Self::Vector, high: Self::Vector, out: &mut Window);
}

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
    fn residues<const BYTES: usize>(self, f: Self::Field, chunks: &Window) -> Self::Vector;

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
