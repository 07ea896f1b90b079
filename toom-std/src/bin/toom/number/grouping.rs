//! Checks that commas or spaces group thousands, and so are not a decimal comma or a list.

use super::{Error, Position};

#[derive(Default)]
pub struct Grouping {
    last: Option<Separator>,
    /// All digits so far, leading zeros too.
    digits: u64,
    /// The digits since the last separator or line break.
    run: u64,
    longest_run: u64,
}

#[derive(Clone, Copy)]
struct Separator {
    is_comma: bool,
    at: Position,
    digits_before: u64,
    /// It follows a lone 0, as in 0,125.
    after_zero: bool,
}

impl Separator {
    fn misplaced(self) -> Error {
        let cause = if self.is_comma {
            "this comma does not group thousands, and only integers are accepted"
        } else {
            "this space does not group thousands, and only one number is accepted"
        };
        Error::Syntax(self.at, cause.into())
    }
}

impl Grouping {
    pub fn digits(&mut self, count: usize) -> Result<(), Error> {
        self.digits += count as u64;
        self.run += count as u64;
        self.longest_run = self.longest_run.max(self.run);
        self.last.filter(|_| self.run > 3).map_or(Ok(()), |last| Err(last.misplaced()))
    }

    /// A line may break inside a group or in place of a separator.
    pub fn line_break(&mut self) {
        self.run = 0;
    }

    pub fn separator(
        &mut self,
        is_comma: bool,
        at: Position,
        value_is_zero: bool,
    ) -> Result<(), Error> {
        self.check_last_group()?;
        let after_zero = value_is_zero && self.digits == 1;
        let separator = Separator { is_comma, at, digits_before: self.digits, after_zero };
        if self.longest_run > 3 {
            return Err(separator.misplaced());
        } else if self.last.is_some_and(|last| last.is_comma != is_comma) {
            return Err(Error::Syntax(
                at,
                "commas and spaces are mixed, and only one number is accepted".into(),
            ));
        }
        (self.last, self.run) = (Some(separator), 0);
        Ok(())
    }

    pub fn finish(&self) -> Result<(), Error> {
        self.check_last_group()?;
        let is_fraction = |last: &Separator| last.after_zero && self.digits == 4;
        self.last.filter(is_fraction).map_or(Ok(()), |last| Err(last.misplaced()))
    }

    fn check_last_group(&self) -> Result<(), Error> {
        let uneven = |last: &Separator| !(self.digits - last.digits_before).is_multiple_of(3);
        self.last.filter(uneven).map_or(Ok(()), |last| Err(last.misplaced()))
    }
}
