//! The side panel. It edits [`Controls`], reads [`Status`], and leaves all other work to the viewer as [`Request`]s.
//!
//! Its groups are Foveation, View, Gaze, Frame-time target, Stereo, Filters, Lighting, Camera, Display and Keys. The
//! Light field, Scene, Ray tracer and Shader groups appear only for content that they apply to.

mod camera;
mod controls;
mod display;
mod foveation;
mod gaze;
mod header;
mod keys;
mod light_field;
mod lighting;
mod messages;
mod pacing;
mod performance;
mod scene;
mod shader;
mod status;
mod tracing;
mod view;
mod widgets;

use egui::{CollapsingHeader, Frame, Margin, Panel, RichText, ScrollArea, Ui};
use foveal_engine::{Camera, ContentKind, Technique};

use crate::window::theme;
pub use controls::{Controls, FLY_SPEEDS, Navigation, Notice, Request};
pub use performance::PLOTTED_FRAMES;
pub use status::{GazeFeed, Loading, Recording, Status};

/// In points.
pub const WIDTH: f32 = 340.0;

/// There is a `camera` once there is a scene.
pub fn show(ui: &mut Ui, controls: &mut Controls, status: &Status, camera: Option<&mut Camera>) {
    if !controls.shows_panel {
        return;
    }
    let section = |fill| Frame::NONE.fill(fill).inner_margin(Margin::symmetric(10, 8));
    let panel = Panel::left("panel").exact_size(WIDTH).resizable(false).show_separator_line(false);
    panel.frame(Frame::NONE.fill(theme::PANEL)).show(ui, |ui| {
        Panel::top("header").frame(section(theme::BAND)).show(ui, |ui| header::show(ui, controls, status));
        Panel::bottom("performance").frame(section(theme::BAND)).show(ui, |ui| {
            messages::show(ui, controls, status);
            performance::show(ui, status);
        });
        ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
            section(theme::PANEL).show(ui, |ui| groups(ui, controls, status, camera));
        });
    });
}

fn groups(ui: &mut Ui, controls: &mut Controls, status: &Status, mut camera: Option<&mut Camera>) {
    let can_be_traced = controls.kind == ContentKind::Scene;
    group(ui, "Foveation", true, |ui| {
        foveation::layout(ui, &mut controls.settings, can_be_traced);
        if controls.kind == ContentKind::Scene {
            foveation::level_of_detail(ui, &mut controls.settings);
        }
        foveation::built_in_presets(ui, &mut controls.requests);
    });
    if let Some((field, camera)) =
        status.scene.and_then(|scene| scene.light_field.as_deref()).zip(camera.as_deref_mut())
    {
        group(ui, "Light field", true, |ui| light_field::show(ui, &mut controls.settings, field, camera));
    }
    group(ui, "View", true, |ui| view::show(ui, controls));
    if let Some(outline) = status.scene.filter(|outline| scene::has_choices(outline)) {
        group(ui, "Scene", true, |ui| scene::show(ui, controls, outline));
    }
    if can_be_traced {
        let is_traced = controls.settings.tracing.renderer == Technique::Ray;
        group(ui, "Ray tracer", is_traced, |ui| tracing::show(ui, &mut controls.settings));
    }
    if controls.kind == ContentKind::Shader {
        group(ui, "Shader", true, |ui| shader::show(ui, controls));
    }
    group(ui, "Gaze", !matches!(status.gaze_feed, GazeFeed::Mouse), |ui| gaze::show(ui, controls, status));
    group(ui, "Frame-time target", controls.settings.pacing.target_ms.is_some(), |ui| {
        pacing::show(ui, &mut controls.settings.pacing, status)
    });
    group(ui, "Stereo", controls.settings.stereo.enabled, |ui| {
        foveation::stereo(ui, &mut controls.settings);
        display::stereo_output(ui, controls);
    });
    group(ui, "Filters", false, |ui| foveation::filters(ui, &mut controls.settings));
    group(ui, "Lighting", false, |ui| lighting::show(ui, controls));
    group(ui, "Camera", false, |ui| camera::show(ui, controls, status, camera));
    group(ui, "Display", false, |ui| display::show(ui, controls, status));
    group(ui, "Keys", false, keys::show);
}

fn group(ui: &mut Ui, title: &str, starts_open: bool, contents: impl FnOnce(&mut Ui)) {
    let title = RichText::new(title).size(14.0).strong();
    CollapsingHeader::new(title).default_open(starts_open).show_unindented(ui, |ui| {
        contents(ui);
        ui.add_space(4.0);
    });
}
