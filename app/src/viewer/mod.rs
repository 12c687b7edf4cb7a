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
    /// Reads the preset of `playback` again, with whatever overrides it.
    pub reload_preset: &'a dyn Fn() -> Result<Preset>,
}
