//! Why a character that has no place in a number is there. The one after it often tells.

use super::characters::{is_minus, quoted};
use super::{Error, Position};

const EXPRESSION: &str =
    "this is an expression, and only an integer with all its digits is accepted";

#[derive(Clone, Copy)]
pub struct Stray {
    pub character: char,
    pub at: Position,
    pub place: Place,
    pub hex: bool,
    /// A comma or a dot came before, which no hexadecimal number has.
    pub is_plainly_decimal: bool,
}

/// What came before it.
#[derive(Clone, Copy)]
pub enum Place {
    NoDigit,
    LoneZero,
    Digits,
    /// Digits, and then a line break.
    NewLine,
    Dot(Position),
}

impl Stray {
    pub fn refusal(self, next: Option<char>) -> Error {
        let Self { character: c, at, place, .. } = self;
        let left_out = |at| {
            Error::Syntax(at, "digits are left out here, and the whole number is needed".into())
        };
        let may_be_hex = !self.hex && !self.is_plainly_decimal;
        let advice = |condition| {
            if may_be_hex {
                format!(" ({condition}, put hex: before this operand)")
            } else {
                "".into()
            }
        };
        let cause = match (place, c, next) {
            (Place::Dot(dot), '.', _) => return left_out(dot),
            (_, '…' | '⋯', _) | (_, '.' | '[' | '(', Some('.' | '…')) | (_, '<', Some('<')) =>
            {
                return left_out(at);
            }
            (_, '.', _) => "there is a decimal point, and only integers are accepted".into(),
            (_, '\0', _) => {
                "there is a NUL: the input is binary, or UTF-16 without a byte-order mark".into()
            }
            (Place::LoneZero | Place::Digits, _, _) if is_operator(c) => EXPRESSION.into(),
            (Place::NoDigit, '(', Some('0'..='9' | '(')) => EXPRESSION.into(),
            _ if self.hex => format!("{} is not a hexadecimal digit", quoted(c)),
            (Place::LoneZero, 'b' | 'B', Some('0' | '1')) => {
                format!("binary numbers are not accepted{}", advice("if this one is hexadecimal"))
            }
            (
                Place::LoneZero | Place::Digits | Place::Dot(_),
                'e' | 'E',
                Some('0'..='9' | '+' | '-' | '\u{2212}'),
            ) => format!(
                "there is an exponent, and only integers with all their digits are accepted{}",
                advice("if the number is hexadecimal")
            ),
            (_, 'a'..='f' | 'A'..='F', _) => {
                format!("{c:?} is not a decimal digit{}", advice("for hexadecimal without 0x"))
            }
            _ => format!("{} is not a decimal digit", quoted(c)),
        };
        Error::Syntax(at, cause)
    }
}

fn is_operator(c: char) -> bool {
    is_minus(c) || "^*×·/+!<⁰¹²³⁴⁵⁶⁷⁸⁹".contains(c)
}
