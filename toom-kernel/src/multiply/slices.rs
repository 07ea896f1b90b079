//! An unbalanced product as a row of balanced ones.

use crate::kernels::arith::add_shorter;
use crate::limbs::arith::expect_none;
use crate::limbs::operands::{Operands, Shape};
use crate::{Kernels, Limb};

/// Whether halving the long operand would leave the short one in one piece.
#[inline]
pub(crate) const fn is_unbalanced(shape: Shape) -> bool {
    shape.short <= shape.long.div_ceil(2)
}

/// The scratch of [`multiply`] in balanced slices, given that of its products.
pub(crate) fn need(shape: Shape, inner: impl Fn(Shape) -> usize) -> usize {
    let whole = inner(Shape::product(shape.short, shape.short));
    let rest = inner(Shape::product(shape.short, shape.long % shape.short));
    shape.short.saturating_add(whole.max(rest))
}

/// Cuts the long operand into slices of `len` limbs, which is not zero, and no more than it has.
///
/// Each product goes straight to `out`; the limbs that it overwrites are saved and added back.
pub(crate) fn multiply<L: Limb>(
    kernels: &impl Kernels<L>,
    out: &mut [L],
    Operands { long, short, .. }: Operands<'_, L>,
    len: usize,
    scratch: &mut [L],
    inner: impl Fn(&mut [L], Operands<'_, L>, &mut [L]),
) {
    let (saved, scratch) = scratch.split_at_mut(short.len());
    inner(&mut out[..len + short.len()], Operands::product(&long[..len], short), scratch);
    for (index, slice) in long.chunks(len).enumerate().skip(1) {
        let out = &mut out[index * len..][..short.len() + slice.len()];
        saved.copy_from_slice(&out[..short.len()]);
        inner(out, Operands::product(short, slice), scratch);
        expect_none(add_shorter(kernels, out, saved));
    }
}
