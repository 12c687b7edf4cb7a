//! The group that lists the mouse's and the keyboard's controls.

use egui::Ui;

use super::widgets::Row;

const KEYS: [(&str, &str); 17] = [
    ("Space, held", "Show full"),
    ("- and +", "Lower or raise σ"),
    (", and .", "Lower or raise α"),
    ("Drag", "Orbit or look round"),
    ("Right-drag", "Pan"),
    ("Scroll", "Zoom, or change the flying speed"),
    ("W A S D Q E", "Move; Shift is faster"),
    ("C", "Orbit or fly"),
    ("F", "Frame the whole scene"),
    ("M", "Sway the camera"),
    ("K", "Play or pause the animation"),
    ("G", "Pin or release the gaze"),
    ("V, Shift+V", "Next or previous view"),
    ("P, R", "Screenshot, record"),
    ("X", "Swap the eyes"),
    ("H", "Hide or show the panel"),
    ("F11", "Full screen"),
];

pub fn show(ui: &mut Ui) {
    ui.spacing_mut().item_spacing.y = 0.0;
    for (key, effect) in KEYS {
        Row(key, effect).plain(ui, |ui| _ = ui.weak(effect));
    }
}
