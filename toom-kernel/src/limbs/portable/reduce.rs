//! Montgomery's reduction, a strip of limbs at a time. Each factor of a strip is found once the limb that it clears
//! is known.

use super::basecase::{STRIP, slide};
use super::{accumulate, combine};
use crate::Limb;
use crate::limbs::limb::{add_with_carry, sub_with_borrow};

/// See `Kernels::reduce_basecase`.
pub(crate) fn reduce<L: Limb>(out: &mut [L], product: &mut [L], modulus: &[L], inverse: L) {
    let len = modulus.len();
    match len % STRIP {
        0 => {}
        1 => block::<L, 1>(product, modulus, inverse),
        2 => block::<L, 2>(product, modulus, inverse),
        _ => block::<L, 3>(product, modulus, inverse),
    }
    for start in (len % STRIP..len).step_by(STRIP) {
        block::<L, STRIP>(&mut product[start..], modulus, inverse);
    }
    let (carries, high) = product.split_at(len);
    if combine(out, carries, high, add_with_carry) {
        accumulate(out, modulus, sub_with_borrow);
    }
}

/// Adds the multiple of `modulus` that clears the first `N` of `limbs`. The `N` that it carries out replace those.
#[inline(always)]
fn block<L: Limb, const N: usize>(limbs: &mut [L], modulus: &[L], inverse: L) {
    let (Some((first, rest)), Some((low, above))) =
        (modulus.split_first_chunk(), limbs.split_first_chunk_mut::<N>())
    else {
        panic!("the product is not twice as long as the modulus")
    };
    let (mut sums, mut factors) = (*low, [L::ZERO; N]);
    for factor in &mut factors {
        *factor = sums[0].wrapping_mul(&inverse);
        slide(&mut sums, first, *factor, L::ZERO);
    }
    for (limb, &next) in above.iter_mut().zip(rest) {
        *limb = slide(&mut sums, &factors, next, *limb);
    }
    *low = sums;
}
