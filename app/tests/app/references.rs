//! Each method on each source, against a picture that is kept in `tests/references`.
//!
//! `scripts/renew-references` draws the pictures again after a change that is meant to alter them.

use std::path::{Path, PathBuf};

use glam::Vec3;
use image::{RgbaImage, imageops};

use crate::command::Folder;

const LAYOUTS: [&str; 4] = ["full", "uniform --sigma 2", "kfr --sigma 1.8", "balanced --sigma 2"];
const SPARSE: [&str; 3] = ["reproject", "poisson", "cells"];
/// A moving camera and an off-centre gaze, for long enough that the history matters.
const SHOT: &str = "--size 160x96 --gaze 0.4,0.45 --display headset --move --frames 6";

/// Limits on CIE 1976 ΔE*, of which about 2.3 is just noticeable.
const MAX_MEAN: f32 = 0.6;
const MAX_99TH_PERCENTILE: f32 = 4.0;

fn reference_path(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("tests/references/{name}.png"))
}

fn reference(name: &str) -> RgbaImage {
    let picture = image::open(reference_path(name));
    picture
        .unwrap_or_else(|error| panic!("no reference for {name}, so run scripts/renew-references: {error}"))
        .into_rgba8()
}

/// CIELAB after a slight blur, as in S-CIELAB: the eye does not see one pixel's noise, and drivers differ in it.
fn perceived(picture: &RgbaImage) -> Vec<Vec3> {
    let decode = |code: f32| if code <= 0.04045 { code / 12.92 } else { ((code + 0.055) / 1.055).powf(2.4) };
    let compress = |ratio: f32| if ratio > 0.008_856 { ratio.cbrt() } else { 7.787 * ratio + 16.0 / 116.0 };
    let lab = |pixel: &image::Rgba<u8>| {
        let rgb = (Vec3::new(pixel[0].into(), pixel[1].into(), pixel[2].into()) / 255.0).map(decode);
        // XYZ over that of the D65 white.
        let rows = [[0.4339, 0.3762, 0.1899], [0.2126, 0.7152, 0.0722], [0.0177, 0.1095, 0.8728]];
        let [x, y, z] = rows.map(|row| compress(Vec3::from(row).dot(rgb)));
        Vec3::new(116.0 * y - 16.0, 500.0 * (x - y), 200.0 * (y - z))
    };
    imageops::blur(picture, 0.7).pixels().map(lab).collect()
}

/// How the two differ, unless they look alike.
fn visible_difference(picture: &RgbaImage, reference: &RgbaImage) -> Option<String> {
    assert_eq!(picture.dimensions(), reference.dimensions());
    let mut errors: Vec<_> = perceived(picture).iter().zip(perceived(reference)).map(|(a, b)| a.distance(b)).collect();
    errors.sort_by(f32::total_cmp);
    let (mean, high) = (errors.iter().sum::<f32>() / errors.len() as f32, errors[errors.len() * 99 / 100]);
    (mean > MAX_MEAN || high > MAX_99TH_PERCENTILE)
        .then(|| format!("ΔE has a mean of {mean} and a 99th percentile of {high}"))
}

fn check(folder: &Folder, source: &str, scene: &str, methods: &[&str]) {
    let fault = |method: &&str| {
        let name = format!("{source}-{}", method.split(' ').next().unwrap());
        folder.run(&format!("render {scene} {SHOT} --method {method} -o out.png"));
        let picture = folder.png("out.png");
        if std::env::var_os("FOVEAL_RENEW_REFERENCES").is_some() {
            picture.save(reference_path(&name)).unwrap();
        }
        let difference = visible_difference(&picture, &reference(&name))?;
        let drawn = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("{name}.png"));
        picture.save(&drawn).unwrap();
        Some(format!("{name}: {difference}; see {}", drawn.display()))
    };
    assert_eq!(methods.iter().filter_map(fault).collect::<Vec<_>>(), [""; 0]);
}

#[test]
fn the_rasteriser_draws_its_references() {
    check(&Folder::new(), "raster", "demo", &LAYOUTS);
}

#[test]
fn the_ray_tracer_draws_its_references() {
    check(&Folder::new(), "ray", "demo --renderer ray", &[&LAYOUTS[..], &SPARSE].concat());
}

#[test]
fn a_shader_draws_its_references() {
    check(&Folder::new(), "shader", "demo-march", &LAYOUTS);
}

#[test]
fn a_light_field_draws_its_references() {
    let folder = Folder::new();
    folder.run("capture --grid 4x4 --size 160x96 --frames 1 --out field");
    check(&folder, "light-field", "field", &LAYOUTS);
}

#[test]
fn the_tolerance_notices_a_darker_shifted_stained_or_otherwise_sampled_picture() {
    let full = reference("raster-full");
    let changed =
        |change: &dyn Fn(u32, u32) -> image::Rgba<u8>| RgbaImage::from_fn(full.width(), full.height(), change);
    for (what, picture) in [
        ("darker", changed(&|x, y| full[(x, y)].0.map(|code| (f32::from(code) * 0.97) as u8).into())),
        ("shifted", changed(&|x, y| full[(x.saturating_sub(1), y)])),
        ("stained", changed(&|x, y| if x < 14 && y < 14 { [0, 0, 0, 255].into() } else { full[(x, y)] })),
        ("downscaled", reference("raster-uniform")),
        ("foveated", reference("raster-balanced")),
    ] {
        assert!(visible_difference(&picture, &full).is_some(), "{what}");
    }
}
