//! Non-negative numbers that are exact while they are short, and truncated once they are not.
//!
//! Operations take a precision p in limbs. Truncating to it has a relative error below
//! u = 2^(-64(p-1)), since the top limb is not zero. A product or a quotient errs by less than 4u, and a sum or
//! difference by less than 2u of the larger operand.

use super::natural::add_multiple;
use super::{Engine, Natural};
use crate::limits::zeroed;

/// `limbs[start..]` times 2^(64·exponent), with no zero limb at either end.
#[derive(Clone, Debug, Default)]
pub struct Float {
    limbs: Vec<u64>,
    start: usize,
    exponent: isize,
}

impl From<Natural> for Float {
    fn from(natural: Natural) -> Self {
        Self::new(natural.into_limbs(), 0, usize::MAX)
    }
}

impl From<u64> for Float {
    fn from(limb: u64) -> Self {
        Self::new(vec![limb], 0, 1)
    }
}

impl Float {
    /// `limbs` times 2^(64·exponent), truncated.
    pub fn new(mut limbs: Vec<u64>, exponent: isize, precision: usize) -> Self {
        let Some(top) = limbs.iter().rposition(|&limb| limb != 0) else { return Self::default() };
        limbs.truncate(top + 1);
        let cut = limbs.len().saturating_sub(precision);
        let start = cut + limbs[cut..].iter().take_while(|&&limb| limb == 0).count();
        let exponent = exponent + start as isize;
        // A copy frees what was cut off, if that is much.
        if 4 * start > limbs.len() {
            let mut copy = zeroed(limbs.len() - start);
            copy.copy_from_slice(&limbs[start..]);
            return Self { limbs: copy, start: 0, exponent };
        }
        Self { limbs, start, exponent }
    }

    pub fn is_zero(&self) -> bool {
        self.limbs.is_empty()
    }

    /// The power of 2^64 just above the top limb.
    fn top(&self) -> isize {
        self.exponent + (self.limbs.len() - self.start) as isize
    }

    /// The limbs from exponent `bottom` up, and the exponent of the first.
    fn above(&self, bottom: isize) -> (&[u64], isize) {
        let from = bottom.clamp(self.exponent, self.top());
        (&self.limbs[self.start + (from - self.exponent) as usize..], from)
    }

    /// The top `precision` limbs, and the exponent of the first.
    pub fn leading(&self, precision: usize) -> (&[u64], isize) {
        self.above(self.top() - precision as isize)
    }

    /// A copy with at most `precision` limbs.
    pub fn truncated(&self, precision: usize) -> Self {
        let (limbs, exponent) = self.leading(precision);
        Self::new(self.padded_range(exponent, limbs.len()), exponent, precision)
    }

    /// `len` limbs from exponent `bottom` up, padded with zeros. Those above are dropped.
    pub fn padded_range(&self, bottom: isize, len: usize) -> Vec<u64> {
        let (mut padded, (limbs, from)) = (zeroed(len), self.above(bottom));
        let (padding, places) = padded.split_at_mut(len.min((from - bottom) as usize));
        // Sums read the padding, and a fresh page that is read before it is written faults twice.
        padding.fill(0);
        let count = places.len().min(limbs.len());
        places[..count].copy_from_slice(&limbs[..count]);
        padded
    }

    pub fn mul(&self, other: &Self, engine: &Engine, precision: usize) -> Self {
        if self.is_zero() || other.is_zero() {
            return Self::default();
        }
        let ((a, a_exponent), (b, b_exponent)) =
            (self.leading(precision), other.leading(precision));
        Self::new(engine.mul(a, b), a_exponent + b_exponent, precision)
    }

    /// `a * self` and `b * self`.
    pub fn mul_both(&self, others: [&Self; 2], engine: &Engine, precision: usize) -> [Self; 2] {
        if self.is_zero() || others.iter().any(|other| other.is_zero()) {
            return others.map(|other| other.mul(self, engine, precision));
        }
        let ((factor, exponent), [a, b]) =
            (self.leading(precision), others.map(|other| other.leading(precision)));
        let [first, second] = engine.mul_both([a.0, b.0], factor);
        [Self::new(first, a.1 + exponent, precision), Self::new(second, b.1 + exponent, precision)]
    }

