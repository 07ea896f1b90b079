//! Coefficients to the bytes of the product.
//!
//! ```text
//! for each four vectors of coefficients:
//!     round them and add a bias, so that all are positive
//!     deal them out, so that each lane has four neighbours: a chunk of 4b bits
//!     sum those in two halves, add what the lane before spills, and store the chunks
//! ```
//!
//! Where b is odd, even lanes leave their top nibble to the next, so that chunks are whole bytes.
//! The biases, (2^b - 1)·2^t each, and a first carry of 2^t add up to a last carry of 2^t.

use bytemuck::{bytes_of, cast, pod_read_unaligned};

use super::complex::Complex;
use super::lanes::Doubles;
use super::plan::Plan;
use crate::transform::words::ChunkBytes;

/// A coefficient is below 2^46, since the error bound, which is under 1/2, is over 2^-47 of it. So
/// with a bias of between 2^46 and this power of two it is positive, and below 2^48.
const BIAS_BITS: u32 = 47;

/// Appends the real parts of the first points and the imaginary parts of the second to `out`, as far as that reaches, after a `carry`.
/// Returns the rest of `out`, which may have been written over, and the next carry.
#[inline(never)]
pub(super) fn pack<'a, V: Doubles>(
    v: V,
    plan: &Plan,
    [real, imaginary]: [&[Complex<V>]; 2],
    out: &'a mut [u8],
    carry: i64,
) -> (&'a mut [u8], i64) {
    v.vectorize(
        #[inline(always)]
        || {
            let mut packer = Packer::new(v, plan.bits, plan.length.layers, carry);
            let out = packer.write(real, 0, out);
            (packer.write(imaginary, 1, out), packer.carry())
        },
    )
}

struct Packer<V: Doubles> {
    v: V,
    bits: u32,
    scale: V::Real,
    /// 2^52 and the bias: a sum with it has its integer part in the low bits.
    rounder: V::Real,
    /// For each lane, how far its first coefficient is above the start of its chunk.
    start: V::Vector,
    /// For each lane, the bits from the end of its chunk to the next coefficient.
    shortfall: V::Vector,
    /// The widths of the two halves of a chunk, and their masks.
    widths: [V::Vector; 2],
    masks: [V::Vector; 2],
    /// What is left of a word above the low half, and the bits that the high half must not have.
    room: V::Vector,
    overflow: V::Vector,
    /// What each lane of the last step carried into the next lane.
    spill: V::Vector,
}

#[inline(always)]
fn even_and_odd<V: Doubles>(v: V, [even, odd]: [u64; 2]) -> V::Vector {
    v.interleave(v.splat(even), v.splat(odd))[0]
}

impl<V: Doubles> Packer<V> {
    /// For coefficients that are scaled by 2^layers, after a [`carry`](Self::carry).
    #[inline(always)]
    fn new(v: V, bits: u32, layers: u32, incoming: i64) -> Self {
        let (nibble, half) = (u64::from(bits % 2 * 4), u64::from(2 * bits));
        let (low, high) = ([half, half + nibble], [half - nibble, half]);
        let (carry, two_to_52) = (1u64 << (BIAS_BITS - bits), (1023 + 52) << 52);
        Self {
            v,
            bits,
            scale: v.real(f64::from_bits(u64::from(1023 - layers) << 52)),
            rounder: v.real(f64::from_bits(two_to_52 + (carry << bits) - carry)),
            start: even_and_odd(v, [0, nibble]),
            shortfall: even_and_odd(v, [nibble, 0]),
            widths: [even_and_odd(v, low), even_and_odd(v, high)],
            masks: [
                even_and_odd(v, low.map(|n| (1 << n) - 1)),
                even_and_odd(v, high.map(|n| (1 << n) - 1)),
            ],
            room: even_and_odd(v, low.map(|n| 64 - n)),
            overflow: even_and_odd(v, high.map(|n| !0 << n)),
            spill: v.splat(carry.wrapping_add_signed(incoming)),
        }
    }

    /// Appends the real or the imaginary `part` of `points` to `out`, as far as that reaches, and
    /// returns the rest of `out`, which may have been written over.
    #[inline(always)]
    fn write<'a>(
        &mut self,
        points: &[Complex<V>],
        part: usize,
        mut out: &'a mut [u8],
    ) -> &'a mut [u8] {
        let step = V::WIDTH / 2 * self.bits as usize;
        let mut spare = [0; size_of::<ChunkBytes>()];
        for four in points.as_chunks::<4>().0 {
            if out.is_empty() {
                break;
            }
            let chunks = self.next([four[0][part], four[1][part], four[2][part], four[3][part]]);
            let len = step.min(out.len());
            if let Some(place) = out.first_chunk_mut() {
                self.store(chunks, place);
            } else {
                self.store(chunks, &mut spare);
                out[..len].copy_from_slice(&spare[..len]);
            }
            out = &mut out[len..];
        }
        out
    }

    /// The signed carry out of the last step.
    #[inline(always)]
    fn carry(&self) -> i64 {
        let last: i64 = pod_read_unaligned(&bytes_of(&self.spill)[8 * (V::WIDTH - 1)..]);
        last - (1 << (BIAS_BITS - self.bits))
    }

    /// The low and high halves of the next finished chunks.
    #[inline(always)]
    fn next(&mut self, coefficients: [V::Real; 4]) -> [V::Vector; 2] {
        let Self { v, bits, widths, masks, .. } = *self;
        let mut c = [v.splat(0); 4];
        for k in 0..4 {
            c[k] = v.and(
                cast(v.mul_add(coefficients[k], self.scale, self.rounder)),
                v.splat((1 << 52) - 1),
            );
        }
        let (c, digit) = (v.deal(c), v.splat((1 << bits) - 1));
        let low = v.shl_each(v.plus(c[0], v.shl(v.and(c[1], digit), bits)), self.start);
        let high = v.plus(v.plus(c[2], v.shr(c[1], bits)), v.shl(v.and(c[3], digit), bits));
        let spill =
            v.plus(v.shr_each(high, widths[1]), v.shl_each(v.shr(c[3], bits), self.shortfall));
        let (mut low, mut high) =
            (v.plus(low, v.shift_in(spill, self.spill)), v.and(high, masks[1]));
        self.spill = spill;

        // A second round is needed only where the high half is nearly all ones.
        loop {
            (low, high) = (v.and(low, masks[0]), v.plus(high, v.shr_each(low, widths[0])));
            if v.disjoint(high, self.overflow) {
                return [low, high];
            }
            let carry = v.shr_each(high, widths[1]);
            (low, high) = (v.plus(low, v.shift_in(carry, v.splat(0))), v.and(high, masks[1]));
            self.spill = v.plus(self.spill, carry);
        }
    }

    #[inline(always)]
    fn store(&self, [low, high]: [V::Vector; 2], out: &mut ChunkBytes) {
        let v = self.v;
        let word = v.plus(low, v.shl_each(high, self.widths[0]));
        v.store_chunks([word, v.shr_each(high, self.room)], self.bits, out);
    }
}
