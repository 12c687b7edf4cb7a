//! The group that chooses the picture and the gaze.

use egui::{Button, DragValue, Ui};
use foveal_engine::{Choice, Gaze, Output, Show, ranges};

use super::Controls;
use super::widgets::{Row, Scale, button, column_width, parse_number, segments};

const COLUMNS: usize = 4;

pub fn show(ui: &mut Ui, controls: &mut Controls) {
    let output = &mut controls.settings.output;
    let views: Vec<_> = Show::ALL.iter().copied().filter(|show| controls.kind.check_show(*show).is_ok()).collect();
    for views in views.chunks(COLUMNS) {
        ui.horizontal(|ui| segments(ui, &mut output.show, views, COLUMNS));
    }
    if output.show == Show::Split {
        Row("Wipe", "Where the method gives way to full. The line on the image can be dragged too.").slider(
            ui,
            &mut output.wipe,
            Output::default().wipe,
            ranges::FRACTION,
            Scale::PLAIN,
        );
    }

    let row = Row("Gaze", "Where the eye looks, as fractions of the image from its top left.");
    row.custom(ui, &mut controls.is_gaze_pinned, false, |ui, is_pinned| {
        let width = column_width(ui, 3);
        let tip = "Pinned, the gaze stops following the mouse. Press G, or double-click the image to pin it there.";
        *is_pinned ^=
            button(ui, width, Button::new(if *is_pinned { "pinned" } else { "pin" }).selected(*is_pinned), tip);
        for (axis, fraction) in [("x ", &mut controls.gaze.x), ("y ", &mut controls.gaze.y)] {
            let number = DragValue::new(fraction).range(Gaze::RANGE).clamp_existing_to_range(false).speed(0.005);
            let number = number.fixed_decimals(2).prefix(axis).custom_parser(parse_number);
            *is_pinned |= row.explain(ui.add_sized([width, ui.available_height()], number)).changed();
        }
    });
}
