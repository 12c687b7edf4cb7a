//! Which clip plays, and from when.

use anyhow::{Context, Result};
use foveal_engine::{Clips, Playhead};

use crate::content::SceneInfo;
use crate::files::{listed, position_by_name_or_number};

/// The field names are part of a study record's file format.
#[derive(Clone, Default, serde::Serialize)]
pub struct AnimationChoice {
    /// A name, a number, `all` or `none`.
    pub clip: Option<String>,
    /// The animation time of the first frame, in seconds.
    pub time: f64,
}

impl AnimationChoice {
    pub fn resolve(&self, scene: &SceneInfo) -> Result<Playhead> {
        let Some(wanted) = self.clip.as_deref() else {
            return Ok(Playhead::default().later(self.time));
        };
        let names: Vec<_> = scene.clips().iter().map(|clip| clip.name.as_str()).collect();
        let index = position_by_name_or_number(&names, wanted);
        let clips = index.map(Clips::One).or(match wanted {
            "all" => Some(Clips::All),
            "none" => Some(Clips::None),
            _ => None,
        });
        let clips =
            clips.with_context(|| format!("{}: no clip is named {wanted:?}; it has {}", scene.name, listed(&names)))?;
        Ok(Playhead::new(clips, self.time))
    }
}
