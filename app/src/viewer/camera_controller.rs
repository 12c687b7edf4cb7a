//! The orbit and fly camera controls. In a light field, every movement slides the camera over the grid of views.

use foveal_engine::{Bounds, Camera, Lens};
use glam::{Quat, Vec2, Vec3};

use crate::content::SceneInfo;

/// Just short of vertical, so that the picture never turns over.
const STEEPEST_PITCH: f32 = 89.0_f32.to_radians();
/// Limits on the distance to the orbit's pivot, as multiples of the scene's diagonal.
const NEAREST_PIVOT: f32 = 1e-3;
const FARTHEST_PIVOT: f32 = 1e3;
/// In a light field, a drag that would turn the camera by this angle moves it across the whole grid instead.
const RADIANS_ACROSS_GRID: f32 = 2.5;
/// In a light field, the keys move the camera this many times as fast as in a scene.
const GRID_SPEED_UP: f32 = 3.0;

/// A rotation. Positive yaw turns right, and positive pitch turns up.
#[derive(Clone, Copy, Debug)]
pub struct Turn {
    pub yaw_radians: f32,
    pub pitch_radians: f32,
}

/// A camera and the point ahead of it that it orbits.
#[derive(Clone, Copy, Debug)]
pub struct CameraController {
    pub camera: Camera,
    pivot_distance: f32,
    scene_size: f32,
    /// A light field's grid, which the camera slides over and never leaves.
    grid: Option<Bounds>,
}

impl CameraController {
    /// In a light field, a camera that is off the plane of the views starts from the middle one.
    pub fn on(camera: Camera, scene: &SceneInfo) -> Self {
        let Some(field) = &scene.light_field else { return Self::new(camera, scene.bounds) };
        let viewpoint = if camera.position.z == 0.0 { field.viewpoint_of(&camera) } else { field.middle() };
        Self { grid: Some(scene.bounds), ..Self::new(field.camera_at(viewpoint), scene.bounds) }
    }

    /// Puts the pivot at the depth of the scene's centre, or a little ahead if that is behind the camera or very near.
    fn new(camera: Camera, scene: Bounds) -> Self {
        let scene_size = if scene.diagonal().is_normal() { scene.diagonal() } else { 1.0 };
        let pivot_distance = (scene.centre() - camera.position).dot(camera.forward()).max(0.1 * scene_size);
        Self { camera, pivot_distance, scene_size, grid: None }
    }

    /// Moves right and up by shares of the grid's longer side.
    fn slide(&mut self, grid: Bounds, shares: Vec2) {
        let step = shares * (grid.max - grid.min).max_element();
        self.camera.position = (self.camera.position + step.extend(0.0)).clamp(grid.min, grid.max);
    }

    fn pivot(&self) -> Vec3 {
        self.camera.position + self.camera.forward() * self.pivot_distance
    }

    /// Turns on the spot.
    pub fn look(&mut self, turn: Turn) {
        if self.grid.is_some() {
            return self.orbit(turn);
        }
        let pitch = self.camera.forward().y.clamp(-1.0, 1.0).asin();
        let new_pitch = (pitch + turn.pitch_radians).clamp(pitch.min(-STEEPEST_PITCH), pitch.max(STEEPEST_PITCH));
        let (yaw, tilt) = (Quat::from_rotation_y(-turn.yaw_radians), Quat::from_rotation_x(new_pitch - pitch));
        self.camera.orientation = (yaw * self.camera.orientation * tilt).normalize();
    }

    /// Turns while keeping the pivot in the middle of the image.
    pub fn orbit(&mut self, turn: Turn) {
        if let Some(grid) = self.grid {
            return self.slide(grid, -Vec2::new(turn.yaw_radians, turn.pitch_radians) / RADIANS_ACROSS_GRID);
        }
        let pivot = self.pivot();
        self.look(turn);
        self.camera.position = pivot - self.camera.forward() * self.pivot_distance;
    }

    /// Slides so that whatever is at the pivot's depth moves right and down by these shares of the image's height.
    pub fn pan(&mut self, image_heights: Vec2) {
        if let Some(grid) = self.grid {
            return self.slide(grid, image_heights * Vec2::new(-1.0, 1.0));
        }
        let height = match self.camera.lens {
            Lens::Orthographic { half_height, .. } => 2.0 * half_height,
            Lens::Perspective { vertical_fov, .. } => {
                2.0 * self.pivot_distance * (vertical_fov.0.to_radians() / 2.0).tan()
            }
            _ => self.pivot_distance,
        };
        self.camera.position += self.camera.orientation * Vec3::new(-image_heights.x, image_heights.y, 0.0) * height;
    }

    /// Makes whatever is at the pivot look `factor` times as large.
    pub fn zoom(&mut self, factor: f32) {
        let scaled = |length: f32| {
            let (least, most) = (NEAREST_PIVOT * self.scene_size, FARTHEST_PIVOT * self.scene_size);
            (length / factor).max(least.min(length)).min(most.max(length))
        };
        if let Lens::Orthographic { half_height, .. } = &mut self.camera.lens {
            *half_height = scaled(*half_height);
        } else if self.grid.is_none() {
            let distance = scaled(self.pivot_distance);
            self.camera.position += self.camera.forward() * (self.pivot_distance - distance);
            self.pivot_distance = distance;
        }
    }

