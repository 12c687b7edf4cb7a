//! The Calibrate button. The viewer does not depend on `study`: it posts a request, and the `view` command borrows its
//! window to run the calibration and passes back the result.

use anyhow::Result;
use foveal_engine::{Settings, Size};

use super::frame::Viewer;
use super::panel::Notice;
use crate::content::Preset;
use crate::playback::views::SceneView;
use crate::window::{StereoOutput, WindowParts};

pub struct CalibrationRequest {
    pub preset: Preset,
    pub stereo_output: StereoOutput,
    /// The image size for each eye, if the user chose one.
    pub size: Option<Size>,
}

impl Viewer<'_> {
    /// What to calibrate, once after each press of the button.
    pub fn take_calibration_request(&mut self) -> Option<CalibrationRequest> {
        std::mem::take(&mut self.wants_calibration).then(|| CalibrationRequest {
            preset: Preset { settings: self.controls.settings, environment: self.controls.environment.clone() },
            stereo_output: self.controls.stereo_output,
            size: self.options.playback.size,
        })
    }

    /// Borrows the window, and the scene with its current camera and time. `None` until the first scene has loaded.
    pub fn lend(&mut self) -> Option<(WindowParts<'_>, SceneView<'_>)> {
        let Self { screen, device, gui, targets, shown, controls, .. } = self;
        let shown = shown.as_mut()?;
        let pose =
            SceneView { renderer: &mut shown.renderer, camera: shown.controller.camera, playhead: controls.playhead };
        Some((WindowParts { screen, device, gui, targets }, pose))
    }

    /// Applies a calibration's settings and shows its findings. `outcome` holds `None` if it was cancelled.
    pub fn end_calibration(&mut self, outcome: Result<Option<(Settings, String)>>) {
        self.controls.notice = Some(match outcome {
            Ok(Some((settings, findings))) => {
                self.controls.settings = settings;
                Notice::news(findings)
            }
            Ok(None) => Notice::news("The calibration was left, and nothing has changed".into()),
            Err(error) => Notice::problem(format!("{error:#}")),
        });
        self.shown.iter_mut().for_each(|shown| shown.renderer.forget_history());
    }
}
