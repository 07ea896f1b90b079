//! What went wrong, and on which operands.

use std::fmt;
use std::panic::{AssertUnwindSafe, catch_unwind};

use crate::Limb;

/// A breach of the contract. Both `Display` and `Debug` print it for a person to read.
#[derive(Clone, PartialEq, Eq)]
pub struct Failure {
    method: &'static str,
    cause: String,
    limb_bits: u32,
    operands: [Vec<u64>; 2],
}

impl Failure {
    /// The method that failed, such as `"mul"` or `"add_assign"`.
    #[must_use]
    pub fn method(&self) -> &str {
        self.method
    }

    /// What it did wrong.
    #[must_use]
    pub fn cause(&self) -> &str {
        &self.cause
    }

    /// The operands, each limb widened to `u64`. They are empty if the failure is in sizing.
    #[must_use]
    pub fn operands(&self) -> [&[u64]; 2] {
        [&self.operands[0], &self.operands[1]]
    }

    /// The failure of a multiplier that `method` gave.
    pub(super) fn under(self, method: &'static str) -> Self {
        Self {
            method,
            cause: format!("its multiplier failed in `{}`: {}", self.method, self.cause),
            ..self
        }
    }
}

/// Runs one check of `method`, which fails by returning a cause or by panicking.
pub(super) fn attempt<L: Limb>(
    method: &'static str,
    operands: [&[L]; 2],
    check: impl FnOnce() -> Result<(), String>,
) -> Result<(), Failure> {
    let outcome = catch_unwind(AssertUnwindSafe(check)).unwrap_or_else(|panic| {
        let message =
            panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref().copied());
        Err(format!("it panicked: {}", message.unwrap_or("(no message)")))
    });
    outcome.map_err(|cause| Failure {
        method,
        cause,
        limb_bits: L::BITS,
        operands: operands.map(|limbs| limbs.iter().map(|&limb| limb.into()).collect()),
    })
}

/// Names the first limb that differs.
pub(super) fn compare<L: Limb>(actual: &[L], expected: &[L]) -> Result<(), String> {
    match actual.iter().zip(expected).position(|(actual, expected)| actual != expected) {
        Some(i) => {
            Err(format!("limb {i} of the result is {:#x}, not {:#x}", actual[i], expected[i]))
        }
        None => Ok(()),
    }
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const SHOWN: usize = 16;
        let Self { method, cause, limb_bits, operands: [a, b] } = self;
        write!(f, "`{method}` failed on {} by {} u{limb_bits} limbs: {cause}", a.len(), b.len())?;
        for (name, limbs) in [("a", a), ("b", b)] {
            let shown: Vec<_> = limbs.iter().take(SHOWN).map(|limb| format!("{limb:#x}")).collect();
            let more = if limbs.len() > SHOWN { ", ..." } else { "" };
            write!(f, "\n  {name} = [{}{more}]", shown.join(", "))?;
        }
        Ok(())
    }
}

impl fmt::Debug for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for Failure {}
