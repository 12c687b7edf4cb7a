//! Lighting against analytic answers.

use std::f32::consts::PI;

use glam::{Mat4, Vec3};

use super::harness::{GPU, Harness, SKY, WHITE};
use super::picture::assert_near;
use super::scenes::*;
use crate::scene::{Light, LightShape, Material, Scene};
use crate::{Degrees, Environment, Method};

/// A rough white wall lit by `lights` alone. Head-on it sends back about 1/π of the light that it receives.
fn wall_under(lights: &[Light], blocker: Option<Mat4>) -> Harness {
    let mut scene: Scene = empty().with(square(), matte(Vec3::ONE), Mat4::IDENTITY);
    if let Some(place) = blocker {
        scene = scene.with(square(), matte(Vec3::ONE), place);
    }
    scene.lights = lights.to_vec();
    Harness::in_the_dark(&scene)
}

#[test]
fn a_white_furnace_neither_gains_nor_loses_light() {
    let mut scene = empty();
    for (column, roughness) in [0.0, 0.3, 0.6, 1.0].into_iter().enumerate() {
        for (row, metallic) in [0.0, 0.5, 1.0].into_iter().enumerate() {
            let place = placed(column as f32 * 0.48 - 0.72, row as f32 * 0.6 - 0.6, 0.0, 0.2);
            scene = scene.with(sphere(), Material { roughness, metallic, ..Default::default() }, place);
        }
    }
    let mut harness = Harness::new(&scene, &WHITE);
    // Half brightness, so that a gain would not be cut off.
    harness.settings.lighting.exposure = -1.0;
    for method in [Method::Full, Method::Kfr] {
        for (at, [r, g, b, _]) in harness.with(method, 1.8).draw().pixels() {
            assert!([r, g, b].iter().all(|code| code.abs_diff(188) <= 1), "{method} has {r}, {g}, {b} at {at}");
        }
    }
}

#[test]
fn a_lamp_falls_off_with_the_square_of_distance_and_ends_at_its_range() {
    let lamp = |range| Light {
        intensity: Vec3::new(0.4, 0.2, 0.1),
        shape: LightShape::Point { position: Vec3::Z * 0.5, range },
    };
    let unbounded = wall_under(&[lamp(None)], None).draw();
    assert_near(unbounded.linear_at(0.0, 0.0), lamp(None).intensity / 0.25 / PI);

    let bounded = wall_under(&[lamp(Some(0.7))], None).draw();
    assert_near(bounded.linear_at(0.0, 0.0), unbounded.linear_at(0.0, 0.0) * (1.0 - (0.5_f32 / 0.7).powi(4)));
    assert!(bounded.at(0.6, 0.0)[0] == 0 && unbounded.at(0.6, 0.0)[0] > 60);
}

#[test]
fn a_spot_lights_only_its_cone_and_every_directional_light_counts() {
    let spot =
        LightShape::Spot { position: Vec3::Z, range: None, direction: Vec3::NEG_Z, inner_angle: 0.2, outer_angle: 0.4 };
    let distant = |intensity| Light { intensity, shape: LightShape::Directional { direction: Vec3::NEG_Z } };
    let picture =
        wall_under(&[distant(Vec3::Y), Light { intensity: Vec3::X, shape: spot }, distant(Vec3::Z * 2.0)], None).draw();
    assert_near(picture.linear_at(0.0, 0.0), Vec3::new(1.0, 1.0, 2.0) / PI);
    assert_near(picture.linear_at(0.5, 0.0), Vec3::new(0.0, 1.0, 2.0) / PI);
}

#[test]
fn no_lamp_is_lost_to_grouping_however_many_there_are() {
    for side in [5, 40] {
        let place = |index: u32| {
            Vec3::new((index % side) as f32, (index / side) as f32, 0.0) * 0.4 + Vec3::new(-0.8, -0.8, 0.1)
        };
        let lamp = |index| Light {
            intensity: Vec3::splat(0.02),
            shape: LightShape::Point { position: place(index), range: Some(0.2) },
        };
        let picture = wall_under(&(0..side * side).map(lamp).collect::<Vec<_>>(), None).draw();
        for Vec3 { x, y, .. } in (0..25).map(|index| place(index / 5 * side + index % 5)) {
            assert!(picture.at(x, y)[0] > 170 && picture.at(x + 0.19, y + 0.19)[0] == 0, "{x}, {y} among {side}²");
        }
    }
}

#[test]
fn the_sun_casts_a_shadow_where_geometry_says_and_nowhere_else() {
    let sun = Light {
        intensity: Vec3::splat(2.0),
        shape: LightShape::Directional { direction: Vec3::new(1.0, 0.5, -1.0) / 1.5 },
    };
    let mut harness = wall_under(&[sun], Some(placed(0.0, 0.0, 0.5, 0.1)));
    let shadowed = harness.draw();
    harness.settings.lighting.shadows = false;
    let unshadowed = harness.draw();
    assert!(shadowed.at(0.5, 0.25)[0] == 0 && unshadowed.at(0.5, 0.25)[0] > 150);
    let changed = shadowed.differences(&unshadowed).filter(|(_, error)| *error > 0);
    assert!(changed.map(|(at, _)| at - glam::Vec2::new(48.0, 24.0)).all(|offset| offset.abs().max_element() < 4.5));
}

#[test]
fn a_scene_without_lights_gets_the_sun_of_the_built_in_sky() {
    let mut harness = Harness::new(&empty().with(sphere(), matte(Vec3::splat(0.5)), placed(0.0, 0.0, 0.0, 0.5)), &SKY);
    let sunlit = harness.draw();
    harness.settings.lighting.sun_intensity = 0.0;
    let skylit = harness.draw();
    assert!(sunlit.at(0.2, 0.4)[0] > skylit.at(0.2, 0.4)[0] + 40 && skylit.at(-0.2, -0.4)[0] > 60);
}

#[test]
fn a_panorama_file_surrounds_the_scene_the_right_way_round() {
    let folder = tempfile::tempdir().unwrap();
    // The left half is red and the upper half green.
    let panorama = image::Rgb32FImage::from_fn(64, 32, |x, y| [f32::from(x < 32), f32::from(y < 16), 0.25].into());
    for name in ["sky.hdr", "sky.exr"] {
        let path = folder.path().join(name);
        panorama.save(&path).unwrap();
        let mut harness = Harness::new(&empty(), &Environment::load(&GPU, &path).unwrap());
        harness.settings.lighting.env_rotation = Degrees(90.0);
        let picture = harness.draw();
        assert_near(picture.linear_at(-0.5, 0.5), Vec3::new(1.0, 1.0, 0.25));
        assert_near(picture.linear_at(0.5, -0.5), Vec3::new(0.0, 0.0, 0.25));

        std::fs::write(&path, &std::fs::read(&path).unwrap()[..60]).unwrap();
        assert!(Environment::load(&GPU, &path).unwrap_err().to_string().contains(name));
    }
}
