//! Limbs, the loops over them, and the sizes at which algorithms change.

pub(crate) mod arith;
pub mod by_rows;
pub(crate) mod floats;
pub(crate) mod kernels;
pub(crate) mod limb;
pub(crate) mod portable;
pub(crate) mod thresholds;
