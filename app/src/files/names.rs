//! The names of files, and of the things in them, as messages show them and flags choose them.

use std::path::Path;

/// Names from a file, quoted, for a message.
pub fn listed(names: &[impl AsRef<str>]) -> String {
    let quoted: Vec<_> = names.iter().map(|name| format!("{:?}", name.as_ref())).collect();
    if quoted.is_empty() { "none".into() } else { quoted.join(", ") }
}

pub fn short_name(path: &Path) -> String {
    path.file_name().unwrap_or(path.as_os_str()).to_string_lossy().into_owned()
}

/// A name wins over a number, so that something named "1" can be chosen.
pub fn position_by_name_or_number(names: &[impl AsRef<str>], wanted: &str) -> Option<usize> {
    let by_number = wanted.parse().ok().filter(|index| *index < names.len());
    names.iter().position(|name| name.as_ref() == wanted).or(by_number)
}
