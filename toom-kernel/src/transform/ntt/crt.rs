//! Residues to the bytes of the product.
//!
//! ```text
//! for each vector of points:
//!     undo the first layer, for every prime
//!     Garner: v_i with coefficient = v_0 + v_1·p_0 + v_2·p_0·p_1 + ...
//!     sum that in 52-bit digits, and cut it into five half-chunks
//!     add the half-chunks that reach up from the two points before, carry, and pack
//! ```

use super::lanes::Lanes;
use super::plan::Plan;
use super::primes::{MAX_PRIMES, PRIMES};
use crate::transform::words::ChunkBytes;

/// What a stretch of the product carries into the next: under 2^27 chunks' worth.
pub(super) type Spill = i128;

/// The vectors that each step takes before the next one starts. All steps of one vector are a chain that is too
/// long for a CPU to overlap with the next.
const BATCH: usize = 16;

/// The product of the first i primes, in i digits of 52 bits.
const WEIGHTS: [[u64; MAX_PRIMES]; MAX_PRIMES] = {
    let (mut weights, mut i) = ([[0; MAX_PRIMES]; MAX_PRIMES], 1);
    weights[0][0] = 1;
    while i < MAX_PRIMES {
        let (mut carry, mut digit) = (0, 0);
        while digit < i {
            carry += weights[i - 1][digit] as u128 * PRIMES[i - 1].value as u128;
            weights[i][digit] = carry as u64 & ((1 << 52) - 1);
            (carry, digit) = (carry >> 52, digit + 1);
        }
        assert!(carry == 0);
        i += 1;
    }
    weights
};

/// Writes the sum of the coefficients from point `first` on, as many as `out` has chunks.
///
/// `buffers` holds the two halves of each of the `P` primes, and `first` is a multiple of the
/// width. The spill counts only if `out` is a whole number of vectors, as all but the product's
/// last stretch are.
pub(super) fn reconstruct<V: Lanes, const P: usize, const BYTES: usize>(
    lanes: V,
    plan: &Plan,
    buffers: &[V::Vector],
    first: usize,
    out: &mut [u8],
) -> Spill {
    lanes.vectorize(
        #[inline(always)]
        move || {
            let (step, zero) = (V::WIDTH * BYTES, lanes.splat(0));
            let (half, stride) = (plan.length.points() / 2 / V::WIDTH, plan.stride() / V::WIDTH);
            let garner = Garner::<V, P>::new(lanes, plan.length.layers);
            let mut packer = Packer::<V, BYTES> { lanes, before: [zero; 3], carry: zero };
            let mut spare = [0; 2 * size_of::<ChunkBytes>()];

            let (mut batch, count) = ([[zero; P]; BATCH], out.len().div_ceil(step));
            for start in (0..count).step_by(BATCH) {
                let batch = &mut batch[..BATCH.min(count - start)];
                for (point, residues) in (first / V::WIDTH + start..).zip(&mut *batch) {
                    let (index, upper) =
                        if point < half { (point, false) } else { (point - half, true) };
                    for i in 0..P {
                        let (x, y) = (
                            buffers[2 * i * stride + index],
                            buffers[(2 * i + 1) * stride + index],
                        );
                        let f = garner.fields[i];
                        let sum = if upper { lanes.sub(f, x, y) } else { lanes.add(f, x, y) };
                        residues[i] = lanes.mul(f, sum, garner.factors[i][i]);
                    }
                    garner.eliminate(residues, 0);
                }
                for residues in &mut *batch {
                    *residues = garner.digits(*residues);
                }
                for (count, &digits) in (start..).zip(&*batch) {
                    // A batch reads all its points in a burst, which would wait for memory if it were not
                    // prefetched.
                    let ahead = first / V::WIDTH + count + BATCH;
                    let index = if ahead < half { ahead } else { ahead - half };
                    for i in 0..2 * P {
                        lanes.prefetch(buffers.as_ptr().wrapping_add(i * stride + index).cast());
                    }
                    let [low, high] = packer.next(digits);
                    let rest = &mut out[count * step..];
                    lanes.prefetch_range(rest.as_ptr().wrapping_add(BATCH * step), step);
                    if let Some(place) = rest.first_chunk_mut() {
                        lanes.pack::<BYTES>(low, high, place);
                    } else {
                        let len = rest.len().min(step);
                        lanes.pack::<BYTES>(low, high, place_at(&mut spare, 0));
                        rest[..len].copy_from_slice(&spare[..len]);
                    }
                }
            }

            // Two more chunks hold the spill, which has at most 16 bytes.
            for count in 0..2usize.div_ceil(V::WIDTH) {
                let [low, high] = packer.next([zero; P]);
                lanes.pack::<BYTES>(low, high, place_at(&mut spare, count * step));
            }
            Spill::from_le_bytes(core::array::from_fn(|i| spare[i]))
        },
    )
}

#[inline(always)]
fn place_at(bytes: &mut [u8], at: usize) -> &mut ChunkBytes {
    bytes[at..].first_chunk_mut().expect("the buffer has room for the chunks")
}

