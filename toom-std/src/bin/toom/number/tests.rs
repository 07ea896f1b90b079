use super::{Rules, read};

fn rules(max_digits: usize) -> Rules {
    Rules { hex: false, join: false, max_digits, max_bytes: 1 << 20 }
}

/// The value without leading zeros, or the error.
fn reading(bytes: impl AsRef<[u8]>, rules: Rules) -> String {
    match read(bytes.as_ref(), rules) {
        Ok(number) => {
            let (sign, prefix) =
                (if number.negative { "-" } else { "" }, if number.hex { "0x" } else { "" });
            let digits: String = number.digits.iter().map(|digit| format!("{digit:x}")).collect();
            format!("{sign}{prefix}{digits}")
        }
        Err(error) => error.to_string(),
    }
}

fn outcome(bytes: impl AsRef<[u8]>, max_digits: usize) -> String {
    reading(bytes, rules(max_digits))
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
        "1234\r\r\n5678\r\r\n90\r\r\n",
        "1234\n5678\n\n90",
        "1234 5678 90",
        "12 3456 7890",
        "123  456\t789 0",
        "  1234  \r\n  5678\r  90",
        "1'234'567’890",
        "1,23,45,67,890",
        "1.234.567.890",
        "1\\,234\\,567\\,890",
        "1{,}234{,}567{,}890",
        "1\u{2003}234\u{3000}567\u{205f}890",
        "\u{200e}123\u{200b}45\u{ad}67\u{2060}890\u{202c}",
        "1234567890n\n",
        "1234567890L",
        "\"1234567890\"\r\n",
        "'1'234'567'890'",
        "“1234567890n”",
        "# 2 lines – of “title”\n\n  # 99\n1234567890",
        "1234\\\n5678\\\r\n90\n",
        "1_234_567_890",
        "12_3456_7890",
        "1,234,567,890",
        "001,234,567,890",
        "1 234 567 890",
        "1\u{a0}234\u{202f}567\u{2009}890",
        "1,234,\n567,89\n0",
        "1,\n234,567,\n890",
        "1,234\n,567\n,890",
        "\t1,234\n,567,\n890   ",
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
        ("-0X00dead_BEEF\\\n12", "-0xdeadbeef12"),
        ("\u{2212}12", "-12"),
        ("0xABC DEF 012 3L", "0xabcdef0123"),
        ("0", ""),
        ("000", ""),
        ("0xABC DEF 012", "0xabcdef012"),
        ("00:ff:45", "0xff45"),
        ("# key\n    Ab:12:34:\n    56\n", "0xab123456"),
        ("\"12:34\"", "0x1234"),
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
        ("1,23,4567", "line 1, column 5: this comma does not group digits evenly"),
        ("123,45,678", "line 1, column 7: this comma does not group digits evenly"),
        ("1234 5678", "line 1, column 5: this space does not group thousands"),
        ("12 34 56", "line 1, column 6: this space does not group digits evenly"),
        ("12 3456 78", "line 1, column 8: this space does not group digits evenly"),
        ("1.234", "line 1, column 2: there is a decimal point"),
        ("1.234.56", "line 1, column 2: there is a decimal point"),
        ("1.234,567", "line 1, column 6: dots and commas are mixed"),
        ("\"12", "line 1, column 1: this quote is not closed"),
        ("\"12\" \"34\"", "line 1, column 6: '\"' follows the number"),
        ("12n\n34n", "line 2, column 1: '3' follows the number"),
        ("12\n# 34", "line 2, column 1: '#' is not a decimal digit"),
        (
            "ff00",
            "line 1, column 1: 'f' is not a decimal digit (for hexadecimal without 0x, put hex: before",
        ),
        ("123:456", "line 1, column 4: ':' is not a decimal digit"),
        ("12:345:678", "line 1, column 7: this colon does not group bytes"),
        ("12:34:5", "line 1, column 6: this colon does not group bytes"),
        ("Modulus=FF45", "line 1, column 1: 'Modulus=' is a label"),
        ("\n  n = 12", "line 2, column 3: 'n =' is a label"),
        ("e: 3", "line 1, column 1: 'e:' is a label"),
        ("Public-Key: (2048 bit)\nModulus:", "line 1, column 1: 'Public-Key:' is a label"),
        ("-----BEGIN PUBLIC KEY-----\nMIIB", "line 1, column 1: this is a PEM block"),
        ("2^127-1", "line 1, column 2: this is an expression"),
        ("2 ** 127", "line 1, column 3: this is an expression"),
        ("0xff+1", "line 1, column 5: this is an expression"),
        ("(1 << 127) - 1", "line 1, column 1: this is an expression"),
        ("100!", "line 1, column 4: this is an expression"),
        ("12 34", "line 1, column 3: this space does not group thousands"),
        ("12  345", "line 1, column 3: this space does not group thousands"),
        ("12\t345", "line 1, column 3: this space does not group thousands"),
        ("12, 345", "line 1, column 4: digits follow this space"),
        ("0x12 345", "line 1, column 5: this space does not group digits evenly"),
        ("1,234 567", "line 1, column 6: commas and spaces are mixed"),
        ("12\r\n3x4", "line 2, column 2: 'x' is not a decimal digit"),
        ("00x1", "line 1, column 3: 'x' is not a decimal digit"),
        ("1e100", "line 1, column 2: there is an exponent"),
        ("1.5e10", "line 1, column 4: there is an exponent"),
        ("1.5 E-10", "line 1, column 5: there is an exponent"),
        ("12ef", "line 1, column 3: 'e' is not a decimal digit (for hexadecimal"),
        ("12e", "line 1, column 3: 'e' is not a decimal digit (for hexadecimal"),
        ("0b101", "line 1, column 2: binary numbers are not accepted"),
        ("12345...67890<100>", "line 1, column 6: digits are left out"),
        ("0x12...ef", "line 1, column 5: digits are left out"),
        ("123 … 456", "line 1, column 5: digits are left out"),
        ("123[...]456", "line 1, column 4: digits are left out"),
        ("123<<94>>456", "line 1, column 4: digits are left out"),
        ("1{,}5", "line 1, column 2: this comma does not group thousands"),
        ("12\\,34", "line 1, column 3: this thin space does not group thousands"),
        ("1{2}", "line 1, column 2: '{' is not a decimal digit"),
        ("1{,", "line 1, column 2: '{' is not a decimal digit"),
        ("0xfg", "line 1, column 4: 'g' is not a hexadecimal digit"),
        ("0x1,234", "line 1, column 4: ',' is not a hexadecimal digit"),
        ("--1", "line 1, column 2: '-' is not a decimal digit"),
        ("- 1", "line 1, column 2: ' ' is not a decimal digit"),
        ("1\n-2", "line 2, column 1: '-' is not a decimal digit"),
        ("_1", "line 1, column 1: '_' is not a decimal digit"),
        ("1__2", "line 1, column 3: '_' is not a decimal digit"),
        ("1,", "line 1, column 2: no digit follows ','"),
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
}

