//! Modular powers and the gcd family.

use toom_kernel::backend::or_panic;

use super::integer::{Integer, Signed, from_limbs};
use crate::{Error, Kernels, Native};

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
