//! The flags of every command that draws a scene under a gaze.

use std::path::PathBuf;

use anyhow::Result;
use clap::Args;
use clap::builder::{OsStringValueParser, TypedValueParser};
use foveal_engine::Size;

use super::{AnimationArgs, CameraArgs, RecordingArgs, SceneArgs, SettingsArgs, parse};
use crate::files::outputs::Output;
use crate::gaze::GazeChoice;
use crate::playback::PlaybackOptions;
use crate::playback::offscreen::Offscreen;
use crate::report::TimingLog;

/// What every command that draws takes.
#[derive(Args)]
pub struct DrawArgs {
    #[command(flatten)]
    pub scene: SceneArgs,
    /// The image's size, for each eye [default: 1920x1080, a light field's own, or what fits the window]
    #[arg(long, value_name = "WxH", value_parser = parse::size)]
    pub size: Option<Size>,
    /// Where the eye looks: X,Y as fractions of the image from its top left, a recording, or a tracker such as
    /// gazepoint://HOST:PORT, pupil://HOST:PORT/SURFACE or osc://ADDRESS:PORT [default: 0.5,0.5, or the mouse]
    #[arg(long, value_name = "X,Y|FILE|TRACKER", value_parser = OsStringValueParser::new().try_map(GazeChoice::parse), allow_hyphen_values = true)]
    pub gaze: Option<GazeChoice>,
    /// Write each frame's camera, gaze and animation time, for --replay
    #[arg(long, value_name = "FILE.jsonl", conflicts_with = "replay")]
    pub record_run: Option<PathBuf>,
    /// Take each frame's camera, gaze and animation time from a recorded run
    #[arg(long, value_name = "FILE.jsonl", conflicts_with_all = ["gaze", "camera", "eye", "target", "fov", "viewpoint", "sway", "clip", "time"])]
    pub replay: Option<PathBuf>,
    /// Write a row of times for each frame, or a Chrome and Perfetto trace if the name ends in .json
    #[arg(long, value_name = "FILE.csv")]
    pub timings: Option<PathBuf>,
    /// Part of the adapter's name, or its number in `foveal adapters` [default: the fastest]
    #[arg(long, value_name = "NAME")]
    pub adapter: Option<String>,
    #[command(flatten)]
    pub settings: SettingsArgs,
    #[command(flatten)]
    pub camera: CameraArgs,
    #[command(flatten)]
    pub animation: AnimationArgs,
    #[command(flatten, next_help_heading = "Gaze")]
    pub recording: RecordingArgs,
}

impl DrawArgs {
    pub fn playback(&self) -> PlaybackOptions {
        PlaybackOptions {
            scene: self.scene.request(),
            size: self.size,
            camera: self.camera.choice(),
            animation: self.animation.choice(),
            gaze: self.gaze.clone(),
            recording: self.recording.options(),
            record_run: self.record_run.clone(),
            replay: self.replay.clone(),
            timings: self.timings.clone(),
            preset: self.settings.preset.clone(),
            adapter: self.adapter.clone(),
        }
    }

    /// Opens the device and loads everything that the flags name, for a command with no window.
    pub fn load_offscreen(&self) -> Result<Offscreen> {
        Offscreen::load(&self.playback(), &self.settings.resolve()?)
    }

    /// Checks every output, with the command's `own`, and returns the timing log if one was asked for.
    pub fn prepare_outputs(&self, offscreen: &Offscreen, own: &[Output]) -> Result<Option<TimingLog>> {
        self.playback().check_outputs(&offscreen.outline, offscreen.environment_path.as_deref(), own)?;
        Ok(self.timings.as_deref().map(TimingLog::new))
    }
}
