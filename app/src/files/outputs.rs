//! Checks a command's outputs before anything is written: each must be writable, and be neither one of the run's
//! inputs nor another output.
//!
//! Files are compared by identity (device and inode, or the Windows equivalent), so that another spelling, a symbolic
//! link or a hard link is no way round. Outputs that do not exist yet are compared by their resolved paths.

use std::collections::HashMap;
use std::fs::File;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};

use super::user_file::{folder_of, is_device, resolve_links};

/// A file that a command will write, and the flag that names it.
pub type Output = (&'static str, PathBuf);

#[derive(PartialEq, Eq, Hash)]
enum Identity {
    /// A hash of the file's identity. A handle would keep the file open, and a run may write thousands.
    Existing(u64),
    Absent(PathBuf),
}

impl Identity {
    /// `None` for a device or a pipe, such as `/dev/null`, which holds nothing that could be lost.
    fn of(path: &Path) -> Option<Self> {
        if is_device(path) {
            return None;
        }
        if path.exists() {
            let mut hasher = DefaultHasher::new();
            same_file::Handle::from_path(path).ok()?.hash(&mut hasher);
            return Some(Self::Existing(hasher.finish()));
        }
        let path = resolve_links(path);
        let ignores_case = cfg!(any(windows, target_os = "macos"));
        Some(Self::Absent(if ignores_case { path.to_string_lossy().to_lowercase().into() } else { path }))
    }
}

/// Changes no file.
pub fn check(outputs: &[Output], inputs: &[PathBuf]) -> Result<()> {
    let cannot_write = |path: &Path| format!("cannot write {}", path.display());
    let mut written = HashMap::new();
    for (flag, path) in outputs {
        check_writable(path).with_context(|| cannot_write(path))?;
        if let Some((other, _)) = Identity::of(path).and_then(|identity| written.insert(identity, (flag, path))) {
            bail!("{}: {other} and {flag} name the same file", cannot_write(path));
        }
    }
    for input in inputs.iter().filter(|input| input.is_file()) {
        if let Some((flag, path)) = Identity::of(input).and_then(|identity| written.get(&identity)) {
            bail!("{}: {flag} would replace {}, which this run reads", cannot_write(path), input.display());
        }
    }
    Ok(())
}

fn check_writable(path: &Path) -> Result<()> {
    ensure!(!path.is_dir(), "it is a folder");
    if path.is_file() {
        File::options().write(true).open(path)?;
    } else if !path.exists() {
        let folder = folder_of(&resolve_links(path)).join(".");
        ensure!(folder.is_dir(), "its folder does not exist");
        tempfile::tempfile_in(folder)?;
    }
    Ok(())
}
