//! Imports between top-level modules point one way.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

/// A module may import only from the rows below its own, which rules out any ring.
const APP: &[&[&str]] = &[
    &["commands"],
    &["options"],
    &["viewer", "study"],
    &["window"],
    &["playback"],
    &["gaze", "content"],
    &["report", "quality"],
    &["files", "device"],
];

const ENGINE: &[&[&str]] = &[
    &["renderer"],
    &["view_pipeline"],
    &["source", "resolve", "view"],
    &["samples", "environment", "light_field"],
    &["foveation", "scene", "gaze"],
    &["gpu", "camera"],
    &["error", "bounds"],
    &["settings"],
    &["display"],
    &["units"],
];

fn rust_files(path: &Path) -> Vec<PathBuf> {
    match path.read_dir() {
        _ if path.file_stem().is_some_and(|name| name == "tests") => Vec::new(),
        Ok(entries) => entries.flat_map(|entry| rust_files(&entry.unwrap().path())).collect(),
        Err(_) => path.extension().filter(|ending| *ending == "rs").map(|_| path.to_owned()).into_iter().collect(),
    }
}

/// The first name of every path from the crate's root, outside comments, macros' own paths and the unit tests.
fn imports(code: &str, depth: usize) -> BTreeSet<String> {
    let code = code.split("#[cfg(test)]\nmod tests {").next().unwrap();
    let code: Vec<_> = code.lines().filter(|line| !line.trim_start().starts_with("//")).collect();
    let code = code.join("\n").replace("$crate::", "").replace(&"super::".repeat(depth), "crate::");
    let paths = code.split("crate::").skip(1).flat_map(|rest| match rest.strip_prefix('{') {
        Some(list) => list.split(';').next().unwrap().split(',').collect(),
        None => vec![rest],
    });
    let first_name = |path: &str| path.trim().chars().take_while(|c| c.is_alphanumeric() || *c == '_').collect();
    paths.map(first_name).filter(|name: &String| !name.is_empty()).collect()
}

fn faults(source: &Path, rows: &[&[&str]]) -> Vec<String> {
    let row_of = |module: &str| rows.iter().position(|row| row.contains(&module));
    let mut faults = Vec::new();
    for file in rust_files(source).iter().filter(|file| !file.ends_with("main.rs") && !file.ends_with("lib.rs")) {
        let within = file.strip_prefix(source).unwrap().with_extension("");
        let parts: Vec<_> = within.iter().map(|part| part.to_str().unwrap()).filter(|part| *part != "mod").collect();
        let Some(own_row) = row_of(parts[0]) else {
            faults.push(format!("{} is in no row", parts[0]));
            continue;
        };
        for import in imports(&fs::read_to_string(file).unwrap(), parts.len()) {
            if import != parts[0] && row_of(&import).is_none_or(|row| row <= own_row) {
                faults.push(format!("{} imports {import}", parts.join("::")));
            }
        }
    }
    faults
}

#[test]
fn each_module_imports_only_from_those_below_it() {
    let app = Path::new(env!("CARGO_MANIFEST_DIR"));
    for (source, rows) in [(app.join("src"), APP), (app.join("../engine/src"), ENGINE)] {
        assert!(rust_files(&source).len() > 100);
        assert_eq!(faults(&source, rows), [""; 0], "in {}", source.display());
    }
}

#[test]
fn a_ring_is_found_however_its_import_is_written() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("high.rs"), "use crate::low::Thing;").unwrap();
    for import in
        ["use crate::high::A;", "use crate::{\n  low,\n  high,\n};", "use super::high;", "fn f() { crate::high::g() }"]
    {
        fs::write(folder.path().join("low.rs"), import).unwrap();
        assert_eq!(faults(folder.path(), &[&["high"], &["low"]]), ["low imports high"], "{import}");
    }
}
