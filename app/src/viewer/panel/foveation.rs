//! The groups that decide where samples go and how they are filtered.

use egui::{ComboBox, Ui};
use foveal_engine::{Degrees, Filters, Foveation, KernelFamily, Method, Settings, Stereo, Technique, ranges};

use super::Request;
use super::widgets::{Row, Scale, segments};
use crate::content::takes_alpha;

const TERMS: [&str; 6] = ["x", "x²", "x³", "x⁴", "x⁵", "x⁶"];

/// The sparse methods are offered only for a scene that `can_be_traced`.
pub fn layout(ui: &mut Ui, settings: &mut Settings, can_be_traced: bool) {
    let method = &mut settings.foveation.method;
    ui.horizontal(|ui| segments(ui, method, Method::LAYOUTS, Method::LAYOUTS.len()));
    if can_be_traced {
        ui.horizontal(|ui| segments(ui, method, Method::SPARSE, Method::SPARSE.len()));
    }
    if method.is_sparse() {
        return super::tracing::sparse_method(ui, settings);
    }

    let (Settings { foveation, stereo, .. }, default) = (settings, Foveation::default());
    ui.add_enabled_ui(foveation.method != Method::Full, |ui| {
        let mut sigma = |row: Row, value, default| row.slider(ui, value, default, ranges::SIGMA, Scale::PLAIN);
        if stereo.enabled {
            let default = Stereo::default();
            let row = Row("σ dominant", "The dominant eye is shaded with about 1/σ² samples a pixel.");
            sigma(row, &mut stereo.sigma_dominant, default.sigma_dominant);
            let row = Row("σ other eye", "The non-dominant eye tolerates a higher σ.");
            sigma(row, &mut stereo.sigma_non_dominant, default.sigma_non_dominant);
            if stereo.sigma_dominant > stereo.sigma_non_dominant {
                ui.weak("The dominant eye is the coarser one. The other eye hides loss better.");
            }
        } else {
            let row =
                Row("σ  reduction", "About 1/σ² samples are shaded for each pixel: higher is faster and coarser.");
            sigma(row, &mut foveation.sigma, default.sigma);
        }
    });

    ui.add_enabled_ui(takes_alpha(foveation.method, foveation.kernel), |ui| {
        Row(
            "α  exponent",
            "Higher moves samples from the centre to the periphery. It shapes the power kernel and balanced.",
        )
        .slider(ui, &mut foveation.alpha, default.alpha, ranges::ALPHA, Scale::PLAIN);
    });
    if foveation.method == Method::Balanced {
        return fovea(ui, &mut foveation.fovea);
    }
    ui.add_enabled_ui(foveation.method == Method::Kfr, |ui| {
        Row("Kernel", "The function that shares the log-polar buffer's columns among radii.").choice(
            ui,
            &mut foveation.kernel,
            default.kernel,
        );
        if foveation.kernel == KernelFamily::Polynomial {
            polynomial(ui, &mut foveation.polynomial, default.polynomial);
        }
    });
}

pub fn level_of_detail(ui: &mut Ui, settings: &mut Settings) {
    ui.add_enabled_ui(settings.tracing.renderer == Technique::Raster, |ui| {
        let row = Row("Level of detail", "Draws fewer triangles where the change is a small part of a texel.");
        row.switch(ui, &mut settings.foveation.lod, Foveation::default().lod);
    });
}

pub fn built_in_presets(ui: &mut Ui, requests: &mut Vec<Request>) {
    let row = Row("Presets", "Replace every setting with a built-in preset, such as a paper's.");
    row.plain(ui, |ui| {
        let list =
            ComboBox::from_id_salt("presets").width(ui.available_width()).selected_text("choose…").show_ui(ui, |ui| {
                for (name, text) in foveal_assets::PRESETS {
                    let summary = text.lines().next().unwrap_or_default().trim_start_matches("# ");
                    if ui.selectable_label(false, name).on_hover_text(summary).clicked() {
                        requests.push(Request::UseBuiltInPreset(name));
                    }
                }
            });
        row.explain(list.response);
    });
}

