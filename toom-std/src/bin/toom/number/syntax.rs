//! The grammar of an integer: blanks, a sign, `0x`, digits with gaps between them, blanks.
//!
//! A gap is a separator (`_`, `,` or a space), a line break, or both. A backslash may end a line.

use std::io::ErrorKind;
use std::mem;

use super::grouping::Grouping;
use super::{Error, Number, Position};

#[derive(Clone, Copy, PartialEq)]
enum State {
    Start,
    AfterSign,
    /// One zero, which may begin `0x`.
    AfterZero,
    AfterPrefix,
    AfterDigit,
}

/// What has come since the last digit.
#[derive(Default)]
struct Gap {
    /// A comma or an underscore.
    mark: Option<(char, Position)>,
    /// The first space before any line break, and how many there are.
    space: Option<Position>,
    spaces: u64,
    backslash: Option<Position>,
    line_breaks: u64,
}

pub struct Parser {
    number: Number,
    max_digits: usize,
    state: State,
    gap: Gap,
    grouping: Grouping,
    /// Where the next character is.
    at: Position,
    after_carriage_return: bool,
}

impl Parser {
    pub fn new(max_digits: usize) -> Self {
        Self {
            number: Number::default(),
            max_digits,
            state: State::Start,
            gap: Gap::default(),
            grouping: Grouping::default(),
            at: Position { line: 1, column: 1 },
            after_carriage_return: false,
        }
    }

    pub fn fault(&self, cause: impl Into<String>) -> Error {
        Error::Syntax(self.at, cause.into())
    }

    pub fn feed(&mut self, mut text: &str) -> Result<(), Error> {
        loop {
            let run = if self.number.hex {
                leading(text, u8::is_ascii_hexdigit)
            } else {
                leading(text, u8::is_ascii_digit)
            };
            if run > 0 {
                self.digits(&text.as_bytes()[..run])?;
            }
            let mut rest = text[run..].chars();
            let Some(other) = rest.next() else { return Ok(()) };
            self.other(other)?;
            text = rest.as_str();
        }
    }

    pub fn finish(self) -> Result<Number, Error> {
        match (self.state, self.gap.mark, self.gap.backslash) {
            (State::Start, ..) => {
                Err(self.fault("there is no number: the input is empty or blank"))
            }
            (State::AfterSign | State::AfterPrefix, ..) => {
                Err(self.fault("the input ends before the first digit"))
            }
            (_, Some((mark, at)), _) => {
                Err(Error::Syntax(at, format!("no digit follows this '{mark}'")))
            }
            (.., Some(at)) => Err(Error::Syntax(
                at,
                "no digit follows this backslash, so the number is cut short".into(),
            )),
            _ => self.grouping.finish().map(|()| self.number),
        }
    }

    fn digits(&mut self, run: &[u8]) -> Result<(), Error> {
        self.close_gap()?;
        self.grouping.digits(run.len())?;
        let ascii = &mut self.number.ascii;
        let zeros = if ascii.is_empty() {
            run.iter().take_while(|&&digit| digit == b'0').count()
        } else {
            0
        };
        let room = self.max_digits - ascii.len();
        if run.len() - zeros > room {
            self.at.column += (zeros + room) as u64;
            return Err(
                self.fault(format!("an operand may have at most {} digits", self.max_digits))
            );
        }
        ascii.try_reserve(run.len()).map_err(|_| Error::Io(ErrorKind::OutOfMemory.into()))?;
        ascii.extend_from_slice(&run[zeros..]);

        let may_be_prefix = run == b"0" && matches!(self.state, State::Start | State::AfterSign);
        self.state = if may_be_prefix { State::AfterZero } else { State::AfterDigit };
        self.at.column += run.len() as u64;
        self.after_carriage_return = false;
        Ok(())
    }

    /// Judges what lies between two digits.
    fn close_gap(&mut self) -> Result<(), Error> {
        let Gap { mark, space, spaces, backslash, line_breaks } = mem::take(&mut self.gap);
        let separator = match (mark, space, backslash, line_breaks) {
            (.., 2..) => {
                return Err(
                    self.fault("digits follow a blank line, and only one number is accepted")
                );
            }
            (.., Some(at), 0) => {
                return Err(Error::Syntax(at, "a backslash must end its line".into()));
            }
            (_, Some(at), _, 0) if spaces > 1 || mark.is_some() || self.number.hex => {
                return Err(Error::Syntax(
                    at,
                    "digits follow this space, and only one number is accepted".into(),
                ));
            }
            (Some((',', at)), ..) => Some((true, at)),
            (None, Some(at), _, 0) => Some((false, at)),
            _ => None,
        };
        if line_breaks > 0 {
            self.grouping.line_break();
        }
        separator.map_or(Ok(()), |(is_comma, at)| {
            self.grouping.separator(is_comma, at, self.number.ascii.is_empty())
        })
    }

    fn other(&mut self, c: char) -> Result<(), Error> {
        let (is_break, is_space) =
            (matches!(c, '\n' | '\r'), matches!(c, ' ' | '\u{a0}' | '\u{2009}' | '\u{202f}'));
        if mem::replace(&mut self.after_carriage_return, c == '\r') && c == '\n' {
            return Ok(());
        }
        let gap = &mut self.gap;
        self.state = match (self.state, c) {
            (State::Start, _) if c.is_whitespace() => State::Start,
            (State::Start, '+' | '-') => {
                self.number.negative = c == '-';
                State::AfterSign
            }
            (State::AfterZero, 'x' | 'X') => {
                (self.number.hex, self.grouping) = (true, Grouping::default());
                State::AfterPrefix
            }
            (State::AfterZero | State::AfterDigit, _) => {
                match c {
                    _ if is_break => gap.line_breaks += 1,
                    _ if c.is_whitespace() => {
                        gap.space.get_or_insert(self.at);
                        // A tab separates columns, never thousands.
                        gap.spaces += if is_space { 1 } else { 2 };
                    }
                    '\\' if gap.backslash.is_none() && gap.line_breaks == 0 => {
                        gap.backslash = Some(self.at)
                    }
                    '_' if gap.mark.is_none() => gap.mark = Some((c, self.at)),
                    ',' if gap.mark.is_none() && !self.number.hex => gap.mark = Some((c, self.at)),
                    _ => return Err(self.unexpected(c)),
                }
                State::AfterDigit
            }
            _ => return Err(self.unexpected(c)),
        };
        self.at = match self.at {
            Position { line, .. } if is_break => Position { line: line + 1, column: 1 },
            Position { line, column } => Position { line, column: column + 1 },
        };
        Ok(())
    }

    fn unexpected(&self, c: char) -> Error {
        let radix = if self.number.hex { "hexadecimal" } else { "decimal" };
        self.fault(match c {
            '.' => "there is a decimal point, and only integers are accepted".into(),
            '\0' => {
                "there is a NUL: the input is binary, or UTF-16 without a byte-order mark".into()
            }
            'a'..='f' | 'A'..='F' => {
                format!("{c:?} is not a decimal digit (hexadecimal starts with 0x)")
            }
            _ => format!("{c:?} is not a {radix} digit"),
        })
    }
}

/// How many bytes at the start of `text` pass `test`.
fn leading(text: &str, test: impl Fn(&u8) -> bool) -> usize {
    // Whole blocks are tested without a branch, which the compiler vectorises.
    let all_pass = |block: &&[u8; 32]| block.iter().fold(true, |all, byte| all & test(byte));
    let skipped = 32 * text.as_bytes().as_chunks().0.iter().take_while(all_pass).count();
    skipped + text.as_bytes()[skipped..].iter().take_while(|byte| test(byte)).count()
}
