//! The trait that every algorithm implements, and its length checks.

use super::request::{Request, Step};
use super::transform::{Threads, Transform};
use crate::{Error, Limb};

/// Computes whole products in memory that the caller supplies.
///
/// # The contract
///
/// - `out.len() == a.len() + b.len()`, and every limb of `out` is written.
/// - Operands come in either order. They may be empty, have leading zeros or be the same slice.
/// - `out` and `scratch` arrive holding anything, at no more than limb alignment.
/// - [`scratch_len`](Self::scratch_len) limbs of scratch suffice. It saturates instead of
///   overflowing, and need not be monotone: ask about the very lengths that you will pass.
///
/// `toom_std::conformance` checks an implementation against all of this.
///
/// # Example
///
/// Two methods make a multiplier that [`ToomCook`](crate::ToomCook) can wrap:
///
/// ```
/// use toom_kernel::{Kernels, Multiplier, Portable};
///
/// struct Rows;
///
/// impl Multiplier<u64> for Rows {
///     fn scratch_len(&self, _: usize, _: usize) -> usize {
///         0
///     }
///
///     fn mul(&self, out: &mut [u64], a: &[u64], b: &[u64], _: &mut [u64]) {
///         out.fill(0);
///         for (row, &limb) in b.iter().enumerate() {
///             out[row + a.len()] = Portable.add_mul(&mut out[row..row + a.len()], a, limb);
///         }
///     }
/// }
///
/// let mut square = [0; 2];
/// Rows.sqr(&mut square, &[1 << 40], &mut []);
/// assert_eq!(square, [0, 1 << 16]);
/// ```
pub trait Multiplier<L: Limb> {
    /// The limbs of scratch that [`mul`](Self::mul) needs for operands of these lengths.
    fn scratch_len(&self, a_len: usize, b_len: usize) -> usize;

    /// Writes `a * b` to `out`.
    ///
    /// It does not notice that `a` and `b` are the same slice: [`sqr`](Self::sqr) is about 1.4
    /// times as fast for that.
    ///
    /// # Panics
    ///
    /// Where [`try_mul`](Self::try_mul) returns an error.
    fn mul(&self, out: &mut [L], a: &[L], b: &[L], scratch: &mut [L]);

    /// The limbs of scratch that [`sqr`](Self::sqr) needs. Override the two together.
    fn sqr_scratch_len(&self, len: usize) -> usize {
        self.scratch_len(len, len)
    }

    /// Writes `a * a` to `out`, which is twice as long as `a`.
    ///
    /// # Panics
    ///
    /// Where [`try_sqr`](Self::try_sqr) returns an error.
    fn sqr(&self, out: &mut [L], a: &[L], scratch: &mut [L]) {
        self.mul(out, a, a, scratch);
    }

    /// [`scratch_len`](Self::scratch_len), for a caller that is about to allocate.
    ///
    /// # Errors
    ///
    /// [`Error::TooLarge`] if no slice can be that long, and [`Error::ScratchLimit`] from a
    /// multiplier whose limit cannot be met.
    fn try_scratch_len(&self, a_len: usize, b_len: usize) -> Result<usize, Error> {
        addressable::<L>(self.scratch_len(a_len, b_len))
    }

    /// [`sqr_scratch_len`](Self::sqr_scratch_len), for a caller that is about to allocate.
    ///
    /// # Errors
    ///
    /// As [`try_scratch_len`](Self::try_scratch_len).
    fn try_sqr_scratch_len(&self, len: usize) -> Result<usize, Error> {
        addressable::<L>(self.sqr_scratch_len(len))
    }

    /// Writes `a * b` to `out`, or touches nothing.
    ///
    /// # Errors
    ///
    /// [`Error::OutputLength`], [`Error::ScratchLength`], and those of
    /// [`try_scratch_len`](Self::try_scratch_len).
    fn try_mul(&self, out: &mut [L], a: &[L], b: &[L], scratch: &mut [L]) -> Result<(), Error> {
        let needed = self.try_scratch_len(a.len(), b.len())?;
        check_lengths(out.len(), a.len() + b.len(), scratch.len(), needed)?;
        self.mul(out, a, b, scratch);
        Ok(())
    }

