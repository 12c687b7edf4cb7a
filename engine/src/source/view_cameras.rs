//! One view's camera, now and a frame ago, as every source's shaders read it.

use glam::{Mat4, Vec2, Vec3, Vec4};

use crate::camera::{Camera, ImagePlane};
use crate::foveation::Layout;
use crate::gpu::shader_struct;
use crate::settings::{Eye, Show};
use crate::units::Size;

shader_struct! {
    #[mirrors("Camera", camera_matches_the_shader)]
    pub(super) struct CameraUniform {
        ray_origins: [Vec4; 3],
        ray_directions: [Vec4; 3],
        screen_from_relative: [Vec4; 3],
        previous_screen_from_relative: [Vec4; 3],
        position: Vec3,
        scene_diagonal: f32,
        channel: u32,
        dither: f32,
        travelled: f32,
        _end: f32,
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct ViewCameras {
    pub camera: Camera,
    /// The same as `camera` in a view's first frame.
    pub previous: Camera,
    pub eye: Option<Eye>,
    /// How many frames the view has had since its history was last forgotten.
    pub age: u64,
}

impl ViewCameras {
    /// Distances in the samples are measured in `scene_diagonal`s.
    pub(super) fn uniform(&self, layout: &Layout, show: Show, scene_diagonal: f32) -> CameraUniform {
        let Self { camera, previous, .. } = self;
        let now = screen_from_relative(camera, layout.screen);
        let before =
            screen_from_relative(previous, layout.screen) * Mat4::from_translation(camera.position - previous.position);
        let [ray_origins, ray_directions] = rays(camera, layout.screen);
        let is_parallel = camera.lens.image_plane(layout.screen).near.is_none();
        CameraUniform {
            ray_origins,
            ray_directions,
            screen_from_relative: [0, 1, 3].map(|row| now.row(row)),
            previous_screen_from_relative: [0, 1, 3].map(|row| before.row(row)),
            position: camera.position,
            scene_diagonal: scene_diagonal.max(f32::MIN_POSITIVE),
            channel: channel(show).unwrap_or(0),
            dither: layout.jitter.pixel.x + layout.jitter.texel.x * 0.37,
            travelled: if is_parallel { 0.0 } else { camera.position.distance(previous.position) },
            ..Default::default()
        }
    }
}

pub(super) fn screen_from_relative(camera: &Camera, screen: Size) -> Mat4 {
    screen_from_clip(Vec2::ZERO, screen.as_vec2()) * camera.clip_from_relative(screen)
}

/// The number that the shader's `channel_colour` knows a view by.
pub(crate) fn channel(show: Show) -> Option<u32> {
    use foveal_shaders::constants::channel_numbers::*;
    match show {
        Show::Albedo => Some(CHANNEL_ALBEDO),
        Show::Normal => Some(CHANNEL_NORMAL),
        Show::Material => Some(CHANNEL_MATERIAL),
        Show::Depth => Some(CHANNEL_DEPTH),
        Show::Motion => Some(CHANNEL_MOTION),
        Show::Triangles => Some(CHANNEL_TRIANGLES),
        _ => None,
    }
}

/// Takes clip space onto the pixels of a rectangle of the screen.
pub(super) fn screen_from_clip(origin: Vec2, extent: Vec2) -> Mat4 {
    let half = extent / 2.0;
    Mat4::from_translation((origin + half).extend(0.0)) * Mat4::from_scale(Vec3::new(half.x, -half.y, 1.0))
}

/// The matrices that take a pixel (x, y, 1) to its ray's origin and direction.
fn rays(camera: &Camera, screen: Size) -> [[Vec4; 3]; 2] {
    let ImagePlane { top_left, step, near } = camera.lens.image_plane(screen);
    let across = |z| [Vec3::X * step.x, Vec3::Y * step.y, top_left.extend(z)];
    let rays = if near.is_none() {
        [across(0.0), [Vec3::ZERO, Vec3::ZERO, Vec3::NEG_Z]]
    } else {
        [[Vec3::ZERO; 3], across(-1.0)]
    };
    rays.map(|columns| columns.map(|column| (camera.orientation.normalize() * column).extend(0.0)))
}
