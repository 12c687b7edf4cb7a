//! The range of every numeric setting, and the check against those ranges.

use std::ops::RangeInclusive;

use super::Settings;

/// The values that each numeric setting accepts.
pub mod ranges {
    use std::ops::RangeInclusive;

    /// Every σ.
    pub const SIGMA: RangeInclusive<f32> = 1.0..=8.0;
    /// α.
    pub const ALPHA: RangeInclusive<f32> = 1.0..=6.0;
    /// Each weight of the polynomial kernel, and the wipe's position.
    pub const FRACTION: RangeInclusive<f32> = 0.0..=1.0;
    /// The radius that `balanced` shades at full resolution, in degrees.
    pub const FOVEA: RangeInclusive<f32> = 0.5..=45.0;
    /// The strength of contrast preservation.
    pub const CONTRAST: RangeInclusive<f32> = 0.0..=2.0;
    /// The distance between the eyes, in metres.
    pub const EYE_DISTANCE: RangeInclusive<f32> = 0.0..=10.0;
    /// The post Gaussian's scale.
    pub const GAUSSIAN_SCALE: RangeInclusive<f32> = 0.0..=3.0;
    /// The environment's, the sun's and the lamps' intensity.
    pub const INTENSITY: RangeInclusive<f32> = 0.0..=1000.0;
    /// The environment's rotation, in degrees.
    pub const ROTATION: RangeInclusive<f32> = -360.0..=360.0;
    /// The layers of transparency, a whole number.
    pub const TRANSPARENT_LAYERS: RangeInclusive<f32> = 1.0..=16.0;
    /// How long a lost gaze is held, in seconds.
    pub const HOLD: RangeInclusive<f32> = 0.0..=10.0;
    /// The smoothing of fixations, in seconds.
    pub const SMOOTHING: RangeInclusive<f32> = 0.0..=1.0;
    /// The gaze's offset on each axis, in degrees.
    pub const GAZE_OFFSET: RangeInclusive<f32> = -20.0..=20.0;
    /// The factor on σ during a saccade.
    pub const SACCADE_SIGMA: RangeInclusive<f32> = 1.0..=4.0;
    /// The target for a frame's time, in milliseconds.
    pub const TARGET_MS: RangeInclusive<f32> = 0.1..=5000.0;
    /// A light field's aperture and the radii of its rings, in views.
    pub const VIEW_RADIUS: RangeInclusive<f32> = 0.0..=20000.0;
    /// The disparity in focus, in pixels between adjacent views.
    pub const DISPARITY: RangeInclusive<f32> = -1000.0..=1000.0;
    /// A ring's σ over the σ of the ring inside it.
    pub const RING_RATIO: RangeInclusive<f32> = 1.0..=4.0;
    /// Exposure, in stops.
    pub const EXPOSURE: RangeInclusive<f32> = -24.0..=24.0;
    /// Rays from the camera for each sample, a whole number.
    pub const SAMPLES: RangeInclusive<f32> = 1.0..=64.0;
    /// Occlusion rays, a whole number.
    pub const AO_SAMPLES: RangeInclusive<f32> = 0.0..=256.0;
    /// An occlusion ray's length, as a share of the scene's diagonal.
    pub const AO_REACH: RangeInclusive<f32> = 0.001..=1.0;
    /// Shadow rays to each light, a whole number.
    pub const LIGHT_SAMPLES: RangeInclusive<f32> = 0.0..=64.0;
    /// The sun's radius, in degrees.
    pub const SUN_RADIUS: RangeInclusive<f32> = 0.0..=30.0;
    /// A lamp's radius, in metres.
    pub const LAMP_RADIUS: RangeInclusive<f32> = 0.0..=10.0;
    /// Reflections and refractions of one ray, a whole number.
    pub const BOUNCES: RangeInclusive<f32> = 0.0..=16.0;
    /// The sparse methods' factor on eccentricity.
    pub const SCALE: RangeInclusive<f32> = 0.25..=8.0;
    /// The radii of `reproject`'s fall-off, in degrees.
    pub const ECCENTRICITY: RangeInclusive<f32> = 0.0..=90.0;
    /// The spacing of `reproject`'s support image, in pixels.
    pub const SUPPORT_STEP: RangeInclusive<f32> = 2.0..=16.0;
    /// The points that make one of `poisson`'s pixels, a whole number.
    pub const NEIGHBOURS: RangeInclusive<f32> = 2.0..=foveal_shaders::constants::sparse_poisson::MAX_NEIGHBOURS as f32;
}

