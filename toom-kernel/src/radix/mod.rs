//! Digits in and out. A digit is its value, not a character, and the most significant comes first.

mod base;
mod binary;
mod chunks;
mod fraction;
mod horner;
mod integer;
mod leaf;
mod method;
mod parse;
mod short_decimal;
mod tree;
mod workers;

use base::Base;
use method::{Format, Parse};
use tree::{Direction, Tree};

use crate::arithmetic::{Digits, Need, at_least, check_scratch, within_reach};
use crate::error::or_panic;
use crate::limbs::arith::{bit_len, significant, significant_digits};
use crate::{Arithmetic, Error, Kernels, Limb, Multiplier};

/// Digits that suffice for any number of `len` limbs; `usize::MAX` for a radix not from 2 to 256.
///
/// ```
/// assert_eq!(toom_kernel::max_digits::<u64>(1, 10), 20);
/// ```
#[must_use]
pub fn max_digits<L: Limb>(len: usize, radix: u32) -> usize {
    let bits = (len as u64).checked_mul(L::BITS.into());
    Base::<L>::new(radix).ok().zip(bits).map_or(usize::MAX, |(base, bits)| base.digits_in(bits))
}

/// Limbs that suffice for any number of `digits`; `usize::MAX` for a radix not from 2 to 256.
///
/// ```
/// assert_eq!(toom_kernel::max_limbs::<u64>(20, 10), 2);
/// ```
#[must_use]
pub fn max_limbs<L: Limb>(digits: usize, radix: u32) -> usize {
    Base::<L>::new(radix).map_or(usize::MAX, |base| base.limbs_in(digits))
}

impl<L: Limb, M: Multiplier<L>, K: Kernels<L>> Arithmetic<L, M, K> {
    /// The scratch of [`to_radix`](Self::to_radix) for `len` limbs: none for a power of two.
    #[must_use]
    #[inline]
    pub fn to_radix_scratch_len(&self, len: usize, radix: u32) -> usize {
        self.conversion_size(radix, |_| len, |base| Format::bound(&self.ops(), base, len))
    }

    /// Writes the digits of `a` to the start of `digits`, and returns how many there are.
    ///
    /// They are values below `radix`, the most significant first, with no leading zero; zero is one
    /// digit. `digits` must have room for any number of as many bits as `a`, which [`max_digits`] has.
    /// One place after the last digit may be overwritten.
    ///
    /// ```
    /// use toom_kernel::{Arithmetic, Dispatcher, max_digits};
    ///
    /// let arithmetic = Arithmetic::new(Dispatcher::new());
    /// let mut digits = vec![0; max_digits::<u32>(2, 10)];
    /// let mut scratch = vec![0; arithmetic.to_radix_scratch_len(2, 10)];
    /// let count = arithmetic.to_radix(&mut digits, &[0u32, 1], 10, &mut scratch);
    /// assert_eq!(digits[..count], [4, 2, 9, 4, 9, 6, 7, 2, 9, 6]);
    /// ```
    ///
    /// # Panics
    ///
    /// Where [`try_to_radix`](Self::try_to_radix) returns an error.
    #[inline]
    #[track_caller]
    pub fn to_radix(&self, digits: &mut [u8], a: &[L], radix: u32, scratch: &mut [L]) -> usize {
        or_panic(self.try_to_radix(digits, a, radix, scratch))
    }

    /// [`to_radix`](Self::to_radix), reporting failure.
    ///
    /// # Errors
    ///
    /// [`Error::Radix`], and [`Error::ShortBuffer`] for `digits`.
    #[inline]
    pub fn try_to_radix(
        &self,
        digits: &mut [u8],
        a: &[L],
        radix: u32,
        scratch: &mut [L],
    ) -> Result<usize, Error> {
        let base = Base::new(radix)?;
        if radix.is_power_of_two() {
            let (limbs, bits) = (significant(a), radix.ilog2());
            let count = binary::count(limbs, bits);
            at_least("digit", digits, count)?;
            binary::format(&mut digits[..count], limbs, bits, 0);
            Ok(count)
        } else {
            self.to_other_radix(digits, a, base, scratch)
        }
    }

