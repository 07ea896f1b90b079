//! The first characters after any blank and `#` lines, which tell what kind of text this is.

use super::characters::{closing_quote, is_invisible, is_minus};

/// Enough for any label.
const CHARACTERS: usize = 64;

#[derive(Default)]
pub struct Opening(String);

impl Opening {
    /// Takes what it lacks from `text`, and returns the rest if it is now complete.
    pub fn extend<'a>(&mut self, text: &'a str) -> Option<&'a str> {
        let end = text.char_indices().nth(CHARACTERS - self.0.chars().count()).map(|(end, _)| end);
        self.0.push_str(&text[..end.unwrap_or(text.len())]);
        end.map(|end| &text[end..])
    }

    pub fn text(&self) -> &str {
        &self.0
    }

    /// As in `00:ff:45`, which no decimal number resembles.
    pub fn has_bytes_between_colons(&self) -> bool {
        let is_decoration =
            |&c: &char| c == '+' || is_minus(c) || c.is_whitespace() || closing_quote(c).is_some();
        let visible = self.0.chars().filter(|&c| !is_invisible(c));
        let shape =
            visible.skip_while(is_decoration).map(|c| if c.is_ascii_hexdigit() { '0' } else { c });
        shape.take(5).eq("00:00".chars())
    }

    /// Why a text that is known to be no number is none, if its opening shows that.
    pub fn cause(&self) -> Option<String> {
        if self.0.starts_with("-----BEGIN") {
            return Some(
                "this is a PEM block, not an integer: print its number first, as `openssl rsa -modulus` does".into(),
            );
        }
        let (name, rest) = self.0.split_at(self.0.find(['=', ':'])?);
        let is_label = name.starts_with(char::is_alphabetic)
            && name.chars().all(|c| c.is_alphanumeric() || " \t_-()".contains(c))
            && !self.has_bytes_between_colons();
        is_label.then(|| {
            format!("'{name}{}' is a label: remove it, and leave only the number", &rest[..1])
        })
    }
}
