//! What a call returns.

use std::ffi::{CStr, c_char, c_int};

use toom_std::Error;

/// What a call returns. Later versions may add errors.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Status {
    /// Success.
    Ok = 0,
    /// A pointer is null, and its length is not zero.
    NullPointer = 1,
    /// A pointer is not aligned for its type.
    Misaligned = 2,
    /// A result or the scratch overlaps another buffer.
    Overlap = 3,
    /// A result is too short, or for a high product too long.
    ResultLength = 4,
    /// The scratch is too short.
    ScratchLength = 5,
    /// A length overflows.
    TooLarge = 6,
    /// The scratch could not be allocated.
    OutOfMemory = 7,
    /// The divisor or the modulus is zero.
    DivisionByZero = 8,
    /// The radix is not from 2 to 256.
    Radix = 9,
    /// A digit is not below the radix.
    Digit = 10,
    /// A bug in toom. The results hold anything.
    Internal = 11,
    /// There is no inverse, as the operand shares a factor with the modulus.
    NoInverse = 12,
    /// The n of a Jacobi symbol is even.
    EvenModulus = 13,
    /// The degree of a root is zero.
    ZeroDegree = 14,
    /// A shift is by a whole limb or more.
    Shift = 15,
    /// An operand is not a residue of this modulus.
    Residue = 16,
}

const MESSAGES: [&CStr; Status::Residue as usize + 1] = [
    c"success",
    c"a pointer is null, and its length is not zero",
    c"a pointer is not aligned for its type",
    c"a result or the scratch overlaps another buffer",
    c"a result is too short, or for a high product too long",
    c"the scratch is too short",
    c"a length overflows",
    c"out of memory",
    c"the divisor or the modulus is zero",
    c"the radix is not from 2 to 256",
    c"a digit is not below the radix",
    c"an internal error in toom",
    c"there is no inverse, as the operand shares a factor with the modulus",
    c"the Jacobi symbol needs an odd n, and this one is even",
    c"the degree of a root is zero",
    c"a shift is by a whole limb or more",
    c"an operand is not a residue of this modulus",
];

/// The meaning of any status, in a static string.
#[unsafe(no_mangle)]
pub extern "C" fn toom_status_message(status: c_int) -> *const c_char {
    usize::try_from(status)
        .ok()
        .and_then(|index| MESSAGES.get(index))
        .unwrap_or(&c"an unknown status")
        .as_ptr()
}

impl From<Error> for Status {
    fn from(error: Error) -> Self {
        match error {
            Error::OutputLength { .. } | Error::ShortBuffer { .. } => Self::ResultLength,
            Error::ScratchLength { .. } => Self::ScratchLength,
            Error::TooLarge => Self::TooLarge,
            Error::OutOfMemory { .. } => Self::OutOfMemory,
            Error::DivisionByZero | Error::EmptyModulus | Error::ZeroModulus => {
                Self::DivisionByZero
            }
            Error::Radix { .. } => Self::Radix,
            Error::Digit { .. } => Self::Digit,
            Error::NoInverse => Self::NoInverse,
            Error::EvenModulus => Self::EvenModulus,
            Error::ZeroDegree => Self::ZeroDegree,
            Error::Shift { .. } => Self::Shift,
            _ => Self::Internal,
        }
    }
}

/// Runs `work`, and keeps any panic on this side.
#[inline(always)]
pub(crate) fn guarded(work: impl FnOnce() -> Result<(), Status>) -> Status {
    let outcome = std::panic::catch_unwind(std::panic::AssertUnwindSafe(work));
    outcome.unwrap_or(Err(Status::Internal)).err().unwrap_or(Status::Ok)
}
