//! `light-field.toml`, the optional manifest that states a light field's layout so that it need not be inferred.

use std::num::NonZeroU32;
use std::path::Path;

use anyhow::{Context, Result};
use foveal_engine::{Directions, LightFieldOptions, ViewGrid};
use serde::{Deserialize, Serialize};

use crate::files::user_file::{self, from_versioned_toml, read_small_text};

const VERSION: u32 = 1;

#[derive(Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Manifest {
    version: Option<u32>,
    /// Columns, then rows.
    grid: Option<[NonZeroU32; 2]>,
    directions: Option<Directions>,
    prefix: Option<String>,
    downscale: Option<NonZeroU32>,
    capture: Option<Capture>,
}

/// For the reader's information: a point at depth z has a disparity of focal length × spacing × (1/z − 1/convergence).
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Capture {
    pub focal_length_px: f32,
    pub spacing_m: f32,
    pub convergence_m: f32,
}

impl Manifest {
    pub const FILE_NAME: &str = "light-field.toml";

    pub fn of_capture(grid: ViewGrid, prefix: &str, capture: Capture) -> Self {
        Self {
            version: Some(VERSION),
            grid: NonZeroU32::new(grid.columns).zip(NonZeroU32::new(grid.rows)).map(Into::into),
            directions: Some(Directions::READING_ORDER),
            prefix: Some(prefix.into()),
            downscale: None,
            capture: Some(capture),
        }
    }

    /// Returns an empty manifest if the folder has none.
    pub fn load(folder: &Path) -> Result<Self> {
        let path = folder.join(Self::FILE_NAME);
        if !path.exists() {
            return Ok(Self::default());
        }
        let read = || from_versioned_toml(&read_small_text(&path, "manifest")?, "manifest", VERSION);
        read().with_context(|| path.display().to_string())
    }

    pub fn save(&self, folder: &Path) -> Result<()> {
        user_file::replace(&folder.join(Self::FILE_NAME), toml::to_string(self)?.as_bytes())
    }

    /// Fills each unset field of `options` from the manifest.
    pub fn fill_in(self, mut options: LightFieldOptions) -> LightFieldOptions {
        options.grid = options.grid.or(self.grid.map(|[columns, rows]| ViewGrid::new(columns.get(), rows.get())));
        options.directions = options.directions.or(self.directions);
        options.prefix = options.prefix.or(self.prefix);
        options.downscale = options.downscale.or(self.downscale.map(NonZeroU32::get));
        options
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn load(text: &str) -> Result<Manifest, String> {
        let folder = tempfile::tempdir().unwrap();
        std::fs::write(folder.path().join(Manifest::FILE_NAME), text).unwrap();
        Manifest::load(folder.path()).map_err(|error| format!("{error:#}"))
    }

    #[test]
    fn version_1_is_read_and_flags_override_it() {
        let text = "\u{feff}version = 1\r\ngrid = [9, 5]\r\ndirections = \"Left, up\"\r\ndownscale = 2\r\n";
        let mut flags = LightFieldOptions::default();
        flags.downscale = Some(4);
        let options = load(text).unwrap().fill_in(flags);
        assert_eq!((options.grid, options.downscale), (Some(ViewGrid::new(9, 5)), Some(4)));
        assert_eq!(options.directions.unwrap().to_string(), "left,up");
    }

    #[test]
    fn each_mistake_is_named() {
        for (text, cause) in [
            ("version = 2\nfuture = 1", "format version is 2"),
            ("grid = [9, 0]", "line 1, `grid = [9, 0]`"),
            ("\ndirections = \"left,right\"", "at right angles"),
            ("gird = [3, 3]", "unknown field `gird`"),
        ] {
            let message = load(text).unwrap_err();
            assert!(message.contains(Manifest::FILE_NAME) && message.contains(cause), "{message}");
        }
    }
}
