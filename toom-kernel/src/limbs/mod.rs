//! Limbs, and the portable loops over them.

pub(crate) mod arith;
pub(crate) mod floats;
pub(crate) mod limb;
pub(crate) mod operands;
pub(crate) mod portable;
pub(crate) mod words;
