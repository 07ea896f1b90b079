//! Builds and runs the `toom` command.

use std::io::Read;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::LazyLock;

/// The program that `TOOM_COMMAND` names, or else a release build of this tree's.
static TOOM: LazyLock<PathBuf> =
    LazyLock::new(|| std::env::var_os("TOOM_COMMAND").map_or_else(build, PathBuf::from));

fn build() -> PathBuf {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..");
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args([
        "build",
        "--quiet",
        "--release",
        "-p",
        "toom-std",
        "--features",
        "cli",
        "--target-dir",
        "target",
    ]);
    assert!(cargo.current_dir(&root).status().unwrap().success(), "toom did not build");
    root.join("target/release/toom")
}

pub fn toom(args: &str) -> Command {
    let mut command = Command::new(&*TOOM);
    command.args(args.split_whitespace());
    command
}

pub fn output(command: &mut Command) -> String {
    let mut text = String::new();
    let mut child = command.stdout(Stdio::piped()).spawn().unwrap();
    child.stdout.take().unwrap().read_to_string(&mut text).unwrap();
    assert!(child.wait().unwrap().success(), "{command:?} failed");
    text
}

/// Runs to the end, discarding the output. Returns the peak resident memory in MiB, which Linux
/// reports as no less than this process's own.
#[allow(clippy::zombie_processes, reason = "wait4 reaps the child")]
pub fn run(command: &mut Command) -> f64 {
    let child = command.stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap();
    let mut status = 0;
    // SAFETY: all zeros is a valid `rusage`, and both pointers are to locals.
    let usage = unsafe {
        let mut usage: libc::rusage = std::mem::zeroed();
        assert!(libc::wait4(child.id() as libc::pid_t, &mut status, 0, &mut usage) > 0);
        usage
    };
    assert_eq!(status, 0, "{command:?} failed");
    usage.ru_maxrss as f64 / 1024.0
}
