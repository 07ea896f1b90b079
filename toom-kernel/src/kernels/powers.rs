//! The steps of modular powers as compiled for one instruction set.

/// The vector code that runs modular powers, from [`Kernels::powers`](crate::Kernels::powers).
///
/// It is opaque: your own kernels pass on that of `toom_asm::Native`, or have none.
#[derive(Clone, Copy, Debug)]
pub struct Powers(pub(crate) Option<&'static PowerBackEnd>);

impl Powers {
    pub(super) const NONE: Self = Self(None);
}

/// Multiplies a residue by another, or by itself. The further arguments are the modulus, its negated inverse, and
/// the count of digits.
type SerialStep = fn(&mut [u64], Option<&[u64]>, &[u64], u64, usize);

/// The same, reducing by the rows of a table, for a count of digits. The last argument is room for the product.
type TabledStep = fn(&mut [u64], Option<&[u64]>, &[u64], usize, &mut [u64]);

/// A [`SerialStep`] in eight lanes, each with its own modulus and inverse. The last argument is room for the
/// product.
type LanesStep = fn(&mut [u64], Option<&[u64]>, &[u64], &[u64], &mut [u64]);

/// Montgomery's product on 52-bit digits. Every slice is whole vectors, and starts at a cache line.
#[derive(Debug)]
pub struct PowerBackEnd {
    /// `serial_step` on its lanes.
    pub serial: SerialStep,
    /// `tabled_step` on its lanes.
    pub tabled: TabledStep,
    /// `lanes_step` on its lanes.
    pub lanes: LanesStep,
}

impl PowerBackEnd {
    /// The handle, which anyone may use: make it only where the CPU can run the functions.
    #[inline(always)]
    #[must_use]
    pub const fn handle(&'static self) -> Powers {
        Powers(Some(self))
    }
}
