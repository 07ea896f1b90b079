//! The worst-case error of a product, and the digits that it allows.
//!
//! `docs/algorithm.md` derives it. Errors here are relative, in hundredths of u = 2^-53, and rounded
//! up. Each coefficient of the product of digit vectors x and y is off by at most
//! |x|·|y|·[`Profile::error`], where |x| is the Euclidean norm.

use super::roots::MAX_LAYERS;
use crate::transform::length::Length;

pub(super) const MIN_BITS: u32 = 13;
pub(super) const MAX_BITS: u32 = 20;

/// One rounding of each part of a complex number.
const ROUNDING: u32 = 100;

/// A correctly rounded root: each part is within 2^-54.
pub(super) const TABULATED: u32 = 71;

/// Any [`root`](super::roots::root): the coarse root's error, the last rounding, and that of a
/// correction of under 1/80. A test checks every one.
pub(super) const ROOT: u32 = 150;

/// Multiplying by e(1/8): a sum, the error of the constant, and a product.
const EIGHTH_ROOT: u32 = ROUNDING + 62 + ROUNDING;

/// Products of errors, which are below 2^-37 in all, and underflow, which is far less.
const HIGHER_ORDERS: u32 = 1;

/// The layers inside a lane, which are two passes of radix 4.
pub(super) const LANE_LAYERS: u32 = 4;

/// What a plan must know of a back end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Profile {
    /// Lanes per vector.
    pub(super) width: usize,
    /// Whether a multiply-add rounds once.
    pub(super) fused: bool,
}

impl Profile {
    /// Whether vectors have 512 bits.
    #[inline]
    pub(crate) fn is_widest(self) -> bool {
        self.width == 8
    }

    /// The layers of one group.
    pub(super) const fn min_layers(self) -> u32 {
        self.width.ilog2() + LANE_LAYERS
    }

    /// The layers of the next pass, where `left` remain above the groups. Radix 8 needs the 32
    /// registers that come with eight lanes; otherwise it serves only to avoid radix 2.
    #[inline(always)]
    pub(super) const fn pass_layers(self, left: u32) -> u32 {
        match left {
            1 | 2 => left,
            4 => 2,
            _ if self.width == 8 || left % 2 == 1 => 3,
            _ => 2,
        }
    }

    /// The rounding of the first product in each part, √2 times as much if the second has its own,
    /// and that of the sums.
    const fn complex_product(self) -> u32 {
        ROUNDING + if self.fused { 100 } else { 142 }
    }

    /// A pass of `layers`: a product by a root, and a sum in each layer.
    const fn pass(self, layers: u32, root: u32) -> u32 {
        root + self.complex_product()
            + layers * ROUNDING
            + if layers == 3 { EIGHTH_ROOT } else { 0 }
    }

    /// Two transforms forward, the leaves, and one transform back.
    pub(super) const fn error(self, length: Length) -> u32 {
        let lane_root = ROOT + TABULATED + self.complex_product();
        let mut transform = self.pass(self.width.ilog2(), ROOT) + 2 * self.pass(2, lane_root);
        let mut left = length.layers - self.min_layers();
        while left > 0 {
            transform += self.pass(self.pass_layers(left), ROOT);
            left -= self.pass_layers(left);
        }
        // A sum of `degree` products in two steps each, part of which is multiplied by a root.
        let sums = 2 * length.degree as u32 * ROUNDING + if self.fused { 0 } else { 142 };
        3 * transform + sums + lane_root + self.complex_product() + HIGHER_ORDERS
    }
}

/// [`Profile::error`] for each back end and length, in 128ths of u.
static ERRORS: [[[[u16; 4]; MAX_LAYERS as usize + 1]; 2]; 3] = {
    let (mut table, mut index) = ([[[[u16::MAX; 4]; MAX_LAYERS as usize + 1]; 2]; 3], 0);
    while index < 3 * 2 * 4 * (MAX_LAYERS as usize + 1) {
        let (size, fused, degree, layers) = (index % 3, index / 3 % 2, index / 6 % 4, index / 24);
        let profile = Profile { width: 2 << size, fused: fused == 1 };
        let length = Length { degree: 4 + degree, layers: layers as u32 };
        if length.layers >= profile.min_layers() {
            let error = (profile.error(length) * 128).div_ceil(100);
            // The packer relies on the lower limit.
            assert!(64 * 128 <= error && error <= u16::MAX as u32);
            table[size][fused][layers][degree] = error as u16;
        }
        index += 1;
    }
    table
};

/// The most bits of a digit for which the error is below 1/2, where the numbers of digits in the
/// operands have a geometric mean of at most `terms`. `None` if the FFT has no such digits.
///
/// Digits of b bits are at most 2^(b-1), so the condition is terms·4^(b-1)·error·2^-60 < 1/2.
#[inline]
pub(super) fn max_bits(profile: Profile, length: Length, terms: usize) -> Option<u32> {
    let errors = &ERRORS[profile.width.ilog2() as usize - 1][usize::from(profile.fused)];
    let error = errors.get(length.layers as usize)?[length.degree - 4];
    let spare_bits = (terms as u64).saturating_mul(error.into()).leading_zeros().saturating_sub(3);
    Some((spare_bits / 2).min(MAX_BITS)).filter(|&bits| bits >= MIN_BITS)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The figures are from the table in `docs/algorithm.md`, by rational arithmetic apart from this code: the
    /// error, and the widest digits that fill the transform.
    #[test]
    fn the_bound_is_that_of_the_proof() {
        for (width, fused, layers, degree, error, bits) in [
            (2, false, 5, 4, 8554, 20),
            (2, false, 10, 5, 13_392, 17),
            (2, false, 15, 4, 17_434, 14),
            (2, false, 16, 7, 19_120, 13),
            (4, true, 16, 5, 16_448, 14),
            (8, true, 16, 7, 17_892, 13),
            (4, true, 6, 4, 7998, 19),
            (4, true, 11, 7, 12_984, 16),
            (4, true, 14, 5, 14_798, 15),
            (8, true, 7, 4, 9084, 19),
            (8, true, 11, 6, 12_784, 16),
            (8, true, 14, 4, 15_120, 15),
        ] {
            let (profile, length) = (Profile { width, fused }, Length { degree, layers });
            assert_eq!(profile.error(length), error);
            assert_eq!(max_bits(profile, length, length.points() + 1), Some(bits));
            // With this many terms, the error of such digits reaches 1/2.
            let too_many = (100u64 << 52).div_ceil(u64::from(error) << (2 * bits - 2));
            assert!(max_bits(profile, length, too_many as usize) < Some(bits));
        }
    }
}
