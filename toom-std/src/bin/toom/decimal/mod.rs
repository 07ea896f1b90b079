//! Decimal digits to limbs and back, by halving: O(M(n) log n) both ways.

mod format;
mod parse;

pub use format::{format_fraction, format_integer, limbs_for};
pub use parse::parse;

use crate::bignum::{Engine, Natural};

/// The digits that fit a limb.
const LIMB_DIGITS: usize = 19;

/// The most digits that are converted a limb at a time.
const MAX_LEAF: usize = 32 * LIMB_DIGITS;

/// The powers at which a run of digits is halved. 10^k is kept as 5^k, which is 30% shorter, and
/// the rest is a shift.
struct Powers {
    leaf: usize,
    /// 5^(leaf·2^i).
    fives: Vec<Natural>,
}

impl Powers {
    /// Chooses the leaf so that `digits` halves evenly all the way down.
    fn new(engine: &Engine, digits: usize) -> Self {
        let levels = digits.div_ceil(MAX_LEAF).next_power_of_two().ilog2();
        let leaf = digits.div_ceil(1 << levels);
        let mut fives = Vec::<Natural>::new();
        for _ in 0..levels {
            fives.push(
                fives.last().map_or_else(|| power_of_five(leaf), |last| engine.mul(last, last)),
            );
        }
        Self { leaf, fives }
    }

    /// Where to cut `digits`: the largest k below it with 5^k at hand. `None` for a leaf.
    fn cut(&self, digits: usize) -> Option<(usize, &Natural)> {
        let level = (digits.saturating_sub(1) / self.leaf.max(1)).checked_ilog2()?;
        Some((self.leaf << level, &self.fives[level as usize]))
    }
}

fn power_of_five(exponent: usize) -> Natural {
    let mut power = Natural::from(5u64.pow(exponent as u32 % 27));
    (0..exponent / 27).for_each(|_| power.mul_add(5u64.pow(27), 0));
    power
}

#[cfg(test)]
mod tests {
    use super::*;

    fn parse_plainly(ascii: &[u8]) -> Natural {
        let mut value = Natural::default();
        ascii.iter().for_each(|digit| value.mul_add(10, (digit - b'0').into()));
        value
    }

    /// Runs of zeros and nines across the cuts are what truncation gets wrong.
    #[test]
    fn both_ways_agree_with_one_digit_at_a_time() {
        let engine = Engine::fastest(1);
        for len in (1..45).chain(600..615).chain([1216, 1217, 2431, 2500, 4864, 4865, 9001]) {
            let patterns: [&dyn Fn(usize) -> usize; 6] = [
                &|_| 9,
                &|i| usize::from(i == 0),
                &|i| usize::from(i == 0 || i == len - 1),
                &|i| if i < len.div_ceil(4) { 7 } else { 0 },
                &|i| if i == len / 2 { 8 } else { 9 },
                &|i| (i * i + 1) % 97 % 10,
            ];
            for pattern in patterns {
                let ascii: Vec<u8> = (0..len).map(|i| b'0' + pattern(i) as u8).collect();
                let value = parse_plainly(&ascii);
                assert_eq!(parse(&engine, &ascii), value);
                assert_eq!(format_integer(&engine, value), ascii);
            }
        }
        assert_eq!(format_integer(&engine, parse(&engine, b"")), b"0");
    }
}
