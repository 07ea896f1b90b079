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

/// Cuts the long operand into slices as long as the short one, which is not empty.
///
/// Each product goes straight to `out`; the limbs that it overwrites are saved and added back.
pub(crate) fn multiply<L: Limb>(
    kernels: &impl Kernels<L>,
    out: &mut [L],
    Operands { long, short, .. }: Operands<'_, L>,
    scratch: &mut [L],
    inner: impl Fn(&mut [L], Operands<'_, L>, &mut [L]),
) {
    let len = short.len();
    let (saved, scratch) = scratch.split_at_mut(len);
    inner(&mut out[..2 * len], Operands::product(&long[..len], short), scratch);
    for (index, slice) in long.chunks(len).enumerate().skip(1) {
        let out = &mut out[index * len..][..len + slice.len()];
        saved.copy_from_slice(&out[..len]);
        inner(out, Operands::product(short, slice), scratch);
        expect_none(add_shorter(kernels, out, saved));
    }
}
