//! Temporal anti-aliasing.

use glam::{Mat4, Quat, Vec2, Vec3};

use super::harness::{Harness, WHITE};
use super::picture::{Picture, assert_near};
use super::scenes::*;
use crate::scene::TextureSlot;
use crate::{Gaze, Method, Scene, Settings, Size};

const FOVEATED: [(Method, f32); 2] = [(Method::Kfr, 1.8), (Method::Balanced, 3.0)];

fn harness_in_the_dark(scene: &Scene) -> Harness {
    let mut harness = Harness::in_the_dark(scene);
    harness.settings.filters.taa = true;
    harness.size = Size::new(160, 120);
    harness
}

/// The mean square of the second difference in time, to which smooth motion adds little and popping much.
fn flicker(frames: &[Picture]) -> f32 {
    let jerks = frames.windows(3).flat_map(|three| {
        let [a, b, c] = [0, 1, 2].map(|frame| three[frame].0.bytes.iter().step_by(4).map(|red| f32::from(*red)));
        a.zip(b).zip(c).map(|((a, b), c)| (a - 2.0 * b + c).powi(2))
    });
    jerks.sum::<f32>() / (frames.len() * frames[0].pixels().count()) as f32
}

#[test]
fn it_lowers_flicker_under_a_moving_camera() {
    let mut harness = harness_in_the_dark(&fence());
    for &method in Method::LAYOUTS {
        let [without, with] = [false, true].map(|taa| {
            harness.settings.filters.taa = taa;
            let draw = |frame| {
                harness.camera.position.x = frame as f32 * 0.004;
                harness.with(method, 1.8).draw()
            };
            flicker(&(0..28).map(draw).collect::<Vec<_>>()[12..])
        });
        assert!(with < without / 2.0, "{method}: {with} with, {without} without");
    }
}

#[test]
fn edges_converge_to_their_coverage() {
    // The square's right edge halves the pixels of column 110.
    let mut harness =
        harness_in_the_dark(&empty().with(square(), glowing(Vec3::ONE), placed(0.0, 0.0, 0.0, 30.5 / 60.0)));
    let picture = harness.settle(8);
    let [inside, edge, outside] = [109.5, 110.5, 111.5].map(|x| picture.linear_at((x - 80.0) / 60.0, 0.0).x);
    assert!(inside == 1.0 && (edge - 0.5).abs() < 0.13 && outside == 0.0, "{inside}, {edge}, {outside}");
}

#[test]
fn what_has_moved_leaves_no_ghost() {
    let scene = empty().with(square(), glowing(Vec3::Z * 0.2), placed(0.0, 0.0, -4.0, 20.0));
    let mut harness = harness_in_the_dark(&scene.with(square(), glowing(Vec3::X), placed(0.0, 0.0, 0.0, 0.15)));
    for &method in Method::LAYOUTS {
        harness.camera.position.x = 0.0;
        assert_eq!(harness.with(method, 1.8).settle(10).at(0.0, 0.0)[0], 255);
        harness.camera.position.x = 0.5;
        let picture = harness.draw();
        assert_eq!(picture.at(-0.5, 0.0)[0], 255, "{method}");
        assert!(picture.pixels().all(|(at, pixel)| at.x < 68.0 || pixel[0] == 0), "{method}");
    }
}

#[test]
fn a_detailed_background_shows_no_ghost_of_what_jumps_away_from_rest() {
    // The wall is so far off that the camera's step hardly moves it.
    let mut scene = speckled_wall();
    scene.instances[0].world_from_mesh = placed(0.0, 0.0, -200.0, 500.0);
    let scene = scene.with(square(), glowing(Vec3::X * 0.3), placed(0.0, 0.0, 0.0, 0.15));
    let mut harness = harness_in_the_dark(&scene);
    for (method, sigma) in [(Method::Full, 1.0), (Method::Balanced, 2.0)] {
        harness.camera.position.x = 0.0;
        harness.with(method, sigma).settle(32);
        harness.camera.position.x = 0.5;
        let [after, settled] = [harness.settle(8), harness.settle(64)];
        let error = after.mean_error(&settled, |at| at.distance(Vec2::new(80.0, 60.0)) < 6.0);
        assert!(error < 6.0, "{method} is {error} levels out");
    }
}

#[test]
fn a_lower_sigma_or_a_new_light_shows_within_a_few_frames() {
    let changes: [fn(&mut Settings); 2] = [|it| it.foveation.sigma = 2.0, |it| it.lighting.exposure = -0.5];
    for (number, change) in changes.into_iter().enumerate() {
        let mut harness = harness_in_the_dark(&speckled_wall());
        let before = harness.with(Method::Uniform, [8.0, 2.0][number]).settle(40);
        change(&mut harness.settings);
        let (after, settled) = (harness.settle(12), harness.settle(100));
        let [before, after] = [before, after].map(|picture| picture.mean_error(&settled, |_| true));
        assert!(after < 0.4 * before, "change {number}: {after} from {before}");
    }
}

