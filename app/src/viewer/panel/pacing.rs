//! The group that lets a frame-time target steer σ.

use egui::Ui;
use foveal_engine::{Pacing, ranges};

use super::Status;
use super::widgets::{Row, Scale};
use crate::report;

/// A frame at 90 Hz.
const FIRST_TARGET_MS: f32 = 11.1;

pub fn show(ui: &mut Ui, pacing: &mut Pacing, status: &Status) {
    let mut is_on = pacing.target_ms.is_some();
    Row("Steer σ", "Raise or lower σ so that a frame takes the GPU just under the target.")
        .switch(ui, &mut is_on, false);
    pacing.target_ms = is_on.then(|| pacing.target_ms.unwrap_or(FIRST_TARGET_MS));
    let Pacing { target_ms: Some(target_ms), sigma_min, sigma_max, .. } = pacing else { return };

    let (default, milliseconds) = (Pacing::default(), Scale::Logarithmic { decimals: 1, unit: "" });
    Row("Target, ms", "The GPU's time for a frame.").slider(
        ui,
        target_ms,
        FIRST_TARGET_MS,
        ranges::TARGET_MS,
        milliseconds,
    );
    Row("Least σ", "The finest that it may steer to.").slider(
        ui,
        sigma_min,
        default.sigma_min,
        ranges::SIGMA,
        Scale::PLAIN,
    );
    *sigma_max = sigma_max.max(*sigma_min);
    Row("Greatest σ", "The coarsest that it may steer to.").slider(
        ui,
        sigma_max,
        default.sigma_max,
        ranges::SIGMA,
        Scale::PLAIN,
    );
    *sigma_min = sigma_min.min(*sigma_max);
    if let Some(frame) = status.frames.back() {
        Row("σ now", "What the last frame was drawn with.")
            .plain(ui, |ui| _ = ui.label(format!("{:.2}", report::sigmas(&frame.settings).0)));
    }
}
