//! The ray tracer, held to the rasteriser and to scenes with known answers.

use std::f32::consts::{FRAC_PI_2, FRAC_PI_4};

use glam::{Mat4, Vec3};
use image::RgbaImage;

use super::harness::{Harness, SKY, WHITE};
use super::picture::assert_near;
use super::scenes::*;
use crate::scene::{AlphaMode, Light, LightShape, Material, Sampling, TextureSlot, Transmission};
use crate::*;

impl Harness {
    pub fn traced(mut self) -> Self {
        self.settings.tracing.renderer = Technique::Ray;
        self
    }
}

fn sun(direction: Vec3) -> Light {
    Light { intensity: Vec3::splat(2.0), shape: LightShape::Directional { direction: direction.normalize() } }
}

/// A textured wall, a ball, a mirrored cut-out, a veil and a square that faces away, under a sun and a lamp.
fn still_life() -> Scene {
    let holes =
        RgbaImage::from_fn(64, 64, |x, y| [230, 200, 40, if (x / 16 + y / 16) % 2 == 0 { 255 } else { 0 }].into());
    let stripes =
        RgbaImage::from_fn(256, 256, |x, y| [x as u8, if x % 2 == 0 { 40 } else { 200 }, y as u8, 255].into());
    let cutout = Material { alpha: AlphaMode::Mask { cutoff: 0.5 }, ..matte(Vec3::ONE) };
    let veil = Material { alpha: AlphaMode::Blend, base_colour: (Vec3::Y * 0.7).extend(0.4), ..matte(Vec3::ONE) };
    let mut scene = empty()
        .with(square(), matte(Vec3::ONE), placed(0.0, 0.0, 0.0, 0.9))
        .textured(TextureSlot::BaseColour, stripes, Sampling::default())
        .with(square(), cutout, placed(-0.35, 0.3, 0.2, 0.8 / 3.0) * Mat4::from_scale(Vec3::new(-1.0, 1.0, 1.0)))
        .textured(TextureSlot::BaseColour, holes, Sampling::default())
        .with(sphere(), Material { roughness: 0.4, ..matte(Vec3::X) }, placed(0.35, 0.3, 0.1, 0.2))
        .with(square(), veil, placed(-0.35, -0.3, 0.2, 0.2))
        .with(square(), matte(Vec3::Z), placed(0.35, -0.3, 0.2, 0.15) * Mat4::from_rotation_y(3.0));
    let lamp = LightShape::Point { position: Vec3::new(0.0, 0.0, 0.8), range: Some(3.0) };
    scene.lights = vec![sun(Vec3::new(0.3, -0.2, -1.0)), Light { intensity: Vec3::splat(0.1), shape: lamp }];
    scene
}

#[test]
fn traced_and_rasterised_visibility_and_direct_light_agree() {
    let mut harness = Harness::new(&still_life(), &SKY);
    (harness.size, harness.settings.lighting.env_intensity, harness.settings.tracing.lamp_shadows) =
        (Size::new(96, 96), 0.2, false);
    let orthographic = Lens::Orthographic { half_height: 1.0, near: 0.01, far: 5.0 };
    for (lens, shadows) in [(harness.camera.lens, false), (orthographic, false), (harness.camera.lens, true)] {
        (harness.camera.lens, harness.settings.lighting.shadows) = (lens, shadows);
        let [raster, ray] = [Technique::Raster, Technique::Ray].map(|technique| {
            harness.settings.tracing.renderer = technique;
            harness.draw()
        });
        let unlike: Vec<_> = raster.differences(&ray).filter(|(_, error)| *error > 3).collect();
        // A shadow map's edges are filtered, and a ray's are not.
        assert!(unlike.len() < if shadows { 140 } else { 25 }, "{} pixels differ through {lens:?}", unlike.len());
    }
}

#[test]
fn every_layout_is_traced_as_it_is_rasterised() {
    let mut harness = Harness::new(&speckled_wall(), &WHITE);
    let methods = [Method::Uniform, Method::Kfr, Method::Balanced];
    let rasterised = methods.map(|method| harness.with(method, 2.0).draw());
    let mut harness = harness.traced();
    for (method, raster) in methods.into_iter().zip(rasterised) {
        let error = harness.with(method, 2.0).draw().mean_error(&raster, |_| true);
        assert!(error < 1.0, "{method} is {error} levels off");
    }
}

#[test]
fn shadows_are_hard_or_soft_and_occlusion_follows_the_open_sky() {
    // A wall, and a fin that stands out of it along x = 0 and is half a unit deep.
    let fin = Mat4::from_translation(Vec3::Z * 0.25)
        * Mat4::from_scale(Vec3::new(1.0, 50.0, 0.25))
        * Mat4::from_rotation_y(FRAC_PI_2);
    let mut scene = empty().with(square(), matte(Vec3::splat(0.5)), placed(0.0, 0.0, 0.0, 5.0)).with(
        square(),
        matte(Vec3::ONE),
        fin,
    );
    let lamp = LightShape::Point { position: Vec3::new(-2.0, 0.0, 2.5), range: None };
    scene.lights = vec![sun(Vec3::new(1.0, 0.0, -1.0)), Light { intensity: Vec3::splat(20.0), shape: lamp }];
    let mut harness = Harness::in_the_dark(&scene).traced();
    (harness.settings.tracing.sun_radius, harness.settings.tracing.lamp_radius) = (Degrees(10.0), 0.6);

    // Either light's shadow ends at x = 0.5.
    for (sun, lamp) in [(1.0, 0.0), (0.0, 1.0)] {
        (harness.settings.lighting.sun_intensity, harness.settings.lighting.lamp_intensity) = (sun, lamp);
        let [none, hard, soft] = [0, 1, 64].map(|rays| {
            harness.settings.tracing.light_samples = rays;
            harness.draw()
        });
        let lit_share = |picture: &super::picture::Picture, x| picture.linear_at(x, 0.0).x / none.linear_at(x, 0.0).x;
        assert_eq!([0.2, 0.47, 0.53].map(|x| lit_share(&hard, x)), [0.0, 0.0, 1.0]);
        assert_eq!([0.1, 0.9].map(|x| lit_share(&soft, x)), [0.0, 1.0]);
        assert!((0.4..0.65).contains(&lit_share(&soft, 0.5)), "{}", lit_share(&soft, 0.5));
    }

    harness.settings.lighting =
        Lighting { sun_intensity: 0.0, lamp_intensity: 0.0, env_intensity: 1.0, ..harness.settings.lighting };
    let open = harness.draw().linear_at(0.5, 0.0);
    (harness.settings.tracing.ao_samples, harness.settings.tracing.ao_reach) = (256, 1.0);
    // An endless fin that rises to 45° hides (1 − cos 45°) / 2 of the light.
    assert_near(harness.draw().linear_at(0.5, 0.0), open * (1.0 + FRAC_PI_4.cos()) / 2.0);
}

