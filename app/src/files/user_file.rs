//! Reads and replaces the small files that people keep: presets, manifests, study plans and reports.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow, bail, ensure};
use serde::Deserialize;

const MAX_BYTES: u64 = 1 << 20;
/// Ends a loop of symbolic links.
const MAX_LINKS: usize = 40;

#[derive(Deserialize)]
struct Header {
    version: Option<u32>,
}

pub fn read_small_text(path: &Path, noun: &str) -> Result<String> {
    let metadata = path.metadata()?;
    ensure!(metadata.is_file() && metadata.len() <= MAX_BYTES, "a {noun} is a small text file, and this is not one");
    decode(&fs::read(path)?)
}

/// Replaces a file atomically, by renaming a temporary one, so that a failure or a kill leaves the old file whole.
/// A symbolic link is followed, and the old file's permissions are kept.
pub fn replace(path: &Path, bytes: &[u8]) -> Result<()> {
    let write = || -> io::Result<()> {
        let old = path.metadata().ok();
        // A rename would remove a device or a pipe, and would not reach whoever holds a descriptor such as /dev/stdout.
        let is_descriptor = links_from(path).any(|link| link.starts_with("/proc") || link.starts_with("/dev/fd"));
        if is_descriptor || is_device(path) {
            return fs::write(path, bytes);
        }
        let target = resolve_links(path);
        // Opened like any new file, so that it gets the user's usual permissions.
        let mut draft = match tempfile::Builder::new().make_in(folder_of(&target), |draft| File::create_new(draft)) {
            // The file itself may be writable in a folder that is not.
            Err(error) if error.kind() == io::ErrorKind::PermissionDenied && old.is_some() => {
                return fs::write(path, bytes);
            }
            draft => draft?,
        };
        draft.write_all(bytes)?;
        if let Some(old) = &old {
            // Some file systems have no permissions to set.
            _ = draft.as_file().set_permissions(old.permissions());
        }
        draft.as_file().sync_all()?;
        // Some writable files cannot be renamed over, such as one that is mounted or that Windows has open.
        draft
            .persist(target)
            .map(drop)
            .or_else(|failure| if old.is_some() { fs::write(path, bytes) } else { Err(failure.error) })
    };
    write().with_context(|| format!("cannot write {}", path.display()))
}

/// Whether `path` is something other than a file, such as `/dev/null`, a pipe or Windows' `NUL`.
pub fn is_device(path: &Path) -> bool {
    let is_reserved = cfg!(windows) && ["NUL", "CON"].iter().any(|name| path.as_os_str().eq_ignore_ascii_case(name));
    is_reserved || path.metadata().is_ok_and(|found| !found.is_file())
}

/// `path`, and then each target in its chain of symbolic links.
fn links_from(path: &Path) -> impl Iterator<Item = PathBuf> {
    let follow = |link: &PathBuf| Some(folder_of(link).join(link.read_link().ok()?));
    std::iter::successors(Some(path.to_owned()), follow).take(MAX_LINKS)
}

/// The absolute path of the file that writing to `path` would reach. Unlike with `canonicalize`, it need not exist.
pub fn resolve_links(path: &Path) -> PathBuf {
    let target = links_from(path).last().unwrap_or_default();
    match (folder_of(&target).join(".").canonicalize(), target.file_name()) {
        (Ok(folder), Some(name)) => folder.join(name),
        _ => std::path::absolute(&target).unwrap_or(target),
    }
}

pub fn folder_of(path: &Path) -> &Path {
    path.parent().unwrap_or(Path::new(""))
}

pub fn from_versioned_toml<T: serde::de::DeserializeOwned>(text: &str, noun: &str, newest: u32) -> Result<T> {
    ensure!(!text.trim().is_empty(), "the file is empty");
    // Check the version first, so that a newer file is reported as too new and not as having unknown keys.
    let Header { version } = from_toml(text)?;
    if let Some(version) = version.filter(|version| !(1..=newest).contains(version)) {
        bail!("the {noun}'s format version is {version}, and this release reads up to {newest}");
    }
    from_toml(text)
}

/// Decodes UTF-8, with or without a byte-order mark, and the UTF-16 that Windows editors and shells may save.
pub fn decode(bytes: &[u8]) -> Result<String> {
    let (encoding, mark) = encoding_rs::Encoding::for_bom(bytes).unwrap_or((encoding_rs::UTF_8, 0));
    let text = encoding
        .decode_without_bom_handling_and_without_replacement(&bytes[mark..])
        .filter(|text| !text.contains('\0'));
    let text = text.with_context(|| format!("the text is not {}: save it as UTF-8", encoding.name()))?;
    Ok(text.replace("\r\n", "\n").replace('\r', "\n"))
}

fn from_toml<T: serde::de::DeserializeOwned>(text: &str) -> Result<T> {
    toml::from_str(text).map_err(|error| {
        let number =
            error.span().and_then(|span| text.get(..span.start)).map_or(0, |before| before.matches('\n').count());
        let line = text.lines().nth(number).unwrap_or_default().trim();
        let has_decimal_comma = !line.contains('[')
            && line.as_bytes().windows(3).any(|three| matches!(three, [b'0'..=b'9', b',', b'0'..=b'9']));
        let cause = if has_decimal_comma { "write decimals with a point, not a comma" } else { error.message() };
        anyhow!("line {}, `{}`: {cause}", number + 1, line.chars().take(80).collect::<String>())
    })
}
