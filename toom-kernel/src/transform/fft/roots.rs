//! Roots of unity, tabulated at compile time in integer arithmetic.
//!
//! An *angle* a stands for the root e(a / TURN), where e(t) = exp(2πit).

/// The most layers of a transform. Its leaves have angles that are odd.
pub(super) const MAX_LAYERS: u32 = 16;

pub(super) const TURN: u32 = 4 << MAX_LAYERS;

const FINE_STEPS: usize = 512;
const COARSE_STEPS: usize = TURN as usize / FINE_STEPS;

/// The root of each multiple of `FINE_STEPS`, correctly rounded.
static COARSE: [[f64; 2]; COARSE_STEPS] = {
    let (mut table, mut k) = ([[0.0; 2]; COARSE_STEPS], 0);
    while k < COARSE_STEPS / 4 {
        let (versine, sine) = versine_and_sine((k * FINE_STEPS) as u32);
        let (mut root, mut quarter) = ([to_double(ONE - versine), to_double(sine)], 0);
        while quarter < 4 {
            table[k + quarter * COARSE_STEPS / 4] = root;
            (root, quarter) = ([-root[1], root[0]], quarter + 1);
        }
        k += 1;
    }
    table
};

/// The root of each smaller angle, less one: so small that its rounding hardly counts.
static FINE: [[f64; 2]; FINE_STEPS] = {
    let (mut table, mut k) = ([[0.0; 2]; FINE_STEPS], 0);
    while k < FINE_STEPS {
        let (versine, sine) = versine_and_sine(k as u32);
        table[k] = [-to_double(versine), to_double(sine)];
        k += 1;
    }
    table
};

/// The root of `angle`, to within [`ROOT`](super::bound::ROOT).
#[inline(always)]
pub(super) fn root(angle: u32) -> [f64; 2] {
    let [re, im] = COARSE[angle as usize / FINE_STEPS % COARSE_STEPS];
    let [cosine_less_one, sine] = FINE[angle as usize % FINE_STEPS];
    [re + (re * cosine_less_one - im * sine), im + (im * cosine_less_one + re * sine)]
}

/// For each power from 1 to 3, the real and the imaginary parts of a root in each lane.
pub(super) type LaneRoots = [[[f64; 8]; 2]; 3];

/// With W = 2, 4 and 8 lanes: what lane l adds to the angle of its row's first pass, l / 4W of a
/// turn; and to that of the second pass in each quarter j, (l + jW) / 16W. Correctly rounded.
pub(super) static BY_LANE: [[LaneRoots; 5]; 3] = {
    let (mut table, mut index) = ([[[[[0.0; 8]; 2]; 3]; 5]; 3], 0);
    while index < 3 * 5 * 3 * 8 {
        let (size, pass, power, lane) = (index / 120, index / 24 % 5, index / 8 % 3, index % 8);
        let width = 2 << size;
        let steps = if pass == 0 { 4 * lane } else { lane + (pass - 1) * width };
        let [re, im] = COARSE[(power + 1) * steps * (COARSE_STEPS / 16 / width) % COARSE_STEPS];
        (table[size][pass][power][0][lane], table[size][pass][power][1][lane]) = (re, im);
        index += 1;
    }
    table
};

/// Fixed point, with 124 bits after the point.
const ONE: u128 = 1 << 124;

/// Machin's formula.
const PI: u128 = 16 * arctangent_of_inverse(5) - 4 * arctangent_of_inverse(239);

const fn arctangent_of_inverse(x: u128) -> u128 {
    let (mut sum, mut power, mut k) = (0, ONE / x, 1);
    while power > 0 {
        sum = if k % 4 == 1 { sum + power / k } else { sum - power / k };
        (power, k) = (power / (x * x), k + 2);
    }
    sum
}

/// 1 - cos and sin, by Taylor's series, for an angle below a quarter turn.
const fn versine_and_sine(angle: u32) -> (u128, u128) {
    let x = PI / (TURN as u128 / 2) * angle as u128;
    let (mut sums, mut term, mut k) = ([0; 4], x, 1);
    while term > 0 {
        sums[k % 4] += term;
        k += 1;
        term = fixed_product(term, x) / k as u128;
    }
    (sums[2] - sums[0], sums[1] - sums[3])
}

/// For factors below 2, to within two units.
const fn fixed_product(a: u128, b: u128) -> u128 {
    let (a_high, a_low, b_high, b_low) = (a >> 62, a % (1 << 62), b >> 62, b % (1 << 62));
    a_high * b_high + ((a_high * b_low + a_low * b_high) >> 62)
}

const fn to_double(x: u128) -> f64 {
    x as f64 / ONE as f64
}

#[cfg(test)]
mod tests {
    extern crate std;

    use std::vec::Vec;

    use num_bigint::BigInt;
    use num_traits::float::FloatCore;

    use super::*;
    use crate::transform::fft::bound::{ROOT, TABULATED};

    /// Bits after the point.
    const POINT: u32 = 256;

    /// Every root, to within 2^-200, by square roots and products: the tables use neither.
    fn exact_roots() -> Vec<[BigInt; 2]> {
        let one = BigInt::from(1) << POINT;
        let (mut cosine, mut sine) = (BigInt::ZERO, one.clone());
        for _ in 0..MAX_LAYERS {
            let half_angle = |x: BigInt| (x << (POINT - 1)).sqrt();
            (cosine, sine) = (half_angle(&one + &cosine), half_angle(&one - &cosine));
        }
        let turned = |[re, im]: &[BigInt; 2]| {
            Some([(re * &cosine - im * &sine) >> POINT, (re * &sine + im * &cosine) >> POINT])
        };
        core::iter::successors(Some([one, BigInt::ZERO]), turned).take(TURN as usize).collect()
    }

    /// Whether `root` is within `hundredths` of 2^-53 of `exact`.
    fn is_within(root: [f64; 2], exact: &[BigInt; 2], hundredths: u32) -> bool {
        let error = |part: usize| {
            let (mantissa, exponent, sign) = root[part].integer_decode();
            let shift = (i32::from(exponent) + POINT as i32).max(0);
            (BigInt::from(mantissa) << shift) * sign - &exact[part]
        };
        (error(0).pow(2) + error(1).pow(2)) * 10_000
            < (BigInt::from(hundredths) << (POINT - 53)).pow(2)
    }

    #[test]
    fn every_root_is_within_its_bound() {
        let exact = exact_roots();
        for angle in 0..TURN {
            assert!(is_within(root(angle), &exact[angle as usize], ROOT), "angle {angle}");
        }
        for (size, passes) in BY_LANE.iter().enumerate() {
            let width = 2 << size;
            for (pass, power, lane) in (0..5 * 3 * width).map(|i| (i % 5, i / 5 % 3, i / 15)) {
                let child = lane * TURN as usize / width / 4;
                let angle =
                    if pass == 0 { child } else { (child + (pass - 1) * TURN as usize / 4) / 4 };
                let [re, im] = passes[pass][power];
                assert!(is_within([re[lane], im[lane]], &exact[(power + 1) * angle], TABULATED));
            }
        }
    }

    #[test]
    fn the_eighth_root_is_within_its_bound() {
        let c = core::f64::consts::FRAC_1_SQRT_2;
        assert!(is_within([c, c], &exact_roots()[TURN as usize / 8], 62));
    }
}
