//! Turns one camera into a frame's views.

use std::f32::consts::TAU;

use foveal_engine::{Camera, FrameReport, Gaze, Playhead, RenderError, Renderer, Settings, Size, View};
use glam::Vec2;

use super::run_file::FrameInput;

/// A loaded scene, with the camera and the time to draw it at.
pub struct SceneView<'a> {
    pub renderer: &'a mut Renderer,
    pub camera: Camera,
    pub playhead: Playhead,
}

/// Adds Gaussian noise (Box–Muller) to `gaze`, with `deviation` in pixels. It is seeded by `frame`, so it repeats.
pub fn jittered(gaze: Gaze, image: Size, deviation: f32, frame: u32) -> Gaze {
    let mut random = fastrand::Rng::with_seed(frame.into());
    let offset = Vec2::from_angle(random.f32() * TAU) * deviation * (-2.0 * (1.0 - random.f32()).ln()).sqrt();
    Gaze::new(gaze.x + offset.x / image.width as f32, gaze.y + offset.y / image.height as f32)
}

/// Draws `input` into a target for each of `settings.eyes()`.
pub fn draw(
    renderer: &mut Renderer,
    settings: &Settings,
    input: &FrameInput,
    targets: &[wgpu::TextureView],
) -> Result<FrameReport, RenderError> {
    let camera_of =
        |eye: Option<_>| eye.map_or(input.camera, |eye| input.camera.for_eye(eye, settings.stereo.eye_distance));
    let view = |(&eye, target)| View::new(target, camera_of(eye), input.gaze.of(eye), eye);
    renderer.set_playhead(input.playhead);
    renderer.render(settings, &settings.eyes().iter().zip(targets).map(view).collect::<Vec<_>>())
}
