//! The command's number parser. Whatever it accepts must be the digits of the text and nothing
//! else; and a number that is saved in any of the documented ways must be accepted.

#![no_main]

#[path = "../../toom-std/src/bin/toom/number/mod.rs"]
mod number;

use arbitrary::Arbitrary;
use number::{Number, Rules};

const MAX_DIGITS: usize = 300;
const RULES: Rules = Rules { hex: false, join: true, max_digits: MAX_DIGITS, max_bytes: 1 << 20 };

const INVISIBLE: [std::ops::RangeInclusive<char>; 6] = [
    '\u{ad}'..='\u{ad}',
    '\u{61c}'..='\u{61c}',
    '\u{200b}'..='\u{200f}',
    '\u{202a}'..='\u{202e}',
    '\u{2060}'..='\u{2069}',
    '\u{feff}'..='\u{feff}',
];

#[derive(Arbitrary, Debug)]
enum Input<'a> {
    Bytes(&'a [u8]),
    /// Characters that the grammar knows, in any order.
    Tokens(Encoding, Vec<u8>),
    Saved(Encoding, Style, Vec<u8>),
}

#[derive(Arbitrary, Debug)]
enum Encoding {
    Utf8,
    MarkedUtf8,
    Utf16Le,
    Utf16Be,
}

#[derive(Arbitrary, Debug)]
struct Style {
    sign: u8,
    hex: bool,
    separator: u8,
    line_break: u8,
    width: u8,
    blanks: bool,
}

libfuzzer_sys::fuzz_target!(|input: Input<'_>| match input {
    Input::Bytes(bytes) => check_if_accepted(bytes),
    Input::Tokens(encoding, tokens) => {
        let alphabet: Vec<char> =
            "0001234599aeFxX+-_,.:{}'\"#n \t\r\n\\\u{a0}\u{202f}\u{200b}\u{2212}".chars().collect();
        let text: String = tokens.into_iter().map(|token| *pick(&alphabet, token)).collect();
        check_if_accepted(&encoding.encode(&text));
    }
    Input::Saved(encoding, style, digits) => {
        if (1..=MAX_DIGITS).contains(&digits.len()) {
            let text = style.write(&digits);
            let number = number::read(&*encoding.encode(&text), RULES).unwrap();
            assert_eq!(number, strip(&text));
        }
    }
});

fn pick<T>(choices: &[T], choice: u8) -> &T {
    &choices[usize::from(choice) % choices.len()]
}

fn check_if_accepted(bytes: &[u8]) {
    let joined = number::read(bytes, RULES);
    match &joined {
        Ok(number) => assert_eq!(*number, strip(&encoding_rs::UTF_8.decode(bytes).0)),
        Err(error) => assert!(error.to_string().starts_with("line ")),
    }
    // `--join` changes no value, and is advised exactly where it helps.
    match number::read(bytes, Rules { join: false, ..RULES }) {
        Ok(number) => assert_eq!(number, joined.unwrap()),
        Err(error) => assert_eq!(error.to_string().ends_with("--join)"), joined.is_ok()),
    }
}

/// Reads a number by deleting all decoration. What is left must be a sign, a prefix and digits.
fn strip(text: &str) -> Number {
    let visible: String =
        text.chars().filter(|&c| !INVISIBLE.iter().any(|range| range.contains(&c))).collect();
    let lines = visible
        .split(['\r', '\n'])
        .map(|line| line.split_once('#').map_or(line, |(before, _)| before));
    let bare: String = lines
        .clone()
        .flat_map(str::chars)
        .filter(|&c| !c.is_whitespace() && !"_,.:{}\\'’ʼ\"`“”‘«»\u{fffd}".contains(c))
        .collect();
    let bare =
        bare.strip_suffix(['n', 'L']).unwrap_or(&bare).replace(['\u{2212}', '\u{2013}'], "-");
    let unsigned = bare.strip_prefix(['+', '-']).unwrap_or(&bare);
    let hex = unsigned.strip_prefix("0x").or(unsigned.strip_prefix("0X"));
    let hex = hex.or(lines.clone().any(|line| line.contains(':')).then_some(unsigned));
    let digits = hex.unwrap_or(unsigned);
    let value = |c: char| c.to_digit(if hex.is_some() { 16 } else { 10 }).unwrap() as u8;
    let values: Vec<u8> = digits.trim_start_matches('0').chars().map(value).collect();
    assert!(!digits.is_empty() && values.len() <= MAX_DIGITS);
    let number = Number { negative: bare.starts_with('-'), hex: hex.is_some(), digits: values };
    assert!(number.digits.iter().all(|&digit| u32::from(digit) < number.radix()));
    number
}

impl Encoding {
    fn encode(&self, text: &str) -> Vec<u8> {
        let marked = format!("\u{feff}{text}");
        match self {
            Self::Utf8 => text.into(),
            Self::MarkedUtf8 => marked.into(),
            Self::Utf16Le => marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            Self::Utf16Be => marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        }
    }
}

impl Style {
    fn write(&self, digits: &[u8]) -> String {
        let (alphabet, separators): (&[u8], &[&str]) = if self.hex {
            (b"0123456789abcdefABCDEF", &["", "_"])
        } else {
            (b"0123456789", &["", "_", ",", " ", "\u{a0}"])
        };
        // 0,125 is refused, as it is more likely a fraction.
        let is_fraction = digits.len() == 4 && *pick(alphabet, digits[0]) == b'0';
        let separator = if is_fraction { "" } else { *pick(separators, self.separator) };
        let mut body = Vec::new();
        for (i, &digit) in digits.iter().enumerate() {
            body.extend(
                separator.chars().filter(|_| i > 0 && (digits.len() - i).is_multiple_of(3)),
            );
            body.push(char::from(*pick(alphabet, digit)));
        }
        // Programs wrap the sign and the prefix with the digits.
        let start =
            format!("{}{}", pick(&["", "+", "-"], self.sign), if self.hex { "0x" } else { "" });
        body.splice(..0, start.chars());
        let lines: Vec<String> =
            body.chunks(4 + usize::from(self.width)).map(String::from_iter).collect();
        let body = lines.join(*pick(&["\n", "\r\n", "\\\n", "\\\r\n"], self.line_break));
        let blanks = if self.blanks { " \r\n\n\t" } else { "" };
        format!("{blanks}{body}{blanks}")
    }
}
