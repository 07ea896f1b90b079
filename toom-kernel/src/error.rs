//! Why an operation was refused.

use core::fmt;

/// Why a multiplier could not be built, or an operation was refused before writing anything.
///
/// ```
/// use toom_kernel::{Error, Multiplier, Schoolbook};
///
/// let error = Schoolbook::new().try_mul(&mut [0u64; 3], &[2], &[3], &mut []).unwrap_err();
/// assert!(matches!(error, Error::OutputLength { expected: 2, .. }));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// Toom-Cook was asked for a B outside `2..=max`.
    Ways {
        /// The B that was asked for.
        ways: usize,
        /// [`Limb::MAX_WAYS`](crate::Limb::MAX_WAYS).
        max: usize,
    },
    /// The output is not as long as both operands together.
    OutputLength {
        /// The length of the product, in limbs.
        expected: usize,
        /// The length of the output, in limbs.
        actual: usize,
    },
    /// The scratch is shorter than [`scratch_len`](crate::Multiplier::scratch_len).
    ScratchLength {
        /// The limbs that the product needs.
        needed: usize,
        /// The limbs that were given.
        actual: usize,
    },
    /// No fast algorithm fits the [scratch limit](crate::Dispatcher::with_scratch_limit).
    ScratchLimit {
        /// The smallest limit that can be met, in limbs.
        needed: usize,
        /// The limit that was set, in limbs.
        limit: usize,
    },
    /// The product or its scratch is larger than the address space.
    TooLarge,
    /// An allocating helper could not get its memory.
    OutOfMemory {
        /// The size of the allocation that failed.
        bytes: usize,
    },
    /// A buffer for a result is too short.
    ShortBuffer {
        /// Which buffer, such as "quotient".
        name: &'static str,
        /// The least length, in limbs or digits.
        needed: usize,
        /// Its length.
        actual: usize,
    },
    /// The divisor is zero.
    DivisionByZero,
    /// A wrapped product was asked for modulo β^0 - 1, which is zero.
    EmptyModulus,
    /// The modulus is zero.
    ZeroModulus,
    /// The Jacobi symbol was asked for with an even n, or zero.
    EvenModulus,
    /// An inverse is needed, as for a negative exponent, and there is none.
    NoInverse,
    /// A slice is not a residue of this modulus: it has another length, or too large a value.
    Residue,
    /// A root was asked for with degree 0.
    ZeroDegree,
    /// A root of even degree was asked of a negative number.
    NegativeRoot,
    /// A shift is by a whole limb or more.
    Shift {
        /// The bits that were asked for.
        bits: u32,
        /// The bits of a limb.
        width: u32,
    },
    /// The radix is not from 2 to 256.
    Radix {
        /// The radix that was given.
        radix: u32,
    },
    /// A digit is not below the radix.
    Digit {
        /// The index of the first such digit.
        position: usize,
        /// Its value.
        digit: u8,
        /// The radix.
        radix: u32,
    },
    /// Text was asked for in a radix that is not from 2 to 36.
    TextRadix {
        /// The radix that was given.
        radix: u32,
    },
    /// Text has something else where a digit must be.
    Text {
        /// The index of its first byte.
        position: usize,
        /// The character, or `None` at the end of the text.
        found: Option<char>,
    },
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Ways { ways, max } => {
                write!(f, "Toom-Cook splits 2 to {max} ways with this limb type, not {ways}")
            }
            Self::OutputLength { expected, actual } => {
                write!(f, "the output has {actual} limbs, but the product has {expected}")
            }
            Self::ScratchLength { needed, actual } => {
                write!(f, "the scratch has {actual} limbs, but the product needs {needed}")
            }
            Self::ScratchLimit { needed, limit } => {
                write!(f, "the scratch limit is {limit} limbs, but the product needs {needed}")
            }
            Self::TooLarge => f.write_str("the product needs more memory than can be addressed"),
            Self::OutOfMemory { bytes } => {
                write!(f, "out of memory: cannot allocate {bytes} bytes")
            }
            Self::ShortBuffer { name, needed, actual } => {
                write!(f, "the {name} buffer has length {actual}, but needs {needed}")
            }
            Self::DivisionByZero => f.write_str("the divisor is zero"),
            Self::EmptyModulus => f.write_str("a wrapped product needs at least one limb"),
            Self::ZeroModulus => f.write_str("the modulus is zero"),
            Self::EvenModulus => {
                f.write_str("the Jacobi symbol needs an odd n, and this one is even")
            }
            Self::NoInverse => {
                f.write_str("there is no inverse, as the number shares a factor with the modulus")
            }
            Self::Residue => f.write_str("an operand is not a residue of this modulus"),
            Self::ZeroDegree => f.write_str("the degree of a root must be 1 or more, and is 0"),
            Self::NegativeRoot => f.write_str("a negative number has no root of even degree"),
            Self::Shift { bits, width } => {
                write!(f, "a shift must be by fewer than the {width} bits of a limb, not by {bits}")
            }
            Self::Radix { radix } => write!(f, "the radix must be from 2 to 256, not {radix}"),
            Self::TextRadix { radix } => {
                write!(f, "the radix of text must be from 2 to 36, not {radix}")
            }
            Self::Text { position, found: Some(found) } => {
                write!(f, "{found:?} at byte {position} is not a digit")
            }
            Self::Text { found: None, .. } => f.write_str("the text has no digits"),
            Self::Digit { position, digit, radix } => {
                write!(
                    f,
                    "the digit at position {position} is {digit}, which is not below the radix, {radix}"
                )
            }
        }
    }
}

impl core::error::Error for Error {}

#[cold]
#[track_caller]
pub(crate) fn refuse(error: Error) -> ! {
    panic!("{error}")
}

/// The value, or a panic with the error's message.
#[inline(always)]
#[track_caller]
pub fn or_panic<T>(result: Result<T, Error>) -> T {
    match result {
        Ok(value) => value,
        Err(error) => refuse(error),
    }
}
