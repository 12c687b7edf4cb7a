//! Which clips play, and how far each has got.

use super::track::{Sample, Track};

/// One of a file's animations.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Clip {
    /// Its name, else `clip N`.
    pub name: String,
    /// The time of its last key.
    pub duration_s: f32,
}

/// The clips that play.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Clips {
    /// The clip at this index. An index out of range gives the rest pose.
    One(usize),
    /// Every clip at once. Where two drive the same property, the later one wins.
    All,
    /// The rest pose.
    None,
}

impl Default for Clips {
    fn default() -> Self {
        Self::One(0)
    }
}

/// A point in a scene's animation.
#[derive(Clone, Copy, Debug, Default, PartialEq, serde::Serialize, serde::Deserialize)]
#[non_exhaustive]
pub struct Playhead {
    /// The clips that play.
    pub clips: Clips,
    /// Each clip loops over its own duration. A time exactly at a clip's end shows its last key.
    pub time_s: f64,
}

impl Playhead {
    /// `clips`, at `time_s` seconds.
    pub fn new(clips: Clips, time_s: f64) -> Self {
        Self { clips, time_s }
    }

    /// The same clips, `seconds` later.
    pub fn later(self, seconds: f64) -> Self {
        Self { time_s: self.time_s + seconds, ..self }
    }
}

#[derive(Clone, Copy)]
pub(super) struct ClipTime<'a> {
    clips: &'a [Clip],
    playhead: Playhead,
}

impl<'a> ClipTime<'a> {
    pub fn new(clips: &'a [Clip], playhead: Playhead) -> Self {
        Self { clips, playhead }
    }

    /// The value of the last of a property's tracks whose clip plays.
    pub fn sample(self, tracks: &[Track]) -> Option<Sample<'_>> {
        let track = match self.playhead.clips {
            Clips::One(clip) => tracks.iter().rfind(|track| track.clip == clip),
            Clips::All => tracks.last(),
            Clips::None => None,
        }?;
        Some(track.sample(looped(self.playhead.time_s, self.clips[track.clip].duration_s)))
    }
}

fn looped(time_s: f64, duration_s: f32) -> f64 {
    // Compared as f32, since a duration typed in decimal can lie just past the stored one.
    if time_s as f32 == duration_s || duration_s <= 0.0 {
        duration_s.into()
    } else if time_s.is_finite() {
        time_s.rem_euclid(duration_s.into())
    } else {
        0.0
    }
}
