//! The guard that all floating-point code runs inside. It takes assembly, and so a crate of its own.

pub(crate) use toom_floats::HAS_DOUBLES;
pub use toom_floats::with_default_floats;