    #[inline(never)]
    fn to_other_radix(
        &self,
        digits: &mut [u8],
        a: &[L],
        base: Base<L>,
        scratch: &mut [L],
    ) -> Result<usize, Error> {
        let (ops, limbs) = (self.ops(), significant(a));
        let most = base.digits_in(bit_len(limbs));
        at_least("digit", digits, most)?;
        let digits = &mut digits[..most];
        if limbs.len() <= scratch.len() && Format::is_leaf(&ops, base, limbs.len()) {
            Format::Leaf.run(&ops, base, digits, limbs, scratch);
        } else {
            self.planned_format(digits, a, base, scratch)?;
        }
        let zeros = digits[..most - 1].iter().take_while(|&&digit| digit == 0).count();
        if zeros > 0 {
            digits.copy_within(zeros.., 0);
        }
        Ok(most - zeros)
    }

    #[inline(never)]
    fn planned_format(
        &self,
        digits: &mut [u8],
        a: &[L],
        base: Base<L>,
        scratch: &mut [L],
    ) -> Result<(), Error> {
        let ops = self.ops();
        let plan = |a: &[L], _| {
            let method = Format::new(&ops, base, a.len());
            (method, method.need(&ops, a.len()))
        };
        let sized = || self.to_radix_scratch_len(a.len(), base.radix);
        let (method, a, scratch) = ops.drive(a, scratch, plan, sized)?;
        method.run(&ops, base, digits, a, scratch);
        Ok(())
    }

    /// The scratch of [`fraction_to_radix`](Self::fraction_to_radix) for `digits`: none for a power of two.
    #[must_use]
    #[inline]
    pub fn fraction_to_radix_scratch_len(&self, digits: usize, radix: u32) -> usize {
        let need =
            |base| self.ops().fraction_need(&Tree::new(base, digits, self.ops().cutoffs.radix));
        self.conversion_size(radix, |base| base.limbs_in(digits), need)
    }

    /// Fills `digits` with those after the point of `fraction` / β^`fraction.len()`.
    ///
    /// This needs no division, so it is faster than an integer. The digits are
    /// truncated: those of the fraction, or of a number that is smaller by under 2^-32 of the last
    /// digit and not negative.
    ///
    /// # Panics
    ///
    /// Where [`try_fraction_to_radix`](Self::try_fraction_to_radix) returns an error.
    #[inline]
    #[track_caller]
    pub fn fraction_to_radix(
        &self,
        digits: &mut [u8],
        fraction: &[L],
        radix: u32,
        scratch: &mut [L],
    ) {
        or_panic(self.try_fraction_to_radix(digits, fraction, radix, scratch));
    }

    /// [`fraction_to_radix`](Self::fraction_to_radix), reporting failure.
    ///
    /// # Errors
    ///
    /// [`Error::Radix`].
    #[inline]
    pub fn try_fraction_to_radix(
        &self,
        digits: &mut [u8],
        fraction: &[L],
        radix: u32,
        scratch: &mut [L],
    ) -> Result<(), Error> {
        let base = Base::new(radix)?;
        if radix.is_power_of_two() {
            let skip =
                fraction.len() as i64 * i64::from(L::BITS) - base.bits_in(digits.len()) as i64;
            binary::format(digits, fraction, radix.ilog2(), skip);
        } else if !digits.is_empty() {
            // Its one method follows the number of digits, so there is nothing to trim or to choose.
            let (ops, tree) = (self.ops(), Tree::new(base, digits.len(), self.ops().cutoffs.radix));
            let len = base.limbs_in(digits.len());
            within_reach([len])?;
            let need = ops.size(len, Ok(ops.fraction_need(&tree)?));
            check_scratch(scratch, need)?;
            tree.on_team(&ops, Direction::ToDigits, |ops| {
                ops.format_fraction(&tree, digits, fraction, &mut scratch[..need])
            });
        }
        Ok(())
    }

    /// The scratch of [`from_radix`](Self::from_radix) for `digits`: none for a power of two.
    #[must_use]
    #[inline]
    pub fn from_radix_scratch_len(&self, digits: usize, radix: u32) -> usize {
        let need = |base| Parse::new(&self.ops(), base, digits).need(&self.ops());
        self.conversion_size(radix, |base| base.limbs_in(digits), need)
    }

