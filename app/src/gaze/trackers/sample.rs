//! A sample in its tracker's own space, and where that falls in the image.
//!
//! A position on the monitor is mapped into the image wherever the window sits. In side-by-side stereo, the position
//! within the nearer eye's image is both eyes' gaze. A direction is projected through the display's geometry.

use foveal_engine::{Display, Gaze, GazeReading, Size};
use glam::{Vec2, Vec3};

/// Directions have x right, y up and z forward, at any length.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Sample {
    Lost,
    /// Fractions of the whole monitor, from its top left.
    OnScreen(Vec2),
    Direction(Vec3),
    EyeDirections {
        left: Vec3,
        right: Vec3,
    },
}

/// The image that the viewer is looking at.
#[derive(Clone, Debug, PartialEq)]
pub struct Viewport {
    pub display: Display,
    /// One eye's image.
    pub image: Size,
    /// Where each eye's image lies. With none, the image is the whole screen.
    pub on_screen: Vec<ScreenArea>,
}

/// A rectangle in fractions of the whole monitor, from its top left.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ScreenArea {
    pub origin: Vec2,
    pub extent: Vec2,
}

impl Sample {
    pub fn reading(self, frame: &Viewport) -> GazeReading {
        let towards = |direction| frame.display.gaze_towards(frame.image, direction);
        let both_eyes = |combined| GazeReading::new(combined, [None; 2]);
        match self {
            Self::Lost => GazeReading::default(),
            Self::OnScreen(point) => both_eyes(frame.gaze_at(point)),
            Self::Direction(direction) => both_eyes(towards(direction)),
            Self::EyeDirections { left, right } => {
                let forward = [left, right].into_iter().filter(|direction| direction.z > 0.0);
                let between = forward.map(Vec3::normalize_or_zero).sum();
                GazeReading::new(towards(between), [towards(left), towards(right)])
            }
        }
    }
}

impl Viewport {
    fn gaze_at(&self, point: Vec2) -> Option<Gaze> {
        let nearest = self.on_screen.iter().min_by(|a, b| a.distance_to(point).total_cmp(&b.distance_to(point)));
        let within = nearest.map_or(point, |area| (point - area.origin) / area.extent);
        within.is_finite().then(|| Gaze::new(within.x, within.y))
    }
}

impl ScreenArea {
    fn distance_to(self, point: Vec2) -> f32 {
        point.distance(point.max(self.origin).min(self.origin + self.extent))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn gaze_in(on_screen: &[ScreenArea], x: f32, y: f32) -> Option<Gaze> {
        let frame = Viewport { display: Display::MONITOR, image: Size::new(64, 64), on_screen: on_screen.to_vec() };
        Sample::OnScreen(Vec2::new(x, y)).reading(&frame).combined
    }

    #[test]
    fn a_screen_position_falls_in_the_area_that_holds_it_or_else_the_nearest() {
        let eyes = [0.25, 0.5].map(|x| ScreenArea { origin: Vec2::new(x, 0.5), extent: Vec2::new(0.25, 0.5) });
        assert_eq!(gaze_in(&[], 0.375, 0.625), Some(Gaze::new(0.375, 0.625)));
        assert_eq!(gaze_in(&eyes, 0.375, 0.625), Some(Gaze::new(0.5, 0.25)));
        assert_eq!(gaze_in(&eyes, 0.5625, 0.75), Some(Gaze::new(0.25, 0.5)));
        assert_eq!(gaze_in(&eyes, 0.0, 0.75), Some(Gaze::new(-1.0, 0.5)));
        assert_eq!(gaze_in(&eyes, 1.0, 0.25), Some(Gaze::new(2.0, -0.5)));
    }

    #[test]
    fn a_window_of_no_size_has_no_gaze() {
        assert_eq!(gaze_in(&[ScreenArea { origin: Vec2::ZERO, extent: Vec2::ZERO }], 0.5, 0.5), None);
    }
}
