//! `toom pow`.

use num_bigint::BigUint;

use crate::{Folder, printed};

#[test]
fn literals_of_every_sign_and_radix() {
    let cases = [
        ("2 10 1000", "24"),
        ("-2 3 5", "2"),
        ("-2 2 5", "4"),
        ("-5 1 5", "0"),
        ("3 -1 10", "7"),
        ("-3 -3 10", "7"),
        ("0 -1 1", "0"),
        ("0 0 7", "1"),
        ("7 -0 1", "0"),
        ("0x10 3 1_000_000 --hex", "0x1000"),
        ("--hex-input 10 2 ff", "1"),
        ("-1 1 18446744073709551617", "18446744073709551616"),
    ];
    for (args, power) in cases {
        assert_eq!(Folder::new().prints(&format!("pow {args}")), format!("{power}\n"), "{args}");
    }
}

#[test]
fn every_way_of_raising_agrees_with_num_bigint() {
    let (folder, base, modulus) =
        (Folder::new(), BigUint::from(3u8).pow(20_000), BigUint::from(14u8).pow(5000));
    folder.write("base", base.to_string());
    folder.write("modulus", format!("{modulus:#x}"));
    let expected = format!("{}\n", base.modpow(&999u16.into(), &modulus));
    for flags in ["", "--inner schoolbook", "--inner ntt --threads 3", "--ways 5 --inner karatsuba"]
    {
        assert_eq!(
            printed(folder.run(&format!("pow base - modulus {flags}"), b"999\n")),
            expected,
            "{flags}"
        );
    }
    assert_eq!(
        [folder.prints("pow base 999 modulus -o power"), folder.read("power")],
        ["", &expected]
    );
}

#[test]
fn what_has_no_power_is_refused() {
    let folder = Folder::new();
    folder.write("kept", "old");
    folder.refuses("pow 2 3 0 -o kept", "the modulus is zero");
    folder.refuses("pow 2 3 -0", "the modulus is zero");
    folder.refuses("pow 2 3 -5", "the modulus is negative");
    folder.refuses("pow 2 -3 6 -o kept", "the base has no inverse");
    folder.refuses("pow - 3 -", "standard input can be only one");
    folder.refuses("pow 2 3", "<MODULUS>");
    assert_eq!(folder.read("kept"), "old");
}
