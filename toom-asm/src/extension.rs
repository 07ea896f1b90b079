//! The families of kernels.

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
    pub(crate) const ALL: [Self; 4] = [Self::X86, Self::Adx, Self::Avx2, Self::Ifma];

    #[inline(always)]
    pub(crate) const fn bit(self) -> u8 {
        1 << self as u8
    }

    #[inline(always)]
    pub(crate) const fn is_compiled(self) -> bool {
        match self {
            Self::X86 => cfg!(feature = "x86"),
            Self::Adx => cfg!(feature = "adx"),
            Self::Avx2 => cfg!(feature = "avx2"),
            Self::Ifma => cfg!(feature = "ifma"),
        }
    }
}
