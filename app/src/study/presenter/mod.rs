//! Presents trials to a participant and takes their keys, a frame at a time.
//!
//! Nothing but the picture may reveal the condition. No label, panel or inspection view is shown, a blank precedes
//! every picture (`flow.rs`), and all of a scene's conditions run at one frame rate (`pacer.rs`).

mod cards;
mod flow;
mod keys;
mod pacer;
mod paint;
mod stimulus;
mod target;
#[cfg(test)]
mod tests;
mod window;

use std::time::{Duration, Instant};

use anyhow::Result;
use foveal_engine::{Gaze, GazeFilter, Settings, Size};

use super::active_session::ActiveSession;
use super::trial::Side;
use crate::device::PresentMode;
use crate::gaze::GazeSource;
use crate::playback::run_file::FrameInput;
use crate::playback::views::{self, SceneView};
use crate::window::{NextFrame, StereoOutput, WindowParts};
use flow::TrialState;
use pacer::Pacer;
use stimulus::Stimulus;
pub use window::open_window;

pub struct Presenter {
    output: StereoOutput,
    size: Option<Size>,
    tracker: Option<(GazeSource, GazeFilter)>,
    opened: Instant,
    /// `None` before the first frame and after the last trial.
    flow: Option<TrialState>,
    pacer: Option<Pacer>,
    pointer: Gaze,
    presented: Instant,
    is_closing: bool,
}

impl Presenter {
    /// `size` is each eye's image size, if the user chose it.
    pub fn new(output: StereoOutput, size: Option<Size>, tracker: Option<GazeSource>) -> Self {
        let (tracker, now) = (tracker.map(|tracker| (tracker, GazeFilter::default())), Instant::now());
        Self {
            output,
            size,
            tracker,
            opened: now,
            flow: None,
            pacer: None,
            pointer: Gaze::CENTRE,
            presented: now,
            is_closing: false,
        }
    }

    /// `pose` is given an index into the plan's scenes, the image's size and how long the picture has run.
    pub fn frame<'a>(
        &mut self,
        WindowParts { screen, device, gui, targets }: WindowParts,
        run: &mut ActiveSession,
        pose: impl FnOnce(usize, Size, Duration) -> Result<SceneView<'a>>,
    ) -> Result<NextFrame> {
        device.check()?;
        let (gpu, image) = (&device.gpu, screen.take_image(&device.gpu.device, PresentMode::Vsync)?);
        let now = Instant::now();
        let Some(image) = image else {
            self.flow.iter_mut().for_each(|flow| flow.interrupt(now));
            return Ok(NextFrame::Idle);
        };
        let mut laid_out = Ok(None);
        let drawing =
            gui.lay_out(gpu, &screen.window, |ui| laid_out = self.lay_out(ui, run, &screen.window, &targets.ids, now));
        let laid_out = laid_out?;

        let mut drawn = None;
        if let Some((rects, picture)) = &laid_out {
            targets.fit(gpu, &mut gui.painter, rects)?;
            let pose = pose(picture.trial.scene, rects.image, picture.time)?;
            drawn = self.draw(picture, pose, &run.settings(), &targets.views, now)?.then_some(picture.trial.scene);
        }
        gui.paint(gpu, drawing, &image.texture);

        if let Some((scene, pacer)) = drawn.zip(self.pacer.as_mut()) {
            gpu.wait()?;
            if pacer.untimed().is_some() { pacer.note(now.elapsed()) } else { pacer.wait(scene) }
        }
        screen.present(device, image);
        let last = std::mem::replace(&mut self.presented, Instant::now());
        if let Some(flow) = self.flow.as_mut() {
            flow.note_frame(self.presented - last);
        }
        Ok(match drawn {
            _ if self.is_closing => NextFrame::Quit,
            Some(_) => NextFrame::Continuous,
            None => NextFrame::Idle,
        })
    }

    /// Whether it drew, which it does not while the trial's level is being made ready.
    fn draw(
        &mut self,
        picture: &Stimulus,
        pose: SceneView,
        base: &Settings,
        targets: &[wgpu::TextureView],
        now: Instant,
    ) -> Result<bool> {
        let (Some(pacer), SceneView { renderer, camera, playhead }) = (&mut self.pacer, pose) else { return Ok(false) };
        let flow = self.flow.as_mut().filter(|_| pacer.untimed().is_none());
        if flow.as_ref().is_none_or(|flow| flow.needs_loading()) {
            let is_built = renderer.prepare(&picture.trial.settings(Side::Test, base), pacer.size)?.is_none();
            if !pacer.may_draw(is_built, now) {
                return Ok(false);
            }
        }
        if flow.is_some_and(TrialState::take_history_reset) {
            renderer.forget_history();
        }
        let input = FrameInput { camera, gaze: picture.gaze, playhead };
        views::draw(renderer, &picture.trial.settings(picture.side, base), &input, targets)?;
        while renderer.take_times().is_some() {}
        Ok(true)
    }
}
