//! Checks that lines are those of one number that was broken into lines, and so are not a list.
//!
//! They are of one length. The last may be short, and so may the first if two full ones follow it.
//! Programs wrap by digits, by characters or by groups, so one of those measures has to fit.

use super::{Error, Position};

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
    measures: [Lengths; 3],
    /// The digits of the longest.
    pub most_digits: u64,
}

#[derive(Default)]
struct Lengths {
    first: u64,
    /// That of the second line.
    full: u64,
    full_lines: u64,
    /// A line that is short, and so must be the last.
    short: Option<u64>,
    /// The first line that fits no wrapping.
    ragged: Option<u64>,
    second: u64,
}

impl Lines {
    pub fn count(&self) -> u64 {
        self.count
    }

    #[inline]
    pub fn push(&mut self, line: Line) {
        let lengths = [line.digits, line.characters, line.digits - line.first_group];
        for (measure, length) in self.measures.iter_mut().zip(lengths) {
            measure.push(self.count, line.number, length);
        }
        self.count += 1;
        self.most_digits = self.most_digits.max(line.digits);
    }

    pub fn finish(&self) -> Result<(), Error> {
        let faults = self.measures.each_ref().map(|measure| measure.first_ragged(self.count));
        let [Some(line), Some(_), Some(_)] = faults else { return Ok(()) };
        let cause = "the lines are of ragged length, as in a list, and only one number is accepted";
        Err(Error::Syntax(Position { line, column: 1 }, cause.into()))
    }
}

impl Lengths {
    #[inline]
    fn push(&mut self, index: u64, number: u64, length: u64) {
        match index {
            0 => self.first = length,
            1 => (self.full, self.full_lines, self.second) = (length, 1, number),
            _ if self.ragged.is_some() => {}
            _ if self.short.is_some() || length > self.full => {
                self.ragged = self.short.or(Some(number))
            }
            _ if length < self.full => self.short = Some(number),
            _ => self.full_lines += 1,
        }
    }

    fn first_ragged(&self, count: u64) -> Option<u64> {
        let first_fits = match self.first.cmp(&self.full) {
            std::cmp::Ordering::Less => self.full_lines >= 2,
            std::cmp::Ordering::Equal => true,
            std::cmp::Ordering::Greater => count <= 2,
        };
        self.ragged.or((!first_fits).then_some(self.second))
    }
}
