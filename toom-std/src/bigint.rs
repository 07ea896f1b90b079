//! Products, division, gcds, powers and strings for num-bigint's integers. With the copies to and from limbs, they are
//! faster than num-bigint's own from about 16 limbs.
//!
//! Feature `num-bigint` serves version 0.5, and `num-bigint-04` version 0.4.
//!
//! ```
//! use num_bigint::BigInt;
//!
//! let (a, b) = (BigInt::from(3).pow(5000), -BigInt::from(7).pow(4000));
//! assert_eq!(toom_std::bigint::mul(&a, &b), &a * &b);
//! ```

use toom_kernel::backend::or_panic;

use crate::{Auto, Error, Kernels, Multiplier, Native};

/// `BigUint` or `BigInt`. The trait is sealed.
pub trait Integer: sealed::Parts {}

/// `BigInt`, for results that may be negative. The trait is sealed.
pub trait Signed: Integer {}

/// `a * b` by the best algorithm, on one thread. The same reference twice is squared.
///
/// # Panics
///
/// If memory for the product or its scratch runs out; [`try_mul_with`] reports that instead.
#[must_use]
#[track_caller]
pub fn mul<T: Integer>(a: &T, b: &T) -> T {
    or_panic(try_mul_with(&Auto::new(), a, b))
}

/// `a * b` by any multiplier.
///
/// ```
/// use num_bigint::BigUint;
/// use toom_std::{Auto, bigint};
///
/// let a = BigUint::from(10u8).pow(300_000);
/// let square = bigint::try_mul_with(&Auto::new().with_threads(2), &a, &a)?;
/// assert_eq!(square.trailing_zeros(), Some(600_000));
/// # Ok::<(), toom_std::Error>(())
/// ```
///
/// # Errors
///
/// Those of [`try_mul_with`](crate::try_mul_with). The copies to and from limbs are made by
/// `num_bigint`, which aborts if it cannot allocate them.
pub fn try_mul_with<T: Integer>(
    multiplier: &(impl Multiplier<u64> + ?Sized),
    a: &T,
    b: &T,
) -> Result<T, Error> {
    let limbs = if std::ptr::eq(a, b) {
        crate::try_sqr_with(multiplier, &a.limbs())?
    } else {
        crate::try_mul_with(multiplier, &a.limbs(), &b.limbs())?
    };
    Ok(from_limbs(a.is_negative() != b.is_negative(), limbs))
}

/// The quotient and the remainder of `a / b`, as the operators give them: the quotient is rounded
/// towards zero, and the remainder has the sign of `a`.
///
/// ```
/// use num_bigint::BigInt;
///
/// assert_eq!(toom_std::bigint::div_rem(&BigInt::from(-7), &2.into()), ((-3).into(), (-1).into()));
/// ```
///
/// # Panics
///
/// Where [`try_div_rem`] returns an error.
#[must_use]
#[track_caller]
pub fn div_rem<T: Integer>(a: &T, b: &T) -> (T, T) {
    or_panic(try_div_rem(a, b))
}

/// [`div_rem`], reporting failure.
///
/// # Errors
///
/// Those of [`try_div_rem`](crate::try_div_rem).
pub fn try_div_rem<T: Integer>(a: &T, b: &T) -> Result<(T, T), Error> {
    let (quotient, remainder) = crate::try_div_rem(&a.limbs(), &b.limbs())?;
    Ok((
        from_limbs(a.is_negative() != b.is_negative(), quotient),
        from_limbs(a.is_negative(), remainder),
    ))
}

/// **Not constant-time: never give it a private key.** `base^exponent mod modulus`, as num-bigint's own `modpow`
/// gives it: the result is zero or has the sign of the modulus. A negative exponent raises the inverse of the base.
///
/// ```
/// use num_bigint::BigInt;
///
/// assert_eq!(toom_std::bigint::modpow(&BigInt::from(-2), &3.into(), &5.into()), 2.into());
/// ```
///
/// # Panics
///
/// Where [`try_modpow`] returns an error.
#[must_use]
#[track_caller]
pub fn modpow<T: Integer>(base: &T, exponent: &T, modulus: &T) -> T {
    or_panic(try_modpow(base, exponent, modulus))
}

