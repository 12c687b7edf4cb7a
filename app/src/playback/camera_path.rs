//! The camera at any time: where it starts, the animated camera that it follows, and the sway of `--move`.

use std::f32::consts::TAU;
use std::time::Duration;

use foveal_engine::{Camera, Playhead};
use glam::{Quat, Vec2, Vec3};

use crate::content::SceneInfo;

const SWAY_PERIOD_S: f32 = 6.0;
const SWAY_DEGREES: f32 = 10.0;
const SWAY_SHARE_OF_SCENE: f32 = 0.02;
/// The sway's amplitude in a light field, as fractions of the grid's width and height.
const SWAY_SHARES_OF_GRID: Vec2 = Vec2::new(0.25, 0.1);

#[derive(Clone, Copy)]
pub struct CameraPath {
    pub start: Camera,
    /// The file's camera that this one moves with, if that is animated.
    pub followed: Option<usize>,
    pub sways: bool,
}

impl CameraPath {
    /// `elapsed` is the time since the sway began.
    pub fn at(&self, scene: &SceneInfo, playhead: Playhead, elapsed: Duration) -> Camera {
        let camera = self.without_sway(scene, playhead);
        if self.sways { swayed(camera, scene, elapsed) } else { camera }
    }

    pub fn without_sway(&self, scene: &SceneInfo, playhead: Playhead) -> Camera {
        let animated = scene.animation.as_ref().zip(self.followed);
        let moved = animated.and_then(|(animation, index)| animation.camera(index, playhead));
        Camera { lens: self.start.lens, ..moved.unwrap_or(self.start) }
    }
}

/// A repeatable sway of about 10° and 2% of the scene's size a second. In a light field it is a figure of eight.
fn swayed(camera: Camera, scene: &SceneInfo, elapsed: Duration) -> Camera {
    let phase = TAU * (elapsed.as_secs_f32() / SWAY_PERIOD_S).fract();
    if let Some(field) = &scene.light_field {
        let travel = Vec2::new(phase.sin(), (2.0 * phase).sin()) * SWAY_SHARES_OF_GRID * field.grid().last();
        return field.camera_at(field.viewpoint_of(&camera) + travel);
    }
    let yaw = Quat::from_rotation_y(SWAY_DEGREES.to_radians() * phase.sin());
    let pitch = Quat::from_rotation_x(0.1 * SWAY_DEGREES.to_radians() * (2.0 * phase).sin());
    let step = Vec3::new(0.8, 0.0, -0.6) * (SWAY_SHARE_OF_SCENE * scene.bounds.diagonal() * phase.sin());
    Camera {
        position: camera.position + camera.orientation * step,
        orientation: yaw * camera.orientation * pitch,
        ..camera
    }
}
