//! GMP as a multiplier.

#![allow(unsafe_code)]

use std::marker::PhantomData;

use gmp_mpfr_sys::gmp::{self, limb_t};

use crate::{Error, Limb, Multiplier};

/// GMP's `mpn_mul` and `mpn_sqr`, for the paper's recipe of Toom-Cook over a sequential FFT.
///
/// GMP takes its working memory from its own allocator, and aborts if that fails. Scratch is
/// needed only where `L` is not GMP's limb, to convert.
///
/// ```
/// use toom_std::{Gmp, ScopedThreads, ToomCook, mul, mul_with};
///
/// let toom = ToomCook::for_threads(8, Gmp::new()).with_executor(ScopedThreads::new(8));
/// let (a, b) = (vec![u64::MAX; 40_000], vec![3; 40_000]);
/// assert_eq!(mul_with(&toom, &a, &b), mul(&a, &b));
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct Gmp<L>(PhantomData<L>);

impl<L: Limb> Gmp<L> {
    const IS_NATIVE: bool = size_of::<L>() == size_of::<limb_t>();

    /// The multiplier.
    #[must_use]
    pub const fn new() -> Self {
        Self(PhantomData)
    }

    /// GMP's limbs in `len` of ours.
    fn words(len: usize) -> usize {
        len.saturating_mul(size_of::<L>()).div_ceil(size_of::<limb_t>())
    }
}

impl<L: Limb> Multiplier<L> for Gmp<L> {
    fn scratch_len(&self, a_len: usize, b_len: usize) -> usize {
        if Self::IS_NATIVE {
            return 0;
        }
        // Both operands, their product, and a word to align them.
        let words = Self::words(a_len)
            .saturating_add(Self::words(b_len))
            .saturating_mul(2)
            .saturating_add(1);
        words
            .checked_mul(size_of::<limb_t>())
            .map_or(usize::MAX, |bytes| bytes.div_ceil(size_of::<L>()))
    }

    fn mul(&self, out: &mut [L], a: &[L], b: &[L], scratch: &mut [L]) {
        let (expected, needed) = (a.len() + b.len(), self.scratch_len(a.len(), b.len()));
        assert!(out.len() == expected, "{}", Error::OutputLength { expected, actual: out.len() });
        assert!(
            scratch.len() >= needed,
            "{}",
            Error::ScratchLength { needed, actual: scratch.len() }
        );
        if Self::IS_NATIVE {
            return mpn_mul(
                bytemuck::cast_slice_mut(out),
                bytemuck::cast_slice(a),
                bytemuck::cast_slice(b),
            );
        }
        let (_, words, _) = bytemuck::pod_align_to_mut::<L, limb_t>(scratch);
        let (x, rest) = words.split_at_mut(Self::words(a.len()));
        let (y, rest) = rest.split_at_mut(Self::words(b.len()));
        let product = &mut rest[..x.len() + y.len()];
        repack(x, a);
        repack(y, b);
        mpn_mul(product, x, if std::ptr::eq(a, b) { x } else { y });
        repack(out, product);
    }
}

/// The same number in limbs of another width, cut or padded to the length of `out`.
fn repack<A: Limb, B: Limb>(out: &mut [B], limbs: &[A]) {
    let mut bytes =
        limbs.iter().flat_map(|&limb| limb.into().to_le_bytes().into_iter().take(size_of::<A>()));
    for limb in out {
        let bytes = bytes.by_ref().take(size_of::<B>()).enumerate();
        *limb = B::from_low_bits(bytes.map(|(i, byte)| u64::from(byte) << (8 * i)).sum());
    }
}

fn mpn_mul(out: &mut [limb_t], a: &[limb_t], b: &[limb_t]) {
    assert!(out.len() == a.len() + b.len());
    let size =
        |limbs: &[limb_t]| gmp::size_t::try_from(limbs.len()).expect("too many limbs for GMP");
    let (long, short) = if a.len() < b.len() { (b, a) } else { (a, b) };
    if size(out) == size(long) {
        out.fill(0);
    } else if std::ptr::eq(a, b) {
        // SAFETY: `a` is not empty, and `out` is twice as long and borrowed exclusively.
        unsafe { gmp::mpn_sqr(out.as_mut_ptr(), a.as_ptr(), size(a)) };
    } else {
        // SAFETY: the longer operand is first, neither is empty, and `out` is as long as both and
        // borrowed exclusively.
        unsafe {
            gmp::mpn_mul(out.as_mut_ptr(), long.as_ptr(), size(long), short.as_ptr(), size(short))
        };
    }
}
