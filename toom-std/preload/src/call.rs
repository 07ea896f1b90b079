//! Decides whether toom or GMP does a call, once the quick test for small calls has failed.

use crate::functions::Function;
use crate::loader::{self, Caller, Original};
use crate::outcome::Outcome;
use crate::{host, report};

pub struct Call {
    pub function: Function,
    pub caller: Caller,
    pub limbs: usize,
    /// Whether its shape is one that we are faster on.
    pub is_faster_here: bool,
}

impl Call {
    /// Runs `ours`; or returns GMP's function, with the operands untouched. If there is no GMP, `ours` does every
    /// call.
    #[inline(always)]
    pub fn attempt<T>(self, ours: impl FnOnce() -> Outcome<T> + Copy) -> Result<T, Original> {
        let route = loader::route(self.function, self.caller);
        if let Some(original) = route.original
            && (self.limbs < route.from || !self.is_faster_here)
        {
            return Err(original);
        }
        let fallback = || route.original.or_else(|| loader::look_again(self.function, self.caller));
        if !host::has_stack()
            && let Some(original) = fallback()
        {
            return Err(original);
        }
        match host::shielded(ours).unwrap_or(Err("toom has a bug")) {
            Ok(result) => {
                report::count(self.function);
                Ok(result)
            }
            Err(cause) => Err(fallback().unwrap_or_else(|| give_up(self.function, cause))),
        }
    }
}

/// As GMP does, whose functions cannot report a failure.
#[cold]
fn give_up(function: Function, cause: &str) -> ! {
    host::stderr::say(format_args!("{} failed: {cause}", function.name()));
    std::process::abort()
}
