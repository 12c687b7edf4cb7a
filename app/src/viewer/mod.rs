//! The interactive window: the scene under a movable camera and gaze, beside the panel that tunes it.

mod camera_controller;
mod canvas;
mod dialog;
mod file_requests;
mod frame;
mod frame_inputs;
mod frame_log;
mod hand_over;
mod loader;
mod overlay;
mod panel;
mod shortcuts;
mod shown_scene;
mod steering;
mod watch;

use std::path::PathBuf;

use anyhow::Result;

use crate::content::Preset;
use crate::device::PresentMode;
use crate::playback::PlaybackOptions;
use crate::window::WindowOptions;
pub use frame::Viewer;
pub use hand_over::CalibrationRequest;

pub struct ViewerOptions<'a> {
    pub playback: PlaybackOptions,
    pub window: WindowOptions,
    pub present_mode: PresentMode,
    /// A timing log to start with the first scene.
    pub timings: Option<PathBuf>,
    /// The preset file that the viewer starts from and watches.
    pub preset_path: Option<PathBuf>,
    /// Reads that preset again, with whatever overrides it.
    pub reload_preset: &'a dyn Fn() -> Result<Preset>,
}
