//! The one settings type that flags, the panel, presets and logs share.

mod choice;
mod light_field;
mod steering;
mod tracing;
mod validate;

use serde::{Deserialize, Serialize};

use crate::display::Display;
use crate::units::Degrees;
pub(crate) use choice::choice;
pub use choice::{Background, Choice, Eye, KernelFamily, Method, Show, ToneMap};
pub use light_field::LightFieldSettings;
pub use steering::{GazeSettings, Pacing};
pub use tracing::{FovealRegion, Poisson, Reconstruction, Reproject, Sparse, Technique, Tracing};
pub use validate::{SettingsError, ranges};

/// Everything that shapes a frame apart from the scene, the camera and the gaze.
/// Any of it may change from one frame to the next.
///
/// ```
/// let mut settings = foveal_engine::Settings::default();
/// settings.foveation.sigma = 2.4;
/// assert!(settings.validate().is_ok());
///
/// settings.foveation.sigma = 0.5;
/// assert!(settings.validate().is_err());
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Settings {
    /// Where the samples go.
    pub foveation: Foveation,
    /// Two eyes, each with its own σ.
    pub stereo: Stereo,
    /// Anti-aliasing.
    pub filters: Filters,
    /// Light and exposure.
    pub lighting: Lighting,
    /// What the target shows.
    pub output: Output,
    /// How a [`crate::GazeFilter`] steadies the gaze.
    pub gaze: GazeSettings,
    /// How a [`crate::SigmaGovernor`] steers σ.
    pub pacing: Pacing,
    /// The ray tracer.
    pub tracing: Tracing,
    /// How coarse the sparse methods are.
    pub sparse: Sparse,
    /// [`Method::Reproject`].
    pub reproject: Reproject,
    /// [`Method::Poisson`].
    pub poisson: Poisson,
    /// The lens that a light field is seen through.
    pub light_field: LightFieldSettings,
}

impl Settings {
    /// The views that a frame has: the left and the right eye, or a single view that is neither.
    pub fn eyes(&self) -> &'static [Option<Eye>] {
        if self.stereo.enabled { &[Some(Eye::Left), Some(Eye::Right)] } else { &[None] }
    }

    pub(crate) fn with_sigmas(mut self, change: impl Fn(f32) -> f32) -> Self {
        for sigma in [&mut self.foveation.sigma, &mut self.stereo.sigma_dominant, &mut self.stereo.sigma_non_dominant] {
            *sigma = change(*sigma);
        }
        self
    }

    /// How coarse the method is for one eye of a pair, or for a single view when `eye` is `None`:
    /// σ, a sparse method's scale, or 1 for `full`.
    pub fn strength(&self, eye: Option<Eye>) -> f32 {
        let is_other_eye = eye.is_some_and(|eye| eye != self.stereo.dominant_eye);
        match self.foveation.method {
            Method::Full => 1.0,
            method if method.is_sparse() => {
                self.sparse.scale_non_dominant.filter(|_| is_other_eye).unwrap_or(self.sparse.scale)
            }
            _ if is_other_eye => self.stereo.sigma_non_dominant,
            _ if eye.is_some() => self.stereo.sigma_dominant,
            _ => self.foveation.sigma,
        }
    }

    /// Sets what [`Self::strength`] gives under the present method.
    pub fn set_strength(&mut self, eye: Option<Eye>, strength: f32) {
        let is_other_eye = eye.is_some_and(|eye| eye != self.stereo.dominant_eye);
        match (self.foveation.method.is_sparse(), is_other_eye) {
            (true, true) => self.sparse.scale_non_dominant = Some(strength),
            (true, false) => self.sparse.scale = strength,
            (false, true) => self.stereo.sigma_non_dominant = strength,
            (false, false) if eye.is_some() => self.stereo.sigma_dominant = strength,
            (false, false) => self.foveation.sigma = strength,
        }
    }
}