#[test]
fn an_undecodable_byte_separates_thousands_and_nothing_else() {
    assert_eq!(outcome(b"# \x93title\x94\n123\xa0456\xa0789", 10), "123456789");
    for (bytes, expected) in [
        // The dash of Windows-1252, which must not be lost.
        (&b"\x96123"[..], "line 1, column 1: a byte that is not UTF-8 is not a decimal digit"),
        (b"12\xb75", "line 1, column 3: this undecodable byte does not group thousands"),
        (b"12\xd73456\xd77890", "line 1, column 8: this undecodable byte does not group thousands"),
        (b"\xff\xfe1\x002", "line 1, column 2: no digit follows a byte that is not UTF-8"),
    ] {
        assert!(outcome(bytes, 10).starts_with(expected), "{}", outcome(bytes, 10));
    }
}

#[test]
fn hexadecimal_is_not_suggested_after_a_point() {
    for text in ["1.5e10", "1.5f", "1,234e5"] {
        assert!(!outcome(text, 10).contains("hex:"), "{text}");
    }
}

#[test]
fn a_token_may_straddle_two_blocks() {
    for padding in (65_450..65_460).chain(65_505..65_525) {
        let blanks = " ".repeat(padding);
        assert_eq!(outcome(format!("{blanks}-0x1f\\\r\n2e"), 10), "-0x1f2e");
        assert_eq!(outcome(format!("{blanks}1\\,234\\,567"), 10), "1234567");
        assert_eq!(outcome(format!("{blanks}1{{,}}234{{,}}567"), 10), "1234567");
        assert!(outcome(format!("{blanks}1234567890e5"), 10).contains("exponent"));
        assert_eq!(outcome(format!("{blanks}1\u{202f}234\u{202f}567"), 10), "1234567");
        assert_eq!(outcome([blanks.as_bytes(), b"1\xa0234\xa0567"].concat(), 10), "1234567");
        assert_eq!(outcome(format!("{blanks}12:ab:34"), 10), "0x12ab34");
        assert!(outcome(format!("{blanks}Modulus=12"), 10).contains("label"));
        let long = "1234567890".repeat(8);
        assert_eq!(outcome(format!("{blanks}{long}"), 80), long);
    }
}

