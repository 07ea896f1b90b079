//! Big integer multiplication with no `std`, no allocator and no `unsafe`.
//!
//! Numbers are slices of [`Limb`]s, least significant first. A [`Multiplier`] says how much
//! scratch a product needs, and then computes it in the buffers that it is given:
//!
//! ```
//! use toom_kernel::{Multiplier, Schoolbook, ToomCook};
//!
//! let toom = ToomCook::new(4, Schoolbook::new())?;
//! let (a, b) = ([u64::MAX; 40], [u64::MAX; 40]);
//! let mut product = [0; 80];
//! let mut scratch = vec![0; toom.scratch_len(a.len(), b.len())];
//! toom.mul(&mut product, &a, &b, &mut scratch);
//! assert_eq!((product[0], product[40]), (1, u64::MAX - 1));
//! # Ok::<(), toom_kernel::Error>(())
//! ```
//!
//! | To | Use |
//! | --- | --- |
//! | get the best algorithm at every size | [`Dispatcher`] |
//! | pick one algorithm | [`Schoolbook`], [`Karatsuba`], [`RecursiveToom`], [`Ntt`] |
//! | split once over any other multiplier | [`ToomCook`] |
//! | replace the loops over limbs | [`Kernels`]; the `toom-asm` crate has them for x86 |
//! | use several cores | [`Executor`]; the `toom-std` crate has two |
//!
//! Nothing here is constant-time: do not multiply secrets with it.

#![no_std]
#![forbid(unsafe_code)]

mod algorithm;
mod arith;
mod dispatcher;
mod error;
mod executor;
mod karatsuba;
mod kernels;
mod limb;
mod multiplier;
mod ntt;
mod portable;
mod schoolbook;
mod slices;
mod team;
mod thresholds;
mod toom;

pub use dispatcher::Dispatcher;
pub use error::Error;
pub use executor::{Executor, Parallel, Sequential};
pub use karatsuba::Karatsuba;
pub use kernels::{Kernels, Portable};
pub use limb::Limb;
pub use multiplier::Multiplier;
pub use ntt::Ntt;
pub use schoolbook::Schoolbook;
pub use thresholds::Thresholds;
pub use toom::{RecursiveToom, ToomCook};

/// What `toom-asm` needs to give the NTT its arithmetic. Not part of the stable API.
#[doc(hidden)]
pub mod backend {
    pub use crate::ntt::lanes::{Lanes, Layer, Window, Words};
    pub use crate::ntt::portable::PortableLanes;
    pub use crate::ntt::primes::Prime;
    pub use crate::ntt::product::Product;
    pub use crate::ntt::roots::RootTables;
}
