//! Reads an equirectangular `.hdr` or `.exr` environment, and samples it bilinearly by direction.
//!
//! Negative, infinite and NaN texels are made safe on loading.

use std::f32::consts::{PI, TAU};
use std::path::{Path, PathBuf};

use glam::Vec3;
use image::{ImageFormat, ImageReader, Rgb, Rgb32FImage};

use super::storable;

/// Holds a 16384×8192 image.
const MAX_BYTES: u64 = 3 << 30;

/// Why a file cannot light a scene.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{}: {cause}", path.display())]
pub struct EnvironmentError {
    path: PathBuf,
    cause: String,
}

/// An equirectangular image of radiance.
pub(super) struct Panorama(Rgb32FImage);

impl Panorama {
    pub fn load(path: &Path) -> Result<Self, EnvironmentError> {
        Self::decode(path).map_err(|cause| EnvironmentError { path: path.to_owned(), cause: cause.to_string() })
    }

    fn decode(path: &Path) -> Result<Self, Box<dyn std::error::Error>> {
        if !path.metadata()?.is_file() {
            return Err("not a regular file".into());
        }
        let mut reader = ImageReader::open(path)?.with_guessed_format()?;
        if !matches!(reader.format(), Some(ImageFormat::Hdr | ImageFormat::OpenExr)) {
            return Err("an environment must be a Radiance .hdr or OpenEXR .exr image".into());
        }
        if reader.format() == Some(ImageFormat::OpenExr) && !cfg!(feature = "exr") {
            return Err("this build cannot read OpenEXR: it lacks the engine's `exr` feature".into());
        }
        let mut limits = image::Limits::default();
        limits.max_alloc = Some(MAX_BYTES);
        reader.limits(limits);
        let mut image = reader.decode()?.into_rgb32f();
        let (width, height) = image.dimensions();
        if height == 0 || width <= height {
            return Err(
                format!("{width}x{height} is not an equirectangular image, which is twice as wide as tall").into()
            );
        }
        for Rgb(texel) in image.pixels_mut() {
            *texel = storable(Vec3::from(*texel)).into();
        }
        Ok(Self(image))
    }

    pub fn width(&self) -> u32 {
        self.0.width()
    }

    /// Halves the image until it is narrower than `width`, so that point sampling it misses no small, bright source.
    pub fn no_wider_than(mut self, width: u32) -> Self {
        while self.width() >= width && self.0.height() > 1 {
            let mean = |x: u32, y: u32| (0..4).map(|i| self.texel(2 * x + i % 2, 2 * y + i / 2)).sum::<Vec3>() / 4.0;
            self.0 = Rgb32FImage::from_fn(self.width() / 2, self.0.height() / 2, |x, y| Rgb(mean(x, y).into()));
        }
        self
    }

    fn texel(&self, x: u32, y: u32) -> Vec3 {
        self.0.get_pixel(x % self.width(), y.min(self.0.height() - 1)).0.into()
    }

    pub fn radiance(&self, direction: Vec3) -> Vec3 {
        let x = (direction.z.atan2(direction.x) / TAU + 1.5) * self.width() as f32 - 0.5;
        let y = (direction.y.clamp(-1.0, 1.0).acos() / PI * self.0.height() as f32 - 0.5).max(0.0);
        let row = |y: u32| self.texel(x as u32, y).lerp(self.texel(x as u32 + 1, y), x.fract());
        row(y as u32).lerp(row(y as u32 + 1), y.fract())
    }
}