#[test]
fn repeated_blocks_of_zeros_all_count() {
    let text = format!("1{}", "0".repeat(300_000));
    assert!(outcome(&text, 300_001) == text);
}

#[test]
fn an_endless_source_is_refused() {
    let error = read(std::io::repeat(b'7'), rules(200_000)).unwrap_err();
    assert_eq!(
        error.to_string(),
        "line 1, column 200001: an operand may have at most 200000 digits"
    );
    for byte in *b"0 \n\r" {
        let error = read(std::io::repeat(byte), rules(10)).unwrap_err();
        assert!(error.to_string().ends_with("an operand may have at most 1048576 bytes"));
    }
}

#[test]
fn hexadecimal_needs_no_prefix_on_request() {
    for text in
        ["0a1B2c3d4e5f", "0x0a1b2c3d4e5f", "a:1b:2c:3d:4e:5f", "0a 1b 2c 3d 4e 5f", "a1b 2c3d 4e5f"]
    {
        assert_eq!(reading(text, Rules { hex: true, ..rules(12) }), "0xa1b2c3d4e5f", "{text:?}");
    }
}

#[test]
fn a_wide_number_may_be_wrapped_from_its_end() {
    let line = "1234567890".repeat(2);
    assert_eq!(outcome(format!("12\n{line}\n{line}"), 50), format!("12{line}{line}"));
}

#[test]
fn what_may_be_a_list_is_one_number_only_on_request() {
    let wide = "123,456,789,012,345,678,901,234\n".repeat(3);
    let cases = [
        ("11\n13\n17\n19", "line 2, column 1: the lines are all of one width"),
        ("1234 \n5678 \n9012", "line 2, column 1: the lines are all of one width"),
        (&wide, "line 2, column 1: the lines are all of one width"),
        ("1001\t7012\n1002\t3034\n1003\t9056", "line 2, column 1: the lines are all of one width"),
        ("123456789\n65537", "line 2, column 1: there are two lines"),
        ("1,234,567\n890,123", "line 2, column 1: there are two lines"),
        ("997\n1009\n1013", "line 2, column 1: the lines are short"),
        ("100\n200\n50", "line 2, column 1: the lines are short"),
        ("1\n234\n56", "line 2, column 1: the lines are of ragged length"),
        ("123\n456\n7\n890", "line 3, column 1: the lines are of ragged length"),
        ("12\\\n34\n56\\\n78", "line 3, column 1: the line before this has no backslash"),
        ("1234\n\n5678", "line 3, column 1: digits follow a blank line"),
        ("1,234,\n\n567,\n890", "line 3, column 1: digits follow a blank line"),
        ("101 103 107", "line 1, column 4: the groups of digits are all of one width"),
        ("1009,1013,1019", "line 1, column 5: the groups of digits are all of one width"),
        ("1009,\n1013,\n1019", "line 1, column 5: the groups of digits are all of one width"),
    ];
    for (text, expected) in cases {
        let digits = text.replace(|c: char| !c.is_ascii_digit(), "");
        for hex in [false, true].into_iter().filter(|&hex| !(hex && text.contains(','))) {
            let rules = Rules { hex, ..rules(80) };
            let message = reading(text, rules);
            assert!(
                message.starts_with(expected) && message.contains("--join"),
                "{text:?}: {message}"
            );
            assert_eq!(
                reading(text, Rules { join: true, ..rules }).trim_start_matches("0x"),
                digits
            );
        }
    }
    for text in ["9f:3a\n5c:e4", "9f:3a:\n\n5c:e4"] {
        assert!(outcome(text, 10).contains("--join"), "{text:?}");
    }
    for text in ["123\u{a0}456\u{a0}789", "123\\,456\\,789", "123,456,789", "123,456,\n789"] {
        assert_eq!(outcome(text, 10), "123456789", "{text:?}");
    }
}
