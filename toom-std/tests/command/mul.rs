//! `toom mul`.

use num_bigint::BigUint;

use crate::{Folder, printed};

#[test]
fn literals_of_every_sign_and_radix() {
    let cases = [
        ("6 7", "42"),
        ("-6 +7", "-42"),
        ("-0x10 -0XfF", "4080"),
        ("-5 0", "0"),
        ("-0 -0x0 --hex", "0x0"),
        ("--hex -255 256", "-0xff00"),
        ("-3 --threads 1 -1_000", "3000"),
        ("18446744073709551616 18446744073709551615", "340282366920938463444927863358058659840"),
    ];
    for (args, product) in cases {
        assert_eq!(Folder::new().prints(&format!("mul {args}")), format!("{product}\n"));
    }
}

#[test]
fn every_way_of_multiplying_agrees_with_num_bigint() {
    let (folder, a, b) =
        (Folder::new(), BigUint::from(3u8).pow(70_000), BigUint::from(7u8).pow(30_000));
    folder.write("a", a.to_string());
    folder.write("b", format!("{b:#X}"));
    let product = a * b;
    assert_eq!(folder.prints("mul a b --hex"), format!("{product:#x}\n"));
    let expected = format!("{product}\n");
    let gmp = cfg!(feature = "gmp").then_some("gmp");
    for inner in ["auto", "schoolbook", "karatsuba", "toom", "ntt"].into_iter().chain(gmp) {
        for flags in ["", "--ways 2", "--ways 32 --threads 1", "--ways 5 --threads 9"] {
            assert_eq!(folder.prints(&format!("mul a b --inner {inner} {flags}")), expected);
        }
    }
}

#[test]
fn hex_of_every_length_comes_back_in_lower_case() {
    let folder = Folder::new();
    for len in (1..35).chain([600_001, 600_016]) {
        let digits: String = "Fa0123456789bcdefABCDE".chars().cycle().take(len).collect();
        folder.write("a", format!("0x{digits}"));
        let echoed = folder.prints("mul a 1 --hex --threads 2");
        assert!(echoed == format!("0x{}\n", digits.to_lowercase()), "{len} digits");
    }
}

#[test]
fn files_of_a_million_digits() {
    let (folder, len) = (Folder::new(), 1_000_000);
    folder.write("nines", "9".repeat(len));
    let square = format!("{}8{}1\n", "9".repeat(len - 1), "0".repeat(len - 1));
    for flags in ["", "--threads 1", "--threads 5 --inner karatsuba", "--ways 16"] {
        assert!(folder.prints(&format!("mul nines nines {flags}")) == square);
    }
}

#[test]
fn standard_input_and_an_output_file() {
    let folder = Folder::new();
    folder.write("saved", "\u{feff}\r\n1,000,\r\n003 \r\n");
    folder.write("out", "a longer old result");
    assert_eq!(printed(folder.run("mul - saved -o out", b"-2\n")), "");
    assert_eq!(folder.read("out"), "-2000006\n");
    // An operand is read before the result replaces it.
    folder.prints("mul out out --output out");
    assert_eq!(folder.read("out"), "4000024000036\n");
    assert_eq!(folder.path().read_dir().unwrap().count(), 2);
}

#[test]
fn a_literal_wins_over_a_file_of_that_name() {
    let folder = Folder::new();
    folder.write("12", "5");
    folder.write("12.txt", "7");
    assert_eq!(folder.prints("mul 12 ./12"), "60\n");
    assert_eq!(folder.prints("mul 12.txt 1"), "7\n");
}

#[test]
fn hex_input_needs_no_prefix_and_leaves_files_their_names() {
    let folder = Folder::new();
    folder.write("a", "010f\n");
    assert_eq!(folder.prints("mul a b --hex-input"), "2981\n");
    folder.refuses("mul a 1", "put hex: before this operand");
    folder.refuses("mul ff 1", "put hex: before this operand");
}

#[test]
fn one_operand_may_be_hexadecimal_by_itself() {
    let folder = Folder::new();
    folder.write("bare", "0100\n");
    folder.write("bytes", "    00:01:\n    00\n");
    for operand in ["hex:bare", "hex:100", "hex:-", "bytes", "01:00"] {
        let stdin: &[u8] = if operand == "hex:-" { b"100" } else { b"" };
        assert_eq!(printed(folder.run(&format!("mul {operand} 10"), stdin)), "2560\n");
    }
}

#[test]
fn a_possible_list_is_refused_by_every_command_unless_joined() {
    let folder = Folder::new();
    folder.write("column", "11\n13\n17\n19\n");
    for args in ["mul column 1", "gcd 0 column", "pow column 1 100000000"] {
        folder.refuses(args, "column: line 2, column 1: the lines are all of one width");
        assert_eq!(folder.prints(&format!("{args} --join")), "11131719\n");
    }
}