    /// Moves along the camera's right (x), the world's up (y) and the camera's forward (z), in scene diagonals.
    pub fn fly(&mut self, scene_sizes: Vec3) {
        if let Some(grid) = self.grid {
            return self.slide(grid, Vec2::new(scene_sizes.x, scene_sizes.y + scene_sizes.z) * GRID_SPEED_UP);
        }
        let level = self.camera.orientation * Vec3::new(scene_sizes.x, 0.0, -scene_sizes.z);
        self.camera.position += (level + Vec3::Y * scene_sizes.y) * self.scene_size;
    }
}

#[cfg(test)]
mod tests {
    use foveal_engine::Degrees;

    use super::*;

    /// Ten units from the origin along +Z, in a scene five units across.
    fn controller() -> CameraController {
        let scene = Bounds { min: Vec3::new(-1.5, -2.0, 0.0), max: Vec3::new(1.5, 2.0, 0.0) };
        CameraController::new(
            Camera::looking_at(Vec3::Z * 10.0, Vec3::ZERO, Lens::for_scene(Degrees(90.0), scene)),
            scene,
        )
    }

    #[track_caller]
    fn assert_near(actual: Vec3, expected: Vec3) {
        assert!(actual.abs_diff_eq(expected, 1e-3), "{actual} is not {expected}");
    }

    #[test]
    fn orbiting_keeps_the_pivot_and_looking_keeps_the_position() {
        let quarter = Turn { yaw_radians: 90.0_f32.to_radians(), pitch_radians: 0.0 };
        let (mut orbiting, mut looking) = (controller(), controller());
        orbiting.orbit(quarter);
        assert_near(orbiting.camera.position, Vec3::NEG_X * 10.0);
        assert_near(orbiting.pivot(), Vec3::ZERO);
        looking.look(quarter);
        assert_near(looking.camera.position, Vec3::Z * 10.0);
        assert_near(looking.camera.forward(), Vec3::X);
    }

    #[test]
    fn the_camera_stays_level_and_never_turns_over() {
        for pitch_radians in [-0.7, 0.7] {
            let mut controller = controller();
            for _ in 0..100 {
                controller.orbit(Turn { yaw_radians: 0.3, pitch_radians });
                assert!((controller.camera.orientation * Vec3::Y).y > 0.0);
                assert!((controller.camera.orientation * Vec3::X).y.abs() < 1e-3);
            }
        }
    }

    #[test]
    fn panning_keeps_the_pivot_under_the_pointer() {
        let mut controller = controller();
        controller.pan(Vec2::new(0.5, 0.25));
        assert_near(controller.camera.position, Vec3::new(-10.0, 5.0, 10.0));
    }

    #[test]
    fn zooming_neither_passes_the_pivot_nor_leaves_for_infinity() {
        let mut controller = controller();
        controller.zoom(2.0);
        assert_near(controller.camera.position, Vec3::Z * 5.0);
        controller.zoom(f32::INFINITY);
        assert!(controller.camera.position.z > 0.0);
        controller.zoom(0.0);
        assert!(controller.camera.position.is_finite());
    }

    #[test]
    fn an_orthographic_camera_zooms_without_moving() {
        let mut controller = controller();
        controller.camera.lens = Lens::Orthographic { half_height: 4.0, near: 0.0, far: 20.0 };
        controller.zoom(2.0);
        assert_eq!(controller.camera.lens, Lens::Orthographic { half_height: 2.0, near: 0.0, far: 20.0 });
        assert_near(controller.camera.position, Vec3::Z * 10.0);
    }

    #[test]
    fn in_a_light_field_every_move_slides_the_camera_within_the_grid() {
        let grid = Bounds { min: Vec3::new(-2.0, -1.0, 0.0), max: Vec3::new(2.0, 1.0, 0.0) };
        let mut controller = CameraController { grid: Some(grid), ..controller() };
        controller.camera.position = Vec3::ZERO;
        controller.orbit(Turn { yaw_radians: RADIANS_ACROSS_GRID / 4.0, pitch_radians: 0.0 });
        controller.zoom(2.0);
        assert_near(controller.camera.position, Vec3::NEG_X);
        controller.pan(Vec2::new(-0.25, 9.0));
        assert_near(controller.camera.position, Vec3::Y);
        controller.fly(Vec3::new(9.0, 0.0, -9.0));
        assert_near(controller.camera.position, Vec3::new(2.0, -1.0, 0.0));
        assert_near(controller.camera.forward(), Vec3::NEG_Z);
    }

    #[test]
    fn flying_scales_with_the_scene() {
        let mut controller = controller();
        controller.fly(Vec3::new(0.2, 0.4, 1.0));
        assert_near(controller.camera.position, Vec3::new(1.0, 2.0, 5.0));
    }
}
