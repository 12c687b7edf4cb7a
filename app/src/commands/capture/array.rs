//! The camera array for capturing a light field.
//!
//! The cameras are parallel and lie on a plane. Each has an off-axis (sheared) frustum, so that all frame the same
//! rectangle at the convergence depth, where disparity is zero. This is the two-plane parameterisation of Levoy and
//! Hanrahan, "Light Field Rendering" (1996). The default spacing and convergence come from quantiles of a depth image
//! rendered from the central camera.

use anyhow::{Result, bail};
use foveal_engine::{Camera, Degrees, Lens, Size, ViewGrid};
use glam::{UVec2, Vec2};
use image::RgbaImage;

use crate::content::Capture;

/// The default spacing gives the nearest surfaces this much parallax across the whole grid, relative to infinity and
/// as a fraction of the image's width.
const MAX_PARALLAX: f32 = 0.05;
/// The depth quantile that counts as "nearest", so that a few very close pixels do not set the spacing.
const NEAREST_SHARE: f32 = 0.05;
/// `Show::Depth` encodes a distance as 2^(−this × distance / scene size).
const DEPTH_VIEW_FALLOFF: f32 = 3.0;

pub struct CameraArray {
    pub geometry: Capture,
    middle: Camera,
    grid: ViewGrid,
    /// The tangents of the angles to the image's right and top edges.
    slopes: Vec2,
    near: f32,
}

/// The middle camera's depth view.
pub struct Depths {
    pub image: RgbaImage,
    pub scene_size: f32,
}

impl CameraArray {
    /// `survey` renders the depth image. It is called only if the spacing or the convergence is not given.
    pub fn new(
        middle: Camera,
        grid: ViewGrid,
        size: Size,
        [spacing, convergence]: [Option<f32>; 2],
        survey: impl FnOnce() -> Result<Depths>,
    ) -> Result<Self> {
        let Lens::Perspective { vertical_fov, near } = middle.lens else {
            bail!("its camera has no perspective, and so no parallax: give --fov, or choose another");
        };
        let slopes = Vec2::new(size.aspect(), 1.0) * (vertical_fov.0.to_radians() / 2.0).tan();
        let (spacing_m, convergence_m) = match spacing.zip(convergence) {
            Some(given) => given,
            None => {
                let [nearest, median] = survey()?.quantiles(slopes, [NEAREST_SHARE, 0.5])?;
                let fitted = MAX_PARALLAX * 2.0 * slopes.x * nearest / grid.last().max_element();
                (spacing.unwrap_or(fitted), convergence.unwrap_or(median))
            }
        };
        let geometry = Capture { focal_length_px: size.height as f32 / (2.0 * slopes.y), spacing_m, convergence_m };
        Ok(Self { geometry, middle, grid, slopes, near })
    }

    /// Columns go to the right and rows downwards.
    pub fn camera_at(&self, place: Vec2) -> Camera {
        let offset = (place - self.grid.last() / 2.0) * Vec2::new(1.0, -1.0) * self.geometry.spacing_m;
        let edges = |slopes: Vec2| {
            (slopes - offset / self.geometry.convergence_m).to_array().map(|slope| Degrees(slope.atan().to_degrees()))
        };
        let ([left, down], [right, up]) = (edges(-self.slopes), edges(self.slopes));
        Camera {
            position: self.middle.position + self.middle.orientation * offset.extend(0.0),
            lens: Lens::Asymmetric { left, right, down, up, near: self.near },
            ..self.middle
        }
    }
}

impl Depths {
    /// Quantiles of view-space depth (along the camera's axis), over the pixels that show a surface.
    fn quantiles(&self, slopes: Vec2, shares: [f32; 2]) -> Result<[f32; 2]> {
        let size = UVec2::from(self.image.dimensions()).as_vec2();
        let depth_at = |(x, y, pixel): (u32, u32, &image::Rgba<u8>)| {
            // Code 255 would decode to zero distance, so use the middle of its quantisation interval.
            let distance = -(f32::from(pixel[0]).min(254.75) / 255.0).log2() / DEPTH_VIEW_FALLOFF * self.scene_size;
            distance / (((UVec2::new(x, y).as_vec2() + 0.5) / size * 2.0 - 1.0) * slopes).extend(1.0).length()
        };
        let mut depths: Vec<_> =
            self.image.enumerate_pixels().map(depth_at).filter(|depth| depth.is_normal()).collect();
        if depths.is_empty() {
            bail!("the camera sees no surface near enough to measure: aim it, or give --spacing and --convergence");
        }
        depths.sort_unstable_by(f32::total_cmp);
        Ok(shares.map(|share| depths[(share * depths.len() as f32) as usize]))
    }
}
