//! `toom root`.

use num_bigint::BigUint;

use crate::Folder;

#[test]
fn roots_are_rounded_towards_zero() {
    let cases = [
        ("50", "7"),
        ("999 3", "9"),
        ("1000 3", "10"),
        ("-30 3", "-3"),
        ("-0", "0"),
        ("-5 1", "-5"),
        ("7 4294967295", "1"),
        ("hex:10000 --hex", "0x100"),
        ("-0x1000 3 --hex", "-0x10"),
    ];
    for (args, root) in cases {
        assert_eq!(Folder::new().prints(&format!("root {args}")), format!("{root}\n"));
    }
}

#[test]
fn a_long_root_is_the_same_by_every_multiplier() {
    let (folder, root) = (Folder::new(), BigUint::from(7u8).pow(20_000));
    for degree in [2, 5] {
        folder.write("below", (root.pow(degree) - 1u8).to_string());
        for flags in ["", "--inner karatsuba", "--ways 3 --threads 4", "--inner ntt"] {
            assert_eq!(
                folder.prints(&format!("root below {degree} {flags}")),
                format!("{}\n", &root - 1u8)
            );
        }
    }
}

#[test]
fn what_has_no_root_is_refused() {
    let folder = Folder::new();
    folder.refuses("root -4", "a negative number has no root of even degree");
    folder.refuses("root -16 4", "a negative number has no root of even degree");
    for degree in ["0", "-2", "4294967296", "1.5"] {
        folder
            .refuses(&format!("root 8 {degree}"), "it must be a whole number from 1 to 4294967295");
    }
}
