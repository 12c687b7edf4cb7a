//! The examples draw what they say they do.

#[path = "../../examples/own_shading.rs"]
#[expect(dead_code, reason = "`main` writes files")]
mod own_shading;
#[path = "../../examples/stereo_scene.rs"]
#[expect(dead_code, reason = "`main` writes files")]
mod stereo_scene;

use glam::{Vec2, Vec3};

use super::harness::GPU;
use super::picture::Picture;
use super::scenes::*;
use crate::*;

#[test]
fn each_eye_of_the_stereo_example_sees_a_ball_where_its_own_frustum_puts_it() {
    const SIDE: f32 = 128.0;
    let scene = empty().with(sphere(), glowing(Vec3::X), placed(0.0, 0.0, -0.5, 0.05));
    let head = Camera::looking_at(Vec3::ZERO, Vec3::NEG_Z, Lens::for_scene(Camera::DEFAULT_FOV, scene.bounds));
    let targets = stereo_scene::draw(&GPU, &scene, head, SIDE as u32).unwrap();

    let tan = |degrees: f32| degrees.to_radians().tan();
    let from_temple = (tan(52.0) + 0.032 / 0.5) / (tan(52.0) + tan(42.0));
    for (target, x) in targets.iter().zip([from_temple, 1.0 - from_temple]) {
        let picture = Picture(GPU.read(target).unwrap());
        let ball: Vec<_> = picture.pixels().filter(|(_, [r, g, ..])| r / 2 > *g).map(|(at, _)| at).collect();
        let centre = ball.iter().sum::<Vec2>() / ball.len() as f32;
        let expected = Vec2::new(x, tan(44.0) / (tan(44.0) + tan(50.0))) * SIDE;
        assert!(ball.len() > 50 && centre.distance(expected) < 0.75, "{centre} is not {expected}");
    }
}

#[test]
fn the_shading_example_is_lit_by_the_hosts_buffer_and_coarse_only_away_from_the_gaze() {
    let size = Size::new(192, 108);
    let [full, balanced] =
        [Method::Full, Method::Balanced].map(|method| Picture(own_shading::draw(&GPU, size, method).unwrap()));
    let ([left_red, _, left_blue, _], [right_red, _, right_blue, _]) =
        (balanced.pixel(60, 54), balanced.pixel(132, 54));
    assert!(left_red > 100 && left_red > left_blue + 40 && right_blue > right_red + 40);

    let from_gaze = |at: Vec2| at.distance(size.as_vec2() / 2.0);
    let near = balanced.mean_error(&full, |at| from_gaze(at) < 4.0);
    let far = balanced.mean_error(&full, |at| from_gaze(at) > 40.0);
    assert!(near < 1.5 && far > 2.0 * near && far < 15.0, "{near}, {far}");
}
