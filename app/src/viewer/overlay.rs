//! Labels and legends over the image. Screenshots do not include them.

use egui::{Align2, Color32, FontId, Painter, Pos2, Rect, Stroke, Ui, vec2};
use foveal_engine::{Choice, Eye, Method, Settings, Show};

use super::panel::{Controls, Status};

const MARGIN: f32 = 10.0;
const BACKING: Color32 = Color32::from_black_alpha(190);
/// The colours of `density_view` in the inspection shader, with their samples a pixel.
const DENSITIES: [(&str, Color32); 8] = [
    ("2", Color32::from_rgb(217, 38, 38)),
    ("1", Color32::from_rgb(250, 217, 51)),
    ("1/2", Color32::from_rgb(140, 209, 64)),
    ("1/4", Color32::from_rgb(38, 179, 115)),
    ("1/8", Color32::from_rgb(26, 153, 179)),
    ("1/16", Color32::from_rgb(38, 102, 204)),
    ("1/32", Color32::from_rgb(64, 56, 179)),
    ("1/64", Color32::from_rgb(89, 26, 115)),
];

/// Labels an image and marks the gaze on it. `eyes` has one view, or both for an anaglyph.
pub fn annotate(painter: &Painter, image: Rect, controls: &Controls, eyes: &[Option<Eye>]) {
    let settings = controls.drawn_settings();
    let eye = if let [only] = eyes { *only } else { Some(settings.stereo.dominant_eye) };
    let inner = image.shrink(MARGIN);
    match settings.output.show {
        Show::Final if controls.shows_full => label(painter, inner.center_top(), Align2::CENTER_TOP, "full"),
        Show::Final => {}
        Show::Split => wipe(painter, image, &settings, eye),
        Show::Density => density_legend(painter, inner.center_bottom()),
        show => label(painter, inner.center_bottom(), Align2::CENTER_BOTTOM, show.description()),
    }
    if !controls.shows_panel {
        return;
    }
    if eye.is_some() {
        let line = |&eye: &Eye| {
            let role = if eye == settings.stereo.dominant_eye { ", dominant" } else { "" };
            format!("{eye} eye{role} · {}", method_label(&settings, Some(eye)))
        };
        label(painter, inner.left_top(), Align2::LEFT_TOP, &Vec::from_iter(eyes.iter().flatten().map(line)).join("\n"));
    }
    let marked = controls
        .drawn_gaze
        .map(|gaze| gaze.of(eye))
        .filter(|_| controls.marks_gaze)
        .or((controls.is_gaze_pinned && controls.drawn_gaze.is_none()).then_some(controls.gaze));
    if let Some(gaze) = marked.filter(|_| !matches!(settings.output.show, Show::Buffer | Show::Rings)) {
        let centre = image.lerp_inside(vec2(gaze.x, gaze.y));
        painter.circle_stroke(centre, 18.0, Stroke::new(3.0, Color32::from_black_alpha(90)));
        painter.circle_stroke(centre, 18.0, Stroke::new(1.0, Color32::WHITE));
    }
}

/// Shows status over the image: while the panel is hidden, before the first scene, and while a file is dragged in.
pub fn announce(ui: &Ui, controls: &Controls, status: &Status) {
    let area = ui.available_rect_before_wrap();
    let painter = ui.painter_at(area);
    if ui.input(|input| !input.raw.hovered_files.is_empty()) {
        painter.rect_filled(area, 0.0, Color32::from_black_alpha(120));
        label(
            &painter,
            area.center(),
            Align2::CENTER_CENTER,
            "Drop a scene, an .hdr or .exr image, a preset, a gaze recording or a run",
        );
    } else if let Some(loading) = status.loading.as_ref().filter(|_| status.scene.is_none() || !controls.shows_panel) {
        label(&painter, area.center(), Align2::CENTER_CENTER, &format!("Loading {}…", loading.name));
    }
    if let Some(notice) = controls.notice.as_ref().filter(|notice| !controls.shows_panel && notice.is_recent()) {
        label(&painter, area.shrink(MARGIN).left_bottom(), Align2::LEFT_BOTTOM, &notice.text);
    }
}

fn method_label(settings: &Settings, eye: Option<Eye>) -> String {
    match settings.foveation.method {
        Method::Full => Method::Full.to_string(),
        method => format!("{method} {} {:.2}", method.strength_name(), settings.strength(eye)),
    }
}

fn wipe(painter: &Painter, image: Rect, settings: &Settings, eye: Option<Eye>) {
    let grip = image.lerp_inside(vec2(settings.output.wipe, 1.0)) - vec2(0.0, 3.0 * MARGIN);
    painter.circle(grip, 11.0, BACKING, Stroke::new(1.5, Color32::WHITE));
    for side in [-1.0, 1.0] {
        let arrow = [vec2(3.0, -4.0), vec2(7.0, 0.0), vec2(3.0, 4.0)].map(|corner| grip + corner * side);
        painter.line(arrow.to_vec(), Stroke::new(1.5, Color32::WHITE));
    }
    label(painter, grip - vec2(18.0, 0.0), Align2::RIGHT_CENTER, &method_label(settings, eye));
    label(painter, grip + vec2(18.0, 0.0), Align2::LEFT_CENTER, Method::Full.name());
}

fn density_legend(painter: &Painter, bottom: Pos2) {
    let swatch = vec2(36.0, 10.0);
    let card = Align2::CENTER_BOTTOM.anchor_size(bottom, vec2(swatch.x * DENSITIES.len() as f32 + 2.0 * MARGIN, 56.0));
    let text = |at, text| painter.text(at, Align2::CENTER_TOP, text, FontId::proportional(12.0), Color32::WHITE);
    painter.rect_filled(card, 4.0, BACKING);
    text(card.center_top() + vec2(0.0, 5.0), "Shaded samples a pixel");
    for (index, (density, colour)) in DENSITIES.into_iter().enumerate() {
        let cell = Rect::from_min_size(card.min + vec2(MARGIN + swatch.x * index as f32, 24.0), swatch);
        painter.rect_filled(cell, 0.0, colour);
        text(cell.center_bottom() + vec2(0.0, 3.0), density);
    }
}

fn label(painter: &Painter, at: Pos2, anchor: Align2, text: &str) {
    let padding = vec2(8.0, 4.0);
    let width = (painter.clip_rect().width() - 4.0 * MARGIN).max(80.0);
    let lines = painter.layout(text.to_owned(), FontId::proportional(13.0), Color32::WHITE, width);
    let card = anchor.anchor_size(at, lines.size() + 2.0 * padding);
    painter.rect_filled(card, 4.0, BACKING);
    painter.galley(card.min + padding, lines, Color32::WHITE);
}
