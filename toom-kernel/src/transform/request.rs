//! What a transform is asked to do.

use crate::limbs::operands::{Operands, Shape};

/// The products that a plan is wanted for. No length is zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Request {
    /// Whole ones, of a prepared factor and others of up to this length.
    Whole {
        /// The length of the prepared factor.
        fixed: usize,
        /// The most limbs of the others.
        other: usize,
    },
    /// Ones modulo β^n - 1 or β^n + 1, as the multiplier chooses, with factors of up to n limbs.
    Wrapped {
        /// The least n.
        len: usize,
        /// Whether n must be `len`.
        exact: bool,
    },
}

impl Request {
    /// A whole product that takes as long a transform.
    #[inline]
    pub(crate) fn shape(self) -> Shape {
        match self {
            Self::Whole { fixed, other } => Shape::product(fixed, other),
            Self::Wrapped { len, .. } => Shape::product(len.div_ceil(2), len.div_ceil(2)),
        }
    }
}

/// One use of a transform.
#[derive(Debug)]
pub enum Step<'a, L> {
    /// Transforms the fixed factor.
    Prepare {
        /// Where the transform goes. It must not move afterwards.
        spectrum: &'a mut [L],
        /// The factor.
        fixed: &'a [L],
    },
    /// Multiplies.
    Multiply {
        /// The product.
        out: &'a mut [L],
        /// The other factor.
        other: &'a [L],
        /// The fixed one.
        fixed: &'a [L],
        /// Its transform, if it was prepared.
        spectrum: Option<&'a [L]>,
    },
}

impl<'a, L> Step<'a, L> {
    /// A product with nothing prepared.
    #[inline(always)]
    pub(crate) fn of(out: &'a mut [L], Operands { long, short, .. }: Operands<'a, L>) -> Self {
        Self::Multiply { out, other: long, fixed: short, spectrum: None }
    }
}

/// Vectors start on a cache line.
pub(crate) const ALIGNMENT: usize = super::words::CACHE_LINE;

/// The index of the first of `bytes` that starts a cache line.
#[inline]
pub(crate) fn aligned_start(bytes: &[u8]) -> usize {
    bytes.as_ptr().addr().wrapping_neg() % ALIGNMENT
}