    /// Writes the value of `digits`, the most significant first, to `out`, padded with zeros. Returns
    /// its length without those.
    ///
    /// `out` has at least the [`max_limbs`] of the digits after their leading zeros. No digits are zero.
    ///
    /// # Panics
    ///
    /// Where [`try_from_radix`](Self::try_from_radix) returns an error.
    #[allow(clippy::wrong_self_convention, reason = "it pairs with `to_radix`")]
    #[inline]
    #[track_caller]
    pub fn from_radix(&self, out: &mut [L], digits: &[u8], radix: u32, scratch: &mut [L]) -> usize {
        or_panic(self.try_from_radix(out, digits, radix, scratch))
    }

    /// [`from_radix`](Self::from_radix), reporting failure.
    ///
    /// # Errors
    ///
    /// [`Error::Radix`], [`Error::Digit`], and [`Error::ShortBuffer`] for `out`.
    #[inline]
    pub fn try_from_radix(
        &self,
        out: &mut [L],
        digits: &[u8],
        radix: u32,
        scratch: &mut [L],
    ) -> Result<usize, Error> {
        let base = Base::new(radix)?;
        let (padded, digits) = (digits, significant_digits(digits));
        check_digits(digits, padded.len() - digits.len(), radix)?;
        at_least("output", out, base.limbs_in(digits.len()))?;
        if radix.is_power_of_two() {
            binary::parse(out, digits, radix.ilog2());
            return Ok(significant(out).len());
        }
        if matches!(Parse::new(&self.ops(), base, digits.len()), Parse::Horner) {
            return Ok(base.parse(out, digits));
        }
        self.planned_parse(out, padded, base, scratch)
    }

    #[inline(never)]
    fn planned_parse(
        &self,
        out: &mut [L],
        digits: &[u8],
        base: Base<L>,
        scratch: &mut [L],
    ) -> Result<usize, Error> {
        let ops = self.ops();
        let plan = |Digits(digits), _| {
            let method = Parse::new(&ops, base, digits.len());
            (method, method.need(&ops))
        };
        let sized = || self.from_radix_scratch_len(digits.len(), base.radix);
        let (method, Digits(digits), scratch) = ops.drive(Digits(digits), scratch, plan, sized)?;
        Ok(method.run(&ops, base, out, digits, scratch))
    }

    /// The size for a conversion of a number of `len` limbs. It takes `need`, unless `len` is zero or the radix is a power
    /// of two.
    #[inline(always)]
    fn conversion_size(
        &self,
        radix: u32,
        len: impl FnOnce(Base<L>) -> usize,
        need: impl FnOnce(Base<L>) -> Result<Need, Error>,
    ) -> usize {
        let Ok(base) = Base::new(radix) else { return usize::MAX };
        let len = len(base);
        let is_free = radix.is_power_of_two() || len == 0;
        self.ops().size(
            len,
            within_reach([len]).and_then(|()| if is_free { Ok(Need::NONE) } else { need(base) }),
        )
    }
}

/// For digits that follow this many `zeros`.
#[inline(always)]
fn check_digits(digits: &[u8], zeros: usize, radix: u32) -> Result<(), Error> {
    // A pass with no early exit is vectorised. The last block overlaps the one before.
    let top = (radix - 1) as u8;
    let fits = |digits: &[u8]| digits.iter().fold(true, |all, &digit| all & (digit <= top));
    let merge = |most: [u8; 16], block: &[u8; 16]| core::array::from_fn(|i| most[i].max(block[i]));
    let all_fit = match (digits.last_chunk::<16>(), digits.last_chunk::<8>()) {
        (Some(&last), _) => fits(&digits.as_chunks().0.iter().fold(last, merge)),
        (None, Some(last)) => fits(&digits[..8]) & fits(last),
        (None, None) => digits.iter().all(|&digit| digit <= top),
    };
    if all_fit { Ok(()) } else { Err(bad_digit(digits, zeros, radix)) }
}

#[cold]
fn bad_digit(digits: &[u8], zeros: usize, radix: u32) -> Error {
    let position = digits.iter().take_while(|&&digit| u32::from(digit) < radix).count();
    Error::Digit { position: zeros + position, digit: digits[position], radix }
}
