//! Reads one integer from text as people save it. It uses no other module, so that the fuzz
//! target can include it.

mod characters;
mod encoding;
mod grouping;
mod layout;
mod lines;
mod stray;
mod syntax;

use std::{fmt, io};

/// An integer, still as digits.
#[derive(Debug, Default, PartialEq, Eq)]
pub struct Number {
    pub negative: bool,
    pub hex: bool,
    /// The values of the digits, with no leading zeros: none at all for zero.
    pub digits: Vec<u8>,
    /// How the text was read, if a list of numbers would look the same.
    pub doubt: Option<String>,
}

impl Number {
    pub fn radix(&self) -> u32 {
        if self.hex { 16 } else { 10 }
    }
}

#[derive(Clone, Copy)]
pub struct Rules {
    /// Digits are hexadecimal even without `0x`.
    pub hex: bool,
    pub max_digits: usize,
    pub max_bytes: u64,
}

/// A place in the text, counted in characters from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Position {
    pub line: u64,
    pub column: u64,
}

#[derive(Debug)]
pub enum Error {
    Io(io::Error),
    Syntax(Position, String),
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Io(error) => error.fmt(f),
            Self::Syntax(Position { line, column }, cause) => {
                write!(f, "line {line}, column {column}: {cause}")
            }
        }
    }
}

/// Reads to the end, or to the first fault: an endless or enormous source is refused early.
pub fn read(source: impl io::Read, rules: Rules) -> Result<Number, Error> {
    let mut parser = syntax::Parser::new(rules);
    let mut decoder = encoding::Decoder::new(source);
    // Repeats of a block of blanks or zeros are only counted until they end, as they may never.
    let (mut filler, mut repeats) = (String::new(), 0);
    loop {
        let piece = decoder.next_piece().map_err(Error::Io)?;
        if piece.bytes_read > rules.max_bytes {
            return Err(
                parser.fault(format!("an operand may have at most {} bytes", rules.max_bytes))
            );
        } else if piece.text == filler && piece.fault.is_none() && !piece.is_last {
            repeats += 1;
            continue;
        }
        (0..std::mem::take(&mut repeats)).try_for_each(|_| parser.feed(&filler))?;
        parser.feed(piece.text)?;
        if let Some(cause) = piece.fault {
            return Err(parser.fault(cause));
        } else if piece.is_last {
            return parser.finish();
        }
        let is_filler = !piece.text.bytes().any(|byte| byte != b'0' && byte.is_ascii_hexdigit());
        filler.replace_range(.., if is_filler { piece.text } else { "" });
    }
}

#[cfg(test)]
mod tests;
