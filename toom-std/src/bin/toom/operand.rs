//! Where an operand comes from.

use std::ffi::OsString;
use std::fs::File;
use std::io::{self, ErrorKind, Read};
use std::path::Path;

use clap_lex::OsStrExt;

use crate::Result;
use crate::args::Notation;
use crate::limits::{MAX_BYTES, MAX_DIGITS};
use crate::number::{self, Number, Rules};

#[derive(Clone)]
pub struct Operand {
    /// A literal, the name of a file, or `-`.
    word: OsString,
    /// `hex:` came before the word.
    is_hex: bool,
}

impl Operand {
    /// Operands may start with a hyphen, so a mistyped flag would otherwise pass for a file.
    pub fn new(word: OsString) -> Result<Self> {
        if word.starts_with("--") {
            return Err("there is no such option".into());
        }
        let marked = word.strip_prefix("hex:");
        Ok(Self { is_hex: marked.is_some(), word: marked.unwrap_or(&word).into() })
    }

    fn is_stdin(&self) -> bool {
        self.word == "-"
    }

    pub fn read(&self, notation: &Notation) -> Result<Number> {
        let (hex, join, word) = (self.is_hex || notation.hex_input, notation.join, &self.word);
        let rules = Rules { hex, join, max_digits: MAX_DIGITS, max_bytes: MAX_BYTES };
        if self.is_stdin() {
            return read_from(io::stdin().lock(), "standard input", rules);
        }
        let (text, name) = (word.as_encoded_bytes(), Path::new(word).display().to_string());
        let literal = number::read(text, rules);
        let file = if literal.is_ok() && is_plain(text) {
            Err(ErrorKind::NotFound.into())
        } else {
            File::open(word)
        };
        let looks_numeric = text.first().is_none_or(|first| b"0123456789+-(".contains(first));
        let is_missing = |error: &io::Error| {
            matches!(error.kind(), ErrorKind::NotFound | ErrorKind::InvalidFilename)
        };
        match (file, literal) {
            (Ok(file), _) => read_file(file, &name, rules),
            (Err(error), Ok(number)) if is_missing(&error) => Ok(number),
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
    match operands.iter().filter(|operand| operand.is_stdin()).count() {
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
    number::read(source, rules).map_err(|error| match error {
        number::Error::Io(error) => format!("cannot read {name}: {error}"),
        error => format!("{name}: {error}"),
    })
}