struct Garner<V: Lanes, const P: usize> {
    lanes: V,
    fields: [V::Field; P],
    /// At `[i][i]` the scale of prime i, and at `[i][j]` before it, 1/p_j.
    factors: [[V::Twiddle; P]; P],
}

impl<V: Lanes, const P: usize> Garner<V, P> {
    #[inline(always)]
    fn new(lanes: V, layers: u32) -> Self {
        let tables = V::tables();
        let mut fields = [lanes.field(&PRIMES[0]); P];
        let mut factors = [[lanes.twiddle(fields[0], lanes.encode(lanes.splat(1))); P]; P];
        for i in 0..P {
            fields[i] = lanes.field(&PRIMES[i]);
            for j in 0..P {
                if j <= i {
                    let factor = if j < i {
                        tables.inverse_primes[i][j]
                    } else {
                        tables.scales[i][layers as usize]
                    };
                    factors[i][j] = lanes.twiddle(fields[i], lanes.encode(lanes.splat(factor)));
                }
            }
        }
        Self { lanes, fields, factors }
    }

    /// Finds v_j, and takes it out of the later residues.
    #[inline(always)]
    fn eliminate(&self, v: &mut [V::Vector; P], j: usize) {
        let lanes = self.lanes;
        v[j] = lanes.canonical(self.fields[j], v[j]);
        for i in 0..P {
            if i > j {
                let f = self.fields[i];
                v[i] = lanes.mul(f, lanes.sub(f, v[i], v[j]), self.factors[i][j]);
            }
        }
    }

    /// The number with this v_0 and these other residues, in digits of weight 2^52 that are below 2^55.
    #[inline(always)]
    fn digits(&self, mut v: [V::Vector; P]) -> [V::Vector; P] {
        let lanes = self.lanes;
        for j in 1..P {
            self.eliminate(&mut v, j);
        }
        let mut digits = [lanes.splat(0); P];
        digits[0] = lanes.decode(v[0]);
        for i in 1..P {
            for k in 0..P - 1 {
                if k < i {
                    let acc = [digits[k], digits[k + 1]];
                    [digits[k], digits[k + 1]] =
                        lanes.wide_mul_add(acc, lanes.decode(v[i]), WEIGHTS[i][k]);
                }
            }
        }
        digits
    }
}

/// Sums coefficients that overlap by one and a half chunks, a vector of them at a time.
struct Packer<V: Lanes, const BYTES: usize> {
    lanes: V,
    /// What the previous vector carries into this one: its half-chunks 2, 3 and 4.
    before: [V::Vector; 3],
    carry: V::Vector,
}

impl<V: Lanes, const BYTES: usize> Packer<V, BYTES> {
    const HALF: u32 = 4 * BYTES as u32;

    /// The low and high halves of the next finished chunks.
    #[inline(always)]
    fn next<const P: usize>(&mut self, digits: [V::Vector; P]) -> [V::Vector; 2] {
        let (lanes, zero) = (self.lanes, self.lanes.splat(0));
        let (mask, overflow) = (lanes.splat((1 << Self::HALF) - 1), lanes.splat(!0 << Self::HALF));
        let [low, high, second, third, fourth] = self.halves(digits);
        let second = lanes.plus(second, lanes.shift_in(fourth, self.before[2]));
        let mut low = lanes.plus(low, lanes.shift_in(second, self.before[0]));
        let mut high = lanes.plus(high, lanes.shift_in(third, self.before[1]));
        self.before = [second, third, fourth];

        // A second round is needed only where a carry meets a half-chunk of nearly all ones.
        let mut incoming = core::mem::replace(&mut self.carry, zero);
        loop {
            high = lanes.plus(high, lanes.shr(low, Self::HALF));
            let carry = lanes.shr(high, Self::HALF);
            low = lanes.plus(lanes.and(low, mask), lanes.shift_in(carry, incoming));
            (high, incoming) = (lanes.and(high, mask), zero);
            self.carry = lanes.plus(self.carry, carry);
            if lanes.disjoint(low, overflow) {
                return [low, high];
            }
        }
    }

    /// The same number in five half-chunks, which suffice for the product of the primes.
    #[inline(always)]
    fn halves<const P: usize>(&self, digits: [V::Vector; P]) -> [V::Vector; 5] {
        const { assert!(50 * P as u32 <= 5 * Self::HALF && 52 * (P as u32 - 1) < 4 * Self::HALF) };
        let (lanes, mask) = (self.lanes, self.lanes.splat((1 << Self::HALF) - 1));
        let mut halves = [lanes.splat(0); 5];
        halves[0] = digits[0];
        for k in 1..P {
            let (j, offset) = (52 * k / Self::HALF as usize, 52 * k as u32 % Self::HALF);
            halves[j] = lanes.plus(halves[j], lanes.and(lanes.shl(digits[k], offset), mask));
            halves[j + 1] = lanes.shr(digits[k], Self::HALF - offset);
        }
        for j in 0..4 {
            halves[j + 1] = lanes.plus(halves[j + 1], lanes.shr(halves[j], Self::HALF));
            halves[j] = lanes.and(halves[j], mask);
        }
        halves
    }
}
