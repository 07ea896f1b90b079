//! The first word of a root, from a logarithm and an exponential. All numbers here are fractions of 64 bits.

/// The seed is within a quarter of 2 to the minus this of the root.
///
/// In units of 2^-64, the logarithm leaves out terms of under 25, and its roundings lose under 8. A degree of 3 or more divides
/// that to 11, and y adds 2. The exponential does not enlarge it, leaves out under 1, and loses under 10 in rounding. The
/// operand's bits below `top` are worth under 1. That is under 32.
pub(super) const ACCURACY: u64 = 57;

const LN_2: u64 = 0xb172_17f7_d1cf_79ac;

/// 1/3, 1/5, 1/7 and so on.
const ODD_RECIPROCALS: [u64; 16] = {
    let (mut all, mut k) = ([0; 16], 0);
    while k < all.len() {
        all[k] = u64::MAX / (2 * k as u64 + 3);
        k += 1;
    }
    all
};

/// Half of 1/1!, 1/2!, 1/3! and so on.
const FACTORIAL_RECIPROCALS: [u64; 18] = {
    let (mut all, mut k) = ([1 << 63; 18], 1);
    while k < all.len() {
        all[k] = all[k - 1] / (k as u64 + 1);
        k += 1;
    }
    all
};

/// Half of the root of m·2^`twos`, where m is from 1 to 2, with the bits of `top`, and `twos` is below the degree.
#[inline]
pub(super) fn seed(top: u64, twos: u32, degree: u32) -> u64 {
    // ln m = 2(z + z³/3 + ...), where z = (m - 1)/(m + 1) is below 1/3.
    let z = ((u128::from(top << 1) << 62) / u128::from((top >> 1) + (1 << 62))) as u64;
    let square = times(z, z);
    let logarithm = 2 * (z + times(times(z, square), polynomial(&ODD_RECIPROCALS, square)));
    let y =
        ((u128::from(twos) * u128::from(LN_2) + u128::from(logarithm)) / u128::from(degree)) as u64;
    times(y, polynomial(&FACTORIAL_RECIPROCALS, y)).saturating_add(1 << 63)
}

#[inline(always)]
fn times(a: u64, b: u64) -> u64 {
    ((u128::from(a) * u128::from(b)) >> 64) as u64
}

/// The even and the odd terms are summed side by side.
#[inline(always)]
fn polynomial<const N: usize>(coefficients: &[u64; N], x: u64) -> u64 {
    let (square, pairs) = (times(x, x), coefficients.as_chunks::<2>().0.iter().rev());
    let [even, odd] =
        pairs.fold([0; 2], |sums, pair| [0, 1].map(|k| pair[k] + times(sums[k], square)));
    even + times(odd, x)
}

#[cfg(test)]
mod tests {
    use num_bigint::BigUint;

    use super::{ACCURACY, seed};

    #[test]
    fn the_seed_keeps_its_bound() {
        let tops =
            (0..200u64).map(|k| k.wrapping_mul(0x9e37_79b9_7f4a_7c15) | 1 << 63).chain([u64::MAX]);
        for (top, degree) in tops.flat_map(|top| [3, 4, 7, 31].map(|degree| (top, degree))) {
            for twos in [0, 1, degree / 2, degree - 1] {
                let root: BigUint =
                    (BigUint::from(top) << (twos + 63 * (degree - 1u32))).nth_root(degree);
                let error = u64::try_from(root).unwrap().abs_diff(seed(top, twos, degree));
                assert!(error < 1 << (62 - ACCURACY), "{top:#x}, {twos}, {degree}: {error}");
            }
        }
    }
}
