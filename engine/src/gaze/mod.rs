//! Eye trackers' raw readings, and the filtered gaze that a frame is rendered with.

mod filter;

use serde::{Deserialize, Serialize};

use crate::settings::{Eye, Settings, ranges};
use crate::units::Gaze;
pub use filter::GazeFilter;

/// What a tracker reported at one moment. Whatever it lost, or does not measure, is `None`.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct GazeReading {
    /// Where the viewer looks. It is `None` only during a blink or a loss.
    pub combined: Option<Gaze>,
    /// The left eye's own gaze, in its own image.
    pub left: Option<Gaze>,
    /// The right eye's.
    pub right: Option<Gaze>,
}

impl GazeReading {
    /// From a tracker that may give each eye's own gaze, the left first.
    pub fn new(combined: Option<Gaze>, [left, right]: [Option<Gaze>; 2]) -> Self {
        Self { combined, left, right }
    }
}

impl From<Gaze> for GazeReading {
    fn from(gaze: Gaze) -> Self {
        Self { combined: Some(gaze), left: None, right: None }
    }
}

/// A gaze for every view of a frame.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct SteadyGaze {
    /// For a single view.
    pub combined: Gaze,
    /// For the left eye's view.
    pub left: Gaze,
    /// For the right eye's view.
    pub right: Gaze,
    /// Whether the eyes are in a saccade, during which vision is suppressed.
    pub is_saccade: bool,
}

impl SteadyGaze {
    /// The gaze for one eye's view, or for a single view.
    pub fn of(&self, eye: Option<Eye>) -> Gaze {
        match eye {
            None => self.combined,
            Some(Eye::Left) => self.left,
            Some(Eye::Right) => self.right,
        }
    }

    /// What to draw this frame with: `settings`, with every σ raised during a saccade if they ask for that.
    pub fn adjusted(&self, settings: &Settings) -> Settings {
        let factor = if self.is_saccade { settings.gaze.saccade_sigma } else { 1.0 };
        settings.with_sigmas(|sigma| (sigma * factor).min(*ranges::SIGMA.end()))
    }
}

impl From<Gaze> for SteadyGaze {
    fn from(gaze: Gaze) -> Self {
        Self { combined: gaze, left: gaze, right: gaze, is_saccade: false }
    }
}