/// **Not constant-time.** [`modpow`], reporting failure.
///
/// # Errors
///
/// [`Error::NoInverse`] for a negative exponent, and those of [`try_pow_mod`](crate::try_pow_mod).
pub fn try_modpow<T: Integer>(base: &T, exponent: &T, modulus: &T) -> Result<T, Error> {
    let (mut magnitude, limbs) = (base.limbs(), modulus.limbs());
    if exponent.is_negative() {
        magnitude = crate::try_inv_mod(&magnitude, &limbs)?.ok_or(Error::NoInverse)?;
    }
    let exponent = exponent.limbs();
    let power = crate::try_pow_mod(&magnitude, &exponent, &limbs)?;
    let is_negative = base.is_negative() && exponent.first().is_some_and(|low| low % 2 == 1);
    Ok(with_sign_of((modulus.is_negative(), limbs), (is_negative, power)))
}

/// The number that is congruent to `residue`, and is zero or has the sign of `modulus`. Each is a sign and as many limbs.
fn with_sign_of<T: Integer>(mut modulus: (bool, Vec<u64>), residue: (bool, Vec<u64>)) -> T {
    if residue.0 == modulus.0 || residue.1.iter().all(|&limb| limb == 0) {
        return from_limbs(residue.0, residue.1);
    }
    let _ = Native::detect().sub_assign(&mut modulus.1, &residue.1);
    from_limbs(modulus.0, modulus.1)
}

/// The greatest common divisor, which is never negative.
///
/// ```
/// use num_bigint::BigInt;
///
/// assert_eq!(toom_std::bigint::gcd(&BigInt::from(-240), &46.into()), 2.into());
/// ```
///
/// # Panics
///
/// Where [`try_gcd`] returns an error.
#[must_use]
#[track_caller]
pub fn gcd<T: Integer>(a: &T, b: &T) -> T {
    or_panic(try_gcd(a, b))
}

/// [`gcd`], reporting failure.
///
/// # Errors
///
/// Those of [`try_gcd`](crate::try_gcd).
pub fn try_gcd<T: Integer>(a: &T, b: &T) -> Result<T, Error> {
    Ok(from_limbs(false, crate::try_gcd(&a.limbs(), &b.limbs())?))
}

/// **Not constant-time: never give it a private key.** The gcd, x and y, with gcd = x·a + y·b, as `extended_gcd` of
/// num-integer gives them.
///
/// ```
/// use num_bigint::BigInt;
///
/// let (gcd, x, y) = toom_std::bigint::extended_gcd(&BigInt::from(240), &46.into());
/// assert_eq!([gcd, x, y], [2, -9, 47].map(BigInt::from));
/// ```
///
/// # Panics
///
/// Where [`try_extended_gcd`] returns an error.
#[must_use]
#[track_caller]
pub fn extended_gcd<T: Signed>(a: &T, b: &T) -> (T, T, T) {
    or_panic(try_extended_gcd(a, b))
}

/// **Not constant-time.** [`extended_gcd`], reporting failure.
///
/// # Errors
///
/// Those of [`try_gcd_ext`](crate::try_gcd_ext).
pub fn try_extended_gcd<T: Signed>(a: &T, b: &T) -> Result<(T, T, T), Error> {
    let crate::Bezout { gcd, x, y, is_x_negative } = crate::try_gcd_ext(&a.limbs(), &b.limbs())?;
    // For two zeros, num-integer has x = 1.
    let x = if gcd.is_empty() { vec![1] } else { x };
    Ok((
        from_limbs(false, gcd),
        from_limbs(is_x_negative != a.is_negative(), x),
        from_limbs(is_x_negative == b.is_negative(), y),
    ))
}

