//! Floating point inside someone else's program.
//!
//! Our bounds hold for rounding to nearest, and every rounding would trap if the inexact exception
//! were unmasked. A host may have set either, on any of its threads. So all floating-point code
//! runs inside [`with_default_floats`], on the thread that does the work.

use core::hint::black_box;

/// Access to the calling thread's floating-point settings and exception flags.
pub trait FloatControl: Copy + Send + Sync {
    /// All of them.
    type State: Copy;

    /// Sets the defaults and returns what to restore, or `None` if our work would change nothing.
    fn enter() -> Option<Self::State>;

    /// Restores what [`enter`](Self::enter) found.
    fn leave(state: Self::State);
}

/// Calls `work` with rounding to nearest, gradual underflow and no traps. Then leaves the settings
/// and the exception flags as they were, also after a panic.
#[inline(always)]
pub fn with_default_floats<C: FloatControl, R>(work: impl FnOnce() -> R) -> R {
    struct Restore<C: FloatControl>(Option<C::State>);

    impl<C: FloatControl> Drop for Restore<C> {
        fn drop(&mut self) {
            self.0.into_iter().for_each(C::leave);
        }
    }

    // The compiler takes arithmetic to be pure. It cannot move any across a call that it cannot see.
    let call = black_box(call_once::<_, R> as fn(_) -> R);
    let _restore = Restore::<C>(C::enter());
    call(work)
}

fn call_once<F: FnOnce() -> R, R>(work: F) -> R {
    work()
}

/// For targets that have no settings: WebAssembly, and Miri.
#[derive(Clone, Copy, Debug)]
pub struct FixedFloats;

impl FloatControl for FixedFloats {
    type State = ();

    fn enter() -> Option<()> {
        None
    }

    fn leave((): ()) {}
}

/// Whether this crate can reach the target's settings, and its doubles are exactly IEEE's, in
/// hardware. `toom-asm` adds the targets that need assembly for that.
pub(crate) const HAS_DOUBLES: bool =
    cfg!(any(all(target_arch = "x86_64", target_feature = "sse2"), target_family = "wasm"));

/// The control that goes with [`HAS_DOUBLES`].
#[cfg(target_arch = "x86_64")]
pub(crate) type OwnControl = Mxcsr;
#[cfg(not(target_arch = "x86_64"))]
pub(crate) type OwnControl = FixedFloats;

#[cfg(all(target_arch = "x86_64", miri))]
pub use FixedFloats as Mxcsr;
#[cfg(all(target_arch = "x86_64", not(miri)))]
pub use mxcsr::Mxcsr;

#[cfg(all(target_arch = "x86_64", not(miri)))]
mod mxcsr {
    use x86_64::registers::mxcsr::{MxCsr, read, write};

    /// The register that governs SSE and AVX.
    #[derive(Clone, Copy, Debug)]
    pub struct Mxcsr;

    impl super::FloatControl for Mxcsr {
        type State = MxCsr;

        /// Inexact is the one flag that we raise, and most hosts have raised it already.
        #[inline]
        fn enter() -> Option<MxCsr> {
            let (found, ours) = (read(), MxCsr::default() | MxCsr::PRECISION);
            let other_flags = MxCsr::from_bits_truncate(MxCsr::PRECISION.bits() - 1);
            (found - other_flags != ours).then(|| {
                write(ours);
                found
            })
        }

        #[inline]
        fn leave(state: MxCsr) {
            write(state);
        }
    }
}
