//! Why we could not do a call.

use toom_std::Error;

/// An error holds the text of its cause. The operands are then untouched.
pub type Outcome<T> = Result<T, &'static str>;

pub const BAD_ARGUMENTS: &str = "its arguments break GMP's contract";

pub fn cause(error: Error) -> &'static str {
    match error {
        Error::DivisionByZero => "division by zero",
        Error::TooLarge => "out of memory",
        _ => BAD_ARGUMENTS,
    }
}
