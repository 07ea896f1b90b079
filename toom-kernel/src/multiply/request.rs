//! What a transform is asked to do.

use super::Shape;

/// The products that a transform is wanted for.
#[derive(Clone, Copy, Debug)]
pub enum Request {
    /// Whole ones, of a fixed factor and others of up to this length.
    Whole {
        /// The length of the fixed factor.
        fixed: usize,
        /// The most limbs of the others.
        other: usize,
    },
    /// Ones modulo β^n ± 1, whichever the transform has, with factors of up to n limbs.
    Wrapped {
        /// The least n.
        len: usize,
        /// Whether n must be `len`.
        exact: bool,
    },
}

impl Request {
    /// A whole product that takes as long a transform.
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
        /// Where to. It must not move afterwards.
        spectrum: &'a mut [L],
        /// The factor.
        fixed: &'a [L],
    },
    /// Multiplies. Modulo β^n + 1 there is a signed carry, and factors of all n limbs are signed.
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

/// Vectors start on a cache line.
pub(crate) const ALIGNMENT: usize = 64;

/// The index of the first of `bytes` that starts a cache line.
#[inline]
pub(crate) fn aligned_start(bytes: &[u8]) -> usize {
    bytes.as_ptr().addr().wrapping_neg() % ALIGNMENT
}
