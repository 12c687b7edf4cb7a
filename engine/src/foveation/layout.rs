use glam::Vec2;

use super::Jitter;
use super::balanced::Balanced;
use super::log_polar::LogPolar;
use crate::units::{Rect, ScreenPoint, Size};

/// `balanced` rasterises natively out to this multiple of its disc's radius.
const INSET_REACH: f32 = 1.4;
/// A coarse layer with texels smaller than this, in pixels, would not repay drawing the inset's triangles twice.
const LEAST_COARSE_TEXEL: f32 = 1.35;

/// One view's arrangement of samples for one frame.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Layout {
    pub screen: Size,
    pub buffer: Size,
    pub gaze: ScreenPoint,
    pub shape: Shape,
    pub jitter: Jitter,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Shape {
    Native,
    Uniform,
    LogPolar(LogPolar),
    Balanced(Balanced),
}

/// A regular grid on the screen on which a rasteriser can find what the samples see.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct GeometryLayer {
    pub origin: ScreenPoint,
    /// In pixels.
    pub texel: Vec2,
    pub size: Size,
}

/// A layer over the whole screen, and perhaps a finer one over part of it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct GeometryLayers {
    pub base: GeometryLayer,
    pub inset: Option<GeometryLayer>,
}

impl GeometryLayers {
    /// The size that holds the base with the inset to its right.
    pub fn atlas(&self) -> Size {
        let Size { width, height } = self.base.size;
        self.inset.map_or(self.base.size, |inset| Size::new(width + inset.size.width, height.max(inset.size.height)))
    }
}

impl Layout {
    /// Replaces `strips` with disjoint rectangles of the buffer that hold every texel worth shading.
    pub fn cover(&self, strips: &mut Vec<Rect>) {
        strips.clear();
        match self.shape {
            Shape::Native | Shape::Uniform => strips.push(self.buffer.into()),
            Shape::LogPolar(mapping) => mapping.cover(strips),
            Shape::Balanced(mapping) => mapping.cover(strips),
        }
    }

    /// A companion with texels `ratio` times as large, for the parts of a sum that matter less, if the layout has any.
    ///
    /// A place on screen is at the same fractions of both buffers, and the rows of both wrap. It has no jitter.
    pub fn coarser(&self, ratio: f32) -> Option<Self> {
        let Shape::LogPolar(mapping) = self.shape else { return None };
        let buffer = Size::enclosing((self.buffer.as_vec2() / ratio).round().max(Vec2::ONE));
        Some(Self { buffer, shape: Shape::LogPolar(mapping.scaled_to(buffer)), jitter: Jitter::default(), ..*self })
    }

    /// No layer is finer than the samples that read it can use.
    pub fn geometry_layers(&self) -> GeometryLayers {
        let screen = self.screen.as_vec2();
        let native = |origin: Vec2, size| GeometryLayer {
            origin: ScreenPoint(origin + self.jitter.pixel),
            texel: Vec2::ONE,
            size,
        };
        let coarse = |size: Size, jitter: Vec2| {
            let texel = screen / size.as_vec2();
            GeometryLayer { origin: ScreenPoint(jitter * texel), texel, size }
        };
        match self.shape {
            Shape::Uniform => GeometryLayers { base: coarse(self.buffer, self.jitter.texel), inset: None },
            Shape::Balanced(Balanced { grid, centre, .. })
                if grid.texel_size(INSET_REACH * grid.radius) >= LEAST_COARSE_TEXEL =>
            {
                let reach = (INSET_REACH * grid.radius).ceil();
                let extent = screen.min(Vec2::splat(2.0 * reach));
                let origin = (centre.0 - reach).clamp(Vec2::ZERO, screen - extent);
                let base = coarse(Size::enclosing(screen / grid.texel_size(reach)), self.jitter.layer);
                GeometryLayers { base, inset: Some(native(origin, Size::enclosing(extent))) }
            }
            Shape::Native | Shape::LogPolar(_) | Shape::Balanced(_) => {
                GeometryLayers { base: native(Vec2::ZERO, self.screen), inset: None }
            }
        }
    }

    /// Holds every pixel that `balanced`'s disc has a part in. Under other layouts it is the screen.
    pub fn foveal_area(&self) -> Rect {
        let Shape::Balanced(Balanced { grid, centre, .. }) = self.shape else { return self.screen.into() };
        let reach = grid.faded_radius() + 1.0;
        let (start, end) = ((centre.0 - reach).max(Vec2::ZERO).floor(), (centre.0 + reach).min(self.screen.as_vec2()));
        Rect { x: start.x as u32, y: start.y as u32, size: Size::enclosing(end - start) }
    }

    /// A typical texel's side far from the gaze, in pixels. It changes with the settings and not with the gaze.
    pub fn peripheral_texel(&self) -> f32 {
        match self.shape {
            Shape::Balanced(mapping) => mapping.grid.texel_size(self.screen.as_vec2().length() / 2.0),
            Shape::Native | Shape::Uniform | Shape::LogPolar(_) => self.screen.width as f32 / self.buffer.width as f32,
        }
    }

    /// Whether a strip of the buffer belongs to `balanced`'s fan.
    pub fn is_peripheral(&self, strip: Rect) -> bool {
        matches!(self.shape, Shape::Balanced(mapping) if strip.x >= mapping.first_fan_column())
    }

    /// Whether the last row is followed by the first.
    pub fn wraps(&self) -> bool {
        matches!(self.shape, Shape::LogPolar(_))
    }

    /// Where the samples are finest, if they are foveated.
    pub fn centre(&self) -> Option<ScreenPoint> {
        match self.shape {
            Shape::Native | Shape::Uniform => None,
            Shape::LogPolar(mapping) => Some(mapping.gaze),
            Shape::Balanced(mapping) => Some(mapping.centre),
        }
    }
}

/// The shaders map the samples; these twins are what tests hold them to.
#[cfg(test)]
mod twins {
    use super::*;
    use crate::units::BufferPoint;

    impl Layout {
        pub fn to_buffer(self, point: ScreenPoint) -> BufferPoint {
            match self.shape {
                Shape::Native | Shape::Uniform => BufferPoint(point.0 * self.buffer.as_vec2() / self.screen.as_vec2()),
                Shape::LogPolar(mapping) => mapping.to_buffer(point),
                Shape::Balanced(mapping) => mapping.to_buffer(point),
            }
        }

        pub fn to_screen(self, texel: BufferPoint) -> ScreenPoint {
            match self.shape {
                Shape::Native | Shape::Uniform => ScreenPoint(texel.0 * self.screen.as_vec2() / self.buffer.as_vec2()),
                Shape::LogPolar(mapping) => mapping.to_screen(texel),
                Shape::Balanced(mapping) => mapping.to_screen(texel),
            }
        }
    }
}
