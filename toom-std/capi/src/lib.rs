//! The C library. `assets/toom.h` declares it, and `docs/c.md` is its manual.

mod buffers;
mod options;
mod sizing;
mod status;

pub use options::Options;
pub use status::{Status, toom_status_message};

/// Compiles `exports.rs` and `powers.rs` for one type of limb, whose name ends each symbol.
macro_rules! exports {
    ($module:ident, $limb:ident) => {
        #[doc = concat!("The functions on `", stringify!($limb), "` limbs.")]
        #[allow(
            clippy::missing_safety_doc,
            reason = "all share the contract at the top of the header"
        )]
        #[allow(clippy::too_many_arguments, reason = "C has no slices")]
        pub mod $module {
            type Limb = $limb;

            macro_rules! symbol {
                ($name:ident) => {
                    concat!("toom_", stringify!($name), "_", stringify!($limb))
                };
            }

            include!("exports.rs");
            include!("powers.rs");
        }
    };
}

exports!(limbs32, u32);
exports!(limbs64, u64);
