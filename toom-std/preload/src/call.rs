//! Who does a call that is not plainly too small for us.

use crate::functions::Function;
use crate::loader::{self, Caller, Original};
use crate::outcome::Outcome;
use crate::{host, report};

pub struct Call {
    pub function: Function,
    pub caller: Caller,
    pub limbs: usize,
    /// Whether its shape is one that we are faster on.
    pub suits_us: bool,
}

impl Call {
    /// Runs `ours`, or returns GMP's function, for which the operands are then untouched. `ours` does
    /// any call that no GMP is there for.
    #[inline(always)]
    pub fn attempt<T>(self, ours: impl FnOnce() -> Outcome<T> + Copy) -> Result<T, Original> {
        let route = loader::route(self.function, self.caller);
        if let Some(original) = route.original
            && (self.limbs < route.from || !self.suits_us)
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
