//! Finds the file that a URI means, however untidily it is written.
//!
//! It accepts text with or without percent-encoding, backslashes, `../`, the wrong letter case and decomposed accents.
//! For a `file:` URI or an exporter's absolute path, the end of the path is first looked for beside the scene.

use std::fs;
use std::path::{Path, PathBuf};

use percent_encoding::percent_decode_str;
use unicode_normalization::UnicodeNormalization;

/// Bounds the search: no real path has more parts.
const MAX_PARTS: usize = 64;

/// `reference` is a URI without its scheme. A network share is never touched.
pub(super) fn find(folder: &Path, reference: &str) -> Option<PathBuf> {
    let decode = |text| percent_decode_str(text).decode_utf8_lossy().into_owned();
    let without_query = reference.split(['?', '#']).next().unwrap_or_default();
    // Exporters often skip the encoding, so the text is also tried as written.
    let mut spellings = vec![decode(reference), reference.to_owned(), decode(without_query.trim())];
    spellings.dedup();
    let paths: Vec<_> = spellings.iter().map(|spelling| spelling.replace('\\', "/")).collect();
    let relative = || paths.iter().filter(|path| !is_absolute(path));
    let absolute = paths.iter().filter(|path| is_absolute(path) && !path.starts_with("//"));
    (relative().map(|path| folder.join(path)).find(|path| path.exists()))
        .or_else(|| relative().find_map(|path| find_loosely(folder, &parts(path))))
        .or_else(|| paths.iter().find_map(|path| find_tail(folder, &parts(path))))
        .or_else(|| {
            absolute
                .map(|path| PathBuf::from(without_slash_before_drive(path)))
                .find(|path| path.is_absolute() && path.exists())
        })
}

fn is_absolute(path: &str) -> bool {
    path.starts_with('/') || starts_with_drive(path)
}

fn starts_with_drive(path: &str) -> bool {
    matches!(path.as_bytes(), [b'a'..=b'z' | b'A'..=b'Z', b':', ..])
}

fn without_slash_before_drive(path: &str) -> &str {
    path.strip_prefix('/').filter(|rest| starts_with_drive(rest)).unwrap_or(path)
}

fn parts(path: &str) -> Vec<&str> {
    path.split('/').filter(|part| !matches!(*part, "" | ".")).collect()
}

/// If a scene was moved together with its files, some suffix of the exporter's absolute path is the relative path.
fn find_tail(folder: &Path, parts: &[&str]) -> Option<PathBuf> {
    let first = parts.len().saturating_sub(MAX_PARTS);
    (first..parts.len()).find_map(|skipped| find_loosely(folder, &parts[skipped..]).filter(|path| path.is_file()))
}

/// Ignores letter case and the composition of accents, as the exporter's file system may have.
fn find_loosely(folder: &Path, parts: &[&str]) -> Option<PathBuf> {
    if parts.len() > MAX_PARTS {
        return None;
    }
    let fold = |name: &str| name.nfc().flat_map(char::to_lowercase).collect::<String>();
    parts.iter().try_fold(folder.to_owned(), |folder, &part| {
        if !starts_with_drive(part) && folder.join(part).exists() {
            return Some(folder.join(part));
        }
        let (wanted, entries) = (fold(part), fs::read_dir(folder).ok()?.flatten());
        entries.filter(|entry| fold(&entry.file_name().to_string_lossy()) == wanted).map(|entry| entry.path()).min()
    })
}
