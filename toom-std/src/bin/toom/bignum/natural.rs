//! Exact non-negative integers, and the operations on them that take linear time.

use std::sync::LazyLock;

use toom_std::{Arithmetic, Auto, Native};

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
        let carry = toom_std::mul_limb(&mut self.0, factor);
        self.0.push(carry);
        self.trim();
    }

    /// `self += other * factor`, or `-=`, which must not go below zero.
    pub fn add_multiple(&mut self, other: &Self, factor: u64, subtract: bool) {
        if other.is_zero() || factor == 0 {
            return;
        }
        self.0.resize(self.0.len().max(other.0.len()) + 1, 0);
        add_multiple(&mut self.0, &other.0, factor, subtract);
        self.trim();
    }

    fn trim(&mut self) {
        while self.0.last() == Some(&0) {
            self.0.pop();
        }
    }
}

/// `acc ±= other * factor`, where `acc` is the longer, and the result fits and is not negative.
pub(super) fn add_multiple(acc: &mut [u64], other: &[u64], factor: u64, subtract: bool) {
    static BY: LazyLock<Arithmetic<u64, Auto<u64>, Native>> =
        LazyLock::new(|| Auto::new().arithmetic());

    let accumulate = if subtract { Arithmetic::sub_mul } else { Arithmetic::add_mul };
    let overflows = accumulate(&BY, acc, other, &[factor], &mut []);
    assert!(!overflows, "a sum overflowed or a difference was negative");
}
