//! Constants and their decimals. Our times are of the whole command, start-up and files
//! included; the peers run in this process, to memory.

use std::fs::File;
use std::path::Path;

use toom_peers::command::{output, run, toom};
use toom_peers::mpfr::{self, NAMES};
use toom_peers::timing::{median, seconds, work};

use super::limbs_in;
use crate::report::{duration, header, ratio, row, speeds};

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
    let columns = ["Constant", "Digits", "toom", "Over MPFR", "Over FLINT", "Two threads over one"];
    header("Constants with their decimals, as a multiple of the peer's speed", &columns);
    for (k, digits) in exponents(6..=7, max_limbs) {
        // MPFR takes minutes for the longer γ.
        for name in NAMES.into_iter().filter(|&name| k == 6 || name != "gamma") {
            let (args, mut expected) = (format!("const {name} --digits {digits}"), String::new());
            let [one, two] = [1, 2].map(|threads| {
                let mut command = toom(&format!("{args} --threads {threads}"));
                work(move || _ = run(&mut command))
            });
            #[cfg(feature = "flint")]
            let flint = Some(work(|| toom_peers::flint::constant(name, digits)));
            #[cfg(not(feature = "flint"))]
            let flint = None;
            let mpfr = work(|| expected = mpfr::constant(name, digits));
            let (time, speeds) = speeds(one, vec![Some(mpfr), flint, Some(two)]);
            let ratios =
                [speeds[0].map(f64::recip), speeds[1].map(f64::recip), speeds[2]].map(ratio);
            row([name.into(), format!("10^{k}"), duration(time)].into_iter().chain(ratios));
            assert!(output(&mut toom(&args)) == expected, "the digits differ");
        }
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
