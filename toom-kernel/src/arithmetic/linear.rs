//! The operations that take one pass, in place, with no scratch.

use super::Arithmetic;
use crate::error::or_panic;
use crate::limbs::limb::{pushed_down, pushed_up};
use crate::{Error, Kernels, Limb, Multiplier};

impl<L: Limb, M: Multiplier<L>, K: Kernels<L>> Arithmetic<L, M, K> {
    /// `acc *= factor`, returning the limb that is carried out.
    ///
    /// ```
    /// use toom_kernel::{Arithmetic, Dispatcher};
    ///
    /// let mut acc = [200u8, 100];
    /// assert_eq!(Arithmetic::new(Dispatcher::new()).mul_limb(&mut acc, 3), 1);
    /// assert_eq!(acc, [88, 46]);
    /// ```
    #[inline]
    #[must_use]
    pub fn mul_limb(&self, acc: &mut [L], factor: L) -> L {
        self.kernels.mul_limb(acc, factor)
    }

    /// `acc <<= bits`, for less than a limb. Returns the bits that are pushed out, as the limb above `acc` would hold them.
    ///
    /// ```
    /// use toom_kernel::{Arithmetic, Dispatcher};
    ///
    /// let mut acc = [0x21u8, 0x43];
    /// assert_eq!(Arithmetic::new(Dispatcher::new()).shl(&mut acc, 4), 0x04);
    /// assert_eq!(acc, [0x10, 0x32]);
    /// ```
    ///
    /// # Panics
    ///
    /// Where [`try_shl`](Self::try_shl) returns an error.
    #[inline]
    #[must_use]
    #[track_caller]
    pub fn shl(&self, acc: &mut [L], bits: u32) -> L {
        or_panic(self.try_shl(acc, bits))
    }

    /// [`shl`](Self::shl), reporting failure.
    ///
    /// # Errors
    ///
    /// [`Error::Shift`].
    #[inline]
    pub fn try_shl(&self, acc: &mut [L], bits: u32) -> Result<L, Error> {
        check_shift::<L>(bits)?;
        let pushed_out = acc.last().map_or(L::ZERO, |&top| pushed_up(top, bits));
        self.kernels.shl(acc, bits);
        Ok(pushed_out)
    }

    /// `acc >>= bits`, for less than a limb. Returns the bits that are pushed out, as the limb below `acc` would hold them:
    /// at its top.
    ///
    /// ```
    /// use toom_kernel::{Arithmetic, Dispatcher};
    ///
    /// let mut acc = [0x21u8, 0x43];
    /// assert_eq!(Arithmetic::new(Dispatcher::new()).shr(&mut acc, 4), 0x10);
    /// assert_eq!(acc, [0x32, 0x04]);
    /// ```
    ///
    /// # Panics
    ///
    /// Where [`try_shr`](Self::try_shr) returns an error.
    #[inline]
    #[must_use]
    #[track_caller]
    pub fn shr(&self, acc: &mut [L], bits: u32) -> L {
        or_panic(self.try_shr(acc, bits))
    }

    /// [`shr`](Self::shr), reporting failure.
    ///
    /// # Errors
    ///
    /// [`Error::Shift`].
    #[inline]
    pub fn try_shr(&self, acc: &mut [L], bits: u32) -> Result<L, Error> {
        check_shift::<L>(bits)?;
        let pushed_out = acc.first().map_or(L::ZERO, |&bottom| pushed_down(bottom, bits));
        self.kernels.shr(acc, bits);
        Ok(pushed_out)
    }
}

#[inline(always)]
fn check_shift<L: Limb>(bits: u32) -> Result<(), Error> {
    if bits < L::BITS { Ok(()) } else { Err(Error::Shift { bits, width: L::BITS }) }
}
