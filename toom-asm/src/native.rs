//! Which kernels this CPU may run.

use core::fmt;

use crate::Extension;

/// The best [`Kernels`](toom_kernel::Kernels) for this CPU.
///
/// Extensions can be taken away but never added, so a value proves that the CPU has those that it
/// uses. `u8` and `u16` limbs always get the portable loops.
///
/// ```
/// use toom_asm::{Extension, Native};
///
/// let no_avx512 = Native::detect().without(Extension::Ifma);
/// assert!(!no_avx512.has(Extension::Ifma));
/// ```
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Native {
    extensions: u8,
}

impl Native {
    /// Every extension that is compiled in and that the CPU and the operating system support.
    ///
    /// The answer is cached, with no lock: this is safe in a signal or interrupt handler.
    #[must_use]
    #[inline]
    pub fn detect() -> Self {
        #[cfg(all(target_arch = "x86_64", target_pointer_width = "64", not(miri)))]
        let supported = crate::cpuid::supported();
        #[cfg(not(all(target_arch = "x86_64", target_pointer_width = "64", not(miri))))]
        let supported = |one| one == Extension::X86 && cfg!(all(target_arch = "x86", not(miri)));
        let usable = Extension::ALL.into_iter().filter(|&one| one.is_compiled() && supported(one));
        Self { extensions: usable.fold(0, |bits, one| bits | one.bit()) }
    }

    /// The same kernels, but not those of `extension`.
    #[must_use]
    pub const fn without(self, extension: Extension) -> Self {
        Self { extensions: self.extensions & !extension.bit() }
    }

    /// Whether the kernels of `extension` are in use.
    #[must_use]
    #[inline(always)]
    pub const fn has(self, extension: Extension) -> bool {
        // The constant lets the compiler drop a family whose feature is off.
        extension.is_compiled() && self.extensions & extension.bit() != 0
    }

    /// Every subset of this value's extensions, from all to none: for tests and fuzzing.
    ///
    /// ```
    /// assert_eq!(toom_asm::Native::detect().subsets().next(), Some(toom_asm::Native::detect()));
    /// ```
    pub fn subsets(self) -> impl Iterator<Item = Self> + Clone {
        let subsets = (0..=self.extensions).rev().filter(move |bits| bits & !self.extensions == 0);
        subsets.map(|extensions| Self { extensions })
    }
}

impl Default for Native {
    fn default() -> Self {
        Self::detect()
    }
}

impl fmt::Debug for Native {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Native")?;
        f.debug_list().entries(Extension::ALL.into_iter().filter(|&one| self.has(one))).finish()
    }
}
