//! The material extensions, each against what its specification says.

use glam::{Affine2, Mat4, Vec2, Vec3};
use image::RgbaImage;

use super::harness::{Harness, WHITE};
use super::picture::{Picture, assert_near};
use super::scenes::*;
use crate::scene::*;
use crate::{Lens, Show, ToneMap};

/// Squares in a row, seen head-on. A black dielectric under white light shows its reflectance.
fn head_on<const N: usize>(materials: [Material; N]) -> [Vec3; N] {
    let x = |index: usize| (2 * index + 1) as f32 / N as f32 - 1.0;
    let scene = materials.into_iter().enumerate().fold(empty(), |scene, (index, material)| {
        scene.with(square(), material, placed(x(index), 0.0, 0.0, 0.9 / N as f32))
    });
    let mut harness = Harness::new(&scene, &WHITE);
    harness.camera.lens = Lens::Orthographic { half_height: 1.0, near: 0.0, far: 2.0 };
    let picture = harness.draw();
    std::array::from_fn(|index| picture.linear_at(x(index), 0.0))
}

fn polished_black() -> Material {
    Material { roughness: 0.0, ..matte(Vec3::ZERO) }
}

fn lit_from_the_eye(mesh: Mesh, material: Material) -> Picture {
    let mut scene = empty().with(mesh, material, placed(0.0, 0.0, 0.0, 0.7));
    scene.lights.push(Light { intensity: Vec3::ONE, shape: LightShape::Directional { direction: Vec3::NEG_Z } });
    Harness::in_the_dark(&scene).draw()
}

#[test]
fn reflectance_follows_the_index_the_specular_factors_the_glossiness_model_and_the_coat() {
    let tint = Vec3::new(2.0, 1.0, 0.0);
    let coat = Some(Clearcoat { strength: 1.0, roughness: 0.0, normal_scale: 1.0 });
    let found = head_on([
        polished_black(),
        Material { ior: 3.0, ..polished_black() },
        Material { specular: Some(Specular { strength: 0.5, colour: tint }), ..polished_black() },
        Material { model: Model::SpecularGlossiness { specular: tint * 0.3, glossiness: 1.0 }, ..matte(Vec3::Z) },
        Material { clearcoat: coat, ior: 1.0, emissive: Vec3::X * 0.5, ..polished_black() },
    ]);
    let expected =
        [Vec3::splat(0.04), Vec3::splat(0.25), tint * 0.02, tint * 0.3 + Vec3::Z * 0.4, Vec3::X * 0.48 + 0.04];
    found.into_iter().zip(expected).for_each(|(found, expected)| assert_near(found, expected));
}

#[test]
fn a_film_a_quarter_wave_thick_cancels_that_colour() {
    let coated = |nanometres| {
        let film = Iridescence { strength: 1.0, ior: 2.0, thickness: [0.0, nanometres] };
        Material { ior: 4.0, iridescence: Some(film), ..polished_black() }
    };
    let [quarter, half, thick] = head_on([545.0 / 8.0, 545.0 / 4.0, 3.0 * 608.0 / 8.0].map(coated));
    assert!(quarter.y < 0.02 && (half.y - 0.36).abs() < 0.03, "{quarter} {half}");
    assert!(thick.x < 0.06 && thick.z > 0.3, "{thick}");
}

#[test]
fn layers_keep_the_white_furnace_white() {
    let white = || Material { roughness: 0.4, ..matte(Vec3::ONE) };
    let materials = [
        Material { clearcoat: Some(Clearcoat { strength: 1.0, roughness: 0.3, normal_scale: 1.0 }), ..white() },
        Material { sheen: Some(Sheen { colour: Vec3::ONE, roughness: 0.5 }), ..white() },
        Material { anisotropy: Some(Anisotropy { strength: 0.8, rotation: 1.0 }), metallic: 1.0, ..white() },
    ];
    let scene = (-1..)
        .zip(materials)
        .fold(empty(), |scene, (x, material)| scene.with(sphere(), material, placed(x as f32 * 0.6, 0.0, 0.0, 0.25)));
    let mut harness = Harness::new(&scene, &WHITE);
    harness.settings.lighting.exposure = -1.0;
    assert_eq!(harness.draw().pixels().find(|(_, pixel)| pixel[0].abs_diff(188) > 1), None);
}

