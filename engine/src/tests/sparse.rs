//! The methods that list their own samples.

use std::collections::HashMap;

use glam::{Mat4, Vec2, Vec3};
use image::RgbaImage;

use super::harness::{Harness, WHITE};
use super::picture::Picture;
use super::scenes::*;
use crate::scene::{Sampling, TextureSlot};
use crate::*;

/// A small image seen from so far that it has a periphery.
fn sparse(scene: &Scene, method: Method) -> Harness {
    let mut harness = Harness::in_the_dark(scene).traced();
    (harness.size, harness.settings.foveation.method) = (Size::new(93, 70), method);
    if matches!(method, Method::Poisson | Method::Cells) {
        (harness.settings.output.display, harness.settings.sparse.scale) = ("1cm@25cm".parse().unwrap(), 8.0);
    }
    harness
}

#[test]
fn every_reconstruction_reproduces_a_constant_image() {
    let wall = empty().with(square(), glowing(Vec3::new(0.8, 0.3, 0.05)), placed(0.0, 0.0, 0.0, 9.0));
    let mut harness = sparse(&wall, Method::Cells);
    (harness.settings.reproject.inner, harness.settings.reproject.outer) = (Degrees(1.0), Degrees(2.0));
    let full = harness.with(Method::Full, 1.0).draw();
    let poissons = Reconstruction::ALL.iter().flat_map(|&kind| [2, 5, 20].map(|k| (Method::Poisson, kind, k)));
    for (method, reconstruction, neighbours) in
        poissons.chain([Method::Cells, Method::Reproject].map(|it| (it, Reconstruction::Nearest, 5)))
    {
        harness.with(method, 1.0).settings.poisson = Poisson { reconstruction, neighbours };
        for gaze in [Gaze::CENTRE, Gaze::new(1.0, 0.0), Gaze::new(-0.4, 1.7)] {
            harness.gaze = gaze;
            assert!(harness.draw().largest_error(&full) <= 1, "{method} {reconstruction} {neighbours} at {gaze:?}");
            assert!((1..harness.size.area() * 3 / 4).contains(&harness.renderer.shaded_samples()), "{method}");
        }
    }
}

#[test]
fn smoother_reconstructions_follow_a_gradient_more_closely() {
    let waves = RgbaImage::from_fn(256, 256, |x, y| {
        [x, y, x + y, 0].map(|at| (128.0 + 100.0 * (at as f32 / 14.0).sin()) as u8).into()
    });
    let wall = empty().with(square(), glowing(Vec3::ONE), placed(0.0, 0.0, 0.0, 2.0)).textured(
        TextureSlot::Emissive,
        waves,
        Sampling::default(),
    );
    let mut harness = sparse(&wall, Method::Poisson);
    let full = harness.with(Method::Full, 1.0).draw();
    let [nearest, shepard, basis] = [Reconstruction::Nearest, Reconstruction::Shepard, Reconstruction::RadialBasis]
        .map(|reconstruction| {
            harness.settings.poisson = Poisson { reconstruction, neighbours: 8 };
            harness.with(Method::Poisson, 1.0).draw().mean_error(&full, |_| true)
        });
    assert!(shepard < 0.7 * nearest && basis < 0.7 * shepard, "{nearest} {shepard} {basis}");
}

#[test]
fn cells_cover_each_pixel_once() {
    // A texel for each half pixel, whose colour says where it is. A cell then has a colour of its own.
    let places = RgbaImage::from_fn(256, 256, |x, y| [x as u8, y as u8, 255, 255].into());
    let sampling = Sampling { minify: crate::scene::Minify::Linear, ..Default::default() };
    let stretch = Mat4::from_scale(Vec3::new(93.0 / 70.0, 1.0, 1.0));
    let wall = empty().with(square(), glowing(Vec3::ONE), stretch).textured(TextureSlot::Emissive, places, sampling);
    let mut harness = sparse(&wall, Method::Cells);
    for gaze in [Gaze::CENTRE, Gaze::new(0.13, 0.9)] {
        harness.gaze = gaze;
        let mut cells: HashMap<_, Vec<Vec2>> = HashMap::new();
        for (at, colour) in harness.draw().pixels() {
            let sampled_at = Vec2::new(colour[0].into(), colour[1].into()) / 255.0 * harness.size.as_vec2();
            assert!(colour[2] == 255 && sampled_at.distance(at) < 7.0, "{at} shows {colour:?}");
            cells.entry(colour).or_default().push(at);
        }
        // Each listed sample is a cell's, and no two are the same cell's. Squares of odd sides can share a centre.
        let (listed, shown) = (harness.renderer.shaded_samples(), cells.len() as u64);
        assert!(shown <= listed && listed - shown < listed / 25, "{listed} samples make {shown} colours");
        assert!(cells.values().any(|pixels| pixels.len() == 1) && cells.values().any(|pixels| pixels.len() >= 4));

        harness.settings.output.show = Show::Buffer;
        assert_eq!(harness.draw().pixels().filter(|(_, colour)| colour[2] > 0).count() as u64, listed);
        harness.settings.output.show = Show::Final;
    }
}