#[test]
fn the_history_follows_the_camera() {
    let mut harness = harness_in_the_dark(&speckled_wall());
    harness.size = Size::new(320, 240);
    for &method in Method::LAYOUTS {
        let draw = |frame| {
            harness.camera.position = Vec3::new(frame as f32 * 0.013, frame as f32 * 0.007, 1.0);
            harness.with(method, 1.8).draw()
        };
        let (frames, settled): (Vec<_>, _) = ((-16..=0).map(draw).collect(), harness.settle(24));
        let [late, arrived] =
            [15, 16].map(|frame| frames[frame].mean_error(&settled, |at| at.distance(Vec2::new(160.0, 120.0)) < 40.0));
        assert!(arrived < late / 3.0, "{method} is {arrived} levels out, and a frame late would be {late}");
    }
}

#[test]
fn the_image_is_sharp_at_once_where_the_gaze_lands() {
    let mut harness = harness_in_the_dark(&speckled_wall());
    harness.size = Size::new(320, 240);
    harness.settings.filters = Default::default();
    for (method, sigma) in FOVEATED {
        harness.gaze = Gaze::new(0.1, 0.1);
        let before = harness.with(method, sigma).settle(16);
        harness.gaze = Gaze::new(0.75, 0.75);
        let (landed, settled) = (harness.settle(2), harness.settle(24));
        let [before, landed] = [before, landed]
            .map(|picture| picture.mean_error(&settled, |at| at.distance(Vec2::new(240.0, 180.0)) < 15.0));
        assert!(landed < before / 5.0, "{method}: {landed} from {before}");
    }
}

#[test]
fn the_periphery_keeps_its_history_through_a_saccade() {
    let mut harness = harness_in_the_dark(&speckled_wall());
    harness.size = Size::new(320, 240);
    harness.gaze = Gaze::new(0.2, 0.5);
    let first = harness.with(Method::Balanced, 3.0).draw();
    let before = harness.settle(32);
    harness.gaze = Gaze::new(0.8, 0.5);
    // Midway between the two gazes the samples stay as coarse as they were.
    let [first, after] =
        [first, harness.draw()].map(|picture| picture.mean_error(&before, |at| (at.x - 160.0).abs() < 8.0));
    assert!(after < first / 2.0, "the saccade changed it by {after} levels, and starting again would by {first}");
}

#[test]
fn the_fovea_keeps_up_with_a_gliding_gaze() {
    let mut harness = harness_in_the_dark(&speckled_wall());
    harness.size = Size::new(320, 240);
    harness.settings.filters = Default::default();
    for (method, sigma) in FOVEATED {
        // Five pixels a frame is just too slow to count as a jump.
        let draw = |frame| {
            harness.gaze = Gaze::new((20 + 5 * frame) as f32 / 320.0, 0.5);
            harness.with(method, sigma).draw()
        };
        let (frames, settled): (Vec<_>, _) = ((0..=44).map(draw).collect(), harness.settle(24));
        let [far, arrived] =
            [0, 44].map(|frame| frames[frame].mean_error(&settled, |at| at.distance(Vec2::new(240.0, 120.0)) < 10.0));
        assert!(arrived < far / 4.0, "{method}: {arrived} from {far}");
    }
}

#[test]
fn walking_flying_and_turning_are_never_worse_than_without_a_history() {
    // Speckles of about two pixels. Finer ones are only noise to a history, and a prefilter does as well.
    let mut wall = speckled_wall();
    wall.instances[0].world_from_mesh = placed(0.0, 0.0, 0.0, 8.0);
    let posts = (0..24).fold(wall, |scene, post| {
        let (x, z) = ((post % 4) as f32 * 0.6 - 0.9, (post / 4) as f32 * 0.5 + 0.3);
        let shape = Mat4::from_rotation_z(0.1) * Mat4::from_scale(Vec3::new(0.04, 2.0, 1.0));
        scene.with(square(), glowing(Vec3::new(0.9, 0.1, z / 3.0)), placed(x, 0.0, z, 1.0) * shape)
    });
    let mut harness = harness_in_the_dark(&posts);
    let paths = [(Vec3::NEG_Z * 0.02, 0.0), (Vec3::NEG_Z * 0.2, 0.0), (Vec3::X * 0.08, 0.0), (Vec3::ZERO, 0.05)];
    for (step, turn) in paths {
        let mut travel = |method, taa, frames: std::ops::RangeInclusive<i32>| {
            harness.settings.filters.taa = taa;
            harness.renderer.forget_history();
            let draw = |frame: i32| {
                harness.camera.position = Vec3::Z * 2.0 + step * frame.min(0) as f32;
                harness.camera.orientation = Quat::from_rotation_y(turn * frame.min(0) as f32);
                harness.with(method, 3.0).draw()
            };
            frames.map(draw).last().unwrap()
        };
        // At rest the jitter supersamples `full`.
        let supersampled = travel(Method::Full, true, 0..=24);
        let [without, with] =
            [false, true].map(|taa| travel(Method::Balanced, taa, -20..=0).mean_error(&supersampled, |_| true));
        assert!(with < without, "at {step} and {turn} radians a frame: {with} with, {without} without");
    }
}

