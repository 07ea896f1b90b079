//! Partial products, division, radix conversion and powers by the best algorithms, on one thread.

use super::or_panic;
use crate::compiled::compiled;
use crate::{Allocating, Arithmetic, Dispatcher, Error, Limb, Native};

type Best<L> = Arithmetic<L, Dispatcher<L, Native>, Native>;

compiled! {
    fn arithmetic<L>() -> Best<L> {
        Arithmetic::new(Dispatcher::with_kernels(Native::detect())).with_kernels(Native::detect())
    }
}

/// Defines functions that call the method of the same name, whole in one compiled copy.
macro_rules! on_best {
    ($(fn $name:ident($($arg:ident: $type:ty),*) -> $result:ty;)*) => {
        compiled! {$(
            pub(super) fn $name<L>($($arg: $type),*) -> Result<$result, Error> {
                Allocating::new(arithmetic()).$name($($arg),*)
            }
        )*}
    };
}

mod best {
    use super::*;

    on_best! {
        fn add_mul(acc: &mut [L], a: &[L], b: &[L]) -> bool;
        fn sub_mul(acc: &mut [L], a: &[L], b: &[L]) -> bool;
        fn mul_low(a: &[L], b: &[L], len: usize) -> Vec<L>;
        fn mul_high(a: &[L], b: &[L], len: usize) -> Vec<L>;
        fn mul_wrapped(a: &[L], b: &[L], len: usize) -> Vec<L>;
        fn div_rem(a: &[L], b: &[L]) -> (Vec<L>, Vec<L>);
        fn to_radix(a: &[L], radix: u32) -> Vec<u8>;
        fn from_radix(digits: &[u8], radix: u32) -> Vec<L>;
        fn pow_mod(base: &[L], exponent: &[L], modulus: &[L]) -> Vec<L>;
        fn pow_mod_many(jobs: &[[&[L]; 3]]) -> Vec<Vec<L>>;
    }

    compiled! {
        pub(super) fn wrapped_len<L>(min: usize) -> usize {
            arithmetic::<L>().wrapped_len(min)
        }
    }
}

/// `acc += a * b`, returning the carry. The base case allocates nothing.
///
/// ```
/// let mut acc = [100u64, 0];
/// assert!(!toom_std::add_mul(&mut acc, &[6], &[7]));
/// assert_eq!(acc, [142, 0]);
/// ```
///
/// # Panics
///
/// Where [`Allocating::add_mul`] returns an error.
#[must_use]
#[track_caller]
pub fn add_mul<L: Limb>(acc: &mut [L], a: &[L], b: &[L]) -> bool {
    or_panic(best::add_mul(acc, a, b))
}

/// `acc -= a * b`, returning the borrow.
///
/// # Panics
///
/// Where [`Allocating::sub_mul`] returns an error.
#[must_use]
#[track_caller]
pub fn sub_mul<L: Limb>(acc: &mut [L], a: &[L], b: &[L]) -> bool {
    or_panic(best::sub_mul(acc, a, b))
}

/// The low `len` limbs of `a * b`, padded with zeros if it has fewer.
///
/// ```
/// assert_eq!(toom_std::mul_low(&[1u64, 2], &[3, 4], 2), [3, 10]);
/// ```
///
/// # Panics
///
/// Where [`try_mul_low`] returns an error.
#[must_use]
#[track_caller]
pub fn mul_low<L: Limb>(a: &[L], b: &[L], len: usize) -> Vec<L> {
    or_panic(try_mul_low(a, b, len))
}

/// [`mul_low`], reporting failure.
///
/// # Errors
///
/// [`Error::OutOfMemory`] or [`Error::TooLarge`].
pub fn try_mul_low<L: Limb>(a: &[L], b: &[L], len: usize) -> Result<Vec<L>, Error> {
    best::mul_low(a, b, len)
}

/// The top `len` of the `a.len() + b.len()` limbs of `a * b`, exactly.
///
/// ```
/// assert_eq!(toom_std::mul_high(&[1u64, 2], &[3, 4], 2), [8, 0]);
/// ```
///
/// # Panics
///
/// Where [`try_mul_high`] returns an error.
#[must_use]
#[track_caller]
pub fn mul_high<L: Limb>(a: &[L], b: &[L], len: usize) -> Vec<L> {
    or_panic(try_mul_high(a, b, len))
}

/// [`mul_high`], reporting failure.
///
/// # Errors
///
/// [`Error::OutputLength`] if `len` is more than that, [`Error::OutOfMemory`] or [`Error::TooLarge`].
pub fn try_mul_high<L: Limb>(a: &[L], b: &[L], len: usize) -> Result<Vec<L>, Error> {
    best::mul_high(a, b, len)
}

/// `a * b` modulo β^`len` - 1, below that modulus. It is fastest at a [`wrapped_len`].
///
/// ```
/// assert_eq!(toom_std::mul_wrapped(&[1u64, 2], &[3, 4], 2), [11, 10]);
/// ```
///
/// # Panics
///
/// Where [`try_mul_wrapped`] returns an error.
#[must_use]
#[track_caller]
pub fn mul_wrapped<L: Limb>(a: &[L], b: &[L], len: usize) -> Vec<L> {
    or_panic(try_mul_wrapped(a, b, len))
}

