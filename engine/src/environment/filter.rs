//! Prefilters an environment map, so that shading needs one lookup for specular light and none for diffuse.
//!
//! Each mip level is the environment convolved with the GGX lobe of one roughness, by importance sampling with the view
//! along the normal: Karis 2013, "Real Shading in Unreal Engine 4". Irradiance is projected onto nine spherical
//! harmonics: Ramamoorthi and Hanrahan 2001, "An Efficient Representation for Irradiance Environment Maps".

use std::f32::consts::PI;

use glam::{Vec3, Vec4};

use super::cube::Cube;
use super::ggx_half_vector;

/// The side of the level that mirrors reflect. Larger levels serve only the sky.
pub(super) const FIRST_ROUGH_SIDE: u32 = 256;
/// The taps for each smaller level, down to roughness 1. Small levels can afford more.
const TAPS: [u32; 5] = [16, 48, 192, 512, 1024];

/// The levels of the cube map, and its irradiance.
pub(super) fn prefilter(sharpest: Cube) -> (Vec<Cube>, [Vec4; 9]) {
    let mut levels = vec![sharpest];
    while let Some(larger) = levels.last().filter(|level| level.side > 4) {
        levels.push(larger.halved());
    }
    let mirror = levels.iter().take_while(|level| level.side > FIRST_ROUGH_SIDE).count();
    let irradiance = irradiance(&levels[mirror + 3]);

    let blur = |(level, taps): (u32, u32)| {
        // The inverse of the shader's level = 5·r·(2 − r).
        let roughness = 1.0 - (1.0 - level as f32 / TAPS.len() as f32).sqrt();
        blurred(&levels[mirror..], FIRST_ROUGH_SIDE >> level, roughness * roughness, taps)
    };
    let rough: Vec<_> = (1..).zip(TAPS).map(blur).collect();
    levels.truncate(mirror + 1);
    levels.extend(rough);
    (levels, irradiance)
}

/// Filtered importance sampling (Křivánek and Colbert 2008): each tap reads the mip level whose texels match its solid
/// angle, or a small sun would show as a pattern of dots.
fn blurred(levels: &[Cube], side: u32, alpha: f32, count: u32) -> Cube {
    let texel_solid_angle = 4.0 * PI / (6 * FIRST_ROUGH_SIDE * FIRST_ROUGH_SIDE) as f32;
    let tap = |index| {
        let half = ggx_half_vector(index, count, alpha);
        let density = alpha * alpha / (4.0 * PI * (half.z * half.z * (alpha * alpha - 1.0) + 1.0).powi(2));
        let level = 0.5 * (1.0 / (count as f32 * density * texel_solid_angle)).log2() + 0.5;
        (half * (2.0 * half.z) - Vec3::Z, &levels[(level.round() as usize).min(levels.len() - 1)])
    };
    let taps: Vec<_> = (0..count).map(tap).filter(|(light, _)| light.z > 0.0).collect();
    let total: f32 = taps.iter().map(|(light, _)| light.z).sum();
    Cube::from_fn(side, |normal| {
        let (x, y) = normal.any_orthonormal_pair();
        let weighted =
            taps.iter().map(|(light, level)| level.radiance(x * light.x + y * light.y + normal * light.z) * light.z);
        weighted.sum::<Vec3>() / total
    })
}

fn irradiance(cube: &Cube) -> [Vec4; 9] {
    // Each harmonic's squared normalisation, times its band's share of the cosine lobe.
    let [flat, linear, quadratic] = [1.0 / (4.0 * PI), 1.0 / (2.0 * PI), 15.0 / (16.0 * PI)];
    let scales = [flat, linear, linear, linear, quadratic, quadratic, quadratic, quadratic / 4.0, quadratic / 12.0];
    let mut sums = [Vec4::ZERO; 9];
    for (Vec3 { x, y, z }, light) in cube.incoming() {
        let polynomials = [1.0, x, y, z, x * y, y * z, z * x, x * x - z * z, 3.0 * y * y - 1.0];
        for ((sum, polynomial), scale) in sums.iter_mut().zip(polynomials).zip(scales) {
            *sum += light.extend(0.0) * (polynomial * scale);
        }
    }
    sums
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_band_keeps_its_share_of_the_cosine_lobe() {
        let radiance = |d: Vec3| Vec3::splat(2.0 + d.y + d.x * d.z + (d.x * d.x - d.z * d.z) + (3.0 * d.y * d.y - 1.0));
        let expected = [2.0, 0.0, 2.0 / 3.0, 0.0, 0.0, 0.0, 0.25, 0.25, 0.25];
        for (found, expected) in irradiance(&Cube::from_fn(32, radiance)).iter().zip(expected) {
            assert!((found.x - expected).abs() < 0.005, "{} is not {expected}", found.x);
        }
    }

    #[test]
    fn a_cube_gives_back_what_came_from_each_direction() {
        let cube = Cube::from_fn(64, |direction| direction).halved();
        let mut random = fastrand::Rng::with_seed(3);
        for _ in 0..500 {
            let direction = (Vec3::new(random.f32(), random.f32(), random.f32()) - 0.5).normalize();
            assert!(cube.radiance(direction).distance(direction) < 0.03, "{direction}");
        }
    }
}
