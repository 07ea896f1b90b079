//! Keeps the header true to the code.

use std::fs;
use std::path::Path;

/// The exports as the compiler sees them for one type of limb, since cbindgen expands no macro.
fn expanded(source: &str, limb: &str) -> String {
    let line = |line: &str| match line.strip_prefix("#[unsafe(export_name = symbol!(") {
        Some(name) => format!(
            "#[unsafe(export_name = \"toom_{}_{limb}\")]\n",
            name.trim_end_matches([')', ']'])
        ),
        None if limb == "u32" && line.trim_start().starts_with("///") => String::new(),
        None => {
            let job = format!("toom_power_{limb}");
            line.replace("t Limb", &format!("t {limb}")).replace("PowerJob", &job) + "\n"
        }
    };
    source.lines().map(line).collect()
}

#[test]
fn the_header_is_what_cbindgen_makes_of_the_code() {
    let (root, folder) = (Path::new(env!("CARGO_MANIFEST_DIR")), tempfile::tempdir().unwrap());
    let read = |path| fs::read_to_string(root.join(path)).unwrap().replace("\r\n", "\n");
    let config = cbindgen::Config::from_file(root.join("cbindgen.toml")).unwrap();
    let exports = read("src/exports.rs") + &read("src/powers.rs");
    let sources = [
        read("src/status.rs"),
        read("src/options.rs"),
        expanded(&exports, "u64"),
        expanded(&exports, "u32"),
    ];

    let mut builder = cbindgen::Builder::new().with_config(config);
    for (index, source) in sources.iter().enumerate() {
        let path = folder.path().join(format!("part{index}.rs"));
        fs::write(&path, source).unwrap();
        builder = builder.with_src(path);
    }
    let mut header = Vec::new();
    builder.generate().unwrap().write(&mut header);
    if std::env::var_os("TOOM_UPDATE_HEADER").is_some() {
        fs::write(root.join("assets/toom.h"), &header).unwrap();
    }
    assert!(
        read("assets/toom.h").as_bytes() == header,
        "run: TOOM_UPDATE_HEADER=1 cargo test -p toom-c"
    );
}
