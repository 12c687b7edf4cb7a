//! The settings of the gaze filter and of the frame-time governor, which both act between frames.

use serde::{Deserialize, Serialize};

use crate::units::Degrees;

/// How the gaze is steadied.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct GazeSettings {
    /// How long the last good gaze is held over a loss before it eases to the centre, in seconds.
    pub hold_s: f32,
    /// The time constant over which a fixation is smoothed, in seconds; 0 is off.
    pub smoothing_s: f32,
    /// Moves the gaze right and down, to make up for a tracker's bias.
    pub offset: [Degrees; 2],
    /// Whether each eye of a pair follows its own gaze, where the tracker gives one.
    pub per_eye: bool,
    /// Multiplies σ during a saccade; 1 is off.
    pub saccade_sigma: f32,
}

impl Default for GazeSettings {
    fn default() -> Self {
        Self { hold_s: 0.6, smoothing_s: 0.04, offset: [Degrees(0.0); 2], per_eye: true, saccade_sigma: 1.0 }
    }
}

/// A frame time to keep to by steering σ.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Pacing {
    /// The target GPU time for a frame, in milliseconds. With `None`, σ stays as it is set.
    pub target_ms: Option<f32>,
    /// The least σ to steer to; in stereo, the dominant eye's.
    pub sigma_min: f32,
    /// The greatest σ to steer to.
    pub sigma_max: f32,
}

impl Default for Pacing {
    fn default() -> Self {
        Self { target_ms: None, sigma_min: 1.2, sigma_max: 4.0 }
    }
}
