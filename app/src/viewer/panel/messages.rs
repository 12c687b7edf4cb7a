//! Progress, the running recording and the outcome of the last request.

use egui::{Label, ProgressBar, RichText, Sense, Ui};

use super::status::count;
use super::{Controls, Status};
use crate::files::short_name;

/// A longer message would push the controls out of the panel. Its tooltip has all of it.
const MAX_CHARACTERS: usize = 300;

pub fn show(ui: &mut Ui, controls: &mut Controls, status: &Status) {
    if let Some(loading) = &status.loading {
        ui.add(ProgressBar::new(loading.fraction).corner_radius(3).text(format!("Loading {}…", loading.name)));
    }
    if let Some(recording) = status.recording {
        let text = format!("● {} frames in {}", count(recording.frames), short_name(&recording.path));
        let label = Label::new(RichText::new(text).color(ui.visuals().error_fg_color)).truncate();
        ui.add(label).on_hover_text(recording.path.display().to_string());
    }
    if let Some(notice) = &controls.notice {
        let colour = if notice.is_problem { ui.visuals().error_fg_color } else { ui.visuals().text_color() };
        // A second line quotes the source that is at fault.
        let (message, quoted) = notice.text.split_once('\n').unwrap_or((&notice.text, ""));
        let text = RichText::new(message.chars().take(MAX_CHARACTERS).collect::<String>()).color(colour);
        let mut label = ui.add(Label::new(text).wrap().sense(Sense::CLICK));
        if !quoted.is_empty() {
            let text = RichText::new(quoted.trim().chars().take(MAX_CHARACTERS).collect::<String>()).monospace();
            label |= ui.add(Label::new(text).wrap().sense(Sense::CLICK));
        }
        if label.on_hover_text(format!("{}\nClick to dismiss.", notice.text)).clicked() {
            controls.notice = None;
        }
    }
    if status.loading.is_some() || status.recording.is_some() || controls.notice.is_some() {
        ui.separator();
    }
}
