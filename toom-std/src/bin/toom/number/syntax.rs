//! The grammar of an integer: blank and `#` lines, a quote, a sign, `0x`, digits with
//! [gaps](super::layout) between them, a suffix, the closing quote, blanks.

use std::io::ErrorKind;
use std::mem;

use super::characters::{Separator, closing_quote, is_invisible, is_minus, leading, quoted};
use super::layout::Layout;
use super::opening::Opening;
use super::stray::{Place, Stray};
use super::{Error, Number, Position, Rules};

#[derive(Clone, Copy, PartialEq)]
enum State {
    Start,
    InComment,
    /// Collecting the [`Opening`], none of which has been read yet.
    LookingAhead,
    /// At the first character of the opening.
    Opening,
    AfterQuote,
    AfterSign,
    /// One zero, which may begin `0x`.
    AfterZero,
    AfterPrefix,
    AfterDigit,
    /// Inside LaTeX's `{,}`, which opened there and needs this character next.
    InBraces(Position, char),
    /// After a suffix or the closing quote.
    End,
}

pub struct Parser {
    number: Number,
    rules: Rules,
    state: State,
    layout: Layout,
    opening: Opening,
    opening_at: Position,
    /// The quote that is still to close, and where it opened.
    quote: Option<(char, Position)>,
    /// Where the next character is.
    at: Position,
    /// The characters of this line that take no room, or are not wrapped with the number.
    uncounted: u64,
    /// Those just before the next character.
    carriage_returns: u64,
    has_comma_or_dot: bool,
    /// A fault that waits for the next character, to name its cause.
    stray: Option<Stray>,
}

impl Parser {
    pub fn new(rules: Rules) -> Self {
        Self {
            number: Number { hex: rules.hex, ..Number::default() },
            rules,
            state: State::Start,
            layout: Layout::default(),
            opening: Opening::default(),
            opening_at: Position { line: 1, column: 1 },
            quote: None,
            at: Position { line: 1, column: 1 },
            uncounted: 0,
            carriage_returns: 0,
            has_comma_or_dot: false,
            stray: None,
        }
    }

    /// A fault here, unless there was one before.
    pub fn fault(&self, cause: impl Into<String>) -> Error {
        self.stray
            .map_or_else(|| Error::Syntax(self.at, cause.into()), |stray| self.refusal(stray, None))
    }

    fn refusal(&self, stray: Stray, next: Option<char>) -> Error {
        match self.opening.cause() {
            Some(cause) => Error::Syntax(self.opening_at, cause),
            None => stray.refusal(next),
        }
    }

