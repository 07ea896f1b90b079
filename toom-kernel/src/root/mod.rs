//! Square and nth roots. Each step doubles the limbs that are known, so a root costs a few products of its own length.
//!
//! | Module | Job |
//! | --- | --- |
//! | [`word`] | square roots of up to 256 bits, in registers |
//! | [`square`] | longer ones, with a remainder or as an estimate |
//! | [`seed`], [`newton`] | estimates of roots of a higher degree |
//! | [`power`] | powers, cut to a length or whole |
//! | [`round`] | from an estimate to the integer below the root |
//!
//! No floating-point instruction is used, but in the multiplier.

mod newton;
mod power;
mod round;
mod seed;
mod square;
mod word;

use crate::arithmetic::{Need, Ops, at_least, within_reach};
use crate::error::or_panic;
use crate::limbs::arith::{bit_len, clear, copy_padded, significant};
use crate::limbs::words::limbs_of;
use crate::{Arithmetic, Error, Kernels, Limb, Multiplier};

/// A root takes about as long as this many products of half the length of its operand.
const PRODUCTS: usize = 3;

/// How a root is found where no remainder is wanted. The first row that applies is taken.
///
/// | Method | For |
/// | --- | --- |
/// | `Operand` | Degree 1, and the operand 0 |
/// | `One` | A degree that is no less than the operand's bits |
/// | `SquareWithRemainder` | Degree 2, and up to 16 words |
/// | `SquareEstimate` | Degree 2: the last step finds no remainder |
/// | `Newton` | Everything else |
#[derive(Clone, Copy)]
enum Method {
    Operand,
    One,
    SquareWithRemainder,
    SquareEstimate,
    Newton,
}

impl Method {
    /// Up to this many words, an estimate and its rounding take as long as the remainder.
    const MAX_WITH_REMAINDER: usize = 16;

    #[inline(always)]
    fn new<L: Limb>(a: &[L], degree: u32) -> Self {
        match degree {
            _ if degree == 1 || a.is_empty() => Self::Operand,
            2 if a.len() <= limbs_of::<L>(Self::MAX_WITH_REMAINDER) => Self::SquareWithRemainder,
            2 => Self::SquareEstimate,
            _ if bit_len(a) <= degree.into() => Self::One,
            _ => Self::Newton,
        }
    }

    #[inline(always)]
    fn need<L: Limb, K: Kernels<L>>(
        self,
        ops: &Ops<'_, L, K>,
        len: usize,
        degree: u32,
    ) -> Result<Need, Error> {
        within_reach([len])?;
        match self {
            Self::Operand | Self::One => Ok(Need::NONE),
            Self::SquareWithRemainder => ops.square_root_need(len),
            Self::SquareEstimate => ops.square_estimate_need(len),
            Self::Newton => ops.newton_need(len, degree),
        }
    }

    /// Returns whether the root is exact.
    #[inline(always)]
    fn run<L: Limb, K: Kernels<L>>(
        self,
        ops: &Ops<'_, L, K>,
        root: &mut [L],
        a: &[L],
        degree: u32,
        scratch: &mut [L],
    ) -> bool {
        match self {
            Self::Operand => {
                ops.copy(root, a);
                true
            }
            Self::One => {
                copy_padded(root, &[L::ONE]);
                a == [L::ONE]
            }
            Self::SquareWithRemainder => ops.square_root(root, None, a, scratch),
            Self::SquareEstimate => ops.square_root_by_estimate(root, a, scratch),
            Self::Newton => ops.root_by_newton(root, a, degree, scratch),
        }
    }
}

/// The limbs of a root of `len` limbs, where the degree is not 0.
#[inline(always)]
#[must_use]
pub fn root_len(len: usize, degree: u32) -> usize {
    len.div_ceil(degree as usize)
}

impl<L: Limb, M: Multiplier<L>, K: Kernels<L>> Arithmetic<L, M, K> {
    /// The scratch of [`sqrt_rem`](Self::sqrt_rem).
    #[must_use]
    pub fn sqrt_rem_scratch_len(&self, a_len: usize) -> usize {
        self.ops().size(a_len, Method::SquareWithRemainder.need(&self.ops(), a_len, 2))
    }

    /// The square root of `a`, rounded down, and `a` less the square of that.
    ///
    /// With n for half of the significant limbs of `a`, rounded up, `root` has at least n limbs, and `remainder` n + 1. Both
    /// are padded with zeros.
    ///
    /// ```
    /// use toom_kernel::{Arithmetic, Dispatcher};
    ///
    /// let (arithmetic, mut root, mut remainder) = (Arithmetic::new(Dispatcher::new()), [0u64], [0; 2]);
    /// let mut scratch = vec![0; arithmetic.sqrt_rem_scratch_len(1)];
    /// arithmetic.sqrt_rem(&mut root, &mut remainder, &[50], &mut scratch);
    /// assert_eq!((root, remainder), ([7], [1, 0]));
    /// ```
    ///
    /// # Panics
    ///
    /// Where [`try_sqrt_rem`](Self::try_sqrt_rem) returns an error.
    #[inline]
    #[track_caller]
    pub fn sqrt_rem(&self, root: &mut [L], remainder: &mut [L], a: &[L], scratch: &mut [L]) {
        or_panic(self.try_sqrt_rem(root, remainder, a, scratch));
    }

