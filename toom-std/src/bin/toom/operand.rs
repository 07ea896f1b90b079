//! Where an operand comes from.

use std::ffi::OsString;
use std::fs::File;
use std::io::{self, ErrorKind, Read};
use std::path::Path;

use crate::limits::{MAX_BYTES, MAX_DIGITS};
use crate::number::{self, Number, Rules};
use crate::{Result, report};

#[derive(Clone)]
pub enum Operand {
    Stdin,
    /// A literal, or the name of a file.
    Word(OsString),
}

impl Operand {
    /// Operands may start with a hyphen, so a mistyped flag would otherwise pass for a file.
    pub fn new(word: OsString) -> Result<Self> {
        match word.as_encoded_bytes() {
            b"-" => Ok(Self::Stdin),
            [b'-', b'-', ..] => Err("there is no such option".into()),
            _ => Ok(Self::Word(word)),
        }
    }

    /// With `hex`, digits are hexadecimal even without `0x`.
    pub fn read(&self, hex: bool) -> Result<Number> {
        let rules = Rules { hex, max_digits: MAX_DIGITS, max_bytes: MAX_BYTES };
        let Self::Word(word) = self else {
            return read_from(io::stdin().lock(), "standard input", rules);
        };
        let (text, name) = (word.as_encoded_bytes(), Path::new(word).display().to_string());
        let literal = number::read(text, rules);
        let file = if literal.is_ok() && is_plain(text) {
            Err(ErrorKind::NotFound.into())
        } else {
            File::open(word)
        };
        let looks_numeric = text.first().is_none_or(|first| b"0123456789+-".contains(first));
        let is_missing = |error: &io::Error| {
            matches!(error.kind(), ErrorKind::NotFound | ErrorKind::InvalidFilename)
        };
        match (file, literal) {
            (Ok(file), _) => read_file(file, &name, rules),
            (Err(error), Ok(number)) if is_missing(&error) => Ok(noted(number, "an argument")),
            (Err(error), Err(cause))
                if is_missing(&error)
                    && (looks_numeric || text.iter().all(u8::is_ascii_hexdigit)) =>
            {
                Err(format!("'{name}' is neither a file nor an integer: {cause}"))
            }
            (Err(error), _) => Err(format!("cannot read {name}: {error}")),
        }
    }
}

pub fn check_stdin(operands: &[Operand]) -> Result<()> {
    match operands.iter().filter(|operand| matches!(operand, Operand::Stdin)).count() {
        0 | 1 => Ok(()),
        _ => Err("standard input can be only one of the operands".into()),
    }
}

/// Whether a literal wins over a file of that name. One such as `a` or `1.2.3` is likelier the file.
fn is_plain(text: &[u8]) -> bool {
    let is_prefixed = text.windows(2).any(|pair| pair.eq_ignore_ascii_case(b"0x"));
    text.iter()
        .all(|byte| b"0123456789+-_, xX".contains(byte) || is_prefixed && byte.is_ascii_hexdigit())
}

fn read_file(file: File, name: &str, rules: Rules) -> Result<Number> {
    let bytes = file.metadata().map_or(0, |metadata| metadata.len());
    if bytes > MAX_BYTES {
        return Err(format!(
            "{name}: the file has {bytes} bytes, and an operand may have at most {MAX_DIGITS} digits"
        ));
    }
    read_from(file, name, rules)
}

fn read_from(source: impl Read, name: &str, rules: Rules) -> Result<Number> {
    match number::read(source, rules) {
        Ok(number) => Ok(noted(number, name)),
        Err(number::Error::Io(error)) => Err(format!("cannot read {name}: {error}")),
        Err(error) => Err(format!("{name}: {error}")),
    }
}

/// Says how a number was read, if it may have been a list.
fn noted(number: Number, name: &str) -> Number {
    if let Some(doubt) = &number.doubt {
        report(&format!("{name}: {doubt} of {} digits", number.digits.len().max(1)));
    }
    number
}
