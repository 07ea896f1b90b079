//! Checks that lines with no mark between them are one wrapped number, and so are not a list.
//!
//! There are three or more, of one width, with a short one at an end. Programs wrap by digits, by
//! characters or by groups, so one of those measures has to fit.

use std::cmp::Ordering;

use super::{Error, Position};

/// The least width that is taken for wrapping, rather than for a list of small numbers.
const MIN_WIDTH: u64 = 4;
/// The same if the first line is short, as it is in a rising list.
const MIN_WIDTH_AFTER_SHORT_LINE: u64 = 20;

/// One line, from its first character to its line break.
#[derive(Clone, Copy, Default)]
pub struct Line {
    pub number: u64,
    pub digits: u64,
    pub characters: u64,
    /// The digits before the number's first separator, if that is in this line.
    pub first_group: u64,
}

#[derive(Default)]
pub struct Lines {
    count: u64,
    measures: [Widths; 3],
}

#[derive(Default)]
struct Widths {
    first: u64,
    /// That of the second line.
    full: u64,
    full_lines: u64,
    /// A line that is short, and so must be the last.
    short: Option<u64>,
    /// The first line after the second that fits no wrapping.
    ragged: Option<u64>,
}

/// The first that any measure finds is the verdict.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Shape {
    AllEqual,
    Wrapped,
    TooNarrow,
    /// From this line on, if not from the second.
    Ragged(Option<u64>),
}

impl Lines {
    pub fn count(&self) -> u64 {
        self.count
    }

    #[inline]
    pub fn push(&mut self, line: Line) {
        let widths = [line.digits, line.characters, line.digits - line.first_group];
        for (measure, width) in self.measures.iter_mut().zip(widths) {
            measure.push(self.count, line.number, width);
        }
        self.count += 1;
    }

    /// `at` is the first line that no mark joins to the one before.
    pub fn check_wrapped(&self, at: Position) -> Result<(), Error> {
        let [digits, characters, groups] = self.measures.each_ref().map(Widths::shape);
        Err(match digits.min(characters).min(groups) {
            _ if self.count == 2 => Error::list(at, "there are two lines of digits"),
            Shape::Wrapped => return Ok(()),
            Shape::AllEqual => Error::list(at, "the lines are all of one width"),
            Shape::TooNarrow => Error::list(at, "the lines are short"),
            Shape::Ragged(line) => Error::list(
                line.map_or(at, |line| Position { line, column: 1 }),
                "the lines are of ragged length",
            ),
        })
    }
}

impl Widths {
    #[inline]
    fn push(&mut self, index: u64, number: u64, width: u64) {
        match index {
            0 => self.first = width,
            1 => (self.full, self.full_lines) = (width, 1),
            _ if self.ragged.is_some() => {}
            _ if self.short.is_some() || width > self.full => {
                self.ragged = self.short.or(Some(number))
            }
            _ if width < self.full => self.short = Some(number),
            _ => self.full_lines += 1,
        }
    }

    fn shape(&self) -> Shape {
        let min_width = match self.first.cmp(&self.full) {
            _ if self.ragged.is_some() => return Shape::Ragged(self.ragged),
            Ordering::Equal if self.short.is_none() => return Shape::AllEqual,
            Ordering::Equal => MIN_WIDTH,
            Ordering::Less if self.full_lines >= 2 => MIN_WIDTH_AFTER_SHORT_LINE,
            _ => return Shape::Ragged(None),
        };
        if self.full < min_width { Shape::TooNarrow } else { Shape::Wrapped }
    }
}
