//! `toom gcd`.

use num_bigint::BigUint;

use crate::{Folder, printed};

#[test]
fn literals_of_every_sign_and_radix() {
    let cases = [
        ("240 46", "2"),
        ("-240 -46", "2"),
        ("0 -7", "7"),
        ("0 0", "0"),
        ("0x100 1_024 --hex", "0x100"),
        ("--hex-input ff 33", "51"),
    ];
    for (args, gcd) in cases {
        assert_eq!(Folder::new().prints(&format!("gcd {args}")), format!("{gcd}\n"), "{args}");
    }
}

#[test]
fn every_way_of_multiplying_gives_the_common_factor() {
    let (folder, power) = (Folder::new(), |base: u8, exponent| BigUint::from(base).pow(exponent));
    let (a, b) = (power(6, 9000) * power(7, 20_000), power(6, 9001) * power(11, 15_000));
    folder.write("a", a.to_string());
    for flags in ["", "--inner schoolbook", "--inner ntt --threads 3", "--ways 5 --inner karatsuba"]
    {
        let output = folder.run(&format!("gcd a - {flags}"), format!("{b:#x}").as_bytes());
        assert_eq!(printed(output), format!("{}\n", power(6, 9000)), "{flags}");
    }
}

#[test]
fn a_bad_operand_is_refused_and_the_output_stays() {
    let folder = Folder::new();
    folder.write("out", "old");
    folder.refuses("gcd - - -o out", "standard input can be only one");
    folder.refuses("gcd 12", "<B>");
    assert_eq!(folder.read("out"), "old");
}
