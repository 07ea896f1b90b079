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
//! | pick one algorithm | [`Schoolbook`], [`Karatsuba`], [`RecursiveToom`], [`Fft`], [`Ntt`] |
//! | split once over any other multiplier | [`ToomCook`] |
//! | accumulate, take part of a product, divide, or convert digits | [`Arithmetic`] |
//! | find a gcd, an inverse or a Jacobi symbol | [`Arithmetic::gcd`], [`Arithmetic::inv_mod`], [`Arithmetic::jacobi`] |
//! | take a root, or divide with no remainder | [`Arithmetic::sqrt_rem`], [`Arithmetic::nth_root`], [`Arithmetic::div_exact`] |
//! | shift, or work with one limb | [`Arithmetic::shl`], [`Arithmetic::mul_limb`], [`Arithmetic::rem_limb`] |
//! | compute with residues, and raise them to powers | [`Arithmetic::pow_mod`], [`Modulus`] |
//! | offer it your own wrapped or prepared products | [`extras`] |
//! | replace the loops over limbs | [`Kernels`]; the `toom-asm` crate has them for x86 |
//! | use several cores | [`Executor`]; the `toom-std` crate has two |
//!
//! Nothing here is constant-time: do not multiply secrets with it.

#![no_std]
#![forbid(unsafe_code)]

mod arithmetic;
mod divide;
mod error;
mod gcd;
mod kernels;
mod limbs;
mod modular;
mod multiply;
mod parallel;
mod partial;
mod radix;
mod root;
mod transform;

pub use arithmetic::Arithmetic;
pub use divide::Divisor;
pub use error::Error;
pub use kernels::powers::Powers;
pub use kernels::thresholds::Thresholds;
pub use kernels::{Kernels, Portable};
pub use limbs::limb::Limb;
pub use modular::Modulus;
pub use multiply::dispatcher::Dispatcher;
pub use multiply::extras;
pub use multiply::fft::Fft;
pub use multiply::karatsuba::Karatsuba;
pub use multiply::multiplier::Multiplier;
pub use multiply::ntt::Ntt;
pub use multiply::schoolbook::Schoolbook;
pub use multiply::threaded::Parallel;
pub use multiply::toom::{RecursiveToom, ToomCook};
pub use parallel::executor::{Executor, Sequential};
pub use partial::Prepared;
pub use radix::{max_digits, max_limbs};
pub use transform::Transforms;

/// What `toom-asm` and `toom-std` need from inside this crate. Not part of the stable API.
#[doc(hidden)]
pub mod backend {
    pub use crate::arithmetic::{Rebind, ample_scratch};
    pub use crate::error::or_panic;
    pub use crate::gcd::max_gcd_len;
    pub use crate::kernels::by_rows;
    pub use crate::kernels::powers::PowerBackEnd;
    pub use crate::limbs::arith::{bit_len, complement, significant, significant_digits};
    pub use crate::limbs::floats::with_default_floats;
    pub use crate::limbs::limb::PerLimb;
    pub use crate::limbs::operands::Operands;
    pub use crate::modular::digits::{Digits, lanes_step, serial_step, tabled_step};
    pub use crate::modular::is_trivial_power;
    pub use crate::root::root_len;
    pub use crate::transform::BackEnd;
    pub use crate::transform::fft::lanes::{DigitBytes, Doubles};
    pub use crate::transform::fft::probe::Probe;
    pub use crate::transform::ntt::lanes::{Lanes, Layer};
    pub use crate::transform::ntt::primes::{PRIMES, Prime};
    pub use crate::transform::ntt::product::Product;
    pub use crate::transform::ntt::roots::RootTables;
    pub use crate::transform::words::{ChunkBytes, PortableLanes, Words};
}
