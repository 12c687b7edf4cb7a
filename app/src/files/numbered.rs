//! Names for screenshots and recordings that never overwrite a file.

use std::fs::File;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};

/// Creates the first `foveal-NNNN.extension` that `folder` lacks, empty, so that no other run can take its name.
pub fn reserve(folder: &Path, extension: &str) -> Result<PathBuf> {
    for number in 1..=u32::MAX {
        let path = folder.join(format!("foveal-{number:04}.{extension}"));
        match File::create_new(&path) {
            Err(error) if error.kind() == ErrorKind::AlreadyExists => {}
            created => return created.with_context(|| format!("cannot write {}", path.display())).and(Ok(path)),
        }
    }
    bail!("{} has no free file name", folder.display())
}

#[cfg(test)]
mod tests {
    #[test]
    fn an_existing_file_is_left_alone() {
        let folder = tempfile::tempdir().unwrap();
        let earlier = folder.path().join("foveal-0001.csv");
        std::fs::write(&earlier, "kept").unwrap();
        for name in ["foveal-0002.csv", "foveal-0003.csv"] {
            assert_eq!(super::reserve(folder.path(), "csv").unwrap(), folder.path().join(name));
        }
        assert_eq!(std::fs::read_to_string(earlier).unwrap(), "kept");
    }
}
