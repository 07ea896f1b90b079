//! The `toom` command, run as a user runs it.

mod constants;
mod faults;
mod gcd;
mod mul;
#[cfg(target_os = "linux")]
mod output;
mod pow;
mod root;

use std::io::Write;
use std::path::Path;
use std::process::{Command, Output, Stdio};

use tempfile::TempDir;

const TOOM: &str = env!("CARGO_BIN_EXE_toom");

/// A folder of its own to run the command in.
struct Folder(TempDir);

impl Folder {
    fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    fn path(&self) -> &Path {
        self.0.path()
    }

    fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        std::fs::write(self.path().join(name), contents).unwrap();
    }

    fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path().join(name)).unwrap()
    }

    /// Runs `toom` with the words of `args`.
    fn run(&self, args: &str, stdin: &[u8]) -> Output {
        let mut command = Command::new(TOOM);
        command.args(args.split_whitespace()).current_dir(self.path());
        let piped = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        let mut child = piped.spawn().unwrap();
        child.stdin.take().unwrap().write_all(stdin).unwrap();
        child.wait_with_output().unwrap()
    }

    #[track_caller]
    fn prints(&self, args: &str) -> String {
        printed(self.run(args, b""))
    }

    #[track_caller]
    fn refuses(&self, args: &str, message: &str) {
        assert_refused(&self.run(args, b""), message);
    }
}

/// Runs a shell script in which `$0` is the command.
#[cfg(target_os = "linux")]
fn shell(folder: &Folder, script: &str) -> Output {
    Command::new("sh").args(["-c", script, TOOM]).current_dir(folder.path()).output().unwrap()
}

/// The output of a run that succeeded in silence.
#[track_caller]
fn printed(output: Output) -> String {
    assert_eq!((output.status.code(), &*String::from_utf8_lossy(&output.stderr)), (Some(0), ""));
    String::from_utf8(output.stdout).unwrap()
}

#[track_caller]
fn assert_refused(output: &Output, message: &str) {
    let stderr = String::from_utf8_lossy(&output.stderr);
    assert!(matches!(output.status.code(), Some(1 | 2)), "{:?}: {stderr}", output.status);
    assert!(stderr.contains(message) && output.stdout.is_empty(), "{stderr}");
}
