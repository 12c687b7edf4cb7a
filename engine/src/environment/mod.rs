//! Image-based lighting: prepares an environment on the CPU, for `light/environment.wesl` to sample.
//!
//! A panorama or the built-in sky is resampled to a cube map. Its mip levels are prefiltered for rising roughness
//! (`filter`), and a table holds the BRDF's directional albedo (`reflectance`). Those are the two factors of the
//! split-sum approximation: Karis 2013, "Real Shading in Unreal Engine 4". Diffuse light uses spherical harmonics.

mod cube;
mod filter;
mod panorama;
mod reflectance;
mod sky;

use std::path::Path;

use glam::{Vec3, Vec3A, Vec4};
use half::f16;

use crate::gpu::{Gpu, sampled_texture};
use crate::units::Size;
use cube::Cube;
pub use panorama::EnvironmentError;
use panorama::Panorama;
pub(crate) use reflectance::reflectance_table;

/// A distant light, as a scene's directional lights are.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Sun {
    pub towards: Vec3,
    pub intensity: Vec3,
}

/// Image-based light and the sky behind a scene, on the device. Clones share it.
#[derive(Clone, Debug)]
pub struct Environment {
    pub(crate) cube: wgpu::TextureView,
    pub(crate) first_rough_level: u32,
    /// Irradiance over π, as coefficients of the polynomials in `diffuse_radiance`.
    pub(crate) irradiance: [Vec4; 9],
    /// Lights a scene that has no lights of its own.
    pub(crate) sun: Option<Sun>,
}

impl Environment {
    /// The built-in daylight sky. It brings a sun to a scene that has no lights.
    pub fn sky(gpu: &Gpu) -> Self {
        Self { sun: Some(sky::sun()), ..Self::from_fn(gpu, sky::radiance) }
    }

    /// An equirectangular `.hdr` or `.exr` image, with +X at its centre.
    pub fn load(gpu: &Gpu, path: impl AsRef<Path>) -> Result<Self, EnvironmentError> {
        let panorama = Panorama::load(path.as_ref())?;
        let side = (panorama.width() / 4).next_power_of_two().clamp(filter::FIRST_ROUGH_SIDE, 1024);
        let panorama = panorama.no_wider_than(side * 8);
        Ok(Self::upload(gpu, Cube::from_fn(side, |direction| panorama.radiance(direction))))
    }

    /// An environment whose linear radiance from each unit direction is `radiance`.
    pub fn from_fn(gpu: &Gpu, radiance: impl Fn(Vec3) -> Vec3 + Sync) -> Self {
        Self::upload(gpu, Cube::from_fn(filter::FIRST_ROUGH_SIDE, |direction| storable(radiance(direction))))
    }

    fn upload(gpu: &Gpu, sharpest: Cube) -> Self {
        let side = sharpest.side;
        let (levels, irradiance) = filter::prefilter(sharpest);
        let mut descriptor = sampled_texture("environment", Size::new(side, side), wgpu::TextureFormat::Rgba16Float);
        descriptor.size.depth_or_array_layers = 6;
        descriptor.mip_level_count = levels.len() as u32;
        let texture = gpu.device.create_texture(&descriptor);
        for (level, cube) in (0..).zip(&levels) {
            for (face, texels) in (0..).zip(cube.faces()) {
                let halves: Vec<_> =
                    texels.iter().map(|texel| fit_half(*texel).extend(1.0).to_array().map(f16::from_f32)).collect();
                gpu.write_level(&texture, face, level, bytemuck::cast_slice(&halves));
            }
        }
        let dimension = Some(wgpu::TextureViewDimension::Cube);
        let cube = texture.create_view(&wgpu::TextureViewDescriptor { dimension, ..Default::default() });
        Self { cube, first_rough_level: (side / filter::FIRST_ROUGH_SIDE).ilog2(), irradiance, sun: None }
    }
}

/// Real files hold negative, infinite and NaN texels.
fn storable(radiance: Vec3) -> Vec3 {
    radiance.map(|value| if value > 0.0 { value.min(1e9) } else { 0.0 })
}

/// A half float ends at 65504. The blurred levels are made before this cut, so a bright sun keeps its light in them.
fn fit_half(radiance: Vec3A) -> Vec3A {
    radiance * (6e4 / radiance.max_element().max(6e4))
}

/// Importance samples GGX: the `index`th of `count` half vectors about +Z, from the Hammersley set.
fn ggx_half_vector(index: u32, count: u32, alpha: f32) -> Vec3 {
    let share = (index as f32 + 0.5) / count as f32;
    let turn = index.reverse_bits() as f32 / 2f32.powi(32);
    let cosine_squared = (1.0 - share) / (1.0 + (alpha * alpha - 1.0) * share);
    let around = glam::Vec2::from_angle(turn * std::f32::consts::TAU);
    (around * (1.0 - cosine_squared).max(0.0).sqrt()).extend(cosine_squared.sqrt())
}
