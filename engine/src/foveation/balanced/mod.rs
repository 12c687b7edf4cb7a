//! The `balanced` layout: a disc of native pixels, and round it square texels that grow with the radius.
//!
//! The periphery is the conformal map w ∝ z^k of the screen about the gaze. As k nears 0 that is the log-polar map,
//! whose texels grow as fast as the radius. A larger k grows them as r^(1−k) and keeps them square, at the price of
//! a buffer that is a fan and not a rectangle. The disc sits to the left of the fan.

mod cover;
mod grid;

use std::f32::consts::PI;

use glam::Vec2;

use crate::units::{ScreenPoint, Size};
pub(crate) use grid::{Grid, GridRequest};

/// Texels round the fan and between it and the disc, which keep filters from reading one into the other.
const GUTTER: f32 = 8.0;

/// A [`Grid`] placed on the screen.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Balanced {
    pub grid: Grid,
    /// On a corner of the pixels, so that the disc's texels are pixels.
    pub centre: ScreenPoint,
    /// The screen position of the buffer's first texel.
    pub disc_origin: ScreenPoint,
    pub disc_size: Size,
    /// The buffer position that the centre would map to.
    pub fan_apex: Vec2,
    pub buffer: Size,
}

impl Balanced {
    pub fn new(grid: Grid, centre: ScreenPoint) -> Self {
        let screen = grid.screen.as_vec2();
        let centre = centre.0.round().clamp(Vec2::ZERO, screen);
        let half_disc = grid.faded_radius().ceil() + 1.0;
        let border = Vec2::splat(grid.contents.border());
        let disc = (screen + 2.0 * border).min(Vec2::splat(2.0 * half_disc));

        let (near, far) =
            (grid.fan_radius(grid.radius), grid.fan_radius(centre.max(screen - centre).length().max(grid.radius)));
        let half_angle = PI * grid.exponent;
        let left = (near * half_angle.cos()).min(far * half_angle.cos()).floor();
        let half_height = (far * half_angle.min(PI / 2.0).sin() + GUTTER).ceil();
        let fan_apex = Vec2::new(disc.x + 2.0 * GUTTER - left, half_height);
        Self {
            grid,
            centre: ScreenPoint(centre),
            disc_origin: ScreenPoint((centre - half_disc).clamp(-border, screen + border - disc)),
            disc_size: Size::new(disc.x as u32, disc.y as u32),
            fan_apex,
            buffer: Size::new((fan_apex.x + far + GUTTER).ceil() as u32, (2.0 * half_height).max(disc.y) as u32),
        }
    }

    /// Columns before this one belong to the disc.
    pub fn first_fan_column(&self) -> u32 {
        self.disc_size.width + GUTTER as u32
    }

    /// The radius and angle on screen of a point of the fan.
    fn polar(&self, texel: Vec2) -> (f32, f32) {
        let offset = texel - self.fan_apex;
        (self.grid.screen_radius(offset.length()), offset.to_angle() / self.grid.exponent)
    }
}

#[cfg(test)]
mod twins {
    use super::*;
    use crate::units::BufferPoint;

    impl Balanced {
        pub fn to_buffer(self, point: ScreenPoint) -> BufferPoint {
            if point.0.distance(self.centre.0) < self.grid.radius { self.to_disc(point) } else { self.to_fan(point) }
        }

        pub fn to_disc(self, point: ScreenPoint) -> BufferPoint {
            BufferPoint(point.0 - self.disc_origin.0)
        }

        fn to_fan(self, point: ScreenPoint) -> BufferPoint {
            let offset = point.0 - self.centre.0;
            BufferPoint(
                self.fan_apex
                    + Vec2::from_angle(offset.to_angle() * self.grid.exponent) * self.grid.fan_radius(offset.length()),
            )
        }

        pub fn to_screen(self, texel: BufferPoint) -> ScreenPoint {
            if texel.0.x < self.first_fan_column() as f32 {
                return ScreenPoint(self.disc_origin.0 + texel.0);
            }
            let (radius, angle) = self.polar(texel.0);
            ScreenPoint(self.centre.0 + Vec2::from_angle(angle) * radius)
        }
    }
}