    /// Writes `a * a` to `out`, or touches nothing.
    ///
    /// # Errors
    ///
    /// As [`try_mul`](Self::try_mul).
    fn try_sqr(&self, out: &mut [L], a: &[L], scratch: &mut [L]) -> Result<(), Error> {
        let needed = self.try_sqr_scratch_len(a.len())?;
        check_lengths(out.len(), 2 * a.len(), scratch.len(), needed)?;
        self.sqr(out, a, scratch);
        Ok(())
    }

    /// A transform for `request`, if this multiplier would use one. Not part of the stable API.
    #[doc(hidden)]
    fn plan_transform(&self, _request: Request) -> Option<Transform> {
        None
    }

    /// Runs a transform of this multiplier's, and returns its carry. Not part of the stable API.
    #[doc(hidden)]
    fn run_transform(&self, _transform: &Transform, _step: Step<'_, L>, _scratch: &mut [L]) -> i64 {
        unreachable!("this multiplier plans no transform")
    }

    /// The threads that work as long as an NTT product of this many bytes could keep busy. Not part
    /// of the stable API.
    #[doc(hidden)]
    fn lend_threads(&self, _bytes: usize) -> Option<Threads<'_, L>> {
        None
    }
}

impl<L: Limb, M: Multiplier<L> + ?Sized> Multiplier<L> for &M {
    fn scratch_len(&self, a_len: usize, b_len: usize) -> usize {
        (**self).scratch_len(a_len, b_len)
    }

    #[inline]
    fn mul(&self, out: &mut [L], a: &[L], b: &[L], scratch: &mut [L]) {
        (**self).mul(out, a, b, scratch);
    }

    fn sqr_scratch_len(&self, len: usize) -> usize {
        (**self).sqr_scratch_len(len)
    }

    #[inline]
    fn sqr(&self, out: &mut [L], a: &[L], scratch: &mut [L]) {
        (**self).sqr(out, a, scratch);
    }

    fn try_scratch_len(&self, a_len: usize, b_len: usize) -> Result<usize, Error> {
        (**self).try_scratch_len(a_len, b_len)
    }

    fn try_sqr_scratch_len(&self, len: usize) -> Result<usize, Error> {
        (**self).try_sqr_scratch_len(len)
    }

    fn try_mul(&self, out: &mut [L], a: &[L], b: &[L], scratch: &mut [L]) -> Result<(), Error> {
        (**self).try_mul(out, a, b, scratch)
    }

    fn try_sqr(&self, out: &mut [L], a: &[L], scratch: &mut [L]) -> Result<(), Error> {
        (**self).try_sqr(out, a, scratch)
    }

    fn plan_transform(&self, request: Request) -> Option<Transform> {
        (**self).plan_transform(request)
    }

    fn run_transform(&self, transform: &Transform, step: Step<'_, L>, scratch: &mut [L]) -> i64 {
        (**self).run_transform(transform, step, scratch)
    }

    fn lend_threads(&self, bytes: usize) -> Option<Threads<'_, L>> {
        (**self).lend_threads(bytes)
    }
}

/// `len`, if a slice of that many limbs can exist.
#[inline]
pub(crate) fn addressable<L>(len: usize) -> Result<usize, Error> {
    if len <= isize::MAX as usize / size_of::<L>() { Ok(len) } else { Err(Error::TooLarge) }
}

#[inline]
pub(crate) fn check_lengths(
    out_len: usize,
    product_len: usize,
    scratch_len: usize,
    needed: usize,
) -> Result<(), Error> {
    if out_len != product_len {
        Err(Error::OutputLength { expected: product_len, actual: out_len })
    } else if scratch_len < needed {
        Err(Error::ScratchLength { needed, actual: scratch_len })
    } else {
        Ok(())
    }
}
