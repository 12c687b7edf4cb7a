//! Chooses the level of detail by screen-space error, measured in the layout's texels and not in pixels.
//!
//! A group's error is projected at the nearest depth of its box, and compared with the smallest texel that the box
//! reaches on screen. That texel is a pixel under `full` and in `balanced`'s disc and fade, σ pixels under `uniform`,
//! and the shorter side of the log-polar texel under `kfr`; it is never less than a pixel. The rule depends only on the
//! frame's camera, layout and shadow maps, so a view's base layer, inset and transparent layers draw the same clusters.

use glam::{Mat3, Mat4, Vec2, Vec3, Vec4Swizzles};

use crate::camera::Camera;
use crate::foveation::{Layout, TexelSizes};
use crate::scene::Bounds;
use crate::source::lighting::ShadowFrame;
use crate::source::scene::Group;
use crate::source::view_cameras::screen_from_relative;

/// The greatest error, in texels.
const TOLERANCE: f32 = 0.5;
/// The greatest distance from the full mesh, in texels of the shadow map. The map holds the full meshes, and a surface
/// that sank past the lookup's bias would be shadowed by its own full version (shadow acne).
const SHADOW_TOLERANCE: f32 = 1.0;

pub(super) struct DetailRule {
    screen_from_relative: Mat4,
    origin: Vec3,
    screen: Vec2,
    /// Where the lens's axis meets the screen.
    principal_point: Vec2,
    /// Pixels for a unit of length on the axis, at unit depth.
    focal_length: f32,
    is_perspective: bool,
    texels: TexelSizes,
    shadow: Option<ShadowFrame>,
}

impl DetailRule {
    pub fn new(camera: &Camera, layout: &Layout, shadow: Option<ShadowFrame>) -> Self {
        let screen_from_relative = screen_from_relative(camera, layout.screen);
        let [x, y, forward] = [0, 1, 3].map(|row| screen_from_relative.row(row).xyz());
        let principal_point = Vec2::new(x.dot(forward), y.dot(forward));
        Self {
            screen_from_relative,
            origin: camera.position,
            screen: layout.screen.as_vec2(),
            principal_point,
            focal_length: x.distance(forward * principal_point.x).max(y.distance(forward * principal_point.y)),
            is_perspective: forward != Vec3::ZERO,
            texels: TexelSizes::of(layout),
            shadow,
        }
    }

    /// Says which groups of an instance may be replaced.
    pub fn for_instance(&self, world_from_mesh: Mat4) -> impl Fn(&Group) -> bool {
        let screen_from_mesh = self.screen_from_relative * (Mat4::from_translation(-self.origin) * world_from_mesh);
        let scale = greatest_stretch(Mat3::from_mat4(world_from_mesh));
        move |group| {
            group.error * scale <= TOLERANCE * self.texel_length(group.bounds, &screen_from_mesh)
                && self.shadow.is_none_or(|shadow| {
                    let texel = finest_shadow_texel(&shadow, group.bounds.transformed(&world_from_mesh));
                    group.distance * scale <= SHADOW_TOLERANCE * texel
                })
        }
    }

    /// The shortest length in the world that can span a texel anywhere in a box; 0 if the box reaches the camera's plane.
    fn texel_length(&self, bounds: Bounds, screen_from_mesh: &Mat4) -> f32 {
        let (mut min, mut max, mut depth) = (Vec2::INFINITY, Vec2::NEG_INFINITY, f32::INFINITY);
        for corner in bounds.corners() {
            let seen = *screen_from_mesh * corner.extend(1.0);
            (min, max, depth) = (min.min(seen.xy() / seen.w), max.max(seen.xy() / seen.w), depth.min(seen.w));
        }
        let [min, max] = [min, max].map(|corner| corner.clamp(Vec2::ZERO, self.screen));
        // A perspective magnifies by the secant of the angle from its axis.
        let off_axis = (min - self.principal_point).abs().max((max - self.principal_point).abs()).length();
        let magnification = self.focal_length.hypot(if self.is_perspective { off_axis } else { 0.0 });
        self.texels.smallest_within(min, max) * depth.max(0.0) / magnification
    }
}

/// Of any cascade that a box in the world reaches.
fn finest_shadow_texel(shadow: &ShadowFrame, bounds: Bounds) -> f32 {
    let sunlit = bounds.transformed(&shadow.sunlit_from_world);
    let reached = shadow.cascades.iter().filter(|cascade| {
        let gap = (sunlit.centre().truncate() - cascade.centre).abs() - sunlit.half_extent().truncate();
        cascade.texel > 0.0 && gap.max_element() < cascade.texel * super::shadow::SIDE as f32 / 2.0
    });
    reached.fold(shadow.cascades[0].texel, |finest, cascade| finest.min(cascade.texel))
}

/// A bound on the spectral norm by Gershgorin's theorem, which is exact unless the matrix shears.
fn greatest_stretch(matrix: Mat3) -> f32 {
    ((matrix.transpose() * matrix).abs() * Vec3::ONE).max_element().sqrt()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::foveation::{Jitter, Planner};
    use crate::{Degrees, Gaze, Lens, Method, Settings, Size};

    /// The greatest error that a point may have, in pixels at its depth on the axis.
    fn allowed(method: Method, lens: Lens, point: Vec3) -> f32 {
        let mut settings = Settings::default();
        settings.foveation.method = method;
        let layout = Planner::default().plan(&settings, 4.0, Size::new(2000, 2000), Gaze::CENTRE, Jitter::default());
        let rule = DetailRule::new(&Camera::looking_at(Vec3::ZERO, Vec3::NEG_Z, lens), &layout, None);
        let may_go = rule.for_instance(Mat4::from_translation(point) * Mat4::from_scale(Vec3::new(1.0, 2.0, 0.5)));
        let bounds = Bounds::around([Vec3::ZERO]);
        // A pixel is a hundredth of a unit, and the instance doubles lengths.
        let passes =
            |pixels: &f32| may_go(&Group { bounds, error: pixels / 200.0, distance: 0.0, clusters: Vec::new() });
        (0..1000).map(|step| step as f32 / 100.0).take_while(passes).last().unwrap()
    }

    #[test]
    fn the_error_allowed_is_half_of_the_texel_at_that_place() {
        let wide = Lens::Perspective { vertical_fov: Degrees(90.0), near: 0.1 };
        let parallel = Lens::Orthographic { half_height: 10.0, near: 0.1, far: 99.0 };
        let (ahead, aside) = (Vec3::NEG_Z * 10.0, Vec3::new(7.5, 0.0, -10.0));
        let cases = [
            (Method::Full, wide, ahead, 0.5),
            (Method::Full, wide, ahead * 3.0, 1.5),
            (Method::Full, wide, aside, 0.4),
            (Method::Full, wide, -ahead, 0.0),
            (Method::Full, parallel, aside * 1.2, 0.5),
            (Method::Uniform, wide, ahead, 2.0),
            (Method::Kfr, wide, ahead, 0.5),
            (Method::Balanced, wide, ahead, 0.5),
        ];
        for (method, lens, point, expected) in cases {
            assert!((allowed(method, lens, point) - expected).abs() < 0.015, "{method} at {point}");
        }
        assert!(allowed(Method::Balanced, wide, aside) > 1.6);
    }
}
