//! Shifts in place, of `u32` or `u64` limbs.

use core::arch::x86_64::*;

use bytemuck::{bytes_of, cast_slice, cast_slice_mut, pod_read_unaligned};
use toom_kernel::Limb;

use super::Avx2;

impl Avx2 {
    /// Shifts if there is more than one vector of limbs, by less than a limb. Returns whether it did.
    #[inline(always)]
    pub(in crate::arch) fn shift_if_long<L: Limb, const LEFT: bool>(
        self,
        acc: &mut [L],
        bits: u32,
    ) -> bool {
        let applies = size_of_val(acc) > size_of::<__m256i>() && bits < L::BITS;
        if applies {
            // SAFETY: `self` proves the instructions.
            unsafe { shift::<L, LEFT>(acc, bits) };
        }
        applies
    }
}

/// Each vector comes from two that are a limb apart. The last overlaps the one before it, so it is read first.
#[target_feature(enable = "avx2")]
fn shift<L: Limb, const LEFT: bool>(acc: &mut [L], bits: u32) {
    let (width, top) = (size_of::<__m256i>() / size_of::<L>(), acc.len() - 1);
    let [up, down] = if LEFT { [bits, L::BITS - bits] } else { [L::BITS - bits, bits] };
    let joined = |limbs: &[L]| {
        let [lower, upper] =
            [&limbs[..width], &limbs[1..=width]].map(|it| pod_read_unaligned(cast_slice(it)));
        let [upper, lower] = if L::BITS == 64 {
            let [up, down] = [_mm256_set1_epi64x(up.into()), _mm256_set1_epi64x(down.into())];
            [_mm256_sllv_epi64(upper, up), _mm256_srlv_epi64(lower, down)]
        } else {
            let [up, down] = [_mm256_set1_epi32(up as i32), _mm256_set1_epi32(down as i32)];
            [_mm256_sllv_epi32(upper, up), _mm256_srlv_epi32(lower, down)]
        };
        _mm256_or_si256(upper, lower)
    };
    let store = |limbs: &mut [L], vector: __m256i| {
        cast_slice_mut(&mut limbs[usize::from(LEFT)..][..width]).copy_from_slice(bytes_of(&vector));
    };
    let last_at = if LEFT { 0 } else { top - width };
    let (last, mut rest) = (joined(&acc[last_at..]), &mut *acc);
    while rest.len() > width + 1 {
        let (at, len) = (if LEFT { rest.len() - width - 1 } else { 0 }, rest.len());
        let vector = joined(&rest[at..]);
        store(&mut rest[at..], vector);
        rest = if LEFT { &mut rest[..len - width] } else { &mut rest[width..] };
    }
    store(&mut acc[last_at..], last);
    if LEFT {
        acc[0] = acc[0].unsigned_shl(bits);
    } else {
        acc[top] = acc[top].unsigned_shr(bits);
    }
}
