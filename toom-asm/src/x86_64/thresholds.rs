//! Where each family changes algorithm, as measured by the `tune` example of `toom-std`.

use toom_kernel::{Limb, Thresholds};

use crate::{Extension, Native};

pub(super) fn of<L: Limb>(native: Native) -> Thresholds {
    let [adx, avx2, ifma] =
        [Extension::Adx, Extension::Avx2, Extension::Ifma].map(|one| native.has(one));
    // The kernels work on 64-bit words whatever the limb.
    let limbs = |words: usize| words * 8 / size_of::<L>();
    let mut t = Thresholds::portable::<L>();
    if ifma {
        [t.karatsuba, t.karatsuba_sqr, t.toom] = [100, 140, 2000].map(limbs);
    } else if adx {
        [t.karatsuba, t.karatsuba_sqr, t.toom] = [28, 24, 500].map(limbs);
    }
    [t.ntt, t.ntt_sqr, t.ntt_unbalanced] = match (ifma, avx2, adx) {
        (true, ..) => [220, 260, 100].map(limbs),
        (_, true, true) => [180, 220, 60].map(limbs),
        (_, true, false) => [120, 160, 40].map(|words| limbs(words).min(t.ntt)),
        (_, false, true) => [1500, 2000, 500].map(limbs),
        (_, false, false) => return t,
    };
    t
}
