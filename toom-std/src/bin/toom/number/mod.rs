//! Reads one integer from text as people save it. It uses no other module, so that the fuzz
//! target can include it.

mod characters;
mod grouping;
mod layout;
mod lines;
mod opening;
mod stray;
mod syntax;

use std::fmt;
use std::io::{self, Read};

/// Bytes read at a time: a multiple of every period up to 10, so that an endless source gives equal blocks.
const BLOCK: usize = 65_520;

/// An integer, still as digits.
#[derive(Debug, Default, PartialEq, Eq)]
pub struct Number {
    pub negative: bool,
    pub hex: bool,
    /// The values of the digits, with no leading zeros: none at all for zero.
    pub digits: Vec<u8>,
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
    /// What may be a list is one number.
    pub join: bool,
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

impl Error {
    /// The text is one number only if [`Rules::join`] says so.
    fn list(at: Position, cause: &str) -> Self {
        Self::Syntax(
            at,
            format!("{cause}, so this may be a list (if it is one number, pass --join)"),
        )
    }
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
pub fn read(mut source: impl Read, rules: Rules) -> Result<Number, Error> {
    let mut parser = syntax::Parser::new(rules);
    let mut decoder = encoding_rs::UTF_8.new_decoder();
    // A byte becomes at most three, and so does each that the last block left over.
    let (mut bytes, mut text) = (Vec::new(), String::with_capacity(4 * BLOCK));
    // Repeats of a block of blanks or zeros are only counted until they end, as they may never.
    let (mut filler, mut repeats, mut bytes_read) = (String::new(), 0, 0);
    loop {
        bytes.clear();
        text.clear();
        let count =
            source.by_ref().take(BLOCK as u64).read_to_end(&mut bytes).map_err(Error::Io)?;
        let is_last = count < BLOCK;
        let _ = decoder.decode_to_string(&bytes, &mut text, is_last);
        bytes_read += count as u64;
        if bytes_read > rules.max_bytes {
            return Err(
                parser.fault(format!("an operand may have at most {} bytes", rules.max_bytes))
            );
        } else if text == filler && !is_last {
            repeats += 1;
            continue;
        }
        (0..std::mem::take(&mut repeats)).try_for_each(|_| parser.feed(&filler))?;
        parser.feed(&text)?;
        if is_last {
            return parser.finish();
        }
        let is_filler = !text.bytes().any(|byte| byte != b'0' && byte.is_ascii_hexdigit());
        filler.replace_range(.., if is_filler { &text } else { "" });
    }
}

#[cfg(test)]
mod tests;
