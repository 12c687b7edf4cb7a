//! The TOML file that changes a protocol's defaults. The parent module lists those defaults.

use std::ffi::OsString;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use foveal_engine::{Method, Settings, Technique};
use serde::de::Error;
use serde::{Deserialize, Deserializer};

use super::{Order, Protocol, Scale, Scene};
use crate::content::SceneSource;
use crate::files::{short_name, user_file};
use crate::study::level::{Level, Series};
use crate::study::trial::Fixation;
use crate::study::word;

const VERSION: u32 = 1;

/// A plan file's overrides. `None` keeps the protocol's default.
#[derive(Clone, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct PlanOverrides {
    version: Option<u32>,
    #[serde(deserialize_with = "scenes")]
    pub scenes: Option<Vec<Scene>>,
    pub methods: Option<Vec<Method>>,
    #[serde(deserialize_with = "levels")]
    pub alphas: Option<Vec<Level>>,
    #[serde(deserialize_with = "levels")]
    pub levels: Option<Vec<Level>>,
    #[serde(deserialize_with = "levels")]
    pub levels_non_dominant: Option<Vec<Level>>,
    pub repeats: Option<u32>,
    #[serde(rename = "answers")]
    pub scale: Option<Scale>,
    pub order: Option<Order>,
    pub per_eye: Option<bool>,
    pub fixations: Option<Vec<Fixation>>,
    #[serde(rename = "move")]
    pub sways: Option<bool>,
    pub practice: Option<u32>,
    pub validation_share: Option<f64>,
    pub most_failures: Option<usize>,
    pub stimulus_s: Option<f64>,
    pub blank_s: Option<f64>,
    pub rest_s: Option<f64>,
    pub frame_rate: Option<f64>,
}

impl PlanOverrides {
    pub fn load(path: &Path) -> Result<Self> {
        let read = || Self::parse(&user_file::read_small_text(path, "plan")?, user_file::folder_of(path));
        read().with_context(|| path.display().to_string())
    }

    /// Scenes' paths are relative to `folder`.
    pub fn parse(text: &str, folder: &Path) -> Result<Self> {
        let mut choices: Self = user_file::from_versioned_toml(text, "plan", VERSION)?;
        for file in choices.scenes.iter_mut().flatten().filter_map(|scene| scene.file.as_mut()) {
            if let SceneSource::File(path) = OsString::from(&*file).into() {
                *file = folder.join(path).display().to_string();
            }
        }
        Ok(choices)
    }

    /// A key that would have no effect is refused, since the study would not be the one that was meant.
    pub(super) fn check(&self, protocol: Protocol, settings: &Settings) -> Result<()> {
        use Protocol::{Pair, Random, Rating, Slider, Staircase};
        let asks_second_step = self.per_eye == Some(true) || self.levels_non_dominant.is_some();
        for (what, is_given, users) in [
            ("answers", self.scale.is_some(), &[Pair, Random][..]),
            ("order", self.order.is_some(), &[Pair]),
            ("a step for the non-dominant eye", asks_second_step, &[Random, Slider]),
            ("validation_share", self.validation_share.is_some_and(|share| share > 0.0), &[Pair, Random, Staircase]),
            (
                "most_failures or rest_s",
                self.most_failures.is_some() || self.rest_s.is_some(),
                &[Pair, Random, Staircase],
            ),
            ("stimulus_s", self.stimulus_s.is_some(), &[Pair, Random, Staircase, Rating]),
            ("more than one fixation", self.fixations.as_ref().is_some_and(|list| list.len() > 1), &[Rating]),
        ] {
            ensure!(!is_given || users.contains(&protocol), "{} has no use for {what}", word(protocol));
        }
        ensure!(
            !asks_second_step || settings.stereo.enabled && self.per_eye != Some(false),
            "the step for the non-dominant eye needs --stereo, and per_eye not to be false"
        );
        let methods = self.methods.as_deref().unwrap_or(std::slice::from_ref(&settings.foveation.method));
        for method in methods.iter().filter(|method| method.is_sparse()) {
            ensure!(settings.tracing.renderer == Technique::Ray, "{method} needs --renderer ray");
        }
        ensure!(
            self.alphas.is_none() || methods.iter().any(|method| Series::takes_alpha(*method, settings)),
            "alphas has no effect on these methods"
        );

        for (key, value, range) in [
            ("repeats", self.repeats.map(f64::from), 1.0..=100.0),
            ("practice", self.practice.map(f64::from), 0.0..=100.0),
            ("validation_share", self.validation_share, 0.0..=0.8),
            ("most_failures", self.most_failures.map(|count| count as f64), 1.0..=10_000.0),
            ("stimulus_s", self.stimulus_s, 0.01..=600.0),
            ("blank_s", self.blank_s, 0.01..=60.0),
            ("rest_s", self.rest_s, 0.0..=3600.0),
            ("frame_rate", self.frame_rate, 0.5..=1000.0),
        ] {
            let (least, most) = (range.start(), range.end());
            ensure!(value.is_none_or(|value| range.contains(&value)), "{key} must be from {least} to {most}");
        }
        check_list("scenes", &self.scenes)?;
        check_list("methods", &self.methods)?;
        check_list("fixations", &self.fixations)
    }
}

fn check_list<T: PartialEq>(key: &str, list: &Option<Vec<T>>) -> Result<()> {
    let Some(list) = list else { return Ok(()) };
    ensure!(!list.is_empty(), "{key} is empty");
    ensure!((1..list.len()).all(|index| !list[..index].contains(&list[index])), "{key} has an entry twice");
    Ok(())
}

fn levels<'de, D: Deserializer<'de>>(source: D) -> Result<Option<Vec<Level>>, D::Error> {
    #[derive(Deserialize)]
    #[serde(untagged, deny_unknown_fields)]
    #[serde(expecting = "expected numbers above 0, as in [1.5, 2, 3] or { from = 1.2, to = 3, step = 0.2 }")]
    enum Written {
        List(Vec<Level>),
        Steps { from: Level, to: Level, step: Level },
    }
    let levels = match Written::deserialize(source)? {
        Written::List(levels) => levels,
        Written::Steps { from, to, step } => Level::steps(from.value(), to.value(), step.value()),
    };
    // Sorting them would hide a decimal comma: [1,5, 2,5] is four numbers.
    if levels.is_empty() || !levels.is_sorted_by(|a, b| a < b) {
        return Err(Error::custom("expected rising numbers, with a point for decimals"));
    }
    Ok(Some(levels))
}

fn scenes<'de, D: Deserializer<'de>>(source: D) -> Result<Option<Vec<Scene>>, D::Error> {
    #[derive(Deserialize)]
    #[serde(untagged, deny_unknown_fields)]
    #[serde(expecting = "expected a scene's path, or a table with `file` and perhaps `camera` and `name`")]
    enum Written {
        Path(String),
        Table { file: String, camera: Option<String>, name: Option<String> },
    }
    let scene = |written| match written {
        Written::Path(file) => Scene::of_file(file, None),
        Written::Table { file, camera, name } => {
            let scene = Scene::of_file(file, camera);
            Scene { name: name.unwrap_or(scene.name), ..scene }
        }
    };
    Ok(Some(Vec::<Written>::deserialize(source)?.into_iter().map(scene).collect()))
}

impl Scene {
    pub fn of_file(file: String, camera: Option<String>) -> Self {
        let name = short_name(Path::new(&file));
        let name = camera.as_ref().map(|camera| format!("{name}: {camera}")).unwrap_or(name);
        Self { name, file: Some(file), camera }
    }
}
