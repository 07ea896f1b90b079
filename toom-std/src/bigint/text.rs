//! To and from strings.

use toom_kernel::backend::or_panic;

use super::integer::{Integer, from_limbs};
use crate::Error;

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
