//! The kinds of character that surround digits.

/// A mark that takes no room: zero-width ones, those of direction, and the soft hyphen.
pub fn is_invisible(c: char) -> bool {
    matches!(c, '\u{ad}' | '\u{61c}' | '\u{feff}')
        || matches!(c, '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2060}'..='\u{2069}')
}

/// The hyphen, the minus sign, and the en dash that word processors put in its place.
pub fn is_minus(c: char) -> bool {
    matches!(c, '-' | '\u{2212}' | '\u{2013}')
}

/// The quote that closes `c`, if that is one.
pub fn closing_quote(c: char) -> Option<char> {
    match c {
        '"' | '\'' | '`' => Some(c),
        '“' => Some('”'),
        '‘' => Some('’'),
        '«' => Some('»'),
        _ => None,
    }
}

/// What may stand between two groups of digits.
#[derive(Clone, Copy, PartialEq)]
pub enum Separator {
    Space,
    /// LaTeX's `\,`, with which no list is written.
    ThinSpace,
    Comma,
    Apostrophe,
    Dot,
    Colon,
    /// A byte that is not UTF-8, such as the no-break space of Windows-1252.
    Undecodable,
}

impl Separator {
    /// Any but a space.
    pub fn from_mark(c: char, hex: bool) -> Option<Self> {
        match c {
            ',' if !hex => Some(Self::Comma),
            '.' if !hex => Some(Self::Dot),
            ':' if hex => Some(Self::Colon),
            '\'' | '’' | 'ʼ' => Some(Self::Apostrophe),
            char::REPLACEMENT_CHARACTER if !hex => Some(Self::Undecodable),
            _ => None,
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Space => "space",
            Self::ThinSpace => "thin space",
            Self::Comma => "comma",
            Self::Apostrophe => "apostrophe",
            Self::Dot => "dot",
            Self::Colon => "colon",
            Self::Undecodable => "undecodable byte",
        }
    }
}

/// A character as a message shows it.
pub fn quoted(c: char) -> String {
    match c {
        char::REPLACEMENT_CHARACTER => "a byte that is not UTF-8".into(),
        _ => format!("{c:?}"),
    }
}

/// How many bytes at the start of `text` pass `test`.
#[inline]
pub fn leading(text: &str, test: impl Fn(&u8) -> bool) -> usize {
    let short = text.bytes().take(4).take_while(&test).count();
    if short < 4 {
        return short;
    }
    // Whole blocks are tested without a branch, which the compiler vectorises.
    let all_pass = |block: &&[u8; 32]| block.iter().fold(true, |all, byte| all & test(byte));
    let skipped = 32 * text.as_bytes().as_chunks().0.iter().take_while(all_pass).count();
    skipped + text.as_bytes()[skipped..].iter().take_while(|byte| test(byte)).count()
}