    /// [`sqrt_rem`](Self::sqrt_rem), reporting failure.
    ///
    /// # Errors
    ///
    /// [`Error::ShortBuffer`] for either result.
    #[inline]
    pub fn try_sqrt_rem(
        &self,
        root: &mut [L],
        remainder: &mut [L],
        a: &[L],
        scratch: &mut [L],
    ) -> Result<(), Error> {
        let sized = || self.sqrt_rem_scratch_len(a.len());
        let (ops, a) = (self.ops(), significant(a));
        let len = root_len(a.len(), 2);
        at_least("root", root, len)?;
        at_least("remainder", remainder, len + 1)?;
        let scratch = ops.checked(
            a.len(),
            || Method::SquareWithRemainder.need(&ops, a.len(), 2),
            scratch,
            &sized,
        )?;
        let (root, above) = root.split_at_mut(len);
        ops.on_team(len, PRODUCTS, |ops| ops.square_root(root, Some(remainder), a, scratch));
        clear(above);
        Ok(())
    }

    /// The scratch of [`sqrt`](Self::sqrt).
    #[must_use]
    pub fn sqrt_scratch_len(&self, a_len: usize) -> usize {
        self.nth_root_scratch_len(a_len, 2)
    }

    /// [`nth_root`](Self::nth_root) of degree 2. Unless `a` is a square or close to one, it is faster than
    /// [`sqrt_rem`](Self::sqrt_rem).
    ///
    /// # Panics
    ///
    /// Where [`try_sqrt`](Self::try_sqrt) returns an error.
    #[inline]
    #[track_caller]
    pub fn sqrt(&self, root: &mut [L], a: &[L], scratch: &mut [L]) -> bool {
        or_panic(self.try_sqrt(root, a, scratch))
    }

    /// [`sqrt`](Self::sqrt), reporting failure.
    ///
    /// # Errors
    ///
    /// [`Error::ShortBuffer`] for the root.
    #[inline]
    pub fn try_sqrt(&self, root: &mut [L], a: &[L], scratch: &mut [L]) -> Result<bool, Error> {
        self.try_nth_root(root, a, 2, scratch)
    }

    /// The scratch of [`nth_root`](Self::nth_root), for this degree.
    #[must_use]
    pub fn nth_root_scratch_len(&self, a_len: usize, degree: u32) -> usize {
        let method = match degree {
            0 => return usize::MAX,
            1 => Method::Operand,
            2 if a_len <= limbs_of::<L>(Method::MAX_WITH_REMAINDER) => Method::SquareWithRemainder,
            2 => Method::SquareEstimate,
            _ if (a_len as u64).saturating_mul(L::BITS.into()) <= degree.into() => Method::One,
            _ => Method::Newton,
        };
        self.ops().size(a_len, method.need(&self.ops(), a_len, degree))
    }

    /// Writes the root of `a` of this degree, rounded down, and returns whether it is exact.
    ///
    /// `root` has at least the significant limbs of `a` over the degree, rounded up, and is padded with zeros. Time follows
    /// the length of the root, unless that is an integer or very close to one. Then its power is compared with `a`.
    ///
    /// ```
    /// use toom_kernel::{Arithmetic, Dispatcher};
    ///
    /// let (arithmetic, mut root) = (Arithmetic::new(Dispatcher::new()), [0u32]);
    /// let mut scratch = vec![0; arithmetic.nth_root_scratch_len(1, 3)];
    /// assert!(arithmetic.nth_root(&mut root, &[1000], 3, &mut scratch) && root == [10]);
    /// assert!(!arithmetic.nth_root(&mut root, &[999], 3, &mut scratch) && root == [9]);
    /// ```
    ///
    /// # Panics
    ///
    /// Where [`try_nth_root`](Self::try_nth_root) returns an error.
    #[inline]
    #[track_caller]
    pub fn nth_root(&self, root: &mut [L], a: &[L], degree: u32, scratch: &mut [L]) -> bool {
        or_panic(self.try_nth_root(root, a, degree, scratch))
    }

    /// [`nth_root`](Self::nth_root), reporting failure.
    ///
    /// # Errors
    ///
    /// [`Error::ZeroDegree`], and [`Error::ShortBuffer`] for the root.
    #[inline]
    pub fn try_nth_root(
        &self,
        root: &mut [L],
        a: &[L],
        degree: u32,
        scratch: &mut [L],
    ) -> Result<bool, Error> {
        if degree == 0 {
            return Err(Error::ZeroDegree);
        }
        let sized = || self.nth_root_scratch_len(a.len(), degree);
        let (ops, a) = (self.ops(), significant(a));
        let (len, method) = (root_len(a.len(), degree), Method::new(a, degree));
        at_least("root", root, len)?;
        let scratch =
            ops.checked(a.len(), || method.need(&ops, a.len(), degree), scratch, &sized)?;
        let (root, above) = root.split_at_mut(len);
        clear(above);
        Ok(ops.on_team(a.len() / 2, PRODUCTS, |ops| method.run(ops, root, a, degree, scratch)))
    }
}