#[test]
fn a_mirror_shows_what_is_behind_the_camera_until_the_bounces_run_out() {
    let mirror = Material { metallic: 1.0, roughness: 0.0, ..matte(Vec3::ONE) };
    let behind = placed(0.0, 0.0, 2.0, 0.6) * Mat4::from_rotation_y(std::f32::consts::PI);
    let scene =
        empty().with(square(), mirror, Mat4::IDENTITY).with(square(), glowing(Vec3::new(0.5, 0.2, 0.0)), behind);
    let mut harness = Harness::in_the_dark(&scene).traced();
    // Its image is three times as far as the mirror, so a third of its size.
    let picture = harness.draw();
    assert_near(picture.linear_at(0.15, 0.0), Vec3::new(0.5, 0.2, 0.0));
    assert_near(picture.linear_at(0.25, 0.0), Vec3::ZERO);
    harness.settings.tracing.bounces = 0;
    assert_near(harness.draw().linear_at(0.15, 0.0), Vec3::ZERO);
}

#[test]
fn a_glass_ball_turns_the_view_over() {
    let transmission = Some(Transmission { strength: 1.0, thickness: 1.0, absorption: Vec3::ZERO });
    let glass = Material { transmission, roughness: 0.0, ..matte(Vec3::ONE) };
    let scene = empty()
        .with(sphere(), glass, placed(0.0, 0.0, 0.0, 0.4))
        .with(square(), glowing(Vec3::X), placed(-20.0, 0.0, -8.0, 20.0))
        .with(square(), glowing(Vec3::Y), placed(20.0, 0.0, -8.0, 20.0));
    let picture = Harness::in_the_dark(&scene).traced().draw();
    assert_near(picture.linear_at(0.8, 0.0), Vec3::Y);
    let through = picture.linear_at(0.2, 0.0);
    assert!(through.x > 0.85 && through.y < 0.1, "{through}");
}

#[test]
fn tinted_glass_tints_what_is_inside_it() {
    let transmission = Some(Transmission { strength: 1.0, thickness: 1.0, absorption: Vec3::new(0.0, 2.5, 0.0) });
    let scene = empty()
        .with(sphere(), Material { transmission, roughness: 0.0, ..matte(Vec3::ONE) }, placed(0.0, 0.0, 0.0, 0.4))
        .with(square(), glowing(Vec3::splat(0.5)), placed(0.0, 0.0, 0.0, 0.2));
    let inside = Harness::in_the_dark(&scene).traced().draw().linear_at(0.0, 0.0);
    assert_near(inside, Vec3::new(1.0, (-1.0_f32).exp(), 1.0) * 0.48);
}

#[test]
fn more_samples_average_an_edge() {
    let mut harness =
        Harness::in_the_dark(&empty().with(square(), glowing(Vec3::ONE), placed(-0.75 + 0.5 / 32.0, 0.0, 0.0, 0.75)))
            .traced();
    harness.settings.output.background = Background::Transparent;
    harness.settings.tracing.samples = 64;
    let picture = harness.draw();
    assert!(picture.pixel(32, 32)[3].abs_diff(128) < 12 && [31, 33].map(|x| picture.pixel(x, 32)[3]) == [255, 0]);
}

#[test]
fn a_heavy_frame_is_the_same_in_batches() {
    let mut harness = Harness::in_the_dark(&speckled_wall()).traced();
    (harness.size, harness.settings.tracing.samples) = (Size::new(157, 118), 8);
    for method in [Method::Full, Method::Cells] {
        // With no light these rays are never cast, but they are planned for. The heavy frame is first, so that
        // a sample that it skips has no earlier colour to show.
        let [heavy, light] = [64, 1].map(|rays| {
            harness.settings.tracing.light_samples = rays;
            harness.with(method, 1.0).draw()
        });
        assert!(heavy.pixels().all(|(_, colour)| colour[0] > 0), "{method}");
        assert_eq!(light, heavy, "{method}");
    }
}

#[test]
fn a_sparse_method_refuses_the_rasteriser_and_names_those_that_work() {
    let mut harness = Harness::new(&empty(), &WHITE);
    harness.with(Method::Poisson, 1.0);
    assert_eq!(
        harness.renderer.prepare(&harness.settings, harness.size).unwrap_err().to_string(),
        "poisson needs a glTF scene and the renderer `ray`; the rasteriser works with full, uniform, kfr and balanced"
    );
}
