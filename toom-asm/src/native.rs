//! Which kernels this CPU may run.

use core::fmt;

/// A family of kernels, named for the instructions that it needs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Extension {
    /// 32-bit x86 assembly: linear passes and the base case for `u32` limbs. Feature `x86`.
    X86,
    /// MULX and ADX on x86_64: linear passes and the base case. Feature `adx`.
    Adx,
    /// AVX2 and FMA on x86_64: the FFT and the NTT. Feature `avx2`.
    Avx2,
    /// AVX-512 IFMA and VBMI on x86_64: the base case, the FFT and the NTT. Feature `ifma`.
    Ifma,
}

impl Extension {
    const ALL: [Self; 4] = [Self::X86, Self::Adx, Self::Avx2, Self::Ifma];

    #[inline(always)]
    pub(crate) const fn bit(self) -> u8 {
        1 << self as u8
    }

    #[inline(always)]
    const fn is_compiled(self) -> bool {
        match self {
            Self::X86 => cfg!(feature = "x86"),
            Self::Adx => cfg!(feature = "adx"),
            Self::Avx2 => cfg!(feature = "avx2"),
            Self::Ifma => cfg!(feature = "ifma"),
        }
    }
}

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
    /// The answer is kept, with no lock: this is safe in a signal or interrupt handler.
    #[must_use]
    #[inline]
    pub fn detect() -> Self {
        let supported = crate::arch::supported();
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