#[test]
fn reproject_converges_to_full_when_still() {
    let mut harness = sparse(&speckled_wall(), Method::Full);
    let full = harness.draw();
    let first = harness.with(Method::Reproject, 1.0).draw();
    assert_eq!(first.mean_error(&full, |at| at.distance(Vec2::new(46.5, 35.0)) < 15.0), 0.0);
    assert!(first.mean_error(&full, |_| true) > 3.0);
    assert!(harness.settle(40).largest_error(&full) <= 1);
    assert!(harness.renderer.shaded_samples() < harness.size.area() * 3 / 4);
}

#[test]
fn reproject_leaves_no_hole_or_smear_after_a_disocclusion() {
    // Alike in lightness, so that only depth tells them apart. The blue square starts out hidden.
    let scene = empty()
        .with(square(), glowing(Vec3::Y * 0.2), placed(0.0, 0.0, -1.0, 9.0))
        .with(square(), glowing(Vec3::new(0.0, 0.1, 1.0)), placed(0.1, 0.0, -0.5, 0.2))
        .with(square(), glowing(Vec3::X * 0.67), placed(0.0, 0.0, 0.4, 0.2));
    let mut rigs = [Method::Full, Method::Reproject].map(|method| sparse(&scene, method));
    let mut draw = |x: f32| -> [Picture; 2] {
        rigs.each_mut().map(|harness| {
            (harness.camera.position.x, harness.gaze) = (x, Gaze::new(-1.0, -1.0));
            harness.draw()
        })
    };
    assert!(draw(0.0)[0].pixels().all(|(_, colour)| colour[2] == 0));
    for step in 1..=6 {
        let [full, reprojected] = draw(0.08 * step as f32);
        let wrong: Vec<_> = full.differences(&reprojected).filter(|(_, error)| *error > 8).collect();
        assert!(wrong.is_empty(), "at step {step}: {wrong:?}");
        assert!(step < 6 || full.pixels().filter(|(_, colour)| colour[2] == 255).count() > 50);
    }
    assert!(rigs[1].renderer.shaded_samples() < 93 * 70 / 2);
}

#[test]
fn the_light_filter_calms_the_edges_that_are_traced_again() {
    let scene = empty().with(square(), matte(Vec3::ONE), placed(0.0, 0.0, 0.0, 3.0)).with(
        square(),
        matte(Vec3::ONE),
        placed(0.0, 0.0, 0.3, 0.3),
    );
    let mut harness = Harness::new(&scene, &WHITE).traced();
    (harness.gaze, harness.settings.filters.taa, harness.settings.lighting.env_intensity) =
        (Gaze::new(-1.0, -1.0), true, 0.5);
    (harness.settings.tracing.ao_samples, harness.settings.tracing.ao_reach, harness.settings.reproject.least_share) =
        (8, 1.0, 0.9);
    let [plain, filtered] = [false, true].map(|light_filter| {
        harness.settings.reproject.light_filter = light_filter;
        harness.with(Method::Reproject, 1.0).renderer.forget_history();
        let mut samples = |frames| {
            harness.settle(frames);
            Picture(harness.renderer.read_buffer(0).unwrap())
        };
        let is_beside_the_square = |at: Vec2| (14.5..16.0).contains(&(at - 32.0).abs().max_element());
        samples(24).mean_error(&samples(1), is_beside_the_square)
    });
    assert!(filtered < 0.6 * plain, "{filtered} against {plain}");
}

#[test]
fn each_eye_has_its_own_scale_and_every_view_draws() {
    for &method in Method::SPARSE {
        let mut harness = sparse(&speckled_wall(), method);
        (harness.settings.stereo.enabled, harness.settings.stereo.eye_distance) = (true, 0.0);
        harness.settings.sparse = Sparse { scale: 1.0, scale_non_dominant: Some(8.0) };
        let eyes = harness.draw_eyes();
        let full = harness.with(Method::Full, 1.0).draw();
        assert!(eyes[0].mean_error(&full, |_| true) > 1.2 * eyes[1].mean_error(&full, |_| true), "{method}");

        let mut pictures: Vec<Picture> = Vec::new();
        for show in [Show::Final, Show::Buffer, Show::Split, Show::Difference, Show::Density, Show::Rings, Show::Normal]
        {
            harness.settings.output.show = show;
            let picture = harness.with(method, 1.0).draw();
            assert!(!pictures.contains(&picture), "{method} shows nothing new as {show}");
            pictures.push(picture);
        }
    }
}