    pub fn feed(&mut self, mut text: &str) -> Result<(), Error> {
        loop {
            if let Some(stray) = self.stray {
                return text
                    .chars()
                    .next()
                    .map_or(Ok(()), |next| Err(self.refusal(stray, Some(next))));
            }
            let run = match self.state {
                State::Start
                    if text.starts_with(|c: char| {
                        !(c == '#' || c.is_whitespace() || is_invisible(c))
                    }) =>
                {
                    self.state = State::LookingAhead;
                    continue;
                }
                State::LookingAhead => {
                    let Some(rest) = self.opening.extend(text) else { return Ok(()) };
                    text = rest;
                    self.read_opening()?;
                    continue;
                }
                State::InComment | State::InBraces(..) | State::End => 0,
                _ if self.number.hex => leading(text, u8::is_ascii_hexdigit),
                _ => leading(text, u8::is_ascii_digit),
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

    fn read_opening(&mut self) -> Result<(), Error> {
        self.number.hex |= self.opening.has_bytes_between_colons();
        (self.state, self.opening_at) = (State::Opening, self.at);
        let text = self.opening.text().to_owned();
        self.feed(&text)
    }

    pub fn finish(mut self) -> Result<Number, Error> {
        if self.state == State::LookingAhead {
            self.read_opening()?;
        }
        if let Some(stray) = self.stray {
            return Err(self.refusal(stray, None));
        }
        // A closing apostrophe has passed for a separator.
        let (gap, quote) = (&mut self.layout.gap, &mut self.quote);
        if gap.mark.zip(*quote).is_some_and(|(mark, quote)| mark.0 == quote.0) {
            (gap.mark, *quote) = (None, None);
        }
        let width =
            if gap.line_breaks > 0 { gap.line_width } else { self.at.column - 1 - self.uncounted };
        let width = width.saturating_sub(gap.spaces);
        let fault_at = |at, cause: &str| Err(Error::Syntax(at, cause.into()));
        match (self.state, gap.mark, gap.backslash, *quote) {
            (State::Start | State::InComment, ..) => {
                fault_at(self.at, "there is no number: the input is empty or blank")
            }
            (State::AfterQuote | State::AfterSign | State::AfterPrefix, ..) => {
                fault_at(self.at, "the input ends before the first digit")
            }
            (State::InBraces(at, _), ..) => Err(stray_brace(at)),
            (_, Some((mark, at)), ..) => {
                fault_at(at, &format!("no digit follows {}", quoted(mark)))
            }
            (_, _, Some(at), _) => {
                fault_at(at, "no digit follows this backslash, so the number is cut short")
            }
            (.., Some((_, at))) => {
                fault_at(at, "this quote is not closed, so the number is cut short")
            }
            _ => self.layout.finish(width, self.number.hex, self.rules).map(|()| self.number),
        }
    }

    #[inline]
    fn digits(&mut self, run: &[u8]) -> Result<(), Error> {
        let (digits, most) = (&mut self.number.digits, self.rules.max_digits);
        self.layout.digits(run.len(), self.at, self.number.hex, digits.is_empty())?;
        let zeros = if digits.is_empty() {
            run.iter().take_while(|&&digit| digit == b'0').count()
        } else {
            0
        };
        let room = most - digits.len();
        if run.len() - zeros > room {
            self.at.column += (zeros + room) as u64;
            return Err(self.fault(format!("an operand may have at most {most} digits")));
        }
        digits.try_reserve(run.len()).map_err(|_| Error::Io(ErrorKind::OutOfMemory.into()))?;
        // Letters have bit 6 set, and 1 to 6 in their low bits.
        digits.extend(run[zeros..].iter().map(|digit| (digit & 0xf) + 9 * (digit >> 6)));

        let may_be_prefix = run == b"0"
            && matches!(self.state, State::Opening | State::AfterQuote | State::AfterSign);
        self.state = if may_be_prefix { State::AfterZero } else { State::AfterDigit };
        self.at.column += run.len() as u64;
        self.carriage_returns = 0;
        Ok(())
    }

    #[inline]
    fn line_break(&mut self) -> Result<(), Error> {
        self.state = match self.state {
            State::Start | State::InComment => State::Start,
            State::LookingAhead | State::Opening | State::AfterQuote => self.state,
            State::AfterSign | State::AfterPrefix => {
                return Err(self.fault("the line ends before the first digit"));
            }
            State::InBraces(at, _) => return Err(stray_brace(at)),
            State::AfterZero | State::AfterDigit | State::End => {
                let gap = &mut self.layout.gap;
                if gap.line_breaks == 0 {
                    gap.line_width = self.at.column - 1 - self.uncounted;
                }
                gap.line_breaks += 1;
                if self.state == State::End { State::End } else { State::AfterDigit }
            }
        };
        (self.at, self.uncounted) = (Position { line: self.at.line + 1, column: 1 }, 0);
        Ok(())
    }

    fn other(&mut self, c: char) -> Result<(), Error> {
        match (c, mem::take(&mut self.carriage_returns)) {
            // CR CR LF is one line end that was converted twice.
            ('\n', 2) => {
                self.at.line -= 1;
                self.layout.gap.line_breaks = self.layout.gap.line_breaks.saturating_sub(1);
            }
            ('\n', 0) => self.line_break()?,
            ('\n', _) => {}
            ('\r', before) => {
                self.carriage_returns = before + 1;
                self.line_break()?;
            }
            ('\u{85}' | '\u{2028}' | '\u{2029}' | '\x0b' | '\x0c', _)
                if self.state != State::InComment =>
            {
                self.line_break()?
            }
            _ if is_invisible(c) => {
                (self.at.column, self.uncounted) = (self.at.column + 1, self.uncounted + 1)
            }
            _ => (self.state, self.at.column) = (self.state_after(c)?, self.at.column + 1),
        }
        Ok(())
    }

    /// For a visible character in a line.
    fn state_after(&mut self, c: char) -> Result<State, Error> {
        let (gap, at) = (&mut self.layout.gap, self.at);
        let closes = self.quote.is_some_and(|(quote, _)| quote == c);
        Ok(match (self.state, c) {
            (State::Start, '#') => State::InComment,
            (State::InComment, _) if c != '\0' => State::InComment,
            (State::Start | State::AfterQuote | State::End, _) if c.is_whitespace() => {
                self.uncounted += 1;
                self.state
            }
            (State::Opening, _) if closing_quote(c).is_some() => {
                self.quote = closing_quote(c).map(|quote| (quote, at));
                State::AfterQuote
            }
            (State::Opening | State::AfterQuote, _) if c == '+' || is_minus(c) => {
                self.number.negative = c != '+';
                State::AfterSign
            }
            (State::AfterZero, 'x' | 'X') => {
                (self.number.hex, self.layout) = (true, Layout::after_prefix());
                State::AfterPrefix
            }
            (State::InBraces(at, ','), ',') => State::InBraces(at, '}'),
            (State::InBraces(at, '}'), '}') => {
                (gap.mark, self.has_comma_or_dot) = (Some((',', at)), true);
                State::AfterDigit
            }
            (State::InBraces(at, _), _) => return Err(stray_brace(at)),
            (State::AfterZero | State::AfterDigit, _) => {
                let is_mark = c == '_' || Separator::from_mark(c, self.number.hex).is_some();
                match c {
                    _ if c.is_whitespace() => {
                        gap.space.get_or_insert(at);
                        // A tab separates columns, never thousands.
                        gap.spaces += if c == '\t' { 2 } else { 1 };
                        gap.has_ascii_space |= c.is_ascii();
                    }
                    '\\' if gap.backslash.is_none() && gap.line_breaks == 0 => {
                        gap.backslash = Some(at)
                    }
                    ',' if gap.mark.is_none()
                        && gap.backslash == Some(Position { column: at.column - 1, ..at }) =>
                    {
                        gap.mark = gap.backslash.take().map(|backslash| (c, backslash));
                        gap.is_thin_space = true;
                    }
                    '{' if gap.mark.is_none() && !self.number.hex => {
                        return Ok(State::InBraces(at, ','));
                    }
                    _ if is_mark && gap.mark.is_none() => {
                        gap.mark = Some((c, at));
                        self.has_comma_or_dot |= matches!(c, ',' | '.');
                    }
                    'n' | 'L'
                        if gap.mark.is_none() && gap.space.is_none() && gap.line_breaks == 0 =>
                    {
                        self.uncounted += 1;
                        return Ok(State::End);
                    }
                    _ if closes => return Ok(self.close_quote()),
                    _ => return Ok(self.unexpected(c)),
                }
                State::AfterDigit
            }
            (State::End, _) if closes => self.close_quote(),
            (State::End, _) => {
                return Err(self
                    .fault(format!("{} follows the number, and only one is accepted", quoted(c))));
            }
            _ => self.unexpected(c),
        })
    }

    fn close_quote(&mut self) -> State {
        (self.quote, self.uncounted) = (None, self.uncounted + 1);
        State::End
    }

    fn unexpected(&mut self, character: char) -> State {
        let place = match (self.state, self.layout.gap.mark) {
            (State::AfterZero, _) => Place::LoneZero,
            (State::AfterDigit, Some(('.', at))) => Place::Dot(at),
            (State::AfterDigit, _) if self.layout.gap.line_breaks > 0 => Place::NewLine,
            (State::AfterDigit, _) => Place::Digits,
            _ => Place::NoDigit,
        };
        let (at, hex, is_plainly_decimal) = (self.at, self.number.hex, self.has_comma_or_dot);
        self.stray = Some(Stray { character, at, place, hex, is_plainly_decimal });
        self.state
    }
}

fn stray_brace(at: Position) -> Error {
    Error::Syntax(at, "'{' is not a decimal digit".into())
}
