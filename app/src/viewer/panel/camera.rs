//! The group that places and moves the camera.

use egui::{Button, ComboBox, Ui};
use foveal_engine::{Camera, Lens};

use super::widgets::{Row, Scale, button, column_width};
use super::{Controls, FLY_SPEEDS, Navigation, Request, Status};

pub fn show(ui: &mut Ui, controls: &mut Controls, status: &Status, camera: Option<&mut Camera>) {
    // A light field's camera neither turns nor zooms, and its own group places it.
    if status.scene.is_none_or(|scene| scene.light_field.is_none()) {
        placing(ui, controls, status, camera.map(|camera| &mut camera.lens));
    }
    Row("Speed", "How fast W A S D, Q and E move the camera. Shift is faster still.").slider(
        ui,
        &mut controls.fly_speed,
        1.0,
        FLY_SPEEDS,
        Scale::FACTOR,
    );
    Row("Sway", "The repeatable movement of --move, for judging flicker. (M)").switch(ui, &mut controls.sways, false);
}

fn placing(ui: &mut Ui, controls: &mut Controls, status: &Status, lens: Option<&mut Lens>) {
    let cameras = status.scene.map_or(&[][..], |scene| &scene.cameras);
    Row("Steering", "How the mouse moves the camera. (C)").choice(ui, &mut controls.navigation, Navigation::Orbit);

    let row = Row("Go to", "Cut to one of the file's cameras, if it has any.");
    row.plain(ui, |ui| {
        let width = column_width(ui, 2);
        if button(ui, width, Button::new("whole scene"), "Frame the whole scene. (F)") {
            controls.requests.push(Request::FrameAll);
        }
        ui.add_enabled_ui(!cameras.is_empty(), |ui| {
            let list = ComboBox::from_id_salt("cameras").width(width).selected_text("camera").show_ui(ui, |ui| {
                for (index, named) in cameras.iter().enumerate() {
                    if ui.selectable_label(false, &named.name).clicked() {
                        controls.requests.push(Request::UseCamera(index));
                    }
                }
            });
            row.explain(list.response);
        });
    });

    if let Some(Lens::Perspective { vertical_fov, .. }) = lens {
        let default = match cameras.first().map(|named| named.camera.lens) {
            Some(Lens::Perspective { vertical_fov, .. }) => vertical_fov,
            _ => Camera::DEFAULT_FOV,
        };
        Row("Field of view", "The angle between the image's top and bottom edges.").slider(
            ui,
            &mut vertical_fov.0,
            default.0,
            1.0..=170.0,
            Scale::DEGREES,
        );
    }
}
