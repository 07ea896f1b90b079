//! Targets that have no settings, or none that we know.

pub const HAS_DOUBLES: bool = cfg!(any(target_family = "wasm", all(miri, target_arch = "x86_64")));

pub type State = ();

#[inline]
pub fn set_defaults() -> Option<State> {
    None
}

#[inline]
pub fn write((): State) {}
