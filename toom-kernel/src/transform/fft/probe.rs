//! What tests need to hold the real error of any back end against the bound.

use super::plan::{PADDING, Plan, digits};
use crate::limbs::operands::Shape;
use crate::transform::Transforms;
use crate::transform::request::aligned_start;

/// The plan of one product of `u64` limbs by [`Fft`](crate::Fft).
#[derive(Debug)]
pub struct Probe {
    plan: Plan,
    shape: Shape,
}

impl Probe {
    /// `None` if the product does not take the FFT.
    pub fn new(on: Transforms, a_len: usize, b_len: usize) -> Option<Self> {
        let shape = Shape::product(a_len, b_len);
        Some(Self { plan: Plan::new::<u64>(on.fft_profile()?, shape, usize::MAX)?, shape })
    }

    /// The bits of a digit.
    #[must_use]
    pub fn bits(&self) -> u32 {
        self.plan.bits
    }

    /// The limbs of product that the transform holds.
    #[must_use]
    pub fn capacity(&self) -> usize {
        self.plan.bytes() / 8
    }

    /// The square of the bound on each coefficient's error.
    #[must_use]
    pub fn bound_squared(&self) -> f64 {
        let Plan { profile, length, bits, .. } = self.plan;
        let terms = |len: usize| digits(8 * len, bits).min(2 * length.points()) as f64;
        let per_term = f64::from(profile.error(length)) / 100.0 / (1u64 << (55 - 2 * bits)) as f64;
        terms(self.shape.long) * terms(self.shape.short) * per_term * per_term
    }

    /// The coefficients before rounding, from the scratch of a product that fits the transform.
    pub fn coefficients(&self, scratch: &[u64]) -> impl Iterator<Item = f64> {
        let start =
            aligned_start(bytemuck::cast_slice(scratch)) + self.plan.group_bytes() + PADDING;
        let points = &scratch[start / 8..][..self.plan.transform_bytes() / 8];
        points.iter().map(|&bits| f64::from_bits(bits) / f64::from(1 << self.plan.length.layers))
    }
}
