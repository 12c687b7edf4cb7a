//! The `balanced` layout: a disc at full resolution round the gaze, and beyond it square texels that grow with radius.
//!
//! The periphery is the conformal map w ∝ z^k of the screen about the gaze. As k nears 0 that is the log-polar map,
//! whose texels grow as fast as the radius. A larger k grows them as r^(1−k) and keeps them square, at the price of a
//! buffer that is a fan and not a rectangle. The disc sits to the left of the fan, and on screen it fades into the
//! periphery over a further fifth of its radius.
//!
//! Geometry is rasterised at full resolution in an inset of 1.4 radii, and elsewhere as coarsely as the texels at the
//! inset's edge. Each of the two layers is culled to its own part of the view.

mod cover;
mod grid;
mod tracking;

use std::f32::consts::PI;

use foveal_shaders::constants::layouts_mappings_balanced::{ANY_POWER, SQUARE_ROOT};
use glam::Vec2;

use crate::foveation::mapping::{Mapping, ShaderInputs};
use crate::foveation::{Disc, Feature, GeometryLayer, GeometryLayers, Jitter, Shape};
use crate::gpu::shader_struct;
#[cfg(test)]
use crate::units::BufferPoint;
use crate::units::{Rect, ScreenPoint, Size};
use grid::Grid;

/// Texels round the fan and between it and the disc, which keep filters from reading one into the other.
const GUTTER: f32 = 8.0;
/// Geometry is rasterised natively out to this multiple of the disc's radius.
const INSET_REACH: f32 = 1.4;
/// A coarse layer with texels smaller than this, in pixels, would not repay drawing the inset's triangles twice.
const MIN_COARSE_TEXEL: f32 = 1.35;
/// Much of a fan's texture is empty. Above this many texels a pixel, at a central gaze, a history would waste memory.
const MAX_HISTORY_AREA: f32 = 1.5;

shader_struct! {
    #[mirrors("Balanced", balanced_matches_the_shader)]
    struct Parameters {
        centre: Vec2,
        fan_apex: Vec2,
        exponent: f32,
        fan_scale: f32,
    }
}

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

impl Mapping for Balanced {
    fn buffer(&self) -> Size {
        self.buffer
    }

    fn features(&self) -> &'static [Feature] {
        &[Feature::Foveated, Feature::NativeDisc, Feature::Upsampled, Feature::FinerDepths]
    }

    fn shader_inputs(&self) -> Option<ShaderInputs> {
        let Self { grid, centre, fan_apex, .. } = *self;
        let parameters =
            Parameters { centre: centre.0, fan_apex, exponent: grid.exponent, fan_scale: grid.fan_radius(1.0) };
        let variant = if grid.exponent == 0.5 { SQUARE_ROOT } else { ANY_POWER };
        Some(ShaderInputs::new(foveal_shaders::layouts::BALANCED, variant, &parameters))
    }

    fn texel_side(&self, radius: f32, _step: f32) -> f32 {
        if radius < self.grid.faded_radius() { 1.0 } else { self.grid.texel_size(radius) }
    }

    fn centre(&self) -> Option<ScreenPoint> {
        Some(self.centre)
    }

    fn disc(&self) -> Option<Disc> {
        let (radius, faded_radius) = (self.grid.radius, self.grid.faded_radius());
        Some(Disc { origin: self.disc_origin, radius, faded_radius, columns: self.first_fan_column() })
    }

    fn cover(&self, strips: &mut Vec<Rect>) {
        self.cover_disc(strips);
        self.cover_fan(strips);
    }

    fn refined(&self, factor: f32) -> Option<Shape> {
        let grid = self.grid.refined(factor);
        let central = Self::new(grid, ScreenPoint(grid.screen.as_vec2() / 2.0));
        (central.buffer.area() as f32 / grid.screen.area() as f32 <= MAX_HISTORY_AREA)
            .then(|| Self::new(grid, self.centre).into())
    }

    fn geometry_layers(&self, jitter: &Jitter) -> Option<GeometryLayers> {
        let (grid, screen) = (&self.grid, self.grid.screen.as_vec2());
        if grid.texel_size(INSET_REACH * grid.radius) < MIN_COARSE_TEXEL {
            return None;
        }
        let reach = (INSET_REACH * grid.radius).ceil();
        let extent = screen.min(Vec2::splat(2.0 * reach));
        let origin = (self.centre.0 - reach).clamp(Vec2::ZERO, screen - extent);
        Some(GeometryLayers {
            base: GeometryLayer::coarse(grid.screen, Size::enclosing(screen / grid.texel_size(reach)), jitter.layer),
            inset: Some(GeometryLayer::native(origin, Size::enclosing(extent), jitter)),
        })
    }

    fn differs_only_by_gaze(&self, other: &Shape) -> bool {
        matches!(other, Shape::Balanced(other) if other.grid == self.grid)
    }

    #[cfg(test)]
    fn to_buffer(&self, point: ScreenPoint) -> BufferPoint {
        let offset = point.0 - self.centre.0;
        if offset.length() < self.grid.radius {
            return BufferPoint(point.0 - self.disc_origin.0);
        }
        let outward = Vec2::from_angle(offset.to_angle() * self.grid.exponent);
        BufferPoint(self.fan_apex + outward * self.grid.fan_radius(offset.length()))
    }

    #[cfg(test)]
    fn to_screen(&self, texel: BufferPoint) -> ScreenPoint {
        if texel.0.x < self.first_fan_column() as f32 {
            return ScreenPoint(self.disc_origin.0 + texel.0);
        }
        let (radius, angle) = self.polar(texel.0);
        ScreenPoint(self.centre.0 + Vec2::from_angle(angle) * radius)
    }
}
