//! Blended surfaces and glass.

use glam::{Mat4, Vec3};
use image::RgbaImage;

use super::harness::Harness;
use super::picture::assert_near;
use super::scenes::*;
use crate::scene::{AlphaMode, Material, Model, Sampling, Scene, TextureSlot, Transmission};
use crate::{Background, Method, Size};

fn veil(colour: Vec3, alpha: f32) -> Material {
    Material { base_colour: colour.extend(alpha), model: Model::Unlit, alpha: AlphaMode::Blend, ..Default::default() }
}

fn glass(colour: Vec3, roughness: f32, thickness: f32, absorption: Vec3) -> Material {
    Material { roughness, transmission: Some(Transmission { strength: 1.0, thickness, absorption }), ..matte(colour) }
}

/// It glows white to the right of x = 0, one unit behind the plane z = 0.
fn half_lit_wall() -> Scene {
    empty().with(square(), glowing(Vec3::ONE), placed(4.0, 0.0, -1.0, 4.0))
}

#[test]
fn veils_are_sorted_at_every_sample_even_where_they_cross() {
    let tilted = |angle| Mat4::from_rotation_y(angle) * placed(0.0, 0.0, 0.0, 0.8);
    let scene = empty()
        .with(square(), veil(Vec3::X, 0.5), tilted(0.3))
        .with(square(), glowing(Vec3::Z), placed(0.0, 0.0, -1.0, 3.0))
        .with(square(), veil(Vec3::ONE, 0.9), placed(0.0, 0.0, -2.0, 9.0))
        .with(square(), veil(Vec3::Y, 0.5), tilted(-0.3));
    let mut harness = Harness::in_the_dark(&scene);
    for &method in Method::LAYOUTS {
        let picture = harness.with(method, 1.8).draw();
        assert_near(picture.linear_at(-0.35, 0.0), Vec3::new(0.5, 0.25, 0.25));
        assert_near(picture.linear_at(0.35, 0.0), Vec3::new(0.25, 0.5, 0.25));
    }
    harness.settings.output.transparent_layers = 1;
    assert_near(harness.draw().linear_at(-0.35, 0.0), Vec3::new(0.5, 0.0, 0.5));
}

#[test]
fn solid_and_empty_texels_use_up_no_layer_and_alpha_reaches_the_target() {
    let image = || RgbaImage::from_fn(3, 1, |x, _| [255, 255, 255, [0, 128, 255][x as usize]].into());
    let blocky = Sampling { nearest: true, ..Default::default() };
    let mut scene =
        empty().with(square(), veil(Vec3::X, 1.0), Mat4::IDENTITY).textured(TextureSlot::BaseColour, image(), blocky);
    for layer in 1..8 {
        scene = scene.with(square(), veil(Vec3::Y, 0.0), placed(0.0, 0.0, layer as f32 * 0.01, 1.0));
    }
    let mut harness = Harness::in_the_dark(&scene);
    harness.settings.output.background = Background::Transparent;
    let picture = harness.draw();
    assert_eq!([-0.7, 0.7].map(|x| picture.at(x, 0.0)), [[0; 4], [255, 0, 0, 255]]);
    assert!(matches!(picture.at(0.0, 0.0), [253..=255, 0, 0, 127..=129]), "{:?}", picture.at(0.0, 0.0));
}

#[test]
fn glass_tints_and_absorbs_what_is_behind_it() {
    let scene = half_lit_wall()
        .with(square(), glass(Vec3::new(1.0, 0.5, 0.0), 0.0, 0.0, Vec3::ZERO), placed(0.3, 0.2, 0.0, 0.15))
        .with(square(), glass(Vec3::ONE, 0.0, 2.0, Vec3::new(0.0, 1.0, 4.0)), placed(0.3, -0.2, 0.0, 0.15));
    let mut harness = Harness::in_the_dark(&scene);
    harness.size = Size::new(128, 128);
    for &method in Method::LAYOUTS {
        let picture = harness.with(method, 1.5).draw();
        assert_near(picture.linear_at(0.3, 0.2), Vec3::new(1.0, 0.5, 0.0) * 0.96);
        assert_near(picture.linear_at(0.3, -0.2), (Vec3::new(0.0, 1.0, 4.0) * -0.3).exp() * 0.96);
    }
}

#[test]
fn rough_glass_blurs_and_thick_glass_shifts_the_view() {
    let through = |material, turn| {
        let picture = Harness::in_the_dark(&half_lit_wall().with(
            square(),
            material,
            Mat4::from_rotation_y(turn) * placed(0.0, 0.0, 0.0, 0.5),
        ))
        .draw();
        [-0.04, 0.04].map(|x| picture.at(x, 0.0)[0])
    };
    assert!(matches!(through(glass(Vec3::ONE, 0.0, 0.0, Vec3::ZERO), 0.6), [0, 245..=255]));
    assert!(matches!(through(glass(Vec3::ONE, 1.0, 0.0, Vec3::ZERO), 0.0), [60..=190, 180..=245]));
    // The ray bends towards the inward normal, which points left.
    assert!(matches!(through(glass(Vec3::ONE, 0.0, 2.0, Vec3::ZERO), 0.6), [0, 0]));
}

#[test]
fn what_stands_before_frosted_glass_throws_no_halo_on_it() {
    let scene = empty().with(square(), glass(Vec3::ONE, 1.0, 0.0, Vec3::ZERO), Mat4::IDENTITY);
    let picture = Harness::in_the_dark(&scene.with(square(), glowing(Vec3::X), placed(0.0, 0.0, 0.5, 0.1))).draw();
    assert_eq!([picture.at(0.0, 0.0)[0], picture.at(0.25, 0.0)[0]], [255, 0]);
}
