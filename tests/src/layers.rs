//! Inside the kernel, a part uses only those above it.

use std::fs;
use std::path::Path;

const LAYERS: [&str; 11] = [
    "error",
    "limbs",
    "parallel",
    "transform",
    "kernels",
    "multiply",
    "arithmetic",
    "partial",
    "divide",
    "radix",
    "modular",
];

fn code_under(path: &Path) -> Vec<(String, String)> {
    let Ok(entries) = fs::read_dir(path) else {
        let text = fs::read_to_string(path).unwrap_or_default();
        let code = text.lines().filter(|line| !line.trim_start().starts_with("//"));
        return vec![(path.display().to_string(), code.collect())];
    };
    entries.flat_map(|entry| code_under(&entry.unwrap().path())).collect()
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_alphanumeric() && c != '_').filter(|word| !word.is_empty())
}

#[test]
#[cfg_attr(target_family = "wasm", ignore = "reads the source")]
fn each_part_of_the_kernel_uses_only_those_above_it() {
    let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("../toom-kernel/src");
    let root = fs::read_to_string(source.join("lib.rs")).unwrap();
    // A name at the root belongs to the part that it is exported from.
    let layer_of = |name: &str| {
        let mut exports = root.lines().filter_map(|line| line.strip_prefix("pub use "));
        let export = exports
            .find(|export| words(export).any(|word| word == name) && !LAYERS.contains(&name));
        let part = export.and_then(|export| words(export).next()).unwrap_or(name);
        LAYERS.iter().position(|&layer| layer == part).unwrap_or(usize::MAX)
    };
    let mut uses = 0;
    for (own, layer) in LAYERS.into_iter().enumerate() {
        let paths = [source.join(layer), source.join(layer).with_extension("rs")];
        for (file, code) in paths.iter().flat_map(|path| code_under(path)) {
            for path in code.split("crate::").skip(1) {
                let names: Vec<_> = match path.strip_prefix('{') {
                    Some(list) => words(list.split('}').next().unwrap()).collect(),
                    None => words(path).take(1).collect(),
                };
                uses += names.len();
                assert_eq!(names.iter().find(|name| layer_of(name) > own), None, "{file}");
            }
        }
    }
    assert!(uses > 100);
}
