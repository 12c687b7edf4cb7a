//! Builds each frame's views from a clock, a camera path and a gaze, for a window or for off-screen rendering.

mod animation;
mod camera_choice;
mod camera_path;
pub mod offscreen;
pub mod picture;
pub mod run_file;
pub mod scoring;
pub mod views;

use std::path::{Path, PathBuf};

use anyhow::Result;
use foveal_engine::Size;

use crate::content::{SceneInfo, SceneRequest};
use crate::files::outputs::{self, Output};
use crate::gaze::GazeChoice;
use crate::gaze::recordings::{self, RecordingOptions};
pub use animation::AnimationChoice;
pub use camera_choice::CameraChoice;
pub use camera_path::CameraPath;

/// What to draw, from where and under which gaze: everything about a run but its settings.
pub struct PlaybackOptions {
    pub scene: SceneRequest,
    /// The image size for each eye, if the user chose one.
    pub size: Option<Size>,
    pub camera: CameraChoice,
    pub animation: AnimationChoice,
    pub gaze: Option<GazeChoice>,
    pub recording: RecordingOptions,
    /// A run file to write, and one to take the camera, gaze and time from.
    pub record_run: Option<PathBuf>,
    pub replay: Option<PathBuf>,
    pub timings: Option<PathBuf>,
    /// The preset that the settings came from.
    pub preset: Option<PathBuf>,
    pub adapter: Option<String>,
}

impl PlaybackOptions {
    /// Refuses outputs that cannot be written, or would replace an input or each other. `own` is whatever the command
    /// writes besides the timing log and the run.
    pub fn check_outputs(&self, scene: &SceneInfo, environment: Option<&Path>, own: &[Output]) -> Result<()> {
        let mut inputs = scene.files.clone();
        inputs.extend(
            [self.preset.as_deref(), self.replay.as_deref(), environment].into_iter().flatten().map(Path::to_owned),
        );
        if let Some(GazeChoice::Recording(path)) = &self.gaze {
            inputs.extend(recordings::files(path));
        }
        let shared = [("--timings", &self.timings), ("--record-run", &self.record_run)];
        let shared = shared.into_iter().filter_map(|(flag, path)| Some((flag, path.clone()?)));
        outputs::check(&shared.chain(own.iter().cloned()).collect::<Vec<_>>(), &inputs)
    }
}
