//! An operand's bytes to balanced digits.
//!
//! A digit is its b bits read as a signed number, plus the bit below them. So it is at most 2^(b-1)
//! in magnitude, and needs no carry from its neighbour. Eight digits fill b bytes.

use super::complex::{Complex, dft, powers};
use super::lanes::{DigitBytes, Doubles};
use super::roots::TURN;

const SPAN: usize = size_of::<DigitBytes>();

/// An operand's bytes, with zeros on both sides.
pub(super) struct Source<'a> {
    bytes: &'a [u8],
    bits: u32,
    /// The bytes around each end.
    head: [u8; 2 * SPAN],
    tail: [u8; 2 * SPAN],
}

impl<'a> Source<'a> {
    #[inline(always)]
    pub(super) fn new(bytes: &'a [u8], bits: u32) -> Self {
        let (mut head, mut tail) = ([0; 2 * SPAN], [0; 2 * SPAN]);
        if let (Some(first), Some(last)) = (bytes.first_chunk::<SPAN>(), bytes.last_chunk::<SPAN>())
        {
            head[SPAN..].copy_from_slice(first);
            tail[..SPAN].copy_from_slice(last);
        } else {
            head[SPAN..][..bytes.len()].copy_from_slice(bytes);
            tail[SPAN - bytes.len()..SPAN].copy_from_slice(bytes);
        }
        Self { bytes, bits, head, tail }
    }

    /// Whether all the digits are among the first `count`, a multiple of 8.
    pub(super) fn fits(&self, count: usize) -> bool {
        self.bytes.len() < count / 8 * self.bits as usize
    }

    /// The bytes around the digits from byte `at`, or `None` if all are outside the operand. A position below zero
    /// is given as its wrapping value.
    #[inline(always)]
    fn around(&self, at: usize) -> Option<&DigitBytes> {
        match self.bytes.get(at..) {
            Some(rest) if rest.len() >= SPAN => rest,
            Some(rest) => &self.tail[SPAN - rest.len()..],
            None => self.head.get(at.wrapping_add(SPAN)..).filter(|_| (at as isize) < 0)?,
        }
        .first_chunk()
    }

    /// The first pass over digits that all fall in the real parts, without storing the digits first. Each of the `radix` rows has
    /// `row_len` digits. `sink` gets `len` vectors of columns from `column` on, each with its index.
    #[inline(always)]
    pub(super) fn first_pass<V: Doubles>(
        &self,
        v: V,
        radix: usize,
        [row_len, column, len]: [usize; 3],
        mut sink: impl FnMut(usize, [Complex<V>; 8]),
    ) {
        let (cutter, zero, step) = (v.cutter(self.bits), [v.real(0.0); 4], self.bits as usize);
        let (powers, steps, first) = (powers(v, TURN / 4, radix), row_len / 8, column / 8);
        for index in 0..len * V::WIDTH / 8 {
            let mut digits = [zero; 8];
            for row in 0..radix {
                let at = (row * steps + first + index) * step;
                if let Some(bytes) = self.around(at.wrapping_sub(1)) {
                    digits[row] = v.cut(cutter, bytes);
                }
            }
            for k in 0..8 / V::WIDTH {
                let mut x = [[digits[0][k], v.real(-0.0)]; 8];
                for m in 1..radix {
                    x[m] = [
                        v.product(digits[m][k], powers[m][0]),
                        v.product(digits[m][k], powers[m][1]),
                    ];
                }
                dft(v, &mut x, radix);
                sink(index * (8 / V::WIDTH) + k, x);
            }
        }
    }

    /// Fills `points`, which are those from `first` on of a transform of `len`. Its real parts are the digits from byte `start` on,
    /// and its imaginary parts those that follow: that is their remainder modulo x^N - i.
    #[inline(never)]
    pub(super) fn load<V: Doubles>(
        &self,
        v: V,
        points: &mut [Complex<V>],
        start: usize,
        first: usize,
        len: usize,
    ) {
        v.vectorize(
            #[inline(always)]
            || {
                let (cutter, zero, step) =
                    (v.cutter(self.bits), [v.real(0.0); 4], self.bits as usize);
                let (mut at, distance) =
                    (start.wrapping_add(first / 8 * step).wrapping_sub(1), len / 8 * step);
                for points in points.chunks_exact_mut(8 / V::WIDTH) {
                    for part in 0..2 {
                        let digits = match self.around(at.wrapping_add(part * distance)) {
                            Some(bytes) => v.cut(cutter, bytes),
                            None => zero,
                        };
                        for k in 0..8 / V::WIDTH {
                            points[k][part] = digits[k];
                        }
                    }
                    at = at.wrapping_add(step);
                }
            },
        );
    }
}
