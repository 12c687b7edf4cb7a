//! The scene's name, and the buttons that read and write files.

use std::path::Path;

use egui::{Align, Button, Key, Label, Layout, RichText, TextEdit, Ui};
use foveal_engine::ContentKind;

use super::status::count;
use super::widgets::{button, column_width};
use super::{Controls, Notice, Request, Status};
use crate::content::SceneInfo;
use crate::files::short_name;
use crate::window::theme;

pub fn show(ui: &mut Ui, controls: &mut Controls, status: &Status) {
    ui.horizontal(|ui| {
        ui.label(RichText::new("Foveal").size(17.0).strong());
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            if ui.button("Hide").on_hover_text("Hide the panel. H brings it back.").clicked() {
                hide_panel(controls);
            }
            let tip = "Find your own σ in a few guided minutes, on this view, and save it as a preset.";
            if ui.button("Calibrate").on_hover_text(tip).clicked() {
                controls.requests.push(Request::Calibrate);
            }
            if let Some(scene) = status.scene {
                describe(ui, scene);
            }
        });
    });

    let record = match status.recording {
        Some(_) => Button::new(RichText::new("Stop").strong()).fill(theme::RECORDING),
        None => Button::new("Record"),
    };
    let rows = [
        [
            (
                Button::new("Open…"),
                Request::ChooseFile,
                "Open a scene, an environment or a preset, or drop one on the window. (Ctrl+O)",
            ),
            (Button::new("Screenshot"), Request::Screenshot, "Save the image as a new PNG in the working folder. (P)"),
            (record, Request::ToggleRecording, "Write each frame's times to a new CSV file in the working folder. (R)"),
        ],
        [
            (Button::new("Load preset…"), Request::LoadPreset, "Take every setting from a TOML file."),
            (
                Button::new("Save preset…"),
                Request::SavePreset,
                "Save every setting, for this panel or --preset. (Ctrl+S)",
            ),
            (Button::new("Reset all"), Request::ResetSettings, "Put back the default settings and the built-in sky."),
        ],
    ];
    for row in rows {
        ui.horizontal(|ui| {
            let width = column_width(ui, row.len());
            for (face, request, tip) in row {
                if button(ui, width, face, tip) {
                    controls.requests.push(request);
                }
            }
        });
    }
    path_field(ui, controls);
}

pub fn hide_panel(controls: &mut Controls) {
    controls.shows_panel = false;
    controls.notice = Some(Notice::news("Press H for the panel".into()));
}

fn describe(ui: &mut Ui, scene: &SceneInfo) {
    if !scene.warnings.is_empty() {
        let plural = if scene.warnings.len() == 1 { "" } else { "s" };
        let text = RichText::new(format!("{} warning{plural}", scene.warnings.len())).color(ui.visuals().warn_fg_color);
        ui.label(text).on_hover_text(scene.warnings.join("\n"));
    }
    let kind = match &scene.light_field {
        Some(field) => format!("{} views", field.grid()),
        None if scene.kind == ContentKind::Shader => "shader".into(),
        None => format!("{} triangles", count(scene.counts.triangles)),
    };
    let text = format!("{} · {kind}", short_name(Path::new(&scene.name)));
    ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
        ui.add(Label::new(RichText::new(text).weak()).truncate()).on_hover_text(&scene.name);
    });
}

fn path_field(ui: &mut Ui, controls: &mut Controls) {
    let Some(path) = &mut controls.typed_path else { return };
    let field =
        ui.add(TextEdit::singleline(path).hint_text("Type a path and press Enter").desired_width(f32::INFINITY));
    if field.lost_focus() {
        if ui.input(|input| input.key_pressed(Key::Enter)) && !path.trim().is_empty() {
            controls.requests.push(Request::Open(path.trim().into()));
        }
        controls.typed_path = None;
    } else if !field.has_focus() {
        field.request_focus();
    }
}
