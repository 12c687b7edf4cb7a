//! The group for light, exposure and tone mapping.

use egui::{Button, Ui};
use foveal_engine::{ContentKind, Lighting, Output, ranges};

use super::widgets::{Row, Scale, button};
use super::{Controls, Request};
use crate::files::short_name;

pub fn show(ui: &mut Ui, controls: &mut Controls) {
    ui.add_enabled_ui(controls.kind == ContentKind::Scene, |ui| lights(ui, controls));
    image(ui, controls);
}

fn lights(ui: &mut Ui, controls: &mut Controls) {
    environment(ui, controls);
    let (lighting, default) = (&mut controls.settings.lighting, Lighting::default());
    Row("Env. intensity", "Scales the environment, as light and as background.").slider(
        ui,
        &mut lighting.env_intensity,
        default.env_intensity,
        ranges::INTENSITY,
        Scale::FACTOR,
    );
    Row("Env. rotation", "Turns the environment about the vertical axis.").slider(
        ui,
        &mut lighting.env_rotation.0,
        default.env_rotation.0,
        ranges::ROTATION,
        Scale::DEGREES,
    );
    Row("Sun", "Scales the scene's brightest directional light, or the built-in sky's sun.").slider(
        ui,
        &mut lighting.sun_intensity,
        default.sun_intensity,
        ranges::INTENSITY,
        Scale::FACTOR,
    );
    Row("Lamps", "Scales every other punctual light.").slider(
        ui,
        &mut lighting.lamp_intensity,
        default.lamp_intensity,
        ranges::INTENSITY,
        Scale::FACTOR,
    );
    Row("Shadows", "Whether the sun casts shadows.").switch(ui, &mut lighting.shadows, default.shadows);
}

fn image(ui: &mut Ui, controls: &mut Controls) {
    let (lighting, default) = (&mut controls.settings.lighting, Lighting::default());
    let stops = Scale::Linear { decimals: 1, unit: " EV" };
    Row("Exposure", "Each stop doubles the brightness. Drag the number for fine steps.").slider(
        ui,
        &mut lighting.exposure,
        default.exposure,
        ranges::EXPOSURE,
        stops,
    );
    Row("Tone map", "How radiance is fitted to the display's range.").choice(
        ui,
        &mut lighting.tone_map,
        default.tone_map,
    );
    Row("Background", "What is drawn where there is no surface. The window shows transparency as black.").choice(
        ui,
        &mut controls.settings.output.background,
        Output::default().background,
    );
    let (layers, default) = (&mut controls.settings.output.transparent_layers, Output::default().transparent_layers);
    let mut count = *layers as f32;
    Row("Glass layers", "How many transparent surfaces show one behind another.").slider(
        ui,
        &mut count,
        default as f32,
        ranges::TRANSPARENT_LAYERS,
        Scale::Linear { decimals: 0, unit: "" },
    );
    *layers = count.round() as u32;
}

fn environment(ui: &mut Ui, controls: &mut Controls) {
    let row = Row("Environment", "Choose an equirectangular .hdr or .exr image to light the scene.");
    let mut path = controls.environment.as_deref();
    row.custom(ui, &mut path, None, |ui, path| {
        if button(ui, ui.available_width(), Button::new(path.map_or("built-in sky".into(), short_name)), row.1) {
            controls.requests.push(Request::ChooseEnvironment);
        }
    });
    if path != controls.environment.as_deref() {
        controls.requests.push(Request::UseSky);
    }
}
