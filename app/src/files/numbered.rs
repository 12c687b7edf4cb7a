//! Numbered file names: unused ones for screenshots and recordings, and the frames of a sequence.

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

/// Puts `number` in place of each `%d` or `%0Nd`, as `printf` does. `None` if there is neither.
///
/// `%04d` counts anywhere. The others count only where no letter or digit follows, so that `50%dense.png` and
/// percent-encoded names stay as they are.
pub fn fill_in(pattern: &str, number: u32) -> Option<String> {
    let fill = |after_percent: &str| {
        let field = match after_percent.as_bytes() {
            [b'd', ..] => Some((0, &after_percent[1..])),
            [b'0', digit @ b'1'..=b'9', b'd', ..] => Some((usize::from(digit - b'0'), &after_percent[3..])),
            _ => None,
        };
        match field.filter(|(width, rest)| *width == 4 || !rest.starts_with(char::is_alphanumeric)) {
            Some((width, rest)) => format!("{number:0width$}{rest}"),
            None => format!("%{after_percent}"),
        }
    };
    let mut parts = pattern.split('%');
    let name = parts.next()?.to_owned() + &parts.map(fill).collect::<String>();
    (name != pattern).then_some(name)
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_pattern_takes_the_number_at_its_width_and_other_percent_signs_stay() {
        for (pattern, name) in [
            ("g%03d.png", Some("g012.png")),
            ("%d.png", Some("12.png")),
            ("50%/%04d-%01d.png", Some("50%/0012-12.png")),
            ("%04dx.png", Some("0012x.png")),
            ("%d0%b0/50%dense.png", None),
            ("my%20demo%é%.png", None),
        ] {
            assert_eq!(super::fill_in(pattern, 12).as_deref(), name);
        }
    }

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
