//! Finds the GMP that a caller would have reached without us.
//!
//! A call never asks the loader, whose lock is held while a constructor runs. What is [`linked`] is found
//! at load. For a GMP that comes later, the [`search`] reads the tables of the loaded [`objects`] itself,
//! and [`callers`] keeps its answers until something is unloaded.

mod caller;
pub mod callers;
mod gmp;
pub mod linked;
mod objects;
pub mod routes;
mod search;
mod stub;

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

pub use caller::Caller;
pub use gmp::Versions;
pub use linked::Linked;
pub use routes::{Original, Route, Source};
pub(crate) use stub::export;

use crate::functions::Function;
use crate::host::shielded;

static HAS_BEEN_CALLED: AtomicBool = AtomicBool::new(false);

pub fn has_been_called() -> bool {
    HAS_BEEN_CALLED.load(Relaxed)
}

/// Finds the linked GMP. Only a constructor may call this.
pub fn link() {
    linked::link();
    // Other constructors may have called already, and stored routes without it.
    callers::forget();
}

#[inline(always)]
pub fn route(function: Function, caller: Caller) -> Route {
    linked_route(function, caller).unwrap_or_else(|| late_route(function, caller))
}

#[inline(always)]
fn linked_route(function: Function, caller: Caller) -> Option<Route> {
    Linked::serving(function, caller)?.route(function).filter(|route| route.from > 0)
}

#[inline(never)]
fn late_route(function: Function, caller: Caller) -> Route {
    let first_call = || {
        HAS_BEEN_CALLED.store(true, Relaxed);
        linked::publish();
        linked_route(function, caller).unwrap_or_else(|| callers::learn(caller).get(function))
    };
    caller
        .seen()
        .and_then(|seen| seen.route(function))
        .or_else(|| shielded(first_call))
        .unwrap_or_default()
}

/// For a function that was missing, and that we cannot do without: a GMP may have come since.
#[cold]
pub fn look_again(function: Function, caller: Caller) -> Option<Original> {
    shielded(|| search::routes_from(caller.address()).1.get(function).original)?
}
