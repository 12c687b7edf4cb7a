//! Turns one camera into a frame's views.

use std::f32::consts::TAU;

use foveal_engine::{Bounds, Camera, FrameReport, Gaze, RenderError, Renderer, Settings, Size, View};
use glam::{Quat, Vec2, Vec3};

use crate::run_file::Shot;

const SWAY_PERIOD_S: f32 = 6.0;
const SWAY_DEGREES: f32 = 10.0;
const SWAY_SHARE_OF_SCENE: f32 = 0.02;

/// In radians.
pub fn sway_phase(time_s: f32) -> f32 {
    TAU * (time_s / SWAY_PERIOD_S).fract()
}

/// `--move`: a repeatable sway of about 10° and 2% of the scene's size a second, which starts at `camera`.
pub fn swayed(camera: Camera, scene: Bounds, time_s: f32) -> Camera {
    let phase = sway_phase(time_s);
    let yaw = Quat::from_rotation_y(SWAY_DEGREES.to_radians() * phase.sin());
    let pitch = Quat::from_rotation_x(0.1 * SWAY_DEGREES.to_radians() * (2.0 * phase).sin());
    let step = Vec3::new(0.8, 0.0, -0.6) * (SWAY_SHARE_OF_SCENE * scene.diagonal() * phase.sin());
    Camera {
        position: camera.position + camera.orientation * step,
        orientation: yaw * camera.orientation * pitch,
        ..camera
    }
}

/// `gaze` moved by a normal offset with a deviation in pixels, the same each time for one `frame`.
pub fn jittered(gaze: Gaze, image: Size, deviation: f32, frame: u32) -> Gaze {
    let mut random = fastrand::Rng::with_seed(frame.into());
    let offset = Vec2::from_angle(random.f32() * TAU) * deviation * (-2.0 * (1.0 - random.f32()).ln()).sqrt();
    Gaze::new(gaze.x + offset.x / image.width as f32, gaze.y + offset.y / image.height as f32)
}

/// Draws `shot` into a target for each of `settings.eyes()`.
pub fn draw(
    renderer: &mut Renderer,
    settings: &Settings,
    shot: &Shot,
    targets: &[wgpu::TextureView],
) -> Result<FrameReport, RenderError> {
    let camera_of =
        |eye: Option<_>| eye.map_or(shot.camera, |eye| shot.camera.for_eye(eye, settings.stereo.eye_distance));
    let view = |(&eye, target)| View::new(target, camera_of(eye), shot.gaze.of(eye), eye);
    renderer.set_playhead(shot.playhead);
    renderer.render(settings, &settings.eyes().iter().zip(targets).map(view).collect::<Vec<_>>())
}
