//! What lies between the digits: a separator, a line break, or both. A backslash may end a line.

use std::mem;

use super::characters::Separator;
use super::grouping::{Grouping, Groups};
use super::lines::{Line, Lines};
use super::{Error, Position, Rules};

/// What has come since the last digit.
#[derive(Default)]
pub struct Gap {
    /// An underscore, or a separator that is not a space.
    pub mark: Option<(char, Position)>,
    /// The mark is the comma of `\,`.
    pub is_thin_space: bool,
    /// The first space, and how many there are.
    pub space: Option<Position>,
    pub spaces: u64,
    /// Lists are not written with the other spaces.
    pub has_ascii_space: bool,
    pub backslash: Option<Position>,
    pub line_breaks: u64,
    /// The visible characters of the line that the first break ended.
    pub line_width: u64,
}

#[derive(Default)]
pub struct Layout {
    pub gap: Gap,
    grouping: Grouping,
    lines: Lines,
    line: Line,
    has_separator: bool,
    has_ascii_space: bool,
    /// The number began with `0x`.
    has_prefix: bool,
    /// The first line that follows a break with no mark to continue the number.
    after_bare_break: Option<Position>,
    /// The first line after a blank one.
    after_blank_line: Option<Position>,
    /// The first line that follows a break with no backslash.
    after_no_backslash: Option<Position>,
    has_backslash: bool,
}

impl Layout {
    pub fn after_prefix() -> Self {
        Self { has_prefix: true, ..Self::default() }
    }

    /// Takes `count` digits at `at`, and judges the gap before them.
    #[inline]
    pub fn digits(
        &mut self,
        count: usize,
        at: Position,
        hex: bool,
        value_is_zero: bool,
    ) -> Result<(), Error> {
        let Gap {
            mark,
            is_thin_space,
            space,
            spaces,
            has_ascii_space,
            backslash,
            line_breaks,
            line_width,
        } = mem::take(&mut self.gap);
        let separator = match (mark, space, backslash, line_breaks) {
            (.., Some(at), 0) => {
                return Err(Error::Syntax(at, "a backslash must end its line".into()));
            }
            (Some(_), Some(at), _, 0) => {
                return Err(Error::Syntax(
                    at,
                    "digits follow this space, and only one number is accepted".into(),
                ));
            }
            (Some((_, at)), ..) if is_thin_space => Some((Separator::ThinSpace, at)),
            (Some((mark, at)), ..) => {
                Separator::from_mark(mark, hex).map(|separator| (separator, at))
            }
            (None, Some(at), _, 0) => Some((Separator::Space, at)),
            _ => None,
        };
        if let Some((separator, at)) = separator {
            self.grouping.separator(
                separator,
                at,
                spaces > 1 && line_breaks == 0,
                value_is_zero,
            )?;
            self.has_ascii_space |= has_ascii_space;
            if !mem::replace(&mut self.has_separator, true)
                && self.lines.count() == 0
                && line_breaks == 0
            {
                self.line.first_group = self.line.digits;
            }
        }
        if line_breaks > 0 {
            self.grouping.line_break();
            self.lines.push(Line { characters: line_width, ..mem::take(&mut self.line) });
            self.has_backslash |= backslash.is_some();
            let is_bare = backslash.is_none() && mark.is_none();
            self.after_bare_break = self.after_bare_break.or(is_bare.then_some(at));
            self.after_no_backslash = self.after_no_backslash.or(backslash.is_none().then_some(at));
            self.after_blank_line = self.after_blank_line.or((line_breaks > 1).then_some(at));
        }
        self.grouping.digits(count);
        (self.line.number, self.line.digits) = (at.line, self.line.digits + count as u64);
        Ok(())
    }

    /// Judges the whole, whose last line has `width` characters.
    pub fn finish(mut self, width: u64, hex: bool, rules: Rules) -> Result<(), Error> {
        let groups = self.grouping.finish(hex, rules.hex)?;
        self.lines.push(Line { characters: width, ..self.line });
        if rules.join {
            return Ok(());
        }
        match (self.after_no_backslash, self.after_bare_break, self.after_blank_line, groups) {
            (Some(at), ..) if self.has_backslash => {
                Err(Error::list(at, "the line before this has no backslash"))
            }
            (_, _, Some(at), _) if self.after_bare_break.is_none() || self.lines.count() == 2 => {
                Err(Error::list(at, "digits follow a blank line"))
            }
            (_, Some(at), ..) => self.lines.check_wrapped(at),
            // In a list each number would have the prefix.
            _ if self.has_prefix => Ok(()),
            (.., Groups::EqualThousands(_)) if !self.has_ascii_space => Ok(()),
            (.., Groups::Equal(at) | Groups::EqualThousands(at)) => {
                Err(Error::list(at, "the groups of digits are all of one width"))
            }
            (.., Groups::OfOneNumber) => Ok(()),
        }
    }
}
