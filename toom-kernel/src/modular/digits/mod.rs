//! Montgomery's form in digits of 52 bits, for vectors that multiply those: one residue across the lanes
//! ([`serial`], or [`tabled`] if it is long), or one in each ([`lanes`]).
//!
//! With d digits, R = 2^(52d) is at least 4m. Then (a·b + q·m)/R is below 2m for any a and b below 2m, so no step
//! subtracts. A product by 1 leaves the form, and is at most m. One power has R at least 16m, which allows
//! factors below 4m: base 2 doubles in place of a product. The tabled method has a wider bound.
//!
//! Sums are carried only at the end of a step. Each column takes under 4d + 1 terms below 2^52, so it fits
//! 64 bits up to [`MAX_DIGITS`](vectors::MAX_DIGITS).

#![allow(clippy::needless_range_loop, reason = "loops over indices unroll")]

/// A loop over `0..$count`, of at most ten, that is sure to be unrolled, as its indices choose registers.
macro_rules! unroll {
    ($index:ident in 0..$count:ident $body:block) => {
        unroll!($index $count $body 0 1 2 3 4 5 6 7 8 9)
    };
    ($index:ident $count:ident $body:block $($value:literal)*) => {$(
        let $index = $value;
        if $index < $count $body
    )*};
}

mod convert;
pub(super) mod lanes;
mod lanes_step;
mod plan;
mod serial;
mod short_lanes;
mod tabled;
mod tabled_step;
mod vectors;

pub use lanes_step::lanes_step;
pub(super) use plan::{DigitPlan, bound, serves};
pub use serial::serial_step;
pub use tabled_step::tabled_step;
pub use vectors::Digits;
pub(super) use vectors::WIDTH;