#[test]
fn sheen_lights_the_rim_in_its_own_colour() {
    let velvet = Material { sheen: Some(Sheen { colour: Vec3::X, roughness: 0.5 }), ior: 1.0, ..matte(Vec3::ZERO) };
    let picture = lit_from_the_eye(sphere(), velvet);
    let (middle, rim) = (picture.at(0.0, 0.0), picture.at(0.85, 0.0));
    assert!(middle[0] < 5 && rim[0] > 40 && rim[1] < 5, "{middle:?} {rim:?}");
}

#[test]
fn anisotropy_stretches_the_highlight_along_the_turned_tangent() {
    for (rotation, along) in [(0.0, Vec2::X), (std::f32::consts::FRAC_PI_2, Vec2::Y)] {
        let brushed =
            Material { roughness: 0.3, anisotropy: Some(Anisotropy { strength: 0.7, rotation }), ..Default::default() };
        let picture = lit_from_the_eye(square(), brushed);
        let [along, across] =
            [along, along.perp()].map(|direction| picture.linear_at(direction.x * 0.55, direction.y * 0.55).x);
        assert!(along > 10.0 * across && along > 0.3, "{along} along and {across} across");
    }
}

#[test]
fn an_unlit_colour_is_untouched_by_light_exposure_and_tone() {
    let colour = Vec3::new(0.9, 0.2, 0.0);
    let mut harness = Harness::new(
        &empty().with(square(), Material { model: Model::Unlit, ..matte(colour) }, Mat4::IDENTITY),
        &WHITE,
    );
    (harness.settings.lighting.exposure, harness.settings.lighting.tone_map) = (3.0, ToneMap::Filmic);
    assert_near(harness.draw().linear_at(0.0, 0.0), colour);
}

#[test]
fn a_texture_transform_moves_the_colour_and_the_mask_alike() {
    let image = RgbaImage::from_fn(4, 1, |x, _| {
        [[255, 0, 0, 255], [0; 4], [0, 255, 0, 255], [0, 0, 255, 255]][x as usize].into()
    });
    let material = Material { model: Model::Unlit, alpha: AlphaMode::Mask { cutoff: 0.5 }, ..Default::default() };
    let mut scene = empty().with(square(), material, Mat4::IDENTITY).textured(
        TextureSlot::BaseColour,
        image,
        Sampling { nearest: true, ..Default::default() },
    );
    // u becomes v + ½.
    scene.materials[0].textures[0].as_mut().unwrap().transform = Affine2::from_cols(Vec2::Y, Vec2::X, Vec2::X * 0.5);
    let picture = Harness::in_the_dark(&scene).draw();
    assert_eq!([0.75, 0.25, -0.25, -0.75].map(|y| picture.linear_at(0.3, y)), [Vec3::Y, Vec3::Z, Vec3::X, Vec3::ZERO]);
}

#[test]
fn a_texture_without_mipmaps_is_not_averaged() {
    let stripes = || RgbaImage::from_fn(1024, 1, |x, _| [(x % 16 / 4).abs_diff(1).min(1) as u8 * 255; 4].into());
    let [averaged, picked] = [Minify::Mipmaps, Minify::Nearest].map(|minify| {
        let place = Mat4::from_translation(Vec3::X / 256.0);
        let scene = empty().with(square(), Material::default(), place).textured(
            TextureSlot::BaseColour,
            stripes(),
            Sampling { minify, ..Default::default() },
        );
        let mut harness = Harness::new(&scene, &WHITE);
        harness.settings.output.show = Show::Albedo;
        harness.draw().linear_at(0.0, 0.0).x
    });
    assert!((averaged - 0.75).abs() < 0.02 && picked == 0.0, "{averaged} {picked}");
}

#[test]
fn lines_and_points_are_a_pixel_wide_and_show_their_colour() {
    let thin =
        |topology, triangles| Mesh { topology, triangles, normals: Vec::new(), tangents: Vec::new(), ..square() };
    let scene = empty()
        .with(thin(Topology::Lines, vec![[0, 1, 1], [1, 2, 2]]), matte(Vec3::X), placed(0.0, 0.0, 0.0, 16.5 / 32.0))
        .with(thin(Topology::Points, vec![[3; 3], [2; 3]]), matte(Vec3::Y), placed(0.0, 0.0, 0.0, 8.5 / 32.0));
    let picture = Harness::in_the_dark(&scene).draw();
    let count = |colour| picture.pixels().filter(|(_, pixel)| *pixel == colour).count();
    assert!((65..=67).contains(&count([255, 0, 0, 255])) && count([0, 255, 0, 255]) == 2);
    assert_eq!([picture.pixel(32, 48)[0], picture.pixel(48, 32)[0], picture.pixel(23, 23)[1]], [255; 3]);
}