/// Where the samples go.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Foveation {
    /// The layout of the samples.
    pub method: Method,
    /// The foveation strength σ for a single view, which is shaded with about 1/σ² samples a pixel.
    pub sigma: f32,
    /// Higher moves samples from the centre to the periphery: the power kernel's exponent, and `balanced`'s fall-off.
    pub alpha: f32,
    /// The kernel function.
    pub kernel: KernelFamily,
    /// The polynomial kernel's weights for x to x⁶. They are scaled to sum to 1.
    pub polynomial: [f32; 6],
    /// The radius that `balanced` shades at full resolution. With `None` it follows from σ.
    pub fovea: Option<Degrees>,
    /// Level of detail: whether the rasteriser simplifies meshes where the change is a small part of a texel.
    pub lod: bool,
}

impl Default for Foveation {
    fn default() -> Self {
        Self {
            method: Method::Kfr,
            sigma: 1.8,
            alpha: 4.0,
            kernel: KernelFamily::Power,
            polynomial: [0.0, 0.25, 0.0, 0.5, 0.0, 0.25],
            fovea: None,
            lod: true,
        }
    }
}

/// Two eyes, each with its own σ.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Stereo {
    /// Whether [`Settings::eyes`] lists two.
    pub enabled: bool,
    /// The eye that the viewer favours.
    pub dominant_eye: Eye,
    /// σ for the dominant eye.
    pub sigma_dominant: f32,
    /// σ for the other eye.
    pub sigma_non_dominant: f32,
    /// The distance between the eyes, in the scene's metres.
    pub eye_distance: f32,
}

impl Default for Stereo {
    fn default() -> Self {
        Self {
            enabled: false,
            dominant_eye: Eye::Right,
            sigma_dominant: 2.0,
            sigma_non_dominant: 3.0,
            eye_distance: 0.063,
        }
    }
}

/// Anti-aliasing.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Filters {
    /// `kfr`'s 3×3 Gaussian on the outer quarter of its buffer.
    pub inner_gaussian: bool,
    /// `kfr`'s Gaussian that widens with eccentricity.
    pub post_gaussian: bool,
    /// Scales the post Gaussian's deviation, which is a sixth of the paper's width at 1.
    pub gaussian_scale: f32,
    /// How much of the contrast that coarse samples lose is put back, under `balanced` and `uniform`; 0 is off.
    pub contrast: f32,
    /// Temporal anti-aliasing.
    pub taa: bool,
}

impl Default for Filters {
    fn default() -> Self {
        Self { inner_gaussian: true, post_gaussian: true, gaussian_scale: 1.0, contrast: 0.0, taa: true }
    }
}

/// Light and exposure.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Lighting {
    /// Scales the environment, as light and as background.
    pub env_intensity: f32,
    /// Turns the environment about the vertical axis.
    pub env_rotation: Degrees,
    /// Scales the sun: the scene's brightest directional light, or the built-in sky's.
    pub sun_intensity: f32,
    /// Scales every other punctual light.
    pub lamp_intensity: f32,
    /// Whether the sun casts shadows.
    pub shadows: bool,
    /// In stops: each doubles the brightness.
    pub exposure: f32,
    /// How radiance is fitted to the display's range.
    pub tone_map: ToneMap,
}

impl Default for Lighting {
    fn default() -> Self {
        Self {
            env_intensity: 1.0,
            env_rotation: Degrees(0.0),
            sun_intensity: 1.0,
            lamp_intensity: 1.0,
            shadows: true,
            exposure: 0.0,
            tone_map: ToneMap::Soft,
        }
    }
}

/// What the target shows.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Output {
    /// The finished image, or a debug view.
    pub show: Show,
    /// Where [`Show::Split`] divides the image, as a fraction of its width.
    pub wipe: f32,
    /// What is drawn where there is no surface.
    pub background: Background,
    /// How many layers of transparent surfaces are drawn. Any farther back are left out.
    pub transparent_layers: u32,
    /// The display's geometry, which turns pixels into degrees.
    pub display: Display,
}

impl Default for Output {
    fn default() -> Self {
        Self {
            show: Show::Final,
            wipe: 0.5,
            background: Background::Sky,
            transparent_layers: 4,
            display: Display::MONITOR,
        }
    }
}