/// [`mul_wrapped`], reporting failure.
///
/// # Errors
///
/// [`Error::EmptyModulus`] if `len` is zero, [`Error::OutOfMemory`] or [`Error::TooLarge`].
pub fn try_mul_wrapped<L: Limb>(a: &[L], b: &[L], len: usize) -> Result<Vec<L>, Error> {
    best::mul_wrapped(a, b, len)
}

/// The next length from `min` at which [`mul_wrapped`] is fast on this CPU.
#[must_use]
pub fn wrapped_len<L: Limb>(min: usize) -> usize {
    best::wrapped_len::<L>(min)
}

/// The quotient and the remainder of `a / b`.
///
/// Like a product, each has the length that its operands allow, and may have leading zeros. With n the
/// limbs of `b` after its own, those are `a.len() + 1 - n`, or none if `a` is shorter; and n.
///
/// ```
/// assert_eq!(toom_std::div_rem(&[44u64], &[7]), (vec![6], vec![2]));
/// ```
///
/// # Panics
///
/// Where [`try_div_rem`] returns an error.
#[must_use]
#[track_caller]
pub fn div_rem<L: Limb>(a: &[L], b: &[L]) -> (Vec<L>, Vec<L>) {
    or_panic(try_div_rem(a, b))
}

/// [`div_rem`], reporting failure.
///
/// # Errors
///
/// [`Error::DivisionByZero`], [`Error::OutOfMemory`] or [`Error::TooLarge`].
pub fn try_div_rem<L: Limb>(a: &[L], b: &[L]) -> Result<(Vec<L>, Vec<L>), Error> {
    best::div_rem(a, b)
}

/// The digits of `a` as values, the most significant first, with no leading zero. Zero is `[0]`.
///
/// ```
/// assert_eq!(toom_std::to_radix(&[255u64], 10), [2, 5, 5]);
/// ```
///
/// # Panics
///
/// Where [`try_to_radix`] returns an error.
#[must_use]
#[track_caller]
pub fn to_radix<L: Limb>(a: &[L], radix: u32) -> Vec<u8> {
    or_panic(try_to_radix(a, radix))
}

/// [`to_radix`], reporting failure.
///
/// # Errors
///
/// [`Error::Radix`] unless `radix` is from 2 to 256, [`Error::OutOfMemory`] or [`Error::TooLarge`].
pub fn try_to_radix<L: Limb>(a: &[L], radix: u32) -> Result<Vec<u8>, Error> {
    best::to_radix(a, radix)
}

/// The value of `digits`, the most significant first, with no leading zero limb. Zero has no limbs.
///
/// ```
/// assert_eq!(toom_std::from_radix::<u64>(&[2, 5, 5], 10), Ok(vec![255]));
/// ```
///
/// # Errors
///
/// [`Error::Radix`], [`Error::Digit`], [`Error::OutOfMemory`] or [`Error::TooLarge`].
pub fn from_radix<L: Limb>(digits: &[u8], radix: u32) -> Result<Vec<L>, Error> {
    best::from_radix(digits, radix)
}

/// **Not constant-time: never give it a private key.** `base^exponent mod modulus`, in as many limbs as the
/// modulus has after its leading zeros.
///
/// The base may have any length, and 0^0 is 1 before it is reduced.
///
/// ```
/// assert_eq!(toom_std::pow_mod(&[2u64], &[10], &[1000]), [24]);
/// ```
///
/// # Panics
///
/// Where [`try_pow_mod`] returns an error.
#[must_use]
#[track_caller]
pub fn pow_mod<L: Limb>(base: &[L], exponent: &[L], modulus: &[L]) -> Vec<L> {
    or_panic(try_pow_mod(base, exponent, modulus))
}

/// **Not constant-time.** [`pow_mod`], reporting failure.
///
/// # Errors
///
/// [`Error::ZeroModulus`], [`Error::OutOfMemory`] or [`Error::TooLarge`].
pub fn try_pow_mod<L: Limb>(base: &[L], exponent: &[L], modulus: &[L]) -> Result<Vec<L>, Error> {
    best::pow_mod(base, exponent, modulus)
}

/// **Not constant-time: never give it a private key.** [`pow_mod`] for each `[base, exponent, modulus]`, in order.
///
/// With AVX-512 IFMA, jobs of like lengths run eight at a time. For threads, see [`Allocating::pow_mod_many`].
///
/// ```
/// let jobs: [[&[u64]; 3]; 2] = [[&[2], &[10], &[1000]], [&[3], &[4], &[0, 1]]];
/// assert_eq!(toom_std::pow_mod_many(&jobs), [vec![24], vec![81, 0]]);
/// ```
///
/// # Panics
///
/// Where [`try_pow_mod_many`] returns an error.
#[must_use]
#[track_caller]
pub fn pow_mod_many<L: Limb>(jobs: &[[&[L]; 3]]) -> Vec<Vec<L>> {
    or_panic(try_pow_mod_many(jobs))
}

/// **Not constant-time.** [`pow_mod_many`], reporting failure.
///
/// # Errors
///
/// Those of [`try_pow_mod`], for any of the jobs.
pub fn try_pow_mod_many<L: Limb>(jobs: &[[&[L]; 3]]) -> Result<Vec<Vec<L>>, Error> {
    best::pow_mod_many(jobs)
}
