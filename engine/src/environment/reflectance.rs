//! The DFG table: the directional albedo of the specular lobe by viewing angle and roughness.
//!
//! It is the BRDF factor of the split-sum approximation (Karis 2013), integrated by importance sampling and stored as
//! the coefficients of F0 and F90. A second table holds the sheen lobe's albedo.

use glam::{Vec2, Vec3};
use half::f16;
use rayon::prelude::*;

use super::ggx_half_vector;
use crate::gpu::{Gpu, sampled_texture};
use crate::units::Size;

const SIDE: u32 = 32;
const TAPS: u32 = 512;

/// Two squares, the specular lobe's above the sheen's. Columns are √(n·v) and rows roughness, each from 0 to 1
/// between the outer texels' centres.
pub(crate) fn reflectance_table(gpu: &Gpu) -> wgpu::TextureView {
    let share = |index: u32| (index % SIDE) as f32 / (SIDE - 1) as f32;
    let texel = |index| {
        let (n_dot_v, alpha) = (share(index).powi(2).max(1e-3), share(index / SIDE).powi(2));
        let value = if index < SIDE * SIDE { albedo(n_dot_v, alpha) } else { Vec2::X * sheen_albedo(n_dot_v, alpha) };
        value.to_array().map(f16::from_f32)
    };
    let texels: Vec<_> = (0..2 * SIDE * SIDE).into_par_iter().map(texel).collect();
    let texture = gpu.device.create_texture(&sampled_texture(
        "reflectance",
        Size::new(SIDE, 2 * SIDE),
        wgpu::TextureFormat::Rg16Float,
    ));
    gpu.write_level(&texture, 0, 0, bytemuck::cast_slice(&texels));
    texture.create_view(&Default::default())
}

/// Integrates the shader's sheen lobe, `sheen_brdf`, over cosine-distributed light directions.
fn sheen_albedo(n_dot_v: f32, alpha: f32) -> f32 {
    let (view, alpha) = (Vec3::new((1.0 - n_dot_v * n_dot_v).sqrt(), 0.0, n_dot_v), alpha.max(0.01));
    let tap = |index| {
        let light = ggx_half_vector(index, TAPS, 1.0);
        let distribution =
            (2.0 + 1.0 / alpha) * (1.0 - (light + view).normalize().z.powi(2)).max(0.0).powf(0.5 / alpha) / 2.0;
        distribution / (4.0 * (light.z + n_dot_v - light.z * n_dot_v))
    };
    ((0..TAPS).map(tap).sum::<f32>() / TAPS as f32).min(1.0)
}

/// Integrates the same lobe as the shader's `add_light`.
fn albedo(n_dot_v: f32, alpha: f32) -> Vec2 {
    let view = Vec3::new((1.0 - n_dot_v * n_dot_v).sqrt(), 0.0, n_dot_v);
    let tap = |index| {
        let half = ggx_half_vector(index, TAPS, alpha);
        let v_dot_h = view.dot(half).max(0.0);
        let n_dot_l = (2.0 * v_dot_h * half.z - n_dot_v).max(0.0);
        let smith = 2.0 * ((1.0 - alpha) * 2.0 * n_dot_l * n_dot_v + alpha * (n_dot_l + n_dot_v));
        let fresnel = (1.0 - v_dot_h).powi(5);
        Vec2::new(1.0 - fresnel, fresnel) * (4.0 * n_dot_l * v_dot_h / (smith * half.z).max(1e-12))
    };
    (0..TAPS).map(tap).sum::<Vec2>() / TAPS as f32
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_ends_of_the_table_have_their_analytic_values() {
        let mirror = albedo(0.5, 0.0);
        assert!(mirror.abs_diff_eq(Vec2::new(31.0 / 32.0, 1.0 / 32.0), 1e-3), "{mirror}");
        let roughest = albedo(1.0, 1.0).element_sum();
        assert!((roughest - (1.0 - 2f32.ln())).abs() < 2e-3, "{roughest}");
    }
}
