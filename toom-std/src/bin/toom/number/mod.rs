//! Reads one integer from text as people save it. It uses no other module, so that the fuzz
//! target can include it.

mod encoding;
mod grouping;
mod syntax;

use std::{fmt, io};

/// An integer, still as digits.
#[derive(Debug, Default, PartialEq, Eq)]
pub struct Number {
    pub negative: bool,
    pub hex: bool,
    /// The digits, with no leading zeros: none at all for zero.
    pub ascii: Vec<u8>,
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
pub fn read(source: impl io::Read, max_digits: usize) -> Result<Number, Error> {
    let mut parser = syntax::Parser::new(max_digits);
    let mut decoder = encoding::Decoder::new(source);
    loop {
        let piece = decoder.next_piece().map_err(Error::Io)?;
        parser.feed(piece.text)?;
        if let Some(cause) = piece.fault {
            return Err(parser.fault(cause));
        } else if piece.is_last {
            return parser.finish();
        }
    }
}

#[cfg(test)]
mod tests;
