//! Settings saved as TOML.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use foveal_engine::Settings;
use serde::{Deserialize, Serialize};

use crate::files::user_file::{self, folder_of, from_versioned_toml, read_small_text};

const VERSION: u32 = 1;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Preset {
    pub settings: Settings,
    /// `None` is the built-in sky.
    pub environment: Option<PathBuf>,
}

/// Declares the file's tables one by one. serde's `flatten` would accept misspelt keys and lose errors' line numbers.
macro_rules! file_with_tables {
    ($($table:ident: $type:ident,)+) => {
        #[derive(Default, Serialize, Deserialize)]
        #[serde(default, deny_unknown_fields)]
        struct File {
            version: Option<u32>,
            /// Relative to the preset's own folder.
            environment: Option<PathBuf>,
            $($table: foveal_engine::$type,)+
        }

        impl File {
            fn new(settings: &Settings, environment: Option<PathBuf>) -> Self {
                Self { version: Some(VERSION), environment, $($table: settings.$table,)+ }
            }

            fn settings(&self) -> Settings {
                let mut settings = Settings::default();
                $(settings.$table = self.$table;)+
                settings
            }
        }
    };
}

file_with_tables! {
    foveation: Foveation,
    stereo: Stereo,
    filters: Filters,
    lighting: Lighting,
    output: Output,
    gaze: GazeSettings,
    pacing: Pacing,
    tracing: Tracing,
    sparse: Sparse,
    reproject: Reproject,
    poisson: Poisson,
    light_field: LightFieldSettings,
}

impl Preset {
    /// A file, or the built-in preset of that name if there is no such file.
    pub fn load(path: &Path) -> Result<Self> {
        let built_in = foveal_assets::PRESETS.iter().find(|(name, _)| path == *name && !path.is_file());
        if let Some((_, text)) = built_in {
            return Self::parse(text, Path::new(""));
        }
        let read = || Self::parse(&read_small_text(path, "preset")?, folder_of(path));
        read().with_context(|| path.display().to_string())
    }

    fn parse(text: &str, folder: &Path) -> Result<Self> {
        let file: File = from_versioned_toml(text, "preset", VERSION)?;
        let mut settings = file.settings();
        // Like `--sigma`, `sigma` is the dominant eye's in stereo, unless the preset gives that eye its own.
        let tables: toml::Table = toml::from_str(text)?;
        let has = |table, key| tables.get(table).is_some_and(|table| table.get(key).is_some());
        if has("foveation", "sigma") && !has("stereo", "sigma_dominant") {
            settings.stereo.sigma_dominant = settings.foveation.sigma;
        }
        settings.validate()?;
        Ok(Self { settings, environment: file.environment.map(|path| folder.join(path)) })
    }

    pub fn save(&self, path: &Path) -> Result<()> {
        let text = || -> Result<String> {
            let folder = std::path::absolute(folder_of(path).join("."))?;
            let environment = self.environment.as_ref().map(std::path::absolute).transpose()?;
            let environment = environment.map(|image| image.strip_prefix(&folder).map(Path::to_owned).unwrap_or(image));
            Ok(toml::to_string(&File::new(&self.settings, environment))?)
        };
        user_file::replace(path, text().with_context(|| format!("cannot write {}", path.display()))?.as_bytes())
    }
}

#[cfg(test)]
mod tests {
    use std::fs;

    use foveal_engine::{Eye, Method};

    use super::*;

    fn refusal(text: &str) -> String {
        Preset::parse(text, Path::new("")).unwrap_err().to_string()
    }

    #[test]
    fn a_saved_preset_comes_back_whole_even_when_its_folder_moves() {
        let root = tempfile::tempdir().unwrap();
        let (before, after) = (root.path().join("before"), root.path().join("after"));
        fs::create_dir(&before).unwrap();
        let mut preset = Preset { environment: Some(before.join("dusk.hdr")), ..Default::default() };
        preset.settings.foveation.method = Method::Uniform;
        preset.settings.stereo.dominant_eye = Eye::Left;
        preset.settings.filters.gaussian_scale = 0.3;
        preset.settings.lighting.exposure = -1.5;
        preset.settings.gaze.offset[1].0 = -0.7;
        preset.settings.pacing.target_ms = Some(11.1);
        preset.settings.light_field.ring_radii = Some([2.5, 4.0]);
        preset.settings.output.display = "70cm@55.5cm".parse().unwrap();
        preset.save(&before.join("mine.toml")).unwrap();
        assert!(fs::read_to_string(before.join("mine.toml")).unwrap().contains("sigma = 1.8\n"));

        fs::rename(&before, &after).unwrap();
        preset.environment = Some(after.join("dusk.hdr"));
        assert_eq!(Preset::load(&after.join("mine.toml")).unwrap(), preset);
    }

    #[test]
    fn a_short_preset_saved_on_windows_is_read() {
        let text = "\u{feff}[foveation]\r\nsigma = 3\r\n";
        for bytes in [text.as_bytes().to_vec(), text.encode_utf16().flat_map(u16::to_le_bytes).collect()] {
            let preset = Preset::parse(&crate::files::user_file::decode(&bytes).unwrap(), Path::new("")).unwrap();
            assert_eq!((preset.settings.foveation.sigma, preset.settings.foveation.alpha), (3.0, 4.0));
        }
    }

    #[test]
    fn the_built_in_presets_load_by_name() {
        let [paper, dominance, ..] =
            foveal_assets::PRESETS.map(|(name, _)| Preset::load(Path::new(name)).unwrap().settings);
        assert_eq!((paper.foveation.method, paper.strength(None), paper.foveation.alpha), (Method::Kfr, 1.8, 4.0));
        assert_eq!(dominance.eyes().iter().map(|eye| dominance.strength(*eye)).collect::<Vec<_>>(), [3.0, 2.0]);
    }

    #[test]
    fn each_mistake_is_named() {
        assert_eq!(refusal(" \n"), "the file is empty");
        assert!(refusal("[foveation]\nsigmma = 2").starts_with("line 2, `sigmma = 2`: unknown field `sigmma`"));
        assert_eq!(
            refusal("[foveation]\n\nsigma = 2,5"),
            "line 3, `sigma = 2,5`: write decimals with a point, not a comma"
        );
        assert_eq!(refusal("[foveation]\nsigma = nan"), "foveation.sigma is NaN, but must be from 1 to 8");
        assert_eq!(
            refusal("version = 2\n[future]"),
            "the preset's format version is 2, and this release reads up to 1"
        );
    }

    #[test]
    fn the_file_has_a_table_for_every_part_of_the_settings() {
        let settings = Settings::default();
        let keys =
            |table: toml::Table| Vec::from_iter(table.into_iter().map(|(key, _)| key).filter(|key| key != "version"));
        assert_eq!(
            keys(toml::Table::try_from(File::new(&settings, None)).unwrap()),
            keys(toml::Table::try_from(settings).unwrap())
        );
    }
}
