//! Digits in and out. A digit is its value, not a character, and the most significant comes first.

mod base;
mod binary;
mod blocks;
mod chunks;
mod fraction;
mod horner;
mod integer;
mod ladder;
mod leaf;
mod parse;
mod tree;

use base::Base;

use crate::arithmetic::{Need, Ops, at_least, or_panic, unpadded, within_reach};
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
        let Ok(base) = Base::new(radix) else { return usize::MAX };
        self.size(len, move |ops| ops.conversion_need(base, len, |ops| ops.integer_need(base, len)))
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
        if ops.short_need(base, limbs.len()).is_some_and(|need| need <= scratch.len()) {
            ops.format_short(base, digits, limbs, scratch);
        } else {
            self.long_to_radix(digits, a, base, scratch)?;
        }
        let zeros = digits[..most - 1].iter().take_while(|&&digit| digit == 0).count();
        if zeros > 0 {
            digits.copy_within(zeros.., 0);
        }
        Ok(most - zeros)
    }

    #[inline(never)]
    fn long_to_radix(
        &self,
        digits: &mut [u8],
        a: &[L],
        base: Base<L>,
        scratch: &mut [L],
    ) -> Result<(), Error> {
        unpadded([a, &[]], |a, _| {
            let need = |ops: &Ops<'_, L, K>| {
                ops.conversion_need(base, a.len(), |ops| ops.integer_need(base, a.len()))
            };
            self.run(a.len(), scratch, need, |ops, scratch| {
                ops.format_integer(base, digits, a, scratch)
            })
        })
    }

    /// The scratch of [`fraction_to_radix`](Self::fraction_to_radix) for `digits`: none for a power of two.
    #[must_use]
    #[inline]
    pub fn fraction_to_radix_scratch_len(&self, digits: usize, radix: u32) -> usize {
        let Ok(base) = Base::new(radix) else { return usize::MAX };
        self.size(base.limbs_in(digits), move |ops| {
            ops.digits_need(base, digits, Ops::fraction_need)
        })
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
        let count = digits.len();
        let need = |ops: &Ops<'_, L, K>| ops.digits_need(base, count, Ops::fraction_need);
        self.run(base.limbs_in(count), scratch, need, |ops, scratch| {
            if radix.is_power_of_two() {
                let skip =
                    fraction.len() as i64 * i64::from(L::BITS) - base.bits_in(digits.len()) as i64;
                binary::format(digits, fraction, radix.ilog2(), skip);
            } else if !digits.is_empty() {
                ops.format_fraction(base, digits, fraction, scratch);
            }
        })
    }

    /// The scratch of [`from_radix`](Self::from_radix) for `digits`: none for a power of two.
    #[must_use]
    #[inline]
    pub fn from_radix_scratch_len(&self, digits: usize, radix: u32) -> usize {
        let Ok(base) = Base::new(radix) else { return usize::MAX };
        self.size(base.limbs_in(digits), move |ops| ops.digits_need(base, digits, Ops::parse_need))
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
        if self.ops().is_leaf(base, digits.len()) {
            return Ok(base.parse(&self.ops(), out, digits));
        }
        // Scratch is not monotone, so that for the padded digits may be too little without the zeros.
        self.long_from_radix(out, digits, base, scratch)
            .or_else(|_| self.long_from_radix(out, padded, base, scratch))
    }

    #[inline(never)]
    fn long_from_radix(
        &self,
        out: &mut [L],
        digits: &[u8],
        base: Base<L>,
        scratch: &mut [L],
    ) -> Result<usize, Error> {
        let need = move |ops: &Ops<'_, L, K>| ops.digits_need(base, digits.len(), Ops::parse_need);
        self.run(base.limbs_in(digits.len()), scratch, need, move |ops, scratch| {
            ops.parse(base, out, digits, scratch)
        })
    }
}

impl<L: Limb, K: Kernels<L>> Ops<'_, L, K> {
    /// `need`, for a number of `len` limbs, unless the radix is a power of two.
    #[inline(always)]
    fn conversion_need(&self, base: Base<L>, len: usize, need: impl FnOnce(&Self) -> Need) -> Need {
        within_reach([len])?;
        if base.radix.is_power_of_two() || len == 0 { Ok(0) } else { need(self) }
    }

    #[inline(always)]
    fn digits_need(
        &self,
        base: Base<L>,
        digits: usize,
        need: impl FnOnce(&Self, Base<L>, usize) -> Need,
    ) -> Need {
        self.conversion_need(base, base.limbs_in(digits), |ops| need(ops, base, digits))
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
