//! The settings for light fields: the synthetic aperture, the focus and the rings of Meng's 3D-KFR.

use std::ops::RangeInclusive;

use serde::{Deserialize, Serialize};

use super::ranges;

/// The synthetic lens that a light field is seen through, and 3D-KFR's rings. The viewpoint is the camera's.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct LightFieldSettings {
    /// The aperture's radius, in spacings of the grid of views. `None` takes every view; in stereo, the widest disc
    /// that can be centred on each eye.
    pub aperture: Option<f32>,
    /// The disparity in focus, in source pixels between adjacent views; greater is nearer. `None` focuses on the middle
    /// of the picture.
    pub focus: Option<f32>,
    /// Whether the focus follows whatever is looked at, in place of `focus`.
    pub focus_on_gaze: bool,
    /// Where `kfr`'s first and second rings end, in views from the gaze. `None` puts a third of the views in each.
    pub ring_radii: Option<[f32; 2]>,
    /// σ₁/σ₀ and σ₂/σ₁. Ratios of 1 give plain KFR.
    pub ring_ratios: [f32; 2],
}

impl Default for LightFieldSettings {
    fn default() -> Self {
        Self { aperture: None, focus: None, focus_on_gaze: false, ring_radii: None, ring_ratios: [1.6, 2.0] }
    }
}

impl LightFieldSettings {
    /// Each number that is set, with its key and its range.
    pub(super) fn numbers(&self) -> impl Iterator<Item = (&'static str, f32, RangeInclusive<f32>)> {
        let aperture = self.aperture.map(|radius| ("light_field.aperture", radius, ranges::VIEW_RADIUS));
        let focus = self.focus.map(|disparity| ("light_field.focus", disparity, ranges::DISPARITY));
        let radii = self.ring_radii.map(|[first, second]| {
            [
                ("the first of light_field.ring_radii", first, ranges::VIEW_RADIUS),
                ("the second of light_field.ring_radii", second, first..=*ranges::VIEW_RADIUS.end()),
            ]
        });
        let ratios = self.ring_ratios.map(|ratio| ("a ratio in light_field.ring_ratios", ratio, ranges::RING_RATIO));
        aperture.into_iter().chain(focus).chain(radii.into_iter().flatten()).chain(ratios)
    }
}
