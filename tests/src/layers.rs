//! Inside the kernel, a part uses only those above it. In no crate do modules import each other in a circle.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

const LAYERS: [&str; 13] = [
    "error",
    "limbs",
    "parallel",
    "transform",
    "kernels",
    "multiply",
    "arithmetic",
    "partial",
    "divide",
    "gcd",
    "root",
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

/// The name that `path` starts with, or all those in the list that it starts with.
fn first_names(path: &str) -> Vec<&str> {
    match path.strip_prefix('{') {
        Some(list) => words(list.split('}').next().unwrap()).collect(),
        None => words(path).take(1).collect(),
    }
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
                let names = first_names(path);
                uses += names.len();
                assert_eq!(names.iter().find(|name| layer_of(name) > own), None, "{file}");
            }
        }
    }
    assert!(uses > 100);
}

/// For each module in `folder`, the others there that it names outside its tests. `path` leads to the folder from the crate's root.
fn imports(folder: &Path, path: &str) -> BTreeMap<String, Vec<String>> {
    let modules: BTreeMap<_, _> = fs::read_dir(folder)
        .unwrap()
        .map(|entry| entry.unwrap().path())
        .map(|module| (module.file_stem().unwrap().to_str().unwrap().to_owned(), module))
        .filter(|(name, _)| !["mod", "lib", "main", "bin"].contains(&name.as_str()))
        .collect();
    let named_by = |own: &str, module: &Path| {
        let prefixes = [path, if module.is_dir() { "super::super::" } else { "super::" }];
        let mut names = Vec::new();
        for (_, code) in code_under(module) {
            let code = code.split("#[cfg(test)]mod tests {").next().unwrap();
            for rest in prefixes.iter().flat_map(|prefix| code.split(prefix).skip(1)) {
                names.extend(first_names(rest).into_iter().map(str::to_owned));
            }
        }
        names.retain(|name| name != own && modules.contains_key(name));
        names
    };
    modules.iter().map(|(name, module)| (name.clone(), named_by(name, module))).collect()
}

/// Returns the number of imports under `folder`.
fn assert_no_circle(folder: &Path, path: &str) -> usize {
    let mut left = imports(folder, path);
    let mut count = left.values().map(Vec::len).sum();
    for inner in left.keys().filter(|name| folder.join(name).is_dir()) {
        count += assert_no_circle(&folder.join(inner), &format!("{path}{inner}::"));
    }
    // Take away the modules that import none of the rest. Only a circle, and what imports it, can remain.
    while let Some(name) =
        left.keys().find(|&name| left[name].iter().all(|used| !left.contains_key(used))).cloned()
    {
        left.remove(&name);
    }
    assert!(left.is_empty(), "a circle in {}: {left:?}", folder.display());
    count
}

#[test]
#[cfg_attr(target_family = "wasm", ignore = "reads the source")]
fn no_modules_import_each_other_in_a_circle() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    for source in ["toom-kernel/src", "toom-asm/src", "toom-std/src", "toom-std/preload/src"] {
        assert!(assert_no_circle(&root.join(source), "crate::") > 5, "{source}");
    }
}