/// **Not constant-time: never give it a private key.** The inverse of `a` modulo `modulus`, or `None` if they share a
/// factor. As from num-bigint's own `modinv`, it is zero or has the sign of the modulus.
///
/// ```
/// use num_bigint::BigInt;
///
/// assert_eq!(toom_std::bigint::modinv(&BigInt::from(3), &(-10).into()), Some((-3).into()));
/// ```
///
/// # Panics
///
/// Where [`try_modinv`] returns an error.
#[must_use]
#[track_caller]
pub fn modinv<T: Integer>(a: &T, modulus: &T) -> Option<T> {
    or_panic(try_modinv(a, modulus))
}

/// **Not constant-time.** [`modinv`], reporting failure.
///
/// # Errors
///
/// Those of [`try_inv_mod`](crate::try_inv_mod).
pub fn try_modinv<T: Integer>(a: &T, modulus: &T) -> Result<Option<T>, Error> {
    let limbs = modulus.limbs();
    let inverse = crate::try_inv_mod(&a.limbs(), &limbs)?;
    Ok(inverse
        .map(|inverse| with_sign_of((modulus.is_negative(), limbs), (a.is_negative(), inverse))))
}

/// The Jacobi symbol (`a`/`n`), for an odd `n`. A negative `n` changes the sign only if `a` is negative too, as in
/// Kronecker's symbol.
///
/// ```
/// use num_bigint::BigInt;
///
/// assert_eq!(toom_std::bigint::jacobi(&BigInt::from(-1), &7.into()), -1);
/// ```
///
/// # Panics
///
/// Where [`try_jacobi`] returns an error.
#[must_use]
#[track_caller]
pub fn jacobi<T: Integer>(a: &T, n: &T) -> i8 {
    or_panic(try_jacobi(a, n))
}

/// [`jacobi`], reporting failure.
///
/// # Errors
///
/// Those of [`try_jacobi`](crate::try_jacobi).
pub fn try_jacobi<T: Integer>(a: &T, n: &T) -> Result<i8, Error> {
    let limbs = n.limbs();
    let symbol = crate::try_jacobi(&a.limbs(), &limbs)?;
    // (-1/n) is -1 where |n| is 3 modulo 4.
    Ok(if a.is_negative() && (limbs[0] % 4 == 3) != n.is_negative() { -symbol } else { symbol })
}

/// `a` in decimal.
///
/// # Panics
///
/// If memory runs out.
#[must_use]
#[track_caller]
pub fn to_string<T: Integer>(a: &T) -> String {
    to_str_radix(a, 10)
}

/// `a` in a radix from 2 to 36, with lower-case letters.
///
/// ```
/// assert_eq!(toom_std::bigint::to_str_radix(&num_bigint::BigInt::from(-255), 16), "-ff");
/// ```
///
/// # Panics
///
/// Where [`try_to_str_radix`] returns an error.
#[must_use]
#[track_caller]
pub fn to_str_radix<T: Integer>(a: &T, radix: u32) -> String {
    or_panic(try_to_str_radix(a, radix))
}

/// [`to_str_radix`], reporting failure.
///
/// # Errors
///
/// [`Error::TextRadix`], and those of [`try_to_radix`](crate::try_to_radix).
pub fn try_to_str_radix<T: Integer>(a: &T, radix: u32) -> Result<String, Error> {
    let mut text = crate::try_to_radix(&a.limbs(), text_radix(radix)?)?;
    text.iter_mut().for_each(|digit| *digit += if *digit < 10 { b'0' } else { b'a' - 10 });
    if a.is_negative() {
        text.insert(0, b'-');
    }
    Ok(String::from_utf8(text).expect("digits are ASCII"))
}

