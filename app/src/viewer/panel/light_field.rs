//! The group for a light field's viewpoint, its lens and `kfr`'s rings of views.

use std::ops::RangeInclusive;

use egui::Ui;
use foveal_engine::{Camera, LightField, LightFieldSettings, Method, Settings, ranges};

use super::widgets::{Row, Scale};

const VIEWS: Scale = Scale::Linear { decimals: 1, unit: "" };
/// The focus slider extends beyond the scene's disparity range by this fraction of it, plus this many pixels a view.
const FOCUS_MARGINS: [f32; 2] = [0.25, 0.5];

pub fn show(ui: &mut Ui, settings: &mut Settings, field: &LightField, camera: &mut Camera) {
    viewpoint(ui, field, camera);
    let (lens, diagonal) = (&mut settings.light_field, field.grid().last().length());
    let row = Row("Aperture", "The radius of the views that are averaged. Wider blurs more of what is out of focus.");
    let all = if settings.stereo.enabled { field.eye_aperture(settings.stereo.eye_distance) } else { diagonal / 2.0 };
    optional(ui, row, &mut lens.aperture, all, 0.0..=diagonal / 2.0, VIEWS);
    if lens.aperture.is_none() && !settings.stereo.enabled {
        ui.weak("Every view is in use. Narrow it to look round things.");
    }

    let range = field.disparity_range();
    let margin = (range.end() - range.start()) * FOCUS_MARGINS[0] + FOCUS_MARGINS[1];
    let range = (range.start() - margin).floor()..=(range.end() + margin).ceil();
    ui.add_enabled_ui(!lens.focus_on_gaze, |ui| {
        let row = Row("Focus", "The disparity in focus, in pixels a view. Greater is nearer.");
        optional(ui, row, &mut lens.focus, field.typical_disparity(), range, Scale::PLAIN);
    });
    Row("Focus on gaze", "Focus on whatever is looked at.").switch(ui, &mut lens.focus_on_gaze, false);
    ui.add_enabled_ui(settings.foveation.method == Method::Kfr, |ui| rings(ui, lens, diagonal));
}

fn viewpoint(ui: &mut Ui, field: &LightField, camera: &mut Camera) {
    let before = field.viewpoint_of(camera);
    let mut viewpoint = before;
    let rows = [
        Row("Column", "The viewpoint, in views from the left. Dragging the image moves it too."),
        Row("Row", "The viewpoint, in views from the top. Dragging the image moves it too."),
    ];
    for (axis, row) in rows.into_iter().enumerate().filter(|(axis, _)| field.grid().last()[*axis] > 0.0) {
        row.slider(ui, &mut viewpoint[axis], field.middle()[axis], 0.0..=field.grid().last()[axis], VIEWS);
    }
    if viewpoint != before {
        *camera = field.camera_at(viewpoint);
    }
}

fn rings(ui: &mut Ui, lens: &mut LightFieldSettings, diagonal: f32) {
    let rows = [
        Row("σ ring 2 / 1", "How much coarser the second ring's buffer is than the first's. Both at 1 give plain KFR."),
        Row("σ ring 3 / 2", "How much coarser the third ring's buffer is than the second's."),
    ];
    let defaults = LightFieldSettings::default().ring_ratios;
    for ((row, ratio), default) in rows.into_iter().zip(&mut lens.ring_ratios).zip(defaults) {
        row.slider(ui, ratio, default, ranges::RING_RATIO, Scale::PLAIN);
    }

    let mut is_even = lens.ring_radii.is_none();
    Row("Equal rings", "Put a third of the views in each ring. Off, the radii are yours to set.").switch(
        ui,
        &mut is_even,
        true,
    );
    let defaults = [diagonal / 4.0, diagonal / 3.0];
    lens.ring_radii = (!is_even).then(|| {
        let [mut first, mut second] = lens.ring_radii.unwrap_or(defaults);
        let row = Row("Ring 1 radius", "Views within this many of the gaze are summed at σ itself.");
        row.slider(ui, &mut first, defaults[0], 0.0..=diagonal, VIEWS);
        let row = Row("Ring 2 radius", "Views farther than this from the gaze are summed most coarsely.");
        row.slider(ui, &mut second, defaults[1].max(first), 0.0..=diagonal, VIEWS);
        [first, second.max(first)]
    });
}

/// A slider that rests at `automatic` until it is moved, and that its reset button returns to `None`.
fn optional(ui: &mut Ui, row: Row, value: &mut Option<f32>, automatic: f32, range: RangeInclusive<f32>, scale: Scale) {
    let before = value.unwrap_or(automatic);
    let mut edited = before;
    row.slider(ui, &mut edited, automatic, range, scale);
    if edited != before {
        *value = Some(edited).filter(|edited| *edited != automatic);
    }
}
