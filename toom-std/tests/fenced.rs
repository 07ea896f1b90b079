//! The unit tests of the conformance kit's canaries.

use toom_std::Limb;

#[allow(dead_code, reason = "only the kit uses the rest")]
#[path = "../src/conformance/fenced.rs"]
mod fenced;
