//! The group that chooses the gaze source, sets the gaze filter, and records runs.

use std::path::Path;

use egui::{Button, Key, Label, RichText, TextEdit, Ui};
use foveal_engine::{GazeSettings, ranges};

use super::widgets::{Row, Scale, button};
use super::{Controls, GazeFeed, Request, Status};
use crate::files::short_name;
use crate::gaze::trackers::State;
use crate::window::theme;

const SOURCE_TIP: &str = "Type gazepoint://HOST:PORT, pupil://HOST:PORT/SURFACE, osc://ADDRESS:PORT or a recording's path, \
                          and press Enter. A recording or a run can also be dropped on the window.";

pub fn show(ui: &mut Ui, controls: &mut Controls, status: &Status) {
    source(ui, controls, &status.gaze_feed);
    steadying(ui, &mut controls.settings.gaze);
    Row("Mark", "Ring the gaze while the panel is shown.").switch(ui, &mut controls.marks_gaze, true);

    let row = Row("Run", "Write each frame's camera and gaze to a new file in the working folder, for --replay.");
    let face = match status.run_frames {
        Some(frames) => Button::new(RichText::new(format!("stop at {frames} frames")).strong()).fill(theme::RECORDING),
        None => Button::new("record camera and gaze"),
    };
    row.plain(ui, |ui| {
        if button(ui, ui.available_width(), face, row.1) {
            controls.requests.push(Request::ToggleRunRecording);
        }
    });
}

fn source(ui: &mut Ui, controls: &mut Controls, feed: &GazeFeed) {
    let row = Row("Follow", SOURCE_TIP);
    row.plain(ui, |ui| {
        let field = TextEdit::singleline(&mut controls.typed_gaze)
            .hint_text("osc://127.0.0.1:9000")
            .desired_width(f32::INFINITY);
        let text_was_entered =
            row.explain(ui.add(field)).lost_focus() && ui.input(|input| input.key_pressed(Key::Enter));
        if text_was_entered && !controls.typed_gaze.trim().is_empty() {
            controls.requests.push(Request::FollowGaze(controls.typed_gaze.trim().into()));
        }
    });

    let (name, state) = match feed {
        GazeFeed::Mouse => ("the mouse".into(), None),
        GazeFeed::Replay { frame, frames } => ("a recorded run".into(), Some(format!("frame {frame} of {frames}"))),
        GazeFeed::Recording { name, format, time, duration } => (
            short_name(Path::new(name)),
            Some(format!("{format}, {:.1} of {:.1} s", time.as_secs_f32(), duration.as_secs_f32())),
        ),
        GazeFeed::Tracker { address, status } => {
            let rate = (status.state == State::Receiving).then(|| format!(", {:.0} Hz", status.rate_hz));
            let age = status.sample_age.map(|age| format!(", {} ms old", age.as_millis()));
            let ignored = (status.ignored > 0).then(|| format!(", {} ignored", status.ignored));
            (
                address.clone(),
                Some([Some(status.state.to_string()), rate, age, ignored].into_iter().flatten().collect()),
            )
        }
    };
    let mut is_mouse = state.is_none();
    Row("Source", "Where the gaze comes from. Reset it to go back to the mouse.").custom(
        ui,
        &mut is_mouse,
        true,
        |ui, _| _ = ui.add(Label::new(name).truncate()),
    );
    if let Some(state) = state {
        ui.add(Label::new(RichText::new(state).weak()).wrap());
        controls.requests.extend(is_mouse.then_some(Request::FollowMouse));
    }
}

fn steadying(ui: &mut Ui, gaze: &mut GazeSettings) {
    let (default, seconds) = (GazeSettings::default(), Scale::Logarithmic { decimals: 2, unit: " s" });
    Row("Blink hold", "How long the last good gaze is held before it eases to the centre.").slider(
        ui,
        &mut gaze.hold_s,
        default.hold_s,
        ranges::HOLD,
        seconds,
    );
    Row("Smoothing", "Calms a fixation. Saccades are never delayed.").slider(
        ui,
        &mut gaze.smoothing_s,
        default.smoothing_s,
        ranges::SMOOTHING,
        seconds,
    );
    for (label, angle) in ["Offset right", "Offset down"].into_iter().zip(&mut gaze.offset) {
        Row(label, "Makes up for a tracker's bias.").slider(
            ui,
            &mut angle.0,
            0.0,
            ranges::GAZE_OFFSET,
            Scale::Linear { decimals: 1, unit: "°" },
        );
    }
    Row("Saccade σ", "Multiplies σ while the eyes are jumping and see little.").slider(
        ui,
        &mut gaze.saccade_sigma,
        default.saccade_sigma,
        ranges::SACCADE_SIGMA,
        Scale::FACTOR,
    );
    Row("Per eye", "In stereo, each eye follows its own gaze where the tracker gives one.").switch(
        ui,
        &mut gaze.per_eye,
        default.per_eye,
    );
}
