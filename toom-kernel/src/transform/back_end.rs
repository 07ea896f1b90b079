//! The transforms as compiled for one instruction set.

use core::fmt;

use super::fft::Profile;
use super::fft::lanes::Doubles;
use super::fft::product::Convolution;
use super::ntt::product::Product;
use super::words::PortableLanes;
use crate::limbs::floats::HAS_DOUBLES;

/// The vector code that runs the FFT and the NTT, from [`Kernels::transforms`](crate::Kernels::transforms).
///
/// It is opaque: your own kernels pass on that of [`Portable`](crate::Portable) or of `toom_asm::Native`.
#[derive(Clone, Copy)]
pub struct Transforms(pub(super) &'static BackEnd);

/// Its functions are not generic, so each transform is compiled once, with the crate that has its lanes.
#[derive(Debug)]
pub struct BackEnd {
    /// The arithmetic of `fft`, which is never called without one.
    pub profile: Option<Profile>,
    /// Runs a planned FFT product, and returns its carry.
    pub fft: fn(Convolution<'_>) -> i64,
    /// Runs a planned NTT product.
    pub ntt: fn(Product<'_>),
}

impl BackEnd {
    /// The handle, which anyone may use: make it only where the CPU can run the functions.
    #[inline(always)]
    #[must_use]
    pub const fn handle(&'static self) -> Transforms {
        Transforms(self)
    }
}

static PORTABLE: BackEnd = BackEnd {
    profile: if HAS_DOUBLES { Some(PortableLanes::<2>::PROFILE) } else { None },
    fft: if HAS_DOUBLES {
        |convolution| convolution.run(PortableLanes::<2>)
    } else {
        |_| unreachable!("no plan is made without a profile")
    },
    ntt: |product| product.run(PortableLanes::<1>),
};

impl Transforms {
    #[inline(always)]
    pub(crate) fn portable() -> Self {
        PORTABLE.handle()
    }

    #[inline(always)]
    pub(crate) fn fft_profile(self) -> Option<Profile> {
        self.0.profile.filter(|_| HAS_DOUBLES)
    }
}

impl fmt::Debug for Transforms {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Transforms").field("fft", &self.0.profile).finish_non_exhaustive()
    }
}
