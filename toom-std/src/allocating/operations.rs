//! Each operation of an `Arithmetic`, with its results and its scratch allocated.

use std::cmp::Reverse;

use toom_kernel::backend::{
    bit_len, max_gcd_len, or_panic, root_len, significant, significant_digits,
};

use super::best::with_best;
use super::define::operations;
use super::scratch::{
    first_gcd_scratch, first_power_scratch, first_scratch, with_scratch, with_scratch_from,
    zeros_unless_refused,
};
use crate::compiled::compiled;
use crate::{
    Arithmetic, Error, Kernels, Limb, Multiplier, Native, max_digits, max_limbs, try_zeroed,
};

/// The operations of an [`Arithmetic`], on any multiplier, with results in new vectors.
///
/// ```
/// use toom_std::{Allocating, Auto};
///
/// let on_threads = Allocating::new(Auto::new().with_threads(4).arithmetic());
/// let number: Vec<u64> = on_threads.from_radix(&[9; 1000], 10)?;
/// let (quotient, remainder) = on_threads.div_rem(&number, &[9])?;
/// assert_eq!((on_threads.to_radix(&quotient, 10)?, remainder), (vec![1; 1000], vec![0]));
/// # Ok::<(), toom_std::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Allocating<L, M, K = Native>(pub(super) Arithmetic<L, M, K>);

impl<L: Limb, M: Multiplier<L>, K: Kernels<L>> Allocating<L, M, K> {
    /// Allocates for `arithmetic`. For your own multiplier, get that from [`arithmetic`](crate::arithmetic).
    #[must_use]
    pub fn new(arithmetic: Arithmetic<L, M, K>) -> Self {
        Self(arithmetic)
    }
}

/// The results of [`gcd_ext`], with no leading zeros. [`Arithmetic::gcd_ext`] says which cofactors they are.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Bezout<L> {
    /// The greatest common divisor of a and b.
    pub gcd: Vec<L>,
    /// The magnitude of the cofactor of a.
    pub x: Vec<L>,
    /// The magnitude of the cofactor of b.
    pub y: Vec<L>,
    /// Whether gcd = y·b - x·a. Otherwise gcd = x·a - y·b.
    pub is_x_negative: bool,
}

#[cfg(debug_host)]
type Erased<'a, L> = Arithmetic<L, &'a dyn Multiplier<L>, Native>;

compiled! {
    fn best_wrapped_len<L>(min: usize) -> usize {
        with_best::<L, _>(|best| best.wrapped_len(min))
    }
}

/// The next length from `min` at which [`mul_wrapped`] is fast on this CPU.
#[must_use]
pub fn wrapped_len<L: Limb>(min: usize) -> usize {
    best_wrapped_len::<L>(min)
}

