//! Limbs, the loops over them, and the sizes at which algorithms change.

pub(crate) mod arith;
pub(crate) mod floats;
pub(crate) mod kernels;
pub(crate) mod limb;
mod portable;
pub(crate) mod thresholds;
