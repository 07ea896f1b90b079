//! An operand's bytes to balanced digits.
//!
//! A digit is its b bits read as a signed number, plus the bit below them. So it is at most 2^(b-1)
//! in magnitude, and needs no carry from its neighbour. Eight digits fill b bytes.

use super::complex::{Complex, dft, powers};
use super::lanes::{DigitWindow, Doubles};
use super::roots::TURN;

const WINDOW: usize = size_of::<DigitWindow>();

/// An operand's bytes, with zeros on both sides.
pub(super) struct Source<'a> {
    bytes: &'a [u8],
    bits: u32,
    /// The bytes around each end.
    head: [u8; 2 * WINDOW],
    tail: [u8; 2 * WINDOW],
}

impl<'a> Source<'a> {
    #[inline(always)]
    pub(super) fn new(bytes: &'a [u8], bits: u32) -> Self {
        let (mut head, mut tail) = ([0; 2 * WINDOW], [0; 2 * WINDOW]);
        if let (Some(first), Some(last)) =
            (bytes.first_chunk::<WINDOW>(), bytes.last_chunk::<WINDOW>())
        {
            head[WINDOW..].copy_from_slice(first);
            tail[..WINDOW].copy_from_slice(last);
        } else {
            head[WINDOW..][..bytes.len()].copy_from_slice(bytes);
            tail[WINDOW - bytes.len()..WINDOW].copy_from_slice(bytes);
        }
        Self { bytes, bits, head, tail }
    }

    /// Whether all the digits are among the first `count`, a multiple of 8.
    pub(super) fn fits(&self, count: usize) -> bool {
        self.bytes.len() < count / 8 * self.bits as usize
    }

    /// The window from byte `at`, which wraps around below zero; `None` if it is all outside.
    #[inline(always)]
    fn window(&self, at: usize) -> Option<&DigitWindow> {
        match self.bytes.get(at..) {
            Some(rest) if rest.len() >= WINDOW => rest,
            Some(rest) => &self.tail[WINDOW - rest.len()..],
            None => self.head.get(at.wrapping_add(WINDOW)..).filter(|_| (at as isize) < 0)?,
        }
        .first_chunk()
    }

    /// The first pass over digits that all fall in the real parts, with no stop in memory. Each of
    /// the `radix` rows has `len` vectors, and `sink` gets each finished column with its index.
    #[inline(always)]
    pub(super) fn first_pass<V: Doubles>(
        &self,
        v: V,
        radix: usize,
        len: usize,
        mut sink: impl FnMut(usize, [Complex<V>; 8]),
    ) {
        let (cutter, zero, step) = (v.cutter(self.bits), [v.real(0.0); 4], self.bits as usize);
        let (powers, steps) = (powers(v, TURN / 4, radix), len * V::WIDTH / 8);
        for index in 0..steps {
            let mut digits = [zero; 8];
            for row in 0..radix {
                if let Some(window) = self.window(((row * steps + index) * step).wrapping_sub(1)) {
                    digits[row] = v.cut(cutter, window);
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

    /// Fills the real parts of `points` with the digits from byte `start` on, and the imaginary parts
    /// with those that follow: that is their remainder modulo x^N - i.
    #[inline(always)]
    pub(super) fn load<V: Doubles>(&self, v: V, points: &mut [Complex<V>], start: usize) {
        let (cutter, zero, step) = (v.cutter(self.bits), [v.real(0.0); 4], self.bits as usize);
        let (mut at, distance) = (start.wrapping_sub(1), points.len() * V::WIDTH / 8 * step);
        for points in points.chunks_exact_mut(8 / V::WIDTH) {
            for part in 0..2 {
                let digits = match self.window(at.wrapping_add(part * distance)) {
                    Some(window) => v.cut(cutter, window),
                    None => zero,
                };
                for k in 0..8 / V::WIDTH {
                    points[k][part] = digits[k];
                }
            }
            at = at.wrapping_add(step);
        }
    }
}