operations! {
    /// `acc += a * b`, returning the carry. `acc` is at least as long as both operands.
    errors "[`Error::ShortBuffer`] for `acc`, "
    fn add_mul(by, acc: &mut [L], a: &[L], b: &[L]) -> bool {
        with_scratch(|scratch| by.try_add_mul(acc, a, b, scratch))
    }
    /// ```
    /// let mut acc = [100u64, 0];
    /// assert!(!toom_std::add_mul(&mut acc, &[6], &[7]));
    /// assert_eq!(acc, [142, 0]);
    /// ```
    => try_add_mul, add_mul;

    /// `acc -= a * b`, returning the borrow. `acc` is at least as long as both operands.
    errors "[`Error::ShortBuffer`] for `acc`, "
    fn sub_mul(by, acc: &mut [L], a: &[L], b: &[L]) -> bool {
        with_scratch(|scratch| by.try_sub_mul(acc, a, b, scratch))
    }
    => try_sub_mul, sub_mul;

    /// The low `len` limbs of `a * b`, padded with zeros if it has fewer.
    errors ""
    fn mul_low(by, a: &[L], b: &[L], len: usize) -> Vec<L> {
        let mut out = try_zeroed(len)?;
        with_scratch(|scratch| by.try_mul_low(&mut out, a, b, scratch)).map(|()| out)
    }
    /// ```
    /// assert_eq!(toom_std::mul_low(&[1u64, 2], &[3, 4], 2), [3, 10]);
    /// ```
    => try_mul_low, mul_low;

    /// The top `len` of the `a.len() + b.len()` limbs of `a * b`, exactly.
    errors "[`Error::OutputLength`] if `len` is more than that, "
    fn mul_high(by, a: &[L], b: &[L], len: usize) -> Vec<L> {
        let mut out = try_zeroed(len)?;
        // The tops of long operands nearly always decide a short result, in far less scratch than the whole product.
        let top = len + 2;
        let is_short = top > 64 && 4 * top <= a.len().min(b.len());
        let least = if is_short { by.mul_high_scratch_len(len, top, top).saturating_add(top) } else { 0 };
        with_scratch_from(least, |scratch| by.try_mul_high(&mut out, a, b, scratch)).map(|()| out)
    }
    /// ```
    /// assert_eq!(toom_std::mul_high(&[1u64, 2], &[3, 4], 2), [8, 0]);
    /// ```
    => try_mul_high, mul_high;

    /// `a * b` modulo β^`len` - 1, below that modulus. It is fastest at a [`wrapped_len`].
    errors "[`Error::EmptyModulus`] if `len` is zero, "
    fn mul_wrapped(by, a: &[L], b: &[L], len: usize) -> Vec<L> {
        let mut out = try_zeroed(len)?;
        with_scratch(|scratch| by.try_mul_wrapped(&mut out, a, b, scratch)).map(|()| out)
    }
    /// ```
    /// assert_eq!(toom_std::mul_wrapped(&[1u64, 2], &[3, 4], 2), [11, 10]);
    /// ```
    => try_mul_wrapped, mul_wrapped;

    /// The quotient and the remainder of `a / b`.
    ///
    /// Either may have leading zeros. If `b` has n limbs without its own, the remainder has n, and the quotient
    /// `a.len() + 1 - n`, or none if `a` is shorter.
    errors "[`Error::DivisionByZero`], "
    fn div_rem(by, a: &[L], b: &[L]) -> (Vec<L>, Vec<L>) {
        let b = significant(b);
        let (mut quotient, mut remainder) = division_results(a, b.len())?;
        with_scratch(|scratch| by.try_div_rem(&mut quotient, &mut remainder, a, b, scratch))?;
        Ok((quotient, remainder))
    }
    /// ```
    /// assert_eq!(toom_std::div_rem(&[44u64], &[7]), (vec![6], vec![2]));
    /// ```
    => try_div_rem, div_rem;

    /// `a / b`, where that leaves no remainder. If it does, the result is some other value.
    ///
    /// It has the length of the quotient of [`div_rem`], and may have leading zeros.
    errors "[`Error::DivisionByZero`], "
    fn div_exact(by, a: &[L], b: &[L]) -> Vec<L> {
        let b = significant(b);
        let mut quotient = try_zeroed((a.len() + 1).saturating_sub(b.len()))?;
        let first = first_scratch::<L>(a.len().min(2 * quotient.len()));
        with_scratch_from(first, |scratch| by.try_div_exact(&mut quotient, a, b, scratch)).map(|()| quotient)
    }
    /// ```
    /// assert_eq!(toom_std::div_exact(&[42u64], &[7]), [6]);
    /// ```
    => try_div_exact, div_exact;

    /// The square root of `a`, rounded down, and `a` less the square of that. The remainder may have leading zeros.
    errors ""
    fn sqrt_rem(by, a: &[L]) -> (Vec<L>, Vec<L>) {
        let len = root_len(significant(a).len(), 2);
        let (mut root, mut remainder) = (try_zeroed(len)?, try_zeroed(len + 1)?);
        with_scratch_from(first_scratch::<L>(a.len()), |scratch| by.try_sqrt_rem(&mut root, &mut remainder, a, scratch))?;
        Ok((root, remainder))
    }
    /// ```
    /// assert_eq!(toom_std::sqrt_rem(&[50u64]), (vec![7], vec![1, 0]));
    /// ```
    => try_sqrt_rem, sqrt_rem;

    /// The square root of `a`, rounded down, with no leading zero.
    errors ""
    fn sqrt(by, a: &[L]) -> Vec<L> {
        nth_root(by, a, 2)
    }
    => try_sqrt, sqrt;

    /// The root of `a` of degree `n`, rounded down, with no leading zero.
    errors "[`Error::ZeroDegree`], "
    fn nth_root(by, a: &[L], n: u32) -> Vec<L> {
        nth_root_exact(by, a, n).map(|(root, _)| root)
    }
    /// ```
    /// assert_eq!(toom_std::nth_root(&[999u64], 3), [9]);
    /// ```
    => try_nth_root, nth_root;

    /// [`nth_root`], and whether that is exact.
    errors "[`Error::ZeroDegree`], "
    fn nth_root_exact(by, a: &[L], n: u32) -> (Vec<L>, bool) {
        let mut root = try_zeroed(root_len(significant(a).len(), n.max(1)))?;
        let is_exact = with_scratch_from(first_scratch::<L>(a.len()), |scratch| by.try_nth_root(&mut root, a, n, scratch))?;
        Ok((root, is_exact))
    }
    /// ```
    /// assert_eq!(toom_std::nth_root_exact(&[1000u64], 3), (vec![10], true));
    /// ```
    => try_nth_root_exact, nth_root_exact;

    /// The greatest common divisor, with no leading zero. That of 0 and 0 is 0, which has no limbs.
    errors ""
    fn gcd(by, a: &[L], b: &[L]) -> Vec<L> {
        let (a, b) = (significant(a), significant(b));
        let mut out = try_zeroed(max_gcd_len(a, b))?;
        let len = with_scratch_from(unless_one_word(a, b), |scratch| by.try_gcd(&mut out, a, b, scratch))?;
        out.truncate(len);
        Ok(out)
    }
    /// ```
    /// assert_eq!(toom_std::gcd(&[240u64], &[46]), [2]);
    /// ```
    => try_gcd, gcd;

    /// **Not constant-time: never give it a private key.** The gcd, and the smallest cofactors of Bézout's identity.
    errors ""
    fn gcd_ext(by, a: &[L], b: &[L]) -> Bezout<L> {
        let (a, b) = (significant(a), significant(b));
        let (mut gcd, mut x, mut y) =
            (try_zeroed(max_gcd_len(a, b))?, try_zeroed(b.len().max(1))?, try_zeroed(a.len().max(1))?);
        let is_x_negative = with_scratch_from(first_gcd_scratch(a, b), |scratch| {
            by.try_gcd_ext(&mut gcd, &mut x, Some(&mut y), a, b, scratch)
        })?;
        [&mut gcd, &mut x, &mut y].into_iter().for_each(|limbs| limbs.truncate(significant(limbs).len()));
        Ok(Bezout { gcd, x, y, is_x_negative })
    }
    /// ```
    /// let found = toom_std::gcd_ext(&[240u64], &[46]); // 2 = 47·46 - 9·240
    /// assert_eq!((found.gcd, found.x, found.y, found.is_x_negative), (vec![2], vec![9], vec![47], true));
    /// ```
    => try_gcd_ext, gcd_ext;

    /// **Not constant-time: never give it a private key.** The inverse of `a` modulo `modulus`, or `None` if they share a
    /// factor.
    ///
    /// It is below the modulus, so modulo 1 it is 0. It has as many limbs as the modulus has after its leading zeros.
    errors "[`Error::ZeroModulus`], "
    fn inv_mod(by, a: &[L], modulus: &[L]) -> Option<Vec<L>> {
        let mut out = try_zeroed(significant(modulus).len())?;
        let first = first_gcd_scratch(a, modulus);
        Ok(with_scratch_from(first, |scratch| by.try_inv_mod(&mut out, a, modulus, scratch))?.then_some(out))
    }
    /// ```
    /// assert_eq!(toom_std::inv_mod(&[3u64], &[10]), Some(vec![7]));
    /// assert_eq!(toom_std::inv_mod(&[4u64], &[10]), None);
    /// ```
    => try_inv_mod, inv_mod;

    /// The Jacobi symbol (`a`/`n`), for an odd `n`: 0 if they share a factor, and otherwise 1 or -1.
    errors "[`Error::EvenModulus`], "
    fn jacobi(by, a: &[L], n: &[L]) -> i8 {
        with_scratch_from(unless_one_word(a, n), |scratch| by.try_jacobi(a, n, scratch))
    }
    /// ```
    /// assert_eq!([2u64, 3, 7].map(|a| toom_std::jacobi(&[a], &[7])), [1, -1, 0]);
    /// ```
    => try_jacobi, jacobi;

    /// The digits of `a` as values, the most significant first, with no leading zero. Zero is `[0]`.
    errors "[`Error::Radix`] unless `radix` is from 2 to 256, "
    fn to_radix(by, a: &[L], radix: u32) -> Vec<u8> {
        let a = significant(a);
        let mut digits = zeros_unless_refused(max_digits::<L>(a.len(), radix))?;
        let count = with_scratch(|scratch| by.try_to_radix(&mut digits, a, radix, scratch))?;
        digits.truncate(count);
        Ok(digits)
    }
    /// ```
    /// assert_eq!(toom_std::to_radix(&[255u64], 10), [2, 5, 5]);
    /// ```
    => try_to_radix, to_radix;

    /// The first `count` digits of a fraction, as [`Arithmetic::fraction_to_radix`] gives them.
    errors "[`Error::Radix`], "
    fn fraction_to_radix(by, fraction: &[L], radix: u32, count: usize) -> Vec<u8> {
        let mut digits = try_zeroed(count)?;
        with_scratch(|scratch| by.try_fraction_to_radix(&mut digits, fraction, radix, scratch)).map(|()| digits)
    }
    => _, _;

    /// The value of `digits`, the most significant first, with no leading zero limb. Zero has no limbs.
    errors "[`Error::Radix`], [`Error::Digit`], "
    fn from_radix(by, digits: &[u8], radix: u32) -> Vec<L> {
        let mut out = zeros_unless_refused(max_limbs::<L>(significant_digits(digits).len(), radix))?;
        let len = with_scratch(|scratch| by.try_from_radix(&mut out, digits, radix, scratch))?;
        out.truncate(len);
        Ok(out)
    }
    /// ```
    /// assert_eq!(toom_std::from_radix::<u64>(&[2, 5, 5], 10), Ok(vec![255]));
    /// ```
    => from_radix, _;

    /// **Not constant-time: never give it a private key.** `base^exponent mod modulus`, in as many limbs as the
    /// modulus has after its leading zeros.
    ///
    /// The base may have any length, and 0^0 is 1 before it is reduced.
    errors "[`Error::ZeroModulus`], "
    fn pow_mod(by, base: &[L], exponent: &[L], modulus: &[L]) -> Vec<L> {
        let mut out = try_zeroed(significant(modulus).len())?;
        let least = first_power_scratch(by, [base, exponent, modulus]);
        with_scratch_from(least, |scratch| by.try_pow_mod(&mut out, base, exponent, modulus, scratch)).map(|()| out)
    }
    /// ```
    /// assert_eq!(toom_std::pow_mod(&[2u64], &[10], &[1000]), [24]);
    /// ```
    => try_pow_mod, pow_mod;

    /// **Not constant-time: never give it a private key.** [`pow_mod`] for each `[base, exponent, modulus]`, in order.
    ///
    /// With AVX-512 IFMA, jobs of similar lengths run eight at a time. Through [`Allocating`], the multiplier's threads
    /// share the jobs.
    errors "[`Error::ZeroModulus`] for any of the jobs, "
    fn pow_mod_many(by, jobs: &[[&[L]; 3]]) -> Vec<Vec<L>> {
        if is_too_light(jobs) {
            return try_list(jobs.iter().map(|[base, exponent, modulus]| pow_mod(by, base, exponent, modulus)));
        }
        let mut results = try_list(jobs.iter().map(|job| try_zeroed(significant(job[2]).len())))?;
        // Sorted, similar jobs share a group, and the longest start first.
        let mut pairs = try_list(results.iter_mut().zip(jobs).map(Ok))?;
        pairs.sort_unstable_by_key(|(out, job)| Reverse((out.len(), significant(job[1]).len())));
        let jobs = try_list(pairs.iter().map(|(_, job)| Ok(**job)))?;
        let mut outs = try_list(pairs.into_iter().map(|(out, _)| Ok(&mut out[..])))?;
        with_scratch(|scratch| by.try_pow_mod_many(&mut outs, &jobs, scratch))?;
        Ok(results)
    }
    /// ```
    /// let jobs: [[&[u64]; 3]; 2] = [[&[2], &[10], &[1000]], [&[3], &[4], &[0, 1]]];
    /// assert_eq!(toom_std::pow_mod_many(&jobs), [vec![24], vec![81, 0]]);
    /// ```
    => try_pow_mod_many, pow_mod_many;
}