    /// `self / divisor`, where the divisor is not zero.
    pub fn div(self, divisor: &Self, engine: &Engine, precision: usize) -> Self {
        let (divisor, exponent) = divisor.leading(precision);
        let bottom = self.top() - (precision + divisor.len()) as isize;
        let dividend = self.padded_range(bottom, precision + divisor.len());
        drop(self);
        Self::new(engine.quotient(&dividend, divisor), bottom - exponent, precision)
    }

    /// The square root of `n`, which is not zero. It errs by less than u.
    pub fn sqrt(n: u64, engine: &Engine, precision: usize) -> Self {
        let mut scaled = zeroed(2 * precision - 1);
        scaled[2 * precision - 2] = n;
        Self::new(engine.root(&scaled, 2), 1 - precision as isize, precision)
    }

    pub fn add(self, other: &Self, precision: usize) -> Self {
        self.combine(other, false, precision)
    }

    /// `self - other`, which must not be negative.
    pub fn sub(self, other: &Self, precision: usize) -> Self {
        self.combine(other, true, precision)
    }

    /// `self ± other`.
    pub fn combine(self, other: &Self, subtract: bool, precision: usize) -> Self {
        if other.is_zero() {
            return self;
        }
        let extent = if self.is_zero() { other } else { &self };
        let top = extent.top().max(other.top());
        // One limb more than the precision, so that what is ignored is far below the truncation.
        let bottom = extent.exponent.min(other.exponent).max(top - 1 - precision as isize);
        let mut sum = self.padded_range(bottom, (top + 1 - bottom) as usize);
        let (limbs, from) = other.above(bottom);
        if !limbs.is_empty() {
            add_multiple(&mut sum[(from - bottom) as usize..], limbs, 1, subtract);
        }
        Self::new(sum, bottom, precision)
    }
}

#[cfg(test)]
impl Float {
    /// `|self - other|`, and whether `self` is the smaller.
    pub fn distance(self, other: Self, precision: usize) -> (Self, bool) {
        match self.compare(&other) {
            std::cmp::Ordering::Less => (other.sub(&self, precision), true),
            _ => (self.sub(&other, precision), false),
        }
    }

    fn compare(&self, other: &Self) -> std::cmp::Ordering {
        let magnitude = |x: &Self| (!x.is_zero()).then(|| x.top());
        let limbs = self.limbs[self.start..].iter().rev();
        magnitude(self)
            .cmp(&magnitude(other))
            .then_with(|| limbs.cmp(other.limbs[other.start..].iter().rev()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Whether `a` is within `units`·u of `b`, relatively.
    fn is_close(a: Float, b: &Float, units: u64, precision: usize) -> bool {
        let tolerance =
            b.mul(&Float::new(vec![units], 1 - precision as isize, 1), &Engine::fastest(1), 1000);
        a.distance(b.clone(), 1000).0.distance(tolerance, 1000).1
    }

    #[test]
    fn quotients_keep_their_error_bound() {
        let engine = Engine::fastest(1);
        let shapes = |len: usize| {
            let mixed = (1..=len as u64).map(|i| i.wrapping_mul(0x9e37_79b9_7f4a_7c15)).collect();
            let top_one = |fill| [vec![fill; len], vec![1]].concat();
            [vec![u64::MAX; len], top_one(0), top_one(u64::MAX), mixed]
                .map(|limbs| Float::new(limbs, -3, 1000))
        };
        for (precision, len) in
            (3..40).flat_map(|precision| [1, 2, precision, 60].map(|len| (precision, len)))
        {
            for (numerator, divisor) in shapes(50).iter().flat_map(|n| shapes(len).map(|d| (n, d)))
            {
                let quotient = numerator.clone().div(&divisor, &engine, precision);
                assert!(is_close(quotient.mul(&divisor, &engine, 1000), numerator, 4, precision));
            }
        }
    }

    #[test]
    fn roots_keep_their_error_bound() {
        let engine = Engine::fastest(1);
        for (precision, n) in
            (3..70).flat_map(|precision| [1, 2, 4, 10_005, u64::MAX].map(|n| (precision, n)))
        {
            let root = Float::sqrt(n, &engine, precision);
            assert!(is_close(root.mul(&root, &engine, 1000), &Float::from(n), 3, precision));
        }
    }
}
