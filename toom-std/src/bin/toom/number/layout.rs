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
    has_backslash: bool,
    /// The first line that follows a break with no backslash, and the first after a blank line.
    after_plain_break: Option<Position>,
    after_blank_line: Option<Position>,
    /// Some break has no mark that continues the number.
    has_bare_break: bool,
    /// Some separator is inside a line.
    has_groups_in_line: bool,
}

impl Layout {
    /// Takes `count` digits at `at`, and judges the gap before them.
    #[inline]
    pub fn digits(
        &mut self,
        count: usize,
        at: Position,
        hex: bool,
        value_is_zero: bool,
    ) -> Result<(), Error> {
        let Gap { mark, is_thin_space, space, spaces, backslash, line_breaks, line_width } =
            mem::take(&mut self.gap);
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
            self.has_groups_in_line |= line_breaks == 0;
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
            self.has_bare_break |= backslash.is_none() && mark.is_none();
            self.after_plain_break = self.after_plain_break.or(backslash.is_none().then_some(at));
            self.after_blank_line = self.after_blank_line.or((line_breaks > 1).then_some(at));
        }
        self.grouping.digits(count);
        (self.line.number, self.line.digits) = (at.line, self.line.digits + count as u64);
        Ok(())
    }

    /// Judges the whole, whose last line has `width` characters. Says how it was read, if a list would
    /// look the same.
    pub fn finish(mut self, width: u64, hex: bool, rules: Rules) -> Result<Option<String>, Error> {
        let groups = self.grouping.finish(hex, rules.hex)?;
        self.lines.push(Line { characters: width, ..self.line });
        let lines = self.lines.count();
        let is_in_blocks = matches!(groups, Groups::LikeAList(4..))
            || hex && groups != Groups::None
            || lines > 2 && self.lines.most_digits > 2;
        let only_one =
            |at, cause| Err(Error::Syntax(at, format!("{cause}, and only one number is accepted")));
        match (self.after_blank_line, self.after_plain_break) {
            (Some(at), _) if !is_in_blocks => return only_one(at, "digits follow a blank line"),
            (_, Some(at)) if self.has_backslash => {
                return only_one(at, "the line before this has no backslash");
            }
            (_, Some(_)) => self.lines.finish()?,
            _ => {}
        }
        // One number a line, each with a comma after it, is a list too.
        let is_column =
            self.after_plain_break.is_some() && groups != Groups::None && !self.has_groups_in_line;
        let parts = match groups {
            Groups::LikeAList(count) => format!("{count} groups"),
            _ if self.has_bare_break || is_column || self.after_blank_line.is_some() => {
                format!("{lines} lines")
            }
            _ => return Ok(None),
        };
        Ok(Some(format!("read {parts} as one number")))
    }
}
