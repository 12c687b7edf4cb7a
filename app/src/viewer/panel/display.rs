//! The group for the display's geometry and how frames reach it.

use egui::{Button, ComboBox, Label, RichText, TextEdit, Ui};
use foveal_engine::{Choice, Display, Output};

use super::widgets::{Row, button, column_width};
use super::{Controls, Notice, Request, Status};
use crate::device::PresentMode;
use crate::window::Packing;

const GEOMETRIES: [(Display, &str); 2] = [
    (Display::MONITOR, "An image 53 cm wide, seen from 60 cm."),
    (Display::HEADSET, "An image whose diagonal spans 110°."),
];
const PRESENT_MODES: [(PresentMode, &str); 3] = [
    (PresentMode::Vsync, "Wait for the display's refresh, which hides any speed above its rate."),
    (PresentMode::Mailbox, "Vsync off: show the newest frame at each refresh."),
    (PresentMode::Immediate, "Vsync off: show each frame at once. The image may tear."),
];

pub fn show(ui: &mut Ui, controls: &mut Controls, status: &Status) {
    let row = Row("Geometry", "Turns pixels into degrees of visual angle, as the rings view shows.");
    row.custom(ui, &mut controls.settings.output.display, Output::default().display, |ui, display| {
        let width = column_width(ui, GEOMETRIES.len());
        for (geometry, tip) in GEOMETRIES {
            if button(ui, width, Button::new(geometry.to_string()).selected(*display == geometry), tip) {
                *display = geometry;
            }
        }
    });
    own_geometry(ui, controls);

    let row = Row("Present", "How frames reach the screen. Only one frame is ever queued.");
    row.custom(ui, &mut controls.present_mode, PresentMode::Vsync, |ui, current| {
        for (mode, tip) in PRESENT_MODES {
            let choice = ui
                .add_enabled(status.present_modes.contains(&mode), Button::new(mode.name()).selected(*current == mode));
            if choice.on_hover_text(tip).on_disabled_hover_text("This display does not offer it.").clicked() {
                *current = mode;
            }
        }
    });

    let mut is_fullscreen = status.is_fullscreen;
    Row("Full screen", "Fill the screen. (F11)").switch(ui, &mut is_fullscreen, false);
    if is_fullscreen != status.is_fullscreen {
        controls.requests.push(Request::ToggleFullscreen);
    }
    monitor(ui, controls, status);
    Row("Adapter", "--adapter chooses another.").plain(ui, |ui| {
        ui.add(Label::new(RichText::new(status.adapter).weak()).truncate());
    });
}

/// The rows that choose the stereo output format.
pub fn stereo_output(ui: &mut Ui, controls: &mut Controls) {
    let output = &mut controls.stereo_output;
    ui.add_enabled_ui(controls.settings.stereo.enabled, |ui| {
        let row = Row("Output", "How the pair reaches the eyes.");
        row.custom(ui, &mut output.packing, Packing::default(), |ui, packing| {
            let list = ComboBox::from_id_salt("packing").width(ui.available_width()).selected_text(packing.name());
            let list = list.show_ui(ui, |ui| {
                for &form in Packing::ALL {
                    ui.selectable_value(packing, form, form.name()).on_hover_text(form.description());
                }
            });
            row.explain(list.response);
        });
        Row("Swap eyes", "Give the left eye the right half, or cyan. (X)").switch(ui, &mut output.is_swapped, false);
    });
}

fn monitor(ui: &mut Ui, controls: &mut Controls, status: &Status) {
    let row = Row("Monitor", "Fill one of the monitors, such as a headset. In stereo that hides the panel.");
    row.plain(ui, |ui| {
        let list = ComboBox::from_id_salt("monitor").width(ui.available_width()).selected_text("fill…");
        let list = list.show_ui(ui, |ui| {
            for (index, name) in (status.monitors)().into_iter().enumerate() {
                if ui.selectable_label(false, name).clicked() {
                    controls.requests.push(Request::FillMonitor(index));
                    if controls.settings.stereo.enabled {
                        super::header::hide_panel(controls);
                    }
                }
            }
        });
        row.explain(list.response);
    });
}

fn own_geometry(ui: &mut Ui, controls: &mut Controls) {
    let row = Row("Your own", "The image's width and your distance from it, or the angle across its diagonal.");
    row.plain(ui, |ui| {
        let (id, display) = (ui.scope_id().with("geometry"), &mut controls.settings.output.display);
        let is_named = GEOMETRIES.iter().any(|(geometry, _)| geometry == display);
        let draft = ui.data_mut(|data| data.remove_temp::<String>(id));
        let mut text = draft.unwrap_or_else(|| if is_named { String::new() } else { display.to_string() });
        let field = TextEdit::singleline(&mut text).hint_text("53cm@60cm or 110deg").desired_width(f32::INFINITY);
        let field = row.explain(ui.add(field));
        if field.has_focus() {
            ui.data_mut(|data| data.insert_temp(id, text));
        } else if field.lost_focus() && !text.trim().is_empty() {
            match text.trim().parse::<Display>() {
                Ok(geometry) => *display = geometry,
                Err(error) => controls.notice = Some(Notice::problem(error.to_string())),
            }
        }
    });
}
