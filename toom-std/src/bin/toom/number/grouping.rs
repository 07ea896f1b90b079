//! Checks that separators make regular groups, and so are not a decimal point or a list.
//!
//! A line may break inside a group or in place of a separator. So groups are regular if no run of
//! digits is longer than one, and all separators are a whole number of them apart.

use super::characters::Separator;
use super::{Error, Position};

#[derive(Default)]
pub struct Grouping {
    /// All digits so far, leading zeros too.
    digits: u64,
    /// The digits since the last separator or line break.
    run: u64,
    longest_run: u64,
    /// The same without the last run.
    longest_closed_run: u64,
    cuts: Option<Cuts>,
}

/// The separators so far.
struct Cuts {
    separator: Separator,
    first_at: Position,
    /// The digits before the first, and before the last.
    first: u64,
    last: u64,
    /// The greatest common divisor of the distances between them; 0 if there is one separator.
    period: u64,
    /// Where that divisor last changed, or the first separator.
    changed_at: Position,
    /// The first follows a lone 0, as in 0,125.
    after_zero: bool,
    /// Some gap is a tab or several spaces, as between columns.
    has_wide_gap: bool,
}

/// Whether regular groups could be a list. If so, this holds the place of the first separator.
#[derive(Clone, Copy)]
pub enum Groups {
    /// There are none, one at an end is short, or no list is written so.
    OfOneNumber,
    Equal(Position),
    /// Of three digits each, between spaces.
    EqualThousands(Position),
}

impl Grouping {
    pub fn digits(&mut self, count: usize) {
        self.digits += count as u64;
        self.run += count as u64;
        self.longest_run = self.longest_run.max(self.run);
    }

    pub fn line_break(&mut self) {
        (self.run, self.longest_closed_run) = (0, self.longest_run);
    }

    pub fn separator(
        &mut self,
        separator: Separator,
        at: Position,
        is_wide: bool,
        value_is_zero: bool,
    ) -> Result<(), Error> {
        self.line_break();
        let cuts = self.cuts.get_or_insert(Cuts {
            separator,
            first_at: at,
            first: self.digits,
            last: self.digits,
            period: 0,
            changed_at: at,
            after_zero: value_is_zero && self.digits == 1,
            has_wide_gap: false,
        });
        if cuts.separator != separator {
            let [first, second] = [cuts.separator, separator].map(Separator::name);
            return Err(Error::Syntax(
                at,
                format!("{first}s and {second}s are mixed, and only one integer is accepted"),
            ));
        }
        let distance = self.digits - cuts.last;
        if distance != cuts.period && gcd(distance, cuts.period) != cuts.period {
            (cuts.period, cuts.changed_at) = (gcd(distance, cuts.period), at);
        }
        (cuts.last, cuts.has_wide_gap) = (self.digits, cuts.has_wide_gap || is_wide);
        Ok(())
    }

    /// `bytes` allows groups of two digits.
    pub fn finish(&self, hex: bool, bytes: bool) -> Result<Groups, Error> {
        let Some(cuts) = &self.cuts else { return Ok(Groups::OfOneNumber) };
        let (separator, after) = (cuts.separator, self.digits - cuts.last);
        let width =
            self.longest_run.max(if bytes || separator == Separator::Colon { 2 } else { 3 });
        let count = self.digits.div_ceil(width);
        let from_right = cuts.period.is_multiple_of(width) && after.is_multiple_of(width);
        let from_left = cuts.period.is_multiple_of(width) && cuts.first.is_multiple_of(width);

        let is_fraction =
            count == 2 && cuts.after_zero || separator == Separator::Dot && cuts.period == 0;
        let thousands = from_right && width == 3 && !hex && !is_fraction && !cuts.has_wide_gap;
        let lakhs = separator == Separator::Comma
            && (after, cuts.period) == (3, 2)
            && self.longest_closed_run <= 2;
        let is_regular = (from_left || from_right)
            && count > 2
            && !matches!(separator, Separator::Colon | Separator::Undecodable);
        match separator {
            Separator::Space if thousands && self.digits.is_multiple_of(3) => {
                Ok(Groups::EqualThousands(cuts.first_at))
            }
            _ if thousands || lakhs => Ok(Groups::OfOneNumber),
            Separator::Colon if width == 2 && from_right => Ok(Groups::OfOneNumber),
            Separator::Dot => Err(Error::Syntax(
                cuts.first_at,
                "there is a decimal point, and only integers are accepted".into(),
            )),
            _ if is_regular && from_left && from_right && width > 2 => {
                Ok(Groups::Equal(cuts.first_at))
            }
            _ if is_regular => Ok(Groups::OfOneNumber),
            _ => {
                let name = separator.name();
                let kind = match separator {
                    Separator::Colon => "bytes",
                    Separator::Undecodable => "thousands",
                    _ if hex || cuts.period > 0 => "digits evenly",
                    _ => "thousands",
                };
                let cause =
                    format!("this {name} does not group {kind}, and only one integer is accepted");
                Err(Error::Syntax(cuts.changed_at, cause))
            }
        }
    }
}

fn gcd(a: u64, b: u64) -> u64 {
    if b == 0 { a } else { gcd(b, a % b) }
}