/// Reads what num-bigint's own `from_str_radix` does: a sign, and digits in either case, with
/// underscores anywhere after the first.
///
/// ```
/// use num_bigint::BigInt;
/// use toom_std::{Error, bigint::from_str_radix};
///
/// assert_eq!(from_str_radix("-1_000", 10), Ok(BigInt::from(-1000)));
/// assert_eq!(from_str_radix::<BigInt>("1.5", 10), Err(Error::Text { position: 1, found: Some('.') }));
/// ```
///
/// # Errors
///
/// [`Error::TextRadix`], [`Error::Text`], [`Error::OutOfMemory`] or [`Error::TooLarge`].
pub fn from_str_radix<T: Integer>(text: &str, radix: u32) -> Result<T, Error> {
    let (radix, negative) = (text_radix(radix)?, T::IS_SIGNED && text.starts_with('-'));
    let start = usize::from(negative || text.starts_with('+'));
    let fault = |position: usize| Error::Text { position, found: text[position..].chars().next() };
    if matches!(text.as_bytes().get(start), None | Some(b'_')) {
        return Err(fault(start));
    }
    let value = |byte: u8| match byte {
        b'0'..=b'9' => byte - b'0',
        _ => (byte | 0x20).wrapping_sub(b'a').saturating_add(10),
    };
    let (bytes, mut digits) = (&text.as_bytes()[start..], crate::try_zeroed(text.len() - start)?);
    digits.iter_mut().zip(bytes).for_each(|(digit, &byte)| *digit = value(byte));
    if bytes.contains(&b'_') {
        let mut source = bytes.iter();
        digits.retain(|_| source.next() != Some(&b'_'));
    }
    match crate::from_radix(&digits, radix) {
        Err(Error::Digit { .. }) => {
            let is_valid = |&&byte: &&u8| byte == b'_' || u32::from(value(byte)) < radix;
            Err(fault(start + bytes.iter().take_while(is_valid).count()))
        }
        limbs => Ok(from_limbs(negative, limbs?)),
    }
}

fn text_radix(radix: u32) -> Result<u32, Error> {
    if (2..=36).contains(&radix) { Ok(radix) } else { Err(Error::TextRadix { radix }) }
}

fn from_limbs<T: Integer>(negative: bool, mut limbs: Vec<u64>) -> T {
    // `BigUint` is built from `u32` digits, low half first.
    if cfg!(target_endian = "big") {
        limbs.iter_mut().for_each(|limb| *limb = limb.rotate_left(32));
    }
    T::from_parts(negative, bytemuck::cast_slice(&limbs))
}

mod sealed {
    pub trait Parts {
        const IS_SIGNED: bool;
        fn is_negative(&self) -> bool;
        fn limbs(&self) -> Vec<u64>;
        fn from_parts(negative: bool, magnitude: &[u32]) -> Self;
    }
}

macro_rules! integers_of {
    ($version:ident) => {
        impl Integer for $version::BigUint {}
        impl Integer for $version::BigInt {}
        impl Signed for $version::BigInt {}

        impl sealed::Parts for $version::BigUint {
            const IS_SIGNED: bool = false;

            fn is_negative(&self) -> bool {
                false
            }

            fn limbs(&self) -> Vec<u64> {
                self.to_u64_digits()
            }

            fn from_parts(_: bool, magnitude: &[u32]) -> Self {
                Self::from_slice(magnitude)
            }
        }

        impl sealed::Parts for $version::BigInt {
            const IS_SIGNED: bool = true;

            fn is_negative(&self) -> bool {
                self.sign() == $version::Sign::Minus
            }

            fn limbs(&self) -> Vec<u64> {
                self.magnitude().to_u64_digits()
            }

            fn from_parts(negative: bool, magnitude: &[u32]) -> Self {
                let sign = if negative { $version::Sign::Minus } else { $version::Sign::Plus };
                Self::from_slice(sign, magnitude)
            }
        }
    };
}

#[cfg(feature = "num-bigint")]
integers_of!(num_bigint);
#[cfg(feature = "num-bigint-04")]
integers_of!(num_bigint_04);
