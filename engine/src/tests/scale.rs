//! Scenes that are very small, very large, or too much for the device.

use glam::{Mat4, Vec3};
use image::RgbaImage;

use super::harness::{Harness, WHITE};
use super::scenes::*;
use crate::scene::{Light, LightShape, Material, Sampling, TextureSlot};
use crate::{Degrees, Lens, Show};

/// A card casts its shadow on a wall. `unit` scales the view, and the wall is `wall` units from its middle to its edge.
fn card_and_shadow(unit: f32, wall: f32, place: Vec3) -> Harness {
    let whole = Mat4::from_translation(place) * placed(0.0, 0.0, 0.0, unit);
    let mut scene = empty().with(square(), matte(Vec3::ONE), placed(0.0, 0.0, 0.0, wall * unit));
    scene = scene.with(square(), matte(Vec3::ONE), whole * placed(0.0, 0.0, 0.5, 0.1));
    scene.lights.push(Light {
        intensity: Vec3::splat(2.0),
        shape: LightShape::Directional { direction: Vec3::new(1.0, 0.5, -1.0) / 1.5 },
    });
    let mut harness = Harness::in_the_dark(&scene);
    harness.camera.position = whole.transform_point3(Vec3::Z);
    harness.camera.lens = Lens::for_scene(Degrees(90.0), scene.bounds);
    harness
}

#[test]
fn a_scene_a_millimetre_or_kilometres_across_looks_the_same() {
    let metres = card_and_shadow(1.0, 1.0, Vec3::ZERO).draw();
    for unit in [5e-4, 3e3] {
        assert!(card_and_shadow(unit, 1.0, Vec3::ZERO).draw().mean_error(&metres, |_| true) < 0.5, "{unit}");
    }
}

#[test]
fn a_small_shadow_stays_sharp_near_the_camera_in_a_scene_kilometres_across() {
    let mut harness = card_and_shadow(5.0, 400.0, Vec3::new(1200.0, -700.0, 0.0));
    let there = harness.camera.position;
    harness.camera.position = Vec3::Z * 5.0;
    harness.draw();
    harness.camera.position = there;
    let picture = harness.draw();
    assert_eq!(picture.at(0.5, 0.25)[0], 0);
    assert!([(0.5, 0.45), (0.7, 0.25), (-0.5, -0.5)].iter().all(|&(x, y)| picture.at(x, y)[0] > 150));
}

#[test]
fn a_texture_longer_than_the_device_allows_is_scaled_down() {
    let image =
        RgbaImage::from_fn(20_000, 2, |x, _| if x < 10_000 { [255, 0, 0, 255] } else { [0, 255, 0, 255] }.into());
    let scene = empty().with(square(), Material::default(), Mat4::IDENTITY).textured(
        TextureSlot::BaseColour,
        image,
        Sampling::default(),
    );
    let mut harness = Harness::new(&scene, &WHITE);
    harness.settings.output.show = Show::Albedo;
    let picture = harness.draw();
    assert_eq!([-0.5, 0.5].map(|x| picture.linear_at(x, 0.0)), [Vec3::X, Vec3::Y]);
}
