//! Runs a plan: checks its bound, lays out the scratch, and goes from window to window.

use bytemuck::{cast_slice, cast_slice_mut};

use super::bound::max_bits;
use super::complex::Complex;
use super::digits::Source;
use super::group::Task;
use super::lanes::Doubles;
use super::pack::Packer;
use super::plan::{PADDING, Plan, digits};
use super::transform::Transform;
use crate::limbs::arith::{add_limb, add_shorter, expect_none, fold_carry};
use crate::limbs::floats::with_default_floats;
use crate::multiply::Operands;
use crate::multiply::request::{Step, aligned_start};
use crate::{Kernels, Limb};

/// A planned product, with its limb type erased, waiting for a back end.
#[derive(Debug)]
pub struct Convolution<'a> {
    plan: &'a Plan,
    out: &'a mut [u8],
    long: &'a [u8],
    short: Factor<'a>,
    scratch: &'a mut [u8],
}

/// What the long operand is multiplied by.
#[derive(Clone, Copy, Debug)]
enum Factor<'a> {
    /// Nothing: the output is its transform.
    None,
    Itself,
    Bytes(&'a [u8]),
    /// The transform of an operand of this many bytes.
    Spectrum(&'a [u8], usize),
}

impl Plan {
    pub(crate) fn multiply<L: Limb>(
        &self,
        kernels: &impl Kernels<L>,
        out: &mut [L],
        operands: Operands<'_, L>,
        scratch: &mut [L],
    ) {
        let Operands { long, short, .. } = operands;
        self.step(
            kernels,
            Step::Multiply { out, other: long, fixed: short, spectrum: None },
            scratch,
        );
    }

    pub(crate) fn step<L: Limb>(
        &self,
        kernels: &impl Kernels<L>,
        step: Step<'_, L>,
        scratch: &mut [L],
    ) -> i64 {
        let mut convolve = |out: &mut [L], long: &[L], short: Factor<'_>| {
            let (out, long, scratch) =
                (cast_slice_mut(out), cast_slice(long), cast_slice_mut(scratch));
            kernels.fft(Convolution { plan: self, out, long, short, scratch })
        };
        let (out, other, fixed, spectrum) = match step {
            Step::Prepare { spectrum, fixed } => return convolve(spectrum, fixed, Factor::None),
            Step::Multiply { out, other, fixed, spectrum } => (out, other, fixed, spectrum),
        };
        let short = match spectrum {
            Some(spectrum) => Factor::Spectrum(cast_slice(spectrum), size_of_val(fixed)),
            None if core::ptr::eq(other, fixed) => Factor::Itself,
            None => Factor::Bytes(cast_slice(fixed)),
        };
        if self.wrapped || self.lead > 0 || size_of_val(out) < self.bytes() {
            return convolve(out, other, short);
        }
        let len = self.bytes() / size_of::<L>();
        let carry = convolve(&mut out[..len], other, short);
        unwrap(kernels, out, len, carry, Operands::product(other, fixed), scratch);
        0
    }
}

/// Completes a product P of which `out[..len]` and `carry` are a remainder modulo β^len + 1.
///
/// With r the least one, P = r + q·(β^len + 1), and q fits the rest of `out`. So q is P - r modulo
/// that length, which only the low limbs of the operands decide.
fn unwrap<L: Limb>(
    kernels: &impl Kernels<L>,
    out: &mut [L],
    len: usize,
    carry: i64,
    operands: Operands<'_, L>,
    scratch: &mut [L],
) {
    let (remainder, top) = out.split_at_mut(len);
    let (is_minus_one, excess) = (fold_carry(remainder, carry), top.len());
    let quotient = &mut scratch[..2 * excess];
    kernels.mul_basecase(quotient, &operands.long[..excess], &operands.short[..excess]);
    let quotient = &mut quotient[..excess];
    let _ = kernels.sub_assign(quotient, &remainder[..excess]);
    top.copy_from_slice(quotient);
    expect_none(add_limb(top, L::from_low_bits(is_minus_one.into())));
    expect_none(add_shorter(kernels, out, quotient));
}

impl Convolution<'_> {
    /// Computes the product with the arithmetic of `v`. Returns the carry, if it fills the transform.
    pub fn run<V: Doubles>(self, v: V) -> i64 {
        const { assert!(size_of::<V::Real>() == 8 * V::WIDTH) };
        let Plan { length, bits, .. } = *self.plan;
        assert!(
            max_bits(V::PROFILE, length, self.terms()) >= Some(bits),
            "doubles cannot hold this product exactly"
        );
        with_default_floats(|| self.rounds(v))
    }

    /// At least the geometric mean of the numbers of digits that meet in one transform.
    fn terms(&self) -> usize {
        let short = match self.short {
            Factor::None => 0,
            Factor::Itself => self.long.len(),
            Factor::Bytes(short) => short.len(),
            Factor::Spectrum(_, len) => len,
        };
        let [long, short] = [self.long.len(), short]
            .map(|len| digits(len, self.plan.bits).min(2 * self.plan.length.points()));
        // Moving a factor from one to the other keeps their geometric mean.
        (long + short).min(long.div_ceil(2) + 2 * short).div_ceil(2)
    }

    fn rounds<V: Doubles>(self, v: V) -> i64 {
        let Self { plan, mut out, long, short, scratch } = self;
        let aligned = aligned_start(scratch);
        let (spare, rest) = scratch[aligned..].split_at_mut(plan.group_bytes());
        let (points, rest) = rest[PADDING..].split_at_mut(plan.transform_bytes());
        let points: &mut [Complex<V>] = cast_slice_mut(points);
        let mut transform = Transform { v, length: plan.length, spare: cast_slice_mut(spare) };
        let long = Source::new(long, plan.bits);
        let task = match short {
            Factor::None => {
                let start = aligned_start(out);
                let spectrum = cast_slice_mut(&mut out[start..][..plan.transform_bytes()]);
                transform.convolve(spectrum, &long, 0, Task::Prepare);
                return 0;
            }
            Factor::Itself => Task::Square,
            Factor::Spectrum(bytes, _) => {
                Task::Times(cast_slice(&bytes[aligned_start(bytes)..][..plan.transform_bytes()]))
            }
            Factor::Bytes(short) => {
                let spectrum = cast_slice_mut(&mut rest[PADDING..][..plan.transform_bytes()]);
                transform.convolve(spectrum, &Source::new(short, plan.bits), 0, Task::Prepare);
                Task::Times(&*spectrum)
            }
        };
        let (mut start, mut carry) = (plan.round_bytes().wrapping_sub(plan.bytes()), 0);
        while !out.is_empty() {
            transform.convolve(points, &long, start, task);
            (out, carry) = v.vectorize(
                #[inline(always)]
                || {
                    let mut packer = Packer::new(v, plan.bits, plan.length.layers, carry);
                    let out = packer.write(&points[plan.lead / V::WIDTH..], 0, out);
                    (packer.write(points, 1, out), packer.carry())
                },
            );
            start = start.wrapping_add(plan.round_bytes());
        }
        carry
    }
}
