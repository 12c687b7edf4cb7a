//! The flags for the gaze filter and for adapting σ to a frame-time target.

use clap::Args;
use foveal_engine::{Degrees, Settings, ranges};

use super::parse::{number, pair};
use super::settings::set;

#[derive(Args)]
pub struct GazeAndPacingArgs {
    /// How long the last good gaze is held over a blink before it eases to the centre [default: 0.6]
    #[arg(long, value_name = "SECONDS", value_parser = number(ranges::HOLD), help_heading = "Gaze")]
    gaze_hold: Option<f32>,
    /// The time over which fixations are smoothed; 0 is off [default: 0.04]
    #[arg(long, value_name = "SECONDS", value_parser = number(ranges::SMOOTHING), help_heading = "Gaze")]
    gaze_smoothing: Option<f32>,
    /// Move the gaze right and down by these degrees
    #[arg(long, value_name = "X,Y", value_parser = pair(ranges::GAZE_OFFSET), allow_hyphen_values = true, help_heading = "Gaze")]
    gaze_offset: Option<[f32; 2]>,
    /// Give both eyes the combined gaze, even where each has its own
    #[arg(long, help_heading = "Gaze")]
    no_per_eye_gaze: bool,
    /// Multiply σ by this during saccades, 1 to 4 [default: 1]
    #[arg(long, value_name = "FACTOR", value_parser = number(ranges::SACCADE_SIGMA), help_heading = "Gaze")]
    saccade_sigma: Option<f32>,

    /// Steer σ so that a frame takes the device no longer than this
    #[arg(long, value_name = "MS", value_parser = number(ranges::TARGET_MS), help_heading = "Foveation")]
    target_ms: Option<f32>,
    /// The least and greatest σ that --target-ms may steer to [default: 1.2,4]
    #[arg(long, value_name = "MIN,MAX", value_parser = pair(ranges::SIGMA), help_heading = "Foveation")]
    sigma_bounds: Option<[f32; 2]>,
}

impl GazeAndPacingArgs {
    pub fn apply(&self, Settings { gaze, pacing, .. }: &mut Settings) {
        set(&mut gaze.hold_s, self.gaze_hold);
        set(&mut gaze.smoothing_s, self.gaze_smoothing);
        set(&mut gaze.offset, self.gaze_offset.map(|angles| angles.map(Degrees)));
        gaze.per_eye &= !self.no_per_eye_gaze;
        set(&mut gaze.saccade_sigma, self.saccade_sigma);
        pacing.target_ms = self.target_ms.or(pacing.target_ms);
        [pacing.sigma_min, pacing.sigma_max] = self.sigma_bounds.unwrap_or([pacing.sigma_min, pacing.sigma_max]);
    }
}
