//! Exact non-negative integers, and the operations on them that take linear time.

use toom_std::{Kernels, Limb, Native};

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
    pub fn into_limbs(self) -> Vec<u64> {
        self.0
    }

    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    /// `self *= factor`.
    pub fn scale(&mut self, factor: u64) {
        let mut carry = 0;
        for limb in &mut self.0 {
            (*limb, carry) = limb.wide_mul_add(factor, carry, 0);
        }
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

    fn trim(&mut self) {
        while self.0.last() == Some(&0) {
            self.0.pop();
        }
    }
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
