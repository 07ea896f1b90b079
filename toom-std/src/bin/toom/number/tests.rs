use super::read;

fn outcome(bytes: impl AsRef<[u8]>, max_digits: usize) -> String {
    match read(bytes.as_ref(), max_digits) {
        Ok(number) => {
            let (sign, prefix) =
                (if number.negative { "-" } else { "" }, if number.hex { "0x" } else { "" });
            format!("{sign}{prefix}{}", String::from_utf8(number.ascii).unwrap())
        }
        Err(error) => error.to_string(),
    }
}

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    format!("\u{feff}{text}").encode_utf16().flat_map(bytes).collect()
}

#[test]
fn every_way_of_saving_a_number_reads_the_same() {
    let forms = [
        "1234567890",
        "+0001234567890\n",
        "\r\n\r\n \t1234567890 \t\r\n\r\n",
        "1234\n5678\n90\n",
        "  1234  \r\n  567890\r",
        "1234\\\n5678\\\r\n90\n",
        "1_234_567_890",
        "12_3456_7890",
        "1,234,567,890",
        "001,234,567,890",
        "1 234 567 890",
        "1\u{a0}234\u{202f}567\u{2009}890",
        "1,234,\n567,8\n90",
        "1,234\n,567,890",
        "1 234\n567 890",
        "1 23\n4 567 \n890",
    ];
    for form in forms {
        let marked = format!("\u{feff}{form}").into_bytes();
        for bytes in
            [form.into(), marked, utf16(form, u16::to_le_bytes), utf16(form, u16::to_be_bytes)]
        {
            assert_eq!(outcome(bytes, 10), "1234567890", "{form:?}");
        }
    }
}

#[test]
fn signs_hex_and_zero() {
    for (text, expected) in [
        ("-12", "-12"),
        ("-0X00dead_BEEF\n12", "-0xdeadBEEF12"),
        ("0", ""),
        ("000", ""),
        ("0 5\n55 \n550", "555550"),
        ("0x0", "0x"),
    ] {
        assert_eq!(outcome(text, 10), expected);
    }
}

#[test]
fn anything_else_is_refused_with_its_place_and_cause() {
    let faults = [
        ("", "line 1, column 1: there is no number"),
        (" \r\n\n", "line 3, column 1: there is no number"),
        ("12.5", "line 1, column 3: there is a decimal point"),
        ("12,5", "line 1, column 3: this comma does not group thousands"),
        ("0,125", "line 1, column 2: this comma does not group thousands"),
        ("1234,567", "line 1, column 5: this comma does not group thousands"),
        ("1,234567", "line 1, column 2: this comma does not group thousands"),
        ("1,23,456", "line 1, column 2: this comma does not group thousands"),
        ("12 34", "line 1, column 3: this space does not group thousands"),
        ("12  345", "line 1, column 3: digits follow this space"),
        ("12\t345", "line 1, column 3: digits follow this space"),
        ("12, 345", "line 1, column 4: digits follow this space"),
        ("0x12 345", "line 1, column 5: digits follow this space"),
        ("1,234 567", "line 1, column 6: commas and spaces are mixed"),
        ("12\n\n34", "line 3, column 1: digits follow a blank line"),
        ("12\r\n3x4", "line 2, column 2: 'x' is not a decimal digit"),
        ("00x1", "line 1, column 3: 'x' is not a decimal digit"),
        ("1e5", "line 1, column 2: 'e' is not a decimal digit"),
        ("0xfg", "line 1, column 4: 'g' is not a hexadecimal digit"),
        ("0x1,234", "line 1, column 4: ',' is not a hexadecimal digit"),
        ("--1", "line 1, column 2: '-' is not a decimal digit"),
        ("- 1", "line 1, column 2: ' ' is not a decimal digit"),
        ("1\n-2", "line 2, column 1: '-' is not a decimal digit"),
        ("_1", "line 1, column 1: '_' is not a decimal digit"),
        ("1__2", "line 1, column 3: '_' is not a decimal digit"),
        ("1,", "line 1, column 2: no digit follows this ','"),
        ("1\\2", "line 1, column 2: a backslash must end its line"),
        ("12\\\n", "line 1, column 3: no digit follows this backslash"),
        ("-", "line 1, column 2: the input ends before the first digit"),
        ("0x", "line 1, column 3: the input ends before the first digit"),
        ("1\x002\0", "line 1, column 2: there is a NUL"),
        ("0012345678901", "line 1, column 13: an operand may have at most 10 digits"),
    ];
    for (text, expected) in faults {
        let message = outcome(text, 10);
        assert!(message.starts_with(expected), "{text:?}: {message}");
    }
    assert_eq!(outcome(b"12\xa0345", 10), "line 1, column 3: the text is not valid UTF-8");
    assert_eq!(outcome(b"\xff\xfe1\x002", 10), "line 1, column 2: the text is not valid UTF-16LE");
}

#[test]
fn a_token_may_straddle_two_blocks() {
    for padding in 65_520..65_540 {
        let blanks = " ".repeat(padding);
        assert_eq!(outcome(format!("{blanks}-0x1f\r\n2e"), 10), "-0x1f2e");
        assert_eq!(outcome(format!("{blanks}1\u{202f}234\u{202f}567"), 10), "1234567");
    }
}

#[test]
fn an_endless_source_is_refused() {
    let error = read(std::io::repeat(b'7'), 200_000).unwrap_err();
    assert_eq!(
        error.to_string(),
        "line 1, column 200001: an operand may have at most 200000 digits"
    );
}
