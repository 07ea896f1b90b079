//! Where each family changes algorithm, as measured by the `tune` example of `toom-std`.

use toom_kernel::backend::Operands;
use toom_kernel::{Limb, Thresholds};

use crate::cpuid::is_zen_5_or_later;
use crate::{Extension, Native};

/// Whether IFMA saves more than conversion to its digits costs. Zen 5 runs it at twice the rate.
#[inline(always)]
pub(super) fn is_ifma_faster<L>(Operands { long, short, square }: Operands<'_, L>) -> bool {
    let [long, short] = [size_of_val(long) / 8, size_of_val(short) / 8];
    match square {
        true => short >= 16 || short >= 12 && is_zen_5_or_later(),
        false => {
            long + short >= 24 && short >= 7
                || short >= 4 && long * (short - 1) >= 70 && is_zen_5_or_later()
        }
    }
}

#[inline(always)]
pub(super) fn takes_ifma<L>(native: Native, operands: Operands<'_, L>) -> bool {
    is_ifma_faster(operands) && native.has(Extension::Ifma)
}

#[inline]
pub(crate) fn thresholds<L: Limb>(native: Native) -> Thresholds {
    let [adx, avx2, ifma] =
        [Extension::Adx, Extension::Avx2, Extension::Ifma].map(|one| native.has(one));
    // The kernels work on 64-bit words whatever the limb.
    let limbs = |words: usize| words * 8 / size_of::<L>();
    let (mut t, zen) = (Thresholds::portable::<L>(), crate::cpuid::is_zen_3_or_later());
    if ifma {
        [t.karatsuba, t.karatsuba_sqr, t.toom] = [183, 200, 1600].map(limbs);
        [t.half, t.div_recursive, t.div_newton] = [190, 20, 62].map(limbs);
        t.div_modular = limbs(40);
        // An estimate: the matrices of a half-gcd are applied by base cases that are three times as fast.
        t.gcd_half = limbs(56);
    } else if adx {
        let karatsuba = if is_zen_5_or_later() { 38 } else { 26 };
        t.karatsuba_unbalanced = if zen { limbs(38) } else { 0 };
        [t.karatsuba, t.karatsuba_sqr, t.toom] = [karatsuba, 50, 420].map(limbs);
        let by_fft = if is_zen_5_or_later() { 150 } else { 200 };
        [t.div_recursive, t.div_newton] = [40, if avx2 { by_fft } else { 1000 }].map(limbs);
        t.div_modular = limbs(if avx2 { 88 } else { 200 });
        // The rows of a triangle take one limb at a time. Unrolled ones take a word, as the whole product does.
        t.half = if size_of::<L>() == 8 { 58 } else { 21 };
    }
    if zen {
        // Lehmer's steps wait for the divide instruction, which is fast here.
        t.gcd_lehmer = limbs(40);
    }
    // Without vector registers there are no doubles.
    if !cfg!(target_feature = "sse2") {
        if adx {
            [t.ntt, t.ntt_sqr, t.ntt_unbalanced] = [4800, 4800, 820].map(limbs);
        }
        return t;
    }
    let is_early_zen = adx && crate::cpuid::is_zen_1_or_2();
    if is_early_zen {
        // Zen 1 was measured. Its rows are nearly as fast as its strips, and its vectors are half as wide.
        [t.karatsuba, t.karatsuba_sqr, t.div_recursive] = [32, 48, 64].map(limbs);
        t.div_modular = t.div_modular.max(limbs(108));
        t.half = if size_of::<L>() == 8 { 120 } else { t.half };
    }
    // Zen 4 and 5 were measured with IFMA, and Zen 3 without. They have adders apart from their multipliers, which
    // speeds up the FFT. Other CPUs start it later and leave it sooner, for the algorithms that need less cache.
    [t.fft, t.fft_sqr, t.fft_unbalanced] = match (ifma, avx2, adx, zen) {
        (true, .., true) if is_zen_5_or_later() => [183, 200, 88].map(limbs),
        (true, .., true) => [183, 183, 72].map(limbs),
        (true, .., false) => [240, 260, 96].map(limbs),
        (_, true, true, true) => [67, 74, 26].map(limbs),
        (_, true, true, false) if is_early_zen => [100, 142, 48].map(limbs),
        (_, true, true, false) => [86, 110, 38].map(limbs),
        (_, true, false, _) => [48, 44, 18],
        (_, false, true, _) => [520, 420, 125].map(limbs),
        (_, false, false, _) => return t,
    };
    [t.ntt, t.ntt_sqr, t.ntt_unbalanced] = match (ifma, avx2, zen) {
        // From here the FFT is only as fast as the NTT if its buffers are in the L3 cache, and a fifth slower
        // otherwise. Segments keep them there.
        (true, _, true) if is_zen_5_or_later() => [19_000, 70_000, 30_000].map(limbs),
        // With the L3 cache to itself, the FFT would be faster for operands up to a third longer.
        (true, _, true) => [30_000, 76_000, 12_000].map(limbs),
        (true, _, false) => [6000, 7000, 3000].map(limbs),
        // The FFT is the faster at every length that it can take.
        (_, true, true) => [200_000, 200_000, 46_000].map(limbs),
        (_, true, false) => [100_000, 100_000, 14_000].map(limbs),
        (_, false, _) => return t,
    };
    t
}