fn fovea(ui: &mut Ui, fovea: &mut Option<Degrees>) {
    const FIRST_RADIUS: Degrees = Degrees(3.0);
    let mut is_set = fovea.is_some();
    Row("Set fovea", "Off, the radius that stays native follows from σ. On, you set it and the fall-off is fitted.")
        .switch(ui, &mut is_set, false);
    *fovea = is_set.then(|| fovea.unwrap_or(FIRST_RADIUS));
    if let Some(Degrees(radius)) = fovea {
        let degrees = Scale::Logarithmic { decimals: 1, unit: "°" };
        Row("Fovea radius", "Within it every pixel is shaded, on the display set under Display.").slider(
            ui,
            radius,
            FIRST_RADIUS.0,
            ranges::FOVEA,
            degrees,
        );
    }
}

fn polynomial(ui: &mut Ui, weights: &mut [f32; 6], default: [f32; 6]) {
    let mut edited = *weights;
    for ((weight, default), term) in edited.iter_mut().zip(default).zip(TERMS) {
        Row(&format!("Weight of {term}"), "The weights are scaled to sum to 1, so one must stay above 0.").slider(
            ui,
            weight,
            default,
            ranges::FRACTION,
            Scale::PLAIN,
        );
    }
    if edited.iter().sum::<f32>() >= f32::EPSILON {
        *weights = edited;
    }
}

pub fn stereo(ui: &mut Ui, settings: &mut Settings) {
    let (stereo, default) = (&mut settings.stereo, Stereo::default());
    Row("Two eyes", "Side by side, the left on the left. Each has its own σ, under Foveation.").switch(
        ui,
        &mut stereo.enabled,
        default.enabled,
    );
    ui.add_enabled_ui(stereo.enabled, |ui| {
        Row("Dominant eye", "The eye that the viewer favours.").choice(
            ui,
            &mut stereo.dominant_eye,
            default.dominant_eye,
        );
        let metres = Scale::Logarithmic { decimals: 3, unit: "m" };
        Row("Eye distance", "The distance between the eyes, in the scene's metres.").slider(
            ui,
            &mut stereo.eye_distance,
            default.eye_distance,
            ranges::EYE_DISTANCE,
            metres,
        );
    });
}

pub fn filters(ui: &mut Ui, settings: &mut Settings) {
    let (filters, default) = (&mut settings.filters, Filters::default());
    Row("Temporal AA", "Blends jittered frames, which calms edges and the periphery.").switch(
        ui,
        &mut filters.taa,
        default.taa,
    );
    ui.add_enabled_ui(matches!(settings.foveation.method, Method::Balanced | Method::Uniform), |ui| {
        Row("Contrast", "Puts back contrast that coarse samples lose, under balanced and uniform. 0 is off.").slider(
            ui,
            &mut filters.contrast,
            default.contrast,
            ranges::CONTRAST,
            Scale::PLAIN,
        );
    });
    ui.add_enabled_ui(settings.foveation.method == Method::Kfr, |ui| {
        Row("Inner Gaussian", "kfr's 3×3 blur on the outer quarter of its buffer.").switch(
            ui,
            &mut filters.inner_gaussian,
            default.inner_gaussian,
        );
        Row("Post Gaussian", "kfr's blur that widens with eccentricity.").switch(
            ui,
            &mut filters.post_gaussian,
            default.post_gaussian,
        );
        ui.add_enabled_ui(filters.post_gaussian, |ui| {
            Row("Post width", "Scales the post Gaussian's deviation.").slider(
                ui,
                &mut filters.gaussian_scale,
                default.gaussian_scale,
                ranges::GAUSSIAN_SCALE,
                Scale::PLAIN,
            );
        });
    });
}
