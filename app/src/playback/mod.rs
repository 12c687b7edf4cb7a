//! Builds each frame's views from a clock, a camera path and a gaze, for a window or for off-screen rendering.

mod animation;
mod camera_choice;
mod camera_path;
pub mod offscreen;
pub mod picture;
pub mod run_file;
pub mod scoring;
pub mod views;

use std::path::PathBuf;

use foveal_engine::Size;

use crate::content::SceneRequest;
use crate::gaze::GazeChoice;
use crate::gaze::recordings::RecordingOptions;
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
    pub adapter: Option<String>,
}
