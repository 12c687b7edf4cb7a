//! The conditions in `sweep.json`, which must match for a sweep to resume, since its rows must be comparable.

use std::collections::BTreeMap;

use anyhow::Result;
use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::FORMAT_VERSION;
use super::reference::Reference;
use crate::commands::bench::Schedule;
use crate::playback::offscreen::Offscreen;
use crate::playback::scoring::ScoredFrames;

#[derive(Serialize, Deserialize)]
pub struct Conditions {
    format_version: u32,
    pub release: String,
    pub scene: String,
    pub adapter: String,
    pub size: [u32; 2],
    /// As text, by a preset's key or a flag. Those that the grid varies are left out.
    pub settings: BTreeMap<String, String>,
    /// `None` until the reference frames are drawn.
    checksums: Option<Checksums>,
}

/// CRC-32s of the reference frames and of the gaze path. Hashing the output detects a change to any file that the
/// scene refers to, or to the environment, camera or animation, without tracking each of those inputs.
#[derive(Clone, Copy, Serialize, Deserialize)]
struct Checksums {
    pictures: u32,
    gaze: u32,
}

impl Conditions {
    pub fn new(offscreen: &Offscreen, schedule: &Schedule, span: ScoredFrames) -> Result<Self> {
        let mut settings = BTreeMap::new();
        for (table, values) in as_object(&offscreen.settings)? {
            for (key, value) in values.as_object().into_iter().flatten() {
                settings.insert(format!("{table}.{key}"), as_text(value));
            }
        }
        for varied in ["foveation.method", "foveation.sigma", "foveation.alpha", "stereo.sigma_dominant"] {
            settings.remove(varied);
        }
        settings.extend(
            as_object(schedule)?.iter().map(|(name, value)| (format!("--{}", name.replace('_', "-")), as_text(value))),
        );
        settings.insert("--quality-frames".into(), span.frames.to_string());
        settings.insert("--gaze".into(), format!("{},{}", offscreen.gaze.x, offscreen.gaze.y));
        Ok(Self {
            format_version: FORMAT_VERSION,
            release: env!("CARGO_PKG_VERSION").into(),
            scene: offscreen.outline.name.clone(),
            adapter: offscreen.device.name(),
            size: [offscreen.size.width, offscreen.size.height],
            settings,
            checksums: None,
        })
    }

    pub fn add_checksums(&mut self, reference: &Reference) {
        self.checksums = Some(Checksums { pictures: reference.picture_checksum, gaze: reference.gaze_checksum });
    }

    /// A phrase for each way in which these differ from `earlier`.
    pub fn differences(&self, earlier: &Self) -> Vec<String> {
        let (now, then) = (self.named(), earlier.named());
        let changed = |(name, value): (&&str, &String)| {
            let old = then.get(name).map_or("unset", String::as_str);
            (old != value).then(|| format!("{name} was {old:?} and is now {value:?}"))
        };
        let mut differences: Vec<_> = now.iter().filter_map(changed).collect();
        if let Some((now, then)) = self.checksums.zip(earlier.checksums) {
            differences.extend((now.gaze != then.gaze).then(|| "the gaze takes another path".into()));
            let pictures =
                "the frames look different, so the scene's files, the environment, the camera or the animation changed";
            differences.extend((now.pictures != then.pictures).then(|| pictures.into()));
        }
        differences
    }

    fn named(&self) -> BTreeMap<&str, String> {
        let [width, height] = self.size;
        let general = [
            ("the format version", self.format_version.to_string()),
            ("the release", self.release.clone()),
            ("the scene", self.scene.clone()),
            ("the adapter", self.adapter.clone()),
            ("--size", format!("{width}x{height}")),
        ];
        self.settings.iter().map(|(name, value)| (name.as_str(), value.clone())).chain(general).collect()
    }
}

/// Converts through JSON text, because widening an `f32` directly would turn 1.8 into 1.7999999523162842.
fn as_object(value: &impl Serialize) -> Result<serde_json::Map<String, Value>> {
    Ok(serde_json::from_str(&serde_json::to_string(value)?)?)
}

fn as_text(value: &Value) -> String {
    match value {
        Value::Null => "automatic".into(),
        Value::String(text) => text.clone(),
        _ => value.to_string(),
    }
}
