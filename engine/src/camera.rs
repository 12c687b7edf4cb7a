//! Where a view is taken from, and through what lens.

use glam::camera::rh::{proj::directx, view};
use glam::{BVec3, Mat4, Quat, Vec2, Vec3};
use serde::{Deserialize, Serialize};

use crate::bounds::Bounds;
use crate::settings::Eye;
use crate::units::{Degrees, Gaze, Size};

/// How much of the image a framed scene may fill.
const FRAMED_SHARE: f32 = 0.9;

/// A pose and a lens. The camera looks along its own −Z with +Y up, as in glTF.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Camera {
    /// The position in the world.
    pub position: Vec3,
    /// The rotation from the camera's axes to the world's.
    pub orientation: Quat,
    /// The projection.
    pub lens: Lens,
}

/// A projection. The image's aspect ratio sets the width of the symmetric ones.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Lens {
    /// A symmetric perspective with no far plane.
    Perspective {
        /// The angle between the image's top and bottom edges.
        vertical_fov: Degrees,
        /// The distance to the near plane.
        near: f32,
    },
    /// A perspective given by the signed angle from the axis to each edge, as OpenXR gives it.
    Asymmetric {
        /// Usually negative.
        left: Degrees,
        /// Usually positive.
        right: Degrees,
        /// Usually negative.
        down: Degrees,
        /// Usually positive.
        up: Degrees,
        /// The distance to the near plane.
        near: f32,
    },
    /// A parallel projection.
    Orthographic {
        /// Half the image's height in the world.
        half_height: f32,
        /// The distance to the near plane.
        near: f32,
        /// The distance to the far plane.
        far: f32,
    },
}

impl Lens {
    /// A perspective whose near plane suits a scene of this size.
    pub fn for_scene(vertical_fov: Degrees, bounds: Bounds) -> Self {
        Self::Perspective { vertical_fov, near: (extent(bounds) * 1e-3).min(0.05) }
    }

    /// Depth is reversed, 1 at the near plane, which spreads a float's precision evenly.
    pub(crate) fn clip_from_view(self, image: Size) -> Mat4 {
        match self {
            Self::Perspective { vertical_fov, near } => {
                directx::perspective_infinite_reverse(vertical_fov.0.to_radians(), image.aspect(), near)
            }
            Self::Asymmetric { left, right, down, up, near } => {
                let [left, right, down, up] = [left, right, down, up].map(|angle| angle.0.to_radians().tan());
                let (width, height) = (right - left, up - down);
                Mat4::from_cols_array_2d(&[
                    [2.0 / width, 0.0, 0.0, 0.0],
                    [0.0, 2.0 / height, 0.0, 0.0],
                    [(right + left) / width, (up + down) / height, 0.0, -1.0],
                    [0.0, 0.0, near, 0.0],
                ])
            }
            Self::Orthographic { half_height, near, far } => {
                let half_width = half_height * image.aspect();
                directx::orthographic(-half_width, half_width, -half_height, half_height, far, near)
            }
        }
    }

    pub(crate) fn image_plane(self, image: Size) -> ImagePlane {
        let projection = self.clip_from_view(image);
        let scale = Vec2::new(projection.x_axis.x, projection.y_axis.y);
        let shift = (projection.z_axis - projection.w_axis).truncate().truncate();
        ImagePlane {
            top_left: (Vec2::new(-1.0, 1.0) + shift) / scale,
            step: Vec2::new(2.0, -2.0) / image.as_vec2() / scale,
            near: (projection.w_axis.w == 0.0).then_some(projection.w_axis.z),
        }
    }
}

/// Where the pixels lie in view space: at a depth of 1, or anywhere along a parallel projection's rays.
pub(crate) struct ImagePlane {
    pub top_left: Vec2,
    /// From one pixel to the next.
    pub step: Vec2,
    /// The near plane: view depth is this divided by the reversed depth. `None` for an orthographic lens.
    pub near: Option<f32>,
}

impl Camera {
    /// The field of view used where neither a file nor the user gives one.
    pub const DEFAULT_FOV: Degrees = Degrees(45.0);

    /// A level camera at `position` that faces `target`.
    pub fn looking_at(position: Vec3, target: Vec3, lens: Lens) -> Self {
        let forward = (target - position).normalize_or(Vec3::NEG_Z);
        let up = if forward.y.abs() > 0.9999 { Vec3::Z * forward.y } else { Vec3::Y };
        Self { position, orientation: view::look_to_quat(forward, up).inverse(), lens }
    }

    /// A camera in front of `bounds`, a little above and to the right, that sees all of it.
    pub fn framing(bounds: Bounds, vertical_fov: Degrees, aspect: f32) -> Self {
        let lens = Lens::for_scene(vertical_fov, bounds);
        let backward = Vec3::new(0.35, 0.3, 1.0).normalize();
        let view_from_world = Self::looking_at(backward, Vec3::ZERO, lens).orientation.inverse();
        let slopes = Vec2::new(aspect, 1.0) * (vertical_fov.0.to_radians() / 2.0).tan() * FRAMED_SHARE;
        let distance_for = |corner: u32| {
            let side = BVec3::new(corner & 1 == 0, corner & 2 == 0, corner & 4 == 0);
            let corner = view_from_world * (Vec3::select(side, bounds.min, bounds.max) - bounds.centre());
            corner.z + (corner.truncate().abs() / slopes).max_element()
        };
        let distance = (0..8).map(distance_for).fold(0.6 * extent(bounds), f32::max);
        Self::looking_at(bounds.centre() + backward * distance, bounds.centre(), lens)
    }

    /// The direction the camera faces.
    pub fn forward(&self) -> Vec3 {
        self.orientation * Vec3::NEG_Z
    }

    /// Where a direction in the world, such as an eye tracker's, meets this camera's image.
    /// `None` if it points away, or the lens is parallel.
    pub fn gaze_towards(&self, image: Size, direction: Vec3) -> Option<Gaze> {
        let clip = self.clip_from_relative(image) * direction.extend(0.0);
        (clip.w > 0.0).then(|| Gaze::new(0.5 + 0.5 * clip.x / clip.w, 0.5 - 0.5 * clip.y / clip.w))
    }

    /// This camera moved sideways to one of two parallel eyes `eye_distance` apart.
    pub fn for_eye(&self, eye: Eye, eye_distance: f32) -> Self {
        let side = match eye {
            Eye::Left => Vec3::NEG_X,
            Eye::Right => Vec3::X,
        };
        Self { position: self.position + self.orientation * side * (eye_distance / 2.0), ..*self }
    }

    /// The projection of positions relative to the camera's own, which stay precise far from the origin.
    pub(crate) fn clip_from_relative(&self, image: Size) -> Mat4 {
        self.lens.clip_from_view(image) * Mat4::from_quat(self.orientation.normalize().inverse())
    }
}

fn extent(bounds: Bounds) -> f32 {
    if bounds.diagonal() > 0.0 { bounds.diagonal() } else { 1.0 }
}
