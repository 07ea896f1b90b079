//! Constants and decimal conversion. Our times are of the whole command, start-up and files
//! included; the peers run in this process, from and to memory.

use std::fs::File;
use std::hint::black_box;
use std::path::Path;

use rug::Integer;
use toom_peers::command::{output, run, toom};
use toom_peers::mpfr::{self, NAMES};
use toom_peers::timing::{Work, median, race, seconds, work};

use super::limbs_in;
use crate::report::{duration, header, row};

fn exponents(
    range: std::ops::RangeInclusive<u32>,
    max_limbs: usize,
) -> impl Iterator<Item = (u32, usize)> {
    range.map(|k| (k, 10usize.pow(k))).filter(move |&(_, digits)| limbs_in(digits) <= max_limbs)
}

/// Writes one number of about `digits` digits to the files `hex` and `decimal`.
fn write_operands(folder: &Path, digits: usize) {
    let write = |name, args: &str| {
        let mut command = toom(args);
        assert!(
            command
                .current_dir(folder)
                .stdout(File::create(folder.join(name)).unwrap())
                .status()
                .unwrap()
                .success()
        );
    };
    // The decimals of a constant, without its point.
    write("decimal", &format!("const sqrt2 --digits {digits}"));
    std::os::unix::fs::FileExt::write_all_at(
        &File::options().write(true).open(folder.join("decimal")).unwrap(),
        b"01",
        0,
    )
    .unwrap();
    write("hex", "mul decimal 1 --hex");
}

pub fn against_peers(max_limbs: usize) {
    let columns = ["Job", "Digits", "Peer", "Its time", "toom, one thread", "Two threads over one"];
    header("Constants and conversions, as a multiple of the peer's speed", &columns);
    let folder = tempfile::tempdir().unwrap();
    for (k, digits) in exponents(6..=7, max_limbs) {
        let compare = |job: &str, peer: &str, theirs: Work<'_>, args: &str| {
            let [one, two] = [1, 2].map(|threads| {
                let mut command = toom(&format!("{args} --threads {threads}"));
                command.current_dir(&folder);
                work(move || _ = run(&mut command))
            });
            let times = race(vec![theirs, one, two]);
            let ratios =
                [times[0] / times[1], times[1] / times[2]].map(|ratio| format!("{ratio:.2}"));
            row([job.into(), format!("10^{k}"), peer.into(), duration(times[0])]
                .into_iter()
                .chain(ratios));
        };
        let root =
            || (Integer::from(Integer::u_pow_u(10, 2 * digits as u32)) << 1u32).sqrt().to_string();
        compare(
            "sqrt2",
            "GMP",
            work(|| drop(black_box(root()))),
            &format!("const sqrt2 --digits {digits}"),
        );
        for name in NAMES {
            let (args, mut expected) = (format!("const {name} --digits {digits}"), String::new());
            compare(name, "MPFR", work(|| expected = mpfr::constant(name, digits)), &args);
            assert!(output(&mut toom(&args)) == expected, "the digits differ");
        }

        write_operands(folder.path(), digits);
        let text = std::fs::read_to_string(folder.path().join("decimal")).unwrap();
        let (value, text) =
            (text.trim().parse::<Integer>().unwrap(), std::ffi::CString::new(text.trim()).unwrap());
        compare("to decimal", "GMP", work(|| drop(black_box(value.to_string()))), "mul hex 1");
        let parse = || {
            let mut parsed = Integer::new();
            // SAFETY: `parsed` is initialised, and `text` ends in NUL.
            let status =
                unsafe { gmp_mpfr_sys::gmp::mpz_set_str(parsed.as_raw_mut(), text.as_ptr(), 10) };
            assert_eq!(status, 0);
        };
        compare("from decimal", "GMP", work(parse), "mul decimal 1 --hex");
    }
}

/// Run this table first or alone: a child's peak memory is never reported below this process's.
pub fn of_the_paper(max_limbs: usize) {
    header(
        "The paper's constants on all cores: time and peak memory",
        &[&["Digits"], &NAMES[..], &["to decimal"]].concat(),
    );
    let folder = tempfile::tempdir().unwrap();
    for (k, digits) in exponents(5..=8, max_limbs) {
        write_operands(folder.path(), digits);
        let jobs = NAMES.map(|name| format!("const {name} --digits {digits}"));
        let cells = jobs.iter().map(String::as_str).chain(["mul hex 1"]).map(|args| {
            if k == 8 && args.contains("gamma") {
                return String::new();
            }
            let (mut command, mut peak) = (toom(args), 0.0);
            command.current_dir(&folder);
            let runs = if k < 8 { 3 } else { 1 };
            let time = median((0..runs).map(|_| seconds(|| peak = run(&mut command))).collect());
            format!("{}, {peak:.0} MiB", duration(time))
        });
        row([format!("10^{k}")].into_iter().chain(cells));
    }
}
