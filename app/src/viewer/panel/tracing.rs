//! The ray tracer's group, and the controls of its sparse methods.

use egui::Ui;
use foveal_engine::{
    Choice, FovealRegion, Method, Poisson, Reconstruction, Reproject, Settings, Sparse, Technique, Tracing, ranges,
};

use super::widgets::{Row, Scale, optional_segments};

const ANGLE: Scale = Scale::Linear { decimals: 1, unit: "°" };

pub fn show(ui: &mut Ui, settings: &mut Settings) {
    let (tracing, default) = (&mut settings.tracing, Tracing::default());
    let was_traced = tracing.renderer == Technique::Ray;
    Row("Renderer", "How a glTF scene is drawn.").choice(ui, &mut tracing.renderer, default.renderer);
    if tracing.renderer != Technique::Ray {
        if was_traced && settings.foveation.method.is_sparse() {
            settings.foveation.method = Method::Balanced;
        }
        return;
    }
    Row("Samples", "Rays from the camera for each pixel, texel, point or cell.").count(
        ui,
        &mut tracing.samples,
        default.samples,
        ranges::SAMPLES,
    );
    Row("Occlusion rays", "Ambient occlusion rays from each surface. 0 is off.").count(
        ui,
        &mut tracing.ao_samples,
        default.ao_samples,
        ranges::AO_SAMPLES,
    );
    ui.add_enabled_ui(tracing.ao_samples > 0, |ui| {
        let share = Scale::Logarithmic { decimals: 3, unit: "" };
        Row("Their reach", "As a share of the scene's diagonal.").slider(
            ui,
            &mut tracing.ao_reach,
            default.ao_reach,
            ranges::AO_REACH,
            share,
        );
    });
    Row("Shadow rays", "To each light: 1 gives hard shadows, and more give the lights an area.").count(
        ui,
        &mut tracing.light_samples,
        default.light_samples,
        ranges::LIGHT_SAMPLES,
    );
    ui.add_enabled_ui(tracing.light_samples > 1, |ui| {
        Row("Sun radius", "The wider the sun, the softer its shadows.").slider(
            ui,
            &mut tracing.sun_radius.0,
            default.sun_radius.0,
            ranges::SUN_RADIUS,
            ANGLE,
        );
    });
    Row("Lamp shadows", "Off, only the sun casts shadows, as in the rasteriser.").switch(
        ui,
        &mut tracing.lamp_shadows,
        default.lamp_shadows,
    );
    ui.add_enabled_ui(tracing.lamp_shadows, |ui| {
        let metres = Scale::Logarithmic { decimals: 2, unit: " m" };
        Row("Lamp radius", "A lamp's size as an area light. Nothing within it casts a shadow.").slider(
            ui,
            &mut tracing.lamp_radius,
            default.lamp_radius,
            ranges::LAMP_RADIUS,
            metres,
        );
    });
    Row("Bounces", "How often a ray may be mirrored or refracted.").count(
        ui,
        &mut tracing.bounces,
        default.bounces,
        ranges::BOUNCES,
    );
}

/// In place of σ and α, while the method is sparse.
pub fn sparse_method(ui: &mut Ui, settings: &mut Settings) {
    let (sparse, default) = (&mut settings.sparse, Sparse::default().scale);
    let tip = "Multiplies every eccentricity: higher is faster and coarser, and 1 is the paper's.";
    Row("Scale", tip).slider(ui, &mut sparse.scale, default, ranges::SCALE, Scale::FACTOR);
    if settings.stereo.enabled {
        let mut other = sparse.scale_non_dominant.unwrap_or(sparse.scale);
        Row("Other eye", "The non-dominant eye's scale.").slider(
            ui,
            &mut other,
            sparse.scale,
            ranges::SCALE,
            Scale::FACTOR,
        );
        sparse.scale_non_dominant = Some(other).filter(|other| *other != sparse.scale);
    }
    match settings.foveation.method {
        Method::Reproject => reproject(ui, &mut settings.reproject),
        Method::Poisson => poisson(ui, &mut settings.poisson),
        _ => {}
    }
}

fn reproject(ui: &mut Ui, settings: &mut Reproject) {
    let default = Reproject::default();
    Row("Region", "The three fall-offs of the paper's study.").plain(ui, |ui| {
        let mut region = settings.region();
        optional_segments(ui, &mut region, FovealRegion::ALL, FovealRegion::ALL.len());
        *settings = region.map_or(*settings, |region| settings.with_region(region));
    });
    Row("Inner radius", "Every pixel within it is traced.").slider(
        ui,
        &mut settings.inner.0,
        default.inner.0,
        ranges::ECCENTRICITY,
        ANGLE,
    );
    Row("Outer radius", "Where the share of pixels traced has fallen to the least.").slider(
        ui,
        &mut settings.outer.0,
        default.outer.0,
        ranges::ECCENTRICITY,
        ANGLE,
    );
    settings.outer.0 = settings.outer.0.max(settings.inner.0);
    let mut share =
        |label, tip, value, default| Row(label, tip).slider(ui, value, default, ranges::FRACTION, Scale::PLAIN);
    share("Least share", "Of the pixels beyond the outer radius.", &mut settings.least_share, default.least_share);
    share(
        "Depth edge",
        "Neighbours whose distances differ by more than this share are traced again.",
        &mut settings.depth_edge,
        default.depth_edge,
    );
    share(
        "Light edge",
        "So are those whose lightness differs by more than this.",
        &mut settings.luminance_edge,
        default.luminance_edge,
    );
    share(
        "Grazing edge",
        "So are surfaces seen at a cosine under this.",
        &mut settings.grazing_edge,
        default.grazing_edge,
    );
    let pixels = Scale::Linear { decimals: 1, unit: " px" };
    Row("Support step", "From one sample of the coarse image and depth mesh to the next.").slider(
        ui,
        &mut settings.support_step,
        default.support_step,
        ranges::SUPPORT_STEP,
        pixels,
    );
    Row("Light filter", "Edges that are traced again take their occlusion and soft shadow from a settled neighbour.")
        .switch(ui, &mut settings.light_filter, default.light_filter);
}

fn poisson(ui: &mut Ui, settings: &mut Poisson) {
    let default = Poisson::default();
    Row("Pixels from", "How a pixel is made from the points round it.").choice(
        ui,
        &mut settings.reconstruction,
        default.reconstruction,
    );
    ui.add_enabled_ui(settings.reconstruction != Reconstruction::Nearest, |ui| {
        Row("Neighbours", "k: how many points make a pixel.").count(
            ui,
            &mut settings.neighbours,
            default.neighbours,
            ranges::NEIGHBOURS,
        );
    });
}
