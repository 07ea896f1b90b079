//! How large a job may be, and what happens when an allocation fails.

/// The most digits in an operand, not counting leading zeros, and the most decimals of a constant.
pub const MAX_DIGITS: usize = if usize::BITS >= 64 { 1_000_000_000 } else { 100_000_000 };

/// The most bytes of an operand. No way of saving a number takes more than 4 for each digit.
pub const MAX_BYTES: u64 = 4 * MAX_DIGITS as u64;

/// The value, or the end of the process with a message. Every large buffer comes through here,
/// which keeps the arithmetic free of `Result`s; no output has been opened at that point.
pub fn or_exit<T>(allocated: std::result::Result<T, toom_std::Error>) -> T {
    allocated.unwrap_or_else(|error| std::process::exit(crate::report(&error.to_string()).into()))
}

/// `len` zeros.
pub fn zeroed<L: toom_std::Limb>(len: usize) -> Vec<L> {
    or_exit(toom_std::try_zeroed(len))
}