/// A setting's key in a preset, its value and its range.
pub(super) type Number = (&'static str, f32, RangeInclusive<f32>);

/// A setting that cannot be rendered.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum SettingsError {
    /// A number is outside its range, or not a number.
    #[error("{name} is {value}, but must be from {} to {}", range.start(), range.end())]
    #[non_exhaustive]
    OutOfRange {
        /// The setting's key in a preset.
        name: &'static str,
        /// What it was given.
        value: f32,
        /// What it accepts.
        range: RangeInclusive<f32>,
    },
    /// The polynomial kernel has no term.
    #[error("foveation.polynomial needs at least one weight above 0")]
    EmptyPolynomial,
}

impl Settings {
    /// Checks every number against [`ranges`].
    pub fn validate(&self) -> Result<(), SettingsError> {
        let Self { foveation, stereo, filters, lighting, output, gaze, pacing, light_field, .. } = self;
        let numbers = [
            ("foveation.sigma", foveation.sigma, ranges::SIGMA),
            ("foveation.alpha", foveation.alpha, ranges::ALPHA),
            ("stereo.sigma_dominant", stereo.sigma_dominant, ranges::SIGMA),
            ("stereo.sigma_non_dominant", stereo.sigma_non_dominant, ranges::SIGMA),
            ("stereo.eye_distance", stereo.eye_distance, ranges::EYE_DISTANCE),
            ("filters.gaussian_scale", filters.gaussian_scale, ranges::GAUSSIAN_SCALE),
            ("filters.contrast", filters.contrast, ranges::CONTRAST),
            ("lighting.env_intensity", lighting.env_intensity, ranges::INTENSITY),
            ("lighting.env_rotation", lighting.env_rotation.0, ranges::ROTATION),
            ("lighting.sun_intensity", lighting.sun_intensity, ranges::INTENSITY),
            ("lighting.lamp_intensity", lighting.lamp_intensity, ranges::INTENSITY),
            ("lighting.exposure", lighting.exposure, ranges::EXPOSURE),
            ("output.transparent_layers", output.transparent_layers as f32, ranges::TRANSPARENT_LAYERS),
            ("gaze.hold_s", gaze.hold_s, ranges::HOLD),
            ("gaze.smoothing_s", gaze.smoothing_s, ranges::SMOOTHING),
            ("gaze.offset", gaze.offset[0].0, ranges::GAZE_OFFSET),
            ("gaze.offset", gaze.offset[1].0, ranges::GAZE_OFFSET),
            ("gaze.saccade_sigma", gaze.saccade_sigma, ranges::SACCADE_SIGMA),
            ("pacing.sigma_min", pacing.sigma_min, ranges::SIGMA),
            ("pacing.sigma_max", pacing.sigma_max, pacing.sigma_min..=*ranges::SIGMA.end()),
            ("output.wipe", output.wipe, ranges::FRACTION),
        ];
        let weights = foveation.polynomial.map(|weight| ("a weight in foveation.polynomial", weight, ranges::FRACTION));
        let fovea = foveation.fovea.map(|angle| ("foveation.fovea", angle.0, ranges::FOVEA));
        let target = pacing.target_ms.map(|time| ("pacing.target_ms", time, ranges::TARGET_MS));
        for (name, value, range) in numbers
            .into_iter()
            .chain(super::tracing::numbers(self))
            .chain(light_field.numbers())
            .chain(weights)
            .chain(fovea)
            .chain(target)
        {
            if !range.contains(&value) {
                return Err(SettingsError::OutOfRange { name, value, range });
            }
        }
        if foveation.polynomial.iter().sum::<f32>() < f32::EPSILON {
            return Err(SettingsError::EmptyPolynomial);
        }
        Ok(())
    }
}