#[test]
fn a_wire_thinner_than_a_texel_stays_whole_in_a_moving_periphery() {
    let wire = placed(1.0, 0.0, 0.0, 1.0) * Mat4::from_rotation_z(0.03) * Mat4::from_scale(Vec3::new(0.02, 2.0, 1.0));
    let wall = empty().with(square(), glowing(Vec3::ONE), placed(0.0, 0.0, -1.0, 5.0));
    let mut harness = harness_in_the_dark(&wall.with(square(), glowing(Vec3::ZERO), wire));
    let [without, with] = [false, true].map(|taa| {
        harness.settings.filters.taa = taa;
        let gaps = |frame| {
            harness.camera.position.x = frame as f32 * 0.003;
            let picture = harness.with(Method::Balanced, 3.0).draw();
            (20..100).filter(|&y| (128..150).all(|x| picture.pixel(x, y)[0] > 250)).count()
        };
        (0..28).map(gaps).collect::<Vec<_>>()[16..].iter().sum::<usize>()
    });
    assert!(without > 100 && with < without / 4, "{with} broken rows with a history, {without} without");
}

#[test]
fn glints_smaller_than_a_texel_keep_their_mean_under_a_moving_camera() {
    let mut random = fastrand::Rng::with_seed(4);
    let glints = image::RgbaImage::from_fn(256, 256, |_, _| [255 * u8::from(random.f32() < 0.06); 4].into());
    let wall = empty().with(square(), glowing(Vec3::ONE), placed(0.0, 0.0, 0.0, 2.5));
    let mut harness = harness_in_the_dark(&wall.textured(TextureSlot::Emissive, glints, Default::default()));
    let mut mean = |method| {
        let draw = |frame| {
            harness.camera.position.x = frame as f32 * 0.004;
            harness.with(method, 3.0).draw()
        };
        let picture = (0..24).map(draw).last().unwrap();
        let light = |(at, _): (Vec2, _)| picture.linear_at((at.x - 80.0) / 60.0, (60.0 - at.y) / 60.0).x;
        picture.pixels().map(light).sum::<f32>() / picture.pixels().count() as f32
    };
    let expected = mean(Method::Full);
    for method in [Method::Uniform, Method::Balanced] {
        let found = mean(method);
        assert!((found / expected - 1.0).abs() < 0.1, "{method} averages {found}, and `full` {expected}");
    }
}

#[test]
fn light_above_white_comes_out_of_the_history_as_it_went_in() {
    for peak in [0.5, 2.0, 20.0] {
        let wall = empty().with(square(), glowing(Vec3::new(1.0, 0.2, 0.02) * peak), placed(0.0, 0.0, 0.0, 3.0));
        let mut harness = harness_in_the_dark(&wall);
        // Nothing is rolled off, so the channels that stay under white show the compression undone.
        let expected = (Vec3::new(1.0, 0.2, 0.02) * peak).min(Vec3::ONE);
        for &method in Method::LAYOUTS {
            assert_near(harness.with(method, 3.0).settle(12).linear_at(1.1, 0.7), expected);
        }
    }
}

#[test]
fn a_wire_thinner_than_a_texel_stays_in_a_still_image_and_goes_when_the_light_does() {
    let wire = placed(1.0, 0.0, 0.0, 1.0) * Mat4::from_scale(Vec3::new(0.015, 2.0, 1.0));
    let mut harness = Harness::new(&empty().with(square(), glowing(Vec3::ZERO), wire), &WHITE);
    (harness.size, harness.settings.filters.taa) = (Size::new(160, 120), true);
    harness.with(Method::Balanced, 3.0).settle(32);
    for _ in 0..16 {
        let picture = harness.draw();
        let darkest: Vec<_> = (20..100).filter_map(|y| (136..144).map(|x| picture.pixel(x, y)[0]).min()).collect();
        assert!(darkest.iter().all(|code| *code < 254), "the wire has a gap: {darkest:?}");
    }
    harness.settings.lighting.env_intensity = 0.0;
    assert!(harness.draw().pixels().all(|(_, pixel)| pixel[0] == 0));
}
