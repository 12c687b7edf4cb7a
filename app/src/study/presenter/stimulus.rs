//! Handles a frame's key presses, advances the trial and decides what the frame shows.

use std::time::{Duration, Instant};

use anyhow::Result;
use egui::{Color32, CursorIcon, Event, Key, Ui};
use foveal_engine::{Gaze, SteadyGaze};
use winit::window::Window;

use super::flow::{Phase, TrialState};
use super::pacer::Pacer;
use super::paint::EyePainter;
use super::{Presenter, cards, target};
use crate::report::milliseconds;
use crate::study::active_session::ActiveSession;
use crate::study::trial::{Fixation, Side, Task, Trial};
use crate::window::{self, EyeRects};

const USUAL_REFRESH_MILLIHERTZ: u32 = 60_000;

/// What to render for a frame.
pub struct Stimulus {
    pub trial: Trial,
    pub side: Side,
    pub time: Duration,
    pub gaze: SteadyGaze,
}

impl Presenter {
    /// Takes the keys, moves the trial on and lays out the screen.
    pub(super) fn lay_out(
        &mut self,
        ui: &Ui,
        run: &mut ActiveSession,
        window: &Window,
        textures: &[egui::TextureId],
        now: Instant,
    ) -> Result<Option<(EyeRects, Stimulus)>> {
        let (area, stereo) = (ui.ctx().content_rect(), run.base.stereo.enabled.then_some(self.output));
        let Some(rects) = EyeRects::new(area, ui.pixels_per_point(), stereo, self.size) else { return Ok(None) };
        self.pointer = ui.ctx().pointer_hover_pos().and_then(|at| rects.gaze_at(at)).unwrap_or(self.pointer);
        self.take_keys(ui, run, now)?;
        let eyes = EyePainter { painter: &ui.painter_at(area), rects: &rects };
        let Some(trial) = run.session.trial() else {
            eyes.card(&cards::ending(run));
            return Ok(None);
        };

        // A hidden picture is painted and then covered with black, so that its frames cost as much as visible ones.
        let paint_picture = |is_seen: bool| {
            rects.paint(eyes.painter, textures);
            if !is_seen {
                eyes.painter.rect_filled(area, 0.0, Color32::BLACK);
            }
        };
        self.pacer.take_if(|pacer| pacer.size != rects.image);
        let pacer =
            self.pacer.get_or_insert_with(|| Pacer::new(&run.session.plan, trial, rects.image, refresh(window)));
        if let Some(trial) = pacer.untimed() {
            paint_picture(false);
            eyes.card(&cards::preparing());
            self.flow.iter_mut().for_each(|flow| flow.interrupt(now));
            let (time, gaze) = (now - self.opened, Gaze::CENTRE.into());
            return Ok(Some((rects, Stimulus { trial, side: Side::Test, time, gaze })));
        }

        self.flow = self.flow.take().or_else(|| TrialState::begin(&run.session, true, now));
        let Some(flow) = &mut self.flow else { return Ok(None) };
        flow.advance(now);
        let (trial, time) = (flow.trial, flow.running_time(now));
        if let Some(card) = cards::during(flow, run, self.tracker.is_none(), now) {
            eyes.card(&card);
        }
        if flow.phase == Phase::Question && matches!(trial.task, Task::CheckLeftEye | Task::CheckRightEye) {
            eyes.eye_marks();
        }
        let Some(side) = flow.drawn() else { return Ok(None) };

        paint_picture(flow.phase == Phase::Picture(side));
        ui.ctx().set_cursor_icon(CursorIcon::None);
        let gaze = match (trial.fixation, &mut self.tracker) {
            (Fixation::Fixed, _) => Gaze::CENTRE.into(),
            (Fixation::Moving, _) => target::position(run.session.seed, &trial, time).into(),
            (Fixation::Free, None) => self.pointer.into(),
            (Fixation::Free, Some((tracker, filter))) => {
                let reading =
                    tracker.reading(now - self.opened, &window::viewport(window, &rects, run.base.output.display));
                filter.update(now - self.opened, reading, &run.base, rects.image)
            }
        };
        if trial.fixation != Fixation::Free || self.tracker.is_none() {
            eyes.fixation_mark(trial.fixation, gaze.combined);
        }
        cards::caption(flow, now).inspect(|text| eyes.caption(text));
        Ok(Some((rects, Stimulus { trial, side, time, gaze })))
    }

    fn take_keys(&mut self, ui: &Ui, run: &mut ActiveSession, now: Instant) -> Result<()> {
        let pressed = |event: &Event| match event {
            Event::Key { key, pressed: true, repeat: false, .. } => Some(*key),
            _ => None,
        };
        let pacer = self.pacer.as_ref().filter(|pacer| pacer.untimed().is_none());
        for key in ui.input(|input| input.events.iter().filter_map(pressed).collect::<Vec<_>>()) {
            self.is_closing |= key == Key::Escape || key == Key::Enter && run.session.trial().is_none();
            let Some((flow, pacer)) = self.flow.as_mut().zip(pacer) else { continue };
            let Some(answer) = flow.press(key, now) else { continue };
            let mut shown = flow.shown(now);
            shown.size = Some([pacer.size.width, pacer.size.height]);
            shown.paced_frame_ms = shown.test.map(|_| milliseconds(pacer.period(flow.trial.scene)) as f32);
            run.answer(answer, shown)?;
            self.flow = TrialState::begin(&run.session, false, now);
            // Later keys were meant for the screen that has just gone.
            break;
        }
        Ok(())
    }
}

fn refresh(window: &Window) -> Duration {
    let known = window.current_monitor().and_then(|monitor| monitor.refresh_rate_millihertz());
    Duration::from_secs(1000) / known.filter(|rate| *rate >= 1000).unwrap_or(USUAL_REFRESH_MILLIHERTZ)
}
