//! The group that controls a shader's time. That time is unbounded, so it has a number to drag instead of a slider.

use egui::{Button, DragValue, Ui};

use super::Controls;
use super::widgets::{Row, button, column_width, parse_number};

pub fn show(ui: &mut Ui, controls: &mut Controls) {
    let Controls { playhead, is_playing, .. } = controls;
    let row = Row("Time", "The time that the shader is given. Drag to scrub, which pauses.");
    row.custom(ui, &mut playhead.time_s, 0.0, |ui, time_s| {
        let width = column_width(ui, 2);
        *is_playing ^= button(ui, width, Button::new(if *is_playing { "pause" } else { "play" }), "Play or pause. (K)");
        let mut scrubbed = *time_s;
        let number =
            DragValue::new(&mut scrubbed).speed(0.02).fixed_decimals(2).suffix(" s").custom_parser(parse_number);
        if row.explain(ui.add_sized([width, ui.available_height()], number)).changed() && scrubbed.is_finite() {
            (*time_s, *is_playing) = (scrubbed, false);
        }
    });
}
