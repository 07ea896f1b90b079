//! `-o FILE` loses nothing.

use std::fs::{self, Permissions};
use std::os::unix::fs::{MetadataExt, PermissionsExt, chown, symlink};

use crate::{Folder, assert_refused, printed, shell};

#[test]
fn a_write_that_fails_midway_leaves_the_old_file_and_no_other() {
    // With a hard link, the file is written in place.
    for (old, setup, files) in [(4, ":", 1), (4, "ln out other", 2), (200_000, "ln out other", 2)] {
        let folder = Folder::new();
        folder.write("out", "k".repeat(old));
        let output =
            shell(&folder, &format!("{setup}; ulimit -f 4; $0 const e --digits 100000 -o out"));
        assert_refused(&output, "cannot write out: File too large");
        assert!(folder.read("out") == "k".repeat(old));
        assert_eq!(folder.path().read_dir().unwrap().count(), files);
    }
}

#[test]
fn links_owner_permissions_and_attributes_survive() {
    let folder = Folder::new();
    let (target, link) = (folder.path().join("target"), folder.path().join("link"));
    symlink("target", &link).unwrap();
    folder.prints("mul 2 3 -o link");
    fs::set_permissions(&target, Permissions::from_mode(0o640)).unwrap();
    // Only root may give a file away, and not every file system has attributes.
    let _ = (chown(&target, Some(12), Some(34)), xattr::set(&target, "user.note", b"kept"));
    let traits = || {
        let metadata = target.metadata().unwrap();
        (metadata.mode(), metadata.uid(), metadata.gid(), xattr::get(&target, "user.note").ok())
    };
    let before = traits();
    folder.prints("mul 600 7 -o link");
    assert_eq!(
        (folder.read("target"), traits(), link.is_symlink()),
        ("4200\n".into(), before, true)
    );

    fs::hard_link(&target, folder.path().join("other")).unwrap();
    for (factor, product) in [("6", "42\n"), ("60000", "420000\n")] {
        folder.prints(&format!("mul {factor} 7 -o target"));
        assert_eq!(folder.read("other"), product);
    }
}

#[test]
fn what_the_path_opens_decides_and_not_its_spelling() {
    let cases = [
        ("$0 mul 6 7 -o /dev/stdout >> f", "kept\n42\n"),
        ("ln -s /dev/stdout link; $0 mul 6 7 -o link >> f", "kept\n42\n"),
        ("ln -s /dev/fd link; $0 mul 6 7 -o link/3 3>> f", "kept\n42\n"),
        ("{ echo a; $0 mul 6 7 -o /dev/stdout; echo b; } > f", "a\n42\nb\n"),
        ("$0 mul 6 7 -o /proc/self/cwd/f", "42\n"),
    ];
    for (script, expected) in cases {
        assert_eq!(
            printed(shell(&Folder::new(), &format!("echo kept > f; {script}; cat f"))),
            expected
        );
    }
}
