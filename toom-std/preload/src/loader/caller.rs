//! Who made a call.

/// The address that a call returns to. It is passed as a float, since no function of GMP's uses that register.
#[derive(Clone, Copy)]
#[repr(transparent)]
pub struct Caller(f64);

impl Caller {
    #[cfg(not(target_arch = "x86_64"))]
    pub const UNKNOWN: Self = Self(0.0);

    #[inline(always)]
    pub(super) fn address(self) -> usize {
        self.0.to_bits() as usize
    }
}
