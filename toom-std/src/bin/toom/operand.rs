//! Where an operand comes from.

use std::ffi::OsString;
use std::fs::File;
use std::io::{self, ErrorKind, Read};
use std::path::Path;

use crate::Result;
use crate::limits::MAX_DIGITS;
use crate::number::{self, Number};

/// No way of saving a number takes more bytes than this for each digit.
const MAX_BYTES_PER_DIGIT: u64 = 4;

#[derive(Clone)]
pub enum Operand {
    Stdin,
    /// A literal if it reads as one, and otherwise the name of a file.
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

    pub fn read(&self) -> Result<Number> {
        let Self::Word(word) = self else { return read_from(io::stdin().lock(), "standard input") };
        let literal = word.as_encoded_bytes();
        let not_literal = match number::read(literal, MAX_DIGITS) {
            Ok(number) => return Ok(number),
            Err(error) => error,
        };
        let name = Path::new(word).display().to_string();
        let looks_numeric = literal.first().is_none_or(|first| b"0123456789+-".contains(first));
        match File::open(word) {
            Ok(file) => read_file(file, &name),
            Err(error)
                if looks_numeric
                    && matches!(error.kind(), ErrorKind::NotFound | ErrorKind::InvalidFilename) =>
            {
                Err(format!("'{name}' is neither a file nor an integer: {not_literal}"))
            }
            Err(error) => Err(format!("cannot read {name}: {error}")),
        }
    }
}

fn read_file(file: File, name: &str) -> Result<Number> {
    let bytes = file.metadata().map_or(0, |metadata| metadata.len());
    if bytes > MAX_BYTES_PER_DIGIT * MAX_DIGITS as u64 {
        return Err(format!(
            "{name}: the file has {bytes} bytes, and an operand may have at most {MAX_DIGITS} digits"
        ));
    }
    read_from(file, name)
}

fn read_from(source: impl Read, name: &str) -> Result<Number> {
    number::read(source, MAX_DIGITS).map_err(|error| match error {
        number::Error::Io(error) => format!("cannot read {name}: {error}"),
        error => format!("{name}: {error}"),
    })
}
