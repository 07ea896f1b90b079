//! The FFT as a multiplier.

use super::algorithm::{Algorithm, extras_methods, multiplier_methods};
use super::multiplier::Extras;
use super::plan::Plan;
use super::planned;
use crate::limbs::operands::{Operands, Shape};
use crate::parallel::Team;
use crate::transform::fft;
use crate::transform::request::{Request, Step};
use crate::{Executor, Kernels, Limb, Multiplier, Ntt, Parallel, Portable};

/// Multiplies by a complex FFT on doubles, exactly: the size of its digits follows from a proved
/// bound on the rounding errors, whatever floating-point settings the host has made.
///
/// It is the fastest method from about a hundred limbs to thousands, or without IFMA 40,000. Squaring saves one
/// transform in three, and a very unbalanced product transforms the short operand once. Scratch is
/// up to 24 operand sizes, and 48 KiB.
///
/// Its longest transform holds a product of 1,456 KiB, and serves longer ones if the shorter operand is within a
/// quarter of that. Other products go to the [`Ntt`], as do all if the kernels have no FFT. [`Portable`] has one on x86
/// with SSE2, x86_64, aarch64 and WebAssembly.
///
/// ```
/// use toom_kernel::{Fft, Multiplier};
///
/// let fft = Fft::new();
/// let (a, b) = (vec![u64::MAX; 300], vec![u64::MAX; 200]);
/// let mut product = vec![0; 500];
/// fft.mul(&mut product, &a, &b, &mut vec![0; fft.scratch_len(300, 200)]);
/// assert_eq!((product[0], product[300]), (1, u64::MAX - 1));
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct Fft<L, K = Portable> {
    ntt: Ntt<L, K>,
    sharing: fft::Sharing,
}

impl<L: Limb> Fft<L> {
    /// The FFT on portable arithmetic.
    #[must_use]
    pub const fn new() -> Self {
        Self::with_kernels(Portable)
    }
}

impl<L: Limb, K: Kernels<L>> Fft<L, K> {
    /// The FFT on the arithmetic of the given kernels: `toom_asm::Native` has AVX2 and AVX-512.
    #[must_use]
    pub const fn with_kernels(kernels: K) -> Self {
        Self { ntt: Ntt::with_kernels(kernels), sharing: fft::Sharing::NONE }
    }

    /// Shares each transform among the threads of `executor`.
    #[must_use]
    pub fn with_executor<E: Executor>(self, executor: E) -> Parallel<Self, E> {
        Parallel::new(Self { sharing: fft::Sharing::LINKED, ..self }, executor)
    }

    /// The vectors of the FFT, unless there is none or an operand is empty.
    fn profile(&self, shape: Shape) -> Option<fft::Profile> {
        self.ntt.kernels.transforms().fft_profile().filter(|_| shape.short > 0)
    }
}

impl<L: Limb, K: Kernels<L>> Algorithm<L> for Fft<L, K> {
    fn need(&self, shape: Shape, team: Team<'_>) -> usize {
        let Some(profile) = self.profile(shape) else { return self.ntt.need(shape, team) };
        let need = fft::Plan::scratch_bound::<L>(profile, shape);
        match fft::Plan::new::<L>(profile, shape, need) {
            Some(_) => need,
            None => need.max(self.ntt.need(shape, team)),
        }
    }

    fn run(&self, out: &mut [L], operands: Operands<'_, L>, scratch: &mut [L], team: Team<'_>) {
        let (kernels, shape) = (&self.ntt.kernels, operands.shape());
        match self.profile(shape).and_then(|it| fft::Plan::new::<L>(it, shape, scratch.len())) {
            Some(plan) => {
                _ = planned::run_fft(
                    kernels,
                    &plan,
                    Step::of(out, operands),
                    scratch,
                    self.sharing.on(team),
                )
            }
            None => self.ntt.run(out, operands, scratch, team),
        }
    }

    fn plan_for(&self, request: Request, _: Team<'_>) -> Option<Plan> {
        let profile = self.profile(request.shape())?;
        fft::Plan::for_request::<L>(profile, request, usize::MAX).map(Plan::of_fft::<L>)
    }

    fn max_transform_len(&self, len: usize) -> usize {
        let profile = self.ntt.kernels.transforms().fft_profile();
        profile.map_or(0, |profile| fft::Plan::transform_bound::<L>(profile, len))
    }

    fn run_plan(&self, plan: &Plan, step: Step<'_, L>, scratch: &mut [L], team: Team<'_>) -> bool {
        planned::run(&self.ntt.kernels, plan, step, scratch, self.sharing.on(team))
    }
}

impl<L: Limb, K: Kernels<L>> Multiplier<L> for Fft<L, K> {
    multiplier_methods!();

    #[inline]
    fn extras(&self) -> Option<&dyn Extras<L>> {
        Some(self)
    }
}

impl<L: Limb, K: Kernels<L>> Extras<L> for Fft<L, K> {
    extras_methods!();
}
