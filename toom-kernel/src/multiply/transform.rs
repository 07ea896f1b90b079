//! What a multiplier that has transforms can offer beyond whole products: to wrap around, and to
//! transform a *fixed* factor once.

use super::request::Step;
use super::{fft, ntt};
use crate::parallel::Team;
use crate::{Kernels, Limb, Multiplier};

/// The answer to a [`Request`](super::request::Request), which only the multiplier that gave it may run.
#[derive(Clone, Copy, Debug)]
pub enum Transform {
    /// Wraps modulo β^n + 1.
    Fft(fft::Plan),
    /// Wraps modulo β^n - 1.
    Ntt(ntt::Plan),
}

/// A multiplier's threads, and the multiplier without them, for many small products side by side.
#[derive(Clone, Copy)]
#[allow(missing_debug_implementations)]
pub struct Threads<'a, L> {
    pub(crate) team: Team<'a>,
    pub(crate) sequential: &'a (dyn Multiplier<L> + Sync),
}

impl Transform {
    /// The n of a wrapped product.
    pub(crate) fn len<L>(&self) -> usize {
        match *self {
            Self::Fft(plan) => plan.bytes() / size_of::<L>(),
            Self::Ntt(plan) => plan.bytes() / size_of::<L>(),
        }
    }

    /// Whether the modulus is β^n - 1.
    pub(crate) fn is_cyclic(&self) -> bool {
        matches!(self, Self::Ntt(_))
    }

    pub(crate) fn spectrum_len<L: Limb>(&self) -> usize {
        match *self {
            Self::Fft(plan) => plan.spectrum_len::<L>(),
            Self::Ntt(plan) => plan.spectrum_len::<L>(),
        }
    }

    pub(crate) fn scratch_len<L: Limb>(&self, prepared: bool) -> usize {
        match *self {
            Self::Fft(plan) => if prepared { plan.prepared() } else { plan }.scratch_len::<L>(),
            Self::Ntt(plan) => if prepared { plan.prepared() } else { plan }.scratch_len::<L>(),
        }
    }

    pub(crate) fn run<L: Limb>(
        &self,
        kernels: &impl Kernels<L>,
        step: Step<'_, L>,
        scratch: &mut [L],
        team: Team<'_>,
    ) -> i64 {
        match *self {
            Self::Fft(plan) => plan.step(kernels, step, scratch),
            Self::Ntt(plan) => {
                plan.step(kernels, step, scratch, team);
                0
            }
        }
    }
}
