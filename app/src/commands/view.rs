//! `foveal view`: opens the viewer, and runs a calibration in its window when it asks for one.

use anyhow::Result;
use clap::Args;
use winit::event::WindowEvent;
use winit::window::Window;

use crate::device::PresentMode;
use crate::options::{DrawArgs, OutputArgs};
use crate::study::{ActiveSession, Calibration, Presenter};
use crate::viewer::{CalibrationRequest, Viewer, ViewerOptions};
use crate::window::NextFrame;
use crate::window::event_loop::{self, FrontEnd};

#[derive(Args)]
pub struct Arguments {
    /// How frames reach the screen
    #[arg(long, value_enum, default_value = "vsync", value_name = "MODE")]
    present_mode: PresentMode,
    /// Fill the screen
    #[arg(long)]
    fullscreen: bool,
    #[command(flatten)]
    output: OutputArgs,
    #[command(flatten)]
    draw: DrawArgs,
}

pub fn run(Arguments { present_mode, fullscreen, output, draw }: &Arguments) -> Result<()> {
    let load_preset = || draw.settings.resolve_for(output.implies_stereo());
    let preset = load_preset()?;
    let options = ViewerOptions {
        playback: draw.playback(),
        window: output.options(*fullscreen),
        present_mode: *present_mode,
        reload_preset: &load_preset,
    };
    event_loop::run("`foveal render` and `foveal bench` need no display", |event_loop| {
        Ok(CalibratingViewer { viewer: Viewer::open(event_loop, &options, &preset)?, calibration: None })
    })
}

struct CalibratingViewer<'a> {
    viewer: Viewer<'a>,
    /// A calibration in progress, which draws to the window in place of the viewer.
    calibration: Option<(Presenter, ActiveSession)>,
}

impl CalibratingViewer<'_> {
    fn begin_calibration(&mut self, CalibrationRequest { preset, stereo_output, size }: CalibrationRequest) {
        match Calibration::in_viewer(preset) {
            Ok(run) => self.calibration = Some((Presenter::new(stereo_output, size, None), run)),
            Err(error) => self.viewer.end_calibration(Err(error)),
        }
    }

    /// Draws a frame of the calibration, or returns `None` if none is in progress.
    fn calibration_frame(&mut self) -> Option<NextFrame> {
        let (presenter, run) = self.calibration.as_mut()?;
        let (parts, pose) = self.viewer.lend()?;
        let outcome = match presenter.frame(parts, run, |_, _, _| Ok(pose)) {
            Ok(NextFrame::Quit) => {
                Ok(run.finished_calibration().map(|found| (found.preset.settings, found.findings.join(" "))))
            }
            Ok(pace) => return Some(pace),
            Err(error) => Err(error),
        };
        self.viewer.end_calibration(outcome);
        self.calibration = None;
        Some(NextFrame::Continuous)
    }
}

impl FrontEnd for CalibratingViewer<'_> {
    fn window(&self) -> &Window {
        self.viewer.window()
    }

    fn take_event(&mut self, event: &WindowEvent) {
        self.viewer.take_event(event);
    }

    fn frame(&mut self) -> Result<NextFrame> {
        if let Some(request) = self.viewer.take_calibration_request() {
            self.begin_calibration(request);
        }
        self.calibration_frame().map_or_else(|| self.viewer.frame(), Ok)
    }

    fn close(self) -> Result<()> {
        self.viewer.close()
    }
}
