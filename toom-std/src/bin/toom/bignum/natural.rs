//! Exact non-negative integers, and the operations on them that take linear time.

use toom_std::{Kernels, Limb, Native};

use crate::limits::zeroed;

/// Limbs, least significant first, with no leading zeros.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Natural(Vec<u64>);

impl From<Vec<u64>> for Natural {
    fn from(limbs: Vec<u64>) -> Self {
        let mut natural = Self(limbs);
        natural.trim();
        natural
    }
}

impl From<u64> for Natural {
    fn from(limb: u64) -> Self {
        Self::from(vec![limb])
    }
}

impl Natural {
    pub fn limbs(&self) -> &[u64] {
        &self.0
    }

    pub fn into_limbs(self) -> Vec<u64> {
        self.0
    }

    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    pub fn bits(&self) -> u64 {
        self.0.last().map_or(0, |top| 64 * self.0.len() as u64 - u64::from(top.leading_zeros()))
    }

    /// `self = self * factor + addend`.
    pub fn mul_add(&mut self, factor: u64, addend: u64) {
        let carry = scale(&mut self.0, factor, addend);
        self.0.push(carry);
        self.trim();
    }

    /// `self += other * factor`, or `-=`, which must not go below zero.
    pub fn add_multiple(&mut self, other: &Self, factor: u64, subtract: bool) {
        if other.is_zero() || factor == 0 {
            return;
        }
        self.0.resize(self.0.len().max(other.0.len()) + 1, 0);
        let (low, high) = self.0.split_at_mut(other.0.len());
        let kernels = Native::detect();
        let carry = if subtract {
            kernels.sub_mul(low, &other.0, factor)
        } else {
            kernels.add_mul(low, &other.0, factor)
        };
        ripple(high, carry, subtract);
        self.trim();
    }

    /// `(self << bits) + low`.
    pub fn shl_add(&self, bits: usize, low: &Self) -> Self {
        let mut sum = zeroed((bits / 64 + self.0.len()).max(low.0.len()) + 2);
        // Everything is written before it is read: reading a fresh page first costs a second fault,
        // which interrupts every other core.
        let (below, overlap) = low.0.split_at(low.0.len().min(bits / 64));
        sum[..below.len()].copy_from_slice(below);
        let (shifted, mut previous) = (&mut sum[bits / 64..], 0);
        for (out, &limb) in shifted.iter_mut().zip(self.0.iter().chain(&[0])) {
            *out = limb << (bits % 64) | previous >> 1 >> (63 - bits % 64);
            previous = limb;
        }
        add_or_sub(shifted, overlap, false);
        Self::from(sum)
    }

    fn trim(&mut self) {
        while self.0.last() == Some(&0) {
            self.0.pop();
        }
    }
}

/// `limbs = limbs * factor + carry`, returning the limb that is carried out.
pub fn scale(limbs: &mut [u64], factor: u64, mut carry: u64) -> u64 {
    for limb in limbs {
        (*limb, carry) = limb.wide_mul_add(factor, carry, 0);
    }
    carry
}

/// `acc += other` or `acc -= other`, where the result fits and is not negative.
pub(super) fn add_or_sub(acc: &mut [u64], other: &[u64], subtract: bool) {
    let ((low, high), kernels) = (acc.split_at_mut(other.len()), Native::detect());
    let carry =
        if subtract { kernels.sub_assign(low, other) } else { kernels.add_assign(low, other) };
    ripple(high, carry.into(), subtract);
}

fn ripple(limbs: &mut [u64], mut carry: u64, subtract: bool) {
    for limb in limbs {
        let overflow;
        (*limb, overflow) =
            if subtract { limb.overflowing_sub(carry) } else { limb.overflowing_add(carry) };
        carry = overflow.into();
        if !overflow {
            break;
        }
    }
    assert!(carry == 0, "a sum overflowed or a difference was negative");
}