/// [`first_gcd_scratch`] for a gcd or a symbol, which need none if an operand has one word.
#[inline(always)]
fn unless_one_word<L: Limb>(a: &[L], b: &[L]) -> usize {
    if size_of_val(a).min(size_of_val(b)) <= 8 { 0 } else { first_gcd_scratch(a, b) }
}

/// Room for a quotient and a remainder.
#[inline(always)]
pub(super) fn division_results<L: Limb>(
    a: &[L],
    divisor_len: usize,
) -> Result<(Vec<L>, Vec<L>), Error> {
    Ok((try_zeroed((a.len() + 1).saturating_sub(divisor_len))?, try_zeroed(divisor_len)?))
}

/// Whether `jobs` are too few or too short for lanes and for threads, so that planning them would only add time.
fn is_too_light<L: Limb>(jobs: &[[&[L]; 3]]) -> bool {
    // The most jobs, and the most bits of an exponent and of a modulus.
    let limits = [[2, 128, 2048], [5, 20, 2048], [16, 4, 2048], [64, 128, 192]];
    limits.iter().any(|&[count, exponent, modulus]| {
        jobs.len() as u64 <= count
            && jobs.iter().all(|job| bit_len(job[1]) <= exponent && bit_len(job[2]) <= modulus)
    })
}

/// `collect`, reporting a lack of memory.
fn try_list<T>(items: impl ExactSizeIterator<Item = Result<T, Error>>) -> Result<Vec<T>, Error> {
    let (mut list, bytes) = (Vec::new(), items.len().saturating_mul(size_of::<T>()));
    list.try_reserve_exact(items.len()).map_err(|_| Error::OutOfMemory { bytes })?;
    for item in items {
        list.push(item?);
    }
    Ok(list)
}
