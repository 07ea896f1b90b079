//! `toom const`. The peers workspace checks many more digits against MPFR.

use num_bigint::BigUint;

use crate::Folder;

const CONSTANTS: [(&str, &str); 5] = [
    ("sqrt2", "1.41421356237309504880168872420969807856967187537694"),
    ("e", "2.71828182845904523536028747135266249775724709369995"),
    ("pi", "3.14159265358979323846264338327950288419716939937510"),
    ("ln2", "0.69314718055994530941723212145817656807550013436025"),
    ("gamma", "0.57721566490153286060651209008240243104215933593992"),
];

#[test]
fn decimals_are_truncated() {
    for (name, value) in CONSTANTS {
        for digits in [0, 1, 4, 19, 50] {
            let printed = Folder::new().prints(&format!("const {name} --digits {digits}"));
            assert_eq!(printed, format!("{}\n", &value[..2 + digits]));
        }
    }
}

#[test]
fn flags_and_precision_change_no_digit() {
    let folder = Folder::new();
    for (name, _) in CONSTANTS {
        folder.prints(&format!("const {name} --digits 45000 --threads 4 -o long"));
        let expected = format!("{}\n", &folder.read("long")[..12_002]);
        for flags in ["--threads 1", "--ways 3 --inner karatsuba", "--inner toom"] {
            assert!(folder.prints(&format!("const {name} --digits 12000 {flags}")) == expected);
        }
    }
}

#[test]
fn the_square_root_of_two_is_the_floor() {
    let digits = Folder::new().prints("const sqrt2 --digits 50000").trim().replace('.', "");
    let (root, radicand) =
        (digits.parse::<BigUint>().unwrap(), BigUint::from(10u8).pow(100_000) * 2u8);
    assert!(root.pow(2) <= radicand && radicand < (root + 1u8).pow(2));
}

#[test]
fn a_count_may_be_grouped_or_have_an_exponent() {
    let folder = Folder::new();
    for count in ["1200", "1,200", "1_200", "12e2", "1.2E3"] {
        assert_eq!(folder.prints(&format!("const e --digits {count}")).len(), 1203);
    }
    for count in ["1.25e1", "1e-1", "1e99", "e3", "1,2", "0x10"] {
        folder.refuses(&format!("const e --digits {count}"), "it must be a whole number");
    }
}
