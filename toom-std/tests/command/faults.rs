//! Bad input, and a system that says no.

use crate::Folder;

#[test]
fn bad_arguments_name_the_cause() {
    let folder = Folder::new();
    folder.refuses("mul 1", "<B>");
    folder.refuses("mul 1 --hexx", "no such option");
    folder.refuses("mul 1 2 --ways 33", "from 2 to 32");
    folder.refuses("mul 1 2 --ways 1", "from 2 to 32");
    folder.refuses("mul 1 2 --threads 0", "from 1 to 1024");
    folder.refuses("mul 1 2 --inner fft", "karatsuba");
    folder.refuses("mul - -", "only one of the operands");
    folder.refuses("mul 12.5 2", "'12.5' is neither a file nor an integer: line 1, column 3");
    folder.refuses("mul missing.txt 2", "cannot read missing.txt");
    folder.refuses("mul . 2", "cannot read .");
    folder.refuses(
        "mul 1 2 -o missing/out",
        "cannot write missing/out: no file can be made in the folder",
    );
    folder.refuses("mul 1 2 -o missing/", "cannot write missing/");
    folder.refuses("const euler --digits 5", "'e', 'gamma'");
    folder.refuses("const tau --digits 5", "sqrt2");
    folder.refuses("const pi --digits -1", "from 0 to 100000000");
    folder.refuses("const pi --digits 1000000001", "from 0 to 100000000");
    if !cfg!(feature = "gmp") {
        folder.refuses("mul 1 2 --inner gmp", "without the gmp feature");
    }
}

#[test]
fn a_bad_file_is_named_and_leaves_the_output_alone() {
    let folder = Folder::new();
    folder.write("bad.txt", "1234\n56x8\n");
    folder.write("empty.txt", "");
    folder.write("out", "kept");
    folder.refuses(
        "mul 2 bad.txt -o out",
        "toom: bad.txt: line 2, column 3: 'x' is not a decimal digit\n",
    );
    folder.refuses("mul empty.txt 2 -o new", "empty.txt: line 1, column 1: there is no number");
    folder.refuses("mul - 2", "standard input: line 1, column 1: there is no number");
    assert_eq!(folder.read("out"), "kept");
    assert_eq!(folder.path().read_dir().unwrap().count(), 3);
}

#[cfg(target_os = "linux")]
mod linux {
    use std::fs::File;
    use std::process::{Command, Stdio};

    use crate::{Folder, TOOM, assert_refused, printed, shell};

    #[test]
    fn an_oversized_file_is_refused_unread() {
        let folder = Folder::new();
        File::create(folder.path().join("sparse")).unwrap().set_len(5 << 30).unwrap();
        folder.refuses(
            "mul sparse 2",
            "sparse: the file has 5368709120 bytes, and an operand may have at most",
        );
    }

    #[test]
    fn a_closed_pipe_ends_the_command_quietly() {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let mut command = Command::new(TOOM);
        command.args(["const", "e", "--digits", "200000"]).stdout(writer).stderr(Stdio::piped());
        assert_eq!(printed(command.output().unwrap()), "");
    }

    #[test]
    fn a_full_disk_is_an_error() {
        let folder = Folder::new();
        assert_refused(
            &shell(&folder, "$0 mul 6 7 > /dev/full"),
            "cannot write standard output: No space",
        );
        folder.refuses("mul 6 7 -o /dev/full", "cannot write /dev/full: No space");
    }

    #[test]
    fn too_little_memory_is_reported() {
        let folder = Folder::new();
        assert_refused(
            &shell(&folder, "ulimit -v 200000; $0 const pi --digits 100000000"),
            "not enough memory",
        );
        let endless = "tr '\\0' 7 < /dev/zero 2> /dev/null | (ulimit -v 60000; $0 mul - 2)";
        assert_refused(&shell(&folder, endless), "cannot read standard input: out of memory");
    }

    #[test]
    fn a_limit_on_address_space_leaves_fewer_threads() {
        let folder = Folder::new();
        let limited = shell(&folder, "ulimit -v 100000; $0 const pi --digits 300000 --threads 256");
        assert!(printed(limited) == folder.prints("const pi --digits 300000"));
    }

    #[test]
    fn the_progress_bar_shows_every_stage_however_soon_it_begins() {
        let (folder, terminal) = (Folder::new(), nix::pty::openpty(None, None).unwrap());
        folder.write("a", "7".repeat(1_000_000));
        let mut command = Command::new(TOOM);
        command
            .args(["mul", "a", "3", "--inner", "schoolbook"])
            .current_dir(folder.path())
            .env("TERM", "xterm");
        assert!(command.stdout(Stdio::null()).stderr(terminal.slave).status().unwrap().success());
        drop(command);
        let mut shown = Vec::new();
        // A terminal ends with an error once its other side is closed.
        let _ = std::io::Read::read_to_end(&mut File::from(terminal.master), &mut shown);
        let shown = String::from_utf8_lossy(&shown);
        assert!(
            ["reading", "multiplying", "writing"].iter().all(|stage| shown.contains(stage)),
            "{shown}"
        );
    }

    /// No thread can get a stack of this size.
    #[test]
    fn the_work_finishes_if_threads_are_refused() {
        let (folder, stack) = (Folder::new(), usize::MAX / 16 * 15);
        let starved = shell(
            &folder,
            &format!("RUST_MIN_STACK={stack} $0 const pi --digits 300000 --threads 4"),
        );
        assert!(printed(starved) == folder.prints("const pi --digits 300000 --threads 1"));
    }
}
