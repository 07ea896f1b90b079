//! Keeps the header true to the code.

use std::fs;
use std::path::Path;

/// The exports for one type of limb as the compiler sees them, since cbindgen expands no macro. Only those for `u64` keep
/// their documentation.
fn expanded(declarations: &[(&str, &str)], job: &str, limb: &str) -> String {
    let function = |&(symbol, text): &(&str, &str)| {
        let text = if limb == "u32" { &text[text.rfind("pub").unwrap()..] } else { text };
        format!("#[unsafe(export_name = \"{symbol}\")]\n{text}\n")
    };
    let job = job.lines().filter(|line| limb == "u64" || !line.trim_start().starts_with("///"));
    let source: String =
        job.map(|line| format!("{line}\n")).chain(declarations.iter().map(function)).collect();
    format!("/// A prepared modulus.\npub struct Modulus(());\n{source}")
        .replace("Limb,", &format!("{limb},"))
        .replace("PowerJob", &format!("toom_power_{limb}"))
        .replace("Modulus", &format!("toom_modulus_{limb}"))
}

#[test]
fn the_header_is_what_cbindgen_makes_of_the_code() {
    let (root, folder) = (Path::new(env!("CARGO_MANIFEST_DIR")), tempfile::tempdir().unwrap());
    let read = |path| fs::read_to_string(root.join(path)).unwrap().replace("\r\n", "\n");
    let config = cbindgen::Config::from_file(root.join("cbindgen.toml")).unwrap();
    let job = read("src/batch.rs");
    let sources = [
        read("src/status.rs"),
        read("src/options.rs"),
        expanded(toom_c::limbs64::DECLARATIONS, &job, "u64"),
        expanded(toom_c::limbs32::DECLARATIONS, &job, "u32"),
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
