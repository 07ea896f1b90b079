//! The C library. `assets/toom.h` declares it, and `docs/c.md` is its manual.

#![recursion_limit = "256"]

mod buffers;
#[macro_use]
mod define;
mod options;
mod sizing;
mod status;
mod step;

pub use options::Options;
pub use status::{Status, toom_status_message};

/// Compiles `exports.rs` and `batch.rs` for one type of limb, whose name ends each symbol.
macro_rules! for_limb {
    ($module:ident, $limb:ident) => {
        #[doc = concat!("The functions on `", stringify!($limb), "` limbs.")]
        #[allow(
            clippy::missing_safety_doc,
            reason = "all share the contract at the top of the header"
        )]
        #[allow(clippy::too_many_arguments, reason = "C has no slices")]
        pub mod $module {
            use toom_std::backend::{Cached, Operations, first_power_scratch, on_threads};
            use toom_std::{Allocating, Error, Multiplier};

            use crate::buffers::{Buffers, can_exist};
            use crate::options::{
                Exported, Options, SHORT, check, is_short, product, run, run_sized,
            };
            use crate::sizing::{length_of, scratch_len};
            use crate::status::{Status, guarded};
            use crate::step::{Prepared, Step};

            type Limb = $limb;

            /// A prepared modulus, which C sees only by its address.
            #[derive(Debug)]
            pub struct Modulus(Prepared<Limb>);

            impl AsRef<Prepared<Limb>> for Modulus {
                #[inline(always)]
                fn as_ref(&self) -> &Prepared<Limb> {
                    &self.0
                }
            }

            impl Exported for Limb {
                #[inline(always)]
                fn one_thread() -> &'static Cached<Operations<Limb>> {
                    static ONE_THREAD: Cached<Operations<Limb>> = Cached::new();
                    &ONE_THREAD
                }
            }

            /// Whether a call can be given these operands, and a result as long as both.
            fn product_can_exist(a_len: usize, b_len: usize) -> bool {
                can_exist::<Limb>(a_len.saturating_add(b_len))
            }

            macro_rules! symbol {
                ($name:ident) => {
                    concat!("toom_", stringify!($name), "_", stringify!($limb))
                };
            }

            include!("batch.rs");
            include!("exports.rs");
        }
    };
}

for_limb!(limbs32, u32);
for_limb!(limbs64, u64);
