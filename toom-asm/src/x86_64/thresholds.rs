//! Where each family changes algorithm, as measured by the `tune` example of `toom-std`.

use toom_kernel::backend::Operands;
use toom_kernel::{Limb, Thresholds};

use crate::{Extension, Native};

/// Whether IFMA saves more than conversion to its digits costs.
#[inline(always)]
pub(super) fn repays_ifma<L>(Operands { long, short, square }: Operands<'_, L>) -> bool {
    let [long, short] = [size_of_val(long) / 8, size_of_val(short) / 8];
    if square { short >= 16 } else { long + short >= 24 && short >= 7 }
}

#[inline]
pub(super) fn of<L: Limb>(native: Native) -> Thresholds {
    let [adx, avx2, ifma] =
        [Extension::Adx, Extension::Avx2, Extension::Ifma].map(|one| native.has(one));
    // The kernels work on 64-bit words whatever the limb.
    let limbs = |words: usize| words * 8 / size_of::<L>();
    let mut t = Thresholds::portable::<L>();
    if ifma {
        [t.karatsuba, t.karatsuba_sqr, t.toom] = [150, 208, 1600].map(limbs);
    } else if adx {
        [t.karatsuba, t.karatsuba_sqr, t.toom] = [28, 21, 420].map(limbs);
    }
    [t.ntt, t.ntt_sqr, t.ntt_unbalanced] = match (ifma, avx2, adx) {
        (true, ..) => [300, 420, 136].map(limbs),
        (_, true, true) => [286, 316, 96].map(limbs),
        (_, true, false) => [180, 150, 52],
        (_, false, true) => [4800, 4800, 820].map(limbs),
        (_, false, false) => return t,
    };
    t
}
