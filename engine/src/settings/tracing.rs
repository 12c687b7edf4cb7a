//! The ray tracer's settings, and those of the sparse methods that only it can serve.

use serde::{Deserialize, Serialize};

use super::validate::{Number, ranges};
use super::{Choice, choice};
use crate::units::Degrees;

choice! {
    /// How a glTF scene is drawn.
    #[non_exhaustive]
    Technique {
        Raster = "raster": "Rasterised, and shaded for each sample.",
        Ray = "ray": "Ray traced in a compute shader, with traced shadows, occlusion, mirrors and glass.",
    }
}

choice! {
    /// How `poisson` gets a pixel's colour from the points round it.
    #[non_exhaustive]
    Reconstruction {
        Nearest = "nearest": "The nearest point's colour.",
        Shepard = "shepard": "Modified Shepard: the k nearest points, weighted by inverse distance.",
        RadialBasis = "rbf": "Multiquadric radial basis functions through the k nearest points: the smoothest, and dear.",
    }
}

choice! {
    /// The three foveal regions of Weier et al. (2016): how fast the sampling rate falls with eccentricity.
    #[non_exhaustive]
    FovealRegion {
        Small = "small": "Every pixel within 5°, and 1% beyond 10°.",
        Medium = "medium": "Every pixel within 10°, and 5% beyond 20°.",
        Large = "large": "Every pixel within 15°, and 10% beyond 30°.",
    }
}

/// The ray tracer.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Tracing {
    /// Whether glTF scenes are rasterised or traced.
    pub renderer: Technique,
    /// Rays from the camera for each pixel, texel, point or cell.
    pub samples: u32,
    /// Ambient occlusion rays from each surface that is hit.
    pub ao_samples: u32,
    /// How far an occlusion ray goes, as a share of the scene's diagonal.
    pub ao_reach: f32,
    /// Shadow rays to each light: none, one for hard shadows, or more for lights with an area.
    pub light_samples: u32,
    /// The sun's angular radius, as an area light.
    pub sun_radius: Degrees,
    /// A lamp's radius as an area light, in the scene's metres. Nothing within it casts a shadow.
    pub lamp_radius: f32,
    /// Whether lights other than the sun cast shadows.
    pub lamp_shadows: bool,
    /// How many times a ray may be reflected or refracted. After that it sees the environment.
    pub bounces: u32,
}

impl Default for Tracing {
    fn default() -> Self {
        Self {
            renderer: Technique::Raster,
            samples: 1,
            ao_samples: 0,
            ao_reach: 0.04,
            light_samples: 1,
            sun_radius: Degrees(2.0),
            lamp_radius: 0.1,
            lamp_shadows: true,
            bounces: 4,
        }
    }
}

/// What `reproject`, `poisson` and `cells` have in place of σ.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Sparse {
    /// Multiplies every eccentricity, so higher is coarser. 1 is each paper's own.
    pub scale: f32,
    /// The non-dominant eye's scale, if it differs.
    pub scale_non_dominant: Option<f32>,
}

impl Default for Sparse {
    fn default() -> Self {
        Self { scale: 1.0, scale_non_dominant: None }
    }
}

/// The settings of `reproject`: sparse sampling with temporal reprojection (Weier et al. 2016).
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Reproject {
    /// r₀: every pixel within it is traced.
    pub inner: Degrees,
    /// r₁: where the share of pixels traced has fallen to `least_share`.
    pub outer: Degrees,
    /// The share of pixels traced beyond `outer`.
    pub least_share: f32,
    /// The spacing, in pixels, of the support image: the coarse grid that is traced in every frame.
    pub support_step: f32,
    /// Pixels are traced again where neighbouring support samples differ in distance by more than this fraction.
    pub depth_edge: f32,
    /// Pixels are traced again where those samples' lightness, from 0 to 1, differs by more than this.
    pub luminance_edge: f32,
    /// Pixels are traced again where a surface is seen at a grazing angle, with a cosine under this.
    pub grazing_edge: f32,
    /// Whether pixels traced again take their occlusion and soft shadow from a neighbour whose history has converged.
    pub light_filter: bool,
}

impl Default for Reproject {
    fn default() -> Self {
        Self {
            inner: Degrees(10.0),
            outer: Degrees(20.0),
            least_share: 0.05,
            support_step: 4.61,
            depth_edge: 0.1,
            luminance_edge: 0.25,
            grazing_edge: 0.05,
            light_filter: false,
        }
    }
}

impl Reproject {
    /// These settings with one of the paper's fall-offs.
    pub fn with_region(self, region: FovealRegion) -> Self {
        let (inner, least_share) = match region {
            FovealRegion::Small => (5.0, 0.01),
            FovealRegion::Medium => (10.0, 0.05),
            FovealRegion::Large => (15.0, 0.1),
        };
        Self { inner: Degrees(inner), outer: Degrees(2.0 * inner), least_share, ..self }
    }

    /// Which of the paper's fall-offs this is, if any.
    pub fn region(self) -> Option<FovealRegion> {
        FovealRegion::ALL.iter().copied().find(|region| self.with_region(*region) == self)
    }
}

/// The settings of `poisson`: Poisson-disc sampling with scattered-data interpolation (Molenaar 2018).
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Poisson {
    /// How pixels are made from points.
    pub reconstruction: Reconstruction,
    /// k: how many of the nearest points are interpolated for a pixel. `nearest` ignores it.
    pub neighbours: u32,
}

impl Default for Poisson {
    fn default() -> Self {
        Self { reconstruction: Reconstruction::Nearest, neighbours: 5 }
    }
}

pub(super) fn numbers(settings: &super::Settings) -> [Number; 17] {
    let super::Settings { tracing, sparse, reproject, poisson, .. } = settings;
    [
        ("tracing.samples", tracing.samples as f32, ranges::SAMPLES),
        ("tracing.ao_samples", tracing.ao_samples as f32, ranges::AO_SAMPLES),
        ("tracing.ao_reach", tracing.ao_reach, ranges::AO_REACH),
        ("tracing.light_samples", tracing.light_samples as f32, ranges::LIGHT_SAMPLES),
        ("tracing.sun_radius", tracing.sun_radius.0, ranges::SUN_RADIUS),
        ("tracing.lamp_radius", tracing.lamp_radius, ranges::LAMP_RADIUS),
        ("tracing.bounces", tracing.bounces as f32, ranges::BOUNCES),
        ("sparse.scale", sparse.scale, ranges::SCALE),
        ("sparse.scale_non_dominant", sparse.scale_non_dominant.unwrap_or(sparse.scale), ranges::SCALE),
        ("reproject.inner", reproject.inner.0, ranges::ECCENTRICITY),
        ("reproject.outer", reproject.outer.0, reproject.inner.0..=*ranges::ECCENTRICITY.end()),
        ("reproject.least_share", reproject.least_share, ranges::FRACTION),
        ("reproject.support_step", reproject.support_step, ranges::SUPPORT_STEP),
        ("reproject.depth_edge", reproject.depth_edge, ranges::FRACTION),
        ("reproject.luminance_edge", reproject.luminance_edge, ranges::FRACTION),
        ("reproject.grazing_edge", reproject.grazing_edge, ranges::FRACTION),
        ("poisson.neighbours", poisson.neighbours as f32, ranges::NEIGHBOURS),
    ]
}
